"""The two elimination algorithms, and solving what they leave (the paper's section 4)."""

from collections import deque
from dataclasses import dataclass, field

from clpfd.csp.ordering import functional_graph, topological_order
from clpfd.csp.problem import Problem, Solution


@dataclass
class Reduction:
    """What elimination made of a problem."""

    problem: Problem
    """It has all the variables and the same solutions as the original."""
    eliminated: set[int] = field(default_factory=set)
    """Each of these has one constraint left, which makes it a function of a free variable."""
    substitutions: list[tuple[int, int, int]] = field(default_factory=list)
    """An (i, j, k) for each time that j was substituted by i in c_jk, in order."""

    @property
    def consistent(self) -> bool:
        """False if a domain is empty, so that there is no solution."""
        return all(domain.any() for domain in self.problem.domains.values())

    def remainder(self) -> Problem:
        """The smaller problem that is left to solve: the paper's (NE, D', C')."""
        return self.problem.copy(without=self.eliminated)

    def extend(self, solution: Solution) -> Solution:
        """Proposition 1: the one solution of the whole problem that agrees with one of the remainder."""
        whole = dict(solution)
        for j in self.eliminated:
            [(i, c_ji)] = self.problem.constraints[j].items()
            supports = c_ji[:, solution[i]] & self.problem.domains[j]
            whole[j] = int(supports.argmax())
        return dict(sorted(whole.items()))


def variable_elimination(problem: Problem) -> Reduction:
    """Variable_Elimination: reduce a copy of the problem to canonical functional form in O(n²d²).

    It also uses the constraints that only become functional on the way. It stops if a domain empties.
    """
    problem = problem.copy()
    reduction = Reduction(problem)
    remaining = set(problem.domains)  # The paper's L.
    candidates = deque(problem.arcs())
    while candidates:
        i, j = candidates.popleft()
        if i in remaining and j in remaining and problem.is_functional(i, j):
            _eliminate(reduction, i, j)  # Line 1.
            remaining.remove(j)  # Line 2.
            if not _revise_by_neighbours(problem, i):  # Line 3.
                break
            # Only D_i and the constraints on i have changed, so only these can have become functional.
            candidates.extend(arc for k in problem.constraints[i] for arc in ((i, k), (k, i)))
    return reduction


def linear_elimination(problem: Problem) -> Reduction:
    """Linear_Elimination: reduce a copy of the problem in O(ed²), by the constraints functional at the start.

    The ordering sees to it that a variable which stands in for others is never eliminated itself, so
    a constraint is substituted at most once at each end. It stops if a domain empties.
    """
    problem = problem.copy()
    reduction = Reduction(problem)
    functional = functional_graph(problem)  # All that is needed of the paper's C⁰.

    def qualified(j: int) -> list[int]:
        """Each k such that c_jk was functional at the start and still exists."""
        return [k for k in functional[j] if k in problem.constraints[j]]

    for i in topological_order(functional):  # Lines 1, 4 and 5.
        if i in reduction.eliminated:  # Line 6.
            continue
        reachable = deque(qualified(i))  # Line 8: the paper's L.
        while reachable:
            j = reachable.popleft()
            if j != i and j not in reduction.eliminated:
                reachable.extend(qualified(j))  # Lines 14 and 15.
                _eliminate(reduction, i, j)  # Lines 11 and 16.
        # The paper's figure leaves this out. Without it, a value of i may not extend to its star.
        if not _revise_by_neighbours(problem, i):
            break
    return reduction


def decide(problem: Problem) -> Solution | None:
    """Corollary 3: a solution, or None if there is none, in O(ed²) and with no search.

    One variable must reach all the others through functional constraints. If none does and elimination
    does not refute the problem, this raises ValueError.
    """
    reduction = linear_elimination(problem)
    if not reduction.consistent:
        return None
    free = reduction.remainder().domains
    if len(free) > 1:
        raise ValueError("no variable reaches all the others through functional constraints")
    return reduction.extend({i: int(domain.argmax()) for i, domain in free.items()})


def _eliminate(reduction: Reduction, i: int, j: int) -> None:
    """Definition 4: substitute j by i in every constraint on j except c_ij."""
    others = [k for k in reduction.problem.constraints[j] if k != i]
    if others:
        reduction.problem.substitute(i, j, *others)
    reduction.substitutions += [(i, j, k) for k in others]
    reduction.eliminated.add(j)


def _revise_by_neighbours(problem: Problem, i: int) -> bool:
    """Revise D_i against each constraint on i, and say whether it has a value left."""
    for k, c_ik in problem.constraints[i].items():
        problem.domains[i] &= c_ik @ problem.domains[k]  # the values with a support in D_k
    return bool(problem.domains[i].any())
