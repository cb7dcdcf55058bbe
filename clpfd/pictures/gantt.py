"""A Gantt chart. A task that can still move is pale where it may run, and solid where it must.

Tasks of one row that may overlap lie in different lanes, and those that must overlap have a red edge.
"""

from __future__ import annotations

from itertools import count
from typing import NamedTuple

from clpfd.pictures.markup import CLASH, QUIET, RULE, Markup, box, drawing, label, line, tag
from clpfd.pictures.values import Subject, bounds_of
from clpfd.terms.term import Struct, Term, Var, deref, functor

_CUMULATIVE = functor("task", 5)
_MOST_TASKS = 500
_LATEST = 10**15
_MOST_TICKS = 12
_MOST_LETTERS = 18
_WIDTH, _ROW, _LETTER = 420, 26, 7.5
_COLOURS = ("#8fb4f5", "#f4b183", "#8fd3a6", "#d0a8ee", "#f3d36b", "#f29fae", "#86d5dd", "#bcc4d0")


class _Task(NamedTuple):
    name: str
    row: str | None  # with None it has a row of its own
    starts: tuple[int, int]
    durations: tuple[int, int]

    @property
    def latest_end(self) -> int:
        return self.starts[1] + self.durations[1]

    def must_overlap(self, other: _Task) -> bool:
        ends = [task.starts[0] + task.durations[0] for task in (self, other)]
        return max(self.starts[1], other.starts[1]) < min(ends)


def draw(subject: Subject) -> Markup | None:
    if len(subject.items) > _MOST_TASKS:
        return None
    tasks = [task for number, item in enumerate(subject.items, 1) if (task := _task(item, number, subject))]
    return _Chart(tasks).draw() if len(tasks) == len(subject.items) else None


def _task(term: Term, number: int, subject: Subject) -> _Task | None:
    """From cumulative/2's task/5, or any term (Name, Start, Duration) or (Name, Row, Start, Duration)."""
    if not isinstance(term, Struct):
        return None
    parts = [deref(part) for part in term.args()]
    if term.functor is _CUMULATIVE:
        parts = [number if isinstance(parts[4], Var) else parts[4], parts[0], parts[1]]
    if len(parts) not in (3, 4):
        return None
    starts, durations = bounds_of(parts[-2]), bounds_of(parts[-1])
    if starts is None or durations is None or durations[0] < 0:
        return None
    if max(-starts[0], starts[1] + durations[1]) > _LATEST:
        return None
    row = subject.text(parts[1]) if len(parts) == 4 else None
    return _Task(subject.text(parts[0]), row, starts, durations)


class _Chart:
    def __init__(self, tasks: list[_Task]) -> None:
        self._tasks = tasks
        rows: dict[int | str, list[_Task]] = {}
        for index, task in enumerate(tasks):
            rows.setdefault(index if task.row is None else task.row, []).append(task)
        self._rows = list(rows.values())
        self._titles = [_cut(row[0].row or row[0].name, _MOST_LETTERS) for row in self._rows]
        self._first = min(task.starts[0] for task in tasks)
        self._last = max(self._first + 1, *(task.latest_end for task in tasks))
        self._left = max(map(len, self._titles)) * _LETTER + 14

    def _x(self, time: int) -> float:
        return self._left + (time - self._first) * _WIDTH / (self._last - self._first)

    def draw(self) -> Markup:
        names = list(dict.fromkeys(task.name for task in self._tasks))
        bottom, shapes, bars = 0, [], []
        for title, row in zip(self._titles, self._rows, strict=True):
            lanes = _lanes(row)
            for task, lane in zip(row, lanes, strict=True):
                clashes = any(other is not task and task.must_overlap(other) for other in row)
                colour = _COLOURS[names.index(task.name) % len(_COLOURS)]
                bars.append(self._bar(task, bottom + lane * _ROW, colour, clashes))
            height = (max(lanes) + 1) * _ROW
            shapes.append(label(title, self._left - 8, bottom + height / 2, 13, anchor="end"))
            bottom += height
            shapes.append(line(0, bottom, self._left + _WIDTH, bottom, RULE))
        for time in self._ticks():
            x = self._x(time)
            shapes += [line(x, 0, x, bottom + 4, RULE), label(str(time), x, bottom + 13, 12, QUIET)]
        width = self._left + _WIDTH + len(str(self._last)) * _LETTER
        return drawing(f"A schedule of {len(self._tasks)} tasks", width, bottom + 22, shapes + bars)

    def _ticks(self) -> range:
        digits = max(len(str(self._first)), len(str(self._last)))
        most = min(_MOST_TICKS, int(_WIDTH / _LETTER) // (digits + 2))
        round_numbers = (digit * 10**power for power in count() for digit in (1, 2, 5))
        step = next(step for step in round_numbers if (self._last - self._first) <= step * most)
        return range(-(-self._first // step) * step, self._last + 1, step)

    def _bar(self, task: _Task, top: float, colour: str, clashes: bool) -> Markup:
        start, end = self._x(task.starts[0]), self._x(task.latest_end)
        sure_start, sure_end = self._x(task.starts[1]), self._x(task.starts[0] + task.durations[0])
        parts = [tag("title", f"{task.name}: {task.starts[0]} to {task.latest_end}")]
        parts.append(box(start, top + 3, max(end - start, 2), _ROW - 6, colour, rx=3, opacity=0.35))
        if sure_start < sure_end:
            edge, thickness = (CLASH, 2.5) if clashes else (QUIET, 1)
            width = sure_end - sure_start
            parts.append(
                box(sure_start, top + 3, width, _ROW - 6, colour, rx=3, stroke=edge, stroke_width=thickness)
            )
        if task.row is not None:
            text = _cut(task.name, int((end - start) / _LETTER))
            parts.append(label(text, (start + end) / 2, top + _ROW / 2, 12))
        return tag("g", *parts)


def _lanes(row: list[_Task]) -> list[int]:
    """From the earliest on, each task takes the first lane that is free."""
    lanes, free_from = [0] * len(row), list[int]()
    for index, task in sorted(enumerate(row), key=lambda item: (item[1].starts[0], item[1].latest_end)):
        lane = next((lane for lane, time in enumerate(free_from) if time <= task.starts[0]), len(free_from))
        free_from[lane : lane + 1] = [task.latest_end]
        lanes[index] = lane
    return lanes


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…" if most > 1 else ""
