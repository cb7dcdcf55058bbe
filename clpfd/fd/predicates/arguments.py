"""Argument conversions that the constraint predicates share."""

from __future__ import annotations

from typing import Final

from clpfd.fd.expressions import is_expression, variable_arg
from clpfd.fd.variables import conclude, count_constraint
from clpfd.machine.attributes import fd_of
from clpfd.machine.machine import Machine
from clpfd.store.propagator import Propagator
from clpfd.store.variable import IntVar
from clpfd.terms.checks import bound_arg, integer_arg, list_arg, wrong_type
from clpfd.terms.errors import instantiation_error, type_error
from clpfd.terms.term import Functor, Struct, Term, Var, deref

_WANTS_A_LIST: Final = "it wants a list of variables, such as [X]"


def _items_arg(term: Term, hint: str) -> list[Term]:
    """A constrained variable will be an integer, and so never a list."""
    term = deref(term)
    if isinstance(term, int) or (isinstance(term, Var) and fd_of(term) is not None):
        raise type_error("list", term, hint)
    if isinstance(term, Var):
        raise instantiation_error(hint)
    return list_arg(term)


def variables_arg(machine: Machine, term: Term, hint: str = _WANTS_A_LIST) -> list[IntVar]:
    return [variable_arg(machine, item) for item in _items_arg(term, hint)]


def integers_arg(term: Term) -> list[int]:
    return [integer_arg(item) for item in list_arg(term)]


def expressions_arg(term: Term) -> list[Term]:
    """The items of a list that `variables_arg` would take, not yet constrained."""
    items = _items_arg(term, _WANTS_A_LIST)
    for item in items:
        if not is_expression(item):
            raise wrong_type("integer", item)
    return items


def structs_arg(term: Term, name: Functor, hint: str) -> list[Struct]:
    structs: list[Struct] = []
    for member in list_arg(term):
        if not isinstance(member, Struct) or member.functor is not name:
            raise type_error(name.name.name, bound_arg(member), hint)
        structs.append(member)
    return structs


def options_arg(term: Term) -> list[Term]:
    return [bound_arg(option) for option in list_arg(term)]


def post_global(machine: Machine, propagator: Propagator, parts: int = 1) -> bool:
    """Post a constraint that the program named, and propagate it."""
    count_constraint(machine.store, propagator.variables, parts)
    return conclude(machine, machine.store.post(propagator))
