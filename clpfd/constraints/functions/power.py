"""X ^ Y. It prunes bounds by roots and logarithms. A negative exponent is undefined unless X is 1 or -1."""

from __future__ import annotations

from bisect import bisect_right
from math import isqrt
from typing import Final, final

from clpfd.constraints.functions.magnitudes import (
    MAX_BOUND_BITS,
    Range,
    Supports,
    is_natural,
    natural_range,
    side_of,
)
from clpfd.constraints.functions.operation import Operation
from clpfd.constraints.functions.parts import lower_product, lower_times
from clpfd.constraints.linear_form import LinearForm, form_of
from clpfd.constraints.sharing import magnitude
from clpfd.store.builder import Builder
from clpfd.store.domain import Domain, at_least, interval
from clpfd.store.integers import is_short
from clpfd.store.rows import Row
from clpfd.store.store import Store
from clpfd.store.variable import IntVar
from clpfd.terms.big_integers import power


@final
class Power(Operation):
    def is_defined(self, x: int, y: int) -> bool:
        return y >= 0 or x == 1 or x == -1

    def apply(self, x: int, y: int) -> int:
        if x == 1 or x == -1:
            return x if y & 1 else 1
        return _power(x, y)

    def growth(self, x: int, y: int) -> int:
        return 0 if -1 <= x <= 1 or y < 3 else y * (abs(x).bit_length() - 1)

    def key(self, x: IntVar, y: IntVar) -> object:
        is_even = y.is_fixed() and y.value() % 2 == 0
        return (self.name, (magnitude(x), y.value())) if is_even else super().key(x, y)

    def as_linear(self, x: IntVar, y: IntVar) -> LinearForm | None:
        if (y.is_fixed() and y.value() == 0) or (x.is_fixed() and x.value() == 1):
            return LinearForm(1)
        return form_of(x) if y.is_fixed() and y.value() == 1 else None

    def prune(self, store: Store, x: IntVar, y: IntVar, z: IntVar) -> bool:
        if is_natural(x) and y.is_fixed() and y.value() > 0:
            a, c = natural_range(x), natural_range(z)
            return (
                not c.is_empty()
                and _narrow(a, natural_range(y), c)
                and a.impose(store, x)
                and c.impose(store, z)
            )
        xs, ys, zs = x.rough_domain(), y.rough_domain(), z.rough_domain()
        supports = Supports()
        supports.add(_only(xs, 0), _only(ys, 0), _only(zs, 1))
        supports.add(_only(xs, 0), ys.intersect(at_least(1)), _only(zs, 0))
        supports.add(_only(xs, 1), ys, _only(zs, 1))
        for negative, parity in ((False, -1), (True, 0), (True, 1)):
            exponents = ys if parity < 0 else ys.preimage(2, parity).image(2, parity).intersect(ys)
            if negative:
                supports.add(_only(xs, -1), exponents, _only(zs, -1 if parity else 1))
            a = side_of(xs.subtract(interval(-1, 1)), negative)
            b, c = side_of(exponents, False), side_of(zs, parity == 1)
            if not (a.is_empty() or b.is_empty() or c.is_empty()) and _narrow(a, b, c):
                supports.add(a.domain(negative), b.domain(False).intersect(exponents), c.domain(parity == 1))
        return supports.impose(store, x, y, z)

    def lower(self, builder: Builder, x: Row, y: Row, z: Row) -> bool:
        if y.coefficients or not 2 <= y.constant <= builder.largest.bit_length():
            return False
        power = x
        for _ in range(y.constant - 2):
            power = lower_times(builder, power, x, max(builder.magnitude(z), 1))
        lower_product(builder, power, x, z)
        return True


def _only(domain: Domain, value: int) -> Domain:
    return domain.intersect(interval(value, value))


def _power(base: int, exponent: int) -> int:
    return base * base if exponent == 2 and is_short(base) else power(base, exponent)


def _narrow(a: Range, b: Range, c: Range) -> bool:
    """c = a ^ b, where a is at least 2 or b is a single positive number."""
    if not c.endless:
        if a.low >= 2 and not (c.high >= 1 and b.at_most(_floor_log(c.high, a.low))):
            return False
        if b.low >= 1 and not a.at_most(_floor_root(c.high, b.low)):
            return False
    # Powers are worked out only where they are no larger than what is already known.
    room = MAX_BOUND_BITS if c.endless else 2 * c.high.bit_length() + 2
    if not (a.endless or b.endless) and b.high * (a.high.bit_length() - 1) <= room:
        if not c.at_most(_power(a.high, b.high)):
            return False
    if not c.at_least(_power(a.low, b.low) if b.low * (a.low.bit_length() - 1) <= room else 1 << (room - 1)):
        return False
    if c.low >= 1 and not b.endless and b.high >= 1 and not a.at_least(_floor_root(c.low - 1, b.high) + 1):
        return False
    return c.low < 2 or a.endless or b.is_single() or b.at_least(_floor_log(c.low - 1, a.high) + 1)


def _floor_root(value: int, degree: int) -> int:
    if degree == 2:
        return isqrt(value)
    if value < 2 or degree == 1:
        return value
    if degree >= value.bit_length():
        return 1
    root = 1 << (value.bit_length() // degree + 1)
    while True:  # Newton's method, from above
        better = ((degree - 1) * root + value // _power(root, degree - 1)) // degree
        if better >= root:
            return root
        root = better


def _floor_log(value: int, base: int) -> int:
    exponents = range(1, value.bit_length() // (base.bit_length() - 1) + 1)
    return bisect_right(exponents, value, key=lambda exponent: _power(base, exponent))


POWER: Final = Power("^")
