"""The playground's end in the worker: takes the page's requests, and keeps a session for its program."""

from __future__ import annotations

import json
import math
import os
import time
from contextlib import nullcontext
from typing import Any

from clpfd.debugger.debugger import Debugger
from clpfd.debugger.keyboard import Command
from clpfd.explain.lines import write_lines
from clpfd.explain.wording import counted
from clpfd.host.collector import tune_garbage_collector
from clpfd.playground.events import Events, Host, Input, Output
from clpfd.playground.folder import Folder
from clpfd.playground.recursion import DEEP, deep_predicate
from clpfd.playground.transcript import Transcript
from clpfd.program.loader import sources_of
from clpfd.session.display import figures
from clpfd.session.recording import RecordingSession, redirected
from clpfd.session.session import Settings, Source
from clpfd.terms.errors import Halt, memory_error
from clpfd.terms.polling import polling
from clpfd.terms.term import Term, atom, compound

_MOST_BYTES = 1 << 30
_SECONDS_BETWEEN_LOOKS = 0.1  # at Stop
_SECONDS_BETWEEN_SOUNDINGS = 1.0  # of the query's depth


class Bridge:
    """Requests and events are JSON. `root` is the folder for the page's files."""

    def __init__(self, root: str, host: Host) -> None:
        tune_garbage_collector()
        self._host = host
        self._events = Events(host)
        self._folder = Folder(root)
        self._session = self._new_session()
        self._program: object = None  # what the session has loaded, or None if it may not go on
        self._is_tracing = False  # because of the button, and so for one query
        self._stops_at_ports = True
        self._most_bytes = _MOST_BYTES
        self._restart_figures()

    def serve(self, message: str) -> None:
        """A request has a `count` of further answers to show, or else a query and its program."""
        request = json.loads(message)
        keyboard = Input(self._events, self._host.can_wait)
        output, remarks = Output(self._events, "output"), Output(self._events, "remark")
        with redirected(keyboard, output, remarks), polling(lambda: self._session.machine.poll()):
            try:
                if "count" in request:
                    self._session.show_more(request["count"])
                else:
                    self._ask(request)
            except KeyboardInterrupt:
                self._events.add("note", text="Stopped.")
            except Halt:
                self._program = None
                self._events.add("note", text="The program halted.")
        self._events.add("figures", text=self._figures())
        is_spent = self._most_bytes > _MOST_BYTES
        self._events.hand_over("done", is_open=self._session.has_more, is_spent=is_spent)

    def _new_session(self) -> RecordingSession:
        session = RecordingSession(Settings(memory_limit=_MOST_BYTES))
        session.display = Transcript(session.machine, self._events, self._folder.file_at)
        session.machine.runtime.limits.on_poll = self._poll
        if self._host.can_wait:
            session.machine.runtime.state(Debugger).ask = self._ask_at_port
        return session

    def _ask(self, request: dict[str, Any]) -> None:
        file, query, mode = request["file"], request["query"], request["mode"]
        program = (file, request["files"])
        self._end_query()
        is_fresh = program != self._program or not query.strip() or mode == "tests"
        if is_fresh:
            self._session.close()
            self._program, self._session = None, self._new_session()
            self._folder.write(request["files"], request["home"])
            self._folder.enter(file)
            sources_of(self._session.machine).will_ask = lambda line: _bare(line) == _bare(query)
        session, pages = self._session, list[str]()
        self._restart_figures()
        self._events.add("session", is_fresh=is_fresh)
        try:
            with session.recording_page(pages.append) if mode == "steps" else nullcontext():
                if is_fresh:
                    self._load(file, request["tests"] if mode == "tests" else None)
                    self._program = None if mode == "tests" else program
                if query.strip():
                    self._run(query, mode)
                elif not session.had_error:
                    self._events.add("note", text="The program has loaded. Now ask it a query.")
        finally:
            for html in pages:
                self._events.add("page", html=html)

    def _load(self, file: str, tests: str | None) -> None:
        for each in filter(None, [file, tests]):
            self._session.load(Source(os.path.basename(each)))
        self._events.add("loaded")
        self._restart_figures()

    def _run(self, query: str, mode: str) -> None:
        session, machine = self._session, self._session.machine
        if (asked := session.parse(query, "query")) is None:
            return
        session.narration = machine.streams.user_output if mode == "explain" else None
        if mode == "trace":
            self._is_tracing = machine.runtime.state(Debugger).switch(machine, True, None)
        session.ask(asked._replace(term=_why(asked.term)) if mode == "why" else asked, 1)

    def _end_query(self) -> None:
        machine = self._session.machine
        self._session.close_query()
        self._session.narration = None
        machine.streams.user_output.column = machine.streams.user_error.column = 0
        self._stops_at_ports = True
        if self._is_tracing:
            self._is_tracing = not machine.runtime.state(Debugger).switch(machine, False, None)

    def _ask_at_port(self, line: str) -> Command:
        write_lines(self._session.machine.streams.user_error, line)
        reply = self._events.ask("port") if self._stops_at_ports else ""
        self._stops_at_ports = bool(reply)  # no command is the wish for the rest of the trace
        return Command[reply or "CREEP"]

    def _restart_figures(self) -> None:
        statistics = self._session.machine.store.statistics
        statistics.last_cost = statistics.last_bound = None
        self._nodes_before = statistics.nodes
        self._started = self._looked = self._sounded = time.process_time()
        self._depth_remark = ""

    def _figures(self) -> str:
        statistics = self._session.machine.store.statistics
        nodes = statistics.nodes - self._nodes_before
        cost, bound = statistics.best_cost, statistics.bound()
        if cost is None and bound is None:
            cost, bound = statistics.last_cost, statistics.last_bound
        parts = [f"{time.process_time() - self._started:.2f} s"]
        if nodes:
            parts.append(counted(nodes, "decision"))
        return ", ".join(parts + figures({"best cost": cost, "bound": bound}))

    def _poll(self) -> None:
        # The worker's memory never shrinks, so only growth counts, and the page replaces a spent worker.
        if (used := self._host.memory()) > self._most_bytes:
            self._most_bytes = used
            raise memory_error()
        now = time.process_time()
        if now > self._sounded + _SECONDS_BETWEEN_SOUNDINGS:
            self._sounded = now
            name = deep_predicate(self._session.running)
            self._depth_remark = f"{name!r} is over {DEEP:,} calls deep. Does it ever end?" if name else ""
        if now > self._looked + _SECONDS_BETWEEN_LOOKS:
            self._events.flush("figures", text=self._figures(), remark=self._depth_remark)
            if self._host.is_stopped():
                self._looked = math.inf  # the best solution so far is still to be shown
                raise KeyboardInterrupt
            self._looked = time.process_time()


def _bare(query: str) -> str:
    return "".join(query.split()).removeprefix("?-").removesuffix(".")


def _why(goal: Term) -> Term:
    """The program may have a why/1 of its own."""
    return compound(":", atom("system"), compound("why", compound(":", atom("user"), goal)))
