"""Prolog terms.

A term is an `int`, a `float`, a `str` (a Prolog string), an `Atom`, a `Struct` or a `Var`.
"""

from __future__ import annotations

import sys
from collections import deque
from itertools import compress, count
from typing import Any, Final, TypeAlias, final

from mypy_extensions import i64, mypyc_attr

from clpfd.terms.polling import poll

# Not a union: compiled code would check every member of it at each load from a list.
Term: TypeAlias = object


# What stands for a symbol in a table of machine integers. No other symbol has it, and no small integer.
_CODES: Final = count(1 << 62)


@final
class Atom:
    """Interned, so compare with `is`. Make one with `atom`."""

    def __init__(self, name: str) -> None:
        self.name: Final = name
        self.code: Final[i64] = next(_CODES)
        self._functors: Final[dict[int, Functor]] = {}

    def functor(self, arity: int) -> Functor:
        found = self._functors.get(arity)
        if found is None:
            found = self._functors.setdefault(arity, Functor(self, arity))  # another thread may be first
        return found

    def __repr__(self) -> str:
        return f"atom({self.name!r})"


@final
class Functor:
    """A name and an arity. Interned, so compare with `is`. Make one with `functor`."""

    def __init__(self, name: Atom, arity: i64) -> None:
        self.name: Final = name
        self.arity: Final = arity
        self.code: Final[i64] = next(_CODES)
        self.operation: i64 = 0  # its number, if it is a function that `small_integers` has

    def __repr__(self) -> str:
        return f"{self.name.name}/{self.arity}"


# A walk that builds one list as it consumes another reuses each cell that it frees.
@final
@mypyc_attr(free_list_len=1)
class Struct:
    """A compound term.

    With up to three arguments it is one allocation: `rest` is the third. With more, `rest` is a list of
    the third and later ones. Fields beyond the arity are None.
    """

    def __init__(self, functor: Functor, first: Term, second: Term, rest: Term | list[Term]) -> None:
        self.functor: Final = functor
        self.first = first
        self.second = second
        self.rest = rest
        self.is_shared = False  # by the calls of a clause, so that it must not be changed

    def arg(self, index: i64) -> Term:
        """The argument at a position counted from 0, not dereferenced."""
        if index < 2:
            return self.first if index == 0 else self.second
        rest = self.rest
        return rest[index - 2] if isinstance(rest, list) else rest

    def set_arg(self, index: i64, value: Term) -> None:
        if index == 0:
            self.first = value
        elif index == 1:
            self.second = value
        elif isinstance(self.rest, list):
            self.rest[index - 2] = value
        else:
            self.rest = value

    def args(self) -> list[Term]:
        """The arguments in a new list, not dereferenced."""
        arity = self.functor.arity
        if arity < 2:
            return [self.first] if arity == 1 else []
        rest = self.rest
        if isinstance(rest, list):
            return [self.first, self.second, *rest]
        return [self.first, self.second] if arity == 2 else [self.first, self.second, rest]

    def __repr__(self) -> str:
        return f"<struct {self.functor!r}>"


class Attributes:
    """What the machine attaches to a variable: its constraints and the goals that wait on it."""

    def __init__(self) -> None:
        # If head matching constrained the variable, the words that tell the user so.
        self.origin = ""

    def value(self) -> Term | None:
        """The integer to which constraints have fixed the variable, if they have."""
        return None


@final
class Clock:
    def __init__(self) -> None:
        self.now: i64 = 0


# Dates variables, for the standard order and to tell which bindings need trailing.
CLOCK: Final = Clock()


@final
@mypyc_attr(free_list_len=1)
class Var:
    def __init__(self) -> None:
        self.ref: Term | None = None
        self.attributes: Attributes | None = None
        now = CLOCK.now + 1
        CLOCK.now = now
        self.serial: i64 = now

    def __repr__(self) -> str:
        return f"<var {self.serial}>"


def deref(term: Term) -> Term:
    """Follow bindings to an unbound variable or a non-variable.

    A variable that the store has fixed reads as its integer. Nothing ever binds it, so
    labeling pays nothing for the Prolog variables, however many views a root has.
    """
    if isinstance(term, Var):  # the two commonest cases are kept small, for the C compiler to inline
        if term.ref is None:
            if term.attributes is None:
                return term
        elif not isinstance(term.ref, Var):
            return term.ref
        return _follow_far(term)
    return term


def term_at(terms: list[Term], index: i64) -> Term:
    """As `deref` of the item, with less counting of references."""
    term = terms[index]
    if isinstance(term, Var) and (term.ref is not None or term.attributes is not None):
        return deref(term)
    return term


def _follow_far(var: Var) -> Term:
    while var.ref is not None:
        target = var.ref
        if not isinstance(target, Var):
            return target
        var = target
    if var.attributes is None:
        return var
    value = var.attributes.value()
    return var if value is None else value


# Roughly what an atom takes beside its name, and how much may be taken between two sweeps at least.
_ATOM_BYTES: Final = 250
_LEAST_ROOM: Final = 4_000_000


@final
class _Room:
    def __init__(self) -> None:
        self.left: int = _LEAST_ROOM


_ATOMS: Final[dict[str, Atom]] = {}
_ROOM: Final = _Room()


def atom(name: str) -> Atom:
    found = _ATOMS.get(name)
    return _new_atom(name) if found is None else found


def _new_atom(name: str) -> Atom:
    _ROOM.left -= _ATOM_BYTES + len(name)
    if _ROOM.left < 0:
        _sweep_atoms()
    return _ATOMS.setdefault(name, Atom(name))  # another thread may be first


def _sweep_atoms() -> None:
    """Free those that nothing uses, each time that the table has doubled."""
    _ROOM.left = _LEAST_ROOM
    for functors in [known._functors for known in list(_ATOMS.values()) if known._functors]:
        _drop_unused(functors)
    _drop_unused(_ATOMS)
    _ROOM.left = max(_ROOM.left, _ATOM_BYTES * len(_ATOMS) + sum(map(len, list(_ATOMS))))


def _drop_unused(table: Any) -> None:
    """The count of 2 is the table's and our own. All runs in C, so no thread can take a value in between."""
    keys = list(table)
    is_unused = map((2).__eq__, map(sys.getrefcount, map(table.get, keys)))
    deque(map(table.__delitem__, compress(keys, is_unused)), 0)


def functor(name: str, arity: int) -> Functor:
    return atom(name).functor(arity)


def from_args(name: Atom, args: list[Term]) -> Struct:
    return from_first(name.functor(len(args)), args)


def from_first(name: Functor, terms: list[Term]) -> Struct:
    """Its arguments are the first of the terms."""
    arity = name.arity
    return Struct(
        name,
        terms[0] if arity > 0 else None,
        terms[1] if arity > 1 else None,
        terms[2:arity] if arity > 3 else terms[2] if arity == 3 else None,
    )


def compound(name: str, *args: Term) -> Struct:
    """A compound term the convenient way. Hot paths call `Struct` with a constant functor."""
    return from_args(atom(name), list(args))


# As in SWI-Prolog, the empty list is not the atom '[]', so it stays out of the table.
NIL: Final = Atom("[]")
CONS: Final = functor("[|]", 2)
COMMA: Final = functor(",", 2)
CURLY: Final = functor("{}", 1)
TRUE: Final = atom("true")
FALSE: Final = atom("false")


_POLL_MASK: Final = 0xFFFF


def cons(head: Term, tail: Term) -> Struct:
    return Struct(CONS, head, tail, None)


def make_list(items: list[Term], tail: Term = NIL) -> Term:
    for index in range(i64(len(items)) - 1, i64(-1), -1):
        tail = Struct(CONS, items[index], tail, None)
        if index & _POLL_MASK == _POLL_MASK:
            poll()
    return tail


def split_list(term: Term) -> tuple[list[Term], Term]:
    """The dereferenced items of a list, and what follows them: `NIL` for a proper list.

    A cyclic list ends in one of its own cells.
    """
    items: list[Term] = []
    landmark: Term = None
    next_landmark = 64
    term = deref(term)
    while isinstance(term, Struct) and term.functor is CONS and term is not landmark:
        if len(items) == next_landmark:  # Brent's cycle detection
            landmark = term
            next_landmark *= 2
        items.append(deref(term.first))
        term = deref(term.second)
    return items, term


def conjunction(goals: list[Term]) -> Term:
    result = goals[-1] if goals else TRUE
    for index in range(len(goals) - 2, -1, -1):
        result = Struct(COMMA, goals[index], result, None)
    return result


def functors(names: str, arity: int) -> frozenset[Functor]:
    return frozenset([functor(name, arity) for name in names.split()])
