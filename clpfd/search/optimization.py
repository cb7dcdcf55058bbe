"""Branch and bound."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.search.labeling import SOLVED, Labeling
from clpfd.store.variable import IntVar


@final
class Minimization:
    """After each solution the search goes on from where it is, with a tighter bound on the cost."""

    def __init__(self, labeling: Labeling, cost: IntVar, sign: int) -> None:
        """`sign` is -1 where the cost is the negation of what the user maximises."""
        self.labeling: Final = labeling
        self.cost: Final = cost
        self.sign: Final = sign
        self.least: int | None = None  # so far

    def run(self) -> i64:
        """Leaves the store as it was. The outcome is SOLVED only if a solution left the cost open."""
        labeling, cost = self.labeling, self.cost
        store = labeling.store
        size, boundary = store.trail.size, store.trail.boundary
        store.trail.tick()
        try:
            outcome = labeling.advance()
            while outcome == SOLVED and cost.is_fixed():
                self.least = cost.value()
                store.statistics.best_cost = self.sign * cost.value()
                labeling.cost, labeling.bound = cost, cost.value() - 1
                outcome = labeling.advance()
        finally:
            store.recover()
            store.trail.undo_to(size)
            store.trail.boundary = boundary
        return outcome
