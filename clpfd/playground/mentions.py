"""The files that a program's text speaks of. The program is not run."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from clpfd.explain.following import conjuncts
from clpfd.explain.names import leaves_of
from clpfd.machine.announcements import counterparts
from clpfd.program.paths import find_file, path_text
from clpfd.syntax.errors import ReadError
from clpfd.syntax.operators import Operators
from clpfd.syntax.reader import Reader
from clpfd.terms.errors import PrologError
from clpfd.terms.signatures import declared_items
from clpfd.terms.term import CONS, Atom, Struct, Term, deref, functors

_DIRECTIVES = functors(":- ?-", 1)
_LOADING = functors("consult reconsult ensure_loaded include use_module reexport load_files", 1) | functors(
    "use_module reexport load_files", 2
)


class Mentions(NamedTuple):
    loaded: list[Path]
    missing: list[str]  # loaded, but not there
    named: list[Path]  # by any atom or string, as data may be


def files_mentioned(path: Path, text: str) -> Mentions:
    mentions = Mentions([], [], [])
    for clause in _clauses(text):
        for spec in _loaded_by(clause):
            with suppress(PrologError):  # it is no name, as library(lists) is not
                name = path_text(spec)
                try:
                    mentions.loaded.append(Path(os.path.abspath(find_file(f"{path.parent}/{name}", None))))
                except PrologError:
                    mentions.missing.append(name)
        names = {
            part.name if isinstance(part, Atom) else part
            for part in leaves_of(clause, deref)
            if isinstance(part, Atom | str)
        }
        beside = [os.path.join(path.parent, name) for name in sorted(names) if "." in name]
        mentions.named.extend(Path(os.path.abspath(name)) for name in beside if os.path.isfile(name))
    return mentions


def _clauses(text: str) -> Iterator[Term]:
    reader = Reader(text, Operators())
    while True:
        with suppress(ReadError):  # the file may have operators of its own, or be data
            if (read := reader.read()) is None:
                return
            yield read.term


def _loaded_by(clause: Term) -> Iterator[Term]:
    if isinstance(clause, Struct) and clause.functor in _DIRECTIVES:
        for goal in conjuncts(clause.first):
            if isinstance(goal, Struct) and goal.functor is CONS:
                yield from declared_items(goal)
    for part, _ in counterparts(clause, clause):
        if isinstance(part, Struct) and part.functor in _LOADING:
            with suppress(PrologError):  # it is known only when the program runs
                yield from declared_items(part.first)
