"""Disequalities and all_different/1: once a variable is fixed, values leave the others."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import WORD, WORD_BITS, Stack
from clpfd.engine.kernel import Kernel, Layout, Rule
from clpfd.store.rows import SLOT_MASK
from clpfd.vectors import vec


@final
class Apart(Rule):
    """All that says `target #\\= source + offset` of one source, a word of offsets at a time."""

    def __init__(self, layout: Layout, source: i64, offsets: dict[int, list[int]]) -> None:
        super().__init__(layout)
        self.source: Final = source
        # Triples of a target, an offset and the word of offsets from there on.
        sole, others = Stack(), Stack()
        for target, gaps in offsets.items():
            is_sole = layout.word_count(target) == 1
            arcs = sole if is_sole else others
            start = arcs.size
            for gap in sorted(set(gaps)):
                offset: i64 = gap - layout.low(target) if is_sole else gap
                if arcs.size == start or offset - arcs.items[arcs.size - 2] >= WORD - 1:
                    arcs.push(target)
                    arcs.push(offset)
                    arcs.push(0)
                bit: i64 = 1
                arcs.items[arcs.size - 1] |= bit << (offset - arcs.items[arcs.size - 2])
        self.sole: Final[vec[i64]] = sole.frozen()  # for targets with one word, counted from its first bit
        self.others: Final[vec[i64]] = others.frozen()
        layout.watch(source, self, 0, True)

    def notify(self, kernel: Kernel, tag: i64, was: i64, now: i64) -> bool:
        value = kernel.state[self.source]
        kernel.effort += (len(self.sole) >> 2) + len(self.others)
        for arc in range(0, len(self.sole), 3):
            target, shift = self.sole[arc], value + self.sole[arc + 1]
            if (shift + WORD) >> (WORD_BITS + 1) == 0:
                bits = kernel.state[kernel.words[target]]
                banned = self.sole[arc + 2] << shift if shift >= 0 else self.sole[arc + 2] >> -shift
                if bits & banned and not kernel.set_sole_word(target, bits & ~banned):
                    return False
        for arc in range(0, len(self.others), 3):
            if not kernel.strip(self.others[arc], value + self.others[arc + 1], self.others[arc + 2]):
                return False
        return True


@final
class AllDifferent(Rule):
    """Its members are pairs of a variable and an offset. It visits only those that it has not seen fixed."""

    def __init__(self, layout: Layout, members: vec[i64]) -> None:
        super().__init__(layout)
        self.members: Final[vec[i64]] = members
        self.unseen: Final[vec[i64]] = vec[i64](list(range(0, len(members), 2)))
        self.count: Final = layout.new_cell(len(self.unseen))
        for member in self.unseen:
            layout.watch(members[member], self, member, True)

    def notify(self, kernel: Kernel, tag: i64, was: i64, now: i64) -> bool:
        value = kernel.state[self.members[tag]] + self.members[tag + 1]
        last = kernel.state[self.count] - 1
        kernel.set(self.count, last)
        kernel.effort += last
        for index in range(last):
            member = self.unseen[index]
            if member == tag:
                member = self.unseen[index] = self.unseen[last]
                self.unseen[last] = tag
            if not kernel.remove(self.members[member], value - self.members[member + 1]):
                return False
        return True


@final
class Unequal(Rule):
    """sum(weight * variable) #\\= total, if a condition holds. It acts once one variable is left."""

    def __init__(self, layout: Layout, terms: vec[i64], total: i64, violation: i64) -> None:
        """`violation` is the atom that holds if they are equal."""
        super().__init__(layout)
        self.terms: Final[vec[i64]] = terms
        self.total: Final = total
        self.violation: Final = violation
        self.last_free: i64 = 0  # where to look first
        for index in range(0, len(terms), 2):
            layout.watch(terms[index], self, 0, True)
        layout.watch((violation & SLOT_MASK) ^ 1, self)

    def run(self, kernel: Kernel) -> bool:
        rest = self.total
        free: i64 = -1
        start, size = self.last_free, len(self.terms)
        for step in range(start, start + size, 2):
            index = step - size if step >= size else step
            var = self.terms[index]
            if kernel.is_fixed(var):
                rest -= self.terms[index + 1] * kernel.state[var]
            elif free >= 0:
                return True
            else:
                free = self.last_free = index
        if free < 0:
            return rest != 0 or kernel.impose(self.violation)
        weight = self.terms[free + 1]
        if rest % weight or not kernel.denies(self.violation):
            return True
        return kernel.remove(self.terms[free], rest // weight)
