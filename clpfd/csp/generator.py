"""The paper's random problems <n, d, e, nf, t> (section 5)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Final

import numpy as np
from numpy.typing import ArrayLike

from clpfd.csp.problem import Problem

# Each kind gives the images of the values 0 to d - 1.
FUNCTIONS: Final[dict[str, Callable[[np.random.RandomState, int], ArrayLike]]] = {
    "random": lambda random, d: random.randint(d, size=d, dtype=np.int64),
    "permutation": lambda random, d: random.permutation(d),
    "identity": lambda random, d: np.arange(d),
}

# Beyond these a problem would take gigabytes.
MAX_VARIABLES: Final = 10_000
MAX_CONSTRAINTS: Final = 100_000
MAX_CELLS: Final = 100_000_000


@dataclass(frozen=True)
class Parameters:
    """n variables of d values and e constraints, of which nf are functions of the given kind.

    The others allow the share t of all pairs. The paper calls t the tightness, but a higher t is looser.
    """

    n: int
    d: int
    e: int
    nf: int
    t: float
    functions: str = "random"

    def __post_init__(self) -> None:
        n, d, e = self.n, self.d, self.e
        pairs = n * (n - 1) // 2
        rules = [
            (1 <= n <= MAX_VARIABLES, f"n must be from 1 to {MAX_VARIABLES}, not {n}"),
            (d >= 1, f"d must be at least 1, not {d}"),
            (0 <= e <= pairs, f"e must be from 0 to {pairs}, the number of pairs of {n} variables, not {e}"),
            (e <= MAX_CONSTRAINTS, f"e must be at most {MAX_CONSTRAINTS}, not {e}"),
            (0 <= self.nf <= e, f"nf must be from 0 to {e}, the number of constraints, not {self.nf}"),
            (0 <= self.t <= 1, f"t is the share of allowed pairs, so it must be from 0 to 1, not {self.t}"),
            ((n + e) * d * d <= MAX_CELLS, f"the problem is too large: (n + e) * d^2 is over {MAX_CELLS}"),
            (self.functions in FUNCTIONS, f"functions must be one of {', '.join(FUNCTIONS)}"),
        ]
        for holds, message in rules:
            if not holds:
                raise ValueError(message)


def generate(parameters: Parameters, seed: int = 0, instance: int = 0) -> Problem:
    """A random problem, the same for the same arguments. Neither seed nor instance may be negative."""
    # numpy keeps RandomState's numbers the same from version to version, which it does not for Generator.
    random = np.random.RandomState(np.random.PCG64([seed, instance]))
    d = parameters.d
    allowed_pairs = round(parameters.t * d * d)
    problem = Problem([d] * parameters.n)
    for number in range(parameters.e):
        i, j = _unconstrained_pair(problem, random)
        if number < parameters.nf:
            images = FUNCTIONS[parameters.functions](random, d)
            problem.constrain(i, j, np.equal.outer(images, np.arange(d)))
        else:
            problem.constrain(i, j, random.permutation(d * d).reshape(d, d) < allowed_pairs)
    return problem


def _unconstrained_pair(problem: Problem, random: np.random.RandomState) -> tuple[int, int]:
    while True:
        i, j = random.randint(len(problem.domains), size=2, dtype=np.int64).tolist()
        if i != j and j not in problem.constraints[i]:
            return i, j
