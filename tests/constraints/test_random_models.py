"""On random models, elimination on, elimination off and brute force give the same solutions."""

import os
from itertools import product

from harness import domain_text, solutions
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from meanings import BINARY, COMPARISONS, CONNECTIVES, EXPONENTIAL, UNARY

NAMES = "ABCDE"
SETTINGS = settings(
    max_examples=int(os.environ.get("CLPFD_EXAMPLES", "150")),
    derandomize=True,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)

# A piece of a model is its text, and a function from the variables' values to its own.
names = st.sampled_from(NAMES)
variables = names.map(lambda name: (name, lambda row: row[name]))
constants = st.integers(-4, 5).map(lambda value: (f"({value})", lambda row: value))
leaves = st.one_of(variables, variables, constants)


def combine(text, meaning, *parts):
    def value(row):
        values = [part[1](row) for part in parts]
        return None if None in values else meaning(*values)

    return text.format(*(part[0] for part in parts)), value


def applied(operations, *operands):
    return st.builds(
        lambda text, *parts: combine(text, operations[text], *parts),
        st.sampled_from(list(operations)),
        *operands,
    )


def compared(name, left, right):
    text, value = combine(f"({{}} {name} {{}})", COMPARISONS[name], left, right)
    return text, lambda row: bool(value(row))


def weighted(weights, constant):
    text = " + ".join([f"({weight})*{name}" for name, weight in weights.items()] + [f"({constant})"])
    return text, lambda row: sum(weight * row[name] for name, weight in weights.items()) + constant


def table(scope, rows):
    rows = [row[: len(scope)] for row in rows]
    return f"tuples_in([[{','.join(scope)}]], {rows})", lambda row: [row[name] for name in scope] in rows


def function_table(scope, seed):
    inputs = product(range(-3, 5), repeat=len(scope) - 1)
    return table(scope, [[*row, (seed * sum(row) + row[0] ** 2 * (seed // 5)) % 5 - 1] for row in inputs])


def keyed_table(scope, seed):
    """The last variable decides the others."""
    columns = range(1, len(scope))
    return table(
        scope, [[(seed * c * key + key**2) % (3 + c) - 1 for c in columns] + [key] for key in range(-3, 5)]
    )


expressions = st.recursive(
    leaves,
    lambda parts: applied(BINARY, parts, parts) | applied(UNARY, parts) | applied(EXPONENTIAL, parts, leaves),
    max_leaves=3,
)
sums = st.builds(
    weighted,
    st.dictionaries(names, st.sampled_from([1, -1, 1, -1, 2, -2, 3]), min_size=1, max_size=4),
    st.integers(-3, 3),
)
relations = st.sampled_from(list(COMPARISONS))
equations = st.builds(compared, st.just("#="), variables, sums | expressions)
comparisons = equations | st.builds(compared, relations, expressions | sums, expressions)
formulas = st.recursive(
    comparisons,
    lambda parts: (
        applied({f"({{}} {name} {{}})": meaning for name, meaning in CONNECTIVES.items()}, parts, parts)
        | applied({"(#\\ {})": lambda p: not p}, parts)
    ),
    max_leaves=3,
)
scopes = st.lists(names, min_size=2, max_size=3)
tables = st.builds(
    table, scopes, st.lists(st.lists(st.integers(-1, 3), min_size=3, max_size=3), min_size=8, max_size=40)
)
functions = st.builds(function_table, scopes, st.integers(0, 20)) | st.builds(
    keyed_table, st.lists(names, min_size=3, max_size=4), st.integers(0, 20)
)
distinct = scopes.map(
    lambda scope: (
        f"all_different([{','.join(scope)}])",
        lambda row: len({row[n] for n in scope}) == len(scope),
    )
)
unifications = st.builds(lambda a, b: combine("{} = {}", lambda x, y: x == y, a, b), variables, leaves)
detours = comparisons.map(lambda part: (f"({part[0]}, fail ; true)", lambda row: True))
constraints = st.one_of(equations, comparisons, formulas, tables, functions, distinct, unifications, detours)
domains = st.lists(st.sets(st.integers(-3, 4), min_size=3, max_size=6).map(sorted), min_size=5, max_size=5)


def brute_force(values, parts):
    rows = (dict(zip(NAMES, row, strict=True)) for row in product(*values))
    return [tuple(row.values()) for row in rows if all(holds(row) for _, holds in parts)]


def goals_of(values, parts, random):
    goals = [f"{name} in {domain_text(domain)}" for name, domain in zip(NAMES, values, strict=True)]
    goals += [text for text, _ in parts]
    random.shuffle(goals)
    return goals


@SETTINGS
@given(domains, st.lists(constraints, min_size=2, max_size=5), st.randoms(use_true_random=False))
def test_same_solutions_in_the_same_order(values, parts, random):
    goals, expected = goals_of(values, parts, random), brute_force(values, parts)
    assert solutions(goals, NAMES, elimination=True) == expected, ", ".join(goals)
    assert solutions(goals, NAMES, elimination=False) == expected, ", ".join(goals)


@settings(SETTINGS, max_examples=SETTINGS.max_examples // 2)
@given(
    domains,
    st.lists(equations | functions | comparisons, min_size=2, max_size=4),
    st.lists(constraints, min_size=2, max_size=2),
    st.sampled_from(
        ["[ff]", "[ffc,down]", "[min,bisect]", "[max,enum]", "[min(A*B-C)]", "[bisect,down,max(D)]"]
    ),
    st.randoms(use_true_random=False),
)
def test_same_solutions_under_disjunctions_and_strategies(values, parts, branches, options, random):
    goals = goals_of(values, parts, random)
    goals.insert(random.randint(0, len(goals)), f"({branches[0][0]} ; {branches[1][0]})")
    goals.append(f"label([{random.choice(NAMES)}])")
    expected = sorted(row for branch in branches for row in brute_force(values, [*parts, branch]))
    for elimination in (True, False):
        assert sorted(solutions(goals, NAMES, elimination, options)) == expected, ", ".join(goals)
