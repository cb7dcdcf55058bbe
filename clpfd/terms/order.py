"""The standard order of terms."""

from __future__ import annotations

import math
from typing import Any, Final, final

from mypy_extensions import i64

from clpfd.terms.term import NIL, Atom, Struct, Term, Var, deref
from clpfd.terms.walks import PATIENCE, CycleGuard

_NUMBER: Final = 1


def same_atomic(left: Term, right: Term) -> bool:
    """Whether two dereferenced terms are equal numbers of one type, or equal strings."""
    if isinstance(left, int):
        return isinstance(right, int) and left == right
    if isinstance(left, float):
        return isinstance(right, float) and _compare_floats(left, right) == 0
    return isinstance(left, str) and isinstance(right, str) and left == right


def clash(left: Term, right: Term) -> bool:
    """Whether two dereferenced terms differ at the top, and so cannot unify."""
    if left is right or isinstance(left, Var) or isinstance(right, Var):
        return False
    if isinstance(left, Struct):
        return not isinstance(right, Struct) or left.functor is not right.functor
    return not same_atomic(left, right)


def are_alike(left: Term, right: Term) -> bool:
    """False if two terms clash at the top, or in their first arguments. Otherwise they may unify."""
    one = deref(left)
    other = deref(right)
    if isinstance(one, Struct) and isinstance(other, Struct):
        return one.functor is other.functor and not clash(deref(one.first), deref(other.first))
    return not clash(one, other)


def _compare_floats(left: float, right: float) -> i64:
    if math.isnan(left) or math.isnan(right):
        return int(math.isnan(right)) - int(math.isnan(left))
    if left == right:
        left, right = math.copysign(1.0, left), math.copysign(1.0, right)
    return -1 if left < right else 1 if left > right else 0


def _compare_numbers(left: Any, right: Any) -> i64:
    if isinstance(left, float) and isinstance(right, float):
        return _compare_floats(left, right)
    if left < right:
        return -1
    if left > right:
        return 1
    return -1 if isinstance(left, float) else 1


def _rank(term: Term) -> i64:
    if isinstance(term, Atom):
        return 3 if term is NIL else 4
    if isinstance(term, Struct):
        return 5
    if isinstance(term, Var):
        return 0
    return 2 if isinstance(term, str) else _NUMBER


def _compare_text(left: str, right: str) -> i64:
    return 0 if left == right else -1 if left < right else 1


def _compare_tops(left: Term, right: Term) -> i64:
    """Compare dereferenced terms, leaving out their arguments."""
    if left is right:
        return 0
    if isinstance(left, int) and isinstance(right, int):
        return -1 if left < right else 1 if left > right else 0
    if isinstance(left, Struct) and isinstance(right, Struct):
        if left.functor is right.functor:
            return 0
        if left.functor.arity != right.functor.arity:
            return -1 if left.functor.arity < right.functor.arity else 1
        return _compare_tops(left.functor.name, right.functor.name)
    difference = _rank(left) - _rank(right)
    if difference != 0:
        return -1 if difference < 0 else 1
    if isinstance(left, Atom) and isinstance(right, Atom):
        return _compare_text(left.name, right.name)
    if isinstance(left, Var) and isinstance(right, Var):
        return -1 if left.serial < right.serial else 1
    if isinstance(left, str) and isinstance(right, str):
        return _compare_text(left, right)
    return _compare_numbers(left, right)


def compare(left: Term, right: Term) -> i64:
    """-1, 0 or 1."""
    later: list[Term] | None = None
    guard: CycleGuard | None = None
    steps: i64 = 0
    while True:
        left = deref(left)
        right = deref(right)
        order = _compare_tops(left, right)
        if order != 0:
            return order
        if isinstance(left, Struct) and isinstance(right, Struct) and left is not right:
            steps += 1
            if steps == PATIENCE:
                guard = CycleGuard()
            if guard is None or not guard.repeats(left, right):
                first = deref(left.first)
                if left.rest is None and not isinstance(first, Struct):
                    order = _compare_tops(first, deref(right.first))
                    if order != 0:
                        return order
                    left, right = left.second, right.second
                    continue
                if later is None:
                    later = []
                for index in range(left.functor.arity - 1, i64(0), -1):
                    later.append(right.arg(index))
                    later.append(left.arg(index))
                left, right = first, right.first
                continue
        if not later:
            return 0
        left = later.pop()
        right = later.pop()


def identical(left: Term, right: Term) -> bool:
    left = deref(left)
    right = deref(right)
    if isinstance(left, Struct):
        return compare(left, right) == 0
    return left is right or same_atomic(left, right)


@final
class _Ordered:
    def __init__(self, term: Term) -> None:
        self.term: Final = term

    def __lt__(self, other: _Ordered) -> bool:
        return compare(self.term, other.term) < 0


def sort_by_keys(items: list[Term], keys: list[Term], unique: bool, descending: bool = False) -> list[Term]:
    """A stable sort on dereferenced keys. `unique` keeps only the first item with each key."""
    if len(items) < 2:
        return items
    ranks: list[Any] = keys
    if not all(isinstance(key, int) for key in keys):
        ranks = [_Ordered(key) for key in keys]
    result: list[Term] = []
    previous: Term = None
    for index in sorted(range(len(items)), key=ranks.__getitem__, reverse=descending):
        key = keys[index]
        if not (unique and previous is not None and identical(previous, key)):
            result.append(items[index])
        previous = key
    return result


def sort_terms(items: list[Term], unique: bool) -> list[Term]:
    return sort_by_keys(items, items, unique)
