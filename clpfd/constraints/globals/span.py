"""A stretch of time or space with a start and a size, and how to put one before another."""

from __future__ import annotations

from typing import Final, final

from clpfd.store.store import Store
from clpfd.store.variable import IntVar


@final
class Span:
    def __init__(self, start: IntVar, size: IntVar) -> None:
        self.start: Final = start
        self.size: Final = size
        # As of the last `measure`. A bound means nothing unless a flag says that it exists.
        self.earliest_end: int = 0
        self.latest_start: int = 0
        self.earliest_start: int = 0
        self.latest_end: int = 0
        self.has_earliest_end = False
        self.has_latest_start = False
        self.is_finite = False
        self.is_fixed = False

    def measure(self) -> None:
        start, size = self.start, self.size
        self.is_finite = start.is_finite() and size.is_finite()
        self.has_earliest_end = start.has_min() and size.has_min()
        self.has_latest_start = start.has_max()
        if self.has_earliest_end:
            self.earliest_start = start.min()
            self.earliest_end = self.earliest_start + size.min()
        if self.has_latest_start:
            self.latest_start = start.max()
        if self.is_finite:
            self.latest_end = self.latest_start + size.max()
        self.is_fixed = start.is_fixed() and size.is_fixed()

    def can_precede(self, other: Span) -> bool:
        return self.earliest_end <= other.latest_start or not (
            self.has_earliest_end and other.has_latest_start
        )

    def is_clear_of(self, other: Span) -> bool:
        """Whether it can precede the other with no change to a bound."""
        is_settled = self.earliest_end <= other.earliest_start and self.latest_end <= other.latest_start
        return is_settled and self.is_finite and other.is_finite

    def precede(self, store: Store, other: Span) -> bool:
        """Narrow the bounds so that this span ends by the time that the other starts."""
        if self.is_clear_of(other):
            return True
        if self.has_earliest_end and not store.at_least(other.start, self.earliest_end):
            return False
        if not other.has_latest_start:
            return True
        start, size = self.start, self.size
        if size.has_min() and not store.at_most(start, other.latest_start - size.min()):
            return False
        return size.is_fixed() or not start.has_min() or store.at_most(size, other.latest_start - start.min())
