"""Signatures such as "atom_length(+Atom, -Length:integer)", and the manual entries that they head."""

from __future__ import annotations

from typing import NamedTuple

from clpfd.terms.errors import type_error
from clpfd.terms.term import COMMA, CONS, NIL, Atom, Functor, Struct, Term, deref, functor
from clpfd.terms.walks import is_cyclic


class Entry(NamedTuple):
    """What help and the manual say about one predicate."""

    topic: str
    name: str
    arity: int
    signature: str
    text: str


def _split(signature: str) -> tuple[str, list[str]]:
    """The name and the parameters. A grammar rule, marked by a final //, has two more."""
    hidden = ["?List", "?Rest"] if signature.endswith("//") else []
    signature = signature.removesuffix("//")
    if not signature.endswith(")"):
        return signature.strip("'"), hidden
    opening = signature.index("(", 1)
    return signature[:opening].strip("'"), signature[opening + 1 : -1].split(",") + hidden


def functor_of(signature: str) -> Functor:
    name, written = _split(signature)
    return functor(name, len(written))


def parameters_of(signature: str) -> list[tuple[str, str]]:
    """The mode of each, and its type or an empty text."""
    written = [text.strip() for text in _split(signature)[1]]
    return [(text[0], text[1:].partition(":")[2]) for text in written]


def meta_positions(signature: str) -> list[int]:
    """The arguments, counted from 0, that are read in the caller's module."""
    return [position for position, (mode, _) in enumerate(parameters_of(signature)) if mode == ":"]


def entry(topic: str, signature: str, text: str) -> Entry:
    name, written = _split(signature)
    return Entry(topic, name, len(written), signature, text)


def declared_items(term: Term) -> list[Term]:
    """What a declaration such as dynamic/1 lists, with commas or in brackets."""
    if is_cyclic(term):
        raise type_error("acyclic_term", term)
    items = []
    later = [term]
    while later:
        item = deref(later.pop())
        if isinstance(item, Struct) and item.functor in (COMMA, CONS):
            later += [item.second, item.first]
        elif item is not NIL:
            items.append(item)
    return items


def declared_meta_positions(head: Struct) -> list[int]:
    """The arguments that a meta_predicate/1 declaration says are read in the caller's module."""
    marks = [deref(argument) for argument in head.args()]
    return [
        position
        for position, mark in enumerate(marks)
        if isinstance(mark, int) or (isinstance(mark, Atom) and mark.name in (":", "^", "//"))
    ]
