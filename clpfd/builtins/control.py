"""Control: the constructs that the compiler knows, call/N, exceptions and loops."""

from __future__ import annotations

from typing import Final, final

from clpfd.fd.attribute_goals import copy_with_goals
from clpfd.machine.control import CallCleanup, CallN, CallWithCut, Catch, Inlined
from clpfd.machine.foreign import Deterministic
from clpfd.machine.frames import Instruction, Procedure
from clpfd.machine.instructions import PROCEED, Throw
from clpfd.machine.machine import Machine
from clpfd.machine.meters import Meter, Metered, meter_arg
from clpfd.machine.patterns import Register
from clpfd.program.registry import Topic, with_extras
from clpfd.terms.checks import integer_arg, name_unbound
from clpfd.terms.errors import Halt, PrologError, Thrown, blame, existence_error
from clpfd.terms.term import Atom, Term, Var, atom, deref, functor

TOPIC: Final = Topic("Control", __name__)


@TOPIC.builtin("true")
@TOPIC.builtin("otherwise")
def true(machine: Machine) -> bool:
    """Succeeds."""
    return True


@TOPIC.builtin("fail")
@TOPIC.builtin("false")
def fail(machine: Machine) -> bool:
    """Fails."""
    return False


TOPIC.procedure(
    Inlined,
    ["!", "$"],
    "Commits to the clause, and to the choices made since it was entered. `$` gives the rest to $/1.",
)
TOPIC.procedure(Inlined, ["','(:First, :Second)"], "First holds, and then Second.")
TOPIC.procedure(
    Inlined,
    [";(:Either, :Or)", "'|'(:Either, :Or)"],
    "The solutions of Either, then those of Or. `If -> Then ; Else` runs Else only if If fails.",
)
TOPIC.procedure(Inlined, ["->(:If, :Then)"], "Runs Then after the first solution of If.")
TOPIC.procedure(
    Inlined,
    ["*->(:If, :Then)"],
    "Runs Then after each solution of If. `If *-> Then ; Else` runs Else only if If has none.",
)
TOPIC.procedure(Inlined, ["\\+(:Goal)", "not(:Goal)"], "Goal has no solution. Binds nothing.")
TOPIC.procedure(Inlined, ["once(:Goal)"], "The first solution of Goal.")
TOPIC.procedure(Inlined, ["ignore(:Goal)"], "The first solution of Goal. Succeeds even if there is none.")
TOPIC.procedure(
    Inlined,
    ["forall(:Condition, :Action)"],
    "Action succeeds for every solution of Condition. Binds nothing, and leaves no constraint.",
)
TOPIC.procedure(
    lambda name: CallN(name.arity - 1),
    with_extras("call(:Goal", 10),
    "Calls Goal with the other arguments added. A cut in it is local.",
)
TOPIC.procedure(lambda _: CallWithCut(None), ["$call_with_cut(:Goal, +Barrier)"])
TOPIC.procedure(lambda _: CallCleanup(), ["$call_cleanup(:Goal, :Cleanup)"])
TOPIC.procedure(
    lambda _: Catch(),
    ["catch(:Goal, ?Catcher, :Recovery)"],
    "Calls Goal. If that throws a term that unifies with Catcher, undoes it and calls Recovery.",
)


@final
class _Throwing(Deterministic):
    def __init__(self, signature: str, function: object) -> None:
        super().__init__(signature, function)
        self._instruction: Final = Throw(self, Register(0))

    def call(self, machine: Machine) -> Instruction | None:
        is_bound = not isinstance(deref(machine.registers[0]), Var)
        return self._instruction if is_bound else super().call(machine)


@TOPIC.builtin("throw(+Ball:nonvar)", _Throwing)
def throw(machine: Machine, ball: Term) -> bool:
    """Throws a copy of Ball to the nearest catch/3 that accepts it."""
    goals: list[Term] = []
    thrown = Thrown(copy_with_goals(machine, ball, goals))
    thrown.goals = goals
    raise thrown


@TOPIC.builtin("$new_meter(+Kind, +Limit, -Meter)")
def new_meter(machine: Machine, kind: Term, limit: Term, meter: Term) -> bool:
    return machine.unify(meter, Meter(integer_arg(limit), kind is atom("depth")))


TOPIC.procedure(lambda _: Metered(), ["$metered(+Meter, :Goal, -Reading, -End)"])


@TOPIC.builtin("$is_exceeded(+Meter)")
def is_exceeded(machine: Machine, meter: Term) -> bool:
    return meter_arg(meter).is_exceeded()


@TOPIC.builtin("halt")
@TOPIC.builtin("halt(+Status:integer)")
def halt(machine: Machine, status: Term = 0) -> bool:
    """Ends the program, with exit status Status or 0."""
    raise Halt(integer_arg(status))


@TOPIC.builtin("$no_matching_rule(:Goal)")
def no_matching_rule(machine: Machine, goal: Term) -> bool:
    module, plain = machine.database.strip_module(goal)
    raise existence_error("matching_rule", plain if module is machine.database.user else goal)


@final
class _Repeat(Procedure):
    def call(self, machine: Machine) -> Instruction | None:
        machine.push_choice(PROCEED, 0)
        return PROCEED


TOPIC.procedure(lambda _: _Repeat(), ["repeat"], "Succeeds again each time that it is backtracked into.")


@final
class _Between(Procedure):
    def call(self, machine: Machine) -> Instruction | None:
        registers = machine.registers
        limit = deref(registers[1])
        endless = isinstance(limit, Atom) and limit.name in ("inf", "infinite")
        value = deref(registers[2])
        try:
            low = integer_arg(registers[0])
            high = low if endless else integer_arg(limit)
            if not isinstance(value, Var):
                given = integer_arg(value)
                return PROCEED if low <= given and (endless or given <= high) else None
        except PrologError as raised:
            name_unbound(raised, functor("between", 3), registers[:3], "++-")
            blame(raised, functor("between", 3))
            raise
        if low > high:
            return None
        count = _Count(low, high, endless, value)
        machine.push_choice(count, 0)
        return count.run(machine)


@final
class _Count(Instruction):
    def __init__(self, low: int, high: int, endless: bool, var: Var) -> None:
        super().__init__()
        self.value = low
        self.high: Final = high
        self.endless: Final = endless
        self.var: Final = var

    def run(self, machine: Machine) -> Instruction | None:
        value = self.value
        self.value = value + 1
        if value == self.high and not self.endless:
            machine.pop_choice()
        machine.bind(self.var, value)
        return PROCEED


TOPIC.procedure(
    lambda _: _Between(),
    ["between(+Low, +High, ?Value)"],
    "Value is each integer from Low to High in turn. High may be `inf`.",
)
