"""Keeps elimination from costing much more than the propagation that it saves."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

# Values listed for table views, which later save search. They take about a fifth of a second.
TABLE_ALLOWANCE: Final = 1 << 17
# These two pay for looks that mostly find nothing, and take about a fiftieth of a second each.
TERM_ALLOWANCE: Final = 1 << 16  # terms of sums and views that are rewritten
LOOK_ALLOWANCE: Final = 1 << 16  # cells of tables that are joined, and steps to find tables and equations
CROWD_ALLOWANCE: Final = 1 << 6  # equations of too large a system that are compared with their neighbours
CREEP_ALLOWANCE: Final = 1 << 15  # runs that may never end: see `creep.py`
WAVE_ALLOWANCE: Final = 1 << 14  # runs that eliminations set off, each of which may cross a whole chain


@final
class Budget:
    """Small jobs are always done. Large ones share an allowance, which grows as propagation goes on.

    Backtracking refunds nothing, or a loop could spend the allowance at each turn.
    """

    def __init__(self, free: int, allowance: int, price: i64) -> None:
        self.free: Final = free  # the largest job that is not counted
        self.price: Final = price  # the store's effort that earns one more unit
        self.left = allowance

    def covers(self, work: int, effort: i64) -> bool:
        return work <= self.free or work <= self.left + int(effort // self.price)

    def spend(self, work: int) -> None:
        if work > self.free:
            self.left -= work
