"""The linear relaxation: on assignments, whose optimum it finds with no search, and around functions."""

import random
from fractions import Fraction
from itertools import combinations, permutations

import pytest

from clpfd.constraints.all_different import AllDifferent
from clpfd.constraints.equation import post_equation
from clpfd.constraints.globals.element import Element
from clpfd.constraints.linear_form import LinearForm
from clpfd.engine.arrays import filled, floats
from clpfd.engine.learner import FOUND
from clpfd.engine.lp.cuts import Hull
from clpfd.engine.lp.simplex import FEASIBLE, Simplex
from clpfd.search.engine_oracle import EngineOracle
from clpfd.store.domain import interval
from clpfd.store.rows import Row
from clpfd.store.store import Store

PLENTY = 1 << 40


def assignment(count, seed):
    rng, store = random.Random(seed), Store()
    table = [rng.sample(range(1, 500), count) for _ in range(count)]
    jobs, total = [store.new_var() for _ in table], store.new_var()
    form = LinearForm().add(total, -1)
    for job, row in zip(jobs, table, strict=True):
        price = store.new_var()
        assert store.settle(store.restrict(job, interval(1, count)))
        assert store.settle(store.post(Element(job, [store.constant(cell) for cell in row], price)))
        form.add(price, 1)
    assert store.settle(store.post(AllDifferent(jobs)) and post_equation(store, form))
    return store, table, jobs, total


def least_cost(store, jobs, total):
    oracle, least = EngineOracle(store, jobs, total), None
    while oracle.learner.improve(PLENTY) == FOUND:
        least = oracle.evaluate(oracle.cost)
        oracle.learner.ceiling = oracle.own_cost(least - 1)
    return least, oracle


@pytest.mark.parametrize("seed", range(3))
def test_the_optimum_against_brute_force(seed):
    store, table, jobs, total = assignment(7, seed)
    costs = (sum(row[job] for row, job in zip(table, order, strict=True)) for order in permutations(range(7)))
    assert least_cost(store, jobs, total)[0] == min(costs)


@pytest.mark.parametrize("seed", range(3))
def test_it_takes_a_few_pivots_for_each_variable(seed):
    store, _, jobs, total = assignment(14, seed)
    least, oracle = least_cost(store, jobs, total)
    simplex = oracle.learner.relaxation.simplex
    pivots = simplex.pivots
    assert pivots < 6 * len(jobs)

    oracle.cap_cost(least)
    assert oracle.find([(job.min(), job.max()) for job in jobs], PLENTY)
    assert oracle.evaluate(oracle.cost) == least
    assert simplex.pivots - pivots < 6 * len(jobs)


@pytest.mark.parametrize("seed", range(20))
def test_dropping_slack_rows_leaves_the_others_as_they_were(seed):
    rng, columns = random.Random(seed), 4
    rows = [([rng.randint(1, 9) for _ in range(columns)], rng.randint(20, 200)) for _ in range(8)]
    gains = [rng.randint(1, 9) for _ in range(columns)]

    def loaded():
        simplex, costs, entries = Simplex(columns, len(rows)), floats(columns), filled(2 * columns)
        for column, gain in enumerate(gains):
            costs[column], simplex.highs[column], simplex.widths[column] = -float(gain), 10.0, 10.0
        simplex.reset(costs)
        for weights, limit in rows:
            for column, weight in enumerate(weights):
                entries[2 * column], entries[2 * column + 1] = column, weight
            simplex.add_row(entries, 1.0, 0.0, float(limit))
        return simplex

    def optimum(simplex):
        assert simplex.solve(PLENTY) == FEASIBLE
        return sum(gain * simplex.values[column] for column, gain in enumerate(gains))

    simplex = loaded()
    optimum(simplex)
    for row in [row for row in range(7, -1, -1) if simplex.places[columns + row] < 0][::2]:
        simplex.drop_row(row)
        rows[row] = rows[-1]
        rows.pop()
    fresh, best = loaded(), gains.index(max(gains))
    simplex.highs[best] = fresh.highs[best] = 0.5
    assert len(rows) < 8 and optimum(simplex) == pytest.approx(optimum(fresh))


@pytest.mark.parametrize("seed", range(20))
def test_a_hull_is_the_lowest_chord_at_each_place(seed):
    rng = random.Random(seed)
    points = [(x, rng.randint(-9, 9) + seed % 2 * x * x) for x in sorted(rng.sample(range(-12, 12), 8))]
    hull = Hull(Row(), Row(), points)
    for x in range(points[0][0], points[-1][0] + 1):
        chords = [
            b + Fraction((d - b) * (x - a), c - a)
            for (a, b), (c, d) in combinations(points, 2)
            if a <= x <= c
        ]
        run, rise, offset = hull.line_at(x)
        assert Fraction(rise * x + offset, run) == min(chords)


FUNCTIONS = {
    "{0}*{0}": lambda x: x * x,
    "({0}-40)^2": lambda x: (x - 40) ** 2,
    "{0} div 7": lambda x: x // 7,
    "{0}*19 div 100": lambda x: x * 19 // 100,
    "{0} mod 7 + {0}": lambda x: x % 7 + x,
    "50*{0} - {0}*{0}": lambda x: 50 * x - x * x,
}


@pytest.mark.parametrize("elimination", [True, False])
@pytest.mark.parametrize("low", [-100, 0])
@pytest.mark.parametrize("function", FUNCTIONS)
def test_the_least_sum_of_functions_against_brute_force(run, force, function, low, elimination):
    force("race")
    values, image = range(low, low + 221), FUNCTIONS[function]
    least = min(3 * image(x) + 2 * image(y) for x in values for y in values if 5 * x + 7 * y >= 803)
    goal = f"[X,Y] ins {low}..{values[-1]}, C #= 3*A + 2*B, A #= {function.format('X')}, "
    goal += f"B #= {function.format('Y')}, 5*X + 7*Y #>= 803, labeling([min(C)], [X,Y]), print(C)"
    assert run(goal, elimination=elimination) == str(least)


@pytest.mark.parametrize(
    ("function", "width", "least"),
    [("{0}//7", 300, 37), ("{0}//7", 1000, 129), ("{0}//7", 5000, 656), ("{0}*{0}", 1000, 260023)],
)
def test_the_search_for_a_least_sum_is_short_at_any_width(run, force, function, width, least):
    """CP-SAT proved these optima."""
    force("race")
    cost = " + ".join(function.format(name) for name in "ABCDEF")
    goal = f"Vs = [A,B,C,D,E,F], Vs ins 0..{width}, Cost #= {cost}, "
    goal += f"10*A + 6*B + 13*C + 9*D + 5*E + 12*F #>= {12 * width + 13}, labeling([min(Cost)], Vs), "
    cost, nodes = run(goal + "fd_statistics(nodes, N), format('~w ~w', [Cost, N])").split()
    assert int(cost) == least and int(nodes) < 5000
