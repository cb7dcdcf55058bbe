"""The linear relaxation as a rule. It finds what sums imply only together.

The simplex method only suggests a multiplier for each row. Those are rounded to integers and the rows added
up exactly, so the sum holds whatever the rounding errors were. It then prunes like any other.
"""

from __future__ import annotations

from math import floor
from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import MAX_SUM, Stack, atom_of, filled, floats
from clpfd.engine.branching import Brancher
from clpfd.engine.kernel import Kernel, Layout, Rule
from clpfd.engine.lp.cuts import Cutter
from clpfd.engine.lp.simplex import FEASIBLE, UNFINISHED, Simplex
from clpfd.engine.rules.sums import explain_sum, prune_sum
from clpfd.store.rows import TRUE, Row
from clpfd.vectors import vec

_MOST_CELLS: Final = 1_500_000
_LONG_ROW: Final = 8
_FIRST_TURN: Final = 3_000_000
_SPARE_ROWS: Final = 100  # for cuts
_PIVOTS_BEFORE_RESET: Final = 3000
_LONGEST_RUN: Final = 2_000_000  # in effort; the next run goes on from there


@final
class _Range:
    """low <= sum(coefficient * column) <= high."""

    def __init__(self, entries: vec[i64], low: i64, high: i64, scale: float, magnitude: float) -> None:
        self.entries: Final[vec[i64]] = entries
        self.low: Final = low
        self.high: Final = high
        self.scale: Final = scale  # by which the simplex method has it
        self.magnitude: Final = magnitude  # that no part of the sum exceeds


@final
class Relaxation(Rule):
    def __init__(
        self, layout: Layout, rows: list[tuple[Row, bool]], cutters: list[Cutter], cost: i64, is_whole: bool
    ) -> None:
        """Each row is at most zero, or with True is zero. The cost is a variable, or 0 for none."""
        super().__init__(layout, True)
        variables = sorted({var for row, _ in rows for var in row.coefficients})
        self.variables: Final[vec[i64]] = vec[i64](variables)
        self.column_of: Final = {var: column for column, var in enumerate(variables)}
        self.cost: Final = cost
        self.has_cost: Final = int(cost & -2) in self.column_of
        self.cutters: Final = cutters
        self.is_whole: Final = is_whole  # and so is worth solving below the top
        self.ranges: Final[list[_Range]] = []
        self.most_rows: Final[i64] = len(rows) + (_SPARE_ROWS + 3 * len(cutters) if cutters else 0)
        self.simplex: Final = Simplex(len(variables), self.most_rows)
        self.costs: Final[vec[float]] = floats(len(variables))
        self.first_lows: Final[vec[i64]] = layout.state.frozen()
        self.totals: Final[vec[i64]] = filled(len(variables))
        # The sums that bounds on the trail come from: each is its end, its limit and its terms.
        self.sums: Final = Stack()
        self.sums_in_use: Final = layout.new_cell(0)
        self.is_on = True
        self.is_busy = False  # another run would do more, even with the same bounds
        self._given_rows: i64 = 0
        self._idle_rounds: i64 = 0  # of looking for cuts
        self._skipped_rounds: i64 = 0
        self.is_solved = False
        self._top_bound = float(self.first_lows[cost])
        for column, var in enumerate(variables):
            layout.watch_bounds(var, self)
            # Ties among equal costs would stall the method, so each cost is nudged by its own amount.
            span = float(layout.high(var) - layout.low(var) + 1)
            self.costs[column] = (1.0 + float(column * 7919 % 1009) / 1009) * 1e-5 / span
            self.simplex.widths[column] = max(span - 1.0, 1.0)
            if var == cost & -2:
                self.costs[column] = -1.0 if cost & 1 else 1.0
        self.simplex.reset(self.costs)
        for row, is_equation in rows:
            self._add(row, is_equation)
        self._given_rows = len(self.ranges)
        self._paused_at: i64 = -1
        self._paused_for: i64 = 0
        self._next_switch: i64 = _FIRST_TURN >> (0 if self.has_cost else 2)  # with none, it seldom pays
        self.is_unfinished = True  # it has yet to be solved at the top, with all the cuts that it finds

    def pause(self, kernel: Kernel, is_paused: bool) -> None:
        """While a tactic that does without it has its turn."""
        self._paused_for += kernel.effort - self._paused_at if self._paused_at >= 0 else 0
        self._paused_at = kernel.effort if is_paused else -1
        self.is_solved = self.is_busy = False

    def switches(self, kernel: Kernel, ceiling: i64) -> bool:
        """It can be all that works, or only a burden. So it is on and off by turns, which grow."""
        spent = kernel.effort - self._paused_for
        if spent < self._next_switch or self._paused_at >= 0:
            return False
        self.is_on = not self.is_on
        self.is_solved = self.is_busy = False
        worth = self.worth(ceiling)
        share = 0.9 if worth > 0.8 else 0.6 if self.is_unfinished else 0.4 if worth > 0.5 else 0.06
        self._next_switch = spent + i64(
            int(float((spent >> 1) + _FIRST_TURN) * (share if self.is_on else 1 - share))
        )
        return True

    def worth(self, ceiling: i64) -> float:
        """How much of the gap from the first bound to the ceiling it closes at the top."""
        first = float(self.first_lows[self.cost])
        return (self._top_bound - first) / max(float(ceiling) + 1.0 - first, 1.0) if self.has_cost else 0.0

    def _add(self, row: Row, is_equation: bool) -> None:
        entries: list[int] = []
        least = largest = 0
        magnitude = abs(row.constant) + 1
        for var, coefficient in row.coefficients.items():
            low, high = int(self.first_lows[var]), -int(self.first_lows[var + 1])
            entries += [self.column_of[var], coefficient]
            least += coefficient * (low if coefficient > 0 else high)
            largest = max(largest, abs(coefficient))
            magnitude += abs(coefficient) * (max(-low, high) + 1)
        if entries and magnitude < MAX_SUM:
            limit = -row.constant
            low = limit if is_equation else min(least, limit)
            self.ranges.append(_Range(vec[i64](entries), low, limit, 1 / largest, float(magnitude)))
            self._load(self.ranges[-1])

    def _load(self, row: _Range) -> None:
        self.simplex.add_row(row.entries, row.scale, float(row.low) * row.scale, float(row.high) * row.scale)
        if row.low == row.high:
            self.simplex.solve_last_row(row.entries)

    def run(self, kernel: Kernel) -> bool:
        self.is_solved = self.is_busy = False
        if not self.is_on or self._paused_at >= 0 or (kernel.depth > 1 and not self.is_whole):
            return True
        line = self._solve(kernel)
        if (line >= 0 or self.has_cost) and not self._prune(kernel, max(line, 0)):
            return False
        self.is_busy = line == UNFINISHED or (line == FEASIBLE and self._cut(kernel))
        self.is_solved = line == FEASIBLE and self.is_whole
        self.is_unfinished = self.is_unfinished and self.is_busy
        if self.is_solved and self.has_cost and kernel.depth <= 1:
            value = self.simplex.values[self.column_of[int(self.cost & -2)]]
            self._top_bound = -value if self.cost & 1 else value
        return True

    def _reset(self) -> None:
        self.simplex.reset(self.costs)
        for row in self.ranges:
            self._load(row)

    def _solve(self, kernel: Kernel) -> i64:
        simplex = self.simplex
        if simplex.pivots > _PIVOTS_BEFORE_RESET:
            self._reset()
        for column in range(len(self.variables)):
            var = self.variables[column]
            # The cost keeps its first lower bound, or the multipliers would say nothing while it sits there.
            low = self.first_lows[var] - 1 if var == self.cost else kernel.state[var]
            high = 1 - self.first_lows[var + 1] if var + 1 == self.cost else kernel.high(var)
            simplex.lows[column], simplex.highs[column] = float(low), float(high)
            simplex.is_settled[column] = (
                1 if low == high and kernel.roots[var] + kernel.roots[var + 1] == 0 else 0
            )
        line = simplex.solve(_LONGEST_RUN)
        kernel.effort += (simplex.effort >> 3) + len(self.variables)  # its steps are short
        simplex.effort = 0
        return line

    def _cut(self, kernel: Kernel) -> bool:
        """Below the root, it looks ever more rarely while it finds nothing."""
        self._skipped_rounds += 1
        if not self.cutters or (kernel.depth > 1 and self._skipped_rounds < self._idle_rounds):
            return False
        if len(self.ranges) == self.most_rows and not self._drop_slack_cuts():
            return False
        before = len(self.ranges)
        values = {var: self.simplex.values[column] for var, column in self.column_of.items()}
        kernel.effort += 40 * len(values)
        for cutter in self.cutters:
            for row in cutter.cuts(values):
                if len(self.ranges) < self.most_rows and all(var in values for var in row.coefficients):
                    self._add(row, False)
        self._skipped_rounds = 0
        self._idle_rounds = 0 if len(self.ranges) > before else self._idle_rounds + 1
        return len(self.ranges) > before

    def _drop_slack_cuts(self) -> bool:
        simplex = self.simplex
        for index in range(i64(len(self.ranges)) - 1, self._given_rows - 1, -1):
            var = simplex.columns + index
            if simplex.places[var] < 0 and simplex.values[var] < simplex.highs[var] - 0.01:
                simplex.drop_row(index)
                self.ranges[index] = self.ranges[-1]
                self.ranges.pop()
        return len(self.ranges) < self.most_rows

    def _multiplier(self, row: i64, line: i64) -> float:
        simplex = self.simplex
        sign = -1.0 if line == 0 or simplex.excess(simplex.basics[line]) > 0.0 else 1.0
        place = simplex.places[simplex.columns + row]
        if place < 0:
            return -sign if place == -line else 0.0
        return sign * simplex.tableau[line * simplex.columns + place]

    def _prune(self, kernel: Kernel, line: i64) -> bool:
        """By the sum of the rows that a line of the tableau stands for."""
        magnitude = 1e-9
        for index in range(i64(len(self.ranges))):
            row = self.ranges[index]
            magnitude += abs(self._multiplier(index, line)) * row.scale * row.magnitude
        limit: i64 = 0
        for index in range(i64(len(self.ranges))):
            row = self.ranges[index]
            multiplier = self._multiplier(index, line)
            if abs(multiplier) > 1e-10:
                factor = i64(floor(multiplier * row.scale * (float(MAX_SUM >> 4) / magnitude) + 0.5))
                limit += factor * (row.high if factor > 0 else row.low)
                kernel.effort += len(row.entries) >> 1
                for entry in range(0, len(row.entries), 2):
                    self.totals[row.entries[entry]] += factor * row.entries[entry + 1]
        sums = self.sums
        start = sums.size = kernel.state[self.sums_in_use] if kernel.depth else 0
        sums.push(0)
        sums.push(limit)
        for column in range(len(self.variables)):
            total = self.totals[column]
            self.totals[column] = 0
            if total:
                var = self.variables[column] + (0 if total > 0 else 1)
                sums.push(var)
                sums.push(max(total, -total))
                sums.push(MAX_SUM)
                limit -= max(total, -total) * kernel.state[var]
        sums.items[start] = sums.size
        if limit < 0:
            return kernel.fail(self.cause(start))
        top = kernel.top
        prune_sum(kernel, sums.items, start + 2, sums.size, limit, self.cause(start))
        if kernel.top != top:
            kernel.set(self.sums_in_use, sums.size)
        return True

    def explain(self, kernel: Kernel, atom: i64, detail: i64, time: i64, reasons: Stack) -> None:
        sums = self.sums.items
        explain_sum(kernel, sums, detail + 2, sums[detail], sums[detail + 1], atom, time, reasons)

    def decision(self, kernel: Kernel, brancher: Brancher) -> i64:
        """Round the most active fraction of its solution. If there is none, go for that solution."""
        best: i64 = TRUE
        score = -1.0
        for column in range(len(self.variables) if self.is_solved else 0):
            var, value = self.variables[column], self.simplex.values[column]
            if kernel.is_fixed(var) or var == self.cost & -2:
                continue
            nearest = i64(floor(value + 0.5))
            distance = abs(value - float(nearest))
            if distance > 1e-4:
                split = nearest if value < float(nearest) else nearest + 1
                merit = distance * (brancher.activities[var] + 1e-3)
                if merit > score and kernel.state[var] < split <= kernel.high(var):
                    score = merit
                    best = atom_of(var, split) if split == nearest else atom_of(var + 1, -nearest)
            elif best == TRUE or (score < 0.0 and nearest > kernel.state[var]):
                nearest = min(max(nearest, kernel.state[var]), kernel.high(var))
                best = atom_of(var, nearest) if nearest > kernel.state[var] else atom_of(var + 1, -nearest)
        return best


def relaxation_of(
    layout: Layout, rows: list[tuple[Row, bool]], cutters: list[Cutter], cost: i64
) -> Relaxation | None:
    """Bounds alone already get the most out of rows on two variables, and out of a single row."""
    if sum([len(row.coefficients) > 2 or max(row.signed()[1::2], default=0) > 1 for row, _ in rows]) < 2:
        return None
    if len({var for row, _ in rows for var in row.coefficients}) * len(rows) <= _MOST_CELLS:
        return Relaxation(layout, rows, cutters, cost, True)
    # Of a large model, the longest rows may still show at the top that its counts do not add up.
    columns: set[int] = set()
    kept: list[tuple[Row, bool]] = []
    for row, is_equation in sorted(rows, key=lambda pair: -len(pair[0].coefficients)):
        columns.update(row.coefficients)
        if len(columns) * (len(kept) + 1) > _MOST_CELLS // 2 or len(row.coefficients) < _LONG_ROW:
            break
        kept.append((row, is_equation))
    return Relaxation(layout, kept, [], cost, False) if len(kept) > 1 else None
