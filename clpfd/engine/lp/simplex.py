"""The dual simplex method on a dense tableau, in floating point. Whoever uses its multipliers checks them.

Every variable has both bounds, so any basis becomes dual feasible once the others sit at the right one.
Variables 0 to `columns` - 1 are the problem's. After them comes one for each row, which equals that row.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import filled, floats
from clpfd.vectors import vec

FEASIBLE: Final = -1
UNFINISHED: Final = -2
_TOLERANCE: Final = 1e-6
_LEAST_PIVOT: Final = 1e-8


@final
class Simplex:
    def __init__(self, columns: i64, most_rows: i64) -> None:
        self.columns: Final = columns
        self.rows: i64 = 0
        self.lows: Final[vec[float]] = floats(columns + most_rows)
        self.highs: Final[vec[float]] = floats(columns + most_rows)
        self.values: Final[vec[float]] = floats(columns + most_rows)
        # A broken bound is weighed against its variable's width, or wide variables would always come first.
        self.widths: Final[vec[float]] = floats(columns)
        # Each line says how a basic variable depends on the others. Line 0 is the objective.
        self.tableau: Final[vec[float]] = floats(columns * (most_rows + 1))
        self.basics: Final[vec[i64]] = filled(most_rows + 1)
        self.others: Final[vec[i64]] = filled(columns)
        self.places: Final[vec[i64]] = filled(columns + most_rows)  # among the others, or minus its line
        self.is_settled: Final[vec[i64]] = filled(columns + most_rows)  # its value will never change
        # The columns in which the line of a pivot is not zero, and what it has there.
        self._support: Final[vec[i64]] = filled(columns)
        self._entries: Final[vec[float]] = floats(columns)
        self.pivots: i64 = 0
        self.effort: i64 = 0

    def reset(self, costs: vec[float]) -> None:
        """Start again with no rows, and so with no rounding errors."""
        self.rows = self.pivots = 0
        for column in range(self.columns):
            self.tableau[column] = costs[column]
            self.others[column] = self.places[column] = column

    def add_row(self, entries: vec[i64], scale: float, low: float, high: float) -> None:
        """The entries are pairs of a column and its coefficient, which is multiplied by the scale."""
        var = self.columns + self.rows
        self.rows += 1
        self.basics[self.rows], self.places[var] = var, -self.rows
        self.lows[var], self.highs[var], self.values[var] = low, high, 0.0
        line = self.rows * self.columns
        for column in range(self.columns):
            self.tableau[line + column] = 0.0
        for index in range(0, len(entries), 2):
            coefficient, place = float(entries[index + 1]) * scale, self.places[entries[index]]
            self.values[var] += coefficient * self.values[entries[index]]
            if place >= 0:
                self.tableau[line + place] += coefficient
            else:
                for column in range(self.columns):
                    self.tableau[line + column] += coefficient * self.tableau[column - place * self.columns]
        self.effort += self.columns

    def solve_last_row(self, entries: vec[i64]) -> None:
        """For its widest variable, if that is no truth value. The cost then reaches what it is made of.

        Otherwise nearly all columns start with no cost, and the method wanders among equally good bases.
        """
        best: i64 = -1
        widest = 1.0
        for index in range(0, len(entries), 2):
            width, place = self.widths[entries[index]], self.places[entries[index]]
            if (
                width > widest
                and place >= 0
                and abs(self.tableau[self.rows * self.columns + place]) > _TOLERANCE
            ):
                best, widest = place, width
        if best >= 0:
            self._pivot(self.rows, best)

    def drop_row(self, row: i64) -> None:
        """One whose variable is basic. The last row takes its number."""
        var, last = self.columns + row, self.columns + self.rows - 1
        line = -self.places[var]
        for column in range(self.columns):
            self.tableau[line * self.columns + column] = self.tableau[self.rows * self.columns + column]
        self.basics[line] = self.basics[self.rows]
        self.places[self.basics[line]] = -line
        self.rows -= 1
        if var != last:
            self.lows[var] = self.lows[last]
            self.highs[var] = self.highs[last]
            self.values[var] = self.values[last]
            place = self.places[var] = self.places[last]
            if place < 0:
                self.basics[-place] = var
            else:
                self.others[place] = var

    def solve(self, most_effort: i64) -> i64:
        """FEASIBLE, UNFINISHED, or a line whose basic variable cannot reach its bounds."""
        for column in range(self.columns):
            var, cost = self.others[column], self.tableau[column]
            is_high = cost < -1e-12 or (cost <= 1e-12 and self.values[var] >= self.highs[var])
            self._move(column, (self.highs[var] if is_high else self.lows[var]) - self.values[var])
            if cost != 0.0 and self.is_settled[var]:  # pivots then pass its column by
                for index in range(self.rows + 1):
                    self.tableau[index * self.columns + column] = 0.0
        while self.effort < most_effort:
            self.effort += self.columns + self.rows
            line: i64 = 0
            worst = 0.0
            for index in range(1, self.rows + 1):
                var = self.basics[index]
                excess = abs(self.excess(var))
                if excess > _TOLERANCE:
                    share = excess / self.widths[var] if var < self.columns else excess
                    if share > worst:
                        line, worst = index, share
            if line == 0:
                return FEASIBLE
            excess = self.excess(self.basics[line])
            column = self._entering(line, excess)
            if column < 0:
                return line
            self._move(column, -excess / self.tableau[line * self.columns + column])
            self._pivot(line, column)
        return UNFINISHED

    def excess(self, var: i64) -> float:
        value = self.values[var]
        if value < self.lows[var]:
            return value - self.lows[var]
        return value - self.highs[var] if value > self.highs[var] else 0.0

    def _move(self, column: i64, step: float) -> None:
        if step != 0.0:
            self.effort += self.rows >> 1
            self.values[self.others[column]] += step
            for line in range(1, self.rows + 1):
                self.values[self.basics[line]] += step * self.tableau[line * self.columns + column]

    def _entering(self, line: i64, excess: float) -> i64:
        """The column that mends the line at the least cost. Of nearly equal ones, the steadiest pivot."""
        best: i64 = -1
        least = 1e300
        for column in range(self.columns):
            slope = self.tableau[line * self.columns + column]
            size = abs(slope)
            if size > _LEAST_PIVOT:
                var = self.others[column]
                must_rise = (slope > 0.0) == (excess < 0.0)
                room = self.highs[var] - self.values[var] if must_rise else self.values[var] - self.lows[var]
                if room > _TOLERANCE:
                    ratio = (abs(self.tableau[column]) + 1e-11) / size
                    if ratio < least:
                        best, least = column, ratio
        return best

    def _pivot(self, line: i64, column: i64) -> None:
        tableau, columns, support, entries = self.tableau, self.columns, self._support, self._entries
        start = line * columns
        inverse = 1.0 / tableau[start + column]
        tableau[start + column] = -1.0
        count: i64 = 0
        for index in range(columns):
            if abs(tableau[start + index]) > 1e-12:
                tableau[start + index] *= -inverse
                support[count], entries[count] = index, tableau[start + index]
                count += 1
            else:
                tableau[start + index] = 0.0
        for other in range(self.rows + 1):
            base = other * columns
            factor = tableau[base + column]
            if other != line and factor != 0.0:
                tableau[base + column] = 0.0
                self.effort += count
                _add_multiple(tableau, base, support, entries, count, factor)
        leaving, entering = self.basics[line], self.others[column]
        self.basics[line], self.others[column] = entering, leaving
        self.places[entering], self.places[leaving] = -line, column
        self.pivots += 1


def _add_multiple(
    tableau: vec[float], base: i64, places: vec[i64], entries: vec[float], count: i64, factor: float
) -> None:
    for index in range(count):
        tableau[base + places[index]] += factor * entries[index]
