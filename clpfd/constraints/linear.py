"""Bounds propagation for sums, shared by equations and inequalities."""

from __future__ import annotations

from math import gcd
from typing import Final, cast, final

from mypy_extensions import i64

from clpfd.constraints.linear_form import EQUAL, LinearConstraint, LinearForm
from clpfd.constraints.tally import Tally
from clpfd.store.builder import Builder
from clpfd.store.integers import ceil_div, times
from clpfd.store.propagator import BOUNDS, CHEAP, FOLLOWS_ALL, LINEAR
from clpfd.store.rows import TRUE
from clpfd.store.store import Store
from clpfd.store.trail import Cell, Entry, Reversible, Trail
from clpfd.store.variable import NO_MAX, NO_MIN, IntVar

# Making a tally costs about this many runs.
_RUNS_BEFORE_TALLY: Final = 1 if FOLLOWS_ALL else 8


@final
class Addend:
    """A holder times plus or minus a weight."""

    def __init__(self, var: IntVar, coefficient: int) -> None:
        self.var: Final = var
        self.weight: Final = abs(coefficient)
        self.negative: Final = coefficient < 0
        self.coefficient: Final = coefficient


@final
class Sum(Reversible):
    """The addends that are not fixed, which come first in their list, and what they should add up to."""

    def __init__(self, form: LinearForm, stamp: i64) -> None:
        self.stamp = stamp
        self.addends: list[Addend] = []
        self.free: i64 = 0
        self.target: int = 0
        self.load(form)
        # Set by `measure`. The extremes leave out the addends that are endless on that side.
        self.least: int = 0
        self.most: int = 0
        self.widest: int = 0
        self.endless_below: i64 = 0
        self.endless_above: i64 = 0

    def load(self, form: LinearForm) -> None:
        self.addends = [Addend(var, coefficient) for var, coefficient in form.coefficients.items()]
        self.free = len(self.addends)
        self.target = -form.constant

    def form(self) -> LinearForm:
        form = LinearForm(-self.target)
        for index in range(self.free):
            addend = self.addends[index]
            form.add(addend.var, addend.coefficient)
        return form

    def holders(self) -> list[IntVar]:
        return [addend.var for addend in self.addends[: self.free]]

    def may_lack_roots(self) -> bool:
        """False if its first three addends are roots that are not fixed."""
        for index in range(3):
            if self.addends[index].var.table is not None or self.addends[index].var.bits == 1:
                return True
        return False

    def save(self, trail: Trail) -> None:
        if self.stamp < trail.boundary:
            entry = trail.save(self, self.stamp)
            entry.value = self.addends
            entry.flags = self.free
            entry.low = self.target
            self.stamp = trail.boundary

    def restore(self, entry: Entry) -> None:
        self.addends = cast("list[Addend]", entry.value)
        self.free = entry.flags
        self.target = entry.low
        self.stamp = entry.stamp

    def measure(self, trail: Trail) -> None:
        addends = self.addends
        least = most = widest = 0
        self.endless_below = self.endless_above = 0
        index: i64 = 0
        while index < self.free:
            addend = addends[index]
            var = addend.var
            low, high = var.low, var.high
            if addend.weight != 1:
                low, high = times(addend.weight, low), times(addend.weight, high)
            if addend.negative:
                low, high = -high, -low
            if var.bits == 1:
                self.save(trail)
                self.target -= low
                self.free -= 1
                addends[index] = addends[self.free]
                addends[self.free] = addend
                continue
            index += 1
            if var.unbounded:
                if var.unbounded & (NO_MAX if addend.negative else NO_MIN):
                    self.endless_below += 1
                    low = 0
                if var.unbounded & (NO_MIN if addend.negative else NO_MAX):
                    self.endless_above += 1
                    high = 0
            least += low
            most += high
            if high - low > widest:
                widest = high - low
        self.least = least
        self.most = most
        self.widest = widest

    def is_finite(self) -> bool:
        return self.endless_below == 0 and self.endless_above == 0

    def prune(self, store: Store, rise: int, fall: int) -> bool:
        """No addend of a finite sum may be more than `rise` above its least, or `fall` below its most."""
        if rise >= self.widest and fall >= self.widest:
            return True
        if rise < 0 or fall < 0:
            return False
        addends = self.addends
        for index in range(self.free):
            addend = addends[index]
            up, down = (fall, rise) if addend.negative else (rise, fall)
            if addend.weight != 1:
                up, down = up // addend.weight, down // addend.weight
            var = addend.var
            low, high = var.low, var.high
            if high - low > up and not store.at_most(var, low + up):
                return False
            if high - low > down and not store.at_least(var, high - down):
                return False
        return True

    def align(self, store: Store) -> bool:
        """In a finite equation, each addend equals the target modulo the common factor of the others."""
        addends = self.addends[: self.free]
        if all(addend.var.bits != 0 for addend in addends):
            return True
        factors = [0]  # of the last so many
        for addend in reversed(addends):
            factors.append(gcd(factors[-1], addend.weight))
        common, before = factors.pop(), 0
        if self.target % common:
            return False
        for addend in addends:
            step = gcd(before, factors.pop()) // common
            before = gcd(before, addend.weight)
            if step > 1:
                inverse = pow(addend.coefficient // common, -1, step)
                if not store.align(addend.var, self.target // common * inverse, step):
                    return False
        return True

    def prune_endless(self, store: Store, sign: int) -> bool:
        """Enforce sign * sum <= sign * target, where some addend is endless."""
        endless = self.endless_below if sign > 0 else self.endless_above
        slack = self.target - self.least if sign > 0 else self.most - self.target
        if endless > 1:
            return True
        for index in range(self.free):
            addend = self.addends[index]
            var, weight = addend.var, addend.weight
            rising = addend.negative == (sign < 0)
            if not (var.has_min() if rising else var.has_max()):
                if rising:
                    return store.at_most(var, slack // weight)
                return store.at_least(var, ceil_div(-slack, weight))
            if endless == 0:
                room = slack // weight
                if not (
                    store.at_most(var, var.low + room) if rising else store.at_least(var, var.high - room)
                ):
                    return False
        return True


class SumConstraint(LinearConstraint):
    def __init__(self, store: Store, form: LinearForm, relation: i64) -> None:
        super().__init__(form, relation, BOUNDS, CHEAP if len(form.coefficients) <= 3 else LINEAR)
        self.sum: Final = Sum(form, store.trail.boundary)
        self.looked_at: Final = Cell(store.trail, 0)  # see `close_rings`
        self.tally: Tally | None = None
        self._untallied_runs: i64 = 0

    def prune(self, store: Store) -> bool:
        """Read all the addends, and narrow them."""
        raise NotImplementedError

    def propagate(self, store: Store) -> bool:
        return self._propagate_long(store) if self.is_large or FOLLOWS_ALL else self.prune(store)

    def _propagate_long(self, store: Store) -> bool:
        tally = self.tally
        if tally is None or not tally.is_valid:
            self.moved = None
            return self.prune(store) and self._consider_tally(store)
        self._follow_moves(tally)
        if tally.is_slack(self.relation == EQUAL):
            return True
        consistent = self.prune(store)
        tally.widest.set(self.sum.widest)
        self._follow_moves(tally)  # its own, which would be forgotten if a later choice recorded them
        return consistent

    def _consider_tally(self, store: Store) -> bool:
        """Always True."""
        self._untallied_runs += 1
        if self._untallied_runs >= _RUNS_BEFORE_TALLY and self.sum.is_finite():
            self._untallied_runs = 0
            self.tally, self.moved = Tally(store.trail, self.sum.form()), []
        return True

    def _follow_moves(self, tally: Tally) -> None:
        moved = self.moved
        while moved:
            tally.follow(self.variables[moved.pop()].holder())

    def substitute(self, store: Store) -> bool:
        self.tally = None
        self.looked_at.set(0)
        form = self.form()
        if not form.reduce(self.relation):
            return False
        self.sum.save(store.trail)
        self.sum.load(form)
        return True

    def lower(self, builder: Builder) -> None:
        self.lower_if(builder, self.sum.form(), TRUE)
