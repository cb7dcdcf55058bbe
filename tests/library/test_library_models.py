"""The library's data structures against Python's, on seeded random operations."""

import random
from collections import Counter
from itertools import permutations

import pytest

from clpfd import Compound, Prolog, PrologError

PROGRAM = """
step(put(K, V), A, B) :- put_assoc(K, A, V, B), is_assoc(B).
step(del(K), A, B) :- ( del_assoc(K, A, _, B) -> is_assoc(B) ; \\+ get_assoc(K, A, _), B = A ).
step(min(_), A, B) :- ( del_min_assoc(A, _, _, B) -> is_assoc(B) ; B = A ).
step(max(_), A, B) :- ( del_max_assoc(A, _, _, B) -> is_assoc(B) ; B = A ).
by_residue(Order, X, Y) :- A is X mod 10, B is Y mod 10, compare(Order, A, B).
"""


@pytest.fixture(scope="module")
def ask():
    prolog = Prolog()
    prolog.consult_text(PROGRAM)
    return lambda goal, **inputs: next(prolog.query(goal, **inputs), None)


def numbers(rng):
    return [rng.randrange(30) for _ in range(rng.randrange(20))]


@pytest.mark.parametrize("seed", range(3))
def test_an_assoc_stays_a_balanced_dictionary(ask, seed):
    rng, model, steps = random.Random(seed), {}, []
    for value in range(150):
        name, key = rng.choices(["put", "del", "min", "max"], [12, 6, 1, 1])[0], rng.randrange(30)
        if name == "put":
            model[key] = value
        else:
            model.pop({"del": key, "min": min(model, default=0), "max": max(model, default=0)}[name], None)
        steps.append(Compound(name, (key, value) if name == "put" else (key,)))
    answer = ask("empty_assoc(_E), foldl(step, _Steps, _E, _A), assoc_to_list(_A, Pairs)", _Steps=steps)
    assert [pair.args for pair in answer["Pairs"]] == sorted(model.items())


def test_ordered_sets_agree_with_sets(ask):
    rng = random.Random(0)
    goal = """sort(Xs, A), sort(Ys, B), ord_union(A, B, Union), ord_intersection(A, B, Both),
              ord_subtract(A, B, Only), ord_symdiff(A, B, One), ord_subset(Both, A), ord_disjoint(Only, B)"""
    for _ in range(40):
        xs, ys = numbers(rng), numbers(rng)
        a, b, answer = set(xs), set(ys), ask(goal, Xs=xs, Ys=ys)
        found = [answer[name] for name in ("Union", "Both", "Only", "One")]
        assert found == [sorted(a | b), sorted(a & b), sorted(a - b), sorted(a ^ b)]


def test_heaps_and_predsort_sort(ask):
    rng = random.Random(1)
    goal = """pairs_keys(_Pairs, Xs), list_to_heap(_Pairs, _Heap), is_heap(_Heap), heap_to_list(_Heap, _Out),
              pairs_keys(_Out, Sorted), predsort(by_residue, Xs, Firsts), list_to_set(Xs, Set)"""
    for _ in range(20):
        xs = numbers(rng)
        answer = ask(goal, Xs=xs)
        firsts = {x % 10: x for x in reversed(xs)}
        assert answer["Sorted"] == sorted(xs)
        assert answer["Firsts"] == [firsts[residue] for residue in sorted(firsts)]
        assert answer["Set"] == list(dict.fromkeys(xs))


@pytest.mark.parametrize(
    ("goal", "outcomes"),
    [
        ("random_between(2, 4, X)", [2, 3, 4]),
        ("random(2, 4, X)", [2, 3]),
        ("random_member(X, [a, b, c])", ["a", "b", "c"]),
        ("random_select(_, [a, b], X)", [["a"], ["b"]]),
        ("random_select(x, X, [a])", [["x", "a"], ["a", "x"]]),
        ("random_permutation([1, 2, 3], X)", [list(order) for order in permutations([1, 2, 3])]),
        ("randset(2, 3, X)", [[1, 2], [1, 3], [2, 3]]),
        ("randseq(2, 2, X)", [[1, 2], [2, 1]]),
        ("random_subseq([a, b], X, _)", [[], ["a"], ["b"], ["a", "b"]]),
        ("(maybe(1, 2) -> X = y ; X = n)", ["y", "n"]),
    ],
)
def test_random_choices_are_fair(ask, goal, outcomes):
    draws = ask(f"set_random(seed(1)), findall(X, (between(1, 300, _), {goal}), Xs)")["Xs"]
    counts = Counter(map(str, draws))
    assert set(counts) == set(map(str, outcomes))
    assert min(counts.values()) > 0.6 * 300 / len(outcomes)


@pytest.mark.parametrize(
    ("goal", "error"),
    [
        ("sum_list(_, _)", "instantiation_error"),
        ("max_list(foo, _)", "type_error"),
        ("subtract([a|_], [], _)", "instantiation_error"),
        ("put_assoc(a, foo, 1, _)", "type_error"),
        ("option(a(_), foo)", "type_error"),
        ("predsort(compare, foo, _)", "type_error"),
        ("call([_]>>true)", "domain_error"),
        ("assertion(1 > 2)", "assertion_error"),
        ("numlist(1, 100000000000, _)", "resource_error"),
        ("nth0(100000000000, _, _)", "resource_error"),
        ("L = [a|L], flatten(L, _)", "type_error"),
        ("L = [L], flatten(L, _)", "type_error"),
        ("L = [a|L], memberchk(b, L)", "type_error"),
        ("L = [a|L], sum_list(L, _)", "type_error"),
    ],
)
def test_misuse_gets_a_standard_error(ask, goal, error):
    with pytest.raises(PrologError) as raised:
        ask(f"catch(({goal}), error(_E, _), (functor(_E, _Name, _), throw(_Name)))")
    assert raised.value.term == error


def test_the_longer_maplists(ask):
    goal = """maplist([A,B,C,D,E]>>(E is A+B+C+D), [1], [2], [3], [4], X),
              maplist([_,_,_,_,E,E]>>true, X, X, X, X, X, Y)"""
    assert ask(goal)["Y"] == [10]


def test_debug_prints_only_chosen_topics(ask, capsys):
    ask('debug(a), debug(a, "on ~w", [1]), debug(b, "off", []), nodebug(a), debug(a, "off", [])')
    assert capsys.readouterr().err == "% on 1\n"
