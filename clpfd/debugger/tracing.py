"""One query under the debugger: which ports are shown, and what the keys do there."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

from clpfd.debugger.boxes import TURNS, Box, Flow
from clpfd.debugger.display import Display
from clpfd.debugger.keyboard import HELP, Command, ask, has_terminal
from clpfd.debugger.ports import Port
from clpfd.explain.following import own_predicate
from clpfd.explain.lines import wants_colour, write_lines
from clpfd.explain.wording import counted
from clpfd.machine.announcements import Step
from clpfd.machine.machine import Machine
from clpfd.terms.errors import Halt, indicator
from clpfd.terms.term import Term, compound

if TYPE_CHECKING:
    from clpfd.debugger.debugger import Debugger

_ENDS = Port.EXIT | Port.FAIL | Port.EXCEPTION
_MAX_GOALS = 30


class Trace(Flow):
    def __init__(self, debugger: Debugger, machine: Machine) -> None:
        super().__init__(machine)
        self.written = machine.written
        self.has_met_spy = False  # then it traces, though the next query will not
        self._debugger = debugger
        self._has_terminal = has_terminal(machine.streams.user_error)
        self.display = Display(machine, self._has_terminal and wants_colour())
        self._skipped: Box | None = None

    @property
    def is_creeping(self) -> bool:
        return self._debugger.is_tracing or self.has_met_spy

    def reached(self, port: Port, box: Box, ball: Term = None) -> Command | None:
        debugger, name = self._debugger, box.link.functor
        debugger.latest = self
        if box.is_hidden:
            return None
        if debugger.skipping is self.machine:
            if box is not self._skipped or port not in _ENDS:
                return None
            debugger.skipping = None
        self.display.hush()
        has_spy, traced = debugger.has_spy(name), debugger.traced_ports(name)
        if has_spy and debugger.is_debugging:
            self.has_met_spy = True
        box.is_watched = box.is_watched or self.is_creeping or bool(traced)
        is_visible = self.is_creeping and port in debugger.visible
        if not is_visible and port not in traced:
            return None
        while True:
            mark = "*" if debugger.has_spy(name) else "T" if traced else " "
            command = self._show(self.display.port(port, box, mark, ball), port, is_visible)
            if (command, port) == (Command.FAIL, Port.FAIL):
                return None
            if command in TURNS and (command, port) != (Command.RETRY, Port.CALL):
                return command
            if self._obey(command, port, box):
                break
        if port not in _ENDS and (self.is_creeping or traced):
            self.display.narrate(box.step(), debugger.skipping is self.machine)
        return None

    def match(self, step: Step) -> None:
        """A head is about to post an equation."""
        self.display.hush()
        box = self.current
        if box is None or not self.is_creeping or Port.HEAD not in self._debugger.visible:
            return
        while True:
            command = self._show(self.display.equation(step, box.depth + 1), Port.HEAD, True)
            if self._obey(command, Port.HEAD, box):
                break
        if self.is_creeping:
            self.display.narrate(step, False)

    def _show(self, line: str, port: Port, may_stop: bool) -> Command | None:
        streams = self.machine.streams
        if self._has_terminal and streams.user_output.column and sys.stdout.isatty():
            streams.user_output.write("\n")
        if may_stop and port in self._debugger.leashed:
            if self._debugger.ask is not None:
                return self._debugger.ask(line)
            if self._has_terminal:
                return ask(streams.user_error, line)
        self._say(line)
        return Command.CREEP

    def _obey(self, command: Command | None, port: Port, box: Box) -> bool:
        """Whether to go on, rather than ask again."""
        debugger, machine = self._debugger, self.machine
        match command:
            case Command.CREEP:
                return True
            case Command.SKIP:
                return port in _ENDS or port is Port.HEAD or self._skip(box)
            case Command.UP if port is Port.HEAD:
                return self._skip(box)
            case Command.UP:
                caller = box.caller()
                return self._obey(Command.SKIP, port, box) if caller is None else self._skip(caller)
            case Command.LEAP:
                return debugger.switch(machine, False, debugger.is_debugging or bool(debugger.spies))
            case Command.NODEBUG:
                return debugger.switch(machine, False, False)
            case Command.ABORT:
                debugger.switch(machine, False, None)
                raise KeyboardInterrupt
            case Command.EXIT:
                raise Halt(1)
            case Command.HELP:
                self._say(*HELP)
            case Command.WRITE | Command.PRINT:
                self.display.is_shortened = command is Command.PRINT
            case Command.GOALS:
                self._show_goals(box)
            case Command.LISTING:
                self._list(box)
            case Command.SPY:
                debugger.spy(machine, indicator(box.link.functor))
            case Command.NOSPY:
                debugger.nospy(machine, indicator(box.link.functor))
            case Command():
                self._say(f"% Cannot {command.name.lower()} at this port")
        return False

    def _skip(self, box: Box) -> bool:
        self._skipped, self._debugger.skipping = box, self.machine
        return True

    def _show_goals(self, innermost: Box) -> None:
        boxes = [innermost]
        while len(boxes) < _MAX_GOALS and (caller := boxes[-1].caller()) is not None:
            boxes.append(caller)
        self._say(*self.display.ancestors(boxes))
        if boxes[-1].caller() is not None:
            self._say(f"     and {counted(boxes[-1].depth - 1, 'more goal')}")

    def _list(self, box: Box) -> None:
        if not own_predicate(box.link):
            self._say(f"% {box.link.functor!r} is built in")
            return
        goal = compound("listing", box.link.module.qualify(indicator(box.link.functor)))
        self.machine.once(self.machine.database.system.qualify(goal), False)

    def _say(self, *lines: str) -> None:
        write_lines(self.machine.streams.user_error, *lines)
