"""Arrays of machine integers, and the two things that are packed into one: atoms and words of bits."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.store.rows import SLOT_BITS, SLOT_MASK, SLOTS
from clpfd.vectors import vec

# An atom must fit a machine integer, and so must a sum.
MAX_VALUE: Final = (1 << 40) - 4
MAX_SUM: Final = 1 << 60

WORD_BITS: Final = 5
WORD: Final = 1 << WORD_BITS
WORD_MASK: Final = WORD - 1
FULL_WORD: Final = (1 << WORD) - 1


def atom_of(var: i64, bound: i64) -> i64:
    return bound * SLOTS + var


def negation(atom: i64) -> i64:
    return atom_of((atom & SLOT_MASK) ^ 1, 1 - (atom >> SLOT_BITS))


def put(items: vec[i64], index: i64, value: i64) -> None:
    """mypyc lends a Final array to a call, but counts a reference to store in it. Inner loops feel that."""
    items[index] = value


def filled(size: i64, value: i64 = 0) -> vec[i64]:
    return vec[i64]([value] * size)


def widened(items: vec[i64], count: i64, size: i64) -> vec[i64]:
    """A new array of that size, with the first so many items."""
    wider = filled(size)
    for index in range(count):
        wider[index] = items[index]
    return wider


def floats(size: i64) -> vec[float]:
    return vec[float]([0.0] * size)


def sort_by(order: vec[i64], keys: vec[i64]) -> None:
    """Sort indexes by insertion, as few keys have moved since the last time."""
    for index in range(1, len(order)):
        item = order[index]
        place = index
        while place > 0 and keys[order[place - 1]] > keys[item]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = item


@final
class Stack:
    """An array that grows. Only the first `size` items count."""

    def __init__(self) -> None:
        self.items: vec[i64] = vec[i64]()
        self.size: i64 = 0

    def push(self, item: i64) -> None:
        if self.size == len(self.items):
            self.grow()
        self.items[self.size] = item
        self.size += 1

    def pop(self) -> i64:
        self.size -= 1
        return self.items[self.size]

    def grow(self) -> None:
        self.items = self.copy(2 * len(self.items) + 8)

    def copy(self, size: i64) -> vec[i64]:
        return widened(self.items, self.size, size)

    def frozen(self) -> vec[i64]:
        return self.copy(self.size)


def value_in(solution: vec[i64], var: i64) -> i64:
    """A solution has values only at the even variables. The others are their negations."""
    return -solution[var - 1] if var & 1 else solution[var]
