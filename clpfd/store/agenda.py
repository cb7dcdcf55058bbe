"""The work that changes to domains have left to do."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.store.propagator import CHEAP, IDLE, LINEAR, QUEUED, Propagator, Watch
from clpfd.store.variable import IntVar


@final
class Lane:
    """A queue, linked through the propagators themselves so that it allocates nothing."""

    def __init__(self) -> None:
        self.first: Propagator | None = None
        self.last: Propagator | None = None
        self._sweep: i64 = 0  # the propagators that are left of this one

    def pop(self) -> Propagator | None:
        propagator = self.first
        if propagator is not None:
            self.first = propagator.next_queued
            if self.first is None:
                self.last = None
            else:
                propagator.next_queued = None
        return propagator

    def pop_in_sweeps(self) -> Propagator | None:
        """Each sweep goes against the last. Else bounds that flow against the queue move one link a sweep."""
        if self._sweep == 0:
            propagator = self.last = self.first
            self.first = None
            while propagator is not None:
                following = propagator.next_queued
                propagator.next_queued, self.first = self.first, propagator
                propagator = following
                self._sweep += 1
        self._sweep = max(self._sweep - 1, 0)
        return self.pop()


@final
class Agenda:
    def __init__(self) -> None:
        self.fixed: IntVar | None = None  # newly fixed variables, linked through `next_fixed`
        self._cheap: Final = Lane()
        self._linear: Final = Lane()
        self._costly: Final = Lane()
        self.reviews: Final[list[Propagator]] = []

    def lane(self, cost: i64) -> Lane:
        if cost == CHEAP:
            return self._cheap
        return self._linear if cost == LINEAR else self._costly

    def schedule(self, propagator: Propagator) -> None:
        if propagator.state != IDLE:
            return
        propagator.state = QUEUED
        assert propagator.lane is not None
        if propagator.lane.last is None:
            propagator.lane.first = propagator
        else:
            propagator.lane.last.next_queued = propagator
        propagator.lane.last = propagator

    def wake(self, watch: Watch | None) -> None:
        while watch is not None:
            if watch.propagator.state == IDLE:
                self.schedule(watch.propagator)
            if watch.propagator.moved is not None and watch.propagator.is_live():
                watch.propagator.moved.append(watch.position)
            watch = watch.rest

    def pop(self) -> Propagator | None:
        """The next propagator, still marked as queued unless it has been retired meanwhile."""
        if self._cheap.first is not None:
            return self._cheap.pop()
        return self._linear.pop() if self._linear.first is not None else self._costly.pop()

    def pop_in_sweeps(self) -> Propagator | None:
        """For a long propagation. Functions go first, or a chain's sums would all run again after each."""
        first = self._linear.first
        if self._cheap.first is not None and (first is None or len(first.variables) > 3):
            return self._cheap.pop_in_sweeps()
        return self._costly.pop() if first is None else self._linear.pop_in_sweeps()

    def review(self, propagator: Propagator) -> None:
        if not propagator.awaits_review:
            propagator.awaits_review = True
            self.reviews.append(propagator)

    def clear(self) -> None:
        self.fixed = None
        propagator = self.pop()
        while propagator is not None:
            if propagator.state == QUEUED:
                propagator.state = IDLE
            propagator = self.pop()
        while self.reviews:
            self.reviews.pop().awaits_review = False
