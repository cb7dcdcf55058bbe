"""Immutable sets of integers, which may be unbounded on either side."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.store.checked import CHECKED
from clpfd.store.integers import WINDOW, ceil_div, low_bits, times

# The image of a domain under a stride is exact up to this many intervals, and its hull beyond.
MAX_IMAGE_INTERVALS: Final = 4096
_SLICING_RATIO: Final = 8  # with so many times fewer edges, slices of the other set are faster than merging


@final
class Domain:
    """A set given by its edges: the integers at which membership changes, going upwards.

    1..3 \\/ 7 has the edges [1, 4, 7, 8]. With `from_below` the set starts at minus infinity,
    so inf..0 has the edges [1]. No value has to stand for infinity.
    """

    def __init__(self, edges: list[int], from_below: bool = False) -> None:
        self.edges: Final = edges
        self.from_below: Final = from_below

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Domain) and self.from_below == other.from_below and self.edges == other.edges

    def __repr__(self) -> str:
        return f"Domain({self.edges}, {self.from_below})"

    def is_empty(self) -> bool:
        return not self.edges and not self.from_below

    def has_min(self) -> bool:
        return not self.from_below

    def has_max(self) -> bool:
        return not self._inside(len(self.edges))

    def is_finite(self) -> bool:
        return self.has_min() and self.has_max()

    def is_interval(self) -> bool:
        return len(self.edges) <= (1 if self.from_below else 2)

    def min(self) -> int:
        assert not CHECKED or self.has_min(), "the solver asked for the minimum of a set that has none"
        return self.edges[0]

    def max(self) -> int:
        assert not CHECKED or self.has_max(), "the solver asked for the maximum of a set that has none"
        return self.edges[-1] - 1

    def size(self) -> int:
        assert not CHECKED or self.is_finite(), "the solver asked for the size of an unbounded set"
        total = 0
        for index in range(0, len(self.edges), 2):
            total += self.edges[index + 1] - self.edges[index]
        return total

    def values(self) -> list[int]:
        """The values, rising."""
        assert not CHECKED or self.is_finite(), "the solver asked for the values of an unbounded set"
        values: list[int] = []
        for index in range(0, len(self.edges), 2):
            value, end = self.edges[index], self.edges[index + 1]
            while value < end:
                values.append(value)
                value += 1
        return values

    def value_at(self, place: int) -> int:
        """Of a finite set, counting from 0 and upwards."""
        index = 0
        while place >= self.edges[index + 1] - self.edges[index]:
            place -= self.edges[index + 1] - self.edges[index]
            index += 2
        return self.edges[index] + place

    def intervals(self) -> list[tuple[int | None, int | None]]:
        """The first and last value of each interval, or None where it has none."""
        intervals: list[tuple[int | None, int | None]] = []
        first: int | None = None
        for index, edge in enumerate(self.edges):
            if self._inside(index):
                intervals.append((first, edge - 1))
            first = edge
        if not self.has_max():
            intervals.append((first, None))
        return intervals

    def _inside(self, edges_passed: i64) -> bool:
        return (edges_passed & 1 == 1) != self.from_below

    def _rank(self, value: int) -> i64:
        """The number of edges at or below a value."""
        edges = self.edges
        low: i64 = 0
        high: i64 = len(edges)
        while low < high:
            middle = (low + high) >> 1
            if edges[middle] <= value:
                low = middle + 1
            else:
                high = middle
        return low

    def contains(self, value: int) -> bool:
        return self._inside(self._rank(value))

    def covers(self, low: int, high: int) -> bool:
        """Whether it has all of low..high."""
        rank = self._rank(low)
        return self._inside(rank) and (rank == len(self.edges) or self.edges[rank] > high)

    def round_up(self, value: int) -> int:
        """The least member at or above a value. There must be one."""
        rank = self._rank(value)
        return value if self._inside(rank) else self.edges[rank]

    def round_down(self, value: int) -> int:
        """The greatest member at or below a value. There must be one."""
        rank = self._rank(value)
        return value if self._inside(rank) else self.edges[rank - 1] - 1

    def window(self, start: int) -> i64:
        """The members from `start` on, as a bit mask of WINDOW values."""
        edges = self.edges
        rank = self._rank(start)
        bits: i64 = low_bits(WINDOW) if self._inside(rank) else 0
        while rank < len(edges) and edges[rank] - start < WINDOW:
            bits ^= low_bits(WINDOW) ^ low_bits(edges[rank] - start)
            rank += 1
        return bits

    def between(self, low: int, high: int) -> Domain:
        """The members in low..high, where low <= high."""
        first, last = self._rank(low), self._rank(high)
        edges = self.edges[first:last]
        if self._inside(first):
            edges.insert(0, low)
        if self._inside(last):
            edges.append(high + 1)
        return Domain(edges)

    def complement(self) -> Domain:
        return Domain(self.edges, not self.from_below)

    def intersect(self, other: Domain) -> Domain:
        mine, theirs = self.edges, other.edges
        if len(mine) < len(theirs):
            return other.intersect(self)
        if len(theirs) == 2 and not other.from_below:
            return self.between(theirs[0], theirs[1] - 1)
        edges: list[int] = []
        if _SLICING_RATIO * len(theirs) < len(mine) and other.is_finite():
            for index in range(0, len(theirs), 2):
                edges += self.between(theirs[index], theirs[index + 1] - 1).edges
            return Domain(edges)
        if self == other:
            return self
        in_mine, in_theirs = self.from_below, other.from_below
        inside = in_mine and in_theirs
        i: i64 = 0
        j: i64 = 0
        while i < len(mine) or j < len(theirs):
            edge = mine[i] if j == len(theirs) or (i < len(mine) and mine[i] < theirs[j]) else theirs[j]
            if i < len(mine) and mine[i] == edge:
                in_mine = not in_mine
                i += 1
            if j < len(theirs) and theirs[j] == edge:
                in_theirs = not in_theirs
                j += 1
            if inside != (in_mine and in_theirs):
                inside = not inside
                edges.append(edge)
        return Domain(edges, self.from_below and other.from_below)

    def union(self, other: Domain) -> Domain:
        return self.complement().intersect(other.complement()).complement()

    def subtract(self, other: Domain) -> Domain:
        return self.intersect(other.complement())

    def without(self, member: int) -> Domain:
        """The set less one of its members."""
        rank = self._rank(member)
        edges = self.edges.copy()
        if rank < len(edges) and edges[rank] == member + 1:
            edges.pop(rank)
        else:
            edges.insert(rank, member + 1)
        if rank > 0 and edges[rank - 1] == member:
            edges.pop(rank - 1)
        else:
            edges.insert(rank, member)
        return Domain(edges, self.from_below)

    def negate(self) -> Domain:
        return Domain([1 - edge for edge in reversed(self.edges)], not self.has_max())

    def image(self, scale: int, offset: int) -> Domain:
        """The values scale * v + offset; only their hull if they are too many intervals."""
        if scale < 0:
            return self.negate().image(-scale, offset)
        if scale == 1:
            return self if offset == 0 else Domain([edge + offset for edge in self.edges], self.from_below)
        if self.is_finite() and self.size() <= MAX_IMAGE_INTERVALS:
            return of_rising([times(scale, value) + offset for value in self.values()])
        edges = [times(scale, self.min()) + offset] if self.has_min() else []
        if self.has_max():
            edges.append(times(scale, self.max()) + offset + 1)
        return Domain(edges, self.from_below)

    def preimage(self, scale: int, offset: int) -> Domain:
        """The values v for which scale * v + offset is a member. Always exact."""
        if scale < 0:
            return self.preimage(-scale, offset).negate()
        edges: list[int] = []
        for edge in self.edges:
            mapped = ceil_div(edge - offset, scale)
            if edges and edges[-1] == mapped:
                edges.pop()
            else:
                edges.append(mapped)
        return Domain(edges, self.from_below)


EMPTY: Final = Domain([])
EVERYTHING: Final = Domain([], True)
BOOLEAN: Final = Domain([0, 2])


def interval(low: int, high: int) -> Domain:
    return Domain([low, high + 1]) if low <= high else EMPTY


def at_least(low: int) -> Domain:
    return Domain([low])


def at_most(high: int) -> Domain:
    return Domain([high + 1], True)


def of_rising(values: list[int]) -> Domain:
    """The set of values that are sorted, and may repeat."""
    edges: list[int] = []
    for value in values:
        if edges and edges[-1] >= value:
            edges[-1] = value + 1
        else:
            edges.append(value)
            edges.append(value + 1)
    return Domain(edges)


def of_values(values: list[int]) -> Domain:
    return of_rising(sorted(values))


def of_bits(start: int, bits: i64) -> Domain:
    edges: list[int] = []
    changes = bits ^ (bits << 1)
    while changes:
        if changes & 1:
            edges.append(start)
        changes >>= 1
        start += 1
    return Domain(edges)


def union_of(domains: list[Domain]) -> Domain:
    """Merges in rounds, so that many parts take n log n steps."""
    while len(domains) > 1:
        merged = [domains[i].union(domains[i + 1]) for i in range(0, len(domains) - 1, 2)]
        domains = merged + domains[2 * len(merged) :]
    return domains[0] if domains else EMPTY
