"""The algorithms of Zhang and Yap, "Solving Functional Constraints by Variable Substitution" (TPLP, 2010).

They work on whole problems and keep the paper's names: i, j and k are variables, and c_ij is a
constraint. docs/paper.md maps each definition and theorem to its code.
"""

from clpfd.csp.elimination import decide, linear_elimination, variable_elimination
from clpfd.csp.experiment import sweep
from clpfd.csp.generator import Parameters, generate
from clpfd.csp.nonbinary import Relation
from clpfd.csp.ordering import elimination_ordering
from clpfd.csp.problem import Problem
from clpfd.csp.solver import solve

__all__ = [
    "Parameters",
    "Problem",
    "Relation",
    "decide",
    "elimination_ordering",
    "generate",
    "linear_elimination",
    "solve",
    "sweep",
    "variable_elimination",
]
