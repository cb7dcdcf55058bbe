"""Tables and functions. A change is followed up at once where that is cheap."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import FULL_WORD, MAX_VALUE, WORD, WORD_BITS, Stack, atom_of, filled, negation
from clpfd.engine.kernel import WAKE, Kernel, Layout, Rule
from clpfd.engine.rules.sums import LEAST_STEP_SHIFT
from clpfd.store.integers import low_bits, lowest_bit
from clpfd.store.rows import SLOT_BITS, SLOT_MASK, TRUE
from clpfd.vectors import vec

# In a narrower range, a product's small steps soon end, and may be all that raises a cost's bound.
_CREEPING_SPAN: Final = 1 << 16


@final
class Supports(Rule):
    """Half of a table on two even variables: the target keeps what some value of the source allows."""

    def __init__(self, layout: Layout, source: i64, target: i64, xs: list[int], ys: list[int]) -> None:
        super().__init__(layout)
        self.source: Final = source
        self.target: Final = target
        self.first: Final = layout.low(source)
        self.first_target: Final = layout.low(target)
        self.width: Final = ((layout.high(target) - layout.low(target)) >> WORD_BITS) + 1
        self.rows: Final[vec[i64]] = filled((layout.high(source) - self.first + 1) * self.width)
        for index, x in enumerate(xs):
            place: i64 = ys[index] - self.first_target
            self.rows[(x - self.first) * self.width + (place >> WORD_BITS)] |= low_bits(place % WORD) + 1
        layout.watch_domain(source, self)

    def run(self, kernel: Kernel) -> bool:
        for word in range(self.width):
            first = self.first_target + word * WORD
            unsupported = kernel.window(self.target, first)
            start = kernel.state[self.source]
            while unsupported and start <= kernel.high(self.source):
                values = kernel.window(self.source, start)
                while unsupported and values:
                    unsupported &= ~self.rows[(start + lowest_bit(values) - self.first) * self.width + word]
                    values &= values - 1
                start += WORD
                kernel.effort += 4
            if unsupported and not kernel.strip(self.target, first, unsupported & FULL_WORD):
                return False
        return True


@final
class Rising(Rule):
    """Half of y = images[x - first], where the images never fall: lower bounds pass both ways."""

    def __init__(self, layout: Layout, x: i64, y: i64, images: vec[i64]) -> None:
        super().__init__(layout)
        self.x: Final = x
        self.y: Final = y
        self.first: Final = layout.low(x)
        self.images: Final[vec[i64]] = images
        layout.watch(x, self)
        layout.watch(y, self)

    def notify(self, kernel: Kernel, tag: i64, was: i64, now: i64) -> bool:
        return self.run(kernel)

    def run(self, kernel: Kernel) -> bool:
        place = self._reaching(kernel.state[self.x] - self.first, kernel.state[self.y])
        return kernel.lift(self.x, self.first + place, self.cause(0)) and kernel.lift(
            self.y, self.images[place], self.cause(1)
        )

    def _reaching(self, place: i64, image: i64) -> i64:
        """The first place from there on with at least that image, by doubling and halving the step."""
        step: i64 = 1
        while step:
            if place + step <= len(self.images) and self.images[place + step - 1] < image:
                place += step
                step *= 2
            else:
                step >>= 1
        return place

    def explain(self, kernel: Kernel, atom: i64, detail: i64, time: i64, reasons: Stack) -> None:
        bound = atom >> SLOT_BITS
        if detail:
            reasons.push(atom_of(self.x, self.first + self._reaching(0, bound)))
        else:
            reasons.push(atom_of(self.y, self.images[bound - 1 - self.first] + 1))


@final
class Product(Rule):
    """z = x * y, of variables that are not negative."""

    def __init__(self, layout: Layout, x: i64, y: i64, z: i64) -> None:
        super().__init__(layout)
        self.x: Final = x
        self.y: Final = y
        self.z: Final = z
        for var in (x, y, z):
            layout.watch_bounds(var, self)

    def run(self, kernel: Kernel) -> bool:
        x, y, z = self.x, self.y, self.z
        return (
            self._lift(kernel, z, kernel.state[x] * kernel.state[y], x, y)
            and self._lift(kernel, z ^ 1, -kernel.high(x) * kernel.high(y), x ^ 1, y ^ 1)
            and self._divide(kernel, x, y)
            and self._divide(kernel, y, x)
        )

    def _divide(self, kernel: Kernel, x: i64, y: i64) -> bool:
        z, low, high = self.z, kernel.state[y], kernel.high(y)
        if low * kernel.high(x) > kernel.high(z) and low > 0:
            if not self._lift(kernel, x ^ 1, -(kernel.high(z) // low), y, z ^ 1):
                return False
        if high == 0 or high * kernel.state[x] >= kernel.state[z]:
            return True
        return self._lift(kernel, x, -(-kernel.state[z] // high), y ^ 1, z)

    def _lift(self, kernel: Kernel, var: i64, bound: i64, one: i64, other: i64) -> bool:
        """Raise a bound because of the lower bounds of two variables."""
        if bound <= kernel.state[var] or not kernel.learns:
            return kernel.lift(var, bound)
        if kernel.high(var) - kernel.state[var] > _CREEPING_SPAN and _creeps(kernel, var, bound):
            if not (kernel.is_fixed(one) and kernel.is_fixed(other)):
                return True
        start = kernel.reasons.size
        kernel.reasons.push(atom_of(one, kernel.state[one]))
        kernel.reasons.push(atom_of(other, kernel.state[other]))
        return kernel.lift(var, min(bound, MAX_VALUE + 1), self.close_reason(kernel, start))


@final
class Ceiling(Rule):
    """The result is at most variable + offset for some candidate whose condition holds: half of a maximum."""

    def __init__(self, layout: Layout, result: i64, candidates: vec[i64]) -> None:
        """A candidate is a variable, an offset and a condition."""
        super().__init__(layout)
        self.result: Final = result
        self.candidates: Final[vec[i64]] = candidates
        self.highest: Final = layout.new_cell(0)  # the candidate that bounds the result
        is_choice = any(candidates[index] != TRUE for index in range(2, len(candidates), 3))
        if not is_choice:  # conditions pass a bound on to the one that is chosen
            layout.watch(result, self, WAKE)
        for index in range(0, len(candidates), 3):
            layout.watch(candidates[index] ^ 1, self, index if is_choice else WAKE)
            if candidates[index + 2] != TRUE:
                layout.watch((candidates[index + 2] & SLOT_MASK) ^ 1, self, index)

    def notify(self, kernel: Kernel, tag: i64, was: i64, now: i64) -> bool:
        if tag == kernel.state[self.highest]:
            kernel.schedule(self)
        return True

    def run(self, kernel: Kernel) -> bool:
        candidates, low = self.candidates, kernel.state[self.result]
        top = low - 1
        reaching: i64 = 0
        last: i64 = 0
        kernel.effort += len(candidates) >> 1
        for index in range(0, len(candidates), 3):
            high = kernel.high(candidates[index]) + candidates[index + 1]
            if high >= low and not kernel.denies(candidates[index + 2]):
                reaching += 1
                if high > top:
                    top, last = high, index
        if last != kernel.state[self.highest]:
            kernel.set(self.highest, last)
        var, bound = candidates[last], low - candidates[last + 1]
        if kernel.is_fixed(var) or not _creeps(kernel, self.result ^ 1, -top):
            if not kernel.lift(self.result ^ 1, -top, self.cause(0)):
                return False
        return reaching > 1 or _creeps(kernel, var, bound) or kernel.lift(var, bound, self.cause(last + 1))

    def explain(self, kernel: Kernel, atom: i64, detail: i64, time: i64, reasons: Stack) -> None:
        candidates, most = self.candidates, -(atom >> SLOT_BITS)
        if detail:
            most = kernel.low_at(self.result, time) - 1
            reasons.push(atom_of(self.result, most + 1))
        for index in range(0, len(candidates), 3):
            var, bound = candidates[index] ^ 1, candidates[index + 1] - most
            if index + 1 != detail and bound > kernel.roots[var]:
                is_low = kernel.low_at(var, time) >= bound
                reasons.push(atom_of(var, bound) if is_low else negation(candidates[index + 2]))


def _creeps(kernel: Kernel, var: i64, bound: i64) -> bool:
    low = kernel.state[var]
    return kernel.learns and bound - low <= (kernel.high(var) - low) >> LEAST_STEP_SHIFT
