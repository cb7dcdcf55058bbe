"""Linear #=: eliminated when it has two roots, and otherwise bounds consistent."""

from __future__ import annotations

from typing import Final, final

from clpfd.constraints.gauss import (
    FREE_EQUATIONS,
    LOOK_PER_EQUATION,
    MAX_EQUATIONS,
    implied_equations,
    is_worth_solving,
    near_twin,
    overlapping,
    system_of,
)
from clpfd.constraints.linear import SumConstraint
from clpfd.constraints.linear_form import AT_MOST, DIFFERENT, EQUAL, LinearConstraint, LinearForm, narrow
from clpfd.constraints.rings import (
    MAX_LOOSE_LENGTH,
    affords_long_ring,
    alike,
    is_loose_end,
    meets_an_inequality,
    ring_through,
    rows_of,
)
from clpfd.constraints.two_roots import eliminate_through_shadows
from clpfd.store.elimination import can_afford, make_affine, solve_pair
from clpfd.store.events import GAUSS, RING
from clpfd.store.fourier import without_slack
from clpfd.store.integers import highest_bit, mirror_bits
from clpfd.store.propagator import DOMAIN, Inequality, Propagator, free_roots, sole_root
from clpfd.store.store import Store
from clpfd.store.trail import Cell
from clpfd.store.variable import IntVar

# An addend that spans less finds its multiples soon enough by moving its bounds.
_ALIGNED_SPAN: Final = 1 << 20


def post_equation(store: Store, form: LinearForm, unifies: bool = False) -> bool:
    """form #= 0. Whether it eliminates a variable at once is decided here alone."""
    if len(form.coefficients) <= 1:
        return narrow(store, form, EQUAL)
    if not form.reduce(EQUAL):
        return False
    if not store.labeling and (store.elimination or _is_alias(form, unifies)) and _is_solvable(store, form):
        (x, a), (y, b) = list(form.coefficients.items())
        return solve_pair(store, a, x, b, y, -form.constant)
    equation = Equation(store, form)
    twin = near_twin(form) if store.eliminates() else None
    if twin is None or not (len(twin[1].coefficients) <= 1 or _is_solvable(store, twin[1])):
        return store.post(equation)
    # The difference takes its place, as in a row of sums on a sliding window.
    if store.listener is not None:
        store.listener.posted(equation, store.cause)
    cause, store.cause = store.cause, equation
    consistent = post_implied(store, [equation, twin[0]], [twin[1]], GAUSS)
    store.cause = cause if consistent else equation
    return consistent


def unify(store: Store, x: IntVar, y: IntVar) -> bool:
    return post_equation(store, LinearForm().add(x, 1).add(y, -1), True)


def _is_alias(form: LinearForm, unifies: bool) -> bool:
    """To unify two variables, or to name a part of an expression, is no elimination."""
    pair = form.difference()
    return pair is not None and form.constant == 0 and (unifies or pair[0].auxiliary or pair[1].auxiliary)


def post_implied(
    store: Store, constraints: list[Propagator], forms: list[LinearForm] | None, reason: str
) -> bool:
    """Post the equations that some constraints imply together. None says that they cannot all hold."""
    if forms is not None and any(form.constant and not form.coefficients for form in forms):
        forms = None
    if store.listener is not None:
        goals = None if forms is None else [form.goal(EQUAL) for form in forms if form.coefficients]
        store.listener.combined(constraints, goals, reason)
    return forms is not None and all(post_equation(store, form.scaled(1)) for form in forms)


def close_rings(store: Store, constraint: Propagator, looked_at: Cell) -> bool:
    """Fail on a ring of inequalities that cannot hold, and turn one with no slack into equations.

    It looks again only when the constraint has gained a first bound or has become short, or if the cell is 0.
    """
    free = missing = 0
    for var in constraint.variables:
        free += 0 if var.is_fixed() else 1
        if not var.is_finite():
            missing += 1 if var.has_min() or var.has_max() else 2
    openness = missing + min(free, MAX_LOOSE_LENGTH + 1)
    if free < 2 or openness == looked_at.value:
        return True
    looked_at.set(openness)
    if is_loose_end(constraint) or not (_is_inequality(constraint) or meets_an_inequality(constraint)):
        return True
    groups = [alike(constraint)] if isinstance(constraint, SumConstraint) else []
    if free == 2 or affords_long_ring(store, constraint):
        groups += [ring_through(store, row) for row in rows_of(constraint)]
    for rows in groups:
        tight = without_slack(rows, 100 + 20 * len(rows)) if rows else []
        if tight is None:
            return False
        orders = [row for row in tight if _is_inequality(row.source)]
        if orders:
            return _equate(store, constraint, tight, orders)
    return True


def _is_inequality(constraint: Propagator | None) -> bool:
    return isinstance(constraint, LinearConstraint) and constraint.relation == AT_MOST


def _equate(store: Store, cause: Propagator, ring: list[Inequality], orders: list[Inequality]) -> bool:
    forms: list[LinearForm] = []
    for row in orders:
        assert isinstance(row.source, LinearConstraint)
        store.entail(row.source)
        form = LinearForm(-row.limit)
        form.coefficients = row.coefficients
        if not (forms and _is_same_equation(form, forms[-1])):
            forms.append(form)
    sources = dict.fromkeys([cause, *[row.source for row in ring if row.source is not None]])
    return post_implied(store, list(sources), forms, RING)


def variable_for(store: Store, form: LinearForm) -> IntVar:
    """A variable that equals the form."""
    if not form.coefficients:
        return store.constant(form.constant)
    if len(form.coefficients) == 1:
        ((holder, coefficient),) = list(form.coefficients.items())
        if coefficient == 1 and form.constant == 0:
            return holder
        if store.eliminates():
            view = store.new_var(True)
            make_affine(store, view, coefficient, holder, form.constant, False)
            return view
    result = store.new_var(True)
    store.post(Equation(store, form.scaled(1).add(result, -1)))
    return result


def prune_equal(store: Store, x: IntVar, sign: int, y: IntVar, offset: int) -> bool:
    """Enforce x = sign * y + offset on whole domains, where the sign is 1 or -1."""
    inverse_offset = offset if sign < 0 else -offset
    return _keep_image(store, x, sign, y, offset) and _keep_image(store, y, sign, x, inverse_offset)


def _keep_image(store: Store, x: IntVar, sign: int, y: IntVar, offset: int) -> bool:
    if y.bits and y.base is None:
        if sign > 0:
            return store.keep(x, y.low + offset, y.bits)
        return store.keep(x, offset - y.low - int(highest_bit(y.bits)), mirror_bits(y.bits))
    if y.is_finite() and not y.has_holes():
        low, high = (y.min() + offset, y.max() + offset) if sign > 0 else (offset - y.max(), offset - y.min())
        return store.at_least(x, low) and store.at_most(x, high)
    return store.restrict(x, y.rough_domain().image(sign, offset))


def _is_solvable(store: Store, form: LinearForm) -> bool:
    """Whether it is on two roots, and any that would have to be rescaled is not too costly to move."""
    if len(form.coefficients) != 2:
        return False
    (x, a), (y, b) = list(form.coefficients.items())
    if x.table is not None or y.table is not None:
        return False
    return (abs(b) == 1 or can_afford(store, x, y)) and (abs(a) == 1 or can_afford(store, y, x))


def _is_same_equation(one: LinearForm, other: LinearForm) -> bool:
    if len(one.coefficients) != len(other.coefficients):
        return False
    sign = 0
    for var, coefficient in one.coefficients.items():
        sign = sign or (1 if other.coefficients.get(var, 0) == coefficient else -1)
        if other.coefficients.get(var, 0) != sign * coefficient:
            return False
    return other.constant == sign * one.constant


@final
class Equation(SumConstraint):
    def __init__(self, store: Store, form: LinearForm) -> None:
        super().__init__(store, form, EQUAL)
        self.watches_domains: Final = Cell(store.trail, 0)
        # How many variables were free when Gaussian elimination last saw it.
        self.solved_with: Final = Cell(store.trail, 0)

    def prune(self, store: Store) -> bool:
        total = self.sum
        total.measure(store.trail)
        if total.free == 0:
            return total.target == 0 and store.entail(self)
        if total.free == 2 and total.addends[0].weight == 1 and total.addends[1].weight == 1:
            return self._propagate_pair(store)
        if total.is_finite():
            consistent = total.prune(store, total.target - total.least, total.most - total.target)
            return consistent and (total.widest < _ALIGNED_SPAN or total.align(store))
        if not total.prune_endless(store, 1):
            return False
        total.measure(store.trail)
        return total.prune_endless(store, -1)

    def _propagate_pair(self, store: Store) -> bool:
        """With two variables left, holes pass from one to the other as they would through a view."""
        x, y = self.sum.addends[0], self.sum.addends[1]
        if not self.watches_domains.value:
            self.watches_domains.set(1)
            store.watch(x.var, self, DOMAIN, 0)
            store.watch(y.var, self, DOMAIN, 0)
        offset = -self.sum.target if x.negative else self.sum.target
        return prune_equal(store, x.var, -1 if x.negative == y.negative else 1, y.var, offset)

    def substitute(self, store: Store) -> bool:
        self.solved_with.set(0)
        self.watches_domains.set(0)
        return super().substitute(store)

    def simplify(self, store: Store) -> bool:
        if self.tally is not None:
            self.sum.measure(store.trail)  # to count its free addends
        if self.sum.free <= 2 or (self.sum.may_lack_roots() and len(free_roots(self.variables, 2)) <= 2):
            form = self.form()
            if len(form.coefficients) <= 1 or _is_solvable(store, form):
                return store.entail(self) and post_equation(store, form)
            if sole_root(self.variables) is not None:
                return self.narrow_sole_root(store)
            has_shadow = any(holder.table is not None for holder in form.coefficients)
            return not has_shadow or eliminate_through_shadows(store, self, form)
        if is_loose_end(self) and all(addend.weight == 1 for addend in self.sum.addends):
            return True
        if self.solved_with.value == self.sum.free:
            return close_rings(store, self, self.looked_at)
        self.solved_with.set(int(self.sum.free))
        is_paid = store.looks.covers(LOOK_PER_EQUATION * MAX_EQUATIONS, store.effort)
        system, variables = system_of(store, self, MAX_EQUATIONS if is_paid else FREE_EQUATIONS)
        is_due = len(system) > 0 or store.crowds.covers(1, store.effort)
        if not (is_due and (is_paid or self._overlaps(store))):
            return self.sum.is_finite() or close_rings(store, self, self.looked_at)
        store.crowds.spend(0 if system else 1)
        if not close_rings(store, self, self.looked_at):
            return False
        return not self.is_live() or self._solve(store, system, variables)

    def _solve(self, store: Store, system: list[SumConstraint], variables: int) -> bool:
        """With all of its system if that is worth it, and otherwise with its nearest neighbours."""
        for equation in system:
            assert isinstance(equation, Equation)
            equation.solved_with.set(int(equation.sum.free))
        equations: list[LinearConstraint] = [*system]
        if not (system and is_worth_solving(store, system, variables)):
            equations = list(dict.fromkeys([self, *overlapping(store, self.sum.holders(), EQUAL)]))
        for other in overlapping(store, self.sum.holders(), DIFFERENT):
            store.review(other)
        if len(equations) == 1 and self.sum.free == len(self.sum.addends):
            return True  # alone it could only show a common factor, and it has none until it loses a variable
        forms = [equation.form() for equation in equations]
        if any(_is_same_equation(forms[0], form) for form in forms[1:]):
            return store.entail(self)
        return post_implied(store, [*equations], implied_equations(forms), GAUSS)

    def _overlaps(self, store: Store) -> bool:
        """Whether it has lost a variable, or another sum has two of its own."""
        holders = self.sum.holders()
        if len(holders) < len(self.sum.addends):
            return True
        return len(overlapping(store, holders, EQUAL)) > 1 or len(overlapping(store, holders, DIFFERENT)) > 0
