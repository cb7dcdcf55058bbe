"""Elimination stops where it would cost far more than it saves, and the answers stay right."""

import pytest

from clpfd.constraints.functions.function import TABLE_ALLOWANCE

STEPS = """
steps(0, _, X, X) :- !.
steps(N, Step, X, Z) :- call(Step, X, Y), M is N-1, steps(M, Step, Y, Z).
square(X, Y) :- Y #= X*X+1.
scramble(X, Y) :- Y #= (X*X+1) mod 101.
rotate(X, Y) :- Y #= (X+7) mod 1009.
halve(X, Y) :- X #= 2*Y.
is_view(Var, Other) :- fd_root(Var, R), fd_root(Other, S), R == S.
"""


def test_huge_values_get_no_table(run):
    goal = """X in 0..1000, steps(3, square, X, Y), steps(8, square, Y, Z), is_view(Y, X), \\+ is_view(Z, X),
        X = 2, write(Z)"""
    expected = 2
    for _ in range(11):
        expected = expected * expected + 1
    assert run(goal, STEPS) == str(expected)


def test_a_chain_of_tables_ends_with_the_allowance(run):
    count = TABLE_ALLOWANCE // 1000 + 9
    goal = f"""X in 1..1000, steps({count}, rotate, X, Y), square(Y, Z), \\+ is_view(Y, X), \\+ is_view(Z, Y),
        X = 1, write(Y)"""
    assert run(goal, STEPS) == str((1 + 7 * count) % 1009)


def test_a_chain_that_rescales_its_star_starts_another(run):
    assert run("steps(1010, halve, X, Y), \\+ is_view(X, Y), Y = 3, write(X)", STEPS) == str(3 * 2**1010)


@pytest.mark.parametrize("removed", [[5], [5, 96], [0, 1, 100, 7, 94], list(range(3, 90))])
def test_a_large_table_follows_its_root_value_by_value(run, removed):
    goal = f"""X in 0..100, scramble(X, Y), (X #\\= 2, X #\\= 99, fail ; true),
        maplist({{X}}/[V]>>(X #\\= V), {removed}), fd_set(Y, S), fdset_to_list(S, L), write(L)"""
    images = sorted({(x * x + 1) % 101 for x in range(101) if x not in removed})
    assert run(goal, STEPS) == str(images).replace(" ", "")


def test_the_allowance_is_for_all_the_tables_of_a_query(run):
    goal = f"""forall(between(1, {TABLE_ALLOWANCE // 1000 + 9}, _), (V in 1..1000, square(V, _))),
        X in 1..1000, square(X, Y), \\+ is_view(Y, X), X #< 9, is_view(Y, X), X = 3, write(Y)"""
    assert run(goal, STEPS) == "10"


@pytest.mark.parametrize("constraint", ["element(I, [A, B], Z), I = 1", "element(_, [A, B], Z)"])
def test_a_long_stride_is_not_listed_for_an_equal_variable(run, constraint):
    goal = f"""X in 1..3000, A #= 50*X, B #= 70*X, Z in 0..900000,
        set_prolog_flag(elimination, false), {constraint}, fd_dom(Z, _.._),
        X = 4, once(label([Z])), write(Z)"""
    assert run(goal) == "200"


def test_element_drops_a_member_that_is_its_value_shifted(run):
    goal = """Y #= X - 1000, Y #>= -5000, A in -4000 \\/ -3990 \\/ -3980, element(I, [X, A], Y),
        fd_statistics(propagations, N), N < 50, findall(I-Y, label([Y]), L), write(L)"""
    assert run(goal) == "[2- -4000,2- -3990,2- -3980]"


@pytest.mark.parametrize(
    ("constraint", "last"),
    [("A #= Z // 3", 600), ("A #= Z div 3", 600), ("nvalue(1, [A, Z])", 200), ("Z #= sign(A - 190)", 1)],
)
def test_functions_and_counts_of_a_long_stride(run, constraint, last):
    goal = f"""X in 1..3000, A #= 50*X, Z in 0..900000, {constraint}, fd_dom(Z, _.._),
        X = 4, once(label([Z])), write(Z)"""
    assert run(goal) == str(last)
