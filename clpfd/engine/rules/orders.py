"""source + gap <= target, if a condition holds. One rule has all the orders from a source."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import Stack, atom_of, negation
from clpfd.engine.kernel import Kernel, Layout, Rule
from clpfd.store.rows import SLOT_BITS, SLOT_MASK, TRUE
from clpfd.vectors import vec

_SOURCE: Final = -1


@final
class Orders(Rule):
    def __init__(self, layout: Layout, source: i64, arcs: vec[i64]) -> None:
        """An arc is a target, a gap and a condition. Its mirror image must be among another rule's."""
        super().__init__(layout)
        self.source: Final = source
        self.arcs: Final[vec[i64]] = arcs
        layout.watch(source, self, _SOURCE)
        for arc in range(0, len(arcs), 3):
            if arcs[arc + 2] != TRUE:
                layout.watch(arcs[arc + 2] & SLOT_MASK, self, arc)

    def notify(self, kernel: Kernel, tag: i64, was: i64, now: i64) -> bool:
        return self.run(kernel) if tag == _SOURCE else self._follow(kernel, tag, kernel.state[self.source])

    def run(self, kernel: Kernel) -> bool:
        low = kernel.state[self.source]
        kernel.effort += len(self.arcs) >> 2
        for arc in range(0, len(self.arcs), 3):
            if not self._follow(kernel, arc, low):
                return False
        return True

    def _follow(self, kernel: Kernel, arc: i64, low: i64) -> bool:
        target, bound = self.arcs[arc], low + self.arcs[arc + 1]
        if bound <= kernel.state[target]:
            return True
        condition = self.arcs[arc + 2]
        if kernel.holds(condition):
            return kernel.lift(target, bound, self.cause(2 * arc))
        return bound <= kernel.high(target) or kernel.impose(negation(condition), self.cause(2 * arc + 1))

    def explain(self, kernel: Kernel, atom: i64, detail: i64, time: i64, reasons: Stack) -> None:
        arc = detail >> 1
        target, gap = self.arcs[arc], self.arcs[arc + 1]
        if detail & 1:
            high = -kernel.low_at(target ^ 1, time)
            reasons.push(atom_of(target ^ 1, -high))
            reasons.push(atom_of(self.source, max(high + 1 - gap, kernel.roots[self.source])))
        else:
            reasons.push(self.arcs[arc + 2])
            reasons.push(atom_of(self.source, max((atom >> SLOT_BITS) - gap, kernel.roots[self.source])))

    def passes_on(self, source: i64, target: i64, detail: i64) -> bool:
        return source == self.source and not detail & 1 and self.arcs[(detail >> 1) + 2] & SLOT_MASK != source
