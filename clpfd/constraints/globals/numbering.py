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


@final
class Numbering:
    """Gives each value of a finite set its place in a mask. An interval is numbered from 0, with no gaps."""

    def __init__(self, values: Domain) -> None:
        self.stretches: Final[list[_Stretch]] = []
        self.size = 0  # the number of places
        start = values.min()
        while start <= values.max():
            start = values.round_up(start)
            self.stretches.append(_Stretch(start, values.window(start), self.size))
            self.size += int(highest_bit(values.window(start))) + 1
            start += WINDOW

    def mask(self, var: IntVar) -> int:
        """The places of those of the variable's values that are numbered."""
        mask = 0
        for stretch in self.stretches:
            bits = var.window(stretch.start) & stretch.bits
            if bits:
                mask |= int(bits) << stretch.place
        return mask

    def remove(self, store: Store, var: IntVar, mask: int) -> bool:
        """Remove the values at these places."""
        for stretch in self.stretches:
            bits: i64 = (mask >> stretch.place) & int(stretch.bits)
            while bits:
                if not store.remove(var, stretch.start + int(lowest_bit(bits))):
                    return False
                bits &= bits - 1
        return True
