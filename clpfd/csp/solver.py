"""The paper's general solver (section 5): arc consistency maintained, dom/deg, values in order."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Final

import numpy as np

from clpfd.csp.matrices import Matrix
from clpfd.csp.problem import Problem, Solution
from clpfd.csp.search import BITS, Search, Variable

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
    places = {i: place for place, i in enumerate(problem.domains)}
    width = max((len(domain) for domain in problem.domains.values()), default=0) // BITS + 1
    domains = np.zeros((len(places), width * BITS), dtype=np.bool_)
    for i, domain in problem.domains.items():
        domains[places[i], : len(domain)] = domain
    variables = [_variable(problem, i, places, width) for i in places]
    limit = NO_LIMIT if max_backtracks is None else min(max_backtracks, NO_LIMIT)
    search = Search(variables, _words(domains), width, poll, limit)
    if not search.run():
        return Outcome(None, search.backtracks, search.refuted, search.gave_up)
    solution = {i: int(search.next_value(place, -1)) for i, place in places.items()}
    return Outcome(solution, search.backtracks, search.refuted)


def _variable(problem: Problem, i: int, places: dict[int, int], width: int) -> Variable:
    """A revision reads one value's conflicts in turn. Made in that order, they lie together in memory."""
    constraints = problem.constraints[i]
    conflicts = np.zeros((len(problem.domains[i]), len(constraints), width * BITS), dtype=np.bool_)
    for k, c_ij in enumerate(constraints.values()):
        conflicts[:, k, : c_ij.shape[1]] = ~c_ij
    targets = [places[j] * width + word for j in constraints for word in range(width)]
    return Variable(len(constraints), targets, _words(conflicts))


def _words(bits: Matrix) -> list[int]:
    """One integer for each run of BITS entries, with the first as its lowest bit."""
    words = np.zeros((bits.size // BITS, 8), dtype=np.uint8)
    words[:, : BITS // 8] = np.packbits(bits.reshape(-1, BITS), axis=1, bitorder="little")
    integers: list[int] = words.view("<u8").ravel().tolist()
    return integers
