"""The goals that stand for what variables carry: for answers, and to copy constraints."""

from __future__ import annotations

from typing import Final

from clpfd.fd.constraint_goals import constraint_goals
from clpfd.machine.attributes import attributes_of
from clpfd.machine.machine import Machine
from clpfd.terms.goals import unqualified
from clpfd.terms.term import CLOCK, NIL, Atom, Struct, Term, Var, compound, functor, make_list, split_list
from clpfd.terms.walks import Copier, copy_atomic, term_variables

FREEZE: Final = functor("freeze", 2)
WHEN: Final = functor("when", 2)


def residual_goals(machine: Machine, term: Term) -> list[Term]:
    """The goals that an answer shows. There, a waiting goal of `user` needs no qualifier."""
    goals = attribute_goals(machine, term, True)
    for index, goal in enumerate(goals):
        if isinstance(goal, Struct) and (goal.functor is FREEZE or goal.functor is WHEN):
            module, plain = machine.database.strip_module(goal.second)
            if module is machine.database.user:
                goals[index] = Struct(goal.functor, goal.first, plain, None)
    return goals


def attribute_goals(machine: Machine, term: Term, for_display: bool) -> list[Term]:
    """Goals that rebuild the attributes reachable from a term.

    For display, a module's attribute_goals//1 words its attributes; otherwise put_attr/3 does.
    """
    variables: dict[Var, None] = {}
    woken_by: set[Var] = set()
    others: list[Term] = []
    constraints: list[Term] = []
    fresh = _attributed(term, variables)
    while fresh:
        known = len(others)
        for var in fresh:
            attributes = attributes_of(var)
            for suspension in attributes.suspensions():
                if suspension.done not in woken_by:
                    woken_by.add(suspension.done)
                    others.append(unqualified(suspension.goal))
            for module, value in (attributes.values or {}).items():
                worded = _worded(machine, module, var) if for_display else None
                others.extend([compound("put_attr", var, module, value)] if worded is None else worded)
        fresh_constraints = any(attributes_of(var).fd is not None for var in fresh)
        fresh = _attributed(make_list(others[known:]), variables)
        if fresh_constraints:
            constraints = constraint_goals(machine, list(variables), for_display)
            fresh += [
                var
                for var in _attributed(make_list(constraints), variables)
                if attributes_of(var).has_goals()
            ]
    return constraints + others


def _attributed(term: Term, known: dict[Var, None]) -> list[Var]:
    """The attributed variables of a term that are not known yet. They become known."""
    fresh = [var for var in term_variables(term) if var.attributes is not None and var not in known]
    known.update(dict.fromkeys(fresh))
    return fresh


def _worded(machine: Machine, module: Atom, var: Var) -> list[Term] | None:
    if machine.database.module(module).own(functor("attribute_goals", 3)) is None:
        return None
    goals = Var()
    if not machine.once(compound(":", module, compound("attribute_goals", var, goals, NIL))):
        return None
    return split_list(goals)[0]


def copy_with_goals(machine: Machine, term: Term, goals: list[Term]) -> Term:
    """Copy a term, and append to `goals` what gives the copy the same attributes."""
    copy = copy_atomic(term)
    if copy is not None:
        return copy
    copier = Copier()
    copy = copier.copy(term)
    if copier.met_attributes:
        for goal in attribute_goals(machine, term, False):
            goals.append(copier.copy(goal))
    return copy


def lasting_copy_with_goals(machine: Machine, term: Term, goals: list[Term]) -> Term:
    """As `copy_with_goals`, for a copy that will outlive backtracking."""
    before = CLOCK.now
    copy = copy_with_goals(machine, term, goals)
    machine.make_old(before)
    return copy


def post_goals(machine: Machine, goals: list[Term]) -> None:
    """Run goals before the next one, where the program's own definitions cannot hide the system's."""
    for goal in goals:
        machine.wake(machine.database.system.qualify(goal))
