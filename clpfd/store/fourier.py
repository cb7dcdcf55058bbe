"""Refutes linear inequalities by Fourier-Motzkin elimination, however large the domains."""

from __future__ import annotations

from math import gcd
from typing import final

from clpfd.store.propagator import Inequality
from clpfd.store.variable import IntVar


def refutes(rows: list[Inequality], budget: int) -> bool:
    """True if the rows and their variables' bounds have no solution; False if unsure after `budget` sums."""
    system = _System()
    if not all(system.add(row) for row in rows):
        return True
    for var in sorted(system.rows_of, key=system.rank):
        budget -= system.sums_needed(var)
        if budget < 0:
            return False
        if not system.eliminate(var):
            return True
    return False


@final
class _System:
    def __init__(self) -> None:
        self.rows_of: dict[IntVar, set[frozenset[tuple[IntVar, int]]]] = {}
        self.tightest: dict[frozenset[tuple[IntVar, int]], Inequality] = {}

    def add(self, row: Inequality) -> bool:
        divisor = 0
        for coefficient in row.coefficients.values():
            divisor = gcd(divisor, coefficient)
        if divisor == 0:
            return row.limit >= 0
        if divisor > 1:  # over the integers, the limit rounds down
            row = Inequality({var: c // divisor for var, c in row.coefficients.items()}, row.limit // divisor)
        if _exceeds_limit(row):
            return False
        key = frozenset(row.coefficients.items())
        known = self.tightest.get(key)
        if known is None or row.limit < known.limit:
            self.tightest[key] = row
            for var in row.coefficients:
                self.rows_of.setdefault(var, set()).add(key)
        return True

    def sums_needed(self, var: IntVar) -> int:
        uppers = sum(self.tightest[key].coefficients[var] > 0 for key in self.rows_of[var])
        return uppers * (len(self.rows_of[var]) - uppers)

    def rank(self, var: IntVar) -> tuple[int, int]:
        """Cheap variables go first, and of those the ones with small coefficients: 1 loses no rounding."""
        weights = [abs(self.tightest[key].coefficients[var]) for key in self.rows_of[var]]
        return self.sums_needed(var), max(weights)

    def eliminate(self, var: IntVar) -> bool:
        """Replace the rows on a variable by the sums in which it cancels."""
        uppers = [Inequality({var: 1}, var.max())] if var.has_max() else []
        lowers = [Inequality({var: -1}, -var.min())] if var.has_min() else []
        for key in list(self.rows_of[var]):
            row = self.tightest.pop(key)
            (uppers if row.coefficients[var] > 0 else lowers).append(row)
            for other in row.coefficients:
                self.rows_of[other].remove(key)
        return all(self.add(_cancel(var, upper, lower)) for upper in uppers for lower in lowers)


def _cancel(var: IntVar, upper: Inequality, lower: Inequality) -> Inequality:
    up, down = -lower.coefficients[var], upper.coefficients[var]
    total = {other: up * c for other, c in upper.coefficients.items()}
    for other, c in lower.coefficients.items():
        total[other] = total.get(other, 0) + down * c
    return Inequality({other: c for other, c in total.items() if c}, up * upper.limit + down * lower.limit)


def _exceeds_limit(row: Inequality) -> bool:
    least = 0
    for var, coefficient in row.coefficients.items():
        if not (var.has_min() if coefficient > 0 else var.has_max()):
            return False
        least += coefficient * (var.min() if coefficient > 0 else var.max())
    return least > row.limit
