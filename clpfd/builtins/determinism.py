"""Goals and predicates that must succeed just once: `$/1`, `$/0` and det/1."""

from __future__ import annotations

from typing import Final, cast, final

from clpfd.builtins.program.declarations import declared_predicates
from clpfd.machine.clauses import Clause, next_match
from clpfd.machine.control import Inlined
from clpfd.machine.foreign import Deterministic
from clpfd.machine.frames import Choice, Continuation, Frame, Instruction, Procedure
from clpfd.machine.instructions import DISCARD, PROCEED
from clpfd.machine.machine import Machine
from clpfd.machine.patterns import Arguments, dereferenced
from clpfd.machine.predicates import Predicate, Selection
from clpfd.machine.switches import Candidate
from clpfd.program.registry import Topic
from clpfd.terms.errors import PrologError, error, indicator
from clpfd.terms.term import Functor, Struct, Term, Var, atom, compound
from clpfd.terms.walks import copy_term

TOPIC: Final = Topic("Control", __name__)

_PROPERTY: Final = atom("property")
_IN_CALLER: Final = atom("guard_in_caller")


TOPIC.procedure(Inlined, ["$(:Goal)"], "Calls Goal. It is an error if that fails, or leaves a choice.")


@final
class _NoChoiceSince(Deterministic):
    def apply(self, machine: Machine, arguments: Arguments) -> bool:
        own = cast(Choice, dereferenced(arguments.first, machine.registers)).depth + 1
        if own != machine.choice.depth and _may_go_on(machine, machine.choices[own]):
            _, culprit, demand = arguments.build(machine.registers)
            raise _violation(culprit, atom("nondet"), demand)
        return True


# Choice lies below that of the condition in which this stands.
TOPIC.procedure(
    lambda _: _NoChoiceSince("$no_choice_since(+Choice, +Goal, +Demand)", None),
    ["$no_choice_since(+Choice, +Goal, +Demand)"],
)


@TOPIC.builtin("$has_failed(+Goal, +Demand)")
def has_failed(machine: Machine, goal: Term, demand: Term) -> bool:
    raise _violation(goal, atom("fail"), demand)


def _violation(culprit: Term, found: Term, demand: Term) -> PrologError:
    culprit = indicator(culprit) if isinstance(culprit, Functor) else culprit
    return error(compound("determinism_error", culprit, atom("det"), found, demand))


def _may_go_on(machine: Machine, barrier: Choice) -> bool:
    """A choice of clauses whose heads cannot match does not count, so the answer owes nothing to indexing."""
    undone: list[tuple[Var, Term]] = []
    top = machine.trail_top
    try:
        for depth in range(machine.choice.depth, barrier.depth, -1):
            choice = machine.choices[depth]
            for var in machine.trail[choice.trail_top : top]:
                undone.append((var, var.ref))
                var.ref = None
            top = choice.trail_top
            if choice.alternative is not DISCARD and _may_match(machine, choice):
                return True
        return False
    finally:
        for bound, value in undone:
            bound.ref = value


def _may_match(machine: Machine, choice: Choice) -> bool:
    alternative = choice.alternative
    untried: list[Clause] = []
    if isinstance(alternative, Candidate):
        candidate: Candidate | None = alternative
        while candidate is not None:
            untried.append(candidate.tried)
            candidate = candidate.following
    elif isinstance(alternative, Selection):
        cell = choice.cell
        while cell is not None:
            untried.append(cell.clause)
            cell = next_match(cell.next, choice.generation, choice.position, choice.state)
    else:
        return True
    arguments: list[Term] = [None] * choice.width
    choice.restore(arguments)
    viable = [clause for clause in untried if not clause.is_ruled_out(machine, arguments)]
    return any(_head_unifies(machine, clause, arguments) for clause in viable)


def _head_unifies(machine: Machine, clause: Clause, arguments: list[Term]) -> bool:
    head = copy_term(clause.head)
    trial = machine.push_choice(DISCARD, 0)
    unifies = True
    for position, own in enumerate(head.args() if isinstance(head, Struct) else []):
        is_equation = clause.predicate.is_integer(position)
        unifies = unifies and (is_equation or machine.unify(own, arguments[position]))
    machine.retreat(trial)
    return unifies


def _check_return(machine: Machine, culprit: Term, demand: Term) -> None:
    """A choice point hears of a failure, and a frame of a success. A loop needs only one of each."""
    frame = machine.frame
    if frame is None or frame.continuation is not _CHECKING or frame.first is not machine.choice:
        choice = machine.push_choice(_FAILED, 0)
        choice.first, choice.second = culprit, demand
        machine.frame = Frame(_CHECKING, frame, choice, None)


@final
class _CheckRest(Deterministic):
    """A loop with `$` spends a quarter of its time here if this is called as a Python function."""

    def apply(self, machine: Machine, arguments: Arguments) -> bool:
        _check_return(machine, dereferenced(arguments.first, machine.registers), _IN_CALLER)
        return True


TOPIC.procedure(lambda _: _CheckRest("$check_rest(+Culprit)", None), ["$check_rest(+Culprit)"])


@final
class Determinate(Procedure):
    def __init__(self, predicate: Predicate) -> None:
        super().__init__()
        self.procedure: Final[Procedure] = predicate.wrapper or predicate
        self.culprit: Final = predicate.module.indicator(predicate.functor)

    def call(self, machine: Machine) -> Instruction | None:
        _check_return(machine, self.culprit, _PROPERTY)
        return self.procedure.call(machine)


@final
class _Failed(Instruction):
    def run(self, machine: Machine) -> Instruction | None:
        choice = machine.choice
        machine.pop_choice()
        raise _violation(choice.first, atom("fail"), choice.second)


@final
class _Succeeded(Instruction):
    def run(self, machine: Machine) -> Instruction | None:
        choice = cast(Choice, machine.registers[0])
        if choice is not machine.choice and _may_go_on(machine, choice):
            raise _violation(choice.first, atom("nondet"), choice.second)
        machine.cut(machine.choices[choice.depth - 1])
        return PROCEED


_FAILED: Final = _Failed()
_CHECKING: Final = Continuation([0], _Succeeded(1))


@TOPIC.builtin("det(:Indicators)")
def det(machine: Machine, indicators: Term) -> bool:
    """It is an error if a call of one of these predicates, written Name/Arity, fails or leaves a choice."""
    for predicate in declared_predicates(machine, indicators):
        if not isinstance(predicate.wrapper, Determinate):
            predicate.wrapper = Determinate(predicate)
            machine.database.relink(predicate.functor)
    return True
