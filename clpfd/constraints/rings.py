"""Rings of inequalities, which bounds propagation cannot see.

X #< Y, Y #< X moves no bounds if there are none, and X #=< Y, Y #=< X moves none at all. This finds
the inequalities that may form a ring with a constraint, for `store/fourier.py` to add up.
"""

from __future__ import annotations

from typing import Final, final

from clpfd.constraints.linear_form import AT_MOST, DIFFERENT, EQUAL, LinearConstraint
from clpfd.store.propagator import MAX_PARTNERS, Inequality, Propagator, Watch, free_holders
from clpfd.store.store import Store
from clpfd.store.variable import IntVar

# The most inequalities through which a ring is looked for. Long ones count for more: bounds
# flow through them in many directions, and mostly to no end.
MAX_RING_SEARCH: Final = 10_000
LONG_ROW_WEIGHT: Final = 50
# On finite domains, each way of the search takes this many that are not tight pairs, none longer than this.
MAX_LOOSE_ROWS: Final = 6
MAX_LOOSE_LENGTH: Final = 6
# The most sums on the same variables that are added up.
MAX_ALIKE: Final = 16

# All searches together are paid for from `store.ring_credit`, so that posting stays linear in time.
# Passing over a constraint costs 1.
_ROW_COST: Final = 40
_LOOSE_ROW_COST: Final = 20 * _ROW_COST
_LONG_ROW_COST: Final = 5 * _ROW_COST
_ADDING_COST: Final = 10 * _ROW_COST  # for each row that is found. On finite domains, few are.
_SETUP_COST: Final = 30 * _ROW_COST  # of a search through a long row
_INCOME: Final = 3 * _ROW_COST
_OVERDRAFT: Final = 4000 * _ROW_COST
_LOOSE_OVERDRAFT: Final = _OVERDRAFT // 4


def rows_of(constraint: Propagator) -> list[Inequality]:
    rows = constraint.inequalities()
    for row in rows:
        row.source = constraint
    return rows


def affords_long_ring(store: Store, constraint: Propagator) -> bool:
    """In debt, a sum of three or more only earns towards a later search."""
    is_finite = sum([not var.is_finite() for var in constraint.variables]) < 2
    if store.ring_credit > -(_LOOSE_OVERDRAFT if is_finite else _OVERDRAFT):
        return True
    store.ring_credit += _INCOME
    return False


def is_loose_end(constraint: Propagator) -> bool:
    """With only one variable that is in other constraints, it lies on no cycle."""
    shared = 0
    for var in constraint.variables:
        shared += not var.is_fixed() and var.holder().occurrences > 1
    return shared < 2


def meets_an_inequality(constraint: Propagator) -> bool:
    """Recursive programs make many equations and functions that meet none."""
    for var in constraint.variables:
        watch = None if var.is_fixed() else var.holder().on_bounds
        for _ in range(MAX_PARTNERS):
            if watch is None:
                break
            other = watch.propagator
            if isinstance(other, LinearConstraint) and other.relation == AT_MOST and other.is_live():
                return True
            watch = watch.rest
    return False


def alike(constraint: LinearConstraint) -> list[Inequality]:
    """The sums on the very same variables, as X+Y #=< 3 and X+Y #>= 5, if one is an inequality."""
    holders = free_holders(constraint.variables)
    quietest: IntVar | None = None
    for var in constraint.variables:
        if not var.is_fixed() and (quietest is None or var.holder().occurrences < quietest.occurrences):
            quietest = var.holder()
    found: dict[LinearConstraint, None] = {}
    watch = None if quietest is None else quietest.on_bounds
    for _ in range(MAX_PARTNERS):
        if watch is None or len(found) == MAX_ALIKE:
            break
        other = watch.propagator
        if isinstance(other, LinearConstraint) and other.is_live() and _lies_on(other, holders):
            found[other] = None
        watch = watch.rest
    if len(found) < 2 or all(other.relation == EQUAL for other in found):  # those are for `gauss`
        return []
    return [row for other in found if free_holders(other.variables) == holders for row in rows_of(other)]


def _lies_on(constraint: Propagator, holders: set[IntVar]) -> bool:
    free = 0
    for var in constraint.variables:
        if not var.is_fixed():
            if var.holder() not in holders:
                return False
            free += 1
    return free >= len(holders)


def ring_through(store: Store, start: Inequality) -> list[Inequality]:
    """A row passes bounds from the variables that it subtracts to those that it adds.

    The search follows that flow forwards and backwards in turn, and stops when either way ends,
    so a chain costs little in whatever order it is posted. It gives nothing unless the flow came back.
    """
    variables = list(start.coefficients)
    is_finite = sum([not var.is_finite() for var in variables]) < 2
    if len(variables) < 2 or (is_finite and len(variables) > MAX_LOOSE_LENGTH):
        return []
    added = [var for var in variables if start.coefficients[var] > 0]
    taken = [var for var in variables if start.coefficients[var] < 0]
    if not (added and taken):
        added, taken = variables[:1], variables[1:]
    # However deep the debt, a search may spend its own income.
    floor = min(store.ring_credit, -_OVERDRAFT)
    store.ring_credit += _INCOME
    if is_finite and store.ring_credit <= -_LOOSE_OVERDRAFT and not _is_tight(start):
        return []
    store.ring_credit -= _SETUP_COST if len(variables) > 2 else 0
    forwards, backwards = _Flow(store, start, added, is_finite), _Flow(store, start, taken, is_finite)
    while store.ring_credit > floor and forwards.weight + backwards.weight < 2 * MAX_RING_SEARCH:
        if not forwards.advance():
            break
        if not backwards.advance():
            forwards = backwards  # a flow that has ended has all the rings
            break
    rows = forwards.rows if forwards.returned else backwards.rows if backwards.returned else []
    store.ring_credit -= 0 if is_finite else _ADDING_COST * len(rows)
    return rows


def _is_tight(row: Inequality) -> bool:
    """Whether the bounds of two variables move in step, as all do in a ring of pairs with no slack."""
    if len(row.coefficients) != 2:
        return False
    (x, a), (y, b) = list(row.coefficients.items())
    if not (x.is_finite() and y.is_finite()):
        return False
    first, last = (y.low, y.high) if (a > 0) != (b > 0) else (y.high, y.low)
    return a * x.low + b * first == row.limit == a * x.high + b * last


@final
class _Flow:
    """It reaches variables, each with the sign that it has in the row that led there."""

    def __init__(self, store: Store, start: Inequality, ends: list[IntVar], is_finite: bool) -> None:
        self.store: Final = store
        self.start: Final = start
        self.is_finite: Final = is_finite
        self.rows: Final = [start]
        self.seen: Final[set[tuple[IntVar, bool]]] = set()
        self.frontier: Final[list[tuple[IntVar, bool]]] = []
        self.returned = False
        # While every row is a difference, nothing beyond the way back is on a ring through the first.
        self.only_differences = True
        self.way_back: Final[list[tuple[IntVar, bool]]] = []
        self.weight = 0
        self.loose_rows = MAX_LOOSE_ROWS if store.ring_credit > -_LOOSE_OVERDRAFT else 0
        # The variable whose constraints are being looked through, and the next of them.
        self.var = ends[0]
        self.is_added = True
        self.watch: Watch | None = None
        self._pass_on(start, ends)

    def advance(self) -> bool:
        """Look at one more constraint. False if there is none."""
        watch = self.watch
        if watch is None:
            if not self.frontier:
                return False
            self.var, self.is_added = self.frontier.pop()
            self.watch = self.var.attached
            return True
        self.watch = watch.rest
        self.store.ring_credit -= 1
        if self._may_cancel(watch):
            is_linear = isinstance(watch.propagator, LinearConstraint)
            self.store.ring_credit -= _ROW_COST // 4 if is_linear else _ROW_COST
            for row in rows_of(watch.propagator):
                coefficient = row.coefficients.get(self.var, 0)
                if coefficient and (coefficient > 0) != self.is_added:
                    self._follow(row)
        return True

    def _may_cancel(self, watch: Watch) -> bool:
        """What can be told without working out the constraint's rows."""
        constraint = watch.propagator
        if not constraint.is_live() or (self.is_finite and len(constraint.variables) > MAX_LOOSE_LENGTH):
            return False
        if not isinstance(constraint, LinearConstraint):
            return True
        if constraint.relation == EQUAL:
            return constraint is not self.start.source
        if constraint.relation == DIFFERENT or len(constraint.variables) > len(constraint.coefficients):
            return False  # a reified comparison is posted anew once it is decided
        is_added = constraint.coefficients[watch.position] > 0
        return (is_added == (constraint.variables[watch.position].scale > 0)) != self.is_added

    def _follow(self, row: Inequality) -> None:
        if self.is_finite and not _is_tight(row):
            if self.loose_rows == 0:
                return
            self.loose_rows -= 1
            self.store.ring_credit -= _LOOSE_ROW_COST
        else:
            self.store.ring_credit -= _ROW_COST if len(row.coefficients) <= 2 else _LONG_ROW_COST
        self.rows.append(row)
        onward = [var for var, c in row.coefficients.items() if (c > 0) == self.is_added]
        self._pass_on(row, onward or [var for var in row.coefficients if var is not self.var])

    def _pass_on(self, row: Inequality, variables: list[IntVar]) -> None:
        self.weight += 1 if len(row.coefficients) <= 2 else LONG_ROW_WEIGHT
        if sorted(row.coefficients.values()) != [-1, 1]:
            self.only_differences = False
        for var in variables:
            is_added = row.coefficients[var] > 0
            if (var, is_added) not in self.seen and (self.is_finite or not var.is_finite()):
                self.seen.add((var, is_added))
                if var in self.start.coefficients and (self.start.coefficients[var] > 0) != is_added:
                    self.returned = True
                    self.way_back.append((var, is_added))
                else:
                    self.frontier.append((var, is_added))
        while self.way_back and not self.only_differences:
            self.frontier.append(self.way_back.pop())
