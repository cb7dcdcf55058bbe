"""The library's files, parsed. The build saves them so, and a file with no fresh copy is parsed on demand."""

from __future__ import annotations

import marshal
import os
import re
import zlib
from functools import cache
from typing import Any, TypeAlias

from clpfd.syntax.dcg import GRAMMAR_RULE, translate_rule
from clpfd.syntax.operators import Operators
from clpfd.syntax.reader import Reader
from clpfd.terms.checks import atom_arg, callable_arg, indicator_arg, integer_arg
from clpfd.terms.goals import functor_of_goal
from clpfd.terms.names import DIRECTIVE, NECK
from clpfd.terms.signatures import declared_items, declared_meta_positions
from clpfd.terms.term import NIL, Atom, Functor, Struct, Term, Var, atom, deref, from_args, functor

_FOLDER = os.path.join(os.path.dirname(os.path.dirname(__file__)), "library")

# For each name and arity: whether it is dynamic, its meta-arguments, and its encoded clauses.
Definitions: TypeAlias = dict[tuple[str, int], list[Any]]
# The public signatures, each with its file. They go by name, so that few need be parsed.
Signatures: TypeAlias = dict[str, list[tuple[str, str]]]

SIGNATURE = r"%! ((.[^(\n]*).*)"  # and the name in it
_INDEX = "public-signatures"


@cache
def _paths() -> dict[str, str]:
    """Each file by its name, which is that of its module, and so must be unique across the folders."""
    return {
        name.removesuffix(".pl"): os.path.join(folder, name)
        for folder, _, names in os.walk(_FOLDER)
        for name in names
        if name.endswith(".pl")
    }


def file_names() -> list[str]:
    return sorted(_paths())


@cache
def source_of(file: str) -> str:
    with open(_paths()[file], encoding="utf-8") as source:
        return source.read()


def _cache_path(file: str) -> str:
    return os.path.join(_FOLDER, "cache", f"{file}.bin")


def _checksum(file: str) -> int:
    return zlib.crc32(source_of(file).encode())


def _sizes() -> dict[str, int]:
    """Stands for the whole library's text, as reading it would take a twentieth of start-up."""
    return {file: os.path.getsize(path) for file, path in _paths().items()}


def save(name: str, key: Any, contents: Any) -> None:
    with open(_cache_path(name), "wb") as cached:
        marshal.dump((key, contents), cached)


def saved(name: str, key: object) -> Any:
    """What the build saved under that name, or None if it was made from other text."""
    try:
        with open(_cache_path(name), "rb") as cached:
            saved_key, contents = marshal.loads(cached.read())
    except (OSError, EOFError, ValueError, TypeError):
        return None
    return contents if saved_key == key else None


@cache
def definitions(file: str) -> Definitions:
    return saved(file, _checksum(file)) or parse(file)


@cache
def public_signatures() -> Signatures:
    return saved(_INDEX, _sizes()) or read_signatures()


def write_cache() -> None:
    os.makedirs(os.path.dirname(_cache_path("")), exist_ok=True)
    save(_INDEX, _sizes(), read_signatures())
    for file in file_names():
        save(file, _checksum(file), parse(file))


def read_signatures() -> Signatures:
    found: Signatures = {}
    for file in file_names():
        for signature, name in re.findall(SIGNATURE, source_of(file)):
            found.setdefault(name.removesuffix("//").strip("'"), []).append((file, signature))
    return found


def parse(file: str) -> Definitions:
    found: Definitions = {}

    def definition(name: Functor) -> list[Any]:
        return found.setdefault((name.name.name, name.arity), [False, [], []])

    reader = Reader(source_of(file), Operators(), f"library({file})")
    while (read := reader.read()) is not None:
        term = read.term
        if isinstance(term, Struct) and term.functor is DIRECTIVE:
            directive = term.first
            assert isinstance(directive, Struct)
            if directive.functor is functor("op", 3):
                priority, kind, names = directive.args()
                for name in declared_items(names):
                    reader.operators.add(integer_arg(priority), atom_arg(kind).name, atom_arg(name))
                continue
            for item in declared_items(directive.first):
                if directive.functor is functor("dynamic", 1):
                    definition(indicator_arg(item))[0] = True
                else:
                    assert directive.functor is functor("meta_predicate", 1) and isinstance(item, Struct)
                    definition(item.functor)[1] = declared_meta_positions(item)
            continue
        if isinstance(term, Struct) and term.functor is GRAMMAR_RULE:
            term = translate_rule(term)
        head = term.first if isinstance(term, Struct) and term.functor is NECK else term
        definition(functor_of_goal(callable_arg(head)))[2].append(_encode(term, {}))
    return found


def _encode(term: Term, numbers: dict[Var, int]) -> object:
    """A variable is a list of its number, an atom is bytes, and a compound term is a tuple."""
    term = deref(term)
    if isinstance(term, Var):
        return [numbers.setdefault(term, len(numbers))]
    if isinstance(term, Atom):
        return None if term is NIL else term.name.encode()
    if isinstance(term, Struct):
        return (term.functor.name.name, *[_encode(argument, numbers) for argument in term.args()])
    return term


def decode(encoded: object, variables: list[Var]) -> Term:
    if isinstance(encoded, tuple):
        return from_args(atom(encoded[0]), [decode(argument, variables) for argument in encoded[1:]])
    if isinstance(encoded, list):
        if encoded[0] == len(variables):
            variables.append(Var())
        return variables[encoded[0]]
    if isinstance(encoded, bytes):
        return atom(encoded.decode())
    return NIL if encoded is None else encoded
