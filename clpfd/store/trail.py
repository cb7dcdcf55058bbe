"""The trail: what to undo on backtracking."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, cast, final

from mypy_extensions import i64


class Reversible:
    """State that backtracking restores."""

    def restore(self, entry: Entry) -> None:
        raise NotImplementedError


@final
class Entry:
    """One saved state. Its owner chooses what the fields mean.

    Entries are linked both ways and reused, so that search allocates nothing.
    """

    def __init__(self, owner: Reversible, below: Entry | None) -> None:
        self.owner = owner
        self.below = below
        self.above: Entry | None = None
        self.low: int = 0
        self.high: int = 0
        self.bits: i64 = 0
        self.flags: i64 = 0
        self.stamp: i64 = 0
        self.value: object = None


@final
class Trail:
    """A stack of saved states, and the date of the newest choice point: its `boundary`.

    An object keeps a stamp: the boundary when it was made or last saved. It needs saving only
    while its stamp is less than the boundary, so at most once for each choice point.
    """

    def __init__(self) -> None:
        self.top = Entry(Reversible(), None)
        self.size: i64 = 0
        self.boundary: i64 = 0
        self._clock: i64 = 0

    def tick(self) -> i64:
        """Date a new choice point."""
        self._clock += 1
        self.boundary = self._clock
        return self.boundary

    def save(self, owner: Reversible, stamp: i64 = -1) -> Entry:
        """`stamp` is the owner's until now. Without it, `tidy` always keeps the entry."""
        entry = self.top.above
        if entry is None:
            entry = self.top.above = Entry(owner, self.top)
        else:
            entry.owner = owner
        entry.stamp = stamp
        self.top = entry
        self.size += 1
        return entry

    def undo_to(self, size: i64) -> None:
        while self.size > size:
            entry = self.top
            entry.owner.restore(entry)
            assert entry.below is not None
            self.top = entry.below
            self.size -= 1

    def tidy(self, size: i64) -> None:
        """Above the top choice point, which is at `size`, drop what only cut choice points needed."""
        self.top.above = None  # the spare entries may keep garbage alive
        entry = self.top
        for _ in range(self.size - size):
            below = entry.below
            above: Entry | None = entry.above
            assert below is not None
            if entry.stamp >= self.boundary:
                below.above = above
                if above is None:
                    self.top = below
                else:
                    above.below = below
                self.size -= 1
            entry = below


@final
class Cell(Reversible):
    """An integer that backtracking restores."""

    def __init__(self, trail: Trail, value: int) -> None:
        self.value = value
        self._trail: Final = trail
        self._stamp: i64 = trail.boundary

    def set(self, value: int) -> None:
        if self._stamp < self._trail.boundary:
            self._trail.save(self, self._stamp).low = self.value
            self._stamp = self._trail.boundary
        self.value = value

    def restore(self, entry: Entry) -> None:
        self.value = entry.low
        self._stamp = entry.stamp


@final
class Memo(Reversible):
    """A dictionary that backtracking restores. None is not a value."""

    def __init__(self, stamp: i64) -> None:
        self._items: Final[dict[object, object]] = {}
        self._born: Final = stamp

    def get(self, key: object) -> object:
        return self._items.get(key)

    def put(self, trail: Trail, key: object, value: object) -> None:
        if self._born < trail.boundary:
            trail.save(self, self._born).value = (key, self._items.get(key))
        self._items[key] = value

    def restore(self, entry: Entry) -> None:
        key, value = cast("tuple[object, object]", entry.value)
        if value is None:
            del self._items[key]
        else:
            self._items[key] = value


@final
class Undo(Reversible):
    """Calls a function. Code that is not compiled cannot inherit from `Reversible`."""

    def __init__(self, action: Callable[[Entry], object]) -> None:
        self.action: Final = action

    def restore(self, entry: Entry) -> None:
        self.action(entry)
