"""Constraints on variables that a goal does not show: call_residue_vars/2, and the top level's check."""

from __future__ import annotations

import sys
from typing import Final, final

from clpfd.fd.attribute_goals import attribute_goals
from clpfd.fd.roster import Roster, enrol, roster_of, set_roster
from clpfd.machine.attributes import attributes_of, fd_of
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.store.component import Component
from clpfd.terms.term import Attributes, Term, Var, compound, conjunction, deref, make_list
from clpfd.terms.walks import term_variables

TOPIC = Topic("Reflection", __name__)

# The most pending variables that the top level keeps in mind.
MAX_WATCHED: Final = 10_000


@final
class _Before(Attributes):
    """What the variables that a goal could reach were like. It travels as the attributes of a variable."""

    def __init__(self, variables: list[Var]) -> None:
        super().__init__()
        self.states: Final = {var: _state(var) for var in variables if var.attributes is not None}


def _state(var: Var) -> object:
    fd = fd_of(var)
    return var.attributes if fd is None else (var.attributes, fd.holder().attached, fd.degree, fd.domain())


@TOPIC.control("call_residue_vars(:Goal, -Vars)")
def call_residue_vars(machine: Machine, goal: Term, variables: Term) -> Term:
    """Calls Goal. Vars are the variables that it has left with new constraints, goals or attributes.

    Among them are those that no argument of Goal leads to, and that no answer would show.

    ?- call_residue_vars((length(_L, 2), _L ins 0..1, _L = [1,_]), [V]), V = 0.
    V = 0.
    """
    before = Var()
    before.attributes = _Before(term_variables(make_list([goal, *attribute_goals(machine, goal, False)])))
    set_roster(machine.store, Roster(machine.store, None))
    calls: list[Term] = [compound("call", goal), compound("$residue_vars", before, variables)]
    return conjunction(calls)


@TOPIC.builtin("$residue_vars(+Before, -Vars)")
def residue_vars(machine: Machine, before: Term, variables: Term) -> bool:
    store, roster = machine.store, roster_of(machine.store)
    earlier = before.attributes if isinstance(before, Var) else None
    if roster is None or not isinstance(earlier, _Before):
        return False
    for var, state in earlier.states.items():
        if deref(var) is var and _state(var) != state:
            roster.add(var)
    found = sorted(roster.variables(), key=lambda var: var.serial)
    set_roster(store, roster.outer)
    for var in found:
        enrol(store, var)
    return machine.unify(variables, make_list(list(found)))


def watch_residue(machine: Machine) -> None:
    """Call before a query's first step, so that `has_hidden_residue` can answer for its solutions."""
    machine.store.roster = Roster(machine.store, MAX_WATCHED)


def has_hidden_residue(machine: Machine, shown: Term) -> bool:
    """Whether a constraint or a goal waits on a variable to which the term's variables do not lead."""
    roster = roster_of(machine.store)
    pending = [] if roster is None else [var for var in roster.variables() if _is_waiting(var)]
    if not pending:
        return False
    visible = set(term_variables(shown))
    pending = [var for var in pending if var not in visible]
    if any(attributes_of(var).suspensions() for var in pending):
        return True
    starts = [fd for fd in map(fd_of, visible if pending else []) if fd is not None]
    reached = set(Component(starts, sys.maxsize).holders)
    return any(fd is not None and fd.holder() not in reached for fd in map(fd_of, pending))


def _is_waiting(var: Var) -> bool:
    return fd_of(var) is not None or bool(attributes_of(var).suspensions())
