"""Each arithmetic propagator, through the harness."""

import pytest
from harness import check, check_domain_consistent
from meanings import BINARY, COMPARISONS, CONNECTIVES, EXPONENTIAL, UNARY

SMALL = range(-5, 6)
TRUTH = range(2)
# Wide domains are interval lists instead of bit masks, and the last values do not fit a machine word.
SPARSE = [-(2**64) - 1, -300, -70, -2, -1, 0, 1, 2, 3, 70, 140, 2**31, 2**62, 2**64]
OPERATIONS = BINARY | EXPONENTIAL


@pytest.mark.parametrize("text", OPERATIONS)
def test_binary_operation(text):
    goal = text.format("{0}", "{1}") + " #= {2}"
    check(goal, lambda x, y, z: OPERATIONS[text](x, y) == z, [SMALL, SMALL, SMALL], trials=30)


@pytest.mark.parametrize("text", BINARY)
def test_binary_operation_on_wide_domains(text):
    goal = text.format("{0}", "{1}") + " #= {2}"
    check(goal, lambda x, y, z: BINARY[text](x, y) == z, [SPARSE] * 3, trials=15)


@pytest.mark.parametrize("text", OPERATIONS)
def test_reified_operation_is_false_where_undefined(text):
    def holds(x, y, z, truth):
        value = OPERATIONS[text](x, y)
        return truth == (value is not None and value >= z)

    goal = "{3} #<==> " + text.format("{0}", "{1}") + " #>= {2}"
    check(goal, holds, [SMALL, range(-2, 3), SMALL, TRUTH], trials=10)


@pytest.mark.parametrize("text", UNARY)
def test_unary_operation(text):
    check(text.format("{0}") + " #= {1}", lambda x, y: UNARY[text](x) == y, [SMALL, range(-8, 10)], trials=20)


@pytest.mark.parametrize("name", COMPARISONS)
@pytest.mark.parametrize("values", [SMALL, SPARSE], ids=["small", "sparse"])
def test_linear_comparison(name, values):
    compare = COMPARISONS[name]
    check(f"{{0}} {name} {{1}} + 1", lambda x, y: compare(x, y + 1), [values] * 2, trials=10)
    check(
        f"2*{{0}} - 3*{{1}} {name} {{2}}", lambda x, y, z: compare(2 * x - 3 * y, z), [values] * 3, trials=10
    )


@pytest.mark.parametrize("name", COMPARISONS)
def test_reified_comparison(name):
    compare = COMPARISONS[name]
    check(
        f"{{2}} #<==> {{0}} {name} {{1}}",
        lambda x, y, b: b == compare(x, y),
        [SMALL, SMALL, TRUTH],
        trials=15,
    )
    check(
        f"{{3}} #<==> {{0}} + 2*{{1}} {name} {{2}}",
        lambda x, y, z, b: b == compare(x + 2 * y, z),
        [SMALL, SMALL, SMALL, TRUTH],
        trials=15,
    )


@pytest.mark.parametrize("name", CONNECTIVES)
def test_connective(name):
    goal = f"{{2}} #<==> ({{0}} {name} {{1}})"
    check(goal, lambda p, q, b: b == CONNECTIVES[name](p, q), [TRUTH] * 3, trials=20)
    check_domain_consistent(goal, lambda p, q, b: b == CONNECTIVES[name](p, q), [TRUTH] * 3, trials=15)


@pytest.mark.parametrize("name", ["#\\=", "#<", "#=<", "#=", "#>="])
def test_distance(name):
    check(
        f"abs({{0}} - {{1}}) {name} 2", lambda x, y: COMPARISONS[name](abs(x - y), 2), [SMALL] * 2, trials=15
    )


def test_membership():
    goal, holds = "{1} #<==> {0} in -3\\/0..2", lambda x, b: b == (x in (-3, 0, 1, 2))
    check(goal, holds, [SMALL, TRUTH])
    check_domain_consistent(goal, holds, [SMALL, TRUTH])


def test_all_different():
    check("all_different([{0},{1},{2},{3}])", lambda *values: len(set(values)) == 4, [range(-1, 4)] * 4)


@pytest.mark.parametrize("values", [range(-1, 3), [-1, 0, 70, 2**64]], ids=["dense", "sparse"])
@pytest.mark.parametrize("arity", [2, 3])
def test_table(arity, values):
    rows = [[values[(i * j + i // 3 + j) % 4] for j in range(1, arity + 1)] for i in range(3 * arity)]
    slots = ",".join(f"{{{index}}}" for index in range(arity))
    goal, holds = f"tuples_in([[{slots}]], {rows})", lambda *row: list(row) in rows
    check(goal, holds, [values] * arity, trials=25)
    check_domain_consistent(goal, holds, [values] * arity, trials=15)


@pytest.mark.parametrize(
    ("goal", "holds"),
    [
        ("{0} #= {1} + 2", lambda x, y: x == y + 2),
        ("{0} + {1} #= 1", lambda x, y: x + y == 1),
        ("{0} #= abs({1})", lambda x, y: x == abs(y)),
        ("{0} #= sign({1})", lambda x, y: x == (y > 0) - (y < 0)),
        ("{0} #\\= {1}", lambda x, y: x != y),
        ("{0} #< {1}", lambda x, y: x < y),
    ],
)
def test_binary_constraints_are_domain_consistent(goal, holds):
    check_domain_consistent(goal, holds, [SMALL] * 2, trials=20)
