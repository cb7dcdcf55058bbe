"""The model's nogoods of two atoms, which are most of them. They need no watches that move."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import Stack
from clpfd.engine.kernel import Kernel, Layout, Rule
from clpfd.store.rows import SLOT_BITS, SLOT_MASK, negated
from clpfd.vectors import vec


@final
class Implications(Rule):
    def __init__(self, layout: Layout, nogoods: list[list[int]]) -> None:
        super().__init__(layout)
        by_slot: dict[int, dict[tuple[int, int], None]] = {}
        for one, other in nogoods:
            by_slot.setdefault(one & SLOT_MASK, {})[one, negated(other)] = None
            by_slot.setdefault(other & SLOT_MASK, {})[other, negated(one)] = None
        # For each slot: how many, and then pairs of an atom on it and what that implies, by rising bounds.
        items: list[int] = []
        for slot, pairs in by_slot.items():
            layout.watch(slot, self, len(items))
            items.append(len(pairs))
            for atom, implied in sorted(pairs):
                items += [atom, implied]
        self.items: Final[vec[i64]] = vec[i64](items)

    def notify(self, kernel: Kernel, tag: i64, was: i64, now: i64) -> bool:
        place, count = tag + 1, self.items[tag]
        end = place + 2 * count
        while count and self.items[place] >> SLOT_BITS <= was:
            half = count >> 1
            if self.items[place + 2 * half] >> SLOT_BITS <= was:
                place, count = place + 2 * half + 2, count - half - 1
            else:
                count = half
        while place < end and self.items[place] >> SLOT_BITS <= now:
            kernel.effort += 1
            if not kernel.impose(self.items[place + 1], self.cause(place)):
                return False
            place += 2
        return True

    def explain(self, kernel: Kernel, atom: i64, detail: i64, time: i64, reasons: Stack) -> None:
        reasons.push(self.items[detail])
