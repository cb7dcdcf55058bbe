"""`clpfd demo`: plays a lesson, which is a program whose comments are its text and whose queries are run."""

from __future__ import annotations

import sys
from contextlib import chdir

from clpfd.cli.console import Console
from clpfd.cli.status import ERROR, complain
from clpfd.explain.lines import BOLD, CODE, FAINT, painted, wants_colour
from clpfd.host.collector import tune_garbage_collector
from clpfd.program.loader import sources_of
from clpfd.session.examples import Lesson, lessons
from clpfd.session.session import Session, Settings, Source

_PROMPT = "Enter goes on, q stops "


def main(argv: list[str]) -> int:
    tune_garbage_collector()
    known = lessons()
    if argv in ([], ["-h"], ["--help"]):
        print("Lessons. Play one with: clpfd demo NAME\n")
        for lesson in known:
            print(f"  {lesson.number}  {lesson.name:<14}{lesson.title()}")
        return 0
    for lesson in known:
        if argv in ([lesson.name], [lesson.number], [lesson.path.stem], [lesson.path.name]):
            return _play(lesson, known[known.index(lesson) + 1 :])
    names = ", ".join(lesson.name for lesson in known)
    return complain(f"there is no lesson {' '.join(argv)!r}; the lessons are {names}")


def _play(lesson: Lesson, later: list[Lesson]) -> int:
    session = Session(Settings())
    session.display = Console(session.machine)
    sources_of(session.machine).will_ask = lambda line: True
    with chdir(lesson.path.parent):  # so that the narration has the file's short name
        program = session.load(Source(lesson.path.name))
    if program is None:
        return ERROR
    lines = lesson.lines()
    _print(f"Lesson {lesson.number}: {lesson.title()}", BOLD)
    done = 1
    for query in program.queries:
        _show(lines[done : query.line - 1])
        _print(query.text, f"{BOLD};{CODE}")
        session.answer(query, 1)
        done = query.line + query.text.count("\n")
        if not _goes_on():
            return 0
    _show(lines[done:])
    _print(f"\nThis lesson is the program {lesson.path}", FAINT)
    if later:
        _print(f"Next: clpfd demo {later[0].name}", BOLD)
    return ERROR if session.had_error else 0


def _show(lines: list[str]) -> None:
    """Comments are the text, and clauses are shown as they are. Directives are only scaffolding."""
    for index, line in enumerate(lines):
        if line.startswith("%"):
            print(line[2:])
        elif line and not line.startswith(":-"):
            _print(f"    {line}", CODE)
        elif not line and not (index and lines[index - 1].startswith(":-")):
            print()


def _print(text: str, colour: str) -> None:
    print(painted(text, colour, wants_colour()))


def _goes_on() -> bool:
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        return True
    print(painted(_PROMPT, FAINT, wants_colour()), end="", flush=True)
    reply = sys.stdin.readline()
    if not reply:
        print()
    elif wants_colour():
        print("\x1b[A\x1b[K", end="")  # takes the prompt off the screen
    return bool(reply) and reply.strip().lower() != "q"
