"""Counts the variables of a term that may have cycles, so that the writer can name them."""

from __future__ import annotations

from clpfd.terms.term import Struct, Term, Var, deref


def variable_counts(term: Term) -> dict[Var, int]:
    """The variables from left to right, each with 1 if it occurs once and else with more."""
    counts: dict[Var, int] = {}
    visits: dict[Struct, int] = {}
    pending = [term]
    while pending:
        item = deref(pending.pop())
        if isinstance(item, Var):
            counts[item] = counts.get(item, 0) + 1
        elif isinstance(item, Struct) and visits.get(item, 0) < 2:  # a third visit would tell nothing new
            visits[item] = visits.get(item, 0) + 1
            pending.extend(reversed(item.args()))
    return counts
