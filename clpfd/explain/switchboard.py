"""Finds solutions for many subsets of some rules, with the goal posted once and one oracle for them all.

Each rule constrains copies of its variables, which equal them while the rule's switch is on. That prunes
less than the rule itself, so it is no way to refute a subset. But most subsets that a search for a minimal
conflict tries have a solution, near that of the one before.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable

from clpfd.fd.solver_choice import oracles_of
from clpfd.fd.variables import conclude, constrain
from clpfd.machine.frames import Frame
from clpfd.machine.instructions import DISCARD
from clpfd.machine.machine import Machine
from clpfd.search.labeling import ENDLESS
from clpfd.search.oracle import Oracle
from clpfd.search.space import Muted
from clpfd.store.domain import BOOLEAN
from clpfd.store.variable import IntVar
from clpfd.terms.term import TRUE, Term, Var, compound
from clpfd.terms.walks import term_variables


class Unfit(Exception):
    """The goal cannot be taken up again at its first labeling: it cuts that, say."""


class Switchboard:
    def __init__(self, machine: Machine, rules: Iterable[Hashable]) -> None:
        self.machine = machine
        self._switches = {rule: Var() for rule in rules}
        machine.open()
        self._end = machine.frame
        self._variables: list[IntVar] = []
        self._rest: tuple[Term, Frame | None] | None = None  # the labeling, and what follows it
        self._oracle: Oracle | None = None
        self._is_trying = False

    def is_posting(self, machine: Machine) -> bool:
        return machine is self.machine and self._rest is None

    def has(self, rule: Hashable) -> bool:
        return rule in self._switches

    def switched(self, rule: Hashable, goal: Term) -> Term:
        return compound("$switched", self._switches[rule], goal)

    def post(self, goal: Term) -> None:
        """The goal must come to `pause`."""
        machine = self.machine
        self._variables = [constrain(machine, switch) for switch in self._switches.values()]
        is_posted = all(machine.store.restrict(switch, BOOLEAN) for switch in self._variables)
        if not (conclude(machine, is_posted) and machine.run(machine.start(goal))):
            raise Unfit
        self._oracle = oracles_of(machine).make(machine.store, self._variables, None)

    def pause(self, labeling: Term, variables: Term) -> Term:
        """What to call in place of the first labeling. The machine then stops, as if at a solution."""
        machine = self.machine
        frame = machine.frame
        self._rest = labeling, frame
        while frame is not None and frame is not self._end:
            frame = frame.parent
        if frame is None:  # a builtin has called it
            raise Unfit
        labeled = [constrain(machine, var) for var in term_variables(variables)]
        self._variables += [var for var in labeled if var.is_finite()]
        machine.push_choice(DISCARD, 0)  # it keeps those frames from being used again
        machine.frame = self._end
        return TRUE

    def find(self, kept: Collection[Hashable]) -> bool:
        """Whether the rest of the goal holds on the oracle's solution for these rules, if it has one."""
        oracle, machine, store = self._oracle, self.machine, self.machine.store
        assert oracle is not None and self._rest is not None
        bounds = [(1, 1) if rule in kept else (0, 0) for rule in self._switches]
        bounds += [(var.min(), var.max()) for var in self._variables[len(bounds) :]]
        if not oracle.find(bounds, ENDLESS >> 1):
            return False
        base = machine.open()
        machine.add_cleanup(compound("$hook", self._notice_cut))
        self._is_trying = True
        try:
            pairs = zip(self._variables, oracle.values(), strict=True)
            with Muted(store):
                are_set = all(value is None or store.assign(var, value) for var, value in pairs)
                if not conclude(machine, are_set):
                    return False
            labeling, machine.frame = self._rest
            return machine.run(machine.start(labeling))
        finally:
            if self._is_trying:
                self._is_trying = False
                machine.cut_after_error(base)
                machine.close(base, False)

    def _notice_cut(self) -> None:
        if self._is_trying:
            self._is_trying = False
            raise Unfit
