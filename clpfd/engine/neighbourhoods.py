"""Large neighbourhood search: keep most of a solution, and search the rest for a few conflicts.

Each way to choose the rest adapts its size, and is taken more often if it pays. Once nothing near is better,
it makes one variable change, and accepts a slightly worse solution, as simulated annealing does.
"""

from __future__ import annotations

from math import log
from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import atom_of, negation, value_in
from clpfd.engine.learner import ENDLESS, FOUND, REFUTED, UNDECIDED, Learner
from clpfd.engine.surroundings import Surroundings
from clpfd.store.rows import TRUE
from clpfd.vectors import vec

_CONFLICTS: Final = 40  # for one neighbourhood
_GROWTH: Final = 1.05  # of its size, when it is searched to the end
_PATIENCE: Final = 50  # tries that do not better the best, before half of them force a change
_CYCLE: Final = 1000  # tries in which it cools down. Each cycle starts from the best solution, and is longer.
_HEAT: Final = 0.5  # the loss that it accepts at the start of a cycle, over a usual gain


@final
class _Way:
    def __init__(self, kind: int, keeps_orders: bool, size: float) -> None:
        self.kind: Final = kind
        self.keeps_orders: Final = keeps_orders  # and not values, where variables are ordered by conditions
        self.size = size
        self.gain = 1.0  # lately, for that effort
        self.effort = 1.0


@final
class Neighbourhoods:
    def __init__(self, learner: Learner, surroundings: Surroundings) -> None:
        self.learner: Final = learner
        self.surroundings: Final = surroundings
        self.dice: Final = surroundings.dice
        self.brancher: Final = learner.brancher.twin()
        self.current: Final[vec[i64]] = self.brancher.best
        self._cost: i64 = 0  # of the current solution
        self._ways: Final[list[_Way]] = []
        self._followed: i64 = ENDLESS  # the ceiling, when it last started from the best solution
        self._idle: i64 = 0  # tries since it last bettered the best
        self._cycle: i64 = _CYCLE
        self._usual_gain = 0.0
        # The next tries. What they all keep is propagated once, as that is most of the cost of a small one.
        self._batch: Final[list[tuple[_Way, list[int]]]] = []

    def work(self, limit: i64) -> i64:
        learner = self.learner
        while learner.brancher.has_best and learner.kernel.effort < limit:
            if learner.ceiling != self._followed or self._cost <= learner.ceiling or self._idle > self._cycle:
                self._cycle += self._cycle >> 1 if self._idle > self._cycle else 0
                self._followed, self._idle = learner.ceiling, 0
                self._move_to(learner.brancher.best)
                learner.settle()
            if not self._ways:
                self._start()
            if not (self._batch and learner.resume()) and not learner.settle():
                return REFUTED
            if not self.surroundings.decisions:
                break
            self._idle += 1
            if self._try() and self._cost <= learner.ceiling:
                return FOUND
        return UNDECIDED

    def _start(self) -> None:
        surroundings = self.surroundings
        surroundings.find_decisions(self.learner, self.current)
        size = max(len(surroundings.decisions) / 10, 2.0)
        for kind in surroundings.kinds():
            for keeps_orders in (False, True) if surroundings.orders else (False,):
                self._ways.append(_Way(kind, keeps_orders, size))

    def _move_to(self, solution: vec[i64]) -> None:
        for var in self.brancher.variables:
            self.current[var] = solution[var]
        self._cost = value_in(solution, self.learner.cost)

    def _choose(self) -> _Way:
        """In proportion to what each has gained for its effort, and a third of the time any."""
        ways = self._ways
        if self.dice.below(3):
            left = sum([way.gain / way.effort for way in ways]) * self.dice.below(1000) / 1000
            for way in ways:
                left -= way.gain / way.effort
                if left < 0:
                    return way
        return ways[self.dice.below(len(ways))]

    def _plan(self) -> None:
        """A longer batch shares the cost among more tries, but leaves each more to propagate."""
        surroundings, freed = self.surroundings, 0
        while freed * (len(self._batch) + 2) < len(surroundings.decisions):
            way = self._choose()
            free = surroundings.choose(way.kind, int(way.size), self.current, self.learner.kernel)
            self._batch.append((way, free))
            freed += len(surroundings.decisions if way.keeps_orders else free)

    def _keep_others(self, way: _Way, free: list[int]) -> None:
        learner, surroundings = self.learner, self.surroundings
        if way.keeps_orders or not learner.resume():
            learner.begin(self.brancher, TRUE)
            later = [var for other, others in self._batch if not other.keeps_orders for var in others]
            if later:
                surroundings.keep_others(learner, set(free + later), self.current, False)
                learner.hold()
        surroundings.keep_others(learner, set(free), self.current, way.keeps_orders)

    def _try(self) -> bool:
        """Whether it has moved to another solution."""
        learner, kernel = self.learner, self.learner.kernel
        start, before = kernel.effort, self._cost
        if not self._batch:
            self._plan()
        way, free = self._batch.pop(0)
        self._keep_others(way, free)
        most = self._cost - 1
        if self._idle > _PATIENCE and self.dice.below(2):
            learner.assumptions.push(self._change(free[0]))
            most = self._cost + self._allowance()
        learner.assumptions.push(atom_of(learner.cost ^ 1, -most))
        outcome = learner.search(ENDLESS, 0)
        has_moved = False
        if outcome == UNDECIDED:
            self.brancher.focus(self.dice.below(2) == 0)
            last = learner.conflicts + _CONFLICTS
            step: i64 = 0
            outcome = learner.search(ENDLESS, _CONFLICTS)
            while outcome == FOUND:
                has_moved = True
                self._move_to(learner.found)
                step = max((before - self._cost) >> 1, step + (step >> 1) + 1)
                outcome = learner.tighten(
                    atom_of(learner.cost ^ 1, step - self._cost),
                    ENDLESS,
                    last + _CONFLICTS - learner.conflicts,
                )
        way.size = way.size / _GROWTH if outcome == UNDECIDED else way.size * _GROWTH
        way.size = min(max(way.size, 2.0), float(len(self.surroundings.decisions)))
        gain = float(before - self._cost)
        if gain > 0:
            self._usual_gain = 0.9 * (self._usual_gain or gain) + 0.1 * gain
        way.gain = 0.98 * way.gain + (1.0 if gain > 0 else 0.01 if has_moved else 0.001)
        way.effort = 0.98 * way.effort + float(kernel.effort - start)
        return has_moved

    def _change(self, var: int) -> i64:
        """An atom that denies a variable its current value."""
        kernel, value = self.learner.kernel, self.current[var]
        truth = self.surroundings.truths.get(var, {}).get(int(value))
        if truth is not None:
            return negation(truth)
        low, high = kernel.state[var], kernel.high(var)
        goes_down = self.dice.below(max(int(high - low), 1)) < value - low
        return atom_of(var + 1, 1 - value) if goes_down else atom_of(var, value + 1)

    def _allowance(self) -> i64:
        heat = _HEAT * max(1.0 - float(self._idle) / float(self._cycle), 0.0) * min(self._usual_gain, 1e9)
        return i64(int(-heat * log((self.dice.below(1000) + 1) / 1000)))
