"""Linear #\\=. It waits until one variable is left, and is then domain consistent."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.constraints.gauss import overlapping, remainder
from clpfd.constraints.linear_form import DIFFERENT, EQUAL, LinearConstraint, LinearForm, narrow
from clpfd.store.events import GAUSS
from clpfd.store.propagator import ANY, APART, CHEAP, FIXED, repeats_a_holder
from clpfd.store.store import Store
from clpfd.store.variable import IntVar


def post_different(store: Store, form: LinearForm) -> bool:
    """form #\\= 0."""
    if len(form.coefficients) <= 1:
        return narrow(store, form, DIFFERENT)
    if not form.reduce(DIFFERENT):
        return True
    pair = form.difference()
    return store.post(Disequality(form) if pair is None else Apart(form, pair[0], pair[1]))


class Disequality(LinearConstraint):
    def __init__(self, form: LinearForm) -> None:
        super().__init__(form, DIFFERENT, FIXED, CHEAP)
        # Backtracking undoes neither of these, as they only cost or save time.
        self.may_cancel = False
        self._search_from: i64 = 0

    def propagate(self, store: Store) -> bool:
        if self.may_cancel:
            return self.narrow_if_unary(store)
        first_free: IntVar | None = None
        count: i64 = len(self.variables)
        start = self._search_from
        for step in range(start, start + count):
            place = step - count if step >= count else step
            var = self.variables[place]
            if not var.is_fixed():
                if first_free is None:
                    first_free, self._search_from = var.holder(), place
                elif var.holder() is not first_free:
                    return True
        return self.narrow_if_unary(store)

    def substitute(self, store: Store) -> bool:
        """Two terms on one holder may add up to nothing, and then that holder is not worth waiting for."""
        self.may_cancel = self.may_cancel or repeats_a_holder(self.variables)
        return self.narrow_if_unary(store)

    def simplify(self, store: Store) -> bool:
        """Equations may cancel all its variables, as X+Y #= Z does those of X+Y #\\= Z, or all but one."""
        if len(self.variables) > 2:
            form = self.form()
            equations = overlapping(store, form.holders(), EQUAL)
            rest = remainder(form, [equation.form() for equation in equations]) if equations else form
            if rest is None or (equations and len(rest.coefficients) <= 1):
                is_refuted = rest is None or not (rest.coefficients or rest.constant)
                if store.listener is not None:
                    goals = [] if rest is None or not rest.coefficients else [rest.goal(DIFFERENT)]
                    store.listener.combined([self, *equations], None if is_refuted else goals, GAUSS)
                return rest is not None and store.entail(self) and narrow(store, rest, DIFFERENT)
        return super().simplify(store)

    def goal(self) -> object:
        form = self.form()
        return form.goal(DIFFERENT) if len(form.coefficients) > 1 else None


@final
class Apart(Disequality):
    """x + constant #\\= y. It is the commonest constraint, so it acts without being queued or retired."""

    def __init__(self, form: LinearForm, x: IntVar, y: IntVar) -> None:
        super().__init__(form)
        self.x: Final = x
        self.y: Final = y
        self.x_position: Final[i64] = 0 if self.variables[0] is x else 1

    def fixed(self, store: Store, position: i64) -> bool:
        if position == self.x_position:
            return store.remove(self.y, self.x.value() + self.constant)
        return store.remove(self.x, self.y.value() - self.constant)

    def role(self) -> int:
        return APART if self.constant == 0 else ANY
