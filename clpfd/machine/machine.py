"""The machine: one loop that runs instructions, and between them attends to woken goals and limits."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import TYPE_CHECKING, Final, cast, final

from mypy_extensions import i64

from clpfd.machine.announcements import Step, Watch, Written
from clpfd.machine.answer_tables import Tables
from clpfd.machine.attributes import Lasting, attributes_of, wake_goals
from clpfd.machine.bindings import FAILS, RAISES, UNCHECKED, Bindings
from clpfd.machine.conditions import ValueTest
from clpfd.machine.control import CATCHING
from clpfd.machine.frames import Choice, Continuation, Frame, Instruction
from clpfd.machine.head_equations import Equation, solve_equations
from clpfd.machine.instructions import DISCARD, Call, Evaluate, Proceed
from clpfd.machine.interfaces import Solver
from clpfd.machine.meters import Meter
from clpfd.machine.modules import Database
from clpfd.store.store import Store
from clpfd.store.variable import IntVar
from clpfd.terms.errors import (
    Overdue,
    PrologError,
    Thrown,
    add_hint,
    memory_error,
    representation_error,
    resource_error,
)
from clpfd.terms.goals import CALL
from clpfd.terms.order import clash
from clpfd.terms.term import FALSE, TRUE, Term, conjunction, deref
from clpfd.terms.walks import copy_term

if TYPE_CHECKING:
    from clpfd.machine.runtime import Runtime

# Instructions between two looks at the clock.
_RATION: Final = 2000
_SECONDS_BETWEEN_CHECKS: Final = 0.02
# Many spare choice points are dear to make again, so they are released at only one check in this many.
_MANY_CHOICES: Final = 100
_CHECKS_BETWEEN_RELEASES: Final = 16
# How deep builtins may call back into Prolog. Each level takes room on the host's stack.
_MAX_NESTING: Final = 60
# How many callers are searched for one that has a line in a file.
_FRAMES_SEARCHED: Final = 100


@final
class _Stop(Instruction):
    def run(self, machine: Machine) -> Instruction | None:
        machine.alert()
        return self


@final
class _Resume(Instruction):
    """Go back to the instruction that woken goals interrupted, with the registers that it had."""

    def run(self, machine: Machine) -> Instruction | None:
        registers = machine.registers
        instruction, saved = registers[0], registers[1]
        assert isinstance(instruction, Instruction) and isinstance(saved, list)
        registers[: len(saved)] = saved
        return instruction


_SOLVED: Final = _Stop()
_EXHAUSTED: Final = _Stop()
_STOPPING: Final = Continuation([], _SOLVED)
_RESUMING: Final = Continuation([0, 1], _Resume(2))


@final
class Machine(Bindings):
    """Runs one query. Machines that share a runtime share the program."""

    def __init__(self, runtime: Runtime) -> None:
        super().__init__(Store())
        self.runtime: Final = runtime
        self.database: Final[Database] = runtime.database
        self.solver: Final[Solver] = runtime.solver
        self.tables: Final[Tables] = runtime.tables
        self.operators: Final = runtime.operators
        self.flags: Final = runtime.flags
        self.streams: Final = runtime.streams
        self._call: Final = runtime.database.user.link(CALL)
        self._calling: Final = Continuation([0], self._call)
        # For explanations: the text of the query, and the latest goal that was announced.
        self.written: Written | None = None
        self.announced: Step | None = None
        # While a goal runs under a limit on inferences or depth, this runs each instruction.
        self.meter: Meter | None = None
        self.lapsed: Final[list[Lasting]] = runtime.lapsed
        self._woken: list[Term] = []
        self._equations: list[Equation] = []
        # The cleanup goals of setup_call_cleanup/3, each with the depth of its choice point.
        self._cleanups: Final[list[tuple[int, Term]]] = []
        self._cleanup_depth: i64 = 0
        self._issued: i64 = 0
        self._next_check: float = monotonic() + _SECONDS_BETWEEN_CHECKS
        self._checks: i64 = 0
        self._nesting: i64 = 0
        self.store.poll = self.poll
        self.obey_flags()

    def obey_flags(self) -> None:
        """Copy those that are read too often to be looked up."""
        self.store.elimination = self.flags.elimination
        self.store.is_monotonic = self.flags.get("clpfd_monotonic") is TRUE
        check = self.flags.get("occurs_check")
        self.occurs_check = UNCHECKED if check is FALSE else FAILS if check is TRUE else RAISES

    def fork(self) -> Machine:
        """A machine for another query on the same program."""
        other = Machine(self.runtime)
        other.store.statistics = self.store.statistics
        other.store.listener = self.store.listener
        return other

    def poll(self) -> None:
        """Raise if Ctrl-C was pressed, or time or memory has run out."""
        if self.meter is not None:
            self.meter.check(self)
        now: float = monotonic()
        if now >= self._next_check:
            self._next_check = now + _SECONDS_BETWEEN_CHECKS
            self._checks += 1
            spare = len(self.choices) - self.choice.depth + len(self.frames) - self.height()
            if spare < _MANY_CHOICES or self._checks % _CHECKS_BETWEEN_RELEASES == 0:
                self.release_spare_choices()
            self.runtime.limits.check()

    def steps(self) -> int:
        """How many instructions have run."""
        return int(self._issued - self.fuel - self.spare_fuel - self.surcharge)

    def wake(self, goal: Term) -> None:
        """Run a goal before the next one."""
        self._woken.append(goal)
        self.alert()

    def when_fixed(self, fd: IntVar, action: Callable[[], None]) -> None:
        if fd.is_fixed():
            action()
        else:
            self.solver.when_fixed(self, fd, action)

    def defer(self, equation: Equation) -> None:
        self._equations.append(equation)
        self.alert()

    def settle(self) -> bool:
        """Tell the store of the constrained variables that were bound, and wake what waits on any."""
        while self.bound:
            bound = self.bound
            self.bound = []
            for var in bound:
                attributes = attributes_of(var)
                fd = attributes.fd
                try:
                    if fd is not None and not self.solver.bind_constrained(self, fd, deref(var)):
                        return False
                except PrologError as raised:
                    if attributes.origin:
                        add_hint(raised, attributes.origin)
                    raise
                if attributes.has_goals():
                    wake_goals(self, var)
        return True

    def start(self, goal: Term) -> Instruction:
        """The instruction that calls a goal, as call/1 does."""
        self.registers[0] = goal
        return self._call

    def proceed(self) -> Instruction:
        frame = cast(Frame, self.frame)
        if not frame.continuation.stays:
            self.frame = frame.parent
        return frame.continuation.restore(frame, self.registers)

    def cut(self, barrier: Choice) -> None:
        self.make_top(barrier)
        if self._cleanup_depth > barrier.depth:
            self._clean_up(barrier)

    def _clean_up(self, barrier: Choice) -> None:
        while self._cleanup_depth > barrier.depth:
            goal = self._cleanups.pop()[1]
            self._cleanup_depth = self._cleanups[-1][0] if self._cleanups else 0
            if isinstance(goal, Instruction):
                goal.run(self)
            else:
                self.once(goal)

    def add_cleanup(self, goal: Term | Instruction) -> None:
        """Run a goal, or a single instruction, when the top choice point is cut."""
        self._cleanup_depth = self.choice.depth
        self._cleanups.append((int(self.choice.depth), goal))

    def open(self) -> Choice:
        """Push the choice point that a query starts from."""
        frame = Frame(_STOPPING, None, None, None)
        frame.height = self.height()
        self.frame = frame
        return self.push_choice(_EXHAUSTED, 0)

    def close(self, base: Choice, keep_bindings: bool) -> None:
        """Remove a query's choice points."""
        self.drop_pending()
        try:
            self.cut(base)
        finally:
            self.make_top(base)
            if not keep_bindings:
                self.undo(base)
            self.pop_choice()

    def once(self, goal: Term, keep_bindings: bool = True) -> bool:
        """Run a goal to its first solution, from inside a builtin or from outside the machine."""
        if self._nesting == _MAX_NESTING:
            raise resource_error("nesting", "builtins that call Prolog are nested too deeply")
        registers, frame = self.registers.copy(), self.frame
        bound, woken, equations = self.bound, self._woken, self._equations
        self.drop_pending()
        self._nesting += 1
        base = self.open()
        solved = False
        try:
            solved = self.run(self.start(goal))
        except BaseException:
            self.cut_after_error(base)
            raise
        finally:
            self.close(base, solved and keep_bindings)
            self._nesting -= 1
            self.registers[: len(registers)] = registers
            self.frame = frame
            self.bound, self._woken, self._equations = bound, woken, equations
            self.alert()
        return solved

    def can_unify(self, left: Term, right: Term) -> bool:
        """Whether two terms unify, constraints and woken goals included. Nothing stays bound."""
        left = deref(left)
        right = deref(right)
        if left is right or clash(left, right):
            return left is right
        choice = self.push_choice(DISCARD, 0)
        unifies = self.unify(left, right)
        if unifies and self.bound:
            unifies = self.settle() and (not self._woken or self.once(conjunction(self._woken)))
        self.retreat(choice)
        return unifies

    def retreat(self, choice: Choice) -> None:
        """Undo a trial that began with pushing the top choice point, and pop that."""
        if self.alerted:
            self.drop_pending()
        self.undo(choice)
        self.pop_choice()

    def run(self, instruction: Instruction | None) -> bool:
        """Run to the query's next solution. Given None, begin by backtracking."""
        while True:
            try:
                while True:
                    if self.meter is None:
                        while self.fuel > 0:
                            instruction = self._step(instruction)
                    elif self.fuel > 0:
                        self.fuel -= 1
                        instruction = self.meter.step(self, instruction)
                    instruction = self._attend(instruction)
                    if instruction is _SOLVED or instruction is _EXHAUSTED:
                        return instruction is _SOLVED
            except PrologError as raised:
                instruction = self.catch(raised, instruction)
            except (MemoryError, RecursionError):
                instruction = self.catch(memory_error(), instruction)
            except OverflowError:
                instruction = self.catch(representation_error("int64_t"), instruction)

    def _step(self, instruction: Instruction | None) -> Instruction | None:
        """The C compiler inlines the commonest instructions, if they are named. Any loop uses fuel."""
        if isinstance(instruction, Call):
            self.fuel -= 1
            return Call.run(instruction, self)
        if isinstance(instruction, Proceed):
            return self.proceed()
        if isinstance(instruction, ValueTest):
            return ValueTest.run(instruction, self)
        if isinstance(instruction, Evaluate):
            return Evaluate.run(instruction, self)
        self.fuel -= 1
        if instruction is None:
            return self.backtrack()
        return instruction.run(self)

    def backtrack(self) -> Instruction | None:
        choice = self.choice
        self.undo(choice)
        self.frame = choice.frame
        choice.restore(self.registers)
        alternative = choice.alternative
        assert alternative is not None
        return alternative.run(self)

    def _attend(self, instruction: Instruction | None) -> Instruction | None:
        if self.alerted:
            while self.lapsed:
                self.lapsed.pop().post(self)
            if instruction is None or not self._solve_pending():
                instruction = None
                self.drop_pending()
            elif self._woken:
                instruction = self._interrupt(instruction)
            self.alerted = False
        self.fuel += self.spare_fuel
        self.spare_fuel = 0
        if self.fuel <= 0:
            self._issued += _RATION - self.fuel
            self.fuel = _RATION
            self.tidy_trail()
            self.tidy_store()
            self.poll()
        return instruction

    def _solve_pending(self) -> bool:
        if self._equations:
            equations = self._equations
            self._equations = []
            if not solve_equations(self, equations):
                return False
        return self.settle()

    def drop_pending(self) -> None:
        self.bound = []
        self._woken = []
        self._equations = []

    def _interrupt(self, instruction: Instruction) -> Instruction:
        frame = Frame(_RESUMING, self.frame, instruction, self.registers[: instruction.width])
        woken = self._woken
        self._woken = []
        for index in range(len(woken) - 1, 0, -1):
            frame = Frame(self._calling, frame, woken[index], None)
        self.frame = frame
        return self.start(woken[0])

    def catch(self, raised: PrologError, culprit: Instruction | None) -> Instruction:
        if culprit is not None:
            culprit.explain(raised, self.registers)
        if not raised.goals:
            raised.term = copy_term(raised.term)
        self.drop_pending()
        self.store.recover()
        return self.unwind(raised.term, culprit, raised)

    def unwind(self, ball: Term, culprit: Instruction | None, raised: PrologError | None) -> Instruction:
        """Go to the innermost catch/3 that accepts a ball, which is a copy. Raise if there is none."""
        origin = self.frame
        frame = None if raised is not None and isinstance(raised, Overdue) else origin
        while frame is not None:
            resume = frame.continuation.resume
            if isinstance(resume, Watch):
                raised = raised or Thrown(ball)
                _locate(raised, culprit, origin)
                instead = resume.unwind(frame.first, raised)
                if instead is not None:
                    return instead
            choice = frame.first if frame.continuation is CATCHING else None
            self.frame = frame = frame.parent
            if isinstance(choice, Choice):
                if self._cleanup_depth > choice.depth:  # a cleanup may use the frames that tell the place
                    raised = raised or Thrown(ball)
                    _locate(raised, culprit, origin)
                self.cut_after_error(choice)
                if self.unify(choice.second, ball):
                    recovery = choice.third
                    # What the goal has built must not linger anywhere.
                    self.release_spare_choices()
                    self.clear_registers()
                    self.pop_choice()
                    if raised is not None and raised.goals:
                        self.wake(self.database.system.qualify(conjunction(raised.goals)))
                    return self.start(recovery)
                self.drop_pending()
                self.undo(choice)
        raised = raised or Thrown(ball)
        _locate(raised, culprit, origin)
        raise raised

    def cut_after_error(self, choice: Choice) -> None:
        """Go back to a choice point. The first error stands, whatever the cleanups on the way raise."""
        self.store.recover()
        while self._cleanup_depth > choice.depth:
            guarded = self.choices[self._cleanup_depth]
            self.undo(guarded)
            with suppress(PrologError):
                self.cut(self.choices[guarded.depth - 1])
        self.make_top(choice)
        self.undo(choice)

    def attribute(self, raised: PrologError, culprit: Instruction | None) -> None:
        """Put an error down to an instruction that was run from within another."""
        if culprit is not None:
            culprit.explain(raised, self.registers)
        _locate(raised, culprit, self.frame)


def _locate(raised: PrologError, culprit: Instruction | None, frame: Frame | None) -> None:
    """Note the line of the user's program that is nearest to an error."""
    for _ in range(_FRAMES_SEARCHED):
        clause = None if culprit is None else culprit.clause
        if culprit is not None and clause is not None and clause.file and not raised.location:
            raised.location = f"{clause.file}:{clause.line_of(culprit.goal)}"
            raised.predicate = clause.predicate.functor
        if raised.location or frame is None:
            return
        interrupted = frame.first if frame.continuation is _RESUMING else frame.continuation.call
        culprit = interrupted if isinstance(interrupted, Instruction) else None
        frame = frame.parent
