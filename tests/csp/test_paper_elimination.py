"""The paper's examples and theorems, the latter against brute force on small random problems."""

import doctest
from collections import Counter
from itertools import combinations, pairwise, permutations, product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clpfd.csp import (
    Parameters,
    Problem,
    decide,
    elimination_ordering,
    generate,
    linear_elimination,
    solve,
    variable_elimination,
)

ALGORITHMS = pytest.mark.parametrize("eliminate", [variable_elimination, linear_elimination])
SEEDED = settings(max_examples=120, derandomize=True, deadline=None, database=None)
SEEDS = st.integers(0, 2**32)
SAME = np.eye(3, dtype=bool)
# A function with no inverse. It is still that when composed with itself.
MERGE = np.eye(3, dtype=bool)[[0, 1, 1]]


def random_constraint(random, rows, columns, kind):
    if kind == "general":
        return random.random((rows, columns)) < 0.8
    # An image past the last column leaves that value without one.
    images = (
        random.integers(columns + 1, size=rows)
        if kind == "function"
        else random.permutation(max(rows, columns))
    )
    return np.equal.outer(images[:rows], np.arange(columns))


def random_problem(seed, spanning=False):
    """Domains of unequal size with holes. If `spanning`, one variable reaches all the others."""
    random = np.random.default_rng(seed)
    sizes = random.integers(2, 5, size=random.integers(1, 7))
    problem = Problem(sizes)
    for domain in problem.domains.values():
        domain &= random.random(len(domain)) < 0.95
    order = random.permutation(len(sizes)).tolist()
    if spanning:
        for position, j in enumerate(order[1:], 1):
            i = order[random.integers(position)]
            problem.constrain(i, j, random_constraint(random, sizes[i], sizes[j], "function"))
    for i, j in permutations(order, 2):
        if random.random() < (0.1 if spanning else 0.3):
            kind = random.choice(["general", "general", "function", "bijection"])
            problem.constrain(i, j, random_constraint(random, sizes[i], sizes[j], kind))
    return problem


def values(problem):
    return {i: set(np.flatnonzero(domain).tolist()) for i, domain in problem.domains.items()}


def solutions(problem):
    """By brute force, in lexicographic order."""
    found = [{}]
    for i, domain in values(problem).items():
        found = [
            {**s, i: a}
            for s in found
            for a in sorted(domain)
            if all(c_ij[a, s[j]] for j, c_ij in problem.constraints[i].items() if j in s)
        ]
    return found


def arc_consistent(problem, domains):
    """The largest arc consistent domains within these, or None if one is empty."""
    domains = dict(domains)
    while True:
        before = dict(domains)
        for i, j in problem.arcs():
            domains[i] = {a for a in domains[i] if any(problem.constraints[i][j][a, b] for b in domains[j])}
        if domains == before:
            return domains if all(domains.values()) else None


def reachable(problem):
    """The pairs (i, j) with a path from i to j in P^F."""
    paths = {arc for arc in problem.arcs() if problem.is_functional(*arc)}
    for j, i, k in product(problem.domains, repeat=3):
        if (i, j) in paths and (j, k) in paths:
            paths.add((i, k))
    return paths


def build(size, *constraints):
    problem = Problem([len(constraints[0][2])] * size)
    for constraint in constraints:
        problem.constrain(*constraint)
    return problem


def test_example_2_functional_and_bifunctional():
    functional = build(2, (0, 1, [[1, 0, 0], [1, 0, 0], [0, 1, 0]]))
    bifunctional = build(2, (0, 1, [[0, 0, 1], [1, 0, 0], [0, 1, 0]]))
    neither = build(2, (0, 1, [[1, 1, 0], [1, 0, 0], [0, 1, 0]]))

    assert functional.is_functional(0, 1) and not functional.is_functional(1, 0)
    assert not functional.is_bifunctional(0, 1) and bifunctional.is_bifunctional(0, 1)
    assert not neither.is_functional(0, 1) and not neither.is_functional(1, 0)


def test_being_functional_depends_on_the_current_domains():
    problem = build(2, (0, 1, MERGE))
    problem.domains[0][2] = False

    assert problem.is_bifunctional(0, 1)


@SEEDED
@given(SEEDS)
def test_property_1_substitution_keeps_the_solutions(seed):
    problem = random_problem(seed)
    expected = solutions(problem)
    for i, j in problem.arcs():
        if problem.is_functional(i, j):
            for k in problem.constraints[j].keys() - {i}:
                substituted = problem.copy()
                substituted.substitute(i, j, k)

                assert k not in substituted.constraints[j] and k in substituted.constraints[i]
                assert solutions(substituted) == expected


@ALGORITHMS
def test_example_3_constraints_move_to_the_free_variable(eliminate):
    reduction = eliminate(build(4, (0, 1, MERGE), (1, 2, ~SAME), (1, 3, ~SAME)))

    assert reduction.eliminated == {1}
    assert {i: set(others) for i, others in reduction.problem.constraints.items()} == {
        0: {1, 2, 3},
        1: {0},
        2: {0},
        3: {0},
    }


@ALGORITHMS
def test_example_4_is_solved_by_elimination(eliminate):
    # i = j, i = k + 1 and j ≠ k, with the paper's values 1 to 3 as 0 to 2.
    reduction = eliminate(build(3, (0, 1, SAME), (0, 2, np.eye(3, k=-1)), (1, 2, ~SAME)))

    [(free, domain)] = values(reduction.remainder()).items()
    extended = [reduction.extend({free: a}) for a in sorted(domain)]
    assert extended == [{0: 1, 1: 1, 2: 0}, {0: 2, 1: 2, 2: 1}]


def test_example_5_the_ordering_saves_substitutions():
    # The paper's k, j and i are 0, 1 and 2, so that Variable_Elimination meets c_jk first.
    problem = build(5, (1, 0, MERGE), (2, 1, MERGE), (0, 3, ~SAME), (0, 4, ~SAME))

    assert len(variable_elimination(problem).substitutions) == 5
    assert linear_elimination(problem).substitutions == [(2, 1, 0), (2, 0, 3), (2, 0, 4)]


def test_two_cycles_become_one_star():
    i1, i2, i3, j1, j2, j3 = range(6)
    edges = [(j3, j2), (j2, j1), (j1, j3), (j2, i2), (i2, i1), (i1, i3), (i3, i2)]
    problem = build(6, *((i, j, MERGE) for i, j in edges))

    first, *others = ordering = elimination_ordering(problem)

    assert set(ordering[:3]) == {j1, j2, j3}
    assert linear_elimination(problem).eliminated == set(others) and decide(problem)[first] == 0


@pytest.mark.parametrize(
    ("constraints", "canonical"),
    [
        ([(0, 1, ~SAME), (1, 2, ~SAME), (0, 2, ~SAME)], True),
        ([(0, 1, MERGE), (0, 2, MERGE)], True),
        ([(0, 1, SAME), (0, 2, SAME)], True),
        ([(0, 1, SAME), (1, 2, ~SAME)], True),
        ([(0, 1, MERGE), (1, 2, ~SAME)], False),
        ([(0, 2, MERGE), (1, 2, MERGE)], False),
        ([(0, 1, SAME), (1, 2, ~SAME), (0, 2, ~SAME)], False),
    ],
)
def test_definition_5_canonical_form(constraints, canonical):
    assert build(3, *constraints).is_canonical() == canonical


@SEEDED
@given(SEEDS)
def test_definition_6_no_variable_is_before_one_that_leads_to_it(seed):
    problem = random_problem(seed)
    paths = reachable(problem)

    ordering = elimination_ordering(problem)

    assert sorted(ordering) == list(problem.domains)
    assert all((i, j) in paths for i, j in combinations(ordering, 2) if (j, i) in paths)


@ALGORITHMS
@SEEDED
@given(SEEDS)
def test_corollary_1_elimination_keeps_the_solutions(eliminate, seed):
    problem = random_problem(seed)
    expected, domains, arcs = solutions(problem), values(problem), list(problem.arcs())

    reduction = eliminate(problem)

    assert solutions(reduction.problem) == expected
    assert reduction.consistent or not expected
    assert (values(problem), list(problem.arcs())) == (domains, arcs)


@ALGORITHMS
@SEEDED
@given(SEEDS)
def test_proposition_1_solutions_of_the_remainder_extend_to_all_solutions(eliminate, seed):
    problem = random_problem(seed)
    reduction = eliminate(problem)

    extended = [reduction.extend(solution) for solution in solutions(reduction.remainder())]

    assert sorted(extended, key=lambda solution: list(solution.values())) == solutions(problem)


@SEEDED
@given(SEEDS)
def test_theorem_1_variable_elimination_gives_canonical_form(seed):
    reduction = variable_elimination(random_problem(seed))

    assert reduction.problem.is_canonical() or not reduction.consistent


@pytest.mark.parametrize("functions", ["random", "permutation", "identity"])
def test_theorem_2_each_constraint_is_substituted_at_most_twice(functions):
    counts = Counter()
    for instance in range(20):
        problem = generate(Parameters(30, 12, 70, 20, 0.95, functions), instance=instance)
        # Where each original constraint is now. Those that meet on a pair move together from then on.
        places = {(instance, i, j): {i, j} for i, j in problem.arcs() if i < j}
        for i, j, k in linear_elimination(problem).substitutions:
            moved = [constraint for constraint, place in places.items() if place == {j, k}]
            assert moved
            counts.update(moved)
            places.update(dict.fromkeys(moved, {i, k}))

    assert max(counts.values()) == 2


def test_theorem_3_canonical_form_if_new_functions_are_trivial():
    promised = 0
    for seed in range(300):
        problem = random_problem(seed)
        reduction = linear_elimination(problem)
        functions = {arc for arc in reduction.problem.arcs() if reduction.problem.is_functional(*arc)}
        if reduction.consistent and functions <= reachable(problem):
            promised += bool(reduction.substitutions)
            assert reduction.problem.is_canonical(), seed

    assert promised >= 10


def test_only_variable_elimination_uses_a_function_that_substitution_makes():
    at_most = np.triu(np.ones((3, 3)))
    loose = [(i, j, ~SAME) for i, j in [(0, 3), (2, 3)]]
    problem = build(4, (0, 1, SAME), (0, 2, at_most), (2, 1, at_most), *loose)

    assert not linear_elimination(problem).problem.is_canonical()
    assert variable_elimination(problem).problem.is_canonical()


@SEEDED
@given(SEEDS)
def test_corollary_3_decides_without_search(seed):
    problem = random_problem(seed, spanning=True)

    assert decide(problem) in (solutions(problem) or [None])


def test_deciding_needs_a_variable_that_reaches_all_others():
    with pytest.raises(ValueError, match="no variable reaches"):
        decide(build(3, (0, 2, MERGE), (1, 2, MERGE)))


def test_a_chain_longer_than_the_recursion_limit():
    problem = build(1500, *((j, i, MERGE) for i, j in pairwise(range(1500))))

    assert len(linear_elimination(problem).substitutions) == 1498
    assert problem.is_solution(decide(problem))


@ALGORITHMS
@SEEDED
@given(SEEDS)
def test_proposition_2_arc_consistency_prunes_no_less_after_elimination(eliminate, seed):
    problem = random_problem(seed)
    reduction = eliminate(problem)

    plain = arc_consistent(problem, values(problem))
    for reduced in (reduction.problem, reduction.remainder()):
        after = arc_consistent(reduced, values(reduced))
        assert after is None or (plain and all(after[i] <= plain[i] for i in after))


@ALGORITHMS
def test_elimination_refutes_what_arc_consistency_misses(eliminate):
    same = np.eye(2, dtype=bool)
    problem = build(3, (0, 1, same), (1, 2, ~same), (2, 0, same))

    assert arc_consistent(problem, values(problem)) == values(problem)
    assert not eliminate(problem).consistent


def textbook_search(problem, domains, unassigned, counts):
    """The paper's solver in the plainest terms."""
    if not unassigned:
        return {i: min(domain) for i, domain in domains.items()}
    i = min(unassigned, key=lambda i: len(domains[i]) / (len(problem.constraints[i]) or 1e-9))
    for a in sorted(domains[i]):
        narrowed = arc_consistent(problem, {**domains, i: {a}})
        if narrowed is None:
            counts["refuted"] += 1
        elif solution := textbook_search(problem, narrowed, [j for j in unassigned if j != i], counts):
            return solution
        else:
            counts["backtracks"] += 1
    return None


@SEEDED
@given(SEEDS)
def test_solver_agrees_with_brute_force(seed):
    problem = random_problem(seed)

    assert solve(problem).solution in (solutions(problem) or [None])


@pytest.mark.parametrize(
    "parameters",
    [Parameters(10, 5, 32, 1, 0.68), Parameters(6, 70, 15, 1, 0.23), Parameters(14, 6, 50, 3, 0.76)],
)
def test_solver_makes_the_search_of_a_textbook_one(parameters):
    outcomes = []
    for instance in range(12):
        problem = generate(parameters, instance=instance)
        domains, counts = arc_consistent(problem, values(problem)), {"backtracks": 0, "refuted": 0}
        expected = domains and textbook_search(problem, domains, list(domains), counts)

        outcomes.append(outcome := solve(problem))

        assert outcome.solution == expected
        assert {"backtracks": outcome.backtracks, "refuted": outcome.refuted} == counts
    assert any(outcome.backtracks > 1 for outcome in outcomes)


def test_is_solution_agrees_with_brute_force():
    for seed in range(20):
        problem = random_problem(seed)
        ranges = [range(len(domain)) for domain in problem.domains.values()]
        candidates = [dict(enumerate(candidate)) for candidate in product(*ranges)]

        assert list(filter(problem.is_solution, candidates)) == solutions(problem)
        assert not problem.is_solution({}) and not problem.is_solution(dict.fromkeys(problem.domains, -1))


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda problem: problem.constrain(0, 0, SAME), "two different variables"),
        (lambda problem: problem.constrain(0, 7, SAME), "two different variables"),
        (lambda problem: problem.constrain(0, 2, [[1, 0]]), r"shape \(3, 3\), not \(1, 2\)"),
        (lambda problem: problem.substitute(0, 1, 0), "needs two constraints"),
        (lambda problem: problem.substitute(1, 0, 2), "needs two constraints"),
        (lambda problem: problem.substitute(2, 1, 0), "not functional on 1"),
    ],
)
def test_misuse_is_refused(misuse, message):
    with pytest.raises(ValueError, match=message):
        misuse(build(3, (0, 1, SAME), (1, 2, ~SAME)))


def test_the_example_in_the_manual():
    page = Path(__file__).parents[2] / "docs" / "paper.md"

    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")

    assert attempted and not failed
