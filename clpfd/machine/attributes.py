"""What a variable carries: its constraints, the goals that wait on it, and put_attr/3's values."""

from __future__ import annotations

import sys
from _thread import get_ident
from functools import partial
from typing import TYPE_CHECKING, Final, final

from mypy_extensions import i64

from clpfd.store.trail import Entry, Reversible
from clpfd.store.variable import IntVar
from clpfd.terms.term import Atom, Attributes, Struct, Term, Var, compound

if TYPE_CHECKING:
    from clpfd.machine.machine import Machine

# The threads in which a fixed variable reads as unbound for now: see `explain/veil.py`.
VEILED: Final[set[int]] = set()


@final
class Suspension:
    """A goal that is called again when one of its variables is bound, as a cell of a list.

    The cells on all those variables share `done`, which is bound once the goal has woken.
    """

    def __init__(self, goal: Term, done: Var, earlier: Suspension | None) -> None:
        self.goal: Final = goal
        self.done: Final = done
        self.earlier: Final = earlier


@final
class VarAttributes(Attributes):
    """Replaced as a whole, never changed, so that backtracking only has to put the old one back."""

    def __init__(
        self, fd: IntVar | None, waiting: Suspension | None, values: dict[Atom, Term] | None
    ) -> None:
        super().__init__()
        self.fd: Final = fd
        self.waiting: Final = waiting
        self.values: Final = values

    def value(self) -> Term | None:
        fd = self.fd
        if fd is None or not fd.is_fixed() or (VEILED and get_ident() in VEILED and not self.has_goals()):
            return None
        return fd.value()

    def has_goals(self) -> bool:
        return self.waiting is not None or self.values is not None

    def suspensions(self) -> list[Suspension]:
        """Those still waiting, oldest first."""
        found: list[Suspension] = []
        cell = self.waiting
        while cell is not None:
            if cell.done.ref is None:
                found.append(cell)
            cell = cell.earlier
        found.reverse()
        return found


NO_ATTRIBUTES: Final = VarAttributes(None, None, None)


@final
class _Replaced(Reversible):
    def __init__(self, var: Var) -> None:
        self.var: Final = var
        self.attributes: Final = var.attributes

    def restore(self, entry: Entry) -> None:
        self.var.attributes = self.attributes


@final
class Lasting(Reversible):
    """The goals that constrain what nb_setarg/3 has just put into a term.

    Backtracking takes them from the store and leaves the term, so they are then posted again.
    """

    def __init__(self, machine: Machine, term: Struct, index: i64, goal: Term) -> None:
        self.machine = machine
        self.term: Final = term
        self.index: Final = index
        self.value: Final = term.arg(index)
        self.goal: Final = goal
        # Only this holds it. What a count of references includes differs once the code is compiled.
        self._unshared: Final = Struct(term.functor, None, None, None)

    def post(self, machine: Machine) -> None:
        """Unless the value has been replaced, or only this holds the term."""
        is_reachable = sys.getrefcount(self.term) > sys.getrefcount(self._unshared)
        if is_reachable and self.term.arg(self.index) is self.value:
            self.machine = machine
            machine.store.trail.save(self)
            machine.wake(self.goal)

    def restore(self, entry: Entry) -> None:
        self.machine.lapsed.append(self)
        self.machine.alert()


def attributes_of(var: Var) -> VarAttributes:
    attributes = var.attributes
    return attributes if isinstance(attributes, VarAttributes) else NO_ATTRIBUTES


def fd_of(var: Var) -> IntVar | None:
    attributes = var.attributes
    return attributes.fd if isinstance(attributes, VarAttributes) else None


def attach_fd(machine: Machine, var: Var, fd: IntVar) -> None:
    old = attributes_of(var)
    _replace(machine, var, VarAttributes(fd, old.waiting, old.values))


def suspend(machine: Machine, goal: Term, variables: list[Var]) -> None:
    """Call the goal as soon as any of these unbound variables is bound, even to another."""
    done = Var()
    for var in variables:
        old = attributes_of(var)
        earlier = old.waiting
        while earlier is not None and earlier.done.ref is not None:
            earlier = earlier.earlier
        _replace(machine, var, VarAttributes(old.fd, Suspension(goal, done, earlier), old.values))


def set_values(machine: Machine, var: Var, values: dict[Atom, Term]) -> None:
    old = attributes_of(var)
    _replace(machine, var, VarAttributes(old.fd, old.waiting, values or None))


def _replace(machine: Machine, var: Var, new: VarAttributes) -> None:
    old = attributes_of(var)
    trail = machine.store.trail
    stamp = machine.stamp_of(var)
    if stamp < trail.boundary:
        trail.save(_Replaced(var), stamp)
    fd = new.fd
    var.attributes = new if fd is not None or new.has_goals() else None
    if fd is not None and new.has_goals() and not (old.fd is fd and old.has_goals()):
        machine.when_fixed(fd, partial(_wake_fixed, machine, var))


def _wake_fixed(machine: Machine, var: Var) -> None:
    """Nothing binds a variable when the store fixes it, so its goals are woken from there."""
    if var.ref is None:
        wake_goals(machine, var)


def wake_goals(machine: Machine, var: Var) -> None:
    """Schedule what waits on a variable that has just been bound or fixed."""
    attributes = attributes_of(var)
    for suspension in attributes.suspensions():
        if suspension.done.ref is None:
            machine.bind(suspension.done, suspension.goal)
            machine.wake(suspension.goal)
    values = attributes.values
    if values is not None:
        for module, value in values.items():
            machine.wake(compound(":", module, compound("attr_unify_hook", value, var)))
