"""Equations on the remainders of polynomials, as X*X mod 4 #= 3. They repeat, so one period decides them."""

from __future__ import annotations

from itertools import product
from math import lcm
from typing import Final

from clpfd.constraints.functions.division import MOD
from clpfd.constraints.functions.power import POWER
from clpfd.constraints.functions.product import PRODUCT
from clpfd.constraints.functions.tabulation import Step
from clpfd.constraints.linear_form import LinearForm
from clpfd.store.store import Store
from clpfd.store.variable import IntVar

_MOST_POINTS: Final = 4096
_HIGHEST_DEGREE: Final = 64


def may_have_residues(store: Store, steps: list[Step], form: LinearForm) -> bool:
    """False if form = 0 holds for no integers at all."""
    period = _period(steps, form)
    if period < 2 or all(step.operation is MOD for step in steps):  # substitution solves a linear one
        return True
    used = {var: None for step in steps for var in step.left.holders() + step.right.holders()}
    results = {step.result for step in steps}
    inputs = [var for var in used if var not in results]
    points = period ** min(len(inputs), _MOST_POINTS.bit_length())
    if points > _MOST_POINTS or not store.tables.covers(points, store.effort):
        return True
    for point in product(range(period), repeat=len(inputs)):
        values = dict(zip(inputs, point, strict=True))
        for step in steps:
            values[step.result] = step.operation.apply(_value(step.left, values), _value(step.right, values))
        if _value(form, values) == 0:
            return True
        store.tables.left -= 1
    return False


def _period(steps: list[Step], form: LinearForm) -> int:
    """In each variable, if the form is a sum of remainders of polynomials. Otherwise 0."""
    period, degree = 1, 1
    remainders: set[IntVar] = set()
    for step in steps:
        constant = 0 if step.right.coefficients else step.right.constant
        if step.operation is MOD and constant:
            period = lcm(period, constant)
            remainders.add(step.result)
        elif step.operation is PRODUCT or (step.operation is POWER and constant > 0):
            degree *= constant if step.operation is POWER else 2
        else:
            return 0
        if degree > _HIGHEST_DEGREE or period > _MOST_POINTS:
            return 0
    return period if remainders.issuperset(form.coefficients) else 0


def _value(form: LinearForm, values: dict[IntVar, int]) -> int:
    return form.constant + sum([coefficient * values[var] for var, coefficient in form.coefficients.items()])
