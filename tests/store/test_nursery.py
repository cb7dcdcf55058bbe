"""Backtracking frees a model, and leaves alone what outlives it."""

import gc

import pytest

from clpfd.store.propagator import Propagator

MODEL = """
model(Xs) :- length(Xs, 30), Xs ins 1..40, all_different(Xs), steps(Xs).
steps([A, B, C|Xs]) :- !, A + B #> C, abs(A - B) #\\= 1, _ #= 2*A + 1, steps([B, C|Xs]).
steps(_).
"""


@pytest.fixture
def uncollected():
    """Gives a count of the constraints in memory. Only reference counts free any meanwhile."""
    gc.collect()
    gc.disable()
    yield lambda: sum(issubclass(type(held), Propagator) for held in gc.get_objects())
    gc.enable()


def test_models_that_backtracking_has_left_do_not_pile_up(run, uncollected):
    before = uncollected()
    run("forall(between(1, 50, _), model(_))", MODEL)
    assert uncollected() - before < 200  # of about 3,000


@pytest.mark.parametrize("between", ["true", "garbage_collect"])
def test_older_variables_keep_their_constraints(run, between):
    goal = f"""[X, Y] ins 1..9, X #< Y, Z #= X + 1,
        forall(between(1, 3, _), (model([X|_]), {between}, model([Y|_]))),
        Y = 2, print(X-Z)"""
    assert run(goal, MODEL) == "1-2"


def test_a_cut_leaves_the_model_in_force(run):
    goal = """findall(X-Y, (member(High, [2, 3]), once((member(_, [a, b]), [X, Y] ins 1..High, X #< Y)),
        \\+ \\+ model(_), label([X, Y])), Pairs), print(Pairs)"""
    assert run(goal, MODEL) == "[1-2,1-2,1-3,2-3]"


@pytest.mark.parametrize(
    ("link", "read"), [("nb_linkval(k, X-Y)", "nb_getval(k, A-B)"), ("nb_linkarg(1, T, X-Y)", "T = f(A-B)")]
)
def test_a_linked_term_keeps_its_constraints(run, link, read):
    program = f"keep(T) :- [X, Y] ins 1..3, X #< Y, {link}."
    assert run(f"T = f(a), \\+ \\+ keep(T), {read}, A = 2, print(B)", program) == "3"
