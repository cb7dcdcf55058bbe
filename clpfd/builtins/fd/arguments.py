"""Argument conversions that the constraint predicates share."""

from __future__ import annotations

from clpfd.engine.checks import atom_arg, integer_arg, list_arg
from clpfd.engine.errors import domain_error
from clpfd.engine.fd.comparisons import COMPARISONS, Comparison
from clpfd.engine.fd.expressions import variable_arg
from clpfd.engine.fd.variables import conclude, count_constraint
from clpfd.engine.machine import Machine
from clpfd.store.propagator import Propagator
from clpfd.store.variable import IntVar
from clpfd.syntax.terms import Term


def variables_arg(machine: Machine, term: Term) -> list[IntVar]:
    return [variable_arg(machine, item) for item in list_arg(term)]


def integers_arg(term: Term) -> list[int]:
    return [integer_arg(item) for item in list_arg(term)]


def comparison_arg(term: Term, domain: str) -> Comparison:
    comparison = COMPARISONS.get(atom_arg(term).functor(2))
    if comparison is None:
        raise domain_error(domain, term, "use one of #=, #\\=, #<, #=<, #> and #>=")
    return comparison


def post_global(machine: Machine, propagator: Propagator) -> bool:
    """Post a constraint that the program named, and propagate it."""
    count_constraint(machine.store, propagator.variables)
    return conclude(machine, machine.store.post(propagator))
