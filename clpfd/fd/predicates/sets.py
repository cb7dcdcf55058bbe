"""FD sets: domains as terms that a program can take apart and combine."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain

from clpfd.constraints.membership import domain_term
from clpfd.fd.domains import INF, SUP, domain_arg, range_of
from clpfd.fd.expressions import variable_arg
from clpfd.fd.fdsets import EMPTY_SET, fdset_arg, fdset_term, read_fdset
from clpfd.fd.predicates.arguments import integers_arg
from clpfd.fd.predicates.reflection import inspect
from clpfd.fd.variables import conclude
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.store.domain import Domain, at_least, at_most, interval, of_values, union_of
from clpfd.terms.checks import integer_arg, list_arg
from clpfd.terms.term import Term, Var, make_list

TOPIC = Topic("FD sets", __name__)


def _give(machine: Machine, result: Term, domain: Domain | None) -> bool:
    """Any term for the same set will do, as a set has many shapes."""
    if domain is None:
        return False
    known = read_fdset(result)
    return machine.unify(result, fdset_term(domain)) if known is None else known == domain


def _combine(first: Term, second: Term, operation: Callable[[Domain, Domain], Domain]) -> Domain | None:
    a, b = fdset_arg(first), fdset_arg(second)
    return None if a is None or b is None else operation(a, b)


def _least(domain: Domain) -> Term:
    return domain.min() if domain.has_min() else INF


def _greatest(domain: Domain) -> Term:
    return domain.max() if domain.has_max() else SUP


@TOPIC.builtin("in_set(?Var, +Set)")
def in_set(machine: Machine, var: Term, fdset: Term) -> bool:
    """Var is in the FD set Set.

    ?- list_to_fdset([1,2,3,9], _Set), X in_set _Set.
    X in 1..3\\/9.
    """
    domain = fdset_arg(fdset)
    return domain is not None and conclude(
        machine, machine.store.restrict(variable_arg(machine, var), domain)
    )


@TOPIC.builtin("fd_set(?Var, -Set)")
def fd_set(machine: Machine, var: Term, fdset: Term) -> bool:
    """Set is the domain of Var, as an FD set."""
    return _give(machine, fdset, inspect(machine, var).domain())


@TOPIC.builtin("is_fdset(?Term)")
def is_fdset(machine: Machine, term: Term) -> bool:
    """Term is an FD set."""
    return read_fdset(term) is not None


@TOPIC.builtin("empty_fdset(?Set)")
def empty_fdset(machine: Machine, fdset: Term) -> bool:
    """Set has no members."""
    return machine.unify(fdset, EMPTY_SET)


@TOPIC.builtin("fdset_parts(?Set, ?Min, ?Max, ?Rest)")
def fdset_parts(machine: Machine, fdset: Term, low: Term, high: Term, rest: Term) -> bool:
    """The first interval of Set is Min..Max, and Rest has the others. Give Set, or the other three."""
    if isinstance(fdset, Var):
        first, others = _interval_arg(low, high), fdset_arg(rest)
        if first is None or others is None:
            return False
        reach = at_most(first.max() + 1) if first.has_max() else others
        return others.intersect(reach).is_empty() and _give(machine, fdset, first.union(others))
    domain = fdset_arg(fdset)
    if domain is None or domain.is_empty():
        return False
    end = domain.intervals()[0][1]
    first = domain if end is None else domain.subtract(at_least(end + 1))
    has_bounds = machine.unify(low, _least(first)) and machine.unify(high, _greatest(first))
    return has_bounds and _give(machine, rest, domain.subtract(first))


def _interval_arg(low: Term, high: Term) -> Domain | None:
    """None if it is empty."""
    domain = range_of(_bound_arg(low), _bound_arg(high))
    return None if domain is None or domain.is_empty() else domain


def _bound_arg(term: Term) -> Term:
    return term if term is INF or term is SUP else integer_arg(term)


@TOPIC.builtin("empty_interval(+Min, +Max)")
def empty_interval(machine: Machine, low: Term, high: Term) -> bool:
    """No integer is in Min..Max."""
    return _interval_arg(low, high) is None


@TOPIC.builtin("fdset_interval(?Set, ?Min, ?Max)")
def fdset_interval(machine: Machine, fdset: Term, low: Term, high: Term) -> bool:
    """Set is the interval Min..Max, which is not empty."""
    return fdset_parts(machine, fdset, low, high, EMPTY_SET)


@TOPIC.builtin("fdset_singleton(?Set, ?Member)")
def fdset_singleton(machine: Machine, fdset: Term, member: Term) -> bool:
    """Member is the only member of Set."""
    return fdset_interval(machine, fdset, member, member)


@TOPIC.builtin("fdset_min(+Set, -Min)")
def fdset_min(machine: Machine, fdset: Term, low: Term) -> bool:
    """Min is the least member of Set, or inf."""
    domain = fdset_arg(fdset)
    return domain is not None and not domain.is_empty() and machine.unify(low, _least(domain))


@TOPIC.builtin("fdset_max(+Set, -Max)")
def fdset_max(machine: Machine, fdset: Term, high: Term) -> bool:
    """Max is the greatest member of Set, or sup."""
    domain = fdset_arg(fdset)
    return domain is not None and not domain.is_empty() and machine.unify(high, _greatest(domain))


@TOPIC.builtin("fdset_size(+Set, -Size)")
def fdset_size(machine: Machine, fdset: Term, size: Term) -> bool:
    """Size counts the members of Set, or is sup."""
    domain = fdset_arg(fdset)
    return domain is not None and machine.unify(size, domain.size() if domain.is_finite() else SUP)


@TOPIC.builtin("list_to_fdset(+List, -Set)")
def list_to_fdset(machine: Machine, members: Term, fdset: Term) -> bool:
    """Set has the integers in List."""
    return _give(machine, fdset, of_values(integers_arg(members)))


@TOPIC.builtin("fdset_to_list(+Set, -List)")
def fdset_to_list(machine: Machine, fdset: Term, members: Term) -> bool:
    """List has the members of the finite Set, rising."""
    domain = fdset_arg(fdset)
    if domain is None or not domain.is_finite():
        return False
    values: list[Term] = []
    for value in _members(domain):
        values.append(value)
        if len(values) % 10_000 == 0:
            machine.poll()
    return machine.unify(members, make_list(values))


def _members(domain: Domain) -> Iterator[int]:
    return chain.from_iterable(map(range, domain.edges[::2], domain.edges[1::2]))


@TOPIC.builtin("range_to_fdset(+Domain, -Set)")
def range_to_fdset(machine: Machine, domain: Term, fdset: Term) -> bool:
    """Set has the members of Domain, which is written as for in/2."""
    return _give(machine, fdset, domain_arg(domain))


@TOPIC.builtin("fdset_to_range(+Set, -Domain)")
def fdset_to_range(machine: Machine, fdset: Term, written: Term) -> bool:
    """Domain is Set, written as for in/2."""
    domain = fdset_arg(fdset)
    if domain is None:
        return False
    is_single = domain.is_finite() and domain.size() == 1
    return machine.unify(written, domain.min() if is_single else domain_term(domain))


@TOPIC.builtin("fdset_add_element(+Set, +Member:integer, -Larger)")
def fdset_add_element(machine: Machine, fdset: Term, member: Term, larger: Term) -> bool:
    """Larger is Set with Member."""
    domain, value = fdset_arg(fdset), integer_arg(member)
    return domain is not None and _give(machine, larger, domain.union(interval(value, value)))


@TOPIC.builtin("fdset_del_element(+Set, +Member:integer, -Smaller)")
def fdset_del_element(machine: Machine, fdset: Term, member: Term, smaller: Term) -> bool:
    """Smaller is Set without Member."""
    domain, value = fdset_arg(fdset), integer_arg(member)
    return domain is not None and _give(machine, smaller, domain.subtract(interval(value, value)))


@TOPIC.builtin("fdset_disjoint(+A, +B)")
def fdset_disjoint(machine: Machine, first: Term, second: Term) -> bool:
    """The two sets have no member in common."""
    common = _combine(first, second, Domain.intersect)
    return common is not None and common.is_empty()


@TOPIC.builtin("fdset_intersect(+A, +B)")
def fdset_intersect(machine: Machine, first: Term, second: Term) -> bool:
    """The two sets have a member in common."""
    common = _combine(first, second, Domain.intersect)
    return common is not None and not common.is_empty()


@TOPIC.builtin("fdset_intersection(+A, +B, -Common)")
def fdset_intersection(machine: Machine, first: Term, second: Term, common: Term) -> bool:
    """Common has the members that are in both sets."""
    return _give(machine, common, _combine(first, second, Domain.intersect))


@TOPIC.solutions("fdset_member(?Member, +Set)")
def fdset_member(machine: Machine, member: Term, fdset: Term) -> Iterator[list[Term]]:
    """Member is in Set. If Member is unbound, Set must be finite, and its members come rising."""
    domain = fdset_arg(fdset)
    if domain is None:
        return
    if isinstance(member, int) and domain.contains(member):
        yield [member, fdset]
    elif isinstance(member, Var) and domain.is_finite():
        for value in _members(domain):
            yield [value, fdset]


@TOPIC.builtin("fdset_eq(+A, +B)")
def fdset_eq(machine: Machine, first: Term, second: Term) -> bool:
    """The two sets have the same members."""
    return _give(machine, second, fdset_arg(first))


@TOPIC.builtin("fdset_subset(+Part, +Whole)")
def fdset_subset(machine: Machine, part: Term, whole: Term) -> bool:
    """Every member of Part is in Whole."""
    outside = _combine(part, whole, Domain.subtract)
    return outside is not None and outside.is_empty()


@TOPIC.builtin("fdset_subtract(+A, +B, -Rest)")
def fdset_subtract(machine: Machine, first: Term, second: Term, rest: Term) -> bool:
    """Rest has the members of A that are not in B."""
    return _give(machine, rest, _combine(first, second, Domain.subtract))


@TOPIC.builtin("fdset_union(+A, +B, -Union)")
def fdset_union(machine: Machine, first: Term, second: Term, union: Term) -> bool:
    """Union has the members of both sets."""
    return _give(machine, union, _combine(first, second, Domain.union))


@TOPIC.builtin("fdset_union(+Sets, -Union)")
def fdset_union_all(machine: Machine, sets: Term, union: Term) -> bool:
    """Union has the members of all the sets in a list."""
    domains = [fdset_arg(item) for item in list_arg(sets)]
    known = [domain for domain in domains if domain is not None]
    return len(known) == len(domains) and _give(machine, union, union_of(known))


@TOPIC.builtin("fdset_complement(+Set, -Others)")
def fdset_complement(machine: Machine, fdset: Term, others: Term) -> bool:
    """Others has the integers that are not in Set."""
    domain = fdset_arg(fdset)
    return domain is not None and _give(machine, others, domain.complement())
