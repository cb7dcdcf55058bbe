"""A propagator that the program has written in Prolog, by SWI-Prolog's protocol.

The store cannot call Prolog. So this one only raises an alarm, and the machine runs the program's
clause once the store has settled.
"""

from __future__ import annotations

from typing import Final, final

from clpfd.fd.fdsets import fdset_term
from clpfd.fd.rewriting import rewritten
from clpfd.machine.attributes import fd_of
from clpfd.machine.machine import Machine
from clpfd.store.builder import Builder
from clpfd.store.component import Untranslatable
from clpfd.store.propagator import COSTLY, DOMAIN, Propagator, constraints_on
from clpfd.store.store import Store
from clpfd.store.trail import Cell, Undo
from clpfd.store.variable import IntVar
from clpfd.terms.errors import type_error
from clpfd.terms.term import NIL, Attributes, Struct, Term, Var, atom, compound, deref, functor, make_list

SHOWN_AS: Final = functor("$shown_as", 2)  # a dialect's propagator, which prints as its first argument


@final
class UserPropagator(Propagator):
    def __init__(self, machine: Machine, term: Term) -> None:
        super().__init__([], DOMAIN, COSTLY)
        self.reviewed_on_change = False
        self.machine: Final = machine
        self.term: Final = term
        self.handle: Final = Var()  # the program's MState
        self.handle.attributes = _Handle(self)
        self.is_due: Final = Cell(machine.store.trail, 0)  # 1 from the alarm until the clause starts

    def add(self, store: Store, var: IntVar) -> None:
        if self.born < store.trail.boundary:
            store.trail.save(Undo(lambda _: self.variables.pop()), self.born)
        self.variables.append(var)
        store.attach_at(self, len(self.variables) - 1)

    def propagate(self, store: Store) -> bool:
        if not self.is_due.value:
            self.is_due.set(1)
            store.alarms.append(self.action)
        return True

    def action(self) -> None:
        self.machine.wake(compound("$run_propagator", self.term, self.handle))

    def simplify(self, store: Store) -> bool:
        return True

    def goal(self) -> Term:
        term = self.term
        if isinstance(term, Struct) and term.functor is SHOWN_AS:
            term = term.first
        return rewritten(compound("goal", term), _in_store).first

    def lower(self, builder: Builder) -> None:
        raise Untranslatable("a propagator of the program's own")


def _in_store(part: Term) -> Term:
    part = deref(part)
    return (fd_of(part) or part) if isinstance(part, Var) else part


@final
class _Handle(Attributes):
    def __init__(self, propagator: UserPropagator) -> None:
        super().__init__()
        self.propagator: Final = propagator


def propagator_arg(handle: Term) -> UserPropagator:
    attributes = handle.attributes if isinstance(handle, Var) else None
    if not isinstance(attributes, _Handle):
        raise type_error("propagator_state", handle, "clpfd:make_propagator/2 makes one, and a copy is none")
    return attributes.propagator


def clpfd_attribute(var: IntVar) -> Term:
    """What get_attr(Var, clpfd, _) gives in SWI-Prolog, as far as it has a meaning here."""
    own: list[Term] = [
        compound("propagator", constraint.term, constraint.handle)
        for constraint in constraints_on(var.holder())
        if isinstance(constraint, UserPropagator)
    ]
    no, propagators = atom("no"), compound("fd_props", NIL, NIL, make_list(own))
    return compound("clpfd_attr", no, no, no, fdset_term(var.domain()), propagators)
