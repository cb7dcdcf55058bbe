"""Bounds reasoning by cases of sign. Within one case, each operation is monotonic in the magnitudes."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import mypyc_attr

from clpfd.constraints.functions.operation import Operation
from clpfd.store.creep import VAST
from clpfd.store.domain import EMPTY, Domain, at_least, interval
from clpfd.store.store import Store
from clpfd.store.variable import IntVar

# A bound with no opposite bound stops rising at this many bits, so that X #> 1, X*X #< X ends.
MAX_BOUND_BITS: Final = 4096
NATURALS: Final = at_least(0)
NEAR_ZERO: Final = interval(-VAST, VAST)


@final
@mypyc_attr(acyclic=True)
class Range:
    """The magnitudes low..high, or all from low on if `endless`."""

    def __init__(self, low: int, high: int, endless: bool) -> None:
        self.low = low
        self.high = high
        self.endless = endless

    def is_empty(self) -> bool:
        return not self.endless and self.low > self.high

    def is_single(self) -> bool:
        return not self.endless and self.low == self.high

    def at_least(self, bound: int) -> bool:
        """False if nothing is left."""
        if bound > self.low and not (self.endless and bound.bit_length() > MAX_BOUND_BITS):
            self.low = bound
        return not self.is_empty()

    def at_most(self, bound: int) -> bool:
        if self.endless or bound < self.high:
            self.high = bound
            self.endless = False
        return self.low <= self.high

    def within(self, other: Range) -> bool:
        return (other.endless or self.at_most(other.high)) and self.at_least(other.low)

    def domain(self, negative: bool) -> Domain:
        domain = at_least(self.low) if self.endless else interval(self.low, self.high)
        return domain.negate() if negative else domain

    def impose(self, store: Store, var: IntVar) -> bool:
        return store.at_least(var, self.low) and (self.endless or store.at_most(var, self.high))


def is_natural(var: IntVar) -> bool:
    return var.has_min() and var.min() >= 0


def natural_range(var: IntVar) -> Range:
    low = var.min() if is_natural(var) else 0
    return Range(low, var.max(), False) if var.has_max() else Range(low, low, True)


def side_of(domain: Domain, negative: bool) -> Range:
    """The magnitudes of the values on one side of zero. Zero is on both."""
    side = (domain.negate() if negative else domain).intersect(NATURALS)
    if side.is_empty():
        return Range(1, 0, False)
    low = side.min()
    return Range(low, side.max(), False) if side.has_max() else Range(low, low, True)


@final
class Supports:
    """The values of x, y and z that some case allows."""

    def __init__(self) -> None:
        self.xs = EMPTY
        self.ys = EMPTY
        self.zs = EMPTY

    def add(self, xs: Domain, ys: Domain, zs: Domain) -> None:
        if not (xs.is_empty() or ys.is_empty() or zs.is_empty()):
            self.xs, self.ys, self.zs = self.xs.union(xs), self.ys.union(ys), self.zs.union(zs)

    def impose(self, store: Store, x: IntVar, y: IntVar, z: IntVar) -> bool:
        return _keep(store, x, self.xs) and _keep(store, y, self.ys) and _keep(store, z, self.zs)


def _keep(store: Store, var: IntVar, domain: Domain) -> bool:
    """With no bounds, a vast hole around zero stays. Else each link of a chain would widen them all."""
    if not (domain.has_min() or domain.has_max() or domain.is_empty() or var.has_min() or var.has_max()):
        if var.rough_domain().intersect(NEAR_ZERO).is_empty():
            return True
    return store.restrict(var, domain)


class SignedOperation(Operation):
    def narrow(self, a: Range, b: Range, c: Range, signs_differ: bool) -> bool:
        """Narrow the magnitudes of x, y and z. False if the case is impossible."""
        raise NotImplementedError

    def is_negative(self, x_negative: bool, y_negative: bool) -> bool:
        return x_negative != y_negative

    def prune(self, store: Store, x: IntVar, y: IntVar, z: IntVar) -> bool:
        if is_natural(x) and is_natural(y):
            a, b, c = natural_range(x), natural_range(y), natural_range(z)
            if c.is_empty() or not self.narrow(a, b, c, False):
                return False
            return a.impose(store, x) and b.impose(store, y) and c.impose(store, z)
        xs, ys, zs = x.rough_domain(), y.rough_domain(), z.rough_domain()
        supports = Supports()
        for x_negative, y_negative in ((False, False), (False, True), (True, False), (True, True)):
            z_negative = self.is_negative(x_negative, y_negative)
            a, b, c = side_of(xs, x_negative), side_of(ys, y_negative), side_of(zs, z_negative)
            if a.is_empty() or b.is_empty() or c.is_empty():
                continue
            if self.narrow(a, b, c, x_negative != y_negative):
                supports.add(a.domain(x_negative), b.domain(y_negative), c.domain(z_negative))
        return supports.impose(store, x, y, z)
