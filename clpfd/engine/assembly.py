"""Puts a kernel together from what constraints say: the part that does not depend on whether it learns."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from clpfd.engine.arrays import MAX_SUM, MAX_VALUE
from clpfd.engine.kernel import Kernel, Layout
from clpfd.engine.nogoods import Nogoods
from clpfd.engine.rules.functions import Ceiling, Product, Rising
from clpfd.engine.rules.orders import Orders
from clpfd.engine.rules.sums import AtMost
from clpfd.store.builder import TOO_LARGE, Builder
from clpfd.store.component import Component, TooLarge, Untranslatable
from clpfd.store.domain import Domain, interval
from clpfd.store.rows import FALSE, SLOT_MASK, SLOTS, TRUE, Row, negated
from clpfd.store.variable import IntVar
from clpfd.vectors import vec

# A function that only rises or only falls is listed, if its argument spans at most this many values.
MOST_IMAGES: Final = 1 << 16


class Assembly(Builder):
    def __init__(self, component: Component) -> None:
        super().__init__(component, MAX_VALUE)
        self.layout: Final = Layout()
        self.facts: Final[list[int]] = []  # atoms that hold from the start
        self.arcs: Final[dict[int, list[int]]] = {}  # by source, as `Orders` takes them
        self.nogoods: Final[list[list[int]]] = []

    def finish(self, learns: bool) -> tuple[Kernel, Nogoods]:
        layout = self.layout
        for source, arcs in self.arcs.items():
            Orders(layout, source, vec[i64](arcs))
        given = [nogood for nogood in self.nogoods if nogood]  # resolution has emptied the others
        watched = {atom & SLOT_MASK for nogood in given for atom in nogood}
        if learns:
            watched = {slot for slot in range(layout.state.size) if layout.owners.items[slot]}
        nogoods = Nogoods(layout, given, sorted(watched))
        if max(layout.state.size, len(layout.rules)) >= SLOTS:
            raise TooLarge("the model is too large")
        return Kernel(layout, learns), nogoods

    def make_var(self, domain: Domain) -> int:
        return self.layout.new_var(domain.min(), domain.max())

    def variable(self, row: Row) -> int:
        """A variable that equals a row."""
        terms = row.signed()
        if row.constant == 0 and len(terms) == 2 and terms[1] == 1:
            return terms[0]
        var = self.new_var(interval(self.least(row), self.most(row)))
        if terms:
            self.equal((-row).add(var, 1))
        return var

    def shifted(self, row: Row, origin: int) -> tuple[int, int]:
        """A variable and an offset that add up to the row less the origin."""
        terms = row.signed()
        base = row.constant if len(terms) == 2 and terms[1] == 1 else self.least(row)
        if max(self.magnitude(row.plus(-origin)), abs(base - origin)) > MAX_VALUE // 4:
            raise Untranslatable(TOO_LARGE)
        return self.variable(row.plus(-base)) if terms else 0, base - origin

    def terms(self, row: Row) -> vec[i64]:
        magnitude = abs(row.constant)
        for var, coefficient in row.coefficients.items():
            magnitude += abs(coefficient) * int(max(-self.layout.low(var), self.layout.high(var)) + 1)
        if magnitude > MAX_SUM:
            raise Untranslatable(TOO_LARGE)
        return vec[i64](row.signed())

    def forbid(self, atoms: list[int]) -> None:
        bounds: dict[int, int] = {}
        for atom in atoms:
            if atom == FALSE:
                return
            if atom != TRUE:
                bounds[atom & SLOT_MASK] = max(atom, bounds.get(atom & SLOT_MASK, atom))
        self.component.grow(len(bounds) // 2)
        nogood = list(bounds.values())
        if len(nogood) > 1:
            self.nogoods.append(nogood)
        else:
            self.facts.append(negated(nogood[0] if nogood else TRUE))

    def at_most(self, row: Row, condition: int = TRUE) -> None:
        excess = 0 if condition == FALSE else self.most(row)
        if excess <= 0:
            return
        terms = row.signed()
        if self.least(row) > 0:
            self.forbid([condition])
        elif len(terms) == 2:
            self.forbid([condition, self.at_least(row, 1)])
        elif excess <= min(terms[1::2]):  # it is broken only with every term at its greatest
            self.forbid([condition, *[self.atom(var, self.layout.high(var)) for var in terms[::2]]])
        elif len(terms) == 4 and terms[1] == 1 and terms[3] == 1:
            self.arcs.setdefault(terms[0], []).extend([terms[2] ^ 1, row.constant, condition])
            self.arcs.setdefault(terms[2], []).extend([terms[0] ^ 1, row.constant, condition])
        else:
            AtMost(self.layout, self.terms(row), -row.constant, condition)

    def maximum(self, result: Row, operands: list[Row]) -> None:
        for operand in operands:
            self.at_most(operand - result)
        self.below_one_of(result, operands, [TRUE] * len(operands))

    def below_one_of(self, result: Row, operands: list[Row], conditions: list[int]) -> None:
        """The result is at most some operand whose condition holds."""
        origin = self.least(result)
        own, own_offset = self.shifted(result, origin)
        candidates: list[int] = []
        for index, operand in enumerate(operands):
            var, offset = self.shifted(operand, origin)
            candidates += [var, offset - own_offset, conditions[index]]
        Ceiling(self.layout, own, vec[i64](candidates))

    def product(self, x: Row, y: Row, result: Row) -> bool:
        if self.magnitude(x) * self.magnitude(y) > MAX_SUM:
            raise Untranslatable(TOO_LARGE)
        if self.least(x) < 0 or self.least(y) < 0:
            return False
        Product(self.layout, self.variable(x), self.variable(y), self.variable(result))
        return True

    def monotonic(self, holder: IntVar, images: dict[int, int], result: IntVar) -> bool:
        """result = images[holder], by bounds. False unless the images only rise or only fall."""
        if holder.high - holder.low >= MOST_IMAGES or not all(value in images for value in holder.values()):
            return False
        listed = [images[holder.low]]
        for value in range(holder.low + 1, holder.high + 1):
            listed.append(images[value] if holder.contains(value) else listed[-1])
        sign = 1 if listed[0] <= listed[-1] else -1
        listed = [sign * image for image in listed]
        if listed != sorted(listed) or max(-listed[0], listed[-1]) > MAX_VALUE:
            return False
        x, y = self.row(holder).signed()[0], self.variable(self.row(result)) ^ (0 if sign > 0 else 1)
        Rising(self.layout, x, y, vec[i64](listed))
        Rising(self.layout, x ^ 1, y ^ 1, vec[i64]([-image for image in reversed(listed)]))
        return True
