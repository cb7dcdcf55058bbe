"""Gaussian and Fourier-Motzkin elimination against brute force."""

import random
from itertools import product

from clpfd.constraints.gauss import implied_equations
from clpfd.constraints.linear_form import LinearForm
from clpfd.store.domain import interval
from clpfd.store.fourier import conflict_among
from clpfd.store.propagator import Inequality
from clpfd.store.store import Store


def form(variables, coefficients, constant):
    result = LinearForm(constant)
    for var, coefficient in zip(variables, coefficients, strict=True):
        result.add(var, coefficient)
    return result


def dot(left, right):
    return sum(a * b for a, b in zip(left, right, strict=True))


def test_a_planted_solution_satisfies_all_that_is_implied():
    rng = random.Random(4)
    for _ in range(200):
        variables = [Store().new_var() for _ in range(5)]
        solution = [rng.randint(-9, 9) for _ in variables]
        rows = [
            [rng.choice([-6, -2, -1, 0, 1, 2, 3, 4]) for _ in variables] for _ in range(rng.randint(2, 5))
        ]
        implied = implied_equations([form(variables, row, -dot(row, solution)) for row in rows])
        assert implied is not None
        for equation in implied:
            assert (
                dot([equation.coefficients.get(var, 0) for var in variables], solution) + equation.constant
                == 0
            )


def test_congruences_are_refuted_exactly_when_they_have_no_solution():
    rng = random.Random(5)
    for _ in range(150):
        variables = [Store().new_var() for _ in range(6)]
        moduli = [rng.choice([2, 3, 4]) for _ in range(3)]
        rows = [([rng.choice([5, 7, 10, 11]) for _ in range(3)], rng.randint(0, 3)) for _ in moduli]
        solvable = any(
            all(
                (dot(row, point) + constant) % m == 0 for (row, constant), m in zip(rows, moduli, strict=True)
            )
            for point in product(range(12), repeat=3)
        )
        equations = [
            form(variables, row + [moduli[i] * (i == j) for j in range(3)], constant)
            for i, (row, constant) in enumerate(rows)
        ]
        assert (implied_equations(equations) is not None) == solvable


def test_only_impossible_inequalities_are_refuted():
    rng = random.Random(6)
    refuted = 0
    for _ in range(200):
        store = Store()
        variables = [store.new_var() for _ in range(3)]
        assert all(store.restrict(var, interval(-3, 3)) for var in variables)
        rows = [([rng.choice([-3, -1, 1, 2]) for _ in variables], rng.randint(-6, 2)) for _ in range(4)]
        stated = {Inequality(dict(zip(variables, row[0], strict=True)), row[1]): row for row in rows}
        if conflict := conflict_among(list(stated), 1000):
            rows = [stated[row] for row in conflict]
            refuted += 1
            assert not any(
                all(dot(row, point) <= limit for row, limit in rows)
                for point in product(range(-3, 4), repeat=3)
            )
    assert refuted > 20


def test_a_long_chain_of_equations_is_refuted_in_few_sums():
    store = Store()
    chain, extras = [store.new_var() for _ in range(31)], [store.new_var() for _ in range(30)]
    rows = [Inequality({var: sign}, limit) for var in chain + extras for sign, limit in ((-1, 0), (1, 99))]
    for before, after, extra in zip(chain, chain[1:], extras, strict=False):
        rows += [Inequality({after: sign, before: -sign, extra: -sign}, 0) for sign in (1, -1)]
    assert conflict_among([*rows, Inequality({chain[-1]: 1, chain[0]: -1}, 0)], 10 * len(rows)) is None
    assert conflict_among([*rows, Inequality({chain[-1]: 1, chain[0]: -1}, -1)], 10 * len(rows))
