"""Jupyter's requests, answered from a notebook's program."""

from __future__ import annotations

import io
import re
import sys
from collections.abc import Callable, Iterable
from textwrap import indent
from typing import Any, cast

from ipykernel.kernelbase import Kernel

from clpfd import __version__
from clpfd.host.collector import tune_garbage_collector
from clpfd.notebook.cells import HELP, unfinished_clause
from clpfd.notebook.outputs import Json
from clpfd.notebook.program import Program
from clpfd.session.completion import entry_being_called, sorted_entries

_NAME = re.compile(r"\w+|[-+*/\\^<>=~:.?@#&$]+")


class _Keyboard(io.StringIO):
    """Standard input: the front end's input box if it has one, and otherwise empty."""

    def __init__(self, ask: Callable[[str], str] | None) -> None:
        super().__init__()
        self._ask = ask

    def readline(self, size: int = -1) -> str:  # type: ignore[override]
        try:
            return "" if self._ask is None else self._ask("|: ") + "\n"
        except EOFError:
            return ""


class PrologKernel(Kernel):
    implementation = "clpfd"
    implementation_version = __version__
    banner = f"clpfd {__version__}\n\n{HELP}"
    language_info = {
        "name": "prolog",
        "version": __version__,
        "mimetype": "text/x-prolog",
        "file_extension": ".pl",
        "pygments_lexer": "prolog",
        # Jupyter's editor has no Prolog, and would take .pl for Perl, in which #= starts a comment.
        "codemirror_mode": "erlang",
    }

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)  # type: ignore[no-untyped-call]
        tune_garbage_collector()
        self._program = Program(self._publish)
        self._is_silent = False

    async def do_execute(
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: Json | None = None,
        allow_stdin: bool = False,
        *,
        cell_meta: Json | None = None,
        cell_id: str | None = None,
    ) -> Json:
        self._is_silent, self._allow_stdin = silent, allow_stdin
        request = self.get_parent()  # type: ignore[no-untyped-call]
        for stream in (sys.stdout, sys.stderr):
            cast(Any, stream).set_parent(request)  # what is printed goes under this cell
        sys.stdin = _Keyboard(self._ask if allow_stdin else None)
        deleted = (request.get("metadata") or {}).get("deletedCells") or []
        error = self._program.run(code, f"In[{self.execution_count}]", cell_id, deleted)
        if error:
            return {"status": "error", **error, "execution_count": self.execution_count}
        return _ok(payload=[], user_expressions={}, execution_count=self.execution_count)

    async def do_complete(self, code: str, cursor_pos: int) -> Json:
        start = _name_at(code[:cursor_pos], cursor_pos)[0]
        typed = code[start:cursor_pos]
        names = dict.fromkeys(entry.name for entry in sorted_entries(self._program.machine))
        matches = [name for name in names if typed and name.startswith(typed)]
        return _ok(matches=matches, cursor_start=start, cursor_end=cursor_pos, metadata={})

    async def do_inspect(
        self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: Iterable[str] = ()
    ) -> Json:
        """The predicate whose name the cursor is on, or else the one whose arguments it is in."""
        entries = sorted_entries(self._program.machine)
        name = code[slice(*_name_at(code, cursor_pos))]
        found = [entry for entry in entries if entry.name == name]
        if not found and (called := entry_being_called(entries, code[:cursor_pos])):
            found = [called]
        text = "\n\n".join(f"{entry.signature}\n{indent(entry.text, '    ')}" for entry in found)
        return _ok(found=bool(found), data={"text/plain": text} if found else {}, metadata={})

    async def do_is_complete(self, code: str) -> Json:
        is_open = unfinished_clause(code) not in ("", ";")
        return {"status": "incomplete", "indent": "    "} if is_open else {"status": "complete"}

    async def do_shutdown(self, restart: bool) -> Json:
        self._program.close()
        return _ok(restart=restart)

    def _ask(self, prompt: str) -> str:
        self._program.machine.streams.flush_all()  # the kernel may be shut down while it waits
        return str(self.raw_input(prompt))  # type: ignore[no-untyped-call]

    def _publish(self, kind: str, content: Json) -> None:
        if not self._is_silent:
            self.send_response(self.iopub_socket, kind, content)  # type: ignore[no-untyped-call]


def _ok(**content: object) -> Json:
    return {"status": "ok", **content}


def _name_at(code: str, cursor: int) -> tuple[int, int]:
    """Where the name that touches the cursor starts and ends."""
    spans = (name.span() for name in _NAME.finditer(code))
    return next(((start, end) for start, end in spans if start <= cursor <= end), (cursor, cursor))
