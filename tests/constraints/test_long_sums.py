"""A long sum that follows only its moving variables prunes as the same sum does when posted anew."""

import random

import pytest
from harness import solutions

PROGRAM = """
bounds(Vars, Bounds) :- maplist([V,L-H]>>(fd_inf(V,L), fd_sup(V,H)), Vars, Bounds).
fresh(Vars, Post, Bounds) :-
    bounds(Vars, Known), copy_term_nat(Vars, Copy),
    maplist([V,L-H]>>(V in L..H), Copy, Known), call(Post, Copy), bounds(Copy, Bounds).
agrees(Vars, Post) :- bounds(Vars, Bounds), assertion(fresh(Vars, Post, Bounds)).
step(Vars, I-Goal) :- nth0(I, Vars, V), ignore(step(Goal, V, Vars)).
step(same(J), V, Vars) :- nth0(J, Vars, V).
step(above(N), V, _) :- V #> N.
step(below(N), V, _) :- V #< N.
step(at(N), N, _).
walk([], _, _).
walk([undone(Steps)|Rest], Vars, Post) :- !, \\+ \\+ walk(Steps, Vars, Post), walk(Rest, Vars, Post).
walk([Step|Rest], Vars, Post) :- step(Vars, Step), agrees(Vars, Post), walk(Rest, Vars, Post).
"""
SIZE = 104


def random_steps(rng, count, depth=0):
    steps = []
    while len(steps) < count:
        die = rng.random()
        if die < 0.1 and depth < 2:
            steps.append(f"undone({random_steps(rng, rng.randint(1, 12), depth + 1)})")
        elif die < 0.13:
            steps.append(f"{rng.randrange(SIZE)}-same({rng.randrange(SIZE)})")
        else:
            steps.append(f"{rng.randrange(SIZE)}-{rng.choice(['above', 'below', 'at'])}({rng.randint(0, 3)})")
    return f"[{','.join(steps)}]"


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("relation", "sign"), [("#=<", 1), ("#=", 1), ("#=", -1)])
def test_bounds_are_those_of_a_fresh_sum(run, relation, sign, seed):
    rng = random.Random(seed)
    weights = [rng.choice([1, 1, 2, 5, -1, -3]) for _ in range(SIZE)]
    total = sum(min(0, 3 * weight) for weight in weights) + rng.randint(30, 90)
    post = f"[Vs]>>scalar_product({[sign * w for w in weights]}, Vs, {relation}, {sign * total})"
    goal = f"""length(Vars, {SIZE}), Vars ins 0..3, Post = ({post}), call(Post, Vars),
        walk([undone({random_steps(rng, 20)})|{random_steps(rng, 30)}], Vars, Post), write(agreed)"""
    assert run(goal, PROGRAM) == "agreed"


@pytest.mark.parametrize(("relation", "expected"), [("#=", 2 * (SIZE - 2)), ("#=<", 2 * (SIZE - 1))])
def test_a_search_on_the_store_counts_right(run, relation, expected):
    # One of the last two is 1, and so at most one of the others.
    goal = f"""length(Vs, {SIZE}), Vs ins 0..1, append(_, [A,B], Vs), all_distinct([A,B]),
        sum(Vs, {relation}, 2), aggregate_all(count, label(Vs), N), write(N)"""
    assert run(goal) == str(expected)


@pytest.mark.parametrize("order", ["ABCD", "DCBA", "CADB"])
def test_a_disequality_finds_its_last_variable_wherever_it_is(order):
    found = solutions(["[A,B,C,D] ins 0..2", "A+B+C+D #\\= 4"], list(order))
    assert len(found) == 81 - 19 and all(sum(row) != 4 for row in found)


def test_what_was_fixed_in_an_abandoned_branch_counts_again(run):
    goal = f"""length(Vs, {SIZE}), Vs ins 0..1, sum(Vs, #=<, 3), length(Front, 20), append(Front, _, Vs),
        \\+ \\+ maplist(=(0), Front), Front = [A,B,C,D|_], \\+ maplist(=(1), [A,B,C,D]), write(refused)"""
    assert run(goal) == "refused"
