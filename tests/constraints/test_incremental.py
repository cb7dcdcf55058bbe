"""A constraint that follows only its moving variables prunes as it does when posted anew."""

import random

import pytest
from harness import solutions

PROGRAM = """
fresh(Vars, Post, Domains) :-
    copy_term_nat(Vars, Copy), maplist(in, Copy, Domains), call(Post, Copy), maplist(fd_dom, Copy, Domains).
agrees(Vars, Post) :- maplist(fd_dom, Vars, Domains), assertion(fresh(Vars, Post, Domains)).
step(Vars, I-Goal) :- nth0(I, Vars, V), ignore(step(Goal, V, Vars)).
step(same(J), V, Vars) :- nth0(J, Vars, V).
step(above(N), V, _) :- V #> N.
step(below(N), V, _) :- V #< N.
step(at(N), N, _).
step(not(N), V, _) :- V #\\= N.
walk([], _, _).
walk([undone(Steps)|Rest], Vars, Post) :- !, \\+ \\+ walk(Steps, Vars, Post), walk(Rest, Vars, Post).
walk([Step|Rest], Vars, Post) :- step(Vars, Step), agrees(Vars, Post), walk(Rest, Vars, Post).
"""
SIZE = 104


def random_steps(rng, count, size=SIZE, depth=0):
    steps = []
    while len(steps) < count:
        die = rng.random()
        if die < 0.1 and depth < 2:
            steps.append(f"undone({random_steps(rng, rng.randint(1, 12), size, depth + 1)})")
        elif die < 0.13:
            steps.append(f"{rng.randrange(size)}-same({rng.randrange(size)})")
        else:
            change = rng.choice(["above", "below", "at", "not"])
            steps.append(f"{rng.randrange(size)}-{change}({rng.randint(0, 3)})")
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


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("padding", [0, SIZE])
@pytest.mark.parametrize("options", ["[]", "[consistency(value)]"])
def test_domains_are_those_of_a_fresh_count(run, options, padding, seed):
    rng = random.Random(seed + padding)
    post = f"""[[A,B,C|Vs]]>>(append(Vs, {[2] * padding}, All),
        global_cardinality(All, [0-A, 1-B, 2-{3 + padding}, 3-C], {options}))"""
    goal = f"""length(Items, 11), Vars = [Zeros,Ones,_|Items], Zeros in 2..3, Ones in 1..3,
        copy_term(({post}), Post), call(Post, Vars),
        walk([undone({random_steps(rng, 20, 14)})|{random_steps(rng, 30, 14)}], Vars, Post), write(agreed)"""
    assert run(goal, PROGRAM) == "agreed"


def test_a_count_sees_the_values_that_a_variable_loses_by_elimination(run):
    goal = f"""X in 1..2, Y #= X+10, Z #= X+20, global_cardinality([V,_|{[1] * SIZE}], [1-_, 2-_, 3-N]),
        V = X, fd_dom(N, Domain), Y #< Z, write(Domain)"""
    assert run(goal) == "0..1"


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
