"""Keeps labeling out of branches that have no solution, by asking an oracle. The order stays the user's."""

from __future__ import annotations

from typing import Final, final

from clpfd.search.branching import Branching
from clpfd.search.oracle import Oracle, OutOfEffort
from clpfd.search.space import ABOVE, AT_MOST, DIFFERENT, WIDE, Decision, Space
from clpfd.store.component import Untranslatable


@final
class Guide:
    def __init__(self, oracle: Oracle | None, witness: list[int | None], is_first: bool = False) -> None:
        """A witness is a solution, which answers for its own branches, or is empty.

        With `is_first`, no solution precedes it.
        """
        self.oracle = oracle
        self.witness = witness
        self.is_first = is_first
        self.allowance = 0  # the oracle is asked while this much effort is left
        self.is_followed = False  # the newest branch keeps the witness, which spares a look at every variable
        # For a variable, the value nearest to its first that may have a solution, below the last backtrack.
        self._viable: Final[dict[int, int]] = {}

    def restart(self) -> None:
        self._viable.clear()
        self.is_followed = False

    def is_active(self) -> bool:
        return self.is_first or (self.oracle is not None and self.allowance > 0)

    def note_solution(self) -> None:
        """The next one is often near, so labeling goes on by itself."""
        self.witness, self.is_first, self.allowance = [], False, 0

    def fits(self, space: Space) -> bool:
        for index, value in enumerate(self.witness):
            if value is not None and not space.low(index) <= value <= space.high(index):
                return False
        return len(self.witness) > 0

    def admits(self, space: Space) -> bool:
        if self.is_followed:
            self.is_followed = False
            return True
        return not self.is_active() or self.fits(space) or (not self.is_first and self._ask(_bounds(space)))

    def _ask(self, bounds: list[tuple[int, int]]) -> bool:
        """False if there is surely no solution."""
        oracle = self.oracle
        assert oracle is not None
        before, has_solution = oracle.effort(), True
        try:
            has_solution = oracle.find(bounds, self.allowance)
            self.witness = oracle.values() if has_solution else self.witness
        except OutOfEffort:
            self.allowance = 0
        except Untranslatable as refusal:
            oracle.store.statistics.left_out[str(refusal)] = 1
            self.oracle = None
        self.allowance -= oracle.effort() - before
        return has_solution

    def skip(self, space: Space, decision: Decision, down: bool, may_jump: bool) -> bool:
        """If the first value has no solution, turn the decision into the one branch that is left."""
        index, sign = int(decision.index), -1 if down else 1
        known = self.witness[index] if self.is_active() and self.fits(space) else None
        if known is None:
            return False
        first = sign * decision.value  # times the sign, values rise
        viable = sign * known if self.is_first else self._viable.get(index, first)
        if viable <= first:
            viable = self._viable[index] = self._least(space, index, sign, first, sign * known)
        if viable == first:
            return False
        if may_jump or viable - first > WIDE:
            decision.relation, decision.value = (AT_MOST, -viable) if down else (ABOVE, viable - 1)
        else:
            decision.relation = DIFFERENT
        return True

    def _least(self, space: Space, index: int, sign: int, low: int, known: int) -> int:
        """Between a value and the witness's. It tries the one, and then by turns the other and halfway."""
        bounds, top, halves = _bounds(space) if low < known else [], low, True
        while low < known and self.is_active():
            bounds[index] = (low, top) if sign > 0 else (-top, -low)
            if not self._ask(bounds):
                low = top + 1
            elif self.is_active():
                known = sign * (self.witness[index] or 0)
            halves = not halves
            top = (low + known - 1) // 2 if halves else known - 1
        return low


def _bounds(space: Space) -> list[tuple[int, int]]:
    return [(space.low(index), space.high(index)) for index in range(space.count)]


@final
class Following(Branching):
    """Goes straight for the guide's witness, where the order of the solutions is free."""

    def __init__(self, guide: Guide, otherwise: Branching) -> None:
        super().__init__()
        self.is_stepwise = False
        self.needs_store = otherwise.needs_store
        self.guide: Final = guide
        self.otherwise: Final = otherwise

    def split(self, space: Space, decision: Decision) -> None:
        witness, high = self.guide.witness, space.high(decision.index)
        value = witness[decision.index] if witness else None
        if value is None or not space.low(decision.index) <= value <= high:
            self.otherwise.split(space, decision)
        else:
            self.guide.is_followed = True
            decision.relation, decision.value = (AT_MOST, value) if value < high else (ABOVE, value - 1)
