"""A session that can narrate what it runs, and record it for the step-by-step page."""

from __future__ import annotations

import io
import math
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import (
    ExitStack,
    chdir,
    contextmanager,
    nullcontext,
    suppress,
)
from dataclasses import dataclass, field
from tempfile import TemporaryDirectory
from typing import NamedTuple, TextIO

from clpfd.explain.lines import Printer, wants_colour
from clpfd.explain.narrator import MAX_LINES, Narrator
from clpfd.explain.page import MAX_ANSWERS, MAX_NODES, Recording, render
from clpfd.explain.scenes import MAX_SCENES
from clpfd.fd.answers import Solution
from clpfd.host.disk import detour
from clpfd.host.streams import OutputStream
from clpfd.machine.announcements import Written
from clpfd.machine.machine import Machine
from clpfd.machine.query import Query
from clpfd.pictures import pictures_of
from clpfd.program.loader import FileQuery, Loaded, sources_of
from clpfd.program.messages import show
from clpfd.session.copies import Copies
from clpfd.session.session import Question, Session, Settings, Source
from clpfd.terms.errors import Halt
from clpfd.terms.term import TRUE, Term, atom

_MAX_RUNS = 20
_MAX_TITLE = 300
_TWIN_SECONDS = 10.0
_QUICK_SECONDS = 1.0


class _Goal(NamedTuple):
    term: Term
    written: Written | None


@dataclass
class _Job:
    """Work that may have changed the program, and so must come before a page's second run too."""

    work: Source | _Goal
    searches: int = 0
    seconds: float = 0


@dataclass
class _Page:
    """What has been recorded so far."""

    has_scenes: bool
    jobs: dict[Recording, _Job] = field(default_factory=dict)
    is_full: bool = False


class RecordingSession(Session):
    """It narrates to the stream `narration`, if that is set."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.narration: OutputStream | None = None
        self._page: _Page | None = None
        self._past: dict[object, _Job] = {}  # oldest first, and a source by its key
        self._open_jobs: dict[Machine, _Job] = {}
        self._recordings: dict[Machine, Recording] = {}

    @contextmanager
    def recording_page(self, deliver: Callable[[str], None]) -> Iterator[None]:
        """However the block ends, `deliver` gets the HTML of the page that shows what it ran."""
        page = self._page = _Page(True)
        past = [done for done in self._past.values() if done.seconds < _QUICK_SECONDS]
        folder, elimination = os.getcwd(), self.machine.flags.elimination
        with TemporaryDirectory(prefix="clpfd-", ignore_cleanup_errors=True) as scratch:
            copies = Copies(scratch)
            try:
                with detour(copies.keep):
                    yield
            finally:
                if not page.jobs:
                    self.prove(TRUE)
                self._page = None
                # The program may leave this folder, in either run.
                with chdir(folder), detour(copies.copy_of):
                    twins = self._run_twins(past, page, not elimination)
                with chdir(folder):
                    deliver(self._render(page, twins))

    def _render(self, page: _Page, twins: list[Recording]) -> str:
        runs = list(zip(page.jobs, twins, strict=True))
        texts: dict[str, str | None] = {file.name: None for file in sources_of(self.machine).files.values()}
        sources = [done.work for done in self._past.values() if isinstance(done.work, Source)]
        texts |= {source.name: source.text for source in sources if source.text is not None}
        notes = [f"Only the first {_MAX_RUNS} queries are shown."] if page.is_full else []
        return render([run for run in runs if run[0].scenes.scenes] or runs[-1:], texts, notes)

    def load(self, source: Source) -> Loaded | None:
        key = source.key or source.name
        self._past.pop(key, None)
        job = self._past[key] = _Job(source)
        if not self._is_listening():
            return super().load(source)
        with self._listening(self.machine, job, source.name) as recording, recording.counting():
            loaded = super().load(source)
            recording.is_finished = loaded is not None and not loaded.errors
            return loaded

    def ask(self, asked: Question | FileQuery, count: int) -> None:
        """A query on a page does not stay open, as the page ends with it."""
        if self._page is None:
            super().ask(asked, count)
        else:
            self.answer(asked, count)

    @contextmanager
    def _open(self, goal: Term, written: Written | None) -> Iterator[Query]:
        job = _Job(_Goal(goal, written))
        with super()._open(goal, written) as query, ExitStack() as stack:
            self._past[object()] = self._open_jobs[query.machine] = job
            stack.callback(self._open_jobs.pop, query.machine)
            if self._is_listening():
                title = _title(show(query.machine, goal) if written is None else written.read.text)
                stack.enter_context(self._listening(query.machine, job, title))
            yield query

    def _next(self, query: Query) -> bool:
        job, recording = self._open_jobs[query.machine], self._recordings.get(query.machine)
        job.searches += 1
        start = time.process_time()
        try:
            with recording.counting() if recording else nullcontext():
                is_solved = super()._next(query)
        except KeyboardInterrupt:
            job.seconds = math.inf
            raise
        finally:
            job.seconds += time.process_time() - start
        if is_solved and recording:
            recording.counts["answers"] += 1
            recording.narrator.tree.answer()
        return is_solved

    def _show(self, solution: Solution, offer_more: bool) -> bool:
        recording = self._recordings.get(solution.machine)
        if self._page is not None and recording is not None and len(recording.answers) < MAX_ANSWERS:
            recording.answers.append({"text": str(solution), "pictures": pictures_of(solution)})
        return super()._show(solution, offer_more)

    def _is_listening(self) -> bool:
        return self.narration is not None or self._page is not None

    @contextmanager
    def _listening(self, machine: Machine, job: _Job, title: str) -> Iterator[Recording]:
        page, stream = self._page, self.narration
        if page is not None:
            page.is_full = sum(bool(earlier.scenes.scenes) for earlier in page.jobs) == _MAX_RUNS
            page = None if page.is_full else page
        narrator = Narrator(machine, MAX_LINES if stream else MAX_SCENES, MAX_NODES if page else 0)
        recording = self._recordings[machine] = Recording(title, narrator)
        if page is not None:
            page.jobs[recording] = job
            if page.has_scenes:
                narrator.audience.append(recording.scenes)
        if stream is not None:
            has_colour = stream is machine.streams.user_output and wants_colour()
            narrator.audience.append(Printer(stream, has_colour))
        narrator.start()
        try:
            yield recording
        finally:
            narrator.stop()
            del self._recordings[machine]

    def _run_twins(self, past: list[_Job], page: _Page, elimination: bool) -> list[Recording]:
        """Do it all again on a new machine, with elimination the other way, and with no input or output."""
        twin = RecordingSession(self.settings._replace(elimination=elimination))
        twin.machine.runtime.limits.on_poll = self.machine.runtime.limits.on_poll
        sources_of(twin.machine).will_ask = sources_of(self.machine).will_ask
        with open(os.devnull, "w", encoding="utf-8") as sink, redirected(io.StringIO(), sink, sink):
            for job in past:
                twin._repeat(job)
            twin.machine.flags.set("elimination", TRUE if elimination else atom("false"))
            twin._page = twin_page = _Page(False)
            for job in page.jobs.values():
                twin._repeat(job)
            twin.close()
        return list(twin_page.jobs)

    def _repeat(self, job: _Job) -> None:
        seconds = min(self.settings.time_limit or _TWIN_SECONDS, _TWIN_SECONDS)
        self.machine.runtime.limits.set_time_limit(seconds)
        with suppress(Halt):
            if isinstance(job.work, Source):
                self.load(job.work)
                return
            with self.reporting_errors(), self._open(job.work.term, job.work.written) as query:
                for _ in range(job.searches):
                    self._next(query)


def _title(text: str) -> str:
    words = " ".join(text.split()).removeprefix("?-").strip()
    return f"?- {words if len(words) <= _MAX_TITLE else words[:_MAX_TITLE] + '...'}"


@contextmanager
def redirected(stdin: TextIO, stdout: TextIO, stderr: TextIO) -> Iterator[None]:
    """These are the standard streams while the block runs."""
    before = sys.stdin, sys.stdout, sys.stderr
    sys.stdin, sys.stdout, sys.stderr = stdin, stdout, stderr
    try:
        yield
    finally:
        sys.stdin, sys.stdout, sys.stderr = before
