"""What labeling narrows: the store itself, or the kernel. Variables are known by their place in the list."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from clpfd.store.domain import Domain
from clpfd.store.store import Store
from clpfd.store.variable import IntVar

# How a branch relates a variable to a value. The other branch has the relation ^ 1.
EQUAL: Final = 0
DIFFERENT: Final = 1
AT_MOST: Final = 2
ABOVE: Final = 3
RELATION_NAMES: Final = ("#=", "#\\=", "#=<", "#>")

WIDE: Final = 1000  # labeling never steps through more values than this that it can skip

_NODE_EFFORT: Final = 16
_FREE_ELIMINATING: Final = 500_000  # beyond this effort, tries at elimination get no more than the search
STORE_SLOWNESS: Final = 3  # a step of the store takes as long as so many of the kernel


@final
class Decision:
    """A choice point: the first branch is open, and the second is still to try."""

    def __init__(self) -> None:
        self.index: i64 = 0
        self.relation: i64 = EQUAL
        self.value: int = 0
        self.start: i64 = 0
        self.level: i64 = 0
        self.mark: i64 = 0
        self.outer: i64 = 0  # what else the space must restore


class Space:
    def __init__(self, store: Store, variables: list[IntVar], cost: IntVar | None) -> None:
        self.store: Final = store
        self.variables: Final = variables
        self.count: Final[i64] = len(variables)
        # In branch and bound, every branch must keep the cost at or below the ceiling, once there is one.
        self.cost: Final = cost
        self.ceiling: int | None = None
        self.effort: i64 = 0
        self._eliminating: i64 = 0  # the effort of `survives_elimination`
        self.has_given_up = False  # it may have missed failures, so the search must go on in another

    def size(self, index: i64) -> int:
        raise NotImplementedError

    def low(self, index: i64) -> int:
        raise NotImplementedError

    def high(self, index: i64) -> int:
        raise NotImplementedError

    def next_free(self, index: i64) -> i64:
        """The first variable from there on that is not fixed, or `count`."""
        raise NotImplementedError

    def least_size_since(self, decision: Decision, most: int) -> int:
        """Of the variables that have lost values since a decision, and are not fixed."""
        raise NotImplementedError

    def changes_since(self, mark: i64) -> list[tuple[IntVar, Domain]]:
        """The holders that have lost values, with their domains or at least their bounds."""
        raise NotImplementedError

    def push(self, decision: Decision) -> None:
        raise NotImplementedError

    def undo(self, decision: Decision) -> None:
        raise NotImplementedError

    def narrow(self, index: i64, relation: i64, value: int) -> bool:
        """Take a branch, and propagate."""
        raise NotImplementedError

    def replay(self, domains: list[tuple[IntVar, Domain]]) -> bool:
        """Narrow holders to the domains that they had elsewhere, and propagate."""
        raise NotImplementedError

    def show(self) -> bool:
        """Every variable is fixed. Put that in the store, which may still refuse it."""
        return True

    def narrow_store(self) -> bool:
        """Give the store the bounds that hold here."""
        return True

    def survives_elimination(self) -> bool:
        """With the values so far, the constraints may be linear, and clash for all other values at once."""
        store, statistics = self.store, self.store.statistics
        if self._eliminating > self.effort + _FREE_ELIMINATING:
            return True
        counts, before = (statistics.eliminated, statistics.substitutions), store.effort
        with Muted(store), Trial(store):
            consistent, store.labeling = self.narrow_store(), False
            consistent = consistent and store.catch_up(True)
        statistics.eliminated, statistics.substitutions = counts
        self._eliminating += STORE_SLOWNESS * (store.effort - before)
        return consistent


@final
class StoreSpace(Space):
    def size(self, index: i64) -> int:
        return self.variables[index].size()

    def low(self, index: i64) -> int:
        return self.variables[index].min()

    def high(self, index: i64) -> int:
        return self.variables[index].max()

    def next_free(self, index: i64) -> i64:
        while index < self.count and self.variables[index].is_fixed():
            index += 1
        return index

    def least_size_since(self, decision: Decision, most: int) -> int:
        for holder in self.store.changed_since(decision.mark):
            if holder.is_finite() and not holder.is_fixed():
                most = min(most, holder.size())
        return most

    def changes_since(self, mark: i64) -> list[tuple[IntVar, Domain]]:
        self.store.poll()
        return [(holder, holder.domain()) for holder in self.store.changed_since(mark)]

    def push(self, decision: Decision) -> None:
        trail = self.store.trail
        decision.mark, decision.outer = trail.size, trail.boundary
        trail.tick()

    def undo(self, decision: Decision) -> None:
        self.store.trail.undo_to(decision.mark)
        self.store.trail.boundary = decision.outer

    def narrow(self, index: i64, relation: i64, value: int) -> bool:
        store, var = self.store, self.variables[index]
        if relation == EQUAL:
            return self._settle(store.assign(var, value))
        if relation == DIFFERENT:
            return self._settle(store.remove(var, value))
        return self._settle(
            store.at_most(var, value) if relation == AT_MOST else store.at_least(var, value + 1)
        )

    def replay(self, domains: list[tuple[IntVar, Domain]]) -> bool:
        return self._settle(all(self.store.restrict(holder, domain) for holder, domain in domains))

    def _settle(self, consistent: bool) -> bool:
        if consistent and self.cost is not None and self.ceiling is not None:
            consistent = self.store.at_most(self.cost, self.ceiling)
        before = self.store.effort
        consistent = self.store.settle(consistent)
        self.effort += _NODE_EFFORT + STORE_SLOWNESS * (self.store.effort - before)
        return consistent


@final
class Trial:
    """What a `with` block does to the store is undone after it."""

    def __init__(self, store: Store) -> None:
        self.store: Final = store
        self.size: Final = store.trail.size
        self.boundary: Final = store.trail.boundary
        store.trail.tick()

    def __enter__(self) -> Trial:
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        self.undo()

    def undo(self) -> None:
        self.store.abandon()
        self.store.trail.undo_to(self.size)
        self.store.trail.boundary = self.boundary


@final
class Muted:
    """In a `with` block, the listener hears nothing, and the store looks for no eliminations."""

    def __init__(self, store: Store) -> None:
        self.store: Final = store
        self.listener: Final = store.listener
        self.was_labeling: Final = store.labeling

    def __enter__(self) -> None:
        self.store.listener = None
        self.store.labeling = True

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        self.store.listener = self.listener
        self.store.labeling = self.was_labeling


@final
class Watchdog:
    """Ends a `with` block at the first poll of the store at which it is due."""

    def __init__(self, store: Store, is_due: Callable[[], bool]) -> None:
        self.store: Final = store
        self.is_due: Final = is_due
        self.outer: Final[Callable[[], None]] = store.poll
        self.has_fired = False
        self._signal: Final = _Stop()

    def __enter__(self) -> Watchdog:
        self.store.poll = self._poll
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> bool:
        self.store.poll = self.outer
        if error is not None:
            self.store.recover()
        self.has_fired = error is self._signal
        return self.has_fired

    def _poll(self) -> None:
        self.outer()
        if self.is_due():
            raise self._signal


class _Stop(Exception):
    pass
