"""Prolog variables as variables of the store."""

from __future__ import annotations

from clpfd.fd.roster import enrol
from clpfd.machine.attributes import attach_fd, fd_of
from clpfd.machine.machine import Machine
from clpfd.store.store import Store
from clpfd.store.variable import IntVar
from clpfd.terms.term import Term, Var, deref


def constrain(machine: Machine, var: Var) -> IntVar:
    """The store's variable for an unbound one, made on first use."""
    fd = fd_of(var)
    if fd is None:
        fd = machine.store.new_var()
        fd.owner = var
        attach_fd(machine, var, fd)
        enrol(machine.store, var)
    return fd


def prolog_variable(machine: Machine, fd: IntVar) -> Term:
    """The Prolog variable for one of the store's. A hidden one gets its own, the same each time."""
    if not isinstance(fd.owner, Var):
        fd.owner = Var()
    var = deref(fd.owner)
    if isinstance(var, Var) and fd_of(var) is None:
        attach_fd(machine, var, fd)
    return var


def count_constraint(store: Store, variables: list[IntVar], parts: int = 1) -> None:
    """Note a constraint that the program posted, for fd_degree/2 and ffc.

    SWI-Prolog builds some from several `parts`. Counting those breaks the ties of ffc as it does.
    """
    for var in variables:
        add_degree(store, var, parts)


def add_degree(store: Store, var: IntVar, count: int) -> None:
    if not var.is_fixed():
        var.save_wiring(store.trail)
        var.degree += count


def conclude(machine: Machine, consistent: bool) -> bool:
    """End a builtin that changed the store: propagate, and wake the goals on what that fixed."""
    store = machine.store
    if not store.settle(consistent):
        return False
    if store.alarms:
        actions = store.alarms.copy()
        store.alarms.clear()
        for action in actions:
            action()
    return True
