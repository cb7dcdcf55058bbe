"""Searches that share assumptions, or have forgotten nogoods, answer as they would afresh."""

import random
from itertools import combinations, permutations

from oracles import all_solutions, bounds_of, posted

from clpfd.engine.learner import ENDLESS, FOUND, REFUTED
from clpfd.search.engine_oracle import EngineOracle
from clpfd.store.rows import TRUE

NAMES = "ABCDEFG"
PAIRS = list(combinations(range(len(NAMES)), 2))
BOARDS = [q for q in permutations(range(1, 8)) if all(abs(q[i] - q[j]) != j - i for i, j in PAIRS)]
GOALS = [f"[{','.join(NAMES)}] ins 1..7", f"all_different([{','.join(NAMES)}])"]
GOALS += [f"abs({NAMES[i]} - {NAMES[j]}) #\\= {j - i}" for i, j in PAIRS]


def test_queens_within_held_and_further_bounds():
    rng = random.Random(0)

    def some_bounds():
        return [(rng.randrange(7), rng.randint(1, 4), rng.randint(4, 7)) for _ in range(3)]

    with posted(GOALS, NAMES) as (store, variables):
        oracle = EngineOracle(store, variables, None)
        learner, resumed = oracle.learner, 0

        def assume(bounds):
            for index, low, high in bounds:
                for atom in oracle.between(oracle.rows[index], low, high):
                    learner.assumptions.push(atom)

        for _ in range(30):
            held = some_bounds()
            learner.settle()
            for _ in range(5):
                if learner.resume():
                    resumed += 1
                else:
                    learner.begin(learner.brancher, TRUE)
                    assume(held)
                    learner.hold()
                further = some_bounds()
                assume(further)
                within = [q for q in BOARDS if all(low <= q[i] <= high for i, low, high in held + further)]
                assert learner.search(ENDLESS, ENDLESS) == (FOUND if within else REFUTED)
                assert not within or tuple(oracle.values()) in within
        assert resumed > 60


def test_forgetting_learned_nogoods_changes_no_answer():
    with posted(GOALS, NAMES) as (store, variables):
        oracle, found, forgotten = EngineOracle(store, variables, None), [], 0
        learner = oracle.learner
        for board in all_solutions(oracle, bounds_of(variables)):
            found.append(board)
            assert learner.settle()
            before = learner.nogoods.learned
            learner.nogoods.forget(learner.kernel)
            forgotten += before - learner.nogoods.learned
    assert sorted(found) == BOARDS and forgotten > 0
