"""Refutes cycles of inequalities on unbounded variables, which have no bounds that could creep."""

from __future__ import annotations

from typing import Final, final

from clpfd.store.fourier import refutes
from clpfd.store.propagator import Inequality, Propagator, constraints_on
from clpfd.store.trail import Cell, Trail
from clpfd.store.variable import IntVar

# The most inequalities through which a cycle is looked for. Long ones count for more: bounds
# flow through them in many directions, and mostly to no end.
MAX_CYCLE_SEARCH: Final = 10_000
LONG_ROW_WEIGHT: Final = 50


@final
class CycleCheck:
    """Looks for a cycle through a constraint when it is new, has new variables, or has gained a bound."""

    def __init__(self, trail: Trail) -> None:
        self._missing_bounds: Final = Cell(trail, 0)  # at the last look

    def renew(self) -> None:
        self._missing_bounds.set(0)

    def passes(self, constraint: Propagator) -> bool:
        missing = unbounded = 0
        for var in constraint.variables:
            if not var.is_finite():
                unbounded += 1
                missing += 1 if var.has_min() or var.has_max() else 2
        if unbounded < 2 or missing == self._missing_bounds.value:
            return True
        self._missing_bounds.set(missing)
        return not any(_closes_impossible_cycle(row) for row in constraint.inequalities())


def _closes_impossible_cycle(row: Inequality) -> bool:
    """A row passes bounds from the variables that it subtracts to those that it adds.

    The search follows that flow forwards and backwards in turn, and stops when either way ends,
    so a chain costs little in whatever order it is posted.
    """
    forwards, backwards = _Flow(row, 1), _Flow(row, -1)
    while (
        forwards.frontier and backwards.frontier and forwards.weight + backwards.weight < 2 * MAX_CYCLE_SEARCH
    ):
        forwards.advance()
        backwards.advance()
    flow = backwards if forwards.frontier else forwards
    return flow.returned and refutes(flow.rows, 100 + 20 * len(flow.rows))


@final
class _Flow:
    def __init__(self, start: Inequality, direction: int) -> None:
        self.start = start
        self.direction = direction
        self.rows: list[Inequality] = []
        self.frontier: list[IntVar] = []
        self.seen: set[IntVar] = set()
        self.returned = False
        # While every row is a difference, nothing beyond the way back is on a cycle through the first.
        self.only_differences = True
        self.way_back: list[IntVar] = []
        self.weight = 0
        self._follow(start)

    def _follow(self, row: Inequality) -> None:
        self.rows.append(row)
        self.weight += 1 if len(row.coefficients) <= 2 else LONG_ROW_WEIGHT
        if sorted(row.coefficients.values()) != [-1, 1]:
            self.only_differences = False
        for var, coefficient in row.coefficients.items():
            if (coefficient > 0) == (self.direction > 0) and var not in self.seen and not var.is_finite():
                self.seen.add(var)
                if self.start.coefficients.get(var, 0) * self.direction < 0:
                    self.returned = True
                    self.way_back.append(var)
                else:
                    self.frontier.append(var)
        while self.way_back and not self.only_differences:
            self.frontier.append(self.way_back.pop())

    def advance(self) -> None:
        var = self.frontier.pop()
        for constraint in constraints_on(var):
            if constraint.is_live():
                for row in constraint.inequalities():
                    if row.coefficients.get(var, 0) * self.direction < 0:
                        self._follow(row)
