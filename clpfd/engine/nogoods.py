"""Sets of atoms that cannot all hold, with two of each watched. Connectives and learning both make them."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import Stack, filled, negation, put, widened
from clpfd.engine.kernel import Kernel, Layout, Rule
from clpfd.store.rows import SLOT_BITS, SLOT_MASK
from clpfd.vectors import vec

# A nogood is its size, its glue, its age, where the last look for an open atom ended, and its atoms.
# The first two of those are watched.
HEADER: Final = 4
# The glue is how many decisions a learned nogood tied together. Those with little are kept for good.
LASTING_GLUE: Final = 2
_MOST_STRETCHES: Final = 64


@final
class Nogoods(Rule):
    def __init__(self, layout: Layout, given: list[list[int]], watched: list[int]) -> None:
        """Each nogood has two or more open atoms, on different slots. Those and later ones are `watched`."""
        super().__init__(layout)
        self.arena = Stack()
        self.learned: i64 = 0
        # A slot's bounds are cut into stretches, so that a small move reads few of its watches.
        self.first_lists: Final[vec[i64]] = filled(layout.state.size)
        self.first_bounds: Final[vec[i64]] = layout.state.frozen()
        self.shifts: Final[vec[i64]] = filled(layout.state.size)
        count: i64 = 0
        for slot in watched:
            self.first_bounds[slot] += 1
            span = max(layout.high(slot) - self.first_bounds[slot], 0)
            while span >> self.shifts[slot] >= _MOST_STRETCHES:
                self.shifts[slot] += 1
            self.first_lists[slot] = count
            layout.watch(slot, self, slot if span else ~count)  # a truth value has one stretch
            count += (span >> self.shifts[slot]) + 1
        # For each stretch, triples: a watched atom, another whose denial makes a visit needless, the nogood.
        self.watches: Final[vec[vec[i64]]] = vec[vec[i64]]([vec[i64]()] * count)
        self.sizes: Final[vec[i64]] = filled(count)
        atoms = Stack()
        for nogood in given:
            atoms.size = 0
            for atom in nogood:
                atoms.push(atom)
            self.add(atoms, 0)

    def add(self, atoms: Stack, glue: i64) -> i64:
        """Gives the cause for denying one of the atoms."""
        arena = self.arena
        nogood = arena.size
        arena.push(atoms.size)
        arena.push(glue)
        arena.push(0)
        arena.push(0)
        for index in range(atoms.size):
            arena.push(atoms.items[index])
        self._watch(atoms.items[0], atoms.items[1], nogood)
        self._watch(atoms.items[1], atoms.items[0], nogood)
        if glue > LASTING_GLUE:
            self.learned += 1
        return self.cause(nogood)

    def _stretch(self, slot: i64, bound: i64) -> i64:
        return self.first_lists[slot] + ((bound - self.first_bounds[slot]) >> self.shifts[slot])

    def _watch(self, atom: i64, other: i64, nogood: i64) -> None:
        stretch = self._stretch(atom & SLOT_MASK, atom >> SLOT_BITS)
        items, size = self.watches[stretch], self.sizes[stretch]
        if size == len(items):
            items = self.watches[stretch] = widened(items, size, 2 * size + 6)
        items[size] = atom
        items[size + 1] = other
        items[size + 2] = nogood
        put(self.sizes, stretch, size + 3)

    def _unwatch(self, items: vec[i64], stretch: i64, index: i64) -> None:
        size = self.sizes[stretch] - 3
        items[index] = items[size]
        items[index + 1] = items[size + 1]
        items[index + 2] = items[size + 2]
        put(self.sizes, stretch, size)

    def notify(self, kernel: Kernel, tag: i64, was: i64, now: i64) -> bool:
        if tag < 0:
            return self.sizes[~tag] == 0 or self._visit(kernel, ~tag, was, now)
        for stretch in range(self._stretch(tag, was + 1), self._stretch(tag, now) + 1):
            if self.sizes[stretch] and not self._visit(kernel, stretch, was, now):
                return False
        return True

    def _visit(self, kernel: Kernel, stretch: i64, was: i64, now: i64) -> bool:
        items, arena = self.watches[stretch], self.arena.items
        kernel.effort += self.sizes[stretch] >> 1
        index: i64 = 0
        while index < self.sizes[stretch]:
            atom = items[index]
            bound = atom >> SLOT_BITS
            if bound <= was or bound > now or kernel.denies(items[index + 1]):
                index += 3
                continue
            nogood = items[index + 2]
            first = nogood + HEADER
            other = arena[first] + arena[first + 1] - atom
            items[index + 1] = other
            if kernel.denies(other):
                index += 3
                continue
            end, left = first + arena[nogood], arena[nogood] - 2
            place = first + 2 + arena[nogood + 3]
            while left and kernel.holds(arena[place]):
                place = place + 1 if place + 1 < end else first + 2
                left -= 1
            kernel.effort += 4 + ((arena[nogood] - left) >> 1)
            if left == 0:
                if not kernel.impose(negation(other), self.cause(nogood)):
                    return False
                index += 3
            elif kernel.denies(arena[place]):  # nothing can break the nogood until that is undone
                items[index + 1] = arena[place]
                index += 3
            else:
                arena[nogood + 3] = place - first - 2
                arena[first], arena[first + 1], arena[place] = other, arena[place], atom
                self._watch(arena[first + 1], other, nogood)
                self._unwatch(items, stretch, index)
        return True

    def explain(self, kernel: Kernel, atom: i64, detail: i64, time: i64, reasons: Stack) -> None:
        arena = self.arena.items
        arena[detail + 2] = 0
        denied = (atom & SLOT_MASK) ^ 1
        for place in range(detail + HEADER, detail + HEADER + arena[detail]):
            if arena[place] & SLOT_MASK != denied:
                reasons.push(arena[place])

    def forget(self, kernel: Kernel) -> None:
        """With no decision taken: drop what the bounds settle, and learned nogoods that have lain idle."""
        old, size = self.arena.items, self.arena.size
        self.arena = Stack()
        self.learned = 0
        for stretch in range(len(self.sizes)):
            self.sizes[stretch] = 0
        atoms = Stack()
        end: i64 = 0
        while end < size:
            first, glue, age = end + HEADER, old[end + 1], old[end + 2] + 1
            end = first + old[end]
            is_kept = glue <= LASTING_GLUE or age <= (3 if glue <= 3 * LASTING_GLUE else 1)
            atoms.size = 0
            for place in range(first, end):
                is_kept = is_kept and not kernel.denies(old[place])
                if not kernel.holds(old[place]):
                    atoms.push(old[place])
            if is_kept:
                nogood = self.add(atoms, glue) >> SLOT_BITS
                self.arena.items[nogood + 2] = age
        kernel.effort += size

    def truncate(self, size: i64) -> None:
        """With no decision taken: drop the nogoods from that place of the arena on."""
        arena, nogood = self.arena.items, size
        while nogood < self.arena.size:
            for place in range(nogood + HEADER, nogood + HEADER + 2):
                stretch = self._stretch(arena[place] & SLOT_MASK, arena[place] >> SLOT_BITS)
                index = self.sizes[stretch] - 3
                while self.watches[stretch][index + 2] != nogood:
                    index -= 3
                self._unwatch(self.watches[stretch], stretch, index)
            if arena[nogood + 1] > LASTING_GLUE:
                self.learned -= 1
            nogood += HEADER + arena[nogood]
        self.arena.size = size
