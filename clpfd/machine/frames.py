"""What the machine runs on: instructions, procedures, frames and choice points.

A clause works on the registers. Around a call that is not its last, it saves the ones that it still needs
in a frame. Where calls follow each other, what outlives the next one stays in the frame. Backtracking can
return through a frame many times, so one is changed or used again only when no choice point can return to it.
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
IN_FRAME: Final = -1  # in place of a register: the term stays where it is


_NO_TERMS: Final[list[Term]] = []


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
        self.rest = _NO_TERMS

    def copy_from(self, other: Frame, count: i64) -> None:
        """Its parent, and its first terms."""
        self.parent = other.parent
        self.first = other.first
        if count > 1:
            self.second = other.second
        if count > 2:
            self.third = other.third
        if count > 3:
            self.fourth = other.fourth
        if count > 4:
            self.fifth = other.fifth
            for index in range(count - 5):
                self.rest[index] = other.rest[index]

    def fit(self, count: i64) -> None:
        """Make room for so many terms. One that stayed in an unused field would live as long as the frame."""
        before = self.continuation.count
        if count < 1:
            self.first = None
        if count < 2:
            self.second = None
        if before > 2:
            if count < 3:
                self.third = None
            if count < 4:
                self.fourth = None
            if count < 5:
                self.fifth = None
            for index in range(count if count > 5 else i64(5), before):
                self.rest[index - 5] = None
        if count - 5 > len(self.rest):
            self.rest = [*self.rest, *[None] * (count - 5 - len(self.rest))]


def _first_five(registers: list[int]) -> tuple[i64, i64, i64, i64, i64]:
    """A tuple lies within its owner, and so is quicker to reach than an array."""
    padded = registers + [IN_FRAME] * 5
    return padded[0], padded[1], padded[2], padded[3], padded[4]


def _the_rest(registers: list[int]) -> vec[i64]:
    """Each place in a frame's list, and its register."""
    return vec[i64]([place << 32 | held for place, held in enumerate(registers[5:]) if held != IN_FRAME])


@final
class Continuation:
    """A place to return to: the registers to save, where they go afterwards, and what runs then."""

    def __init__(self, saved: list[int], resume: Instruction, restored: list[int] | None = None) -> None:
        self.count: Final[i64] = len(saved)
        self.inherited: Final[i64] = saved.count(IN_FRAME)  # from the call before, whose frame has stayed
        self.stays = False
        restored = saved if restored is None else restored
        self._saved: Final = _first_five(saved)
        self._restored: Final = _first_five(restored)
        self._more_saved: Final = _the_rest(saved)
        self._more_restored: Final = _the_rest(restored)
        self.resume = resume
        # The call that returns here, for error messages.
        self.call: Instruction | None = None

    def save(self, frame: Frame, registers: list[Term]) -> None:
        before = frame.continuation.count
        if before > self.count or (self.count > 5 and before < self.count):
            frame.fit(self.count)
        frame.continuation = self
        if self._saved[0] >= 0:
            frame.first = registers[self._saved[0]]
        if self._saved[1] >= 0:
            frame.second = registers[self._saved[1]]
        if self.count > 2:
            if self._saved[2] >= 0:
                frame.third = registers[self._saved[2]]
            if self._saved[3] >= 0:
                frame.fourth = registers[self._saved[3]]
            if self._saved[4] >= 0:
                frame.fifth = registers[self._saved[4]]
            for index in range(i64(len(self._more_saved))):
                pair = self._more_saved[index]
                frame.rest[pair >> 32] = registers[pair & 0xFFFFFFFF]

    def restore(self, frame: Frame, registers: list[Term]) -> Instruction:
        if self._restored[0] >= 0:
            registers[self._restored[0]] = frame.first
        if self._restored[1] >= 0:
            registers[self._restored[1]] = frame.second
        if self.count > 2:
            if self._restored[2] >= 0:
                registers[self._restored[2]] = frame.third
            if self._restored[3] >= 0:
                registers[self._restored[3]] = frame.fourth
            if self._restored[4] >= 0:
                registers[self._restored[4]] = frame.fifth
            for index in range(i64(len(self._more_restored))):
                pair = self._more_restored[index]
                registers[pair & 0xFFFFFFFF] = frame.rest[pair >> 32]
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
        self.rest = _NO_TERMS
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
        if len(rest) < self.width - 4:
            self.rest = registers[4 : self.width]
            return
        for index in range(self.width - 4):
            rest[index] = registers[index + 4]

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
            rest = self.rest
            for index in range(width - 4):
                registers[index + 4] = rest[index]
