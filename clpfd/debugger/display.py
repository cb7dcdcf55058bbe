"""What the debugger prints: a line for each port, and under it what the store has done."""

from __future__ import annotations

import sys

from clpfd.debugger.boxes import Box
from clpfd.debugger.places import place_in, place_of
from clpfd.debugger.ports import Port, name_of
from clpfd.explain.following import Kind, own_predicate
from clpfd.explain.lines import BOLD, GOAL, Line, Printer, painted, with_aside
from clpfd.explain.names import Names, in_store, variables_in
from clpfd.explain.narrator import Narrator
from clpfd.explain.wording import Wording, counted
from clpfd.fd.answers import Solution
from clpfd.machine.announcements import TRACERS, Step
from clpfd.machine.attributes import fd_of
from clpfd.machine.machine import Machine
from clpfd.store.variable import IntVar
from clpfd.terms.goals import functor_of_goal
from clpfd.terms.term import Term, Var, deref

_MAX_LINES = 12  # about the store, for one step
_SAID_BY_PORTS = (GOAL, "match", "evaluate")
_COLOURS = {Port.EXIT: "32", Port.REDO: "33", Port.FAIL: "31", Port.EXCEPTION: "35", Port.HEAD: "36"}


class _GoalWording(Wording):
    """Has values for the fixed variables, and notes the other constrained ones that it shows."""

    def __init__(self, machine: Machine, names: Names) -> None:
        super().__init__(machine, names)
        self._open: dict[IntVar, None] = {}

    def with_domains(self, goal: Term) -> str:
        self._open = {}
        text = self.text(goal)
        return f"{text}  with {self.domains(list(self._open))}" if self._open else text

    def _shown(self, term: Term, substitute: bool, own: dict[Var, str] | None) -> Term:
        term = deref(term)
        if isinstance(term, Var) and (fd := fd_of(term)) is not None:
            self._open[fd] = None
        return super()._shown(term, substitute, own)


class _StepNarrator(Narrator):
    """Hears the store from one port to the next. A search is left to explain/1."""

    def start(self) -> None:
        self.machine.store.listener = self

    def stop(self) -> None:
        if isinstance(self.machine.store.listener, _StepNarrator):
            self.machine.store.listener = None

    def branched(self, var: IntVar, relation: str, value: int, depth: int) -> None:
        self.stop()


class Display:
    def __init__(self, machine: Machine, has_colour: bool) -> None:
        self.is_shortened = True
        self._machine = machine
        self._stream = machine.streams.user_error
        self._has_colour = has_colour
        self._printer = Printer(self._stream, has_colour)
        self._narrator = _StepNarrator(machine, sys.maxsize)
        self._narrator.audience.append(self._hear)
        self._names = self._narrator.names
        self._wording = _GoalWording(machine, self._names)
        self._lines = 0
        self._ball: Term = None  # of the port before: it is shown once on its way out

    def port(self, port: Port, box: Box, mark: str, ball: Term = None) -> str:
        self._names.notice(box.step())
        text = box.call_text if port is Port.REDO and box.call_text else self._goal(box.goal)
        if port is Port.CALL and not own_predicate(box.link):
            box.call_text = text
        if ball is not None and ball is not self._ball:
            text += f"  throws {self._wording.text(ball)}"
        self._ball = ball
        return self._line(self._label(port, box.depth, mark), text, place_of(box))

    def equation(self, step: Step, depth: int) -> str:
        self._names.notice(step)
        clause = step.clause
        assert clause is not None
        head = self._narrator.wording.as_written(step.source, clause.names or {})
        aside = f"{place_in(clause.file, clause.line)}, from the head {head}"
        return self._line(self._label(Port.HEAD, depth, " "), self._goal(step.goal), aside)

    def ancestors(self, boxes: list[Box]) -> list[str]:
        for box in reversed(boxes):
            self._names.notice(box.step())
        return [self._line(f"     [{box.depth}]", self._goal(box.goal), place_of(box)) for box in boxes]

    def narrate(self, step: Step, constraints_only: bool) -> None:
        """Until `hush`, print what the store does for the goal that is about to run."""
        kind = self._narrator.kind_of(step)
        narrates_itself = functor_of_goal(step.goal) in TRACERS
        if kind.constrains or not (constraints_only or kind is Kind.LABELING or narrates_itself):
            self._narrator.start()
            self._narrator.follow(self._machine, step)

    def hush(self) -> None:
        self._narrator.stop()
        if self._lines > _MAX_LINES:
            self._stream.write(f"      and {counted(self._lines - _MAX_LINES, 'more line')}\n")
        self._lines = 0

    def _hear(self, line: Line) -> None:
        if line.verb not in _SAID_BY_PORTS:
            self._lines += 1
            if self._lines <= _MAX_LINES:
                self._printer(line._replace(level=1))

    def _goal(self, goal: Term) -> str:
        if self.is_shortened:
            return self._wording.with_domains(goal)
        variables = [var for var in variables_in(goal) if deref(var) is var]
        writer = Solution(self._machine, {})
        writer.names.update({var: self._names.of(var) for var in variables})
        domains = self._wording.domains(in_store(variables))
        return writer.goal_text(goal) + (domains and f"  with {domains}")

    def _label(self, port: Port, depth: int, mark: str) -> str:
        name = painted(f"{name_of(port).capitalize()}:", _COLOURS.get(port, BOLD), self._has_colour)
        return f" {mark} {name} ({depth})"

    def _line(self, label: str, text: str, aside: str) -> str:
        return with_aside(f"{label} {text}", aside, self._has_colour)
