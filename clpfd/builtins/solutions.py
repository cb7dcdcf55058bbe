"""Collecting all the solutions of a goal."""

from __future__ import annotations

from typing import Final, final

from clpfd.fd.attribute_goals import copy_with_goals, post_goals
from clpfd.machine.control import Inlined
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.terms.checks import list_arg, pair_arg
from clpfd.terms.errors import type_error
from clpfd.terms.order import sort_by_keys
from clpfd.terms.term import Struct, Term, Var, compound, deref, functor, functors, make_list
from clpfd.terms.variants import variant_key
from clpfd.terms.walks import is_cyclic, term_variables

TOPIC: Final = Topic("All solutions", __name__)

_EXISTS: Final = functor("^", 2)
_CONNECTIVES: Final = functors(", ; -> *-> :", 2)


@final
class _Bag:
    def __init__(self) -> None:
        self.items: Final[list[Term]] = []
        # What gives the items their constraints.
        self.goals: Final[list[Term]] = []


def _bag_arg(term: Term) -> _Bag:
    if isinstance(term, _Bag):
        return term
    raise type_error("bag", term)


TOPIC.procedure(
    Inlined,
    ["findall(?Template, :Goal, -List)", "findall(?Template, :Goal, -List, ?Tail)"],
    "List has a copy of Template, with its constraints, for each solution of Goal, and then Tail.",
)


@TOPIC.builtin("$new_bag(-Bag)")
def new_bag(machine: Machine, bag: Term) -> bool:
    return machine.unify(bag, _Bag())


@TOPIC.builtin("$collect(+Bag, ?Template)")
def collect(machine: Machine, bag: Term, template: Term) -> bool:
    found = _bag_arg(bag)
    found.items.append(copy_with_goals(machine, template, found.goals))
    return False


@TOPIC.builtin("$bag_list(+Bag, -List, ?Tail)")
def bag_list(machine: Machine, bag: Term, items: Term, tail: Term) -> bool:
    found = _bag_arg(bag)
    post_goals(machine, found.goals)
    return machine.unify(items, make_list(found.items, tail))


@TOPIC.builtin("$free_variables(?Template, +Goal, -Free)")
def free_variables(machine: Machine, template: Term, goal: Term, free: Term) -> bool:
    if is_cyclic(goal):
        raise type_error("acyclic_term", goal)
    hidden: set[Var] = set(term_variables(template))
    later = [goal]
    while later:
        part = deref(later.pop())
        if isinstance(part, Struct) and part.functor is _EXISTS:
            hidden.update(term_variables(part.first))
            later.append(part.second)
        elif isinstance(part, Struct) and part.functor in _CONNECTIVES:
            later.extend(part.args())
    return machine.unify(free, make_list([var for var in term_variables(goal) if var not in hidden]))


@TOPIC.builtin("$group_by_witness(+Pairs, -Groups)")
def group_by_witness(machine: Machine, pairs: Term, groups: Term) -> bool:
    """Witnesses that are variants of each other are unified, and share a group."""
    items = list_arg(pairs)
    found: dict[object, tuple[Term, list[Term]]] = {}
    keyed: list[tuple[object, Struct]] = []
    for item in sort_by_keys(items, [deref(pair_arg(item).first) for item in items], False):
        pair = pair_arg(item)
        keyed.append((variant_key(pair.first), pair))
    for key, pair in keyed:
        if key not in found:
            found[key] = (pair.first, [])
        witness, members = found[key]
        members.append(pair.second)
        if not machine.unify(witness, pair.first):
            return False
    return machine.unify(
        groups, make_list([compound("-", one, make_list(some)) for one, some in found.values()])
    )
