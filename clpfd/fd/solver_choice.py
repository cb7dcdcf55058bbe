"""The flag `solver`: which oracle a long search turns to."""

from __future__ import annotations

from importlib import import_module

from clpfd.machine.machine import Machine
from clpfd.search.oracle import Oracle, Oracles
from clpfd.store.component import Untranslatable
from clpfd.store.store import Store
from clpfd.store.variable import IntVar
from clpfd.terms.errors import error, existence_error
from clpfd.terms.term import atom, compound

_NATIVE = Oracles()
_CPSAT = atom("cpsat")
_MODULE = "clpfd.cpsat.oracle"


class _Noted(set[str]):
    """A program that labels many times hears each reason once."""


class _CpSatOracles(Oracles):
    def __init__(self, machine: Machine) -> None:
        self.machine = machine

    def make(self, store: Store, variables: list[IntVar], cost: IntVar | None) -> Oracle:
        load_solver(self.machine)
        try:
            oracle: Oracle = import_module(_MODULE).CpSatOracle(store, variables, cost)
        except Untranslatable as refusal:
            self._note(f"CP-SAT cannot take {refusal}, so clpfd's own solver does this search")
            return super().make(store, variables, cost)
        if oracle.builder.left_out:
            kinds = " or ".join(sorted(set(oracle.builder.left_out.values())))
            self._note(f"CP-SAT cannot read {kinds}, so its solutions are checked afterwards")
        return oracle

    def frees_order(self) -> bool:
        return True

    def _note(self, text: str) -> None:
        noted = self.machine.runtime.state(_Noted)
        if text not in noted:
            noted.add(text)
            self.machine.runtime.report("warning", text)


def load_solver(machine: Machine) -> None:
    """Import OR-Tools if the flag asks for it. That takes a second or so, which no time limit counts."""
    if machine.flags.get("solver") is not _CPSAT:
        return
    try:
        with machine.runtime.limits.not_counting():
            import_module(_MODULE)
    except Exception as fault:
        from importlib.util import find_spec

        if find_spec("ortools") is None:
            hint = 'the solver cpsat needs it: in a clone of clpfd, run pip install ".[cpsat]"'
            raise existence_error("python_package", atom("ortools"), hint) from None
        formal = compound("python_error", atom(type(fault).__name__), atom(str(fault)))
        raise error(formal, "OR-Tools is installed, but cannot be imported") from None


def oracles_of(machine: Machine) -> Oracles:
    return _CpSatOracles(machine) if machine.flags.get("solver") is _CPSAT else _NATIVE
