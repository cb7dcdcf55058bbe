"""The bit operations, on two's complement integers of any length.

The values between two bounds share their leading bits. Those bits decide some of the other variables',
whose bounds then move to the nearest numbers that have them.
"""

from __future__ import annotations

from typing import Final, final

from clpfd.constraints.connective import TRUTH_TABLES, forbid_others
from clpfd.constraints.functions.division import DIV
from clpfd.constraints.functions.magnitudes import MAX_BOUND_BITS, is_natural
from clpfd.constraints.functions.operation import Operation
from clpfd.constraints.functions.parts import lower_size
from clpfd.constraints.functions.product import PRODUCT
from clpfd.constraints.inequality import prune_order
from clpfd.constraints.linear_form import LinearForm
from clpfd.store.bits import bits_of
from clpfd.store.builder import Builder
from clpfd.store.rows import Row, count
from clpfd.store.store import Store
from clpfd.store.variable import IntVar


def _known_bits(var: IntVar) -> tuple[int, int]:
    """Those that are 1 in all its values, and those that are 0."""
    known = (var.scale & -var.scale) - 1  # the last bits of a view with an even stride
    ones = var.offset & known
    if var.is_finite() and not var.min() < 0 <= var.max():
        known |= -1 << (var.min() ^ var.max()).bit_length()
        ones = var.min() & known
    return ones, known ^ ones


def _next_match(low: int, ones: int, zeros: int) -> int | None:
    """The least number from `low` on that has these bits."""
    wrong = (~low & ones) | (low & zeros)
    if wrong == 0:
        return low
    settable = ~low & ~zeros & (-1 << (wrong.bit_length() - 1))
    if wrong < 0 or settable == 0:
        return ones if low < 0 <= ones else None
    bit = settable & -settable
    return (low & -bit) | bit | (ones & (bit - 1))


def _keep_bits(store: Store, var: IntVar, ones: int, zeros: int) -> bool:
    if ones | zeros < 0 and not (store.at_least(var, ones) and store.at_most(var, ~zeros)):
        return False
    if var.has_min() and (
        (low := _next_match(var.min(), ones, zeros)) is None or not store.at_least(var, low)
    ):
        return False
    return not var.has_max() or (
        (high := _next_match(~var.max(), zeros, ones)) is not None and store.at_most(var, ~high)
    )


@final
class Bitwise(Operation):
    """A connective, applied at each place."""

    def __init__(self, name: str, connective: str) -> None:
        super().__init__(name, is_associative=True)
        self.table: Final = TRUTH_TABLES[connective]
        self.slowness = 8

    def apply(self, x: int, y: int) -> int:
        return x & y if self.name == "/\\" else x ^ y if self.name == "xor" else x | y

    def as_linear(self, x: IntVar, y: IntVar) -> LinearForm | None:
        return LinearForm().add(x, self.apply(1, 1)) if x.same_as(y) else None

    def period(self, x: IntVar, y: int, z: int) -> int:
        return y + 1 if self.name == "/\\" and y & (y + 1) == 0 and 0 <= z <= y else 0

    def prune(self, store: Store, x: IntVar, y: IntVar, z: IntVar) -> bool:
        if not self._prune_size(store, x, y, z):
            return False
        (x1, x0), (y1, y0), (z1, z0) = _known_bits(x), _known_bits(y), _known_bits(z)
        allowed = [[0, 0], [0, 0], [0, 0]]  # for each variable, the places at which it can have 0, and 1
        for p, q in ((0, 0), (0, 1), (1, 0), (1, 1)):
            r = self.apply(p, q)
            places = ~((x0 if p else x1) | (y0 if q else y1) | (z0 if r else z1))
            for index, bit in enumerate([p, q, r]):
                allowed[index][bit] |= places
        return allowed[0][0] | allowed[0][1] == -1 and all(
            _keep_bits(store, var, ~allowed[index][0], ~allowed[index][1])
            for index, var in enumerate([x, y, z])
        )

    def _prune_size(self, store: Store, x: IntVar, y: IntVar, z: IntVar) -> bool:
        if self.name == "xor" and x.same_as(y):
            return store.assign(z, 0)
        for operand in [x, y] if self.name == "/\\" else []:
            if is_natural(operand) and not (store.at_least(z, 0) and prune_order(store, z, 0, operand)):
                return False
        if is_natural(x) and is_natural(y) and not store.at_least(z, 0):
            return False
        if not (x.is_finite() and y.is_finite()):
            return True
        top = 1 << max(x.max(), y.max(), ~x.min(), ~y.min()).bit_length()
        return store.at_least(z, -top) and store.at_most(z, top - 1)

    def lower(self, builder: Builder, x: Row, y: Row, z: Row) -> bool:
        width = max([builder.magnitude(row) for row in (x, y, z)]).bit_length()
        columns = [bits_of(builder, row, width) for row in (x, y, z)]
        for place in range(width + 1):
            forbid_others(builder, self.table, [bits[place] for bits in columns])
        return True


@final
class Shift(Operation):
    """By a known amount it is a product or a quotient. A negative amount shifts the other way."""

    def __init__(self, name: str, direction: int) -> None:
        super().__init__(name)
        self.direction: Final = direction

    def apply(self, x: int, y: int) -> int:
        places = self.direction * y
        if x == 0 or places < 0:
            return x >> min(abs(places), x.bit_length())
        return x << places

    def growth(self, x: int, y: int) -> int:
        return max(0, self.direction * y) if x else 0

    def as_linear(self, x: IntVar, y: IntVar) -> LinearForm | None:
        if y.is_fixed() and 0 <= self.direction * y.value() <= MAX_BOUND_BITS:
            return LinearForm().add(x, 1 << abs(y.value()))
        return None

    def relaxation(self, x: IntVar, y: IntVar, z: IntVar) -> list[LinearForm]:
        if y.is_fixed() and 0 < -self.direction * y.value() <= MAX_BOUND_BITS:
            return DIV.limit_remainder(x, 1 << abs(y.value()), z)
        return []

    def prune(self, store: Store, x: IntVar, y: IntVar, z: IntVar) -> bool:
        if y.is_fixed() and abs(y.value()) <= MAX_BOUND_BITS:
            operation = PRODUCT if self.direction * y.value() >= 0 else DIV
            return operation.prune(store, x, store.constant(1 << abs(y.value())), z)
        if z.is_finite() and not x.contains(0):
            most = max(-z.min(), z.max()).bit_length()
            if not (store.at_most(y, most) if self.direction > 0 else store.at_least(y, -most)):
                return False
        if (
            not (x.is_finite() and y.is_finite())
            or self.growth(1, y.min()) + self.growth(1, y.max()) > MAX_BOUND_BITS
        ):
            return not is_natural(x) or store.at_least(z, 0)
        corners = [self.apply(a, b) for a in (x.min(), x.max()) for b in (y.min(), y.max())]
        return store.at_least(z, min(corners)) and store.at_most(z, max(corners))

    def lower(self, builder: Builder, x: Row, y: Row, z: Row) -> bool:
        if y.coefficients or abs(y.constant) > MAX_BOUND_BITS:
            return False
        operation = PRODUCT if self.direction * y.constant >= 0 else DIV
        return operation.lower(builder, x, Row(1 << abs(y.constant)), z)


@final
class BitIndex(Operation):
    """msb and lsb, which are defined on positive numbers."""

    def is_defined(self, x: int, y: int) -> bool:
        return x > 0

    def apply(self, x: int, y: int) -> int:
        return (x if self.name == "msb" else x & -x).bit_length() - 1

    def prune(self, store: Store, x: IntVar, y: IntVar, z: IntVar) -> bool:
        if not (store.at_least(x, 1) and store.at_least(z, 0)):
            return False
        if x.has_max() and not store.at_most(z, x.max().bit_length() - 1):
            return False
        least = 1 << min(z.min(), MAX_BOUND_BITS)
        if self.name == "lsb":
            is_known = z.is_fixed() and z.value() <= MAX_BOUND_BITS
            return _keep_bits(store, x, least if is_known else 0, least - 1)
        if z.has_max() and z.max() <= MAX_BOUND_BITS and not store.at_most(x, (2 << z.max()) - 1):
            return False
        return store.at_least(x, least) and store.at_least(z, x.min().bit_length() - 1)

    def lower(self, builder: Builder, x: Row, y: Row, z: Row) -> bool:
        width = builder.magnitude(x).bit_length()
        bits = bits_of(builder, x, width) if self.name == "lsb" else []
        for place in range(width):
            is_past = builder.at_least(z, place + 1)
            if bits:
                builder.forbid([is_past, bits[place]])
                builder.only_if(builder.at_least(z, place), [is_past, bits[place]])
            else:
                builder.at_most_if(Row(2 << place) - x, is_past)
        return True


@final
class BitCount(Operation):
    def apply(self, x: int, y: int) -> int:
        return x.bit_count()

    def prune(self, store: Store, x: IntVar, y: IntVar, z: IntVar) -> bool:
        if not x.is_finite():
            return store.at_least(z, 0)
        low, high = max(x.min(), -x.max(), 0), max(-x.min(), x.max())  # of its magnitude
        width = (low ^ high).bit_length()
        leading = (low >> width).bit_count()
        return store.at_least(z, leading) and store.at_most(z, leading + width)

    def lower(self, builder: Builder, x: Row, y: Row, z: Row) -> bool:
        builder.equal(count(bits_of(builder, lower_size(builder, x), 0)) - z)
        return True


BIT_OPERATIONS: Final[list[Operation]] = [
    Bitwise("/\\", "#/\\"),
    Bitwise("\\/", "#\\/"),
    Bitwise("xor", "#\\"),
    Shift("<<", 1),
    Shift(">>", -1),
    BitIndex("msb", 1),
    BitIndex("lsb", 1),
    BitCount("popcount", 1),
]
