"""The read-answer loop, for a terminal and for piped input alike."""

from __future__ import annotations

import sys

from clpfd.answers import Solution
from clpfd.cli.options import version
from clpfd.cli.session import Session
from clpfd.engine.errors import Halt
from clpfd.engine.loader import consult_text
from clpfd.engine.messages import show
from clpfd.syntax.reader import ReadTerm
from clpfd.syntax.terms import atom


def run_repl(session: Session) -> int:
    """Answer queries until the input ends or one halts, and give the exit status."""
    options = session.options
    if sys.stdin.isatty() and sys.stdout.isatty() and not options.json:
        from clpfd.cli.terminal import Terminal

        session.console = Terminal(session.machine)
        if not options.quiet:
            print(f"{version()}. End each query with a full stop. Try help. or halt.\n")
    try:
        while True:
            with session.reporting_errors():
                query = session.console.read_query()
                if query is None or query.term is atom("end_of_file"):
                    return 0
                _answer(session, query)
            session.console.end_query()
    except Halt as halt:
        return halt.status


def _answer(session: Session, query: ReadTerm) -> None:
    try:
        with session.measured():
            if show(session.machine, query.term) in ("[user]", "consult(user)"):
                consult_text(session.machine, session.console.read_program())
                session.console.show_answer(Solution(session.machine, {}), False)
            else:
                session.answer(query, session.options.count)
    except KeyboardInterrupt:
        if not session.console.is_interactive:
            raise
        session.console.output.write("\r% Interrupted.\n")
