"""Small subsets with a property that all their supersets have too, such as that of having no solution."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T", bound=Hashable)

# Whether a subset has the property. None if that could not be found out.
Test = Callable[[frozenset[T]], bool | None]

_MOST_BRANCHES = 200_000  # in the search for one hitting set


class Found(NamedTuple, Generic[T]):
    members: list[T]
    is_minimal: bool  # none can be dropped
    is_cheapest: bool = False


class Remembering(Generic[T]):
    """A test that asks only what does not follow from its earlier answers."""

    def __init__(self, test: Test[T]) -> None:
        self._test = test
        self._with: list[frozenset[T]] = []
        self._without: list[frozenset[T]] = []

    def __call__(self, subset: frozenset[T]) -> bool | None:
        if any(subset >= known for known in self._with):
            return True
        if any(subset <= known for known in self._without):
            return False
        holds = self._test(subset)
        if holds is not None:
            (self._with if holds else self._without).append(subset)
        return holds


def shrink(items: list[T], test: Test[T]) -> Found[T]:
    """Drops what it can of items that have the property, the first ones first.

    It drops runs that double in length, and bisects the first that cannot go. For k members of n, that takes
    about k log(n/k) tests (the progression of Marques-Silva, Janota and Belov, CAV 2013).
    """
    kept: list[T] = []
    start, is_minimal = 0, True
    while start < len(items):
        step, end, refusal = 1, len(items) + 1, None  # all before `start` can go, but not all before `end`
        while start + 1 < end:
            middle = min(start + step, len(items)) if end > len(items) else (start + end) // 2
            holds = test(frozenset(kept + items[middle:]))
            if holds:
                start, step = middle, 2 * step
            else:
                end, refusal = middle, holds
        if start < len(items):
            kept.append(items[start])
            is_minimal &= refusal is not None
            start += 1
    return Found(kept, is_minimal)


def needed_kinds(items: list[T], kind: Callable[[T], Hashable], test: Test[T]) -> list[T]:
    """Drops whole kinds of items. That takes few tests, and what is left reads well."""
    kinds: dict[Hashable, list[T]] = {}
    for item in items:
        kinds.setdefault(kind(item), []).append(item)

    def members(some: Iterable[Hashable]) -> list[T]:
        return [item for one in some for item in kinds[one]]

    return members(shrink(list(kinds), lambda some: test(frozenset(members(some)))).members)


def complement(items: Iterable[T], test: Test[T]) -> Test[T]:
    """The test of whether the items lose the property without a subset."""
    everything = frozenset(items)

    def is_vital(subset: frozenset[T]) -> bool | None:
        holds = test(everything - subset)
        return None if holds is None else not holds

    return is_vital


def cheapest(
    items: list[T], known: Found[T], test: Test[T], cost: Callable[[T], float], vital: list[list[T]]
) -> Found[T]:
    """A subset that costs less than the known one, if the tests can find one, or the proof that none does.

    Every such subset has a member in each `vital` set: one without which the rest lack the property. So it
    tests the cheapest that meets all those so far, and a refusal gives another (implicit hitting sets).
    """
    is_vital = complement(items, test)
    while True:
        try:
            candidate = _hitting_set(vital, cost, sum(map(cost, known.members)))
        except _TooMany:
            return known
        if candidate is None:
            return Found(known.members, True, True)
        holds = test(candidate)
        if holds is None:
            return known
        if holds:
            return Found([item for item in items if item in candidate], True, True)
        vital.append(shrink([item for item in items if item not in candidate], is_vital).members)


class _TooMany(Exception):
    pass


def _hitting_set(sets: list[list[T]], cost: Callable[[T], float], bound: float) -> frozenset[T] | None:
    """The cheapest set with a member in each of them, if it costs less than the bound."""
    best = None
    pending: list[tuple[frozenset[T], float, list[list[T]]]] = [(frozenset(), 0, sets)]
    for _ in range(_MOST_BRANCHES):
        if not pending:
            return best
        chosen, spent, missed = pending.pop()
        if spent >= bound:
            continue
        if not missed:
            best, bound = chosen, spent
            continue
        for item in min(missed, key=len):
            pending.append((chosen | {item}, spent + cost(item), [one for one in missed if item not in one]))
            missed = [[other for other in one if other != item] for one in missed]
    raise _TooMany
