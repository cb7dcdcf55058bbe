"""Labeling that changes its method when it runs long.

It starts on the store. Once the engine's kernel would pay for being built, it goes on there, and it comes
back if that turns out slower. Whenever it has long found no solution, an oracle gets a turn at guiding it.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.search.branching import Branching
from clpfd.search.budgets import BUDGETS
from clpfd.search.guide import Following, Guide
from clpfd.search.labeling import ENDLESS, INTERRUPTED, PAUSED, SOLVED, Labeling
from clpfd.search.oracle import Oracle, Oracles
from clpfd.search.selection import Selection
from clpfd.search.space import Muted, StoreSpace, Trial
from clpfd.store.component import Component, TooLarge, Untranslatable
from clpfd.store.domain import Domain
from clpfd.store.store import Store
from clpfd.store.variable import IntVar

# What a change of method costs, in effort: for each place in a constraint, and for each entry of the trail.
_KERNEL_PRICE: Final = 150
_ORACLE_PRICE: Final = 1000  # where the order is free. It is less likely to be needed where it is not.
_REWINDING_PRICE: Final = 100
_WAKING_EFFORT: Final = 3000
# Where solutions come faster than this, the store is best: it need not be told of each.
_SOLUTION_EFFORT: Final = 1500
# A search that hardly fails, or keeps getting deeper, is long only because it is large.
_FEW_FAILURES: Final = 20
# After a solution that the oracle has led to, labeling goes on by itself for this much effort.
_PATIENCE: Final = 500_000


@final
class Strategy:
    def __init__(
        self,
        selection: Selection,
        branching: Branching,
        is_free: bool,
        hint: list[int | None],
        oracles: Oracles,
    ) -> None:
        """The hint has a value or None for each variable, or is empty."""
        self.selection: Final = selection
        self.branching: Final = Following(Guide(None, hint), branching) if hint else branching
        self.is_free: Final = is_free or len(hint) > 0  # the solutions may come in any order
        self.hint: Final = hint
        self.oracles: Final = oracles

    def needs_repair(self, store: Store, variables: list[IntVar]) -> bool:
        """Whether the hint is no solution. Labeling would keep its first values at any price to the rest."""
        if not self.hint or None in self.hint:
            return None in self.hint
        with Muted(store), Trial(store):
            hinted = [(variables[index], value) for index, value in enumerate(self.hint) if value is not None]
            return not store.settle(all(store.assign(var, value) for var, value in hinted))

    def new_oracle(self, store: Store, variables: list[IntVar], cost: IntVar | None) -> Oracle:
        oracle = self.oracles.make(store, variables, cost)
        if self.hint:
            oracle.hint(self.hint)
        return oracle


@final
class _Pace:
    """What a search shares with those that take over below woken goals."""

    def __init__(self, due: i64) -> None:
        self.effort: i64 = 0
        self.solutions: i64 = 0
        self.solved_at: i64 = 0  # the effort at the last solution
        self.failures: i64 = 0  # since then
        self.due = due  # the effort at which an oracle gets its next turn
        self.allowance: i64 = 0  # and the least that it then gets
        self.refuted_at: i64 = 0  # the effort at its last turn, if it found no solution to a whole search


@final
class Search:
    def __init__(
        self,
        store: Store,
        variables: list[IntVar],
        strategy: Strategy,
        cost: IntVar | None,
        outer: Search | None,
    ) -> None:
        """With a cost it is part of a branch and bound, which has its own oracle and needs no order.

        The outer search is one that woken goals have interrupted.
        """
        self.store: Final = store
        self.strategy: Final = strategy
        due = BUDGETS.before_optimiser if strategy.is_free else BUDGETS.before_oracle
        self._pace: Final[_Pace] = _Pace(due if cost is None else ENDLESS) if outer is None else outer._pace
        space = StoreSpace(store, variables, cost)
        space.effort = self._pace.effort
        self.labeling: Final = Labeling(space, strategy.selection, strategy.branching)
        if outer is not None:
            self.labeling.take_over(outer.labeling)
        needs_store = (
            strategy.selection.needs_store or strategy.branching.needs_store or store.listener is not None
        )
        self._kernel_at: i64 = ENDLESS if needs_store else space.effort + BUDGETS.before_kernel
        self._first_effort: Final[i64] = space.effort
        self._earlier_solutions: Final[i64] = self._pace.solutions
        self._refusals: Final[i64] = store.guard.refusals
        # The effort and the nodes when it moved to the kernel.
        self._store_effort: i64 = 0
        self._store_nodes: i64 = 0
        self._earlier_depth: i64 = ENDLESS
        self._looked_at: i64 = 0
        self._depth: i64 = 0  # when an oracle was last due
        self._consulted_at: i64 = 0
        self._path: list[list[tuple[IntVar, Domain]]] = []
        self._is_eager = outer is None and cost is None and strategy.needs_repair(store, variables)
        if self._is_eager:
            self._pace.due, self._pace.allowance = 0, BUDGETS.before_oracle

    def start_from(self, guide: Guide, is_followed: bool, effort: i64) -> None:
        """A solution is known, which took an oracle that effort. It may be wanted whatever the order."""
        self.labeling.guide, self._pace.due = guide, BUDGETS.before_oracle
        if is_followed or self._is_free():
            self.labeling.follow(Selection(), Following(guide, self.strategy.branching))
        elif not guide.is_first:
            self._pace.due, self._pace.allowance = min(self._pace.due, BUDGETS.before_optimiser), effort
            self._is_eager = True

    def _is_free(self) -> bool:
        return self.strategy.is_free or self.strategy.oracles.frees_order()

    def advance(self, limit: i64 = ENDLESS) -> i64:
        labeling, pace = self.labeling, self._pace
        labeling.space.effort = pace.effort
        if pace.refuted_at > max(self._first_effort, 2 * self._consulted_at):
            pace.due = 0  # a search below this one has no solution, and perhaps this has none either
        while True:
            failures, guide = labeling.failures, labeling.guide
            outcome = labeling.advance(min(limit, min(self._kernel_at, pace.due)))
            effort = pace.effort = labeling.space.effort
            pace.failures += labeling.failures - failures
            if outcome == SOLVED and labeling.space.cost is None:
                was_led = guide is not None and guide.oracle is not None and guide.allowance > 0
                pace.due = effort + (
                    min(_PATIENCE, BUDGETS.before_oracle) if was_led else BUDGETS.before_oracle
                )
                pace.solutions, pace.solved_at, pace.failures = pace.solutions + 1, effort, 0
                pace.allowance = max(pace.allowance >> 1, BUDGETS.before_optimiser) if was_led else 0
                if guide is not None:
                    guide.note_solution()
            elif outcome == INTERRUPTED:
                pace.effort, pace.failures = (
                    effort + _WAKING_EFFORT,
                    pace.failures + (self._first_effort == 0),
                )
            if outcome == PAUSED and labeling.space.has_given_up:
                self._leave_kernel(effort)
                continue
            if outcome != PAUSED or effort < min(self._kernel_at, pace.due):
                return outcome
            if has_crept := self._has_crept():
                self._is_eager, pace.allowance = True, BUDGETS.before_optimiser
            if has_crept or effort < self._kernel_at:
                self._consult(effort)
            elif isinstance(labeling.space, StoreSpace):
                self._try_kernel(effort)
            else:
                self._review_kernel(effort)

    def _has_crept(self) -> bool:
        """Whether bounds have chased each other to no end. Each node is then slow, and an oracle is due."""
        pace = self._pace
        is_first = pace.solutions == 0 and pace.allowance == 0 and pace.due < BUDGETS.before_equal_shares
        return is_first and self.store.guard.refusals > self._refusals

    def prospect(self) -> float:
        """The effort that it deserves beside 1 for an oracle. It may end soon if it has been near the top."""
        labeling = self.labeling
        is_fast = labeling.space.effort < BUDGETS.before_equal_shares and not isinstance(
            labeling.space, StoreSpace
        )
        depth = min(labeling.shallowest, self._earlier_depth)
        if labeling.space.effort >= 2 * self._looked_at:  # it remembers the last half of the effort, at least
            self._earlier_depth, self._looked_at = labeling.shallowest, labeling.space.effort
            labeling.shallowest = ENDLESS
        shift = min(max(2 * int(depth) - 6, 0 if is_fast else 5), 8)
        return 16 / (1 << shift)

    def rewind(self) -> None:
        """While paused: go back to before the oldest open decision."""
        self._path = self.labeling.rewind()

    def replay(self) -> int:
        """Gives the effort that it took."""
        space = self.labeling.space
        with Muted(self.store):
            self.labeling.replay(space, self._path, True)
        spent, self._pace.effort = space.effort - self._pace.effort, space.effort
        return int(spent)

    def may_rewind(self) -> bool:
        labeling = self.labeling
        if not (BUDGETS.weighs_prices and isinstance(labeling.space, StoreSpace)):
            return True
        return _REWINDING_PRICE * labeling.trailed() <= labeling.space.effort

    def _affords(self, max_size: int) -> bool:
        """The model is no smaller higher up, so it is measured here first, with no rewinding."""
        if not self.may_rewind():
            return False
        try:
            Component(self.labeling.space.variables, max_size)
        except TooLarge:
            return False
        return True

    def _try_kernel(self, effort: i64) -> None:
        space, strategy, own = self.labeling.space, self.strategy, effort - self._first_effort
        max_size = _affordable(own, _KERNEL_PRICE)
        self._kernel_at = effort + own + 1
        is_dense = BUDGETS.weighs_prices and self.labeling.solutions * _SOLUTION_EFFORT > own
        if is_dense or not self._affords(max_size):
            return
        from clpfd.search.kernel_space import KernelSpace

        self.rewind()
        try:
            is_exact = not (strategy.selection.is_static or strategy.is_free or space.cost is not None)
            kernel = KernelSpace(space, is_exact, max_size)
        except Untranslatable as refusal:
            if not isinstance(refusal, TooLarge):
                self._kernel_at = ENDLESS
            self.replay()
        else:
            self._store_effort, self._store_nodes = own + 1, self.labeling.nodes + 1
            self._kernel_at += BUDGETS.before_kernel
            self.labeling.replay(kernel, self._path, kernel.is_consistent)

    def _review_kernel(self, effort: i64) -> None:
        """The store has shortcuts that the kernel lacks, such as for bounds that creep."""
        labeling, own = self.labeling, effort - self._first_effort
        self._kernel_at = effort + own + 1
        in_kernel = (own - self._store_effort) // (labeling.nodes - self._store_nodes + 2)
        if in_kernel >= BUDGETS.kernel_slowness * (self._store_effort // self._store_nodes + 30):
            self._leave_kernel(effort)

    def _leave_kernel(self, effort: i64) -> None:
        labeling, kernel = self.labeling, self.labeling.space
        self._kernel_at = ENDLESS
        path = labeling.rewind()
        space = StoreSpace(self.store, kernel.variables, kernel.cost)
        space.ceiling, space.effort = kernel.ceiling, effort
        with Muted(self.store):
            labeling.replay(space, path, space.replay(kernel.changes_since(0)))

    def _consult(self, effort: i64) -> None:
        """Ask the oracle of each open decision from the top down, and of later ones while its turn lasts."""
        labeling, pace, space, guide = self.labeling, self._pace, self.labeling.space, self.labeling.guide
        stall, self._consulted_at, pace.refuted_at = effort - pace.solved_at, effort, 0
        pace.due = effort + stall + _PATIENCE * int(BUDGETS.weighs_prices) + 1
        gained, self._depth = labeling.depth() - self._depth, labeling.depth()
        is_stuck = pace.failures >= max(_FEW_FAILURES, 4 * gained) or not BUDGETS.weighs_prices
        price: i64 = _ORACLE_PRICE if self._is_free() else 3 * _ORACLE_PRICE
        if guide is None or guide.oracle is None:
            if not (self._is_eager or (is_stuck and self._affords(_affordable(stall, price)))):
                return
        self.rewind()
        with Muted(self.store):
            if guide is None or guide.oracle is None:
                try:
                    oracle = self.strategy.new_oracle(self.store, space.variables, None)
                except Untranslatable as refusal:
                    self.store.statistics.left_out[str(refusal)] = 1
                    pace.due = ENDLESS
                    labeling.replay(space, self._path, True)
                    return
                guide = labeling.guide = Guide(oracle, [] if guide is None else guide.witness)
            turn = stall >> (0 if self._is_free() else 3 if stall < BUDGETS.before_equal_shares else 1)
            share = 1.0 if guide.oracle is None else guide.oracle.coverage()
            guide.allowance = (
                max(int(float(turn) * share / self.prospect()), int(pace.allowance), 1)
                if BUDGETS.races
                else int(ENDLESS >> 1)
            )
            pace.allowance = min(2 * pace.allowance, ENDLESS >> 2)
            guide.restart()
            has_solution = guide.admits(space)
            if (
                has_solution
                and self._is_free()
                and guide.fits(space)
                and pace.solutions == self._earlier_solutions
            ):
                labeling.follow(Selection(), Following(guide, self.strategy.branching))
                self._path, guide.allowance = [], max(guide.allowance, 1)
            labeling.replay(space, self._path, has_solution)
        if not has_solution:
            pace.due, pace.refuted_at = effort + (stall >> 6), effort  # the next is likely to be as stuck
        if self.store.listener is not None and (not has_solution or guide.fits(space)):
            self.store.listener.guided(has_solution)


def _affordable(effort: i64, price: i64) -> int:
    """The size of the largest model that is worth translating after that effort."""
    return int(effort // price if BUDGETS.weighs_prices else ENDLESS)
