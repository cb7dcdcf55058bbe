"""Raises the bound: assume that each term of the cost is at its least, and learn from each conflict.

The terms in a conflict are a core. Their sum becomes a term of its own, which is at least 1. This is the OLL
algorithm of Andres and others, on integers as Gange and others have it, with the heavy terms first.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import MAX_SUM, MAX_VALUE, atom_of
from clpfd.engine.encoding import Encoding
from clpfd.engine.kernel import Kernel, Layout, Rule
from clpfd.engine.learner import ENDLESS, FOUND, REFUTED, UNDECIDED, Learner
from clpfd.engine.rules.sums import AtMost
from clpfd.store.rows import TRUE, Row
from clpfd.vectors import vec

_MOST_CORES: Final = 2000
_MOST_SHRUNK: Final = 50  # each member of a core with no more is tried for being needless
_SHRINKING_CONFLICTS: Final = 50


def cost_terms(model: Encoding, cost: int) -> Row:
    """A sum that the cost is at least. Sums within it are written out."""
    total = Row().add(cost, 1)
    rows = [row for row in model.equations if len(row.coefficients) > 2]
    if not any(cost & -2 in row.coefficients for row in rows):
        below = [row for row, _ in model.rows if (row + total).coefficients.get(cost & -2) is None]
        return below[0] + total if len(below) == 1 else total
    definitions: dict[int, Row] = {}
    for row in sorted(rows, key=lambda row: len(row.coefficients)):
        widths = {var: abs(c) * (model.domain(var).size() - 1) for var, c in row.coefficients.items()}
        widest = max(widths, key=lambda var: (var == cost & -2, widths[var]))
        if abs(row.coefficients[widest]) == 1 and (widest == cost & -2 or widths[widest] > 1):
            definitions[widest] = row
    pending = [cost & -2]
    for var in pending:
        if var in definitions and var in total.coefficients:
            row = definitions.pop(var)
            total.add_row(row, -total.coefficients[var] * row.coefficients[var])
            pending += row.coefficients
    return total


@final
class Spares(Rule):
    """Variables and sums that are set aside for cores, as a kernel cannot grow. It tells them of changes."""

    def __init__(self, layout: Layout, terms: Row, cost: int) -> None:
        super().__init__(layout)
        slots = terms.signed()[::2]
        # A core may hold a term again, within the sum of an earlier one, as often as its weight allows.
        spans = [abs(c) * int(layout.high(var) - layout.low(var)) for var, c in terms.coefficients.items()]
        width = min(sum(spans), MAX_VALUE)
        self.variables: Final = [
            int(layout.new_var(0, width)) for _ in range(min(4 * len(slots), _MOST_CORES))
        ]
        self.sums: Final = [AtMost(layout, vec[i64](), 0, TRUE) for _ in self.variables]
        self.objective: Final = AtMost(layout, vec[i64](), 0, TRUE)
        slots += [cost ^ 1, *self.variables, *[var + 1 for var in self.variables]]
        self.places: Final = {slot: place for place, slot in enumerate(slots)}
        self.weights: Final[vec[i64]] = vec[i64]([0] * len(slots))  # in the objective
        self.cores: Final[list[list[AtMost]]] = [[] for _ in slots]
        for slot, place in self.places.items():
            layout.watch(slot, self, place)

    def notify(self, kernel: Kernel, tag: i64, was: i64, now: i64) -> bool:
        for core in self.cores[tag]:
            if not core.notify(kernel, 1, was, now):
                return False
        return self.weights[tag] == 0 or self.objective.notify(kernel, self.weights[tag], was, now)


def spares_for(model: Encoding, terms: Row, cost: int) -> Spares | None:
    size = sum([abs(c) * model.magnitude(Row().add(var, 1)) for var, c in terms.coefficients.items()])
    is_sum = len(terms.coefficients) > 1 and cost & -2 not in terms.coefficients
    return Spares(model.layout, terms, cost) if is_sum and size + abs(terms.constant) < MAX_SUM >> 2 else None


@final
class Cores:
    def __init__(self, learner: Learner, terms: Row, spares: Spares) -> None:
        self.learner: Final = learner
        self.spares: Final = spares
        self.brancher: Final = learner.brancher.twin()
        signed = terms.signed()
        # The cost is at least the constant and these terms.
        self.constant = terms.constant
        self.weights: Final = dict(zip(signed[::2], signed[1::2], strict=True))
        self._lightest = max(self.weights.values())  # of the terms that are assumed
        self._waiting: Final[set[int]] = set()  # new terms, until the others can all be at their least
        self._is_stale = False

    def work(self, limit: i64) -> i64:
        learner, kernel = self.learner, self.learner.kernel
        outcome: i64 = UNDECIDED
        while outcome != FOUND and kernel.effort < limit and self.spares.variables and self._lightest:
            learner.poll()
            if not learner.settle():
                return REFUTED
            lows = {var: int(kernel.state[var]) for var in self.weights}
            least = self.constant + sum([weight * lows[var] for var, weight in self.weights.items()])
            if least > learner.ceiling:
                self._restate()
                return REFUTED
            kernel.effort += 10 * len(lows)
            assumed = [v for v, w in self.weights.items() if w >= self._lightest and v not in self._waiting]
            before = learner.conflicts
            outcome = self._solve(assumed, lows, limit, ENDLESS)
            if outcome == FOUND:
                self._assume_more()
                outcome = FOUND if learner.value(learner.cost) <= learner.ceiling else UNDECIDED
            elif outcome == REFUTED and not learner.is_refuted:
                core = self._shrunk(lows, limit, learner.conflicts - before)
                if len(core) == 1:
                    self._raise(core[0], lows[core[0]], limit)
                else:
                    self._add_core(core, lows)
        self._restate()
        return FOUND if outcome == FOUND else UNDECIDED if learner.settle() else REFUTED

    def _solve(self, assumed: list[int], lows: dict[int, int], limit: i64, conflicts: i64) -> i64:
        self.learner.begin(self.brancher)
        for var in assumed:
            self.learner.assumptions.push(atom_of(var ^ 1, -lows[var]))
        return self.learner.search(limit, conflicts)

    def _assume_more(self) -> None:
        if not self._waiting:
            lighter = max([weight for weight in self.weights.values() if weight < self._lightest], default=-1)
            self._lightest = lighter // 2 + 1
        self._waiting.clear()

    def _shrunk(self, lows: dict[int, int], limit: i64, conflicts: i64) -> list[int]:
        core = [slot ^ 1 for slot in self.learner.analysis.core()]
        for var in sorted(core, key=self.weights.__getitem__) if len(core) <= _MOST_SHRUNK else []:
            rest = [other for other in core if other != var]
            if 0 < len(rest) < len(core):
                outcome = self._solve(rest, lows, limit, min(conflicts, _SHRINKING_CONFLICTS))
                if outcome == REFUTED and not self.learner.is_refuted:
                    core = [slot ^ 1 for slot in self.learner.analysis.core()]
        return core

    def _raise(self, var: int, low: int, limit: i64) -> None:
        """The term is over `low`. Steps that double keep a wide domain from going value by value."""
        learner, step = self.learner, 1
        while True:
            learner.forbid([atom_of(var ^ 1, -low)])
            if not learner.settle():
                return
            low, step = int(learner.kernel.state[var]) + step - 1, 2 * step
            if low >= learner.kernel.high(var) or self._solve([var], {var: low}, limit, 1) != REFUTED:
                return

    def _add_core(self, core: list[int], lows: dict[int, int]) -> None:
        learner, spares, kernel = self.learner, self.spares, self.learner.kernel
        if len(core) < 2 or not learner.settle():
            learner.forbid([atom_of(var ^ 1, -lows[var]) for var in core])
            return
        weight, base = min([self.weights[var] for var in core]), sum([lows[var] for var in core])
        room = sum([int(kernel.high(var)) for var in core]) - base
        if room > kernel.high(spares.variables[-1]):
            self._lightest = 0  # no variable of the engine can hold this sum, so the tactic is over
            return
        total, rule = spares.variables.pop(), spares.sums.pop()
        pairs = [total + 1, 1]
        for var in core:
            pairs += [var, 1]
            self.weights[var] -= weight
            if self.weights[var] == 0:
                del self.weights[var]
        for slot in pairs[::2]:
            spares.cores[spares.places[slot]].append(rule)
        rule.restate(kernel, vec[i64](pairs), base)
        self.weights[total] = weight
        self.constant += weight * base
        self._waiting.add(total)
        self._is_stale = True
        learner.forbid([atom_of(total + 1, 0)])
        learner.forbid([atom_of(total, room + 1)])

    def _restate(self) -> None:
        """Let the new terms bound the cost, and the cost them, in every tactic."""
        learner, spares = self.learner, self.spares
        if self._is_stale and learner.settle():
            self._is_stale = False
            weights = {**self.weights, int(learner.cost ^ 1): 1}
            for slot, place in spares.places.items():
                spares.weights[place] = weights.get(slot, 0)
            pairs = [number for pair in weights.items() for number in pair]
            spares.objective.restate(learner.kernel, vec[i64](pairs), -self.constant)
