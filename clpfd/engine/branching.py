"""What to decide next: the variable most active in recent conflicts, towards a value that it has had."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import atom_of, filled, floats, negation, put
from clpfd.engine.kernel import Kernel
from clpfd.store.rows import SLOT_BITS, SLOT_MASK, TRUE
from clpfd.vectors import vec

_GROWTH: Final = 1 / 0.95  # of the weight of a conflict over the one before
_ABSENT: Final = -1
_NEVER: Final = -2  # in the heap
# A variable with more values is decided late and by its bounds, so that its units do not matter.
_WIDE: Final = 100
_WIDE_WEIGHT: Final = 1e-9


@final
class Brancher:
    def __init__(self, kernel: Kernel, variables: list[int]) -> None:
        """Until there are conflicts, the variables come in the order given."""
        self.kernel: Final = kernel
        size = len(kernel.state)
        self.activities: Final[vec[float]] = floats(size)
        self.ideal: Final[vec[i64]] = filled(size)  # the value of each that is best for the cost
        self.recent: Final[vec[i64]] = filled(size)  # that it had last
        self.best: Final[vec[i64]] = filled(size)  # and that it has in the best solution
        self.has_best = self.follows_best = False
        self._pivots: Final[vec[i64]] = filled(size)  # the atom on it that the last conflict needed
        self._shares: Final[vec[float]] = floats(size)  # of the weight of a conflict
        self._weight = 1.0
        self._heap: Final[vec[i64]] = vec[i64](variables)
        self._size: i64 = 0
        self._places: Final[vec[i64]] = filled(size, _NEVER)
        self.variables: Final[vec[i64]] = vec[i64](variables)
        for place, var in enumerate(variables):
            self._shares[var] = _WIDE_WEIGHT if kernel.high(var) - kernel.state[var] > _WIDE else 1.0
            self.activities[var] = 1e-6 * self._shares[var] / float(place + 1)
            self.ideal[var] = kernel.state[var]
        self.focus(False)

    def twin(self) -> Brancher:
        """For another tactic, whose conflicts are others."""
        twin = Brancher(self.kernel, list(self.variables))
        for var in self.variables:
            twin.ideal[var] = twin.recent[var] = self.ideal[var]
        return twin

    def focus(self, follows_best: bool) -> None:
        """Start afresh, on the variables that are open now. The others stay off the heap until next time."""
        self.follows_best, self._size = follows_best, 0
        self.kernel.effort += len(self.variables) >> 1
        for var in self.variables:
            self._places[var] = _NEVER
            if not self.kernel.is_fixed(var):
                self.recent[var] = self.ideal[var]
                self._size += 1
                self._rise(var, self._size - 1)

    def prefer(self, var: i64, value: i64) -> None:
        self.ideal[var & -2] = self.recent[var & -2] = -value if var & 1 else value

    def blame(self, atom: i64) -> None:
        var = atom & SLOT_MASK & -2
        self._pivots[var] = negation(atom) if atom & 1 else atom
        self.activities[var] += self._weight * self._shares[var]
        if self._places[var] >= 0:
            self._rise(var, self._places[var])

    def age(self) -> None:
        self._weight *= _GROWTH
        if self._weight > 1e100:
            self._weight *= 1e-100
            for var in self.variables:
                self.activities[var] *= 1e-100

    def release(self, var: i64) -> None:
        """A bound of an even variable is about to be undone."""
        if self.kernel.is_fixed(var):
            put(self.recent, var, self.kernel.state[var])
        if self._places[var] == _ABSENT:
            self._size += 1
            self._rise(var, self._size - 1)

    def follow(self, solution: vec[i64]) -> None:
        self.has_best = self.follows_best = True
        for var in self.variables:
            self.best[var] = solution[var]

    def decision(self) -> i64:
        """An open atom, or TRUE if all the variables are fixed."""
        kernel = self.kernel
        while self._size and kernel.is_fixed(self._heap[0]):
            self._pop()
        if self._size == 0:
            return TRUE
        var = self._heap[0]
        low, high, pivot = kernel.state[var], kernel.high(var), self._pivots[var]
        target = self.best[var] if self.follows_best else self.recent[var]
        is_wide = high - low > _WIDE
        if is_wide and self.activities[var] < 0.5 * self._weight * self._shares[var]:
            # Once the orders are decided, the earliest times are mostly a solution, and the best one.
            return atom_of(var, high) if self.ideal[var] >= high else atom_of(var + 1, -low)
        if not (kernel.holds(pivot) or kernel.denies(pivot)):
            split = pivot >> SLOT_BITS
        else:
            split = ((low + high) >> 1) + 1 if is_wide else min(max(target, low) + 1, high)
        return atom_of(var, split) if target >= split else atom_of(var + 1, 1 - split)

    def _rise(self, var: i64, place: i64) -> None:
        activity = self.activities[var]
        while place > 0 and self.activities[self._heap[(place - 1) >> 1]] < activity:
            self._put(self._heap[(place - 1) >> 1], place)
            place = (place - 1) >> 1
        self._put(var, place)

    def _pop(self) -> None:
        self.kernel.effort += 6
        self._places[self._heap[0]] = _ABSENT
        self._size -= 1
        if self._size == 0:
            return
        var = self._heap[self._size]
        place: i64 = 0
        child: i64 = 1
        while child < self._size:
            if (
                child + 1 < self._size
                and self.activities[self._heap[child + 1]] > self.activities[self._heap[child]]
            ):
                child += 1
            if self.activities[self._heap[child]] <= self.activities[var]:
                break
            self._put(self._heap[child], place)
            place, child = child, 2 * child + 1
        self._put(var, place)

    def _put(self, var: i64, place: i64) -> None:
        put(self._heap, place, var)
        put(self._places, var, place)
