"""Gaussian elimination over the integers: what linear equations imply together.

It finds fixed variables, equations on two variables and contradictions. The equations
themselves stay as propagators, since they prune bounds better than their sums do.
"""

from __future__ import annotations

from math import gcd, lcm
from typing import Final

from mypy_extensions import i64

from clpfd.constraints.linear import SumConstraint
from clpfd.constraints.linear_form import DIFFERENT, EQUAL, LinearConstraint, LinearForm
from clpfd.store.integers import times
from clpfd.store.propagator import MAX_PARTNERS
from clpfd.store.store import Store
from clpfd.store.variable import IntVar

# The most connected equations that are solved together; and the most once the looks for them are not paid.
MAX_EQUATIONS: Final = 100
FREE_EQUATIONS: Final = 4
LOOK_PER_EQUATION: Final = 12  # so that the allowance lasts while the largest system is posted
# Equations times coefficients.
MAX_WORK: Final = 60_000
# The most constraints on each variable that `overlapping` looks at, and the most that it gives.
MAX_NEIGHBOURS: Final = 50
MAX_OVERLAPPING: Final = 8


def implied_equations(equations: list[LinearForm]) -> list[LinearForm] | None:
    """The implied equations on one or two variables, or None if there is no integer solution."""
    if len(equations) == 1:
        return [] if equations[0].reduce(EQUAL) else None
    rows = _reduced_echelon(equations)
    if rows is None or not _is_integral(rows):
        return None
    implied: list[LinearForm] = []
    by_direction: dict[frozenset[tuple[IntVar, int]], LinearForm] = {}
    for pivot, row in rows.items():
        if len(row.coefficients) <= 2:
            implied.append(row)
            continue
        # Two pivots are functions of each other if the rest of their rows is proportional.
        twin = by_direction.setdefault(_direction(row, pivot), row)
        if twin is not row:
            implied.append(_cancel(row, twin, next(var for var in row.coefficients if var is not pivot)))
    return implied


def near_twin(form: LinearForm) -> tuple[SumConstraint, LinearForm] | None:
    """The newest equation on the form's first holder, and their difference, if that has at most two terms."""
    watch = next(iter(form.coefficients)).on_bounds
    twin = watch.propagator if watch is not None and watch.propagator.is_live() else None
    if not isinstance(twin, SumConstraint) or twin.relation != EQUAL or twin.sum.free < 3:
        return None
    sign, unlike = 0, len(form.coefficients)
    for index in range(twin.sum.free):
        addend = twin.sum.addends[index]
        own = form.coefficients.get(addend.var, 0)
        if own == 0:
            unlike += 1
        else:
            sign = sign or (1 if (own < 0) == addend.negative else -1)
            unlike -= own == sign * addend.coefficient
    return (twin, form.copy().add_form(twin.sum.form(), -sign)) if unlike <= 2 and sign else None


def system_of(store: Store, first: SumConstraint, most: int) -> tuple[list[SumConstraint], int]:
    """The equations connected to one, unless they are too many, and how many variables they have."""
    found, variables = [first], 0
    store.visits += 2
    reached, followed = store.visits - 1, store.visits
    first.visit = reached
    for equation in found:
        for index in range(equation.sum.free):
            watch = equation.sum.addends[index].var.on_bounds
            left: i64 = MAX_PARTNERS
            while watch is not None and left and watch.propagator.visit != followed:  # or all are known
                other, watch, left = watch.propagator, watch.rest, left - 1
                if other.visit != reached and isinstance(other, SumConstraint):
                    if other.relation == EQUAL and other.is_live():
                        if len(found) == most:
                            return [], 0
                        store.looks.spend(LOOK_PER_EQUATION if len(found) >= FREE_EQUATIONS else 0)
                        other.visit = reached
                        found.append(other)
            variables += watch is None
        equation.visit = followed
    return found, variables


def is_worth_solving(store: Store, system: list[SumConstraint], variables: int) -> bool:
    """A large system is solved only once it may determine its variables, not after each equation."""
    sums = [equation.sum for equation in system]
    equations, terms = len(sums), sum([int(total.free) for total in sums])
    if terms < variables + equations and all(a.weight == 1 for s in sums for a in s.addends[: s.free]):
        return False  # with no cycle, they only get longer when added. Recursive programs make many.
    work = equations * terms
    return equations + 1 >= variables or (work <= MAX_WORK and store.pays(store.terms, work))


def remainder(form: LinearForm, equations: list[LinearForm]) -> LinearForm | None:
    """A form that is zero exactly when this one is, less what the equations cancel. None if they conflict."""
    rows = _reduced_echelon(equations)
    if rows is None:
        return None
    return _less_pivots(form, rows)


def overlapping(store: Store, holders: list[IntVar], relation: i64) -> list[LinearConstraint]:
    """A few of the sums with this relation, the newest, that share at least two of these holders."""
    found: list[LinearConstraint] = []
    first_visit = store.visits + 1
    for holder in holders:
        store.visits += 1
        watch = holder.on_fixed if relation == DIFFERENT else holder.on_bounds
        left: i64 = MAX_NEIGHBOURS
        while watch is not None and left > 0 and len(found) < MAX_OVERLAPPING:
            other = watch.propagator
            if other.visit < first_visit:
                other.visit = store.visits
            elif other.visit != store.visits and isinstance(other, LinearConstraint) and other not in found:
                is_sum = 2 < len(other.coefficients) == len(other.variables)
                if is_sum and other.relation == relation and other.is_live():
                    found.append(other)
            watch = watch.rest
            left -= 1
    return found


def _reduced_echelon(equations: list[LinearForm]) -> dict[IntVar, LinearForm] | None:
    """Equivalent rows by their pivots, each of which is in no other row."""
    rows: dict[IntVar, LinearForm] = {}
    seen: set[IntVar] = set()
    for equation in reversed(equations):  # the oldest first, as later ones bring new variables
        row = _less_pivots(equation, rows)
        if not row.reduce(EQUAL):
            return None
        if not row.coefficients:
            if row.constant:
                return None
            continue
        pivot = _pivot(row.coefficients, seen)
        for other in list(rows.values()) if pivot in seen else []:
            if pivot in other.coefficients and not _cancel(other, row, pivot).reduce(EQUAL):
                return None
        rows[pivot] = row
        seen.update(equation.coefficients)
    return rows


def _less_pivots(form: LinearForm, rows: dict[IntVar, LinearForm]) -> LinearForm:
    rest = form.copy()
    for var in form.coefficients:
        if var in rows:
            _cancel(rest, rows[var], var)
    return rest


def _pivot(coefficients: dict[IntVar, int], seen: set[IntVar]) -> IntVar:
    """One with the smallest coefficient. One that no row has yet leaves them all as they are."""
    pivot, least = None, 0
    for var, coefficient in coefficients.items():
        rank = 2 * abs(coefficient) + (var in seen)
        if pivot is None or rank < least:
            pivot, least = var, rank
    assert pivot is not None
    return pivot


def _cancel(row: LinearForm, other: LinearForm, var: IntVar) -> LinearForm:
    """Changes the row, by a multiple of the other, so that it loses the variable."""
    mine, theirs = row.coefficients[var], other.coefficients[var]
    divisor = theirs if mine % theirs == 0 else gcd(mine, theirs)
    if divisor != theirs:
        row.constant *= theirs // divisor
        row.coefficients = {holder: times(c, theirs // divisor) for holder, c in row.coefficients.items()}
    return row.add_form(other, -mine // divisor)


def _direction(row: LinearForm, pivot: IntVar) -> frozenset[tuple[IntVar, int]]:
    """Equal for rows that are proportional but for their pivots and constants."""
    divisor = sign = last = 0
    for var, coefficient in row.coefficients.items():
        if var is not pivot:
            divisor = 1 if divisor == 1 else gcd(divisor, coefficient)
            if id(var) > last:
                last, sign = id(var), 1 if coefficient > 0 else -1
    return frozenset(
        [(var, c // (sign * divisor)) for var, c in row.coefficients.items() if var is not pivot]
    )


def _is_integral(rows: dict[IntVar, LinearForm]) -> bool:
    """Whether some integer values of the other variables make every pivot an integer.

    Each row is a congruence modulo its pivot's coefficient. Euclid's algorithm on the columns
    leaves one variable in it, which is then solved and substituted in the rest.
    """
    hard = {pivot: row for pivot, row in rows.items() if abs(row.coefficients[pivot]) > 1}
    if len(hard) < 2:
        return True
    modulus = lcm(*[row.coefficients[pivot] for pivot, row in hard.items()])
    variables = list({var: 0 for row in hard.values() for var in row.coefficients if var not in rows})
    scaled = [row.scaled(modulus // row.coefficients[pivot]) for pivot, row in hard.items()]
    columns = [[row.coefficients.get(var, 0) % modulus for row in scaled] for var in variables]
    constants = [row.constant % modulus for row in scaled]
    for index in range(len(scaled)):
        lead = [modulus if place == index else 0 for place in range(len(scaled))]
        for place, column in enumerate(columns):
            while column[index]:
                lead, column = column, _subtract(lead, column, lead[index] // column[index], modulus)
            columns[place] = column
        if constants[index] % lead[index]:
            return False
        constants = _subtract(constants, lead, constants[index] // lead[index], modulus)
    return True


def _subtract(column: list[int], other: list[int], factor: int, modulus: int) -> list[int]:
    return [(entry - factor * other[place]) % modulus for place, entry in enumerate(column)]
