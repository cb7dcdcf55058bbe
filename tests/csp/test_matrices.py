"""The matrix operations against their definitions on sets of pairs."""

import numpy as np
import pytest

from clpfd.csp import matrices
from clpfd.csp.search import BITS
from clpfd.csp.solver import _words


def pairs(matrix):
    return {(int(a), int(b)) for a, b in np.argwhere(matrix)}


@pytest.mark.parametrize("density", [0.0, 0.1, 0.5, 1.0])
def test_operations_match_their_definitions(density):
    random = np.random.default_rng(0)
    for _ in range(100):
        rows, middle, columns = random.integers(0, 6, size=3)
        first = random.random((rows, middle)) < density
        second = random.random((middle, columns)) < 0.4

        composed = matrices.compose(first, second)

        assert composed.shape == (rows, columns) and composed.dtype == bool
        assert pairs(composed) == {(a, c) for a, b in pairs(first) for x, c in pairs(second) if b == x}
        assert matrices.is_functional(first) == (len({a for a, _ in pairs(first)}) == len(pairs(first)))


def test_example_1_composition():
    c_ij = np.array([[1, 0, 0], [0, 1, 1]], dtype=bool)
    c_jk = np.array([[1, 0], [0, 1], [0, 1]], dtype=bool)

    assert pairs(matrices.compose(c_ij, c_jk)) == {(0, 0), (1, 1)}


@pytest.mark.parametrize("rows", [0, 1, 5])
@pytest.mark.parametrize("width", [0, 1, 2, 18])
def test_words_of_any_width(rows, width):
    matrix = (np.random.default_rng(width).random((width * BITS, rows)) < 0.5).T

    runs = [row[word * BITS : (word + 1) * BITS] for row in matrix for word in range(width)]

    assert _words(matrix) == [sum(1 << j for j in range(BITS) if run[j]) for run in runs]
