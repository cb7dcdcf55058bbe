"""What a program can ask about the store."""

from __future__ import annotations

from typing import Final

from clpfd.constraints.membership import domain_term
from clpfd.fd.domains import INF, SUP
from clpfd.fd.variables import conclude, prolog_variable
from clpfd.machine.attributes import fd_of
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.store.variable import IntVar
from clpfd.terms.checks import choice_arg, integer_arg, wrong_type
from clpfd.terms.term import Term, Var, deref

TOPIC = Topic("Reflection", __name__)

STATISTICS: Final = tuple(
    "backtracks nodes propagations prunings entailments constraints eliminated substitutions".split()
)


def inspect(machine: Machine, term: Term) -> IntVar:
    """The store's view of an integer or a variable, without constraining it."""
    if isinstance(term, int):
        return machine.store.constant(term)
    if not isinstance(term, Var):
        raise wrong_type("integer", term)
    fd = fd_of(term)
    return machine.store.new_var() if fd is None else fd


@TOPIC.builtin("fd_var(?Term)")
def fd_var(machine: Machine, term: Term) -> bool:
    """Term is a variable with a domain."""
    return isinstance(term, Var) and fd_of(term) is not None


@TOPIC.builtin("fd_inf(?Var, -Least)")
def fd_inf(machine: Machine, var: Term, least: Term) -> bool:
    """Least is the smallest value that Var can still take, or inf."""
    fd = inspect(machine, var)
    return machine.unify(least, fd.min() if fd.has_min() else INF)


@TOPIC.builtin("fd_sup(?Var, -Greatest)")
def fd_sup(machine: Machine, var: Term, greatest: Term) -> bool:
    """Greatest is the largest value that Var can still take, or sup."""
    fd = inspect(machine, var)
    return machine.unify(greatest, fd.max() if fd.has_max() else SUP)


@TOPIC.builtin("fd_size(?Var, -Size)")
def fd_size(machine: Machine, var: Term, size: Term) -> bool:
    """Size counts the values that Var can still take, or is sup.

    ?- X in 1..3 \\/ 7, fd_size(X, N).
    N = 4,
    X in 1..3\\/7.
    """
    fd = inspect(machine, var)
    return machine.unify(size, fd.size() if fd.is_finite() else SUP)


@TOPIC.builtin("fd_dom(?Var, -Domain)")
def fd_dom(machine: Machine, var: Term, domain: Term) -> bool:
    """Domain is the domain of Var. For a multiple of a variable with over 4,096 values, it is the bounds."""
    return machine.unify(domain, domain_term(inspect(machine, var).domain()))


@TOPIC.builtin("$nth_value(?Var, +Index:integer, -Value)")
def nth_value(machine: Machine, var: Term, index: Term, value: Term) -> bool:
    """Counting from 1 and upwards, in a finite domain. It lists no values, so the domain may be wide."""
    fd, place = inspect(machine, var), integer_arg(index) - 1
    if not (fd.is_finite() and 0 <= place < fd.size()):
        return False
    place = place if fd.scale > 0 else fd.size() - 1 - place
    return machine.unify(value, fd.from_holder(fd.holder().domain().value_at(place)))


@TOPIC.builtin("fd_degree(?Var, -Degree)")
def fd_degree(machine: Machine, var: Term, degree: Term) -> bool:
    """Degree counts the constraints posted on Var, eliminated ones included.

    As in SWI-Prolog, some global constraints count more than once.
    """
    return machine.unify(degree, int(inspect(machine, var).degree))


@TOPIC.builtin("fd_root(?Var, -Root)")
def fd_root(machine: Machine, var: Term, root: Term) -> bool:
    """Root is the variable that Var is a function of: Var itself, unless it has been eliminated."""
    if not conclude(machine, machine.store.catch_up()):
        return False
    var = deref(var)
    fd = inspect(machine, var)
    if fd.is_fixed() or fd.root() is fd:
        return machine.unify(root, var)
    return machine.unify(root, prolog_variable(machine, fd.root()))


@TOPIC.builtin("fd_statistics(+Key, -Count)")
def fd_statistics(machine: Machine, key: Term, count: Term) -> bool:
    """Count is the number of events since Key was last read.

    Key is backtracks (labeling decisions that propagation refuted), nodes, propagations, prunings,
    entailments, constraints (those posted), eliminated or substitutions.
    """
    name = choice_arg(key, "fd_statistics_key", STATISTICS)
    total, counters = getattr(machine.store.statistics, name), machine.runtime.counters
    since = total - integer_arg(counters.get(("fd", name), 0))
    counters["fd", name] = total
    return machine.unify(count, since)
