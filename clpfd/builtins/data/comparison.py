"""Unification, the standard order and type tests."""

from __future__ import annotations

from typing import Final, final

from clpfd.machine.bindings import UNCHECKED
from clpfd.machine.conditions import InlinedTest
from clpfd.machine.foreign import Deterministic
from clpfd.machine.instructions import DISCARD
from clpfd.machine.machine import Machine
from clpfd.machine.patterns import Arguments
from clpfd.program.registry import Topic
from clpfd.terms.checks import choice_arg
from clpfd.terms.order import compare, identical
from clpfd.terms.term import NIL, Struct, Term, Var, atom, deref, split_list, term_at
from clpfd.terms.variants import variant_key
from clpfd.terms.walks import is_cyclic, is_ground, term_variables

TOPIC: Final = Topic("Comparing and testing terms", __name__)

_ORDERS: Final = [atom("<"), atom("="), atom(">")]


@TOPIC.builtin("=(?Left, ?Right)")
def unify(machine: Machine, left: Term, right: Term) -> bool:
    """Left and Right unify. It never evaluates: for that use `#=` or `is`."""
    return machine.unify(left, right)


TOPIC.procedure(
    InlinedTest, ["\\=(?Left, ?Right)"], "Left and Right do not unify now. dif/2 keeps them apart for good."
)


@TOPIC.builtin("unify_with_occurs_check(?Left, ?Right)")
def unify_with_occurs_check(machine: Machine, left: Term, right: Term) -> bool:
    """Left and Right unify without making a cyclic term."""
    was_cyclic = is_cyclic(left) or is_cyclic(right)
    check, machine.occurs_check = machine.occurs_check, UNCHECKED
    unifies = machine.unify(left, right)
    machine.occurs_check = check
    return unifies and (was_cyclic or not is_cyclic(left))


TOPIC.procedure(
    InlinedTest,
    [f"{name}(?Left, ?Right)" for name in ("==", "\\==", "@<", "@=<", "@>", "@>=")],
    "Compares in the standard order: variables, numbers, strings, atoms, then compound terms.",
)


@final
class _Comparison(Deterministic):
    def apply(self, machine: Machine, arguments: Arguments) -> bool:
        order, one, other = arguments.first.fresh, arguments.second.held, arguments.third.held
        if order < 0 or one < 0 or other < 0 or order == one or order == other:
            return super().apply(machine, arguments)
        left = term_at(machine.registers, one)
        if isinstance(left, Struct):
            machine.hasten_poll()
        machine.registers[order] = _ORDERS[compare(left, machine.registers[other]) + 1]
        return True


@TOPIC.builtin("compare(?Order, ?Left, ?Right)", _Comparison)
def compare_terms(machine: Machine, order: Term, left: Term, right: Term) -> bool:
    """Order is `<`, `=` or `>`, by the standard order."""
    if not isinstance(order, Var):
        choice_arg(order, "order", ("<", "=", ">"))
    return machine.unify(order, _ORDERS[compare(left, right) + 1])


@TOPIC.builtin("=@=(?Left, ?Right)")
def variant(machine: Machine, left: Term, right: Term) -> bool:
    """Left and Right differ at most in the names of their variables."""
    return variant_key(left) == variant_key(right)


@TOPIC.builtin("\\=@=(?Left, ?Right)")
def not_variant(machine: Machine, left: Term, right: Term) -> bool:
    """Left and Right differ in more than the names of their variables."""
    return not variant(machine, left, right)


@TOPIC.builtin("same_term(?Left, ?Right)")
def same_term(machine: Machine, left: Term, right: Term) -> bool:
    """Left and Right are one term in memory, or equal atomic terms."""
    return left is right or (not isinstance(left, Struct) and identical(left, right))


@TOPIC.builtin("subsumes_term(?General, ?Specific)")
def subsumes_term(machine: Machine, general: Term, specific: Term) -> bool:
    """General can be made equal to Specific by binding only its own variables. Binds nothing."""
    variables = term_variables(specific)
    trial = machine.push_choice(DISCARD, 0)
    subsumes = machine.unify(general, specific)
    if subsumes:
        values = [deref(var) for var in variables]
        subsumes = all(isinstance(value, Var) for value in values) and len(set(values)) == len(values)
    machine.retreat(trial)
    return subsumes


TOPIC.procedure(
    InlinedTest,
    [f"{name}(?Term)" for name in "var nonvar integer float number atom atomic compound callable".split()],
    "Term is of that type now. A constrained variable is a variable until it has one value left.",
)


@TOPIC.builtin("string(?Term)")
def is_string(machine: Machine, term: Term) -> bool:
    """Term is a string."""
    return isinstance(term, str)


@TOPIC.builtin("rational(?Term)")
def is_rational(machine: Machine, term: Term) -> bool:
    """Term is an integer: there are no other rational numbers here."""
    return isinstance(term, int)


@TOPIC.builtin("is_list(?Term)")
def is_list(machine: Machine, term: Term) -> bool:
    """Term is a list with no open tail."""
    return split_list(term)[1] is NIL


@TOPIC.builtin("ground(?Term)")
def ground(machine: Machine, term: Term) -> bool:
    """Term has no unbound variable."""
    return is_ground(term)


@TOPIC.builtin("cyclic_term(?Term)")
def cyclic_term(machine: Machine, term: Term) -> bool:
    """Term contains itself, or has a part that does."""
    return is_cyclic(term)


@TOPIC.builtin("acyclic_term(?Term)")
def acyclic_term(machine: Machine, term: Term) -> bool:
    """Term is a finite tree."""
    return not is_cyclic(term)
