"""What all the queries on one program share."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from clpfd.engine.database import Database
from clpfd.engine.flags import Flags
from clpfd.engine.frames import Procedure
from clpfd.engine.library import Library
from clpfd.engine.limits import Limits
from clpfd.engine.streams import Streams
from clpfd.engine.tables import Tables
from clpfd.syntax.operators import Operators
from clpfd.syntax.terms import Atom, Functor, Term

if TYPE_CHECKING:
    from clpfd.engine.loader import Load, SourceFile


class Runtime:
    def __init__(self, builtins: dict[Functor, Procedure]) -> None:
        self.database = Database(builtins, Library)
        self.operators = Operators()
        self.flags = Flags()
        self.streams = Streams()
        self.limits = Limits()
        self.tables = Tables()
        self.globals: dict[Atom, Term] = {}
        self.counters: dict[object, Term] = {}
        # The files loaded so far, by their absolute paths, and those being loaded, innermost last.
        self.files: dict[str, SourceFile] = {}
        self.loads: list[Load] = []
        # State that a topic of builtins keeps for itself.
        self.extras: dict[str, object] = {}
        # Takes the kind of a message, "error" or "warning", and its text.
        self.report: Callable[[str, str], None] = self._print

    def _print(self, kind: str, text: str) -> None:
        self.streams.user_output.flush()
        self.streams.user_error.write(f"{kind.capitalize()}: {text}\n")
