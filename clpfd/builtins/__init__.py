"""The predicates written in Python, by topic, and the machine that has them all."""

from __future__ import annotations

import os
from functools import cache
from importlib import import_module

from clpfd.compiler.emitter import ClauseCompiler
from clpfd.fd.predicates import TOPICS as FD_TOPICS
from clpfd.fd.predicates.protocol import open_module
from clpfd.fd.solver import StoreSolver
from clpfd.machine.frames import Procedure
from clpfd.machine.interfaces import Builtins
from clpfd.machine.machine import Machine
from clpfd.machine.runtime import Runtime
from clpfd.program import library, library_cache
from clpfd.program.dialects import adopt_everywhere, dialect_arg
from clpfd.program.registry import Topic
from clpfd.terms.signatures import Entry, functor_of
from clpfd.terms.term import FALSE, TRUE, Functor, atom

# One module a line, in the order of the manual. Each has a `TOPIC`.
TOPICS = (
    *FD_TOPICS,
    "builtins.explanations",
    "builtins.debugging",
    "builtins.control",
    "builtins.determinism",
    "builtins.solutions",
    "builtins.data.comparison",
    "builtins.data.sorting",
    "builtins.data.terms",
    "builtins.arithmetic",
    "builtins.data.lists",
    "builtins.data.assoc",
    "builtins.lambdas",
    "builtins.text.conversions",
    "builtins.text.pieces",
    "builtins.text.characters",
    "builtins.text.patterns",
    "builtins.text.digests",
    "builtins.io.term_text",
    "builtins.text.operators",
    "builtins.text.grammars",
    "builtins.io.writing",
    "builtins.io.format",
    "builtins.io.writef",
    "builtins.io.listing",
    "builtins.io.reading",
    "builtins.io.files",
    "builtins.io.positions",
    "builtins.io.disk",
    "builtins.io.csv_text",
    "builtins.io.json_text",
    "builtins.program.database",
    "builtins.program.declarations",
    "builtins.program.properties",
    "builtins.program.loading",
    "builtins.program.expansion",
    "builtins.variables",
    "builtins.coroutines",
    "builtins.engines",
    "builtins.tabling",
    "builtins.testing",
    "builtins.system",
    "builtins.io.dates",
    "builtins.program.flags",
    "builtins.messages",
    "builtins.help",
    "builtins.callbacks",
)


_INDEX = "builtin-topics"


def _topic(name: str) -> Topic:
    topic: Topic = import_module(f"clpfd.{name}").TOPIC
    return topic


@cache
def _procedures(name: str) -> dict[Functor, Procedure]:
    topic, procedures = _topic(name), {}
    for make, signature, function in topic.declarations:
        procedure = procedures[functor_of(signature)] = make(signature, function)
        procedure.topic = topic.title
    return procedures


def _read_index() -> dict[str, list[str]]:
    """The topics that have a builtin of each name."""
    index: dict[str, list[str]] = {}
    for topic in TOPICS:
        for name in {builtin.name.name for builtin in _procedures(topic)}:
            index.setdefault(name, []).append(topic)
    return index


def _sizes() -> list[int]:
    package = os.path.dirname(os.path.dirname(library_cache.__file__))
    return [os.path.getsize(os.path.join(package, *name.split(".")) + ".py") for name in TOPICS]


def write_cache() -> None:
    library_cache.write_cache()
    library_cache.save(_INDEX, _sizes(), _read_index())


@cache
def _builtins() -> Builtins:
    """They hold no state, so all machines share them."""
    return Builtins(TOPICS, library_cache.saved(_INDEX, _sizes()) or _read_index(), _procedures)


def new_machine(
    *,
    elimination: bool = True,
    head_arithmetic: bool = True,
    dialect: str | None = None,
    solver: str = "native",
) -> Machine:
    """A machine with an empty program. `host.flags` lists the dialects and the solvers."""
    runtime = Runtime(library.BundledLibrary(_builtins()), ClauseCompiler(), StoreSolver())
    open_module(runtime.database)
    runtime.flags.set("elimination", TRUE if elimination else FALSE)
    runtime.flags.set("head_arithmetic", TRUE if head_arithmetic else FALSE)
    runtime.flags.set("solver", atom(solver))
    if dialect is not None:
        adopt_everywhere(runtime, dialect_arg(atom(dialect)))
    return Machine(runtime)


@cache
def manual() -> list[Entry]:
    """The entries of all builtins and library predicates."""
    return [item for name in TOPICS for item in _topic(name).entries()] + library.entries()
