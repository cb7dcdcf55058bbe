"""The predicates written in Python, by topic, and the machine that has them all."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any

from clpfd.builtins.registry import Topic
from clpfd.engine import library
from clpfd.engine.foreign import Control, Deterministic, Search, Solutions
from clpfd.engine.frames import Procedure
from clpfd.engine.machine import Machine
from clpfd.engine.runtime import Runtime
from clpfd.engine.signatures import Entry, functor_of, meta_positions
from clpfd.syntax.terms import FALSE, TRUE, Functor

# One module a line, in the order of the manual. Each has a `TOPIC`.
TOPICS = (
    "fd.relations",
    "fd.labeling",
    "fd.tables",
    "fd.assignments",
    "fd.scheduling",
    "fd.orders",
    "fd.automata",
    "fd.reflection",
    "fd.sets",
    "explanations",
    "control",
    "solutions",
    "comparison",
    "sorting",
    "terms",
    "arithmetic",
    "lists",
    "assoc",
    "lambdas",
    "text.conversions",
    "text.pieces",
    "text.characters",
    "io.term_text",
    "text.operators",
    "text.grammars",
    "io.writing",
    "io.format",
    "io.writef",
    "io.listing",
    "io.reading",
    "io.files",
    "database",
    "declarations",
    "properties",
    "loading",
    "variables",
    "coroutines",
    "tabling",
    "system",
    "messages",
    "help",
)


def _made_by(signature: str, factory: Callable[[Functor], Procedure]) -> Procedure:
    procedure = factory(functor_of(signature))
    procedure.meta_positions = meta_positions(signature)
    return procedure


_KINDS: dict[str, Callable[[str, Any], Procedure]] = {
    "deterministic": Deterministic,
    "solutions": Solutions,
    "search": Search,
    "control": Control,
    "procedure": _made_by,
}


def _topics() -> list[Topic]:
    return [import_module(f"{__name__}.{name}").TOPIC for name in TOPICS]


@cache
def _builtins() -> dict[Functor, Procedure]:
    """They hold no state, so all machines share them."""
    builtins = {}
    for topic in _topics():
        for kind, signature, function in topic.declarations:
            procedure = builtins[functor_of(signature)] = _KINDS[kind](signature, function)
            procedure.topic = topic.title
    return builtins


def new_machine(*, elimination: bool = True, head_arithmetic: bool = True) -> Machine:
    """A machine with an empty program."""
    runtime = Runtime(_builtins())
    runtime.flags.set("elimination", TRUE if elimination else FALSE)
    runtime.flags.set("head_arithmetic", TRUE if head_arithmetic else FALSE)
    return Machine(runtime)


def manual() -> list[Entry]:
    """The entries of all builtins and library predicates."""
    return [item for topic in _topics() for item in topic.entries()] + library.entries()
