"""Inequalities that hold for integers only, to be added to the relaxation where its solution breaks them."""

from __future__ import annotations

from bisect import bisect_right
from math import floor, gcd
from typing import Final, final

from clpfd.store.rows import FALSE, SLOT_BITS, SLOT_MASK, Row

_LEAST_VIOLATION: Final = 0.01
_MOST_PARTS: Final = 5


class Cutter:
    def cuts(self, values: dict[int, float]) -> list[Row]:
        """Rows that are at most zero in every solution, but not at these values of the even variables."""
        raise NotImplementedError


def _truth(atom: int, values: dict[int, float]) -> float:
    value = values.get(atom & SLOT_MASK & -2, 0.0)
    return (-value if atom & 1 else value) + 1 - (atom >> SLOT_BITS)


@final
class Subtours(Cutter):
    """A tour leaves every set of nodes. The sets tried are the phases of Stoer and Wagner's least cut."""

    def __init__(self, count: int, arcs: list[int]) -> None:
        self.count: Final = count
        self.arcs: Final = arcs

    def cuts(self, values: dict[int, float]) -> list[Row]:
        count = self.count
        flows = [0.0 if arc == FALSE else _truth(arc, values) for arc in self.arcs]
        weights = [[flows[i * count + j] + flows[j * count + i] for j in range(count)] for i in range(count)]
        groups = {node: [node] for node in range(count)}
        found: list[Row] = []
        while len(groups) > 1:
            pulls = dict.fromkeys(groups, 0.0)
            before = last = 0
            crossing = 0.0
            while pulls:
                before, crossing = last, -1.0
                for node, pull in pulls.items():
                    if pull > crossing:
                        last, crossing = node, pull
                del pulls[last]
                for node in pulls:
                    pulls[node] += weights[last][node]
            if crossing < 2 - 10 * _LEAST_VIOLATION:
                found.append(self._leave(set(groups[last])))
            groups[before] += groups.pop(last)
            for node in groups:
                weights[before][node] = weights[node][before] = weights[before][node] + weights[last][node]
        return found

    def _leave(self, inside: set[int]) -> Row:
        row = Row(1)
        for i in sorted(inside):
            for j in range(self.count):
                if j not in inside:
                    row.add_truth(self.arcs[i * self.count + j], -1)
        return row


@final
class Knapsack(Cutter):
    """Items that fit a capacity still do when their sizes are rounded by a dual feasible function.

    The functions are Fekete and Schepers's: drop the small items and let the large ones fill the bin,
    and then perhaps round to a few parts of the bin.
    """

    def __init__(self, atoms: list[int], sizes: list[int], capacity: int) -> None:
        self.atoms: Final = atoms
        self.sizes: Final = sizes
        self.capacity: Final = capacity

    def cuts(self, values: dict[int, float]) -> list[Row]:
        capacity = self.capacity
        truths = [_truth(atom, values) for atom in self.atoms]
        taken = [index for index, truth in enumerate(truths) if truth > 1e-6]
        best, most = (0, 0), 1 + _LEAST_VIOLATION
        for small in sorted({0, *[size for size in self.sizes if 2 * size <= capacity]}):
            for parts in range(_MOST_PARTS + 1):
                load = 0.0
                for index in taken:
                    load += truths[index] * self._rounded(self.sizes[index], small, parts)
                load /= self._rounded(capacity, small, parts)
                if load > most:
                    best, most = (small, parts), load
        if best == (0, 0):
            return []
        row = Row(-self._rounded(capacity, best[0], best[1]))
        for index, atom in enumerate(self.atoms):
            row.add_truth(atom, self._rounded(self.sizes[index], best[0], best[1]))
        return [row]

    def _rounded(self, size: int, small: int, parts: int) -> int:
        capacity = self.capacity
        size = 0 if size < small else capacity if size > capacity - small else size
        if parts == 0:
            return size
        whole = size * (parts + 1) // capacity
        return whole * (parts if size * (parts + 1) % capacity == 0 else parts + 1)


class Convex(Cutter):
    """y is at least a convex function of x, and so is above the line through any two neighbouring points."""

    def __init__(self, x: Row, y: Row) -> None:
        self.x: Final = x
        self.y: Final = y

    def line_at(self, place: int) -> tuple[int, int, int]:
        """From that place to the next. It says run * y >= rise * x + offset."""
        raise NotImplementedError

    def row_at(self, place: int) -> Row:
        run, rise, offset = self.line_at(place)
        return Row(offset).add_row(self.x, rise).add_row(self.y, -run)

    def cuts(self, values: dict[int, float]) -> list[Row]:
        row = self.row_at(floor(_value(self.x, values)) + self.x.constant)
        return [row] if _value(row, values) + float(row.constant) > _LEAST_VIOLATION else []


def _value(row: Row, values: dict[int, float]) -> float:
    """Without its constant."""
    return sum([float(a) * values.get(var, 0.0) for var, a in row.coefficients.items()])


@final
class Square(Convex):
    def line_at(self, place: int) -> tuple[int, int, int]:
        return 1, 2 * place + 1, -place * (place + 1)


@final
class Hull(Convex):
    """The lower hull of a table's points, which come by rising x. It is found by Andrew's chain."""

    def __init__(self, x: Row, y: Row, points: list[tuple[int, int]]) -> None:
        super().__init__(x, y)
        corners, lines = points[:1], list[tuple[int, int, int]]()
        for u, v in points[1:]:
            while lines and lines[-1][0] * v <= lines[-1][1] * u + lines[-1][2]:
                del corners[-1], lines[-1]
            run, rise = u - corners[-1][0], v - corners[-1][1]
            common = gcd(run, rise)
            corners.append((u, v))
            lines.append((run // common, rise // common, (run * v - rise * u) // common))
        self.points: Final = points
        self.lines: Final = lines
        self.bends: Final = [u for u, _ in corners[1:-1]]

    def is_exact(self) -> bool:
        """Each point is on it, and its slopes are whole."""
        return all(run == 1 for run, _, _ in self.lines) and all(
            max([rise * u + offset for _, rise, offset in self.lines]) == v for u, v in self.points
        )

    def line_at(self, place: int) -> tuple[int, int, int]:
        return self.lines[bisect_right(self.bends, place)]
