"""disjoint2/1: no two rectangles overlap. If a pair has one way left to keep apart, it takes that."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.constraints.globals.span import Span
from clpfd.store.builder import Builder
from clpfd.store.propagator import BOUNDS, COSTLY, Propagator
from clpfd.store.rows import TRUE, Row
from clpfd.store.store import Store
from clpfd.terms.term import Term, compound, make_list

# The ways in which one rectangle can keep apart from another, as bits.
LEFT: Final = 1
RIGHT: Final = 2
BELOW: Final = 4
ABOVE: Final = 8


@final
class Rectangle:
    def __init__(self, name: str, x: Span, y: Span) -> None:
        self.name: Final = name
        self.x: Final = x
        self.y: Final = y
        self.has_moved = True  # since it was last compared with the others

    def keep_apart(self, store: Store, other: Rectangle) -> bool:
        ways: i64 = LEFT if self.x.can_precede(other.x) else 0
        ways |= RIGHT if other.x.can_precede(self.x) else 0
        ways |= BELOW if self.y.can_precede(other.y) else 0
        ways |= ABOVE if other.y.can_precede(self.y) else 0
        if ways == LEFT:
            return _push(store, self.x, other.x)
        if ways == RIGHT:
            return _push(store, other.x, self.x)
        if ways == BELOW:
            return _push(store, self.y, other.y)
        if ways == ABOVE:
            return _push(store, other.y, self.y)
        return ways != 0


def _push(store: Store, first: Span, second: Span) -> bool:
    """With its new bounds, a rectangle gets past a whole row of others in one run."""
    if first.is_clear_of(second):  # which spares measuring them again
        return True
    if not first.precede(store, second):
        return False
    first.measure()
    second.measure()
    return True


@final
class Disjoint(Propagator):
    def __init__(self, rectangles: list[Rectangle]) -> None:
        variables = [var for r in rectangles for var in [r.x.start, r.x.size, r.y.start, r.y.size]]
        super().__init__(variables, BOUNDS, COSTLY)
        self.rectangles: Final = rectangles
        self.moved = []

    def holds(self, values: list[int]) -> bool:
        for first in range(0, len(values), 4):
            for second in range(0, len(values), 4):
                if first != second and (
                    _intrudes(values, first, second, 2) or _intrudes(values, first + 2, second + 2, -2)
                ):
                    return False
        return True

    def goal(self) -> Term:
        terms: list[Term] = [
            compound(r.name, r.x.start, r.x.size, r.y.start, r.y.size) for r in self.rectangles
        ]
        return compound("disjoint2", make_list(terms))

    def propagate(self, store: Store) -> bool:
        while self.moved:
            self.rectangles[self.moved.pop() // 4].has_moved = True
        all_fixed = True
        for rectangle in self.rectangles:
            rectangle.x.measure()
            rectangle.y.measure()
            all_fixed = all_fixed and rectangle.x.is_fixed and rectangle.y.is_fixed
        if all_fixed:
            return self.holds([var.value() for var in self.variables]) and store.entail(self)
        for rectangle in self.rectangles:
            if rectangle.has_moved:
                for other in self.rectangles:
                    if not other.has_moved and not rectangle.keep_apart(store, other):
                        return False
                rectangle.has_moved = False
        return True

    def lower(self, builder: Builder) -> None:
        builder.prunes_otherwise(True)
        xs = [(builder.row(box.x.start), builder.row(box.x.size)) for box in self.rectangles]
        ys = [(builder.row(box.y.start), builder.row(box.y.size)) for box in self.rectangles]
        solid = [i for i in range(len(xs)) if builder.least(xs[i][1]) > 0 and builder.least(ys[i][1]) > 0]
        is_taken = len(solid) > 1 and builder.no_overlap_2d([xs[i] for i in solid], [ys[i] for i in solid])
        builder.component.reserve(2 * len(xs) * (len(xs) - len(solid)))
        is_solid = set(solid)
        for i in range(len(xs)):
            for j in range(i):
                are_solid = i in is_solid and j in is_solid
                if not (are_solid and is_taken):
                    _lower_pair(
                        builder, [(xs[i], xs[j]), (xs[j], xs[i]), (ys[i], ys[j]), (ys[j], ys[i])], are_solid
                    )


def _intrudes(values: list[int], a: int, b: int, across: int) -> bool:
    """Whether the span at `b` starts within that at `a`, while their spans on the other axis overlap.

    This is plain overlap, but for rectangles with no area: those it treats as SWI-Prolog does.
    """
    if not values[a] <= values[b] < values[a] + values[a + 1]:
        return False
    a, b = a + across, b + across
    return values[a] + values[a + 1] > values[b] and values[b] + values[b + 1] > values[a]


def _lower_pair(
    builder: Builder, pairs: list[tuple[tuple[Row, Row], tuple[Row, Row]]], are_solid: bool
) -> None:
    """The spans of two rectangles, both ways round, on one axis and then on the other."""
    precedes = [builder.at_least(b[0] - a[0] - a[1], 0) for a, b in pairs]
    if are_solid:
        builder.only_if(TRUE, precedes)
        return
    for index, (a, b) in enumerate(pairs):  # as `_intrudes` has it
        across = precedes[2:] if index < 2 else precedes[:2]
        builder.only_if(TRUE, [builder.at_least(a[0] - b[0], 1), precedes[index], *across])
