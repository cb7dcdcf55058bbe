"""The procedures that steer the machine: call/N, the control constructs and catch/3."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, cast, final

from mypy_extensions import i64

from clpfd.machine.announcements import TRACERS, announce_call
from clpfd.machine.frames import Choice, Continuation, Frame, Instruction, Procedure
from clpfd.machine.instructions import DISCARD, PROCEED, Trust
from clpfd.terms.checks import wrong_type
from clpfd.terms.errors import COLON, instantiation_error, type_error
from clpfd.terms.goals import BAR, CUT, FAIL, IF, NOT, OR, SOFT_IF, check_body, functor_of_goal
from clpfd.terms.term import COMMA, TRUE, Atom, Functor, Struct, Term, Var, deref, from_first, functors

if TYPE_CHECKING:
    from clpfd.machine.machine import Machine
    from clpfd.machine.modules import Link, Module

# Compiling a body takes longer than interpreting a short one.
_LONGEST_INTERPRETED: Final = 64
_FOR_THE_COMPILER: Final = (
    frozenset([BAR, SOFT_IF, COLON, *TRACERS])
    | functors("not once ignore $", 1)
    | functors("forall", 2)
    | functors("findall", 3)
    | functors("findall", 4)
)


class Contextual(Procedure):
    """A procedure with a copy for each module that calls it, which saves qualifying its arguments."""

    def __init__(self, module: Module | None) -> None:
        super().__init__()
        self.module: Final = module


@final
class CallN(Contextual):
    def __init__(self, extra: i64, module: Module | None = None) -> None:
        super().__init__(module)
        self.extra: Final = extra
        # Loops such as maplist/3 call one closure many times.
        self._latest: Link | None = None

    def called_from(self, module: Module) -> Procedure:
        return CallN(self.extra, module)

    def call(self, machine: Machine) -> Instruction | None:
        registers = machine.registers
        module, goal = machine.database.strip_module(registers[0], self.module)
        own: i64 = 0
        if isinstance(goal, Struct):
            if goal.functor is COLON:
                qualifier = deref(goal.first)
                raise instantiation_error() if isinstance(qualifier, Var) else type_error("module", qualifier)
            name = goal.functor.name
            own = goal.functor.arity
        elif isinstance(goal, Atom):
            name = goal
        else:
            raise wrong_type("callable", goal)
        extra = self.extra
        machine.reserve(own + extra)
        for index in range(extra):
            # Move the extra arguments in the order that overwrites none before it is read.
            moved = index if own == 0 else extra - 1 - index
            registers[own + moved] = registers[1 + moved]
        if isinstance(goal, Struct):
            load_arguments(goal, registers)
        link = self._latest
        if (
            link is None
            or link.module is not module
            or link.functor.name is not name
            or link.width != own + extra
        ):
            link = self._latest = module.link(name.functor(own + extra))
        if machine.database.tracer is not None:
            return announce_call(machine, link, goal)
        return link


def goal_in(registers: list[Term], name: Functor) -> Term:
    return name.name if name.arity == 0 else from_first(name, registers)


def load_arguments(goal: Struct, registers: list[Term]) -> None:
    for index in range(goal.functor.arity):
        registers[index] = goal.arg(index)


@final
class Inlined(Contextual):
    """A construct that the compiler knows. Through call/N, it is interpreted or compiled on the spot."""

    def __init__(self, name: Functor, module: Module | None = None) -> None:
        super().__init__(module)
        self.functor: Final = name

    def called_from(self, module: Module) -> Procedure:
        return Inlined(self.functor, module)

    def call(self, machine: Machine) -> Instruction | None:
        goal = goal_in(machine.registers, self.functor)
        module = machine.database.user if self.module is None else self.module
        is_query = machine.frame is None or machine.frame.parent is None
        if is_query or machine.database.tracer is not None or _size_left(goal, _LONGEST_INTERPRETED) < 0:
            return _run_body(machine, goal, module, machine.choice)
        return _interpret(machine, goal, machine.choice, module)


def _size_left(body: Term, size: i64) -> i64:
    """Takes the size of a body from `size`. Negative for one that is large, or that needs the compiler."""
    goal = deref(body)
    if isinstance(goal, Atom):
        return -1 if goal.name == "$" else size - 1
    if not isinstance(goal, Struct) or size <= 0:
        return -1
    if goal.functor is COMMA or goal.functor is OR or goal.functor is IF:
        return _size_left(goal.second, _size_left(goal.first, size - 1))
    if goal.functor is NOT:
        return _size_left(goal.first, size - 1)
    return -1 if goal.functor in _FOR_THE_COMPILER else size - 1


def _interpret(machine: Machine, goal: Term, barrier: Choice, module: Module) -> Instruction | None:
    """Start on the first goal of a body. What comes after it waits in frames and choice points."""
    while True:
        goal = deref(goal)
        if not isinstance(goal, Struct):
            if goal is CUT:
                machine.cut(barrier)
            return PROCEED if goal is CUT or goal is TRUE else _call(machine, goal, module)
        if goal.functor is COMMA:
            _put_off(machine, goal.second, barrier, module)
            goal = goal.first
        elif goal.functor is NOT:
            goal = Struct(OR, Struct(IF, goal.first, FAIL, None), TRUE, None)
        elif goal.functor is OR or goal.functor is IF:
            before = machine.choice
            if goal.functor is OR:
                choice = machine.push_choice(_OTHERWISE, 3)
                choice.first, choice.second, choice.third = goal.second, barrier, module
                goal = deref(goal.first)
            if isinstance(goal, Struct) and goal.functor is IF:
                _put_off(machine, goal.second, barrier, module)
                _put_off(machine, CUT, before, module)
                barrier = machine.choice
                goal = goal.first
        else:
            return _call(machine, goal, module)


def _put_off(machine: Machine, goal: Term, barrier: Choice, module: Module) -> None:
    frame = machine.frame = Frame(_INTERPRETING, machine.frame, goal, barrier)
    frame.third = module


def _call(machine: Machine, goal: Term, module: Module) -> Instruction | None:
    link = module.link(functor_of_goal(goal))
    if isinstance(goal, Struct):
        machine.reserve(link.width)
        load_arguments(goal, machine.registers)
    return link if machine.database.tracer is None else announce_call(machine, link, goal)


@final
class _Interpret(Instruction):
    """The registers hold a body, its barrier and its module."""

    def run(self, machine: Machine) -> Instruction | None:
        registers = machine.registers
        return _interpret(machine, registers[0], cast(Choice, registers[1]), cast("Module", registers[2]))


@final
class CallWithCut(Contextual):
    """'$call_with_cut'(Body, Barrier): the rest of a body that was too deeply nested to compile at once."""

    def called_from(self, module: Module) -> Procedure:
        return CallWithCut(module)

    def call(self, machine: Machine) -> Instruction | None:
        barrier = machine.registers[1]
        if not isinstance(barrier, Choice):
            raise type_error("choice_point", barrier)
        return _run_body(machine, machine.registers[0], self.module or machine.database.user, barrier)


def _run_body(machine: Machine, body: Term, module: Module, barrier: Choice) -> Instruction | None:
    machine.hasten_poll()
    check_body(body)
    return machine.database.compiler.compile_goal(body, module).enter(machine, barrier)


@final
class Catch(Procedure):
    """The catch is active while its frame is among the continuations. Its choice point keeps the state."""

    def call(self, machine: Machine) -> Instruction | None:
        choice = machine.push_choice(DISCARD, 3)
        machine.frame = Frame(CATCHING, machine.frame, choice, None)
        return machine.start(machine.registers[0])


@final
class CallCleanup(Procedure):
    """'$call_cleanup'(Goal, Cleanup). Whatever removes its choice point runs the cleanup."""

    def call(self, machine: Machine) -> Instruction | None:
        choice = machine.push_choice(_CUT_AND_FAIL, 0)
        machine.add_cleanup(machine.registers[1])
        machine.frame = Frame(_CLEANING, machine.frame, choice, None)
        return machine.start(machine.registers[0])


@final
class _Exit(Instruction):
    """Remove the choice point of a catch or a cleanup, if its goal has left no other."""

    def run(self, machine: Machine) -> Instruction | None:
        if machine.registers[0] is machine.choice:
            machine.cut(machine.choices[machine.choice.depth - 1])
        return PROCEED


@final
class _CutAndFail(Instruction):
    def run(self, machine: Machine) -> Instruction | None:
        machine.cut(machine.choices[machine.choice.depth - 1])
        return None


_INTERPRETING: Final = Continuation([0, 1, 2], _Interpret(3))
_OTHERWISE: Final = Trust()
_OTHERWISE.next = _INTERPRETING.resume
CATCHING: Final = Continuation([0], _Exit(1))
_CLEANING: Final = Continuation([0], _Exit(1))
_CUT_AND_FAIL: Final = _CutAndFail()
