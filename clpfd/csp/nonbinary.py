"""Substitution in constraints on any number of variables (the paper's section 6.1)."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike


class Relation:
    """The paper's c_S: `allowed` has an axis for each variable of `scope`, indexed by its values."""

    def __init__(self, scope: Iterable[int], allowed: ArrayLike) -> None:
        self.scope = tuple(scope)
        self.allowed = np.array(allowed, dtype=np.bool_)
        if not len(set(self.scope)) == len(self.scope) == self.allowed.ndim:
            raise ValueError(f"{self.allowed.ndim} axes need as many different variables, not {self.scope}")

    def is_functional(self, j: int) -> bool:
        """Definition 8: whether any values of the other variables leave j at most one."""
        return j in self.scope and bool((self.allowed.sum(axis=self.scope.index(j)) <= 1).all())

    def substitute(self, j: int, target: "Relation", constraints: Iterable["Relation"]) -> list["Relation"]:
        """Definition 9: the constraints after substituting j in `target`, using this one.

        `target` gives way to the composition of the two, intersected with any constraint on its variables.
        """
        constraints = list(constraints)
        if target is self or self not in constraints or target not in constraints:
            raise ValueError("substitution needs two different constraints of the problem")
        if not self.is_functional(j) or j not in target.scope:
            raise ValueError(f"substitution needs a constraint that is functional on {j} and another on {j}")
        scope = sorted({*self.scope, *target.scope} - {j})
        result = _join(self, target, scope)  # c_S ∘_j c_T
        kept = []
        for constraint in constraints:
            if sorted(constraint.scope) == scope:
                result = _join(result, constraint, scope)  # On the same variables, a join is an intersection.
            elif constraint is not target:
                kept.append(constraint)
        return [*kept, result]


def _join(first: Relation, second: Relation, scope: list[int]) -> Relation:
    """The tuples over `scope` that some values of the other variables extend to satisfy both relations."""
    first_sizes = dict(zip(first.scope, first.allowed.shape, strict=True))
    for i, size in zip(second.scope, second.allowed.shape, strict=True):
        if first_sizes.get(i, size) != size:
            raise ValueError(f"variable {i} has {first_sizes[i]} values in one constraint, {size} in another")
    variables = sorted({*first.scope, *second.scope})
    first_axes, second_axes, axes = (
        [variables.index(i) for i in s] for s in (first.scope, second.scope, scope)
    )
    # On booleans, einsum's product is "and" and its sum is "or".
    return Relation(scope, np.einsum(first.allowed, first_axes, second.allowed, second_axes, axes))
