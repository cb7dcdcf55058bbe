"""Substitution in constraints on more than two variables, against brute force."""

from itertools import product

import numpy as np
import pytest

from clpfd.csp import Relation

SIZES = [2, 3, 3, 2, 4]


def solutions(constraints):
    return [
        values
        for values in product(*map(range, SIZES))
        if all(c.allowed[tuple(values[i] for i in c.scope)] for c in constraints)
    ]


def test_examples_6_and_7_functional_variables():
    x, y, z = np.ix_(*[np.arange(1, 4)] * 3)
    linear = Relation([0, 1, 2], x + y + z == 8)
    x, y, z = np.ix_(*[np.arange(-3, 4)] * 3)
    squares = Relation([0, 1, 2], x**2 + y**2 + z == 8)

    assert [linear.is_functional(j) for j in range(4)] == [True, True, True, False]
    assert [squares.is_functional(j) for j in range(3)] == [False, False, True]


def test_property_2_substitution_keeps_the_solutions():
    random = np.random.default_rng(0)

    def relation(scope):
        return Relation(scope, random.random([SIZES[i] for i in scope]) < 0.8)

    for _ in range(150):
        j, *others = random.permutation(len(SIZES)).tolist()
        inputs, rest = (random.permutation(others)[: random.integers(4)].tolist() for _ in range(2))
        images = random.integers(SIZES[j] + 1, size=[SIZES[i] for i in inputs])
        function = Relation([*inputs, j], np.equal.outer(images, np.arange(SIZES[j])))
        target = relation(random.permutation([j, *rest]).tolist())
        scope = {*inputs, *rest}
        on_same_variables = [relation(sorted(scope, reverse=True)) for _ in range(random.integers(3))]
        constraints = [target, function, *on_same_variables]

        substituted = function.substitute(j, target, constraints)

        assert [set(c.scope) for c in substituted] == [{j, *inputs}, scope]
        assert solutions(substituted) == solutions(constraints)


def test_misuse_is_refused():
    function, loose = Relation([0, 1], np.eye(2)), Relation([1, 2], np.ones((2, 2)))
    wider = Relation([1], np.ones(3))
    constraints = [function, loose, wider]

    with pytest.raises(ValueError, match="different variables"):
        Relation([0, 0], np.eye(2))
    with pytest.raises(ValueError, match="two different constraints"):
        function.substitute(1, function, constraints)
    with pytest.raises(ValueError, match="functional on 1"):
        loose.substitute(1, function, constraints)
    with pytest.raises(ValueError, match="2 values in one constraint, 3 in another"):
        function.substitute(1, wider, constraints)
