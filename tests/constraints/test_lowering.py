"""Each constraint means the same to the engine and to CP-SAT as it does by brute force."""

import importlib
import pkgutil
from functools import partial
from itertools import combinations, product

import harness
import pytest
from meanings import BINARY, COMPARISONS, CONNECTIVES, EXPONENTIAL, UNARY
from oracles import solutions_by
from test_bin_packing import PACKINGS
from test_globals import ALL, BITS, HUGE, SMALL
from test_reified_globals import CONSTRAINTS as REIFIABLE

import clpfd.constraints
import clpfd.fd
from clpfd.cpsat.oracle import CpSatOracle
from clpfd.search.engine_oracle import EngineOracle
from clpfd.store.propagator import Propagator


@pytest.fixture(params=[EngineOracle, CpSatOracle], ids=["engine", "cpsat"])
def solutions(request):
    return partial(solutions_by, request.param)


def kinds_of(kind):
    return [kind, *(below for subclass in kind.__subclasses__() for below in kinds_of(subclass))]


def test_every_propagator_says_how_it_is_lowered():
    for package in (clpfd.constraints, clpfd.fd):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            importlib.import_module(module.name)
    posted = ("clpfd.constraints.", "clpfd.fd.", "clpfd.store.")
    kinds = [kind for kind in kinds_of(Propagator)[1:] if kind.__module__.startswith(posted)]
    silent = {kind.__name__ for kind in kinds if not any("lower" in vars(base) for base in kind.__mro__[:-3])}
    assert silent == {"Statement", "Tabulation"}  # others say all that these do


def is_apart(a, b):
    """Neither rectangle starts within the other on one axis while they overlap on the other."""
    return not any(
        p[i] <= q[i] < p[i] + p[i + 1] and p[2 - i] + p[3 - i] > q[2 - i] and q[2 - i] + q[3 - i] > p[2 - i]
        for p, q in ((a, b), (b, a))
        for i in (0, 2)
    )


ROWS = [[0, 1, 2], [1, 1, 0], [2, 0, 0], [0, 0, 2], [1, 2, 2], [2, 1, 1], [0, 1, 1], [1, 0, 2]]
PAIRS = [[0, 1], [0, 2], [1, 0], [1, 1], [2, 1], [2, 2]]

GLOBALS = {name: case for name, case in (ALL | PACKINGS).items() if str(HUGE) not in str(case)}
del GLOBALS["zcompare, given"]  # it waits on a goal
GLOBALS |= {
    "all_different": ("all_different([{0},{1},{2}])", lambda *v: len(set(v)) == 3, [SMALL] * 3),
    "table": (f"tuples_in([[{{0}},{{1}},{{2}}]], {ROWS})", lambda *v: list(v) in ROWS, [range(3)] * 3),
    "pairs": (f"tuples_in([[{{0}},{{1}}]], {PAIRS})", lambda *v: list(v) in PAIRS, [range(3)] * 2),
    "circuit of one": ("circuit([{0}])", lambda x: x == 1, [range(3)]),
    "tasks of no length": (
        "serialized([{0},{1},{2}], [0,3,0])",
        lambda a, b, c: not b < a < b + 3 and not b < c < b + 3,
        [SMALL] * 3,
    ),
    "rectangles of no area": (
        "disjoint2([r({0},{1},{2},{3}), r(0,2,0,2), r(2,{4},1,0)])",
        lambda x, w, y, h, v: all(
            is_apart(a, b) for a, b in combinations([(x, w, y, h), (0, 2, 0, 2), (2, v, 1, 0)], 2)
        ),
        [range(-1, 3)] * 5,
    ),
    "lex_chain, uneven": ("lex_chain([[{0},{1}], [{2},{3},0]])", lambda *v: v[:2] < v[2:], [range(2)] * 4),
    "nvalue, wide": (
        "X in 0..999, X #=< {1}, X #>= {2}, nvalue({0}, [X,{1},{2}])",
        lambda n, a, b: any(n == len({x, a, b}) for x in range(b, a + 1)),
        [range(1, 4), [0, 1, 400, 999], [0, 1, 999]],
    ),
}


@pytest.mark.parametrize("name", GLOBALS)
def test_global_constraints(name, solutions, monkeypatch):
    monkeypatch.setattr(harness, "solutions", solutions)
    harness.check(*GLOBALS[name], trials=4)


# These have a huge number, or a quotient that may be undefined and so has no bounds. The store checks them.
LEFT_OUT = ("element of integers", "undefined member", "template")


@pytest.mark.parametrize("name", [name for name in REIFIABLE if name not in LEFT_OUT])
def test_global_constraints_under_a_connective(name, solutions, monkeypatch):
    monkeypatch.setattr(harness, "solutions", solutions)
    goal, holds, slots = REIFIABLE[name]
    reified = f"({goal}) #<==> {{{len(slots)}}}"
    harness.check(reified, lambda *v: bool(holds(*v[:-1])) == v[-1], [*slots, BITS], trials=2)


def assert_exact(solutions, goal, holds, *domains):
    """With elimination off, so that no table stands in for the constraint."""
    names = "XYZ"[: len(domains)]
    goals = [f"{name} in {harness.domain_text(values)}" for name, values in zip(names, domains, strict=True)]
    expected = [row for row in product(*domains) if holds(*row)]
    assert expected
    assert solutions([*goals, goal], names, False) == expected


def assert_function(solutions, text, meaning, *domains):
    """The result gets no domain, so it also has to be bounded."""
    names = "XY"[: len(domains)]
    goals = [f"{name} in {harness.domain_text(values)}" for name, values in zip(names, domains, strict=True)]
    expected = [(*row, meaning(*row)) for row in product(*domains) if meaning(*row) is not None]
    assert solutions([*goals, f"Z #= {text.format(*names)}"], [*names, "Z"], False) == expected


@pytest.mark.parametrize("text", BINARY | EXPONENTIAL)
def test_functions_of_two_arguments(text, solutions):
    assert_function(solutions, text, (BINARY | EXPONENTIAL)[text], [-7, -4, -1, 0, 1, 5], [-3, -2, 0, 1, 4])


@pytest.mark.parametrize("text", UNARY)
def test_functions_of_one_argument(text, solutions):
    assert_function(solutions, text, UNARY[text], [-8, -5, -1, 0, 1, 2, 6, 8])


@pytest.mark.parametrize("text", EXPONENTIAL)
def test_large_exponents_with_small_results(text, solutions):
    meaning = EXPONENTIAL[text]
    goal = f"Z #= {text.format('X', 'Y')}"
    assert_exact(
        solutions, goal, lambda x, y, z: meaning(x, y) == z, range(-2, 3), [-101, 2, 100, 101], range(-1, 5)
    )


@pytest.mark.parametrize("name", COMPARISONS)
def test_comparisons(name, solutions):
    compare = COMPARISONS[name]
    assert_exact(solutions, f"2*X - Y {name} Z", lambda x, y, z: compare(2 * x - y, z), *[range(-1, 2)] * 3)
    assert_exact(
        solutions, f"(2*X {name} Y) #<==> Z", lambda x, y, z: compare(2 * x, y) == z, *[range(-1, 2)] * 3
    )


@pytest.mark.parametrize("name", CONNECTIVES)
def test_connectives(name, solutions):
    assert_exact(
        solutions, f"(X {name} Y) #<==> Z", lambda x, y, z: CONNECTIVES[name](x, y) == z, *[range(2)] * 3
    )


@pytest.mark.parametrize(
    "texts", [("mod", 4, "mod", 6), ("rem", -6, "mod", 9), ("mod", -4, "rem", 8), ("rem", 10, "rem", 15)]
)
def test_two_remainders_of_one_wide_variable(texts, solutions):
    first, m, second, n = texts
    low = -40_000
    posts = [f"X in {low}..{-low}", f"Y #= (3*X+5) {first} ({m})", f"Z #= (7-2*X) {second} ({n})"]
    posts.append("abs(X) #< 12 #\\/ X #> 39990")
    one, other = BINARY[f"({{}} {first} {{}})"], BINARY[f"({{}} {second} {{}})"]
    values = [*range(-11, 12), *range(39_991, 40_001)]
    assert solutions(posts, "XYZ", True) == [(x, one(3 * x + 5, m), other(7 - 2 * x, n)) for x in values]
