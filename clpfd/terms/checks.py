"""Argument checks. Each takes any term, and gives its Python value or raises the standard error."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from clpfd.terms.errors import (
    SLASH,
    PrologError,
    add_hint,
    domain_error,
    error,
    instantiation_error,
    lacks_culprit,
    representation_error,
    type_error,
)
from clpfd.terms.names import MINUS
from clpfd.terms.term import CONS, NIL, Atom, Functor, Struct, Term, Var, compound, deref, functor, split_list
from clpfd.terms.walks import is_ground

# Of a predicate. A term may have any number of arguments.
MAX_ARITY: Final = 512
GRAMMAR_SLASH: Final = functor("//", 2)


def wrong_type(expected: str, term: Term) -> PrologError:
    """The error for a dereferenced term that is unbound, or not of the expected type."""
    return instantiation_error() if isinstance(term, Var) else type_error(expected, term)


def bound_arg(term: Term) -> Term:
    term = deref(term)
    if isinstance(term, Var):
        raise instantiation_error()
    return term


def integer_arg(term: Term) -> int:
    term = deref(term)
    if isinstance(term, int):
        return term
    raise wrong_type("integer", term)


def natural_arg(term: Term) -> int:
    value = integer_arg(term)
    if value < 0:
        raise domain_error("not_less_than_zero", value)
    return value


def number_arg(term: Term) -> int | float:
    term = deref(term)
    if isinstance(term, (int, float)):
        return term
    raise wrong_type("number", term)


def atom_arg(term: Term) -> Atom:
    term = deref(term)
    if isinstance(term, Atom):
        return term
    raise wrong_type("atom", term)


def atomic_arg(term: Term) -> Term:
    term = deref(term)
    if isinstance(term, (Var, Struct)):
        raise wrong_type("atomic", term)
    return term


def compound_arg(term: Term) -> Struct:
    term = deref(term)
    if isinstance(term, Struct):
        return term
    raise wrong_type("compound", term)


def callable_arg(term: Term) -> Atom | Struct:
    term = deref(term)
    if isinstance(term, (Atom, Struct)):
        return term
    raise wrong_type("callable", term)


def boolean_arg(term: Term) -> bool:
    term = deref(term)
    if isinstance(term, Atom) and term.name in ("true", "on", "false", "off"):
        return term.name in ("true", "on")
    raise wrong_type("bool", term)


def choice_arg(term: Term, domain: str, names: tuple[str, ...]) -> str:
    """The name of an atom that must be one of `names`."""
    chosen = atom_arg(term)
    if chosen.name not in names:
        raise domain_error(domain, chosen, "use one of " + ", ".join(names))
    return chosen.name


def list_arg(term: Term) -> list[Term]:
    """The dereferenced items of a proper list."""
    items, tail = split_list(term)
    if tail is NIL:
        return items
    raise instantiation_error() if isinstance(tail, Var) else type_error("list", term)


def one_or_list(term: Term) -> list[Term]:
    term = deref(term)
    return list_arg(term) if term is NIL or (isinstance(term, Struct) and term.functor is CONS) else [term]


def typed_list_arg(term: Term, item_type: Term) -> list[Term]:
    """As `list_arg`, but the error names the type list(item_type). The items are not checked."""
    items, tail = split_list(term)
    if tail is NIL:
        return items
    if isinstance(tail, Var):
        raise instantiation_error()
    raise error(compound("type_error", compound("list", item_type), term))


def pair_arg(term: Term) -> Struct:
    term = deref(term)
    if isinstance(term, Struct) and term.functor is MINUS:
        return term
    raise wrong_type("pair", term)


def indicator_arg(term: Term) -> Functor:
    """The functor that Name/Arity stands for, or Name//Arity, which has two more arguments."""
    term = deref(term)
    if not isinstance(term, Struct) or term.functor not in (SLASH, GRAMMAR_SLASH):
        raise wrong_type("predicate_indicator", term)
    name = atom_arg(term.first)
    arity = natural_arg(term.second) + (0 if term.functor is SLASH else 2)
    if arity > MAX_ARITY:
        raise representation_error("max_procedure_arity")
    return name.functor(arity)


# What to use in place of a predicate of arithmetic, where an integer is not known yet.
_CONSTRAINTS: Final = {
    "is": "#=",
    "=:=": "#=",
    "=\\=": "#\\=",
    "<": "#<",
    ">": "#>",
    "=<": "#=<",
    ">=": "#>=",
}


def name_unbound(raised: PrologError, name: Functor, arguments: list[Term], modes: str) -> None:
    """Make an instantiation error say which argument is at fault. `modes` has each one's sign."""
    if not lacks_culprit(raised):
        return
    constraint = _CONSTRAINTS.get(name.name.name)
    advice = "" if constraint is None else f"; use {constraint} on a variable that has no value yet"
    inputs = [place for place, mode in enumerate(modes) if mode in "+:"]
    either_way = [place for place, mode in enumerate(modes) if mode == "?"]
    for places in (inputs, either_way):
        faults = [_fault(place, arguments[place]) for place in places if not is_ground(arguments[place])]
        if faults:
            add_hint(raised, " and ".join(faults) + advice)
            return


def _fault(place: int, argument: Term) -> str:
    if isinstance(deref(argument), Var):
        return f"argument {place + 1} is unbound"
    is_open = isinstance(split_list(argument)[1], Var)
    return f"argument {place + 1} has an unbound {'tail' if is_open else 'variable'}"


# The types that a signature may name, as in "tab(+Count:integer)".
CHECKS: Final[dict[str, Callable[[Term], object]]] = {
    "nonvar": bound_arg,
    "integer": integer_arg,
    "number": number_arg,
    "atom": atom_arg,
    "atomic": atomic_arg,
    "compound": compound_arg,
    "list": list_arg,
}
