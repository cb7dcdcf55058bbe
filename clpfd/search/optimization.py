"""Finding the least cost. Methods take turns, and those that pay get longer ones."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import mypyc_attr

from clpfd.search.budgets import BUDGETS
from clpfd.search.labeling import ENDLESS, EXHAUSTED, PAUSED, POLL_EFFORT, SOLVED
from clpfd.search.oracle import Oracle
from clpfd.search.search import Search, Strategy
from clpfd.search.space import Muted, Trial, Watchdog
from clpfd.store.component import Untranslatable
from clpfd.store.propagator import Propagator
from clpfd.store.store import Store
from clpfd.store.variable import IntVar

# After so many solutions, the cost is taken to creep.
_MANY_SOLUTIONS: Final = 50
_LONG_ROUND: Final = 15_000_000  # rounds double up to this effort, and then grow slowly
_GREATEST_SHARE: Final = 6.0
_PAYING_PACE: Final = 0.4  # of the fastest method's. Nearly any can better a poor solution by a little.


class Problem:
    """What only the caller can do, as it runs Prolog: wake goals, and start the search again."""

    def __init__(self, is_labeling: bool, is_observed: bool) -> None:
        self.is_labeling: Final = is_labeling  # and not any goal
        self.is_observed: Final = is_observed  # `improved` must be called for each better solution

    def attempt(self, fixed: dict[IntVar, int], ceiling: int | None, found: Callable[[], None]) -> bool:
        """Look for one solution with these values, call `found` in it, and leave the store as it was."""
        raise NotImplementedError

    def allows(self, fixed: dict[IntVar, int], constraint: Propagator) -> bool:
        """False if the store, or the goals that the constraint stands for, fail on these values alone."""
        raise NotImplementedError

    def improved(self) -> None:
        """The store holds a better solution."""
        raise NotImplementedError


@mypyc_attr(allow_interpreted_subclasses=True)
class Method:
    def __init__(self, best: Minimization, least_share: float) -> None:
        self.best: Final = best
        self.least_share: Final = least_share
        self.share = 1.0
        self.pace = 0.0  # at which it has lately lowered the cost

    def run(self, effort: int) -> None:
        """Tell `best` of better solutions and bounds, and leave the store at the top of the search."""
        raise NotImplementedError

    def review(self, has_paid: bool) -> None:
        self.share = (
            min(2 * self.share, _GREATEST_SHARE) if has_paid else max(0.7 * self.share, self.least_share)
        )


def slack_above(least: int, bound: int | None) -> int:
    """An oracle keeps solutions that cost this much more than the best, as steps towards better ones."""
    return (abs(least) if bound is None else min(abs(least), least - bound)) // 16


@final
class Minimization:
    def __init__(
        self,
        store: Store,
        variables: list[IntVar],
        strategy: Strategy,
        cost: IntVar,
        sign: int,
        problem: Problem,
    ) -> None:
        """`sign` is -1 where the cost is the negation of what the user maximises."""
        self.store: Final = store
        self.variables: Final = variables
        self.strategy: Final = strategy
        self.cost: Final = cost
        self.sign: Final = sign
        self.problem: Final = problem
        # The best solution so far, and whether it is the first with its cost in the user's order.
        self.least: int | None = None
        self.solution: list[int | None] = []
        self.is_first = False
        self.solutions = 0
        self.bound = cost.min() if cost.has_min() else None  # no better solution costs less
        self.is_undecided = False  # a solution has left the cost open
        self.oracle: Oracle | None = None
        self.methods: list[Method] = []
        self._is_closed = False
        self._solutions_at_oracle = -1  # when one was last made, or refused
        self._restarts: Final = _Restarts(self)

    def run(self) -> None:
        """Leaves the store as it was."""
        statistics = self.store.statistics
        statistics.cost_sign = self.sign
        try:
            with Trial(self.store):
                self.methods = [_BranchAndBound(self) if self.problem.is_labeling else self._restarts]
                if not BUDGETS.races or self.strategy.needs_repair(self.store, self.variables):
                    self._add_methods()
                effort = BUDGETS.before_optimiser
                while not self._take_turns(effort):
                    effort += effort + 1 if effort < _LONG_ROUND else effort // 20
                    self._add_methods()
            statistics.proved_bound = self.least
        finally:
            statistics.last_cost, statistics.last_bound = statistics.best_cost, statistics.bound()
            statistics.best_cost = statistics.proved_bound = None

    def _take_turns(self, effort: int) -> bool:
        store, restarts = self.store, self.store.statistics.restarts
        total = sum([method.share for method in self.methods])
        for method in self.methods.copy():
            if self.is_over():
                break
            least, bound, is_plain = self.least, self.bound, method.least_share == 0
            turn = int(effort * method.share / total) + 1
            try:
                method.run(turn if is_plain or BUDGETS.races else int(ENDLESS >> 1))
            except Untranslatable as refusal:
                self._drop_oracle(refusal)
                break
            gap = 1 if least is None or bound is None else least - bound
            gain = 0 if least is None else least - (self.least or 0)
            method.pace = 0.7 * method.pace + min(gain, ENDLESS) / turn
            is_fast = all(method.pace >= _PAYING_PACE * other.pace for other in self.methods)
            has_bettered = self.least != least and is_fast
            method.review(has_bettered or 20 * ((self.bound or 0) - (bound or 0)) >= gap)
        if self.oracle is not None and store.listener is not None:
            store.listener.bounded(int(store.statistics.restarts - restarts), self.is_over())
        return self.is_over()

    def _add_methods(self) -> None:
        # A first solution may close a domain. For any goal, it shows which variables the goal decides.
        is_due = self._solutions_at_oracle < min(self.solutions, 1) and (
            self.solutions or self.problem.is_labeling
        )
        if self.oracle is None and is_due:
            self._solutions_at_oracle = self.solutions
            try:
                self.methods = [*self._new_oracle().methods(self), *self.methods]
            except Untranslatable as refusal:
                self._drop_oracle(refusal)
        if self.solutions >= _MANY_SOLUTIONS and (self.oracle is None or not self.oracle.is_exact()):
            self.add_restarts()

    def add_restarts(self) -> None:
        if self._restarts not in self.methods:
            self.methods.append(self._restarts)

    def _new_oracle(self) -> Oracle:
        store, least = self.store, self.least
        with Muted(store):
            if not (
                self.problem.is_labeling
                or self.problem.attempt(self.fixing(self.solution), least, lambda: None)
            ):
                raise Untranslatable("a goal that does not accept its own solution")
        with Muted(store), Trial(store) as trial:
            if not store.settle(
                least is None or store.at_most(self.cost, least + slack_above(least, self.bound))
            ):
                trial.undo()
            oracle = self.oracle = self.strategy.new_oracle(store, self.variables, self.cost)
        return oracle

    def _drop_oracle(self, refusal: Untranslatable) -> None:
        self.store.statistics.left_out[str(refusal)] = 1
        self.methods = [method for method in self.methods if method.least_share == 0]
        self.oracle = None

    def lasting_oracle(self) -> Oracle | None:
        """The oracle, if it has every best solution. Branch and bound may have left some behind before."""
        oracle, least = self.oracle, self.least
        if (
            oracle is None
            or least is None
            or not oracle.has_every_solution
            or self.solutions == self._solutions_at_oracle
        ):
            return None
        oracle.cap_cost(least)
        return oracle

    # What the methods tell it

    def ceiling(self) -> int | None:
        return None if self.least is None else self.least - 1

    def is_over(self) -> bool:
        return self._is_closed or (
            self.least is not None and self.bound is not None and self.bound >= self.least
        )

    def close(self) -> None:
        """There is no better solution."""
        self._is_closed = True

    def raise_bound(self, bound: int) -> None:
        self.bound = self.store.statistics.proved_bound = (
            bound if self.bound is None else max(bound, self.bound)
        )

    def record(self) -> None:
        """The store holds a better solution."""
        if not self.cost.is_fixed():
            self.is_undecided = self._is_closed = True
            return
        self.note([var.value() if var.is_fixed() else None for var in self.variables], self.cost.value())
        self.problem.improved()

    def adopt(self, solution: list[int | None]) -> None:
        """The store holds a solution that is known from before."""
        if self.cost.is_fixed():
            self.note(solution, self.cost.value())

    def note(self, solution: list[int | None], cost: int) -> None:
        self.least, self.solution, self.is_first = cost, solution, False
        self.solutions += 1
        statistics = self.store.statistics
        statistics.best_cost = self.sign * cost
        if statistics.on_better is not None:
            statistics.on_better()

    def offer(self, oracle: Oracle) -> bool:
        """The oracle's last solution is better. If what it has left out fails on it, it learns of that."""
        values, ceiling, builder = oracle.values(), self.ceiling(), oracle.builder
        if oracle.is_exact() and not self.problem.is_observed:
            self.note(values, oracle.evaluate(oracle.cost))
            return True
        fixed = self.fixing(values)
        # A rejection holds only within the ceiling, which the store may have been narrowed by.
        atoms = [] if ceiling is None else [builder.at_least(-oracle.cost, -ceiling)]
        with Muted(self.store):
            if self.problem.attempt(fixed, ceiling, self.record):
                return True
            for constraint in builder.left_out:
                own = {
                    var: oracle.evaluate(builder.row(var)) for var in constraint.scope() if builder.has(var)
                }
                if own and not self.problem.allows(own, constraint):
                    fixed = own
                    break
        for var, value in fixed.items():
            atoms += oracle.between(builder.row(var), value, value)
        oracle.forbid(atoms)
        return False

    def fixing(self, values: list[int | None]) -> dict[IntVar, int]:
        """Of the variables that a solution decides."""
        decided = self.solution or values
        return {
            self.variables[i]: v for i, v in enumerate(values) if v is not None and decided[i] is not None
        }


@final
class _BranchAndBound(Method):
    """Plain labeling in the user's order, which goes on from each solution with a lower ceiling."""

    def __init__(self, best: Minimization) -> None:
        super().__init__(best, 0.0)
        self.top: Final = Trial(best.store)
        self.search: Final = Search(best.store, best.variables, best.strategy, best.cost, None)
        self._credit = 0  # the effort that it has been given and has not used
        self._price = -1  # of going back to where it was, once it has been rewound

    def run(self, effort: int) -> None:
        best, search, strategy = self.best, self.search, self.best.strategy
        self._credit += effort
        if self._credit < 2 * self._price:
            return
        limit, self._credit = search.labeling.space.effort + self._credit, 0
        search.labeling.space.ceiling = best.ceiling()
        if self._price >= 0:
            self._price = search.replay()
        outcome = search.advance(limit)
        while not best.is_undecided and (
            outcome == SOLVED or (outcome == PAUSED and not search.may_rewind())
        ):
            if outcome == SOLVED:
                best.record()
                best.is_first = strategy.selection.is_static and not strategy.branching.needs_store
                search.labeling.space.ceiling = best.ceiling()
            else:
                limit += limit + 1
            outcome = search.advance(limit)
        if outcome == PAUSED:
            search.rewind()
            self._price = max(self._price, 0)
        elif outcome == EXHAUSTED or best.is_undecided:
            best.close()
        else:  # goals have woken, which only the machine can run
            self.top.undo()
            best.methods.remove(self)
            best.add_restarts()
            best.methods[-1].run(effort)

    def review(self, has_paid: bool) -> None:
        """It is likely to end soon if it has come back near the top."""
        others = sum([method.share for method in self.best.methods if method is not self])
        self.share = max(others, 1.0) * self.search.prospect()


@final
class _Restarts(Method):
    """Starts the search again below each cost. While that creeps, it tries from the bound and in strides."""

    def __init__(self, best: Minimization) -> None:
        super().__init__(best, 0.0)
        self._polls = 0
        self._creeps = False
        self._gap = 0  # above the bound
        self._step = 1  # below the best

    def run(self, effort: int) -> None:
        best = self.best
        self._polls = effort // POLL_EFFORT + 1
        if not best.problem.is_labeling and best.least is None:  # nothing else could find a first solution
            self._attempt(None)
        with Watchdog(best.store, self._is_spent):
            while not best.is_over():
                least, bound = best.least, best.bound
                if self._creeps and least is not None and bound is not None and bound < least - 1:
                    self._creeps = False
                    self._gap = 2 * self._gap + 1
                    if self._attempt(min(bound + self._gap // 2, (bound + least) // 2)):
                        continue
                step, self._step = self._step, 1
                if self._attempt(None if least is None else least - step) and self._creeps:
                    self._step = 2 * step

    def _attempt(self, ceiling: int | None) -> bool:
        best, before = self.best, self.best.least
        if not best.problem.attempt({}, ceiling, best.record):
            best.close() if ceiling is None else best.raise_bound(ceiling + 1)
            return False
        if (
            before is not None
            and best.least is not None
            and (best.problem.is_labeling or best.solutions >= _MANY_SOLUTIONS)
        ):
            self._creeps = before - best.least <= max(self._step, (best.least - (best.bound or 0)) // 8, 1)
        return True

    def _is_spent(self) -> bool:
        self._polls -= 1
        return self._polls < 0

    def review(self, has_paid: bool) -> None:
        self.share = 1.0 if has_paid else 0.25
