"""Goals that run under a limit on their inferences or their depth.

A meter runs the instructions itself, one at a time, so the machine's own loop counts nothing.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, final

from clpfd.machine.conditions import ValueTest
from clpfd.machine.control import CallN
from clpfd.machine.frames import Choice, Continuation, Frame, Instruction, Procedure
from clpfd.machine.instructions import PROCEED, Call, CallBuiltin, Proceed
from clpfd.machine.modules import Link
from clpfd.machine.predicates import Predicate
from clpfd.store.trail import Entry, Reversible
from clpfd.terms.errors import Thrown, type_error
from clpfd.terms.goals import CUT
from clpfd.terms.term import TRUE, Term, atom, deref

if TYPE_CHECKING:
    from clpfd.machine.machine import Machine


@final
class Meter:
    """Measures one goal afresh for each of its solutions."""

    def __init__(self, limit: int, measures_depth: bool) -> None:
        self.limit: Final = limit
        self.measures_depth: Final = measures_depth
        # The inferences so far, or the greatest depth.
        self.reading = 0
        self.outer: Meter | None = None
        self._base_level = 0
        self._solver_work = 0

    def is_exceeded(self) -> bool:
        return self.reading > self.limit

    def start(self, machine: Machine) -> None:
        self.outer = machine.meter
        self._base_level = _level(machine.frame)
        self.reset(machine)

    def reset(self, machine: Machine) -> None:
        self.reading = 0
        self._solver_work = _solver_work(machine)

    def step(self, machine: Machine, instruction: Instruction | None) -> Instruction | None:
        if instruction is None:
            self._count(machine, 1)
            return machine.backtrack()
        if isinstance(instruction, Call):
            instruction.prepare(machine, machine.registers)
            return instruction.link
        if isinstance(instruction, Link):
            return self._call(machine, instruction)
        if isinstance(instruction, (CallBuiltin, ValueTest)):
            self._count(machine, 1)
            if not self._admits(machine, 1):
                return instruction.otherwise if isinstance(instruction, ValueTest) else None
        elif isinstance(instruction, Proceed):
            self._admits(machine, 0)  # a clause that is tried on backtracking has a depth too
        return instruction.run(machine)

    def _call(self, machine: Machine, link: Link) -> Instruction | None:
        procedure = link.procedure or link.resolve()
        if isinstance(procedure, CallN) or link.functor.name.name.startswith("$"):
            return link.run(machine)
        self._count(machine, 1)
        if not self._admits(machine, 1):
            return None
        if self._depth_meter() is not None:
            machine.frame = Frame(_LEVEL, machine.frame, _level(machine.frame) + 1, None)
        # A switch would run the clauses' guards unseen.
        return procedure.resolve(machine) if isinstance(procedure, Predicate) else link.run(machine)

    def _depth_meter(self) -> Meter | None:
        meter: Meter | None = self
        while meter is not None and not meter.measures_depth:
            meter = meter.outer
        return meter

    def _admits(self, machine: Machine, further: int) -> bool:
        """Whether the running clause's depth, and `further` levels, are within the innermost limit."""
        meter = self._depth_meter()
        if meter is None:
            return True
        depth = _level(machine.frame) + further - meter._base_level
        meter.reading = max(meter.reading, depth)
        return depth <= meter.limit

    def check(self, machine: Machine) -> None:
        """Count what the solver has done, in case it is in a long search."""
        self._count(machine, 0)

    def _count(self, machine: Machine, inferences: int) -> None:
        work = _solver_work(machine)
        meter: Meter | None = self
        while meter is not None:
            if not (meter.measures_depth or meter.is_exceeded()):
                meter.reading += inferences + max(work - meter._solver_work, 0)
                meter._solver_work = work
                if meter.is_exceeded():
                    raise Thrown(atom("inference_limit_exceeded"))
            meter = meter.outer


def _solver_work(machine: Machine) -> int:
    statistics = machine.store.statistics
    return int(statistics.propagations + statistics.nodes)


def _level(frame: Frame | None) -> int:
    """How many calls deep a frame is. Under a limit on depth, each call notes that in a frame of its own."""
    while frame is not None:
        if frame.continuation is _LEVEL and isinstance(frame.first, int):
            return frame.first
        frame = frame.parent
    return 0


def meter_arg(term: Term) -> Meter:
    meter = deref(term)
    if isinstance(meter, Meter):
        return meter
    raise type_error("meter", meter)


@final
class _Change(Reversible):
    """Backtracking and exceptions put the earlier meter back."""

    def __init__(self, machine: Machine, is_exit: bool) -> None:
        self.machine: Final = machine
        self.earlier: Final = machine.meter
        self.is_exit: Final = is_exit

    def restore(self, entry: Entry) -> None:
        self.machine.meter = self.earlier
        self.machine.alert()
        if self.is_exit and self.earlier is not None:
            self.earlier.reset(self.machine)


def _change(machine: Machine, meter: Meter | None, is_exit: bool) -> None:
    machine.store.trail.save(_Change(machine, is_exit))
    machine.meter = meter
    machine.alert()


@final
class Metered(Procedure):
    """'$metered'(Meter, Goal, Reading, End). End is ! if the goal has left no choice point, and else true."""

    def call(self, machine: Machine) -> Instruction | None:
        registers = machine.registers
        meter = registers[0] = meter_arg(registers[0])
        meter.start(machine)
        _change(machine, meter, False)
        registers[4] = machine.choice
        machine.push_frame(_LEAVING)
        return machine.start(registers[1])


@final
class _Leave(Instruction):
    def run(self, machine: Machine) -> Instruction | None:
        meter, _, reading, end, barrier = machine.registers[:5]
        assert isinstance(meter, Meter) and isinstance(barrier, Choice)
        _change(machine, meter.outer, True)
        is_last = machine.choice is barrier
        unifies = machine.unify(reading, meter.reading) and machine.unify(end, CUT if is_last else TRUE)
        return PROCEED if unifies else None


_LEAVING: Final = Continuation([0, 1, 2, 3, 4], _Leave(5))
_LEVEL: Final = Continuation([], PROCEED)
