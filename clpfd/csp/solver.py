"""The paper's general solver (section 5): arc consistency maintained, dom/deg, values in order."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Final

import numpy as np

from clpfd.csp.problem import Problem, Solution
from clpfd.csp.search import Search, Variable
from clpfd.store.matrices import to_masks

NO_LIMIT: Final = 2**62


@dataclass(frozen=True)
class Outcome:
    solution: Solution | None
    """The first one found, if any."""
    backtracks: int
    """How often a variable ran out of values, so that the search went back to the one before it."""
    refuted: int
    """The number of assignments that arc consistency refuted."""
    gave_up: bool = False
    """Whether the search reached its limit, so that there may be a solution after all."""


def allow_interrupt() -> None:
    """Python acts on Ctrl-C when it enters an uncompiled function, even an empty one."""


def solve(
    problem: Problem, *, max_backtracks: int | None = None, poll: Callable[[], None] = allow_interrupt
) -> Outcome:
    """Search for a solution. `poll` is called many times a second, and may raise to stop the search."""
    variables = {i: Variable(to_masks(domain[np.newaxis])[0]) for i, domain in problem.domains.items()}
    for i, constraints in problem.constraints.items():
        variables[i].connect([variables[j] for j in constraints], _conflicts(problem, i))
    limit = NO_LIMIT if max_backtracks is None else min(max_backtracks, NO_LIMIT)
    search = Search(list(variables.values()), poll, limit)
    if not search.run():
        return Outcome(None, search.backtracks, search.refuted, search.gave_up)
    solution = {i: variable.domain.bit_length() - 1 for i, variable in variables.items()}
    return Outcome(solution, search.backtracks, search.refuted)


def _conflicts(problem: Problem, i: int) -> list[list[int]]:
    """For each value of i, the mask of the values that it rules out in each neighbour.

    A revision reads one value's masks in turn. Made in that order, they lie together in memory.
    """
    matrices = list(problem.constraints[i].values())
    size, degree = len(problem.domains[i]), len(matrices)
    width = max((c_ij.shape[1] for c_ij in matrices), default=0)
    allowed = np.ones((size, degree, width), dtype=np.bool_)
    for k, c_ij in enumerate(matrices):
        allowed[:, k, : c_ij.shape[1]] = c_ij
    masks = to_masks(~allowed.reshape(size * degree, width))
    return [masks[a * degree : (a + 1) * degree] for a in range(size)]
