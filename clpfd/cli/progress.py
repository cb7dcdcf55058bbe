"""How a long search is going: the live line at a terminal, and the lines of --progress."""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TextIO, cast

from clpfd.cli.status_line import StatusLine
from clpfd.fd.incumbent import Incumbent
from clpfd.machine.machine import Machine
from clpfd.session.display import figures
from clpfd.syntax.numerals import format_integer
from clpfd.terms.term import atom

_DELAY = 0.5  # seconds of silence before the line appears
_INTERVAL = 0.1
_PATIENCE = 10  # seconds of search before the other solver is mentioned


class _Progress:
    def __init__(self, machine: Machine) -> None:
        self.line = StatusLine()
        self.statistics = machine.store.statistics
        self.nodes_before = self.statistics.nodes
        self.backtracks_before = self.statistics.backtracks
        self.start = time.monotonic()
        self.due = self.start + _DELAY
        self.may_suggest = machine.flags.get("solver") is atom("native")

    def update(self) -> None:
        now = time.monotonic()
        if now < self.due:
            return
        self.due = now + _INTERVAL
        statistics = self.statistics
        parts = [f"% {now - self.start:.1f} s"]
        is_searching = statistics.nodes > self.nodes_before
        if is_searching:
            if statistics.best_cost is None:  # the line has no room for all
                parts.append(f"{statistics.nodes - self.nodes_before:,} nodes")
            parts.append(f"{statistics.backtracks - self.backtracks_before:,} failures")
        parts += figures({"best cost": statistics.best_cost, "bound": statistics.bound()})
        suggests = self.may_suggest and is_searching and now - self.start > _PATIENCE
        self.line.show(", ".join(parts) + (" (try --solver cpsat)" if suggests else " (Ctrl-C stops)"))


class _Guard:
    """Stands for a standard stream, and takes the live line away before the program uses the terminal."""

    def __init__(self, stream: TextIO, progress: _Progress) -> None:
        self.stream = stream
        self.progress = progress

    def write(self, text: str) -> int:
        if text:
            self.progress.line.erase()
            # It must not write over a line that the program has left unfinished.
            self.progress.due = time.monotonic() + _DELAY if text.endswith("\n") else math.inf
        return self.stream.write(text)

    def __getattr__(self, name: str) -> Any:
        self.progress.line.erase()
        return getattr(self.stream, name)


@contextmanager
def live_line(machine: Machine) -> Iterator[None]:
    """Show the line on standard error, which must be a terminal, while the block runs."""
    limits = machine.runtime.limits
    if limits.on_poll is not None:  # --progress has its own lines
        yield
        return
    progress = _Progress(machine)
    streams = sys.stdout, sys.stderr
    sys.stdout, sys.stderr = (cast(TextIO, _Guard(s, progress)) if s.isatty() else s for s in streams)
    limits.on_poll = progress.update
    try:
        yield
    finally:
        limits.on_poll = None
        sys.stdout, sys.stderr = streams
        progress.line.erase()


@contextmanager
def logged_progress(machine: Machine) -> Iterator[None]:
    """A line on standard error for each better solution or bound, while the block runs."""
    statistics, limits = machine.store.statistics, machine.runtime.limits
    start, incumbent = time.monotonic(), machine.runtime.state(Incumbent)
    shown: tuple[int | None, int | None] = None, None

    def update() -> None:
        nonlocal shown
        if statistics.best_cost is not None or statistics.proved_bound is not None:
            cost, bound = statistics.best_cost, statistics.bound()
        elif incumbent.cost is not None:
            cost, bound = incumbent.cost, incumbent.bound
        else:
            cost, bound = statistics.last_cost, statistics.last_bound
        if shown != (cost, bound) != (None, None):
            shown = cost, bound
            parts = [f"% {time.monotonic() - start:.2f} s", *figures({"cost": cost, "bound": bound})]
            if cost is not None and bound is not None:
                parts.append("optimal" if cost == bound else f"gap {format_integer(abs(cost - bound))}")
            machine.streams.user_error.write(", ".join(parts) + "\n")

    limits.on_poll = statistics.on_better = update
    try:
        yield
    finally:
        limits.on_poll = statistics.on_better = None
        update()
