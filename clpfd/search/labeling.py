"""Depth-first search over the store, in a loop of its own."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.search.strategy import BISECT, ENUM, FIRST_FAIL, LEFTMOST, Strategy
from clpfd.store.store import POLL_MASK, Store
from clpfd.store.variable import IntVar

# Why `advance` returns.
EXHAUSTED: Final = 0
SOLVED: Final = 1
INTERRUPTED: Final = 2  # the caller must see to `store.alarms` before the search may go deeper

# From this many variables on, selection avoids reading them all.
LONG_LIST: Final = 200


@final
class Decision:
    """A choice point: the first branch on `var` is open, and the second is still to try."""

    def __init__(self, var: IntVar) -> None:
        self.var = var
        self.value: int = 0
        self.start: i64 = 0
        self.level: i64 = 0
        self.trail_size: i64 = 0
        self.outer_boundary: i64 = 0


@final
class Labeling:
    def __init__(self, store: Store, variables: list[IntVar], strategy: Strategy) -> None:
        """The variables must be finite."""
        self.store: Final = store
        self.variables: Final = variables
        self.strategy: Final = strategy
        # For branch and bound: every branch must keep the cost at or below the bound.
        self.cost: IntVar | None = None
        self.bound: int = 0
        self._decisions: Final[list[Decision]] = []  # reused, so only `_open` of them count
        self._open: i64 = 0
        self._start: i64 = 0  # the variables before it are fixed
        self._level: i64 = 0  # the branches from the top of the tree to here
        self._begun = False
        self._last_rank: int | None = None  # of the last selection, unless it has been undone
        self._enumerated: IntVar | None = None  # with ENUM, the variable that must come next

    def has_alternatives(self) -> bool:
        return self._open > 0

    def advance(self) -> i64:
        """Go on to the next solution. The store must be as this last left it."""
        store = self.store
        if not self._begun:
            store.begin_labeling()
        store.labeling = True
        outcome = self._search(not self._begun)
        store.labeling = False
        self._begun = True
        return outcome

    def _search(self, consistent: bool) -> i64:
        store = self.store
        variables = self.variables
        while True:
            if not consistent:
                if self._open == 0:
                    return EXHAUSTED
                consistent = self._take_second_branch()
            elif store.alarms:
                return INTERRUPTED
            else:
                start = self._start
                while start < len(variables) and variables[start].is_fixed():
                    start += 1
                self._start = start
                if start == len(variables):
                    if store.listener is not None:
                        store.listener.solved()
                    return SOLVED
                consistent = self._take_first_branch()

    def _take_first_branch(self) -> bool:
        store, strategy = self.store, self.strategy
        var = self._enumerated
        self._enumerated = None
        if var is None or var.is_fixed():
            var = self._select()
        if self._open == len(self._decisions):
            self._decisions.append(Decision(var))
        decision = self._decisions[self._open]
        self._open += 1
        decision.var = var
        decision.value = value = strategy.split_value(var)
        decision.start = self._start
        decision.level = self._level
        decision.trail_size = store.trail.size
        decision.outer_boundary = store.trail.boundary
        store.trail.tick()
        if strategy.branching == BISECT:
            return self._take_half(var, value, strategy.down)
        self._note_branch(var, "#=", value)
        return self._conclude(store.assign(var, value))

    def _select(self) -> IntVar:
        if len(self.variables) - self._start < LONG_LIST or self.strategy.selection == LEFTMOST:
            return self.strategy.select(self.variables, self._start, None)
        var = self.strategy.select(self.variables, self._start, self._rank_floor())
        self._last_rank = self.strategy.rank(var)
        return var

    def _rank_floor(self) -> int | None:
        """A rank that none is below: since the last selection, only what is on the trail has changed."""
        floor = self._last_rank
        if floor is None or self.strategy.selection != FIRST_FAIL:
            return floor  # bounds only move inwards
        for holder in self.store.changed_since(self._decisions[self._open - 1].trail_size):
            if holder.is_finite() and not holder.is_fixed():
                floor = min(floor, holder.size())
        return floor

    def _take_second_branch(self) -> bool:
        """The last branch needs no choice point: its changes are undone with those of the one before."""
        store, strategy = self.store, self.strategy
        self._open -= 1
        decision = self._decisions[self._open]
        store.trail.undo_to(decision.trail_size)
        store.trail.boundary = decision.outer_boundary
        self._last_rank = None
        self._start = decision.start
        self._level = decision.level
        var, value = decision.var, decision.value
        if strategy.branching == BISECT:
            return self._take_half(var, value, not strategy.down)
        self._enumerated = var if strategy.branching == ENUM else None
        self._note_branch(var, "#\\=", value)
        return self._conclude(store.remove(var, value))

    def _take_half(self, var: IntVar, middle: int, upper: bool) -> bool:
        self._note_branch(var, "#>" if upper else "#=<", middle)
        return self._conclude(
            self.store.at_least(var, middle + 1) if upper else self.store.at_most(var, middle)
        )

    def _note_branch(self, var: IntVar, relation: str, value: int) -> None:
        store = self.store
        if store.listener is not None:
            store.listener.branched(var, relation, value, int(self._level))
        self._level += 1
        store.statistics.nodes += 1
        if store.statistics.nodes & POLL_MASK == 0:
            store.poll()

    def _conclude(self, consistent: bool) -> bool:
        store = self.store
        cost = self.cost
        if store.settle(consistent and (cost is None or store.at_most(cost, self.bound))):
            return True
        store.statistics.backtracks += 1
        return False
