"""The search that learns: decide, propagate, and at a conflict add a nogood and jump back."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from clpfd.kernel.arrays import TRUE, Stack, atom_of, negation
from clpfd.learning.branching import Brancher
from clpfd.learning.conflicts import Analysis, Levels
from clpfd.learning.decomposition import Decomposition
from clpfd.learning.relaxation import MAX_CELLS, Relaxation
from clpfd.learning.symmetry import first_names
from clpfd.store.component import Component, Untranslatable
from clpfd.store.store import Store
from clpfd.store.variable import IntVar

REFUTED: Final = 0
FOUND: Final = 1
UNDECIDED: Final = 2

MAX_SIZE: Final = 1_000_000
_POLL_EFFORT: Final = 1 << 17
_RESTART_UNIT: Final = 50  # conflicts, times the terms of Luby's sequence
_FIRST_TURN: Final = 1_000_000
_LONGEST_TRAIL: Final = 1 << 21


@final
class Learner:
    def __init__(self, store: Store, variables: list[IntVar], cost: IntVar | None) -> None:
        """The cost must be among the variables."""
        self.store: Final = store
        model = Decomposition(Component(variables, MAX_SIZE))
        layout = model.layout
        self.vars: Final = [model.variable(model.row(var)) for var in variables]
        self.cost: Final[i64] = 0 if cost is None else self.vars[variables.index(cost)]
        if cost is not None:
            model.name_first(first_names(model.component, cost))
        aim = self.cost
        if cost is None and store.last_minimised is not None:
            aim = model.stand_in_for(store.last_minimised)
        self.relaxation: Final = _relax(model, aim)
        kernel, nogoods = model.finish(True)
        self.kernel: Final = kernel
        self.nogoods: Final = nogoods
        unfixed = [
            v for v in range(2, layout.state.size, 2) if layout.owners.items[v] and not kernel.is_fixed(v)
        ]
        self.brancher: Final = Brancher(kernel, unfixed)
        self.brancher.recent[self.cost & -2] = (
            kernel.high(self.cost - 1) if self.cost & 1 else kernel.state[self.cost]
        )
        self.levels: Final = Levels(kernel, self.brancher)
        self.analysis: Final = Analysis(kernel, self.levels)
        self.is_refuted = not (all(kernel.impose(fact) for fact in model.facts) and self._start())
        self._assumptions: Final = Stack()
        self._has_solution = False
        self._conflicts: i64 = 0  # since the last restart
        self._restarts: i64 = 0
        self._next_switch: i64 = 4 * _FIRST_TURN + (
            0 if self.relaxation is None else self.relaxation.first_turn()
        )
        self._most_learned: i64 = 2000
        self._step: i64 = 1  # by how much it hopes to better the last solution

    def _start(self) -> bool:
        for rule in self.kernel.rules:
            self.kernel.schedule(rule)
        return self._propagate()

    def decide(self, bounds: list[tuple[int, int]], limit: i64) -> i64:
        """Whether there is a solution with the variables in these bounds. It gives up at that effort."""
        self.levels.return_to(0)
        self._assumptions.size = 0
        for index, (low, high) in enumerate(bounds):
            self._assumptions.push(atom_of(self.vars[index], low))
            self._assumptions.push(atom_of(self.vars[index] ^ 1, -high))
        return self._search(limit)

    def improve(self, ceiling: int, found: Callable[[list[int]], None], limit: i64) -> i64:
        """Report ever better solutions that cost at most the ceiling, until there is none: REFUTED."""
        kernel = self.kernel
        while True:
            if ceiling < -kernel.roots[self.cost ^ 1]:
                self.levels.return_to(0)
                self.is_refuted = self.is_refuted or not kernel.lift(self.cost ^ 1, -ceiling)
            outcome = self._search(limit)
            if outcome != FOUND:
                return outcome
            ceiling = int(kernel.state[self.cost]) - 1
            self._step = min(2 * self._step, 1 << 40) if self._conflicts < _RESTART_UNIT else 1
            self._conflicts = 0
            found(self.values())

    def values(self) -> list[int]:
        return [int(self.kernel.state[var]) for var in self.vars]

    def _propagate(self) -> bool:
        kernel = self.kernel
        kernel.depth = self.levels.starts.size
        while not kernel.propagate():
            if not kernel.is_creeping:
                return False
            self.store.poll()
            if kernel.top > _LONGEST_TRAIL:
                raise Untranslatable("its bounds creep")
        return True

    def _search(self, limit: i64) -> i64:
        kernel, levels, statistics = self.kernel, self.levels, self.store.statistics
        floor: i64 = 1 if self._assumptions.size else 0
        next_poll = kernel.effort + _POLL_EFFORT
        while not self.is_refuted:
            if not self._propagate():
                statistics.backtracks += 1
                if levels.starts.size <= floor or not self.analysis.analyse(floor):
                    self.is_refuted = floor == 0 or levels.starts.size == 0
                    return REFUTED
                self._learn()
                continue
            if levels.starts.size == 0:
                self._at_root()
                if floor:
                    levels.open()
                    for index in range(self._assumptions.size):
                        if not kernel.impose(self._assumptions.items[index]):
                            return REFUTED
                    continue
            if kernel.effort > next_poll:
                next_poll = kernel.effort + _POLL_EFFORT
                self.store.poll()
            if kernel.effort > limit:
                return UNDECIDED
            if self._conflicts >= _RESTART_UNIT * _luby(self._restarts + 1) or self._switches_relaxation():
                self._restart(floor)
                continue
            if self.relaxation is not None and self.relaxation.is_busy:
                kernel.schedule(self.relaxation)
                continue
            decision = self._decision()
            if decision == TRUE:
                self.brancher.remember_solution()
                self._has_solution = self.brancher.follows_best = True
                return FOUND
            statistics.nodes += 1
            levels.open()
            kernel.impose(decision)
        return REFUTED

    def _learn(self) -> None:
        analysis = self.analysis
        nogood = analysis.nogood
        self.levels.return_to(analysis.return_level)
        cause = self.nogoods.add(nogood, analysis.glue) if nogood.size > 1 else -1
        self.kernel.impose(negation(nogood.items[0]), cause)
        self.brancher.age()
        self._conflicts += 1

    def _at_root(self) -> None:
        self.levels.settle_root()
        if self.nogoods.learned > self._most_learned:
            self.nogoods.forget(self.kernel)
            self._most_learned = self.nogoods.learned + 2000 + (self._restarts >> 1)
        if self.cost:
            self.store.statistics.proved_bound = int(self.kernel.roots[self.cost])

    def _switches_relaxation(self) -> bool:
        """It can be all that works, or only a burden. So it is on and off by turns, which grow."""
        relaxation = self.relaxation
        if relaxation is None or self.kernel.effort < self._next_switch:
            return False
        relaxation.is_on = not relaxation.is_on
        relaxation.is_solved = relaxation.is_busy = False
        is_brief = not relaxation.is_on and relaxation.is_tight(self.kernel)
        self._next_switch = self.kernel.effort + (self.kernel.effort >> (6 if is_brief else 2)) + _FIRST_TURN
        return True

    def _restart(self, floor: i64) -> None:
        self.levels.return_to(0 if self.nogoods.learned > self._most_learned else floor)
        self._conflicts = 0
        self._restarts += 1
        self._step = max(self._step >> 2, 1)
        self.store.statistics.restarts += 1
        if self.relaxation is not None:
            self.kernel.schedule(self.relaxation)
        self.brancher.follows_best = self._has_solution and self._restarts & 1 == 0

    def _decision(self) -> i64:
        kernel, relaxation = self.kernel, self.relaxation
        if self._step > 1 and self.levels.starts.size == 0:
            low, high = kernel.state[self.cost], kernel.high(self.cost)
            if low < high:
                return atom_of(self.cost ^ 1, -max(high + 1 - self._step, (low + high) >> 1))
        if relaxation is not None and relaxation.is_on:
            decision = relaxation.decision(kernel, self.brancher)
            if decision != TRUE:
                return decision
        return self.brancher.decision()


def _relax(model: Decomposition, cost: i64) -> Relaxation | None:
    """Bounds alone already get the most out of rows on two variables, and out of a single row."""
    rows = model.rows
    if sum([len(row.coefficients) > 2 or max(row.signed()[1::2], default=0) > 1 for row, _ in rows]) < 2:
        return None
    columns = len({var for row, _ in rows for var in row.coefficients})
    return Relaxation(model.layout, rows, model.cutters, cost) if columns * len(rows) <= MAX_CELLS else None


def _luby(index: i64) -> i64:
    """1, 1, 2, 1, 1, 2, 4, ..."""
    while True:
        size: i64 = 1
        while size < index:
            size = 2 * size + 1
        if size == index:
            return (size + 1) >> 1
        index -= size >> 1
