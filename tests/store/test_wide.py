"""Pruning whose cost does not depend on the width of domains, against brute force."""

import ast
import operator
import random
from itertools import product

import pytest

from clpfd.constraints.functions.bitwise import BIT_OPERATIONS
from clpfd.constraints.functions.function import apply_function
from clpfd.constraints.linear import Sum
from clpfd.constraints.linear_form import LinearForm
from clpfd.fd.expressions import OPERATIONS
from clpfd.store.domain import interval
from clpfd.store.store import Store


def variable(store, values):
    var = store.new_var()
    store.restrict(var, interval(values[0], values[-1]))
    return var


def some_range(rng, reach):
    low = rng.randint(-reach // 2, reach)
    return range(low, low + rng.choice([1, 1, 3, 9, reach]))


@pytest.mark.parametrize("operation", BIT_OPERATIONS, ids=lambda operation: operation.name)
def test_a_bit_operation_loses_no_solution(operation):
    rng = random.Random(operation.name)
    for _ in range(400):
        store = Store()
        store.elimination = False
        xs, ys = some_range(rng, 40), some_range(rng, 6 if operation.name in "<<>>" else 40)
        zs = some_range(rng, rng.choice([5, 60]))
        x, y = variable(store, xs), variable(store, ys)
        z = apply_function(store, operation, x, y if operation.arity == 2 else x)
        rows = [(a, b, operation.apply(a, b)) for a, b in product(xs, ys) if operation.is_defined(a, b)]
        rows = [row for row in rows if row[2] in zs]
        assert store.settle(store.restrict(z, interval(zs[0], zs[-1]))) or not rows
        assert all(x.contains(a) and y.contains(b) and z.contains(c) for a, b, c in rows), (xs, ys, zs)


@pytest.mark.parametrize(("name", "meaning"), [("/\\", operator.and_), ("\\/", operator.or_)])
def test_a_mask_gives_exact_bounds(run, name, meaning):
    rng = random.Random(name)
    for _ in range(40):
        low, mask = rng.randint(-3000, 500), rng.randint(-2000, 2000)
        result = meaning(rng.randint(low, low + 2500), mask)
        values = [x for x in range(low, low + 2501) if meaning(x, mask) == result]
        posts = f"X in {low}..({low + 2500}), X {name} ({mask}) #= {result}"
        goal = f"{posts}, fd_inf(X, L), fd_sup(X, H), print(L/H)"
        assert run(goal).replace(" ", "") == f"{values[0]}/{values[-1]}"


@pytest.mark.parametrize("operation", OPERATIONS.values(), ids=lambda operation: operation.name)
def test_a_function_of_finite_arguments_is_finite(operation):
    """Long searches leave out a constraint that has a variable with no bounds."""
    for xs, ys in product(
        [(-9000, 70), (-9000, -70), (0, 9000), (-1, 1), (5, 5)], [(-90, 70), (-9, -2), (0, 70)]
    ):
        store = Store()
        store.elimination = False
        x = variable(store, xs)
        z = apply_function(store, operation, x, variable(store, ys) if operation.arity == 2 else x)
        assert not store.settle() or z.is_finite(), (xs, ys)


@pytest.mark.parametrize("name", ["mod", "rem"])
def test_congruences_on_a_wide_variable_keep_their_solutions(run, name):
    def remainder(x, m):
        return x % m if name == "mod" else abs(x) % abs(m) * (1 if x > 0 else -1)

    rng = random.Random(name)
    for _ in range(30):
        moduli = [rng.choice([-9, -4, 1, 6, 10, 35]) for _ in range(2)]
        pairs = [(m, remainder(rng.randint(-99, 99), m) + (rng.random() < 0.1)) for m in moduli]
        posts = ", ".join(f"X {name} ({m}) #= {r}" for m, r in pairs)
        found = run(f"findall(X, (X in -1500..1500, {posts}, label([X])), L), print(L)")
        expected = [x for x in range(-1500, 1501) if all(remainder(x, m) == r for m, r in pairs)]
        assert ast.literal_eval(found) == expected, posts


def test_masks_on_a_wide_variable_find_its_least_value_or_clash(run):
    rng = random.Random(0)
    for _ in range(4):
        pairs = [(mask, mask & rng.randrange(64)) for mask in rng.sample(range(1, 64), 3)]
        posts = ", ".join(f"X /\\ {mask} #= {bits}" for mask, bits in pairs)
        least = next((x for x in range(64) if all(x & mask == bits for mask, bits in pairs)), "none")
        assert run(f"( X in 0..{10**9}, {posts}, label([X]) -> print(X) ; print(none) )") == str(least)


def test_remainders_of_one_wide_variable_clash_whatever_their_values(run):
    assert run(f"\\+ ([X,Y] ins 0..{10**9}, X mod 4 #= Y mod 4, X #= Y+2, label([X]))") == ""


def test_many_congruences_become_one(run):
    pairs = [(17, 0), (31, 5), (43, 11), (401, 17), (613, 48), (23, 40), (59, 76)]
    posts = ", ".join(f"(T+{delay}) mod {modulus} #= 0" for modulus, delay in pairs)
    assert run(f"T in 0..{10**15}, {posts}, fd_inf(T, Least), print(Least)") == "2639197364345"


def test_congruences_clash_with_no_bounds(run):
    assert run("\\+ (X mod 4 #= 1, X mod 6 #= 2), \\+ (X mod 2 #= 0, Y /\\ 1 #= 0, X+Y #= 7)") == ""


def test_remainders_of_polynomials_fail_with_no_bounds_exactly_if_no_residue_fits(run):
    rng, refuted = random.Random(1), 0
    for _ in range(80):
        a, b, power, modulus = (
            rng.randint(-3, 3),
            rng.randint(-3, 3),
            rng.randint(2, 4),
            rng.choice([4, 7, -8]),
        )
        left = rng.choice([f"(X*(X+({a}))+({b})*Y*Y)", f"(X^{power}+({a})*X)", f"((X mod 3)*X*({b})+X*X)"])
        total = rng.randrange(abs(modulus)) * (modulus // abs(modulus))
        value = eval(f"lambda X, Y: {left.replace('^', '**').replace('mod', '%')} % {modulus}")
        fits = any(value(x, y) == total for x, y in product(range(-25, 25), repeat=2))
        goal = f"( {left} mod ({modulus}) #= {total} -> write(yes) ; write(no) )"
        assert run(goal) == ("yes" if fits else "no"), goal
        refuted += not fits
    assert refuted > 10


def test_a_congruence_decides_the_remainders_that_follow(run):
    goal = "X mod 12 #= 7, A #= X mod 4, B #= X /\\ 3, \\+ (X mod 8 #= C, C in 0..2\\/4..6), print(A/B)"
    assert run(goal) == "3/3"


def test_aligning_an_equation_loses_no_solution():
    rng = random.Random(3)
    for _ in range(200):
        store, form = Store(), LinearForm(rng.randint(-400, 400))
        ranges = [range(-30, 40), some_range(rng, 9), some_range(rng, 9)]
        weights = [rng.choice([-10, -6, -1, 3, 4, 15]) for _ in ranges]
        rows = [r for r in product(*ranges) if sum(map(operator.mul, r, weights)) + form.constant == 0]
        variables = [variable(store, values) for values in ranges]
        for var, weight in zip(variables, weights, strict=True):
            form.add(var, weight)
        assert Sum(form, 0).align(store) or not rows
        assert all(var.contains(row[place]) for row in rows for place, var in enumerate(variables))
