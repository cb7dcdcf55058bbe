"""Sets of values as bit masks, however far apart the values lie."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.store.domain import Domain
from clpfd.store.integers import WINDOW, highest_bit, lowest_bit
from clpfd.store.store import Store
from clpfd.store.variable import IntVar


@final
class _Stretch:
    """One window of values: bit i of `bits` is the value start + i, and has the place `place` + i."""

    def __init__(self, start: int, bits: i64, place: int) -> None:
        self.start: Final = start
        self.bits: Final = bits
        self.place: Final = place
        self.next: _Stretch | None = None


@final
class Numbering:
    """Gives each value of a finite set its place in a mask. An interval is numbered from 0, with no gaps."""

    def __init__(self, values: Domain) -> None:
        self.first: Final = _Stretch(values.min(), values.window(values.min()), 0)
        last = self.first
        while last.start + WINDOW <= values.max():
            start = values.round_up(last.start + WINDOW)
            stretch = _Stretch(start, values.window(start), last.place + int(highest_bit(last.bits)) + 1)
            last.next = stretch
            last = stretch
        self.size: Final = last.place + int(highest_bit(last.bits)) + 1  # the number of places

    def mask(self, var: IntVar) -> int:
        """The places of those of the variable's values that are numbered."""
        mask = int(var.window(self.first.start) & self.first.bits)
        stretch = self.first.next
        while stretch is not None:
            bits = var.window(stretch.start) & stretch.bits
            if bits:
                mask |= int(bits) << stretch.place
            stretch = stretch.next
        return mask

    def remove(self, store: Store, var: IntVar, mask: int) -> bool:
        """Remove the values at these places."""
        stretch: _Stretch | None = self.first
        while stretch is not None:
            bits: i64 = (mask >> stretch.place) & int(stretch.bits)
            while bits:
                if not store.remove(var, stretch.start + int(lowest_bit(bits))):
                    return False
                bits &= bits - 1
            stretch = stretch.next
        return True
