"""What runs in the process of one file, and the reading of the tests that comes before."""

from __future__ import annotations

import io
import signal
import sys
from collections.abc import Iterator
from contextlib import closing, redirect_stdout
from multiprocessing.connection import Connection
from typing import NamedTuple

from clpfd.host.collector import tune_garbage_collector
from clpfd.host.interrupts import INTERRUPTS
from clpfd.host.limits import Allowance
from clpfd.machine.machine import Machine
from clpfd.program.loader import consult, sources_of
from clpfd.session.session import Session, Settings
from clpfd.terms.errors import Overdue
from clpfd.terms.polling import polling
from clpfd.terms.walks import Copier
from clpfd.testing.options import Options
from clpfd.testing.running import Marking, Outcome, Verdict, guarded, options_of, run, time_limit
from clpfd.testing.units import Test, units_of

MOST_OUTPUT = 200_000  # characters, from one test or from loading


class Task(NamedTuple):
    tests: str
    settings: Settings
    seconds: float


class Column(NamedTuple):
    unit: str
    name: str
    line: int
    seconds: float


class _Terminal(io.StringIO):
    """Stands for the standard streams of a program that nobody watches."""

    room = MOST_OUTPUT

    def write(self, text: str) -> int:
        self.room -= len(text)
        if self.room < 0:
            self.room = MOST_OUTPUT
            raise Overdue(f"it floods the output, with more than {MOST_OUTPUT:,} characters")
        return len(text)

    def readline(self, size: int | None = -1) -> str:  # type: ignore[override]
        raise Overdue("it reads input")


def read_tests(task: Task) -> list[Column]:
    """Raises Verdict if they cannot be used. Also warms the caches that the workers inherit."""
    tune_garbage_collector()
    with closing(Session(task.settings)) as session, redirect_stdout(_Terminal()):
        machine = session.machine
        machine.runtime.report = lambda kind, text: None
        tests = _load_tests(machine, task)
        columns = [_column(machine, test, task) for test in tests]
        if not tests:
            raise Verdict(f"{task.tests} has no tests; they go between begin_tests and end_tests")
        if len(sources_of(machine).files) > 1:
            if all(outcome.status != "failed" for _, outcome in run(machine, tests, task.seconds)):
                raise Verdict(f"{task.tests} loads a solution itself, so any file would pass")
    return columns


def _column(machine: Machine, test: Test, task: Task) -> Column:
    try:
        with guarded(machine, None):
            seconds = time_limit(options_of(test, Copier()), Options(test.unit.options, True), task.seconds)
    except Verdict as verdict:
        raise Verdict(f"{test.place}: {verdict}") from None
    return Column(test.unit.name.name, test.name, test.clause.line, seconds or task.seconds)


def _load(machine: Machine, path: str, task: Task) -> None:
    machine.runtime.state(Marking).is_on = True
    try:
        with guarded(machine, task.seconds):
            errors = consult(machine, path).errors
    except Verdict as verdict:
        raise Verdict(f"while {path} was loading, {verdict}") from None
    if errors:
        raise Verdict(errors[0].partition("\n")[0])


def _load_tests(machine: Machine, task: Task) -> list[Test]:
    units_of(machine).clear()  # those of the file that is marked do not count
    _load(machine, task.tests, task)
    return [test for unit in units_of(machine).values() for test in unit.tests(machine)]


def work(task: Task, path: str, first: int, parent: Connection) -> None:
    """Sends how the loading went, and then the outcome of each test from the first on."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.stdin = sys.stdout = sys.stderr = terminal = _Terminal()
    with closing(Session(task.settings)) as session, polling(session.machine.poll), INTERRUPTS.ticking():
        for message in _messages(session.machine, task, path, first):
            parent.send(message)
            terminal.room = MOST_OUTPUT
            session.machine.runtime.limits.running = [Allowance()]  # each test has all the memory


class Loading(NamedTuple):
    fault: str
    warnings: list[str]


def _messages(machine: Machine, task: Task, path: str, first: int) -> Iterator[Loading | Outcome]:
    report = machine.runtime.report
    warnings: list[str] = []
    try:
        _load(machine, path, task)
        machine.runtime.report = lambda kind, text: warnings.append(text)
        tests = _load_tests(machine, task)
    except Verdict as verdict:
        yield Loading(str(verdict), [])
        return
    machine.runtime.report = report
    yield Loading("", [text for text in warnings if "replaces the definition" in text])
    yield from (outcome for _, outcome in run(machine, tests[first:], task.seconds))
