"""Linear #=<. Bounds consistent, which for an inequality is domain consistent."""

from __future__ import annotations

from typing import Final, final

from clpfd.constraints.equation import close_rings
from clpfd.constraints.linear import SumConstraint
from clpfd.constraints.linear_form import AT_MOST, LinearConstraint, LinearForm, narrow
from clpfd.store.propagator import BOUNDS, CHEAP
from clpfd.store.store import Store
from clpfd.store.trail import Cell
from clpfd.store.variable import IntVar


def post_at_most(store: Store, form: LinearForm) -> bool:
    """form #=< 0."""
    if len(form.coefficients) <= 1:
        return narrow(store, form, AT_MOST)
    form.reduce(AT_MOST)
    pair = form.difference()
    return store.post(SumAtMost(store, form) if pair is None else Order(store, form, pair[0], pair[1]))


def prune_order(store: Store, x: IntVar, gap: int, y: IntVar) -> bool:
    """Enforce x + gap <= y."""
    if y.has_max() and not store.at_most(x, y.max() - gap):
        return False
    return not x.has_min() or store.at_least(y, x.min() + gap)


def is_ordered(x: IntVar, gap: int, y: IntVar) -> bool:
    """Whether x + gap <= y for all their values."""
    return x.has_max() and y.has_min() and x.max() + gap <= y.min()


@final
class Order(LinearConstraint):
    """x + constant #=< y."""

    def __init__(self, store: Store, form: LinearForm, x: IntVar, y: IntVar) -> None:
        super().__init__(form, AT_MOST, BOUNDS, CHEAP)
        self.idempotent = True
        self.reviewed_on_change = not (x.is_finite() or y.is_finite())
        self.x: Final = x
        self.y: Final = y
        self.looked_at: Final = Cell(store.trail, 0)

    def propagate(self, store: Store) -> bool:
        if not prune_order(store, self.x, self.constant, self.y):
            return False
        return not is_ordered(self.x, self.constant, self.y) or store.entail(self)

    def substitute(self, store: Store) -> bool:
        self.looked_at.set(0)
        return self.narrow_if_unary(store)

    def simplify(self, store: Store) -> bool:
        return close_rings(store, self, self.looked_at) and (not self.is_live() or super().simplify(store))


@final
class SumAtMost(SumConstraint):
    def __init__(self, store: Store, form: LinearForm) -> None:
        super().__init__(store, form, AT_MOST)
        self.idempotent = True

    def prune(self, store: Store) -> bool:
        total = self.sum
        total.measure(store.trail)
        if total.most <= total.target and total.endless_above == 0:
            return store.entail(self)
        if total.is_finite():
            consistent = total.prune(store, total.target - total.least, total.widest)
        else:
            consistent = total.prune_endless(store, 1)
        return consistent and (total.free > 1 or store.entail(self))

    def simplify(self, store: Store) -> bool:
        return close_rings(store, self, self.looked_at) and (not self.is_live() or super().simplify(store))
