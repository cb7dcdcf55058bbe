"""Finds where a term contains itself."""

from __future__ import annotations

from clpfd.syntax.terms import Struct, Term, deref


def cycle_entries(term: Term) -> list[Struct]:
    """Subterms such that every cycle passes through one of them. Empty for a finite term."""
    entries: dict[Struct, None] = {}
    is_open: dict[Struct, bool] = {}
    path: list[Struct] = []
    pending: list[Term] = [term]  # None closes the last term of the path
    while pending:
        item = deref(pending.pop())
        if item is None:
            is_open[path.pop()] = False
        elif isinstance(item, Struct):
            if item not in is_open:
                is_open[item] = True
                path.append(item)
                pending.append(None)
                pending.extend(reversed(item.args()))
            elif is_open[item]:
                entries[item] = None
    return list(entries)
