"""The predicates on FD sets, against Python's sets."""

import random

import pytest
from harness import output_of


def text(values):
    return str(sorted(values)).replace(" ", "")


def test_set_algebra():
    rng = random.Random(0)
    for _ in range(60):
        a, b = (set(rng.sample(range(-3, 6), rng.randint(0, 6))) for _ in range(2))
        sets = f"list_to_fdset({list(a)}, A), list_to_fdset({list(b)}, B)"
        for goal, expected in [
            ("fdset_union(A, B, S)", a | b),
            ("fdset_union([A, B, A], S)", a | b),
            ("fdset_intersection(A, B, S)", a & b),
            ("fdset_subtract(A, B, S)", a - b),
            ("fdset_complement(A, C), fdset_intersection(B, C, S)", b - a),
            ("fdset_add_element(A, 2, S)", a | {2}),
            ("fdset_del_element(A, 2, S)", a - {2}),
            ("fdset_to_range(A, R), range_to_fdset(R, S)", a),
            ("findall(E, fdset_member(E, A), Es), list_to_fdset(Es, S)", a),
        ]:
            assert output_of(f"{sets}, {goal}, fdset_to_list(S, L), write(L)") == text(expected), (sets, goal)
        for goal, holds in [
            ("fdset_eq(A, B)", a == b),
            ("fdset_subset(A, B)", a <= b),
            ("fdset_disjoint(A, B)", not a & b),
            ("fdset_intersect(A, B)", bool(a & b)),
            ("fdset_member(2, A)", 2 in a),
            ("empty_fdset(A)", not a),
            ("fdset_singleton(A, _)", len(a) == 1),
            (f"fdset_size(A, {len(a)})", True),
            (f"fdset_min(A, {min(a, default=0)}), fdset_max(A, {max(a, default=0)})", bool(a)),
            ("fdset_parts(A, Low, High, Rest), fdset_parts(S, Low, High, Rest), S == A", bool(a)),
            ("X in_set A, fd_set(X, S), S == A", bool(a)),
        ]:
            assert (output_of(f"{sets}, {goal}") is not None) == holds, (sets, goal)


@pytest.mark.parametrize(
    ("goal", "printed"),
    [
        (
            "range_to_fdset(inf..3\\/5..7\\/9..sup, X)",
            "split(4,from_to(inf,n(3)),split(8,from_to(n(5),n(7)),from_to(n(9),sup)))",
        ),
        ("fd_set(_, S), fdset_size(S, N), fdset_interval(S, A, B), X = [N,A,B]", "[sup,inf,sup]"),
        ("fdset_singleton(S, 7), fdset_to_range(S, X)", "7"),
        ("fdset_parts(X, 1, 3, from_to(n(4),sup))", None),
        ("fdset_interval(X, 3, 1)", None),
        ("fdset_to_list(from_to(n(1),sup), X)", None),
        ("is_fdset(from_to(n(3),n(1)))", None),
        ("X = split(0, X, X), is_fdset(X)", None),
        ("empty_interval(inf, sup)", None),
        ("catch(fdset_size(_, _), error(X, _), true)", "instantiation_error"),
    ],
)
def test_edges(goal, printed):
    assert output_of(f"{goal}, print(X)") == printed
