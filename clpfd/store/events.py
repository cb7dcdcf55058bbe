"""What the store and the search report: counts always, and events to a listener if there is one."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64, mypyc_attr

from clpfd.store.propagator import Propagator
from clpfd.store.variable import IntVar

# Why constraints imply more together than they do alone.
GAUSS: Final = "by Gaussian elimination from {}"
RING: Final = "there is no slack in the ring of {}"
SAME_FUNCTION: Final = "one function has the same arguments in {}"
IDENTITY: Final = "each value is its own image in the table from {}"


@final
class Statistics:
    def __init__(self) -> None:
        self.backtracks: i64 = 0  # labeling decisions that propagation refuted
        self.nodes: i64 = 0
        self.propagations: i64 = 0
        self.prunings: i64 = 0
        self.entailments: i64 = 0
        self.constraints: i64 = 0
        self.eliminated: i64 = 0
        self.substitutions: i64 = 0
        self.best_cost: int | None = None  # while branch and bound runs
        self.proved_bound: int | None = None  # no cost is less, of what the search minimises
        self.cost_sign = 1  # -1 where that is the negation of what the user maximises
        self.restarts: i64 = 0
        self.last_cost: int | None = None  # as the last optimisation ended
        self.last_bound: int | None = None
        self.on_better: Callable[[], None] | None = None  # hears of each better solution
        self.left_out: Final[dict[str, int]] = {}  # of the strong search: each kind of thing, and how many

    def what_is_left_out(self) -> str:
        return ", ".join([kind if n == 1 else f"{kind} ({n} times)" for kind, n in self.left_out.items()])

    def bound(self) -> int | None:
        """What the user's expression is proved not to beat."""
        bound, best = self.proved_bound, self.best_cost
        if bound is None:
            return None
        return self.cost_sign * (bound if best is None else min(bound, self.cost_sign * best))


@mypyc_attr(allow_interpreted_subclasses=True)
class Listener:
    """Hears each event as it happens. A cause of None is the running goal, or a labeling decision."""

    def posted(self, constraint: Propagator, cause: Propagator | None) -> None:
        """The constraint is about to join the store."""

    def retired(self, constraint: Propagator) -> None:
        """The constraint has become entailed or absorbed."""

    def eliminating(self, var: IntVar, kept: IntVar, by_size: bool, cause: Propagator | None) -> None:
        """`var` is about to become a view. `by_size` says that `kept` could have gone instead."""

    def eliminated(self, var: IntVar) -> None:
        """`var` has become a view. Substitutions follow."""

    def substituted(self, constraint: Propagator) -> None:
        """The constraint now acts on the root of the variable last eliminated."""

    def pruned(self, holder: IntVar, cause: Propagator | None) -> None:
        """The holder has lost values."""

    def unified(self, var: IntVar, other: IntVar | int) -> None:
        """Plain unification, not a constraint, has made the two equal."""

    def combined(self, constraints: list[Propagator], implied: list[object] | None, reason: str) -> None:
        """Together they imply these goals, or (None) cannot hold. The one at work comes first."""

    def same_table(self, link: Propagator, twin: Propagator | None) -> None:
        """A table's shadow is about to become one variable with its twin's, or (None) with its root."""

    def woke(self, constraint: Propagator) -> None:
        """A propagator that the program has written is about to run."""

    def settled(self) -> None:
        """Propagation has reached a fixpoint."""

    def failed(self, cause: Propagator | None) -> None:
        """The store has no solution."""

    def refuted(self, var: IntVar) -> None:
        """Elimination, which is not told of, has shown that no value of a wide domain has a solution."""
        self.failed(None)

    def branched(self, var: IntVar, relation: str, value: int, depth: int) -> None:
        """Labeling tries `var relation value`, below `depth` other decisions."""

    def solved(self) -> None:
        """Labeling has fixed all of its variables."""

    def guided(self, has_solution: bool) -> None:
        """Labeling has run long, and an oracle has led it to a solution, or shown that there is none."""

    def bounded(self, restarts: int, is_proved: bool) -> None:
        """An oracle has had a turn at the least cost. The statistics have the best cost and the bound."""
