"""Frees a model as soon as backtracking leaves it.

Variables and their constraints point at each other. Python's collector of cycles would take longer to
free them than they took to post.
"""

from __future__ import annotations

from collections import deque
from typing import Any, Final, cast, final
from weakref import ref

from clpfd.store.trail import Entry, Reversible, Trail
from clpfd.store.variable import IntVar


@final
class Nursery(Reversible):
    """The variables made since the last collection. Any older ones are left to the collector."""

    def __init__(self, trail: Trail) -> None:
        self.is_safe = True  # until a term may outlive backtracking with no copy made of it
        self._trail: Final = trail
        self._stamp = trail.boundary
        self._count = 0
        # A batch holds itself and is held by nothing else, so no collection finds garbage kept by it.
        self._batch: Any = ref(deque[object]())

    def add(self, var: IntVar) -> None:
        if self._stamp < self._trail.boundary:
            self._trail.save(self, self._stamp).low = self._count
            self._stamp = self._trail.boundary
        batch = self._batch()
        if batch is None:
            batch = deque[object]()
            batch.append(batch)
            self._batch = ref(batch)
        batch.append(var)
        self._count += 1

    def restore(self, entry: Entry) -> None:
        batch = self._batch()
        for _ in range(0 if batch is None else min(self._count - entry.low, len(batch) - 1)):
            var = cast(IntVar, batch.pop())
            if self.is_safe:
                var.attached = var.on_fixed = var.on_bounds = var.on_domain = None
                var.views = var.shadows = var.memo = var.owner = None
        self._count, self._stamp = entry.low, entry.stamp
