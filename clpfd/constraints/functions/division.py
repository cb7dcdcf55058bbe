"""X // Y, X div Y, X rem Y and X mod Y. They prune bounds, and are undefined where Y is 0."""

from __future__ import annotations

from math import gcd
from typing import Final, final

from clpfd.constraints.functions.magnitudes import Range, SignedOperation, is_natural
from clpfd.constraints.functions.parts import lower_size, lower_times
from clpfd.constraints.linear_form import LinearForm, form_of
from clpfd.store.builder import Builder
from clpfd.store.domain import Domain
from clpfd.store.integers import ceil_div, is_short, times
from clpfd.store.rows import Row
from clpfd.store.store import Store
from clpfd.store.variable import IntVar
from clpfd.terms.big_integers import divide

_MOST_LINKED: Final = 4  # of the earlier remainders of a variable, to each new one


class Division(SignedOperation):
    """`floored` rounds the quotient down, as div and mod do; otherwise towards zero."""

    def __init__(self, name: str, floored: bool) -> None:
        super().__init__(name)
        self.floored: Final = floored

    def is_defined(self, x: int, y: int) -> bool:
        return y != 0

    def rounds_down(self, x: IntVar, y: IntVar) -> bool:
        """Whether the divisor is a positive number, and the quotient is sure to be the floor."""
        return y.is_fixed() and y.value() > 0 and (self.floored or y.value() == 1 or is_natural(x))

    def prune(self, store: Store, x: IntVar, y: IntVar, z: IntVar) -> bool:
        if x.same_as(y):
            return store.remove(y, 0) and store.assign(z, self.apply(1, 1))
        return super().prune(store, x, y, z)

    def lower_both(
        self, builder: Builder, x: Row, y: Row, quotient: Row | None, remainder: Row | None
    ) -> bool:
        """x = quotient * y + remainder. One of the two is given, and the other is made."""
        size, signed = lower_size(builder, y), y if self.floored else x
        room = builder.most(size) - 1
        if remainder is None:
            remainder = builder.new_number(
                -room if builder.least(signed) < 0 else 0, room if builder.most(signed) > 0 else 0
            )
        if quotient is None:
            most = ceil_div(builder.magnitude(x), max(builder.least(size), 1))
            quotient = builder.new_number(-most if min(builder.least(x), builder.least(y)) < 0 else 0, most)
        builder.equal(lower_times(builder, quotient, y, builder.magnitude(x) + room) + remainder - x)
        for rest, sign in ((remainder, signed), (-remainder, -signed)):
            builder.at_most(rest.plus(1) - size)
            builder.only_if(builder.at_least(rest, 1), [builder.at_least(sign, 1)])
        if len(x.coefficients) == 1 and not y.coefficients:
            _link_remainders(builder, x, y.constant, remainder)
        return True


def _link_remainders(builder: Builder, x: Row, modulus: int, remainder: Row) -> None:
    """Those of one variable agree modulo a common factor. Bounds would find that out for each value anew."""
    ((var, scale),) = x.coefficients.items()
    residue = remainder.plus(-x.constant)  # of scale * var
    earlier = builder.residues.setdefault(var, [])
    for other_scale, other_modulus, other in earlier[-_MOST_LINKED:]:
        common = gcd(modulus, other_modulus)
        if common > 1:
            gap = Row().add_row(residue, other_scale % common).add_row(other, -(scale % common))
            gap.constant %= common
            multiple = builder.new_number(builder.least(gap) // common, builder.most(gap) // common)
            builder.equal(gap.add_row(multiple, -common))
    earlier.append((scale, modulus, residue))


@final
class Quotient(Division):
    def apply(self, x: int, y: int) -> int:
        if not self.floored and x != 0 and (x < 0) != (y < 0):
            return -self.apply(-x, y)
        return x // y if is_short(y) else divide(x, y)[0]

    def as_linear(self, x: IntVar, y: IntVar) -> LinearForm | None:
        if self.rounds_down(x, y) and x.scale % y.value() == 0:
            return LinearForm(x.offset // y.value()).add(x.holder(), x.scale // y.value())
        return LinearForm().add(x, -1) if y.is_fixed() and y.value() == -1 else None

    def relaxation(self, x: IntVar, y: IntVar, z: IntVar) -> list[LinearForm]:
        if y.is_fixed():
            return self.limit_remainder(x, y.value(), z)
        return [LinearForm().add(z, y.min()).add(x, -1)] if is_natural(x) and is_natural(y) else []

    def limit_remainder(self, x: IntVar, divisor: int, z: IntVar) -> list[LinearForm]:
        may_be_negative = divisor < 0 if self.floored else not is_natural(x)
        may_be_positive = divisor > 0 if self.floored else not x.has_max() or x.max() > 0
        room = abs(divisor) - 1
        remainder = form_of(x).add(z, -divisor)
        return [
            LinearForm(-room if may_be_positive else 0).add_form(remainder, 1),
            LinearForm(-room if may_be_negative else 0).add_form(remainder, -1),
        ]

    def prune(self, store: Store, x: IntVar, y: IntVar, z: IntVar) -> bool:
        # Without bounds, a hole could come back as a wider one for ever, as in X div 3 #= X-3.
        passes_holes = z.has_holes() and z.is_finite()
        if passes_holes and self.rounds_down(x, y):
            quotients = z.rough_domain()
            dividends = Domain([times(edge, y.value()) for edge in quotients.edges], quotients.from_below)
            if not store.restrict(x, dividends):
                return False
        return super().prune(store, x, y, z)

    def narrow(self, a: Range, b: Range, c: Range, signs_differ: bool) -> bool:
        if not b.at_least(1):
            return False
        return _narrow_ceiling(a, b, c) if self.floored and signs_differ else _narrow_floor(a, b, c)

    def lower(self, builder: Builder, x: Row, y: Row, z: Row) -> bool:
        return self.lower_both(builder, x, y, z, None)


def _narrow_floor(a: Range, b: Range, c: Range) -> bool:
    """c * b <= a < (c + 1) * b."""
    return (
        (a.endless or c.at_most(a.high // b.low))
        and (b.endless or c.at_least(a.low // b.high))
        and (b.endless or c.endless or a.at_most((c.high + 1) * b.high - 1))
        and a.at_least(c.low * b.low)
        and (a.endless or c.low == 0 or b.at_most(a.high // c.low))
        and (c.endless or b.at_least(a.low // (c.high + 1) + 1))
    )


def _narrow_ceiling(a: Range, b: Range, c: Range) -> bool:
    """(c - 1) * b < a <= c * b."""
    return (
        (a.endless or c.at_most(ceil_div(a.high, b.low)))
        and c.at_least(min(a.low, 1) if b.endless else ceil_div(a.low, b.high))
        and (c.endless or (b.endless and c.high > 0) or a.at_most(c.high * b.high))
        and (c.low == 0 or a.at_least((c.low - 1) * b.low + 1))
        and (a.endless or c.low <= 1 or b.at_most((a.high - 1) // (c.low - 1)))
        and (c.endless or c.high == 0 or b.at_least(ceil_div(a.low, c.high)))
    )


@final
class Remainder(Division):
    def apply(self, x: int, y: int) -> int:
        if not self.floored and x != 0 and (x < 0) != (y < 0):
            return -self.apply(-x, y)
        return x % y if is_short(y) else divide(x, y)[1]

    def is_negative(self, x_negative: bool, y_negative: bool) -> bool:
        return y_negative if self.floored else x_negative

    def period(self, x: IntVar, y: int, z: int) -> int:
        has_sign = self.floored or z == 0 or (is_natural(x) if z > 0 else x.has_max() and x.max() < 0)
        return abs(y) if y != 0 and has_sign and self.apply(z, y) == z else 0

    def as_linear(self, x: IntVar, y: IntVar) -> LinearForm | None:
        """Once the bounds decide the quotient."""
        if not (x.is_finite() and y.is_finite()) or y.min() <= 0 <= y.max():
            return None
        division = DIV if self.floored else QUOTIENT
        quotient = division.apply(x.min(), y.min())
        for a, b in ((x.max(), y.min()), (x.min(), y.max()), (x.max(), y.max())):
            if division.apply(a, b) != quotient:
                return None
        return form_of(x).add(y, -quotient)

    def relaxation(self, x: IntVar, y: IntVar, z: IntVar) -> list[LinearForm]:
        forms = [LinearForm(1).add(z, side).add(y, -sign) for sign in _signs(y) for side in (1, -1)]
        return forms + [LinearForm().add(z, sign).add(x, -sign) for sign in _signs(x)]

    def prune(self, store: Store, x: IntVar, y: IntVar, z: IntVar) -> bool:
        if (
            x.scale != 1 and y.is_fixed() and z.is_finite()
        ):  # a view keeps its residue modulo a factor of both
            if not store.align(z, x.offset, gcd(x.scale, y.value())):
                return False
        return super().prune(store, x, y, z)

    def narrow(self, a: Range, b: Range, c: Range, signs_differ: bool) -> bool:
        if not ((b.endless or c.at_most(b.high - 1)) and b.at_least(c.low + 1)):
            return False
        if self.floored and signs_differ:
            return _narrow_shortfall(a, b, c)
        if not ((a.endless or c.at_most(a.high)) and a.at_least(c.low)):
            return False
        if not a.endless and a.high < b.low:
            return c.within(a) and a.within(c)
        if not c.endless and a.low > c.high and not a.endless and not b.at_most(a.high - c.low):
            return False
        return not b.is_single() or _narrow_residues(a, b.low, c)

    def lower(self, builder: Builder, x: Row, y: Row, z: Row) -> bool:
        return self.lower_both(builder, x, y, None, z)


def _signs(var: IntVar) -> list[int]:
    """The one that turns it into its magnitude, if its bounds tell."""
    return [1] if is_natural(var) else [-1] if var.has_max() and var.max() <= 0 else []


def _narrow_residues(a: Range, modulus: int, c: Range) -> bool:
    """c = a mod modulus."""
    residue = a.low % modulus
    if residue < c.low or residue > c.high:
        a.at_least(a.low + (c.low - residue) % modulus)
    if a.endless:
        return True
    residue = a.high % modulus
    if residue < c.low or residue > c.high:
        a.at_most(a.high - (residue - c.high) % modulus)
    if a.is_empty():
        return False
    return a.low // modulus != a.high // modulus or (
        c.at_least(a.low % modulus) and c.at_most(a.high % modulus)
    )


def _narrow_shortfall(a: Range, b: Range, c: Range) -> bool:
    """c = -a mod b: what a lacks of a multiple of b."""
    if a.low > 0 and not (a.endless or c.endless) and not b.at_most(a.high + c.high):
        return False
    if not b.is_single():
        return True
    # -a mod m = m - 1 - (a + m - 1) mod m
    top = b.low - 1
    shifted = Range(a.low + top, a.high + top, a.endless)
    mirrored = Range(top - c.high, top - c.low, False)
    return (
        _narrow_residues(shifted, b.low, mirrored)
        and a.within(Range(shifted.low - top, shifted.high - top, shifted.endless))
        and c.within(Range(top - mirrored.high, top - mirrored.low, False))
    )


QUOTIENT: Final = Quotient("//", False)
DIV: Final = Quotient("div", True)
REM: Final = Remainder("rem", False)
MOD: Final = Remainder("mod", True)
