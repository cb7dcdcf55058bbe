"""Spy points and trace points: the predicates that they name."""

from __future__ import annotations

from clpfd.machine.modules import Database
from clpfd.terms.checks import GRAMMAR_SLASH, atom_arg, indicator_arg, one_or_list, wrong_type
from clpfd.terms.errors import SLASH
from clpfd.terms.term import Atom, Functor, Struct, Term, Var, deref

# One predicate, in whichever module, or all those of a name.
Point = Functor | Atom


def points_arg(database: Database, term: Term) -> list[Point]:
    """A name stands for the predicates that have it. If none does yet, it stands for those to come."""
    found: list[Point] = []
    for item in one_or_list(database.strip_module(term)[1]):
        point = _point(database.strip_module(item)[1])
        found += known(database, point) or [point]
    return found


def _point(term: Term) -> Point:
    if isinstance(term, Atom):
        return term
    if not isinstance(term, Struct):
        raise wrong_type("predicate_indicator", term)
    if term.functor is not SLASH and term.functor is not GRAMMAR_SLASH:
        return term.functor
    return atom_arg(term.first) if isinstance(deref(term.second), Var) else indicator_arg(term)


def known(database: Database, point: Point) -> list[Functor]:
    """The program's predicates that it names, or else the builtin and library ones."""
    own = [
        name for module in database.modules.values() if not module.is_library for name in module.predicates
    ]
    for names in (own, database.visible_names()):
        if found := [name for name in dict.fromkeys(names) if covers(point, name)]:
            return found
    return []


def covers(point: Point, other: Point) -> bool:
    return point is other or (isinstance(other, Functor) and point is other.name)


def text_of(point: Point) -> str:
    return point.name if isinstance(point, Atom) else repr(point)
