"""The predicates written in Prolog. Each file is a module, whose documented predicates are public.

No predicate is loaded until it is called.
"""

from __future__ import annotations

import re

from clpfd.machine.clauses import Clause
from clpfd.machine.foreign import Unmarked
from clpfd.machine.interfaces import Builtins, Library
from clpfd.machine.modules import Database, Module
from clpfd.machine.predicates import Predicate
from clpfd.program.clause_terms import split_clause
from clpfd.program.iso_core import ISO_CORE
from clpfd.program.library_cache import (
    SIGNATURE,
    decode,
    definitions,
    file_names,
    public_signatures,
    source_of,
)
from clpfd.terms.signatures import Entry, entry, functor_of, meta_positions
from clpfd.terms.term import Atom, Functor, atom

_COMMENT = r"(?m)((?:^%!.*\n)+)((?:^%(?!!).*\n)*)"
_SOLVER_TOPICS = (
    "Constraints",
    "Global constraints",
    "Labeling",
    "Reflection",
    "FD sets",
    "Propagators in Prolog",
)
# The libraries in which other systems have the builtins of a topic, or one builtin.
_HOMES = {
    **dict.fromkeys((*_SOLVER_TOPICS, "transpose/2"), "clpfd clp_clpfd clpz"),
    "Lists": "lists",
    "Association lists": "assoc",
    "Lambda expressions": "yall",
    "Coroutines and attributes": "dif when",
    "Reading": "readutil",
}


def _public(name: Functor) -> tuple[str, str]:
    """The file and the signature of a public predicate, or empty texts."""
    candidates = public_signatures().get(name.name.name, [])
    return next((found for found in candidates if functor_of(found[1]) is name), ("", ""))


def _title(file: str) -> str:
    return source_of(file).partition("\n")[0].lstrip("% ")


def library_module(database: Database, file: str) -> Module:
    module = database.module(atom("$" + file))
    if not module.is_library and file.startswith(("sicstus", "gnu", "eclipse", "strategies", "reification")):
        constraints = database.builtins.of_topic("fd.predicates.relations")
        module.variants = {name: Unmarked(found) for name, found in constraints.items()}
    module.is_library = True
    return module


def entries() -> list[Entry]:
    found = []
    for file in file_names():
        for signatures, comment in re.findall(_COMMENT, source_of(file)):
            text = "\n".join(line[3:] for line in comment.splitlines()).strip()
            found += [entry(_title(file), whole, text) for whole, _ in re.findall(SIGNATURE, signatures)]
    return [item for item in found if not item.name.startswith("$")]


class BundledLibrary(Library):
    def __init__(self, builtins: Builtins) -> None:
        super().__init__(builtins, ISO_CORE)

    def names(self) -> list[Functor]:
        return [functor_of(signature) for named in public_signatures().values() for _, signature in named]

    def public(self, database: Database, name: Functor) -> Predicate | None:
        file = _public(name)[0]
        return library_module(database, file).own(name) if file else None

    def has_builtin(self, libraries: set[Atom], name: Functor) -> bool:
        homes = _HOMES.get(repr(name)) or _HOMES.get(self._topic(name), "")
        return any(atom("$" + home) in libraries for home in homes.split())

    def load(self, module: Module, name: Functor) -> Predicate | None:
        file = module.name.name[1:]
        definition = definitions(file).get((name.name.name, name.arity))
        if definition is None:
            return None
        predicate = module.define(name)
        predicate.dynamic, predicate.meta_positions, clauses = definition
        home, signature = _public(name)
        if home == file and not predicate.meta_positions:
            predicate.meta_positions = meta_positions(signature)
        predicate.topic = _title(file) if file.startswith("eclipse_") else self._topic(name)
        for encoded in clauses:
            _, _, head, body, guard = split_clause(decode(encoded, []), module)
            predicate.add(Clause(predicate, head, body, guard), True)
        return predicate

    def _topic(self, name: Functor) -> str:
        """The name's heading in the manual. A dialect's own `#` operators are with the constraints."""
        if (builtin := self.builtins.get(name)) is not None:
            return builtin.topic
        home = _public(name)[0]
        return _title(home) if home else "Constraints" if name.name.name.startswith("#") else ""
