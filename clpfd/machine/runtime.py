"""What all the queries on one program share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from clpfd.host.flags import Flags
from clpfd.host.limits import Limits
from clpfd.host.streams import Streams
from clpfd.machine.answer_tables import Tables
from clpfd.machine.attributes import Lasting
from clpfd.machine.interfaces import Compiler, Library, Solver
from clpfd.machine.modules import Database
from clpfd.syntax.operators import Operators
from clpfd.terms.term import Atom, Term

State = TypeVar("State")


class Runtime:
    def __init__(self, library: Library, compiler: Compiler, solver: Solver) -> None:
        self.database = Database(library, compiler)
        self.solver = solver
        self.operators = Operators()
        self.flags = Flags()
        self.streams = Streams()
        self.limits = Limits()
        self.tables = Tables()
        self.globals: dict[Atom, Term] = {}
        self.lapsed: list[Lasting] = []  # undone, and to be posted by whichever machine goes on
        self.counters: dict[object, Term] = {}
        self._states: dict[object, Any] = {}
        # Takes the kind of a message, "error" or "warning", and its text.
        self.report: Callable[[str, str], None] = self._print

    def state(self, kind: type[State]) -> State:
        """This program's one object of a class in which a higher package keeps its state."""
        if kind not in self._states:
            self._states[kind] = kind()
        found: State = self._states[kind]
        return found

    def _print(self, kind: str, text: str) -> None:
        self.streams.user_output.flush()
        self.streams.user_error.write(f"{kind.capitalize()}: {text}\n")
