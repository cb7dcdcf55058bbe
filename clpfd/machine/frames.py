"""What the machine runs on: instructions, procedures, frames and choice points.

A clause keeps all its variables in the registers. Around a call that is not its last, it saves the ones
that it still needs in a frame. Backtracking can return through a frame many times, so one is used again only
when neither the running goal nor a choice point can return to it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, final

from mypy_extensions import i64

from clpfd.terms.errors import PrologError, blame
from clpfd.terms.term import Struct, Term
from clpfd.vectors import vec

if TYPE_CHECKING:
    from clpfd.machine.clauses import Cell, Clause
    from clpfd.machine.machine import Machine
    from clpfd.machine.modules import Module

FEWEST_REGISTERS: Final = 32


class Instruction:
    def __init__(self, width: i64 = 0) -> None:
        self.next: Instruction | None = None
        # How many registers are in use as it starts, should a woken goal have to run first.
        self.width = width
        # Where it comes from, for error messages.
        self.goal: Term = None
        self.clause: Clause | None = None
        # Whether it may run before its clause has a choice point: see `switches`.
        self.is_guard = False

    def run(self, machine: Machine) -> Instruction | None:
        """Give the instruction to run next, or None to backtrack."""
        return self.next

    def explain(self, raised: PrologError, registers: list[Term]) -> None:
        """Add what it knows to an error that it has raised."""
        if isinstance(self.goal, Struct):
            blame(raised, self.goal.functor)


class Procedure:
    """What a name and arity stand for."""

    def __init__(self) -> None:
        # The arguments that are read in the caller's module.
        self.meta_positions: list[int] = []
        self.topic = ""  # of a builtin: its heading in the manual

    def call(self, machine: Machine) -> Instruction | None:
        """Start on the arguments in the first registers. On success, return through `machine.frame`."""
        raise NotImplementedError

    def called_from(self, module: Module) -> Procedure:
        """The procedure that calls from a module should go to."""
        return Qualifier(self, module) if self.meta_positions else self


@final
class Qualifier(Procedure):
    def __init__(self, procedure: Procedure, module: Module) -> None:
        super().__init__()
        self.procedure: Final = procedure
        self.module: Final = module

    def call(self, machine: Machine) -> Instruction | None:
        registers = machine.registers
        for position in self.procedure.meta_positions:
            registers[position] = self.module.qualify(registers[position])
        return self.procedure.call(machine)


@final
class Frame:
    """Saved registers: fields for the first five, and a list for any more."""

    def __init__(self, continuation: Continuation, parent: Frame | None, first: Term, second: Term) -> None:
        self.continuation = continuation
        self.parent = parent
        # The highest place in the machine's stack that it, or a frame that it returns to, takes.
        self.height: i64 = 0 if parent is None else parent.height
        self.first = first
        self.second = second
        self.third: Term = None
        self.fourth: Term = None
        self.fifth: Term = None
        self.rest: list[Term] | None = None


def _first_five(registers: list[int]) -> tuple[i64, i64, i64, i64, i64]:
    """A tuple lies within its owner, and so is quicker to reach than an array."""
    padded = [*registers, 0, 0, 0, 0, 0]
    return padded[0], padded[1], padded[2], padded[3], padded[4]


@final
class Continuation:
    """A place to return to: the registers to save, where they go afterwards, and what runs then."""

    def __init__(self, saved: list[int], resume: Instruction, restored: list[int] | None = None) -> None:
        self.count: Final[i64] = len(saved)
        restored = saved if restored is None else restored
        self.saved: Final = _first_five(saved)
        self.restored: Final = _first_five(restored)
        self._more_saved: Final[vec[i64]] = vec[i64](saved[5:])
        self._more_restored: Final[vec[i64]] = vec[i64](restored[5:])
        self.resume = resume
        # The call that returns here, for error messages.
        self.call: Instruction | None = None

    def save(self, frame: Frame, registers: list[Term]) -> None:
        count = self.count
        if frame.continuation.count > count:
            self._clear_the_rest(frame)
        frame.continuation = self
        if count > 0:
            frame.first = registers[self.saved[0]]
        if count > 1:
            frame.second = registers[self.saved[1]]
        if count > 2:
            frame.third = registers[self.saved[2]]
        if count > 3:
            frame.fourth = registers[self.saved[3]]
            if count > 4:
                frame.fifth = registers[self.saved[4]]
            if count > 5:
                self._save_rest(frame, registers)

    def _clear_the_rest(self, frame: Frame) -> None:
        """A term that stayed in an unused field would live for as long as the frame does."""
        count, before = self.count, frame.continuation.count
        if count < 1:
            frame.first = None
        if count < 2:
            frame.second = None
        if before > 2:
            frame.third = frame.fourth = frame.fifth = None
        if before > 5 and frame.rest is not None:
            for index in range(max(count, 5), before):
                frame.rest[index - 5] = None

    def _save_rest(self, frame: Frame, registers: list[Term]) -> None:
        rest = frame.rest
        if rest is None or len(rest) < self.count - 5:
            rest = frame.rest = [None] * (self.count - 5)
        for index in range(i64(len(self._more_saved))):
            rest[index] = registers[self._more_saved[index]]

    def restore(self, frame: Frame, registers: list[Term]) -> Instruction:
        count = self.count
        if count > 0:
            registers[self.restored[0]] = frame.first
        if count > 1:
            registers[self.restored[1]] = frame.second
        if count > 2:
            registers[self.restored[2]] = frame.third
        if count > 3:
            registers[self.restored[3]] = frame.fourth
            if count > 4:
                registers[self.restored[4]] = frame.fifth
            if count > 5 and frame.rest is not None:
                rest = frame.rest
                for index in range(i64(len(self._more_restored))):
                    registers[self._more_restored[index]] = rest[index]
        return self.resume


@final
class Choice:
    """A choice point. A register that holds one is a cut's barrier."""

    def __init__(self, depth: i64) -> None:
        self.depth: Final = depth
        # Runs with the choice point still on top, and pops it when nothing is left to try.
        self.alternative: Instruction | None = None
        self.frame: Frame | None = None
        self.height: i64 = 0  # of the frames that it and those below it can return to
        self.trail_top: i64 = 0
        self.boundary: i64 = 0
        self.store_size: i64 = 0
        self.store_boundary: i64 = 0
        self.store_tidy_at: i64 = 0
        # The saved registers, and how many there are.
        self.first: Term = None
        self.second: Term = None
        self.third: Term = None
        self.fourth: Term = None
        self.rest: list[Term] | None = None
        self.width: i64 = 0
        # The next clause to try, and how it was picked. Builtins keep their progress in `state`.
        self.cell: Cell | None = None
        self.generation: i64 = 0
        self.position: i64 = 0
        self.state: object = None

    def save(self, registers: list[Term], width: i64) -> None:
        self.width = width
        if width > 0:
            self.first = registers[0]
        if width > 1:
            self.second = registers[1]
        if width > 2:
            self.third = registers[2]
        if width > 3:
            self.fourth = registers[3]
        if width > 4:
            self._save_rest(registers)

    def _save_rest(self, registers: list[Term]) -> None:
        rest = self.rest
        if rest is None or len(rest) < self.width - 4:
            self.rest = registers[4 : self.width]
            return
        index: i64 = 4
        while index < self.width:
            rest[index - 4] = registers[index]
            index += 1

    def restore(self, registers: list[Term]) -> None:
        width = self.width
        if width > 0:
            registers[0] = self.first
        if width > 1:
            registers[1] = self.second
        if width > 2:
            registers[2] = self.third
        if width > 3:
            registers[3] = self.fourth
        if width > 4 and self.rest is not None:
            index: i64 = 4
            while index < width:
                registers[index] = self.rest[index - 4]
                index += 1
