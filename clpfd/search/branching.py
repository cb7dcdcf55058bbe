"""How labeling splits the domain of the variable that it has taken."""

from __future__ import annotations

from typing import Final, final

from clpfd.search.space import ABOVE, AT_MOST, EQUAL, Decision, Space
from clpfd.store.dice import Dice


class Branching:
    """Between the least value and the rest, or with `down` the greatest."""

    def __init__(self, down: bool = False, keeps_variable: bool = False) -> None:
        self.down: Final = down
        self.keeps_variable: Final = keeps_variable  # the rest is split before any other variable
        self.is_stepwise = True
        self.needs_store = False

    def split(self, space: Space, decision: Decision) -> None:
        """Set the relation and the value of the first branch."""
        decision.relation = EQUAL
        decision.value = space.high(decision.index) if self.down else space.low(decision.index)


@final
class Bisection(Branching):
    def __init__(self, down: bool = False) -> None:
        super().__init__(down)
        self.is_stepwise = False

    def split(self, space: Space, decision: Decision) -> None:
        high = space.high(decision.index)
        total = space.low(decision.index) + high
        middle = total // 2 if total >= 0 else -(-total // 2)  # towards zero, as SWI-Prolog splits
        decision.relation = ABOVE if self.down else AT_MOST
        decision.value = min(middle, high - 1)


@final
class RandomValue(Branching):
    def __init__(self, seed: int, keeps_variable: bool) -> None:
        super().__init__(False, keeps_variable)
        self.is_stepwise = False
        self.needs_store = True
        self._dice: Final = Dice(seed)

    def split(self, space: Space, decision: Decision) -> None:
        var = space.variables[decision.index]
        value = var.holder().domain().value_at(self._dice.below(var.size()))
        decision.relation, decision.value = EQUAL, var.from_holder(value)
