"""Integer variables: roots and their views.

A variable is one of three things.

- A *root* is free, and holds a domain.
- A *shadow* is a table view f(root). It holds the image of its root's domain, which its
  `TableView` keeps up, so reading it costs no more than reading a root.
- An *affine view* is scale * base + offset, where the base is a root or a shadow. It holds nothing.

Roots and shadows are the *holders*. The methods here read all three kinds alike. The fields
`low`, `high` and `bits` are for propagators that know that they have a holder.
Only the store changes a variable.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, cast, final

from mypy_extensions import i64

from clpfd.store.checked import CHECKED
from clpfd.store.domain import EVERYTHING, Domain, at_least, at_most, interval, of_bits
from clpfd.store.integers import WINDOW, count_bits, low_bits, lowest_bit, shift_bits, times
from clpfd.store.trail import Entry, Memo, Reversible, Trail

if TYPE_CHECKING:
    from clpfd.store.propagator import Watch
    from clpfd.store.table_view import TableView

NO_MIN: Final = 1
NO_MAX: Final = 2
MAX_ROUGH_STRIDE: Final = 256


@final
class IntVar(Reversible):
    def __init__(self, stamp: i64, auxiliary: bool) -> None:
        # The domain of a holder. While it spans more than WINDOW values, `bits` is 0 and the
        # values are those of `outline` (None for all) between the bounds.
        self.low: int = 0
        self.high: int = 0
        self.bits: i64 = 0  # bit i stands for low + i, so 1 means fixed
        self.unbounded: i64 = NO_MIN | NO_MAX
        self.outline: Domain | None = None
        self.known_size: int = 0  # of a wide domain; 0 until counted
        self.stamp: i64 = stamp

        # Its place in a star.
        self.base: IntVar | None = None
        self.scale: int = 1
        self.offset: int = 0
        self.table: TableView | None = None
        self.views: Chain | None = None  # the affine views on this holder
        self.shadows: Chain | None = None  # the table views on this root

        # The constraints on this holder: all of them, and by the event that wakes them.
        self.attached: Watch | None = None
        self.on_fixed: Watch | None = None
        self.on_bounds: Watch | None = None
        self.on_domain: Watch | None = None
        self.occurrences: i64 = 0  # constraints and affine views
        self.degree: i64 = 0  # the constraints that the program posted on this very variable
        self.memo: Memo | None = None  # the functions that are filed here
        self.wiring_stamp: i64 = stamp

        self.auxiliary: Final = auxiliary  # it stands for a part of an expression
        self.is_hidden = auxiliary  # of a holder: it and its affine views all do
        self.owner: object = None  # what the store's user knows it as
        self.next_fixed: IntVar | None = None

    def holder(self) -> IntVar:
        return self if self.base is None else self.base

    def root(self) -> IntVar:
        holder = self.holder()
        return holder if holder.table is None else holder.table.root

    def same_as(self, other: IntVar) -> bool:
        return self.holder() is other.holder() and self.scale == other.scale and self.offset == other.offset

    def from_holder(self, value: int) -> int:
        """This variable's value when its holder has the given one."""
        return value + self.offset if self.scale == 1 else times(self.scale, value) + self.offset

    def from_root(self, value: int) -> int:
        """This variable's value when its root has the given one."""
        table = self.holder().table
        return self.from_holder(value if table is None else table.apply(value))

    def is_fixed(self) -> bool:
        return (self.bits if self.base is None else self.base.bits) == 1

    def value(self) -> int:
        assert not CHECKED or self.is_fixed(), (
            "the solver asked for the value of a variable that is not fixed"
        )
        return self.low if self.base is None else self.from_holder(self.base.low)

    def has_min(self) -> bool:
        return not self._open_ends() & (NO_MIN if self.scale > 0 else NO_MAX)

    def has_max(self) -> bool:
        return not self._open_ends() & (NO_MAX if self.scale > 0 else NO_MIN)

    def is_finite(self) -> bool:
        return self._open_ends() == 0

    def _open_ends(self) -> i64:
        return self.unbounded if self.base is None else self.base.unbounded

    def min(self) -> int:
        assert not CHECKED or self.has_min(), "the solver asked for the minimum of a variable that has none"
        if self.base is None:
            return self.low
        return self.from_holder(self.base.low if self.scale > 0 else self.base.high)

    def max(self) -> int:
        assert not CHECKED or self.has_max(), "the solver asked for the maximum of a variable that has none"
        if self.base is None:
            return self.high
        return self.from_holder(self.base.high if self.scale > 0 else self.base.low)

    def size(self) -> int:
        assert not CHECKED or self.is_finite(), "the solver asked for the size of an unbounded variable"
        holder = self.holder()
        if holder.bits:
            return int(count_bits(holder.bits))
        if holder.outline is None:
            return holder.high - holder.low + 1
        if holder.known_size == 0:
            holder.known_size = holder.domain().size()
        return holder.known_size

    def has_holes(self) -> bool:
        """False only if it has every integer between its bounds."""
        holder = self.holder()
        if self.scale != 1 and self.scale != -1:
            return True
        return holder.bits & (holder.bits + 1) != 0 if holder.bits else holder.outline is not None

    def has_at_most(self, count: int) -> bool:
        return self.is_finite() and self.size() <= count

    def contains(self, value: int) -> bool:
        if self.base is None:
            return self._holds(value)
        value -= self.offset
        if self.scale == 1:
            return self.base._holds(value)
        return value % self.scale == 0 and self.base._holds(value // self.scale)

    def _holds(self, value: int) -> bool:
        if value < self.low and not self.unbounded & NO_MIN:
            return False
        if value > self.high and not self.unbounded & NO_MAX:
            return False
        if self.bits:
            place: i64 = value - self.low
            return (self.bits >> place) & 1 == 1
        return self.outline is None or self.outline.contains(value)

    def window(self, start: int) -> i64:
        """The values from `start` on, as a bit mask of WINDOW values."""
        if self.base is None and self.bits:
            return shift_bits(self.bits, self.low - start)
        holder = self.holder()
        if self.scale != 1:
            return self._strided_window(start)
        start -= self.offset
        if holder.bits:
            return shift_bits(holder.bits, holder.low - start)
        bits = low_bits(WINDOW) if holder.outline is None else holder.outline.window(start)
        if not holder.unbounded & NO_MIN and holder.low > start:
            bits &= shift_bits(low_bits(WINDOW), holder.low - start)
        if not holder.unbounded & NO_MAX and holder.high < start + WINDOW:
            bits &= shift_bits(low_bits(WINDOW), holder.high + 1 - start - WINDOW)
        return bits

    def _strided_window(self, start: int) -> i64:
        holder, stride = self.holder(), abs(self.scale)
        bits: i64 = 0
        place = (self.offset - start) % stride
        source = (start + place - self.offset) // self.scale
        while place < WINDOW:
            if holder._holds(source):
                bits |= shift_bits(1, place)
            place += stride
            source += 1 if self.scale > 0 else -1
        return bits

    def domain(self) -> Domain:
        """Exact, except for a stride over very many values: see `Domain.image`."""
        if self.base is not None:
            return self.base.domain().image(self.scale, self.offset)
        if self.bits:
            return of_bits(self.low, self.bits)
        return self.hull() if self.outline is None else self.outline.intersect(self.hull())

    def hull(self) -> Domain:
        """All the integers within a holder's bounds."""
        if self.unbounded == 0:
            return interval(self.low, self.high)
        if self.unbounded == NO_MAX:
            return at_least(self.low)
        return at_most(self.high) if self.unbounded == NO_MIN else EVERYTHING

    def rough_domain(self) -> Domain:
        """Only the bounds of a long stride, whose every value would be an interval."""
        if abs(self.scale) > 1 and self.is_finite() and self.size() > MAX_ROUGH_STRIDE:
            return interval(self.min(), self.max())
        return self.domain()

    def values(self) -> list[int]:
        """The values of a finite variable, rising."""
        if self.base is not None:
            values = [self.from_holder(value) for value in self.base.values()]
            return values if self.scale > 0 else values[::-1]
        bits = self.bits
        if bits == 0:
            return self.domain().values()
        values = []
        while bits:
            values.append(self.low + int(lowest_bit(bits)))
            bits &= bits - 1
        return values

    def save_domain(self, trail: Trail) -> None:
        if self.stamp < trail.boundary:
            entry = trail.save(self, self.stamp)
            entry.low = self.low
            entry.high = self.high
            entry.bits = self.bits
            if self.bits == 0:
                entry.flags = self.unbounded
                entry.value = self.outline
            self.stamp = trail.boundary

    def restore(self, entry: Entry) -> None:
        self.low = entry.low
        self.high = entry.high
        self.bits = entry.bits
        if entry.bits == 0:
            self.unbounded = entry.flags
            self.outline = cast("Domain | None", entry.value)
            self.known_size = 0
        self.stamp = entry.stamp

    def own_memo(self, trail: Trail) -> Memo:
        if self.memo is None:
            self.save_wiring(trail)
            self.memo = Memo(trail.boundary)
        return self.memo

    def save_wiring(self, trail: Trail) -> None:
        """Call before changing the variable's place in a star, or its constraints."""
        if self.wiring_stamp < trail.boundary:
            trail.save(Wiring(self), self.wiring_stamp)
            self.wiring_stamp = trail.boundary


@final
class Chain:
    """An immutable list of variables."""

    def __init__(self, var: IntVar, rest: Chain | None) -> None:
        self.var: Final = var
        self.rest: Final = rest
        self.length: Final[i64] = 1 if rest is None else rest.length + 1


def members(chain: Chain | None) -> list[IntVar]:
    variables: list[IntVar] = []
    while chain is not None:
        variables.append(chain.var)
        chain = chain.rest
    return variables


def length(chain: Chain | None) -> int:
    return 0 if chain is None else int(chain.length)


def without(chain: Chain | None, var: IntVar) -> Chain | None:
    """A chain less one of its members. The part after it is shared."""
    before: list[IntVar] = []
    while chain is not None and chain.var is not var:
        before.append(chain.var)
        chain = chain.rest
    chain = None if chain is None else chain.rest
    while before:
        chain = Chain(before.pop(), chain)
    return chain


@final
class Wiring(Reversible):
    """A snapshot of all of a variable but its domain."""

    def __init__(self, var: IntVar) -> None:
        self.var = var
        self.place = (var.base, var.scale, var.offset, var.table, var.views, var.shadows)
        self.watches = (var.attached, var.on_fixed, var.on_bounds, var.on_domain, var.memo)
        self.counts = (var.occurrences, var.degree, var.wiring_stamp, var.is_hidden)

    def restore(self, entry: Entry) -> None:
        var = self.var
        var.base, var.scale, var.offset, var.table, var.views, var.shadows = self.place
        var.attached, var.on_fixed, var.on_bounds, var.on_domain, var.memo = self.watches
        var.occurrences, var.degree, var.wiring_stamp, var.is_hidden = self.counts
