"""The search of the paper's solver: backtracking that restores arc consistency after each assignment.

This is the compiled part, on the kernel's arrays. A set of values is `width` words, whose bit a of word w
is set if the value w * BITS + a is in the set. A *cell* is one word of one variable's domain.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import Stack, filled
from clpfd.store.integers import count_bits, lowest_bit
from clpfd.vectors import vec

BITS: Final = 56  # whole bytes, and still a small integer
POLL_INTERVAL: Final = 1024
_NONE: Final = -1


@final
class Variable:
    def __init__(self, degree: i64, targets: list[int], conflicts: list[int]) -> None:
        """Of targets[k], a cell of a neighbour, its value a rules out conflicts[a * len(targets) + k]."""
        self.degree: Final = degree
        self.targets: Final[vec[i64]] = vec[i64](targets)
        self.conflicts: Final[vec[i64]] = vec[i64](conflicts)


@final
class Search:
    """One search for a first solution, which calls `poll` every so often and ends at `limit` backtracks."""

    def __init__(
        self, variables: list[Variable], cells: list[int], width: i64, poll: Callable[[], None], limit: i64
    ) -> None:
        self.variables: Final = variables
        self.count: Final[i64] = len(variables)
        self.width: Final = width
        self.cells: Final[vec[i64]] = vec[i64](cells)
        self.owners: Final[vec[i64]] = vec[i64]([cell // int(width) for cell in range(len(cells))])
        self.degrees: Final[vec[i64]] = vec[i64]([variable.degree for variable in variables])
        self.sizes: Final[vec[i64]] = filled(self.count)
        for cell in range(len(self.cells)):
            self.sizes[self.owners[cell]] += count_bits(self.cells[cell])
        self.is_assigned: Final[vec[i64]] = filled(self.count)
        # The variables that have lost values since their neighbours were last revised against them.
        self.changed: Final[vec[i64]] = vec[i64](list(range(len(variables))))
        self.changes: i64 = self.count
        self.is_changed: Final[vec[i64]] = filled(self.count, 1)
        self.rows: Final[vec[i64]] = filled(width * BITS)  # where the conflicts of a domain's values start
        self.trail: Final = Stack()  # pairs of a cell and the values that it lost
        self.poll: Final = poll
        self.limit: Final = limit
        self.until_poll: i64 = 0
        self.backtracks: i64 = 0
        self.refuted: i64 = 0
        self.gave_up = False

    def run(self) -> bool:
        """Whether it finds a solution. If so, every domain is left as its one value in that solution."""
        if any(size == 0 for size in self.sizes) or not self.propagate():
            return False
        # For each variable being assigned: itself, the trail before its first value, and its last value.
        choices: list[list[int]] = []
        while (variable := self.select()) != _NONE:
            self.is_assigned[variable] = 1
            choices.append([variable, self.trail.size, _NONE])
            while not self.assign_next(choices[-1]):
                self.is_assigned[choices.pop()[0]] = 0
                if not choices:
                    return False
                if self.backtracks >= self.limit:
                    self.gave_up = True
                    return False
                self.backtracks += 1
        return True

    def select(self) -> i64:
        """dom/deg: the first unassigned variable with the fewest values for its number of constraints."""
        best: i64 = _NONE
        for variable in range(self.count):
            if not self.is_assigned[variable] and (
                best == _NONE
                or self.sizes[variable] * self.degrees[best] < self.sizes[best] * self.degrees[variable]
            ):
                best = variable
        return best

    def next_value(self, variable: i64, after: i64) -> i64:
        for word in range((after + 1) // BITS, self.width):
            skipped = max(after + 1 - word * BITS, 0)
            bits = self.cells[variable * self.width + word] >> skipped
            if bits:
                return word * BITS + skipped + lowest_bit(bits)
        return _NONE

    def assign_next(self, choice: list[int]) -> bool:
        """Assign the least untried value that arc consistency does not refute, if there is one."""
        variable: i64 = choice[0]
        while True:
            self.undo_to(choice[1])
            value = self.next_value(variable, choice[2])
            if value == _NONE:
                return False
            choice[2] = value
            if self.sizes[variable] == 1:
                return True  # Arc consistency has already drawn every conclusion from this value.
            for word in range(self.width):
                cell = variable * self.width + word
                kept: i64 = 1 if word == value // BITS else 0
                self.remove(cell, self.cells[cell] & ~(kept << (value % BITS)))
            if self.propagate():
                return True
            self.refuted += 1

    def propagate(self) -> bool:
        """Restore arc consistency (AC-3 over variables). False if that would empty a domain."""
        while self.changes:
            self.until_poll -= 1
            if self.until_poll < 0:
                self.until_poll = POLL_INTERVAL
                self.poll()
            if not self.revise_neighbours(self.take_smallest_changed()):
                return False
        return True

    def take_smallest_changed(self) -> i64:
        """Any order gives the same domains, but small ones prune most and so fail soonest."""
        least: i64 = 1 << 60
        for place in range(self.changes):
            least = min(least, (self.sizes[self.changed[place]] << 30) + place)
        place = least & ((1 << 30) - 1)
        variable = self.changed[place]
        self.changes -= 1
        self.changed[place] = self.changed[self.changes]
        self.is_changed[variable] = 0
        return variable

    def revise_neighbours(self, variable: i64) -> bool:
        """Take from each neighbour the values that conflict with every value of this one."""
        source = self.variables[variable]
        rows, targets, conflicts = self.rows, source.targets, source.conflicts
        size: i64 = 0
        for word in range(self.width):
            bits = self.cells[variable * self.width + word]
            while bits:
                rows[size] = (word * BITS + lowest_bit(bits)) * len(targets)
                size += 1
                bits &= bits - 1
        # The first rows nearly always decide, so they are read with no test between them.
        first, second, third = rows[0], rows[min(1, size - 1)], rows[min(2, size - 1)]
        for k in range(len(targets)):
            cell = targets[k]
            unsupported = (
                self.cells[cell] & conflicts[first + k] & conflicts[second + k] & conflicts[third + k]
            )
            row: i64 = 3
            while unsupported and row < size:
                unsupported &= conflicts[rows[row] + k]
                row += 1
            if unsupported and not self.remove(cell, unsupported):
                return False
        return True

    def remove(self, cell: i64, values: i64) -> bool:
        """False if its variable has no value left."""
        variable = self.owners[cell]
        self.trail.push(cell)
        self.trail.push(values)
        self.cells[cell] ^= values
        if not self.is_changed[variable]:
            self.is_changed[variable] = 1
            self.changed[self.changes] = variable
            self.changes += 1
        self.sizes[variable] -= count_bits(values)
        return self.sizes[variable] > 0

    def undo_to(self, size: i64) -> None:
        """Go back to an earlier state, which was arc consistent."""
        trail = self.trail.items
        for place in range(size, self.trail.size, 2):
            cell, values = trail[place], trail[place + 1]
            self.cells[cell] |= values
            self.sizes[self.owners[cell]] += count_bits(values)
            self.is_changed[self.owners[cell]] = 0
        self.trail.size = size
        self.changes = 0
