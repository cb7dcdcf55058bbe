"""bin_packing/2."""

from __future__ import annotations

from typing import Final

from clpfd.constraints.globals.bin_packing import post_bin_packing
from clpfd.fd.expressions import variable_arg
from clpfd.fd.predicates.arguments import structs_arg
from clpfd.fd.variables import conclude, count_constraint
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.terms.checks import integer_arg, natural_arg
from clpfd.terms.errors import domain_error
from clpfd.terms.term import Term, functor

TOPIC = Topic("Global constraints", __name__)

ITEM: Final = functor("item", 2)
BIN: Final = functor("bin", 2)


@TOPIC.builtin("bin_packing(+Items, +Bins)")
def bin_packing(machine: Machine, items: Term, bins: Term) -> bool:
    """Each of Items is in one of Bins, and the load of each bin is the total size of its items.

    An item is item(Id, Size), where Size is an integer, at least 0. A bin is bin(Id, Load), where Id
    is an integer that no other bin has. For a capacity, give Load a domain such as 0..100.

    ?- [L,M] ins 0..6, bin_packing([item(1,4), item(A,5), item(B,2)], [bin(1,L), bin(2,M)]).
    L = 6,
    M = 5,
    A = 2,
    B = 1.
    """
    item_terms = structs_arg(items, ITEM, "an item is item(Id, Size)")
    bin_terms = structs_arg(bins, BIN, "a bin is bin(Id, Load)")
    sizes = [natural_arg(item.arg(1)) for item in item_terms]
    ids = [integer_arg(bin.arg(0)) for bin in bin_terms]
    if len(set(ids)) < len(ids):
        raise domain_error("bins_with_unique_ids", bins, "two bins have the same Id")
    places = [variable_arg(machine, item.arg(0)) for item in item_terms]
    loads = [variable_arg(machine, bin.arg(1)) for bin in bin_terms]
    count_constraint(machine.store, places + loads)
    return conclude(machine, post_bin_packing(machine.store, places, sizes, ids, loads))
