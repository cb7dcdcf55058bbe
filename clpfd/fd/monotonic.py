"""The flag `clpfd_monotonic`: each variable of an expression or formula must be marked, as in #(X).

A bare variable could still be bound to an expression, so the order of goals would matter.
"""

from __future__ import annotations

from typing import Final

from clpfd.fd.expressions import MARKS
from clpfd.machine.machine import Machine
from clpfd.terms.errors import instantiation_error
from clpfd.terms.names import GLOBALS
from clpfd.terms.term import Struct, Term, Var, compound, deref, functors

# Their arguments need no marks.
_EXEMPT: Final = {*MARKS, *GLOBALS, *functors("in in_set tuples_in", 2)}


def require_marks(machine: Machine, left: Term, right: Term = 0) -> None:
    if machine.store.is_monotonic and _bare_variables(compound("-", left, right)):
        raise instantiation_error("with the flag clpfd_monotonic, write a variable of an expression as #(X)")


def with_marks(goal: Term) -> Term:
    """Mark the variables of a comparison or formula that nothing else shares."""
    if isinstance(goal, Struct) and goal.functor.name.name.startswith("#"):
        for term, index in _bare_variables(goal):
            term.set_arg(index, compound("#", term.arg(index)))
    return goal


def _bare_variables(whole: Struct) -> list[tuple[Struct, int]]:
    """Each as a term and a position in it."""
    found: list[tuple[Struct, int]] = []
    pending, seen = [whole], {whole}
    while pending:
        term = pending.pop()
        for index, argument in enumerate(term.args()):
            argument = deref(argument)
            if isinstance(argument, Var):
                found.append((term, index))
            elif isinstance(argument, Struct) and argument.functor not in _EXEMPT and argument not in seen:
                seen.add(argument)
                pending.append(argument)
    return found
