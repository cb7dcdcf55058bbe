"""A binary constraint satisfaction problem, and substitution in it (the paper's sections 2 and 3)."""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from clpfd.csp.matrices import Matrix, compose, is_functional

Solution: TypeAlias = dict[int, int]


class Problem:
    """The paper's (N, D, C). Variables and values are numbered from 0.

    `domains[i][a]` says whether a is in D_i, and `constraints[i][j][a, b]` whether c_ij allows (a, b).
    A pair of variables has at most one constraint, and c_ji is always the transpose of c_ij.
    """

    def __init__(self, sizes: Iterable[int]) -> None:
        """A problem with no constraints yet, in which variable i has the values 0 to sizes[i] - 1."""
        self.domains: dict[int, NDArray[np.bool_]] = {
            i: np.ones(size, dtype=np.bool_) for i, size in enumerate(sizes)
        }
        self.constraints: dict[int, dict[int, Matrix]] = {i: {} for i in self.domains}

    def constrain(self, i: int, j: int, allowed: ArrayLike) -> None:
        """Add the constraint c_ij, intersected with the one that is there."""
        if i == j or i not in self.domains or j not in self.domains:
            raise ValueError(f"a constraint needs two different variables of the problem, not {i} and {j}")
        matrix: Matrix = np.array(allowed, dtype=np.bool_)
        shape = (len(self.domains[i]), len(self.domains[j]))
        if matrix.shape != shape:
            raise ValueError(f"a constraint on {i} and {j} needs the shape {shape}, not {matrix.shape}")
        if j in self.constraints[i]:
            matrix &= self.constraints[i][j]
        self.constraints[i][j] = matrix
        self.constraints[j][i] = matrix.T

    def arcs(self) -> Iterator[tuple[int, int]]:
        """Both (i, j) and (j, i) for every constraint."""
        return ((i, j) for i, neighbours in self.constraints.items() for j in neighbours)

    def relation(self, i: int, j: int) -> Matrix:
        """c_ij on the current domains. With no constraint on i and j, it is all of D_i × D_j."""
        universal: Matrix = self.domains[i][:, np.newaxis] & self.domains[j]
        return universal & self.constraints[i][j] if j in self.constraints[i] else universal

    def is_functional(self, i: int, j: int) -> bool:
        """Definition 1: whether c_ij is functional on j, so that a value of i leaves j at most one."""
        c_ij, first = self.constraints[i].get(j), self.domains[i].argmax()
        # Most constraints are not, and one row shows it.
        if (
            c_ij is not None
            and self.domains[i][first]
            and np.count_nonzero(c_ij[first] & self.domains[j]) > 1
        ):
            return False
        return is_functional(self.relation(i, j))

    def is_bifunctional(self, i: int, j: int) -> bool:
        """Definition 2: whether c_ij is functional on both its variables."""
        return self.is_functional(i, j) and self.is_functional(j, i)

    def substitute(self, i: int, j: int, k: int, *more: int) -> None:
        """Definition 3: substitute j by i in each c_jk, replacing it by c_ik ∩ (c_jk ∘ c_ij), in O(d²)."""
        ks = (k, *more)
        for k in ks:
            if k == i or not {i, k} <= self.constraints.get(j, {}).keys():
                raise ValueError(
                    f"substitution needs two constraints, one on {i} and {j} and one on {j} and {k}"
                )
        c_ij = self.relation(i, j)
        if not is_functional(c_ij):
            raise ValueError(f"the constraint on {i} and {j} is not functional on {j}")
        beside = [self.constraints[j].pop(k) for k in ks]
        composed, start = compose(c_ij, np.hstack(beside)), 0  # one call of numpy for them all
        for k in ks:
            del self.constraints[k][j]
            self.constrain(i, k, composed[:, start : start + len(self.domains[k])])
            start += len(self.domains[k])

    def is_canonical(self) -> bool:
        """Definition 5: whether the problem is in canonical functional form."""

        def is_leaf(i: int) -> bool:
            return len(self.constraints[i]) == 1

        return all(
            is_leaf(j) or (is_leaf(i) and self.is_bifunctional(i, j))
            for i, j in self.arcs()
            if self.is_functional(i, j)
        )

    def is_solution(self, values: Solution) -> bool:
        """Whether `values` gives every variable a value of its domain and satisfies every constraint."""
        return (
            values.keys() == self.domains.keys()
            and all(0 <= a < len(self.domains[i]) and self.domains[i][a] for i, a in values.items())
            and all(self.constraints[i][j][values[i], values[j]] for i, j in self.arcs())
        )

    def copy(self, without: Iterable[int] = ()) -> "Problem":
        """A copy, less some variables and their constraints. It shares the matrices, which never change."""
        dropped = set(without)
        copy = Problem([])
        for i, domain in self.domains.items():
            if i not in dropped:
                copy.domains[i] = domain.copy()
                copy.constraints[i] = {j: c_ij for j, c_ij in self.constraints[i].items() if j not in dropped}
        return copy
