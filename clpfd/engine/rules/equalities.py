"""Equations, which pass holes on once two variables are left, and equations with a truth value."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import FULL_WORD, WORD, WORD_MASK, negation
from clpfd.engine.kernel import WAKE, Kernel, Layout, Rule
from clpfd.store.integers import highest_bit, lowest_bit, mirror_bits
from clpfd.store.rows import SLOT_MASK, TRUE
from clpfd.vectors import vec

_FIXED: Final = 0
_HOLE: Final = 1


def image(kernel: Kernel, var: i64, start: i64) -> i64:
    """A word with the values of any variable from `start` on."""
    if not var & 1:
        return kernel.window(var, start)
    bits = kernel.window(var - 1, -start - WORD_MASK)
    return bits and mirror_bits(bits) << (WORD_MASK - highest_bit(bits))


def keep_image(kernel: Kernel, target: i64, source: i64, offset: i64) -> bool:
    """Keep the values of the target that are source + offset."""
    if not (
        kernel.lift(target, kernel.state[source] + offset)
        and kernel.lift(target ^ 1, kernel.state[source ^ 1] - offset)
    ):
        return False
    if not (kernel.words[source] and kernel.words[target]):
        return True
    if target & 1:
        target, source, offset = target - 1, source ^ 1, -offset
    start = kernel.state[target]
    while start <= kernel.high(target):
        kernel.effort += 4
        if not kernel.strip(target, start, FULL_WORD ^ image(kernel, source, start - offset)):
            return False
        start += WORD
    return True


@final
class Equation(Rule):
    """sum(weight * variable) = total. A long one leaves its bounds to two sums that keep their slack."""

    def __init__(
        self, layout: Layout, terms: vec[i64], total: i64, prunes_bounds: bool, may_pass: bool
    ) -> None:
        """Passing holes changes the sizes of domains, but moves no bound that would not move anyway."""
        super().__init__(layout)
        self.terms: Final[vec[i64]] = terms
        self.total: Final = total
        self.prunes_bounds: Final = prunes_bounds
        self.is_triple: Final = len(terms) == 6 and terms[1] == terms[3] == terms[5] == 1
        self.free: Final = layout.new_cell(len(terms) // 2)
        self.passes_holes = False
        for index in range(0, len(terms), 2):
            self.passes_holes = self.passes_holes or (may_pass and layout.word_count(terms[index]) > 0)
        for index in range(0, len(terms), 2):
            if prunes_bounds:
                layout.watch_bounds(terms[index], self, WAKE)
            if self.passes_holes:
                layout.watch(terms[index], self, _FIXED, True)
                for word in range(layout.word_count(terms[index])):
                    layout.watch(layout.words.items[terms[index]] + word, self, _HOLE)

    def notify(self, kernel: Kernel, tag: i64, was: i64, now: i64) -> bool:
        if tag == _FIXED:
            kernel.set(self.free, kernel.state[self.free] - 1)
        if kernel.state[self.free] == 2:
            kernel.schedule(self)
        return True

    def run(self, kernel: Kernel) -> bool:
        if self.passes_holes and kernel.state[self.free] == 2 and not self._pass_holes(kernel):
            return False
        if not self.prunes_bounds:
            return True
        kernel.effort += len(self.terms)
        if self.is_triple:
            return self._prune_triple(kernel, self.terms[0], self.terms[2], self.terms[4])
        rise, fall = self.total, -self.total
        widest: i64 = 0
        for index in range(0, len(self.terms), 2):
            var, weight = self.terms[index], self.terms[index + 1]
            least, most = weight * kernel.state[var], weight * kernel.high(var)
            rise -= least
            fall += most
            widest = max(widest, most - least)
        if widest <= min(rise, fall):
            return True
        if rise < 0 or fall < 0:
            return False
        for index in range(0, len(self.terms), 2):
            var, weight = self.terms[index], self.terms[index + 1]
            low, high = kernel.state[var], kernel.high(var)
            up, down = rise, fall
            if weight != 1:
                up, down = up // weight, down // weight
            if not (kernel.lift(var, high - down) and kernel.lift(var ^ 1, -low - up)):
                return False
        return True

    def _prune_triple(self, kernel: Kernel, x: i64, y: i64, z: i64) -> bool:
        """Most equations are X + Y #= Z."""
        return _cap_three(kernel, x, y, z, self.total) and _cap_three(
            kernel, x ^ 1, y ^ 1, z ^ 1, -self.total
        )

    def _pass_holes(self, kernel: Kernel) -> bool:
        rest = self.total
        x: i64 = 0
        y: i64 = 0
        for index in range(0, len(self.terms), 2):
            var, weight = self.terms[index], self.terms[index + 1]
            if kernel.is_fixed(var):
                rest -= weight * kernel.state[var]
            elif weight != 1:
                return True
            else:
                x, y = y, var
        return keep_image(kernel, x, y ^ 1, rest) and keep_image(kernel, y, x ^ 1, rest)


def _cap_three(kernel: Kernel, x: i64, y: i64, z: i64, most: i64) -> bool:
    """x + y + z <= most."""
    a, b, c = kernel.state[x], kernel.state[y], kernel.state[z]
    return (
        kernel.lift(x ^ 1, b + c - most)
        and kernel.lift(y ^ 1, a + c - most)
        and kernel.lift(z ^ 1, a + b - most)
    )


@final
class EqualIf(Rule):
    """truth #<==> x + offset #= y, for even variables. Domain consistent."""

    def __init__(self, layout: Layout, truth: i64, x: i64, offset: i64, y: i64) -> None:
        super().__init__(layout)
        self.truth: Final = truth
        self.x: Final = x
        self.offset: Final = offset
        self.y: Final = y
        layout.watch_domain(x, self)
        layout.watch_domain(y, self)
        layout.watch_bounds(truth & SLOT_MASK, self)

    def run(self, kernel: Kernel) -> bool:
        x, y, offset = self.x, self.y, self.offset
        if kernel.holds(self.truth):
            return keep_image(kernel, y, x, offset) and keep_image(kernel, x, y, -offset)
        if kernel.denies(self.truth):
            if kernel.is_fixed(x):
                return kernel.remove(y, kernel.state[x] + offset)
            return not kernel.is_fixed(y) or kernel.remove(x, kernel.state[y] - offset)
        start = max(kernel.state[x], kernel.state[y] - offset)
        while start <= min(kernel.high(x), kernel.high(y) - offset):
            if kernel.window(x, start) & kernel.window(y, start + offset):
                return not (kernel.is_fixed(x) and kernel.is_fixed(y)) or kernel.impose(self.truth)
            start += WORD
        return kernel.impose(negation(self.truth))


_LOW: Final = -1
_HIGH: Final = -2
_DECIDED: Final = -3
_FIRST_WORD: Final = -4


@final
class Indicators(Rule):
    """The truth values of `variable #= value`. A change visits only those of the values that it concerns."""

    def __init__(self, layout: Layout, var: i64, truths: vec[i64]) -> None:
        """There is a truth value for each value between the bounds, or TRUE for none."""
        super().__init__(layout)
        self.var: Final = var
        self.first: Final = layout.low(var)
        self.truths: Final[vec[i64]] = truths
        layout.watch(var, self, _LOW)
        layout.watch(var + 1, self, _HIGH)
        layout.watch(var, self, _DECIDED, True)
        for word in range(layout.word_count(var)):
            layout.watch(layout.words.items[var] + word, self, _FIRST_WORD - word)
        for place in range(len(truths)):
            if truths[place] != TRUE:
                layout.watch(truths[place] & SLOT_MASK, self, place, True)

    def notify(self, kernel: Kernel, tag: i64, was: i64, now: i64) -> bool:
        if tag >= 0:
            if kernel.holds(self.truths[tag]):
                return kernel.assign(self.var, self.first + tag)
            return kernel.remove(self.var, self.first + tag)
        if tag == _DECIDED:
            return kernel.impose(self.truths[kernel.state[self.var] - self.first])
        if tag <= _FIRST_WORD:
            gone = was ^ now
            while gone:
                if not self._deny(kernel, (_FIRST_WORD - tag) * WORD + lowest_bit(gone)):
                    return False
                gone &= gone - 1
            return True
        for bound in range(was, now):
            if not self._deny(kernel, (bound if tag == _LOW else -bound) - self.first):
                return False
        return True

    def _deny(self, kernel: Kernel, place: i64) -> bool:
        return self.truths[place] == TRUE or kernel.impose(negation(self.truths[place]))
