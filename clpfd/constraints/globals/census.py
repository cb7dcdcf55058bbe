"""How many variables have each key, and how many can, kept up to date from those that change.

Each variable that is not fixed is also placed at one of its keys, as the flow of `cardinality.py` needs.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.store.trail import Entry, Reversible, Trail
from clpfd.store.variable import IntVar


@final
class Key:
    def __init__(self, value: int, count: IntVar, bit: int) -> None:
        self.value: Final = value
        self.count: Final = count
        self.bit: Final = bit
        self.place: Final = bit.bit_length() - 1
        self.fixed: i64 = 0  # variables that have it
        self.possible: i64 = 0  # other variables that can
        # How many of those others must take it, may take it, and are placed at it.
        self.least: i64 = 0
        self.most: i64 = 0
        self.load: i64 = 0
        self.first: Item | None = None  # in the ring of those that are placed at it
        self.exits: int = 0  # their keys, and until `find_exits` perhaps some more
        self.source: Key | None = None  # from where one would move here, in the search for a path

    def find_exits(self) -> int:
        """The items that add no key go to the back, so that the next look ends early."""
        found = 0
        item = first = self.first
        for _ in range(self.load):
            if item is None or found == self.exits:
                break
            following = item.next
            if item.mask | found == found:
                item.move_to(self)
                self.first = first
            found |= item.mask
            item = following
        self.exits = found
        return found

    def send_one_to(self, other: Key) -> None:
        """Which is among its exits."""
        item = self.first
        assert item is not None
        while not item.mask & other.bit:
            item = item.next
        item.move_to(other)


@final
class Item(Reversible):
    """A variable, with the keys that it had when it was last counted."""

    def __init__(self, census: Census, var: IntVar, stamp: i64) -> None:
        self.census: Final = census
        self.var: Final = var
        self.stamp = stamp
        self.mask: int = 0
        self.key = census.keys[0]  # any of its keys will do, so this is never restored
        self.is_free = False
        self.previous: Item = self
        self.next: Item = self

    def recount(self, trail: Trail, mask: int) -> None:
        if mask == self.mask:
            return
        if self.stamp < trail.boundary:
            trail.save(self, self.stamp).low = self.mask
            self.stamp = trail.boundary
        self.census.change(self, mask)

    def restore(self, entry: Entry) -> None:
        self.census.change(self, entry.low)
        self.stamp = entry.stamp

    def move_to(self, key: Key) -> None:
        self.leave()
        self.join(key)

    def leave(self) -> None:
        key = self.key
        key.load -= 1
        self.previous.next, self.next.previous = self.next, self.previous
        if key.first is self:
            key.first = self.next if key.load else None

    def join(self, key: Key) -> None:
        """As its first item."""
        self.key = key
        key.load += 1
        key.exits |= self.mask
        first = key.first
        self.previous, self.next = (self, self) if first is None else (first.previous, first)
        self.previous.next = self.next.previous = key.first = self


@final
class Census:
    def __init__(self, keys: list[Key], places: int) -> None:
        self.keys: Final = keys
        self.free: i64 = 0
        self._key_at: Final = [keys[0]] * places
        for key in keys:
            self._key_at[key.place] = key

    def last_key(self, mask: int) -> Key:
        return self._key_at[mask.bit_length() - 1]

    def change(self, item: Item, mask: int) -> None:
        """Count it with other keys. It has none before it is first counted."""
        before = after = 0  # its keys while it is free
        if item.is_free:
            before = item.mask
            self.free -= 1
            item.leave()
        elif item.mask:
            self.last_key(item.mask).fixed -= 1
        item.mask, item.is_free = mask, mask & (mask - 1) != 0
        if item.is_free:
            after = mask
            self.free += 1
            item.join(item.key if mask & item.key.bit else self.last_key(mask))
        elif mask:
            self.last_key(mask).fixed += 1
        changed = before ^ after
        while changed:
            key = self.last_key(changed)
            key.possible += 1 if after & key.bit else -1
            changed ^= key.bit
