"""Binary relations as numpy boolean matrices: matrix[a, b] says that the pair (a, b) is allowed."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Matrix: TypeAlias = NDArray[np.bool_]


def is_functional(matrix: Matrix) -> bool:
    """Whether the column is a function of the row: each row allows at most one column."""
    return bool(np.count_nonzero(matrix) == np.count_nonzero(matrix.any(axis=1)))


def compose(first: Matrix, second: Matrix) -> Matrix:
    """The pairs (a, c) such that first[a, b] and second[b, c] for some b.

    O(d²) when `first` is functional, for row a of the result is then just row b of `second`.
    """
    if is_functional(first):
        result = np.zeros((first.shape[0], second.shape[1]), dtype=np.bool_)
        rows, images = np.nonzero(first)
        result[rows] = second[images]
        return result
    # numpy multiplies floats far faster than booleans, and a sum of ones never rounds to zero.
    return np.asarray(first.astype(np.float32) @ second.astype(np.float32) > 0)
