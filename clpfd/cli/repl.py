"""The read-answer loop, for a terminal and for piped input alike."""

from __future__ import annotations

import sys

from clpfd.cli.console import Console
from clpfd.cli.options import Options, version
from clpfd.cli.stopping import Terminated, stoppable
from clpfd.fd.answers import Solution
from clpfd.host.build import compile_failure
from clpfd.program.messages import show
from clpfd.session.session import Session, Source, question
from clpfd.terms.errors import Halt
from clpfd.terms.term import Struct, atom, functor

_CLAUSES = (functor(":-", 2), functor("-->", 2))


def run_repl(session: Session, console: Console, options: Options) -> int:
    """Answer queries until the input ends or one halts, and give the exit status."""
    if sys.stdin.isatty() and sys.stdout.isatty() and not options.json:
        from clpfd.cli.terminal import Terminal

        console = session.display = Terminal(session.machine)
        if not options.quiet:
            greeting = f"{version()}. End each query with a full stop. Try help. or halt."
            print(f"{greeting}\n{compile_failure()}".strip() + "\n")
    while True:
        try:
            if not _take_query(session, console, options):
                return 0
        except Halt as halt:
            return halt.status
        except KeyboardInterrupt as stop:
            if isinstance(stop, Terminated) or not console.is_interactive:
                raise
            # On a line of its own, over the ^C that the terminal has echoed.
            console.start_line()
            console.output.write("\r% Interrupted.\n\n")


def _take_query(session: Session, console: Console, options: Options) -> bool:
    """False at the end of the input."""
    machine = session.machine
    with session.reporting_errors():
        query = console.read_query()
        if query is None or query.term is atom("end_of_file"):
            return False
        goal = query.term
        if isinstance(goal, Struct) and goal.functor in _CLAUSES:
            session.report_error("this is a clause, not a query; put it in a file, or type it after [user].")
        elif show(machine, goal) in ("[user]", "consult(user)"):
            session.load(Source("user", console.read_program()))
            console.show_answer(Solution(machine, {}), False)
        else:
            with stoppable(session, options.progress):
                session.answer(question(query), options.count)
    console.end_query()
    return True
