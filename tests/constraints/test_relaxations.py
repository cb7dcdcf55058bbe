"""The linear consequences from which cycles are refuted must hold in every solution."""

import random
from itertools import product

import pytest

from clpfd.constraints.functions import bitwise, division, piecewise
from clpfd.constraints.functions.function import Function
from clpfd.constraints.functions.product import PRODUCT
from clpfd.store.domain import at_least, at_most
from clpfd.store.store import Store

VALUES = range(-7, 8)
OPERATIONS = [
    PRODUCT,
    *(division.QUOTIENT, division.DIV, division.REM, division.MOD),
    *(piecewise.ABSOLUTE, piecewise.MINIMUM, piecewise.MAXIMUM),
    *(bitwise.Shift("<<", 1), bitwise.Shift(">>", -1)),
]


def random_variable(store, rng):
    low, high = sorted(rng.choices(range(-5, 6), k=2))
    if rng.random() < 0.3:
        return store.constant(low)
    var = store.new_var()
    assert all(store.restrict(var, side) for side in (at_least(low), at_most(high)) if rng.random() < 0.8)
    return var


@pytest.mark.parametrize("operation", OPERATIONS, ids=lambda operation: operation.name)
def test_a_function_satisfies_its_inequalities(operation):
    rng = random.Random(7)
    checked = 0
    for _ in range(150):
        store = Store()
        x, z = random_variable(store, rng), store.new_var()
        y = x if operation.arity == 1 or rng.random() < 0.1 else random_variable(store, rng)
        rows = Function(store, operation, x, y, z).envelope()
        for a, b in product(filter(x.contains, VALUES), filter(y.contains, VALUES)):
            if operation.is_defined(a, b) and (x is not y or a == b):
                point = {x: a, y: b, z: operation.apply(a, b)}
                for row in rows:
                    assert sum(c * point[var] for var, c in row.coefficients.items()) <= row.limit, (a, b)
                    checked += 1
    assert checked > 500
