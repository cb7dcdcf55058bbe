"""Fourier-Motzkin elimination: what linear inequalities add up to, however large the domains."""

from __future__ import annotations

from math import gcd
from typing import final

from clpfd.store.propagator import Inequality
from clpfd.store.variable import IntVar


def conflict_among(rows: list[Inequality], budget: int) -> list[Inequality] | None:
    """Rows that cannot all hold, if `budget` sums show that."""
    conflict = _System(rows, budget).conflict
    return None if conflict is None else _addends_of([conflict], rows, False)


def without_slack(rows: list[Inequality], budget: int) -> list[Inequality] | None:
    """Rows that can hold only as equations, as far as `budget` sums show. None if there is no solution.

    If some rows add up to 0 <= 0, then none of them has any slack.
    """
    system = _System(rows, budget)
    return None if system.conflict is not None else _addends_of(system.zeros, rows, True)


def _addends_of(sums: list[Inequality], rows: list[Inequality], only_exact: bool) -> list[Inequality]:
    found: set[Inequality] = set()
    while sums:
        row = sums.pop()
        addends = None if row in found or (only_exact and row.is_rounded) else row.addends
        found.add(row)
        if addends is not None:
            sums += [addends[0], addends[1]]
    return [row for row in rows if row in found]


@final
class _System:
    def __init__(self, rows: list[Inequality], budget: int) -> None:
        self.rows_of: dict[IntVar, dict[frozenset[tuple[IntVar, int]], None]] = {}
        self.tightest: dict[frozenset[tuple[IntVar, int]], Inequality] = {}
        self.zeros: list[Inequality] = []
        self.conflict: Inequality | None = None
        if all(self.add(row) for row in rows):
            for var in sorted(self.rows_of, key=self.rank):
                if (sums := self.sums_needed(var)) <= budget:
                    budget -= sums
                    if not self.eliminate(var):
                        break

    def add(self, row: Inequality) -> bool:
        divisor = gcd(*row.coefficients.values())
        if divisor > 1:  # over the integers, the limit rounds down
            whole = row
            row = Inequality({var: c // divisor for var, c in row.coefficients.items()}, row.limit // divisor)
            row.addends, row.is_rounded = (whole, whole), whole.limit % divisor != 0
        if _exceeds_limit(row):
            self.conflict = row
            return False
        if divisor == 0:
            if row.limit == 0:
                self.zeros.append(row)
            return True
        key = frozenset(row.coefficients.items())
        known = self.tightest.get(key)
        if known is None or row.limit < known.limit:
            self.tightest[key] = row
            for var in row.coefficients:
                self.rows_of.setdefault(var, {})[key] = None
        return True

    def equation_on(self, var: IntVar) -> tuple[Inequality, Inequality] | None:
        """Two rows that bound one sum from both sides with no slack, with the least weight on it."""
        best: tuple[Inequality, Inequality] | None = None
        for key in self.rows_of[var]:
            upper = self.tightest[key]
            weight = upper.coefficients[var]
            if weight > 0 and (best is None or weight < best[0].coefficients[var]):
                lower = self.tightest.get(frozenset([(other, -c) for other, c in key]))
                if lower is not None and lower.limit == -upper.limit:
                    best = (upper, lower)
        return best

    def sums_needed(self, var: IntVar) -> int:
        if self.equation_on(var) is not None:
            return len(self.rows_of[var]) - 1
        uppers = sum(self.tightest[key].coefficients[var] > 0 for key in self.rows_of[var])
        return uppers * (len(self.rows_of[var]) - uppers)

    def rank(self, var: IntVar) -> tuple[int, int]:
        """Those with small coefficients go first, as 1 loses no rounding, and of those the cheap ones."""
        equation = self.equation_on(var)
        rows = [self.tightest[key] for key in self.rows_of[var]] if equation is None else [equation[0]]
        return max([abs(row.coefficients[var]) for row in rows]), self.sums_needed(var)

    def eliminate(self, var: IntVar) -> bool:
        """Replace the rows on a variable by the sums in which it cancels, or just those with an equation."""
        equation = self.equation_on(var)
        uppers = [Inequality({var: 1}, var.max())] if var.has_max() else []
        lowers = [Inequality({var: -1}, -var.min())] if var.has_min() else []
        for key in list(self.rows_of[var]):
            row = self.tightest.pop(key)
            (uppers if row.coefficients[var] > 0 else lowers).append(row)
            for other in row.coefficients:
                del self.rows_of[other][key]
        if equation is None:
            return all(self.add(_cancel(var, upper, lower)) for upper in uppers for lower in lowers)
        pairs = [(equation[0], lower) for lower in lowers]
        pairs += [(upper, equation[1]) for upper in uppers if upper is not equation[0]]
        return all(self.add(_cancel(var, upper, lower)) for upper, lower in pairs)


def _cancel(var: IntVar, upper: Inequality, lower: Inequality) -> Inequality:
    up, down = -lower.coefficients[var], upper.coefficients[var]
    total = {other: up * c for other, c in upper.coefficients.items()}
    for other, c in lower.coefficients.items():
        total[other] = total.get(other, 0) + down * c
    row = Inequality({other: c for other, c in total.items() if c}, up * upper.limit + down * lower.limit)
    row.addends = (upper, lower)
    return row


def _exceeds_limit(row: Inequality) -> bool:
    least = 0
    for var, coefficient in row.coefficients.items():
        if not (var.has_min() if coefficient > 0 else var.has_max()):
            return False
        least += coefficient * (var.min() if coefficient > 0 else var.max())
    return least > row.limit
