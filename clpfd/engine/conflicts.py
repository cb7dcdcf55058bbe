"""Levels of decisions, and the nogood that a conflict teaches: resolution back to one atom of its level."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import Stack, atom_of, filled, negation, put
from clpfd.engine.branching import Brancher
from clpfd.engine.kernel import Kernel, Rule
from clpfd.store.rows import SLOT_BITS, SLOT_MASK, TRUE
from clpfd.vectors import vec

_NOWHERE: Final = -1
KEPT: Final = 1  # as a premise; no open atom is on this slot
_CYCLE_STARTS: Final = 3
_RISES: Final = 3


@final
class Levels:
    """Level n is the part of the trail after the n-th decision. Level 0 is not kept on the trail."""

    def __init__(self, kernel: Kernel, brancher: Brancher) -> None:
        self.kernel: Final = kernel
        self.brancher = brancher
        self.starts: Final = Stack()
        self._reason_starts: Final = Stack()

    def open(self) -> None:
        self.starts.push(self.kernel.top)
        self._reason_starts.push(self.kernel.reasons.size)

    def of(self, place: i64) -> i64:
        low: i64 = 0
        high = self.starts.size
        while low < high:
            middle = (low + high) >> 1
            if self.starts.items[middle] <= place:
                low = middle + 1
            else:
                high = middle
        return low

    def return_to(self, level: i64) -> None:
        if level < self.starts.size:
            self.unwind(self.starts.items[level])
            self.kernel.reasons.size = self._reason_starts.items[level]
            self.starts.size = self._reason_starts.size = level

    def unwind(self, mark: i64) -> None:
        kernel = self.kernel
        for place in range(kernel.top - 2, mark - 2, -2):
            slot = kernel.trail[place]
            if kernel.owners[slot]:
                put(kernel.latest, slot, kernel.causes[place + 1])
                self.brancher.release(slot & -2)
        kernel.effort += (kernel.top - mark) >> 1
        kernel.undo(mark)

    def settle_root(self) -> None:
        """At a fixpoint of level 0: its bounds need no reasons any more."""
        kernel = self.kernel
        for place in range(0, kernel.top, 2):
            slot = kernel.trail[place]
            kernel.roots[slot] = kernel.state[slot]
            kernel.latest[slot] = _NOWHERE
        kernel.top = kernel.head = kernel.reasons.size = 0


@final
class Analysis:
    def __init__(self, kernel: Kernel, levels: Levels) -> None:
        self.kernel: Final = kernel
        self.levels: Final = levels
        # What stands in a nogood for all of level 1: the one assumption, or TRUE if the nogood is to be
        # dropped with the assumptions. With KEPT, its atoms stay.
        self.premise: i64 = KEPT
        self._folded: i64 = 0  # the premise stands for the trail up to here
        self._needs_premise = False
        # The result. Its first atom is of `level`, and its second of `return_level`, the next highest.
        self.nogood: Final = Stack()
        self.level: i64 = 0
        self.return_level: i64 = 0
        self.glue: i64 = 0
        # For each variable in the nogood: the bound that is needed, and where on the trail it was reached.
        self._needs: Final[vec[i64]] = filled(len(kernel.state))
        self._places: Final[vec[i64]] = filled(len(kernel.state), _NOWHERE)
        self._involved: Final = Stack()
        self._atoms: Final = Stack()
        self._start: i64 = 0  # of the level
        self._unresolved: i64 = 0  # atoms of the level

    def analyse(self) -> bool:
        """After a refused atom. False if the assumptions are to blame."""
        kernel, atoms = self.kernel, self._atoms
        self._explain(kernel.refused, kernel.refused_cause, kernel.top)
        atoms.push(negation(kernel.refused))
        place: i64 = _NOWHERE
        for index in range(atoms.size):
            place = max(place, self._place_of(atoms.items[index]))
        self.level = self.levels.of(place)
        if self.level <= 1:
            return False
        self._folded = 0 if self.premise == KEPT else self.levels.starts.items[1]
        self._needs_premise = False
        self._start = self.levels.starts.items[self.level - 1]
        self._unresolved = self._involved.size = 0
        self._include()
        while True:
            while self._places[kernel.trail[place]] != place:
                place -= 2
            var = kernel.trail[place]
            self.levels.unwind(place + 2)  # so that earlier bounds are quick to find
            if self._unresolved == 1:
                self._conclude(var)
                return True
            self._places[var] = _NOWHERE
            self._unresolved -= 1
            self._explain(atom_of(var, self._needs[var]), kernel.causes[place], place)
            self._include()

    def core(self) -> list[int]:
        """Where the assumptions are to blame: the slots of those that are."""
        kernel, slots = self.kernel, list[int]()
        self._folded = self._start = self._unresolved = self._involved.size = self._atoms.size = 0
        if kernel.refused_cause < 0:
            slots.append(kernel.refused & SLOT_MASK)
        else:
            self._explain(kernel.refused, kernel.refused_cause, kernel.top)
        self._atoms.push(negation(kernel.refused))
        self._include()
        for place in range(kernel.top - 2, -2, -2):
            var = kernel.trail[place]
            if self._places[var] == place:
                self._places[var] = _NOWHERE
                if kernel.causes[place] < 0:
                    slots.append(var)
                else:
                    self._explain(atom_of(var, self._needs[var]), kernel.causes[place], place)
                    self._include()
        return slots

    def refutes_cycle(self, rule: Rule, start: i64) -> bool:
        """Fail if a bound that has kept rising since that place is its own cause. The rule keeps why."""
        kernel, tries = self.kernel, _CYCLE_STARTS
        for place in range(kernel.top - 2, max(kernel.top - 100, start), -2):
            var, earlier = kernel.trail[place], place
            for _ in range(_RISES):
                earlier = kernel.causes[earlier + 1] if kernel.owners[var] and earlier >= start else -1
            if earlier < start or kernel.latest[var] != place or tries == 0:
                continue
            tries -= 1
            reasons = self._cycle_behind(atom_of(var, kernel.state[var]))
            if reasons is not None:
                first = kernel.reasons.size
                for atom in reasons:
                    kernel.reasons.push(atom)
                return not kernel.fail(rule.close_reason(kernel, first))
        return False

    def _cycle_behind(self, atom: i64) -> list[int] | None:
        """Follow the newest reason of each bound. Gives the other reasons along a cycle, if it meets one."""
        kernel, atoms = self.kernel, self._atoms
        reasons: list[int] = []
        met: dict[int, tuple[int, int]] = {}  # each slot with its atom, and the reasons until then
        for _ in range(min(len(kernel.state), 2000)):
            var, place = atom & SLOT_MASK, self._place_of(atom)
            if var in met:
                return reasons[met[var][1] :] if atom < met[var][0] else None
            if place == _NOWHERE or kernel.causes[place] < 0:
                return None
            met[var], cause = (atom, len(reasons)), kernel.causes[place]
            self._explain(atom, cause, place)
            ranked = sorted(
                [(int(self._place_of(atoms.items[i])), int(atoms.items[i])) for i in range(atoms.size)]
            )
            atom = ranked.pop()[1] if ranked else TRUE
            reasons += [reason for _, reason in ranked]
            if not kernel.rules[cause & SLOT_MASK].passes_on(atom & SLOT_MASK, var, cause >> SLOT_BITS):
                met.clear()
        return None

    def _explain(self, atom: i64, cause: i64, time: i64) -> None:
        self._atoms.size = 0
        self.kernel.rules[cause & SLOT_MASK].explain(self.kernel, atom, cause >> SLOT_BITS, time, self._atoms)
        self.kernel.effort += 6 + 3 * self._atoms.size

    def _place_of(self, atom: i64) -> i64:
        """Where on the trail a true atom became so."""
        kernel, bound = self.kernel, atom >> SLOT_BITS
        if kernel.roots[atom & SLOT_MASK] >= bound:
            return _NOWHERE
        place = kernel.latest[atom & SLOT_MASK]
        while kernel.trail[place + 1] >= bound:
            place = kernel.causes[place + 1]
        return place

    def _include(self) -> None:
        for index in range(self._atoms.size):
            atom = self._atoms.items[index]
            var, bound = atom & SLOT_MASK, atom >> SLOT_BITS
            known = self._places[var]
            if (known != _NOWHERE and self._needs[var] >= bound) or self.kernel.roots[var] >= bound:
                continue
            place = self._place_of(atom)
            if place < self._folded:
                self._needs_premise = True
                continue
            if known == _NOWHERE:
                self._involved.push(var)
            self.levels.brancher.blame(atom)
            if known < self._start <= place:
                self._unresolved += 1
            self._needs[var], self._places[var] = bound, place

    def _conclude(self, last: i64) -> None:
        nogood, involved = self.nogood, self._involved
        nogood.size = self.return_level = 0
        nogood.push(atom_of(last, self._needs[last]))
        self._places[last] = _NOWHERE
        members: i64 = 0
        for index in range(involved.size):  # a variable may have come twice
            var = involved.items[index]
            if self._places[var] >= 0:
                self._places[var] = -2 - self._places[var]
                involved.items[members] = var
                members += 1
        levels_met: i64 = 0
        self.glue = 1
        for index in range(members):
            var = involved.items[index]
            place = -2 - self._places[var]
            if self._is_implied(atom_of(var, self._needs[var]), place, 2):
                continue
            nogood.push(atom_of(var, self._needs[var]))
            level = self.levels.of(place)
            if not levels_met >> (level % 62) & 1:
                bit: i64 = 1
                levels_met |= bit << (level % 62)
                self.glue += 1
            if level > self.return_level:
                self.return_level = level
                newest = nogood.size - 1
                nogood.items[newest], nogood.items[1] = nogood.items[1], nogood.items[newest]
        for index in range(members):
            self._places[involved.items[index]] = _NOWHERE
        if self._needs_premise and self.premise != TRUE:
            self._add_premise()
        if nogood.size > 1 or self.premise == TRUE:
            self.return_level = max(self.return_level, 1)

    def _add_premise(self) -> None:
        if self.kernel.roots[self.premise & SLOT_MASK] >= self.premise >> SLOT_BITS:
            return  # it always holds, so it cannot be watched
        for index in range(self.nogood.size):
            if self.nogood.items[index] & SLOT_MASK == self.premise & SLOT_MASK:
                return  # a stronger atom implies it
        self.nogood.push(self.premise)

    def _is_implied(self, atom: i64, place: i64, depth: i64) -> bool:
        """Whether atoms of the nogood from before that place imply it, within so many steps."""
        kernel, atoms = self.kernel, self._atoms
        cause = kernel.causes[place]
        if cause < 0:
            return False
        start = atoms.size
        kernel.rules[cause & SLOT_MASK].explain(kernel, atom, cause >> SLOT_BITS, place, atoms)
        kernel.effort += 4 + atoms.size - start
        is_implied = True
        for index in range(start, atoms.size):
            reason = atoms.items[index]
            var, bound = reason & SLOT_MASK, reason >> SLOT_BITS
            is_member = self._places[var] < _NOWHERE and -2 - self._places[var] < place
            if kernel.roots[var] >= bound or (is_member and self._needs[var] >= bound):
                continue
            reached = self._place_of(reason) if depth or self._folded else self._folded
            if reached < self._folded:
                self._needs_premise = True
            elif depth == 0 or not self._is_implied(reason, reached, depth - 1):
                is_implied = False
                break
        atoms.size = start
        return is_implied
