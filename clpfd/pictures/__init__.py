"""Answers as pictures, for the renderers that a program has asked for with use_rendering/1."""

from __future__ import annotations

from collections.abc import Callable

from clpfd.fd.answers import Solution
from clpfd.machine.machine import Machine
from clpfd.pictures import chess, gantt, sudoku, table
from clpfd.pictures.markup import Markup, tag
from clpfd.pictures.values import Subject, items_of
from clpfd.terms.term import NIL, Atom, Struct, Term, atom, deref
from clpfd.terms.walks import is_cyclic

# The first that fits a value draws it, so the most particular comes first.
_RENDERERS: dict[str, Callable[[Subject], Markup | None]] = {
    "sudoku": sudoku.draw,
    "chess": chess.draw,
    "gantt": gantt.draw,
    "table": table.draw,
}


def pictures_of(solution: Solution) -> list[str]:
    """HTML for each variable that can be drawn. It needs no style sheet or script."""
    wanted = _wanted(solution.machine)
    if not wanted:
        return []
    figures = []
    for name, value in solution.public_values().items():
        items = None if is_cyclic(value) else items_of(value)
        if items:
            drawn = (_RENDERERS[kind](Subject(items, options, solution)) for kind, options in wanted)
            if picture := next(filter(None, drawn), None):
                caption = tag("figcaption", name, style="font:bold 90% monospace;text-align:left")
                figures.append(tag("figure", caption, picture, style="margin:.4em 0;overflow-x:auto").html)
    return figures


def _wanted(machine: Machine) -> list[tuple[str, list[Term]]]:
    """The renderers in use, with their options."""
    options = {}
    for pair in items_of(machine.runtime.globals.get(atom("$renderings"), NIL)) or []:
        if isinstance(pair, Struct) and isinstance(kind := deref(pair.first), Atom):
            options[kind.name] = items_of(pair.second) or []
    return [(kind, options[kind]) for kind in _RENDERERS if kind in options]
