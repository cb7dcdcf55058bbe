"""Clauses that are passed over, or committed to, with no choice point."""

import random

import pytest

PROGRAM = """
fib(0, 0). fib(1, 1).
fib(N, F) :- N > 1, A is N-1, B is N-2, fib(A, X), fib(B, Y), F is X+Y.
split([], _, [], []).
split([H|T], P, [H|L], G) :- H =< P, split(T, P, L, G).
split([H|T], P, L, [H|G]) :- H > P, split(T, P, L, G).
both(X, Y, X, _) :- X >= Y.
both(X, Y, _, X) :- X < Y.
out(f(_), g(Y, Y)) :- !.
out(_, other).
same(f(_), X, X) :- !.
same(_, _, other).
"""


@pytest.mark.parametrize(
    ("goal", "ends"),
    [
        ("fib(10, 55)", "[exit]"),
        ("split([3,1,2], 2, _, _)", "[exit]"),
        ("split([1.5], 2, _, _)", "[more]"),
        ("both(_, 3, 5, 1)", "[more,exit]"),
    ],
)
def test_the_first_call_and_later_ones_leave_the_same_choices(run, goal, ends):
    query = f"findall(E, (call_cleanup({goal}, E = exit), (var(E) -> write(more) ; write(E)), nl), _)"
    expected = "".join(f"{end}\n" for end in ends.strip("[]").split(","))
    assert run(f"forall(between(1, 3, _), {query})", PROGRAM) == 3 * expected


def test_a_clause_that_is_ruled_out_is_no_choice(run):
    assert run("forall(between(1, 3, _), ($(fib(5, F)), write(F)))", PROGRAM) == "555"


@pytest.mark.parametrize(
    ("goal", "solutions"),
    [
        ("out(f(1), X), X = g(1, _)", "[g(1,1)]"),
        ("X = other, out(f(1), X)", "[other]"),
        ("freeze(X, atom(X)), out(f(1), X)", "[other]"),
        ("set_prolog_flag(occurs_check, true), same(f(1), g(X), X)", "[other]"),
    ],
)
def test_a_cut_commits_early_only_if_the_output_is_free(run, goal, solutions):
    assert run(f"forall(between(1, 3, _), (findall(X, ({goal}), L), print(L)))", PROGRAM) == 3 * solutions


@pytest.mark.parametrize("seed", range(20))
def test_comparisons_give_the_answers_that_they_give_through_call(run, seed):
    rng = random.Random(seed)
    clauses = []
    for number in range(6):
        head = [rng.choice(["X", "Y", "X", "Y", "1", "[X|_]", "f(_, Y)"]) for _ in range(3)]
        test = f"{rng.choice('XY')} {rng.choice(['<', '=<', '=:=', '>', '>='])} {rng.choice('XY012')}"
        clauses.append((f"({', '.join(head)}, {number})", test, rng.choice(["true", "true", "!"])))
    program = "".join(f"quick{head} :- {test}, {end}.\n" for head, test, end in clauses)
    program += "".join(f"plain{head} :- call({test}), {end}.\n" for head, test, end in clauses)
    program = f""":- style_check(-singleton).\n{program}
        value(V) :- member(V, [0, 1, 2, 1.0, 1+1, [1], [_], f(0, 2), _]).
        answers(G, L) :- findall(N, catch(call(G, N), error(N, _), true), L)."""
    goal = """forall((value(A), value(B), value(C)),
        (answers(quick(A, B, C), L), answers(plain(A, B, C), M), L =@= M)), write(same)"""
    assert run(goal, program) == "same"
