"""Calls of tabled predicates: filling a table in rounds, and reading its answers."""

from __future__ import annotations

from typing import Final, cast, final

from mypy_extensions import i64

from clpfd.machine.answer_tables import Table
from clpfd.machine.control import goal_in, load_arguments
from clpfd.machine.frames import Continuation, Frame, Instruction, Procedure
from clpfd.machine.instructions import PROCEED
from clpfd.machine.machine import Machine
from clpfd.machine.predicates import Predicate
from clpfd.terms.term import Functor, Struct, Term, Var, atom, from_first, functor, make_list
from clpfd.terms.walks import copy_term, is_flat

INDEX: Final = atom("index")
_SUM: Final = atom("sum")
_IMPROVE: Final = functor("$table_improve", 4)
_ADD_UP: Final = functor("$table_add_up", 4)


@final
class Tabled(Procedure):
    def __init__(self, predicate: Predicate, modes: list[Term]) -> None:
        """With no modes, every answer is kept."""
        super().__init__()
        self.predicate: Final = predicate
        self.modes: Final = modes
        self.adds_up: Final = _SUM in modes

    def call(self, machine: Machine) -> Instruction | None:
        goal = goal_in(machine.registers, self.predicate.functor)
        call = self.generalised(goal)
        table = machine.tables.table(self.predicate, machine.tables.key(call))
        if not machine.tables.begin(table):
            return _read(machine, table, goal)
        filling = Filling(self, table, goal, call)
        machine.push_choice(filling, 0)
        machine.add_cleanup(_Leave(table))
        return filling.start_round(machine)

    def generalised(self, goal: Term) -> Term:
        """The arguments that are aggregated are left open."""
        if not (self.modes and isinstance(goal, Struct)):
            return goal
        arguments = goal.args()
        for position, mode in enumerate(self.modes):
            if mode is not INDEX:
                arguments[position] = Var()
        return from_first(goal.functor, arguments)


@final
class Filling(Instruction):
    """Runs a table's clauses in rounds. As the alternative of their choice point, it ends one."""

    def __init__(self, tabled: Tabled, table: Table, goal: Term, call: Term) -> None:
        super().__init__()
        self.tabled: Final = tabled
        self.table: Final = table
        self.goal = goal
        self.call: Final = call

    def start_round(self, machine: Machine) -> Instruction | None:
        if self.tabled.adds_up:
            self.table.is_linear = False  # each round reads the old answers of other tables too
            return self._ask_library(machine, _ADD_UP, self.call)
        machine.frame = Frame(_RECORDING, machine.frame, self, None)
        return self.call_clauses(machine)

    def call_clauses(self, machine: Machine) -> Instruction | None:
        if isinstance(self.call, Struct):
            machine.reserve(self.call.functor.arity)
            load_arguments(self.call, machine.registers)
        return self.tabled.predicate.call(machine)

    def _ask_library(self, machine: Machine, name: Functor, last: Term) -> Instruction:
        """Its predicates end by failing."""
        registers = machine.registers
        registers[0], registers[1] = self, make_list(self.tabled.modes)
        registers[2], registers[3] = self.tabled.predicate.module.name, last
        return machine.database.system.link(name)

    def record(self, machine: Machine) -> Instruction | None:
        table = self.table
        if self.tabled.modes:
            # Two equally good answers could take turns for ever, so none is weighed twice.
            offered, key = table.offered or set(), machine.tables.key(self.call)
            if key in offered:
                return None
            offered.add(key.copy())
            table.offered = offered
        slot, position = self.find(machine, self.call)
        if position < 0:
            machine.tables.put(table, slot, position, copy_term(self.call))
            return None
        return self._ask_library(machine, _IMPROVE, self.call) if self.tabled.modes else None

    def find(self, machine: Machine, answer: Term) -> tuple[object, i64]:
        """The slot of an answer in the table's `positions`, and the position of its rival, or -1."""
        table, key = self.table, machine.tables.key(self.tabled.generalised(answer))
        slot: object = key.code
        while (position := table.positions.get(slot)) is not None:
            if key == machine.tables.second_reader.read(self.tabled.generalised(table.answers[position])):
                return slot, position
            slot = hash((slot,))
        return slot, -1

    def run(self, machine: Machine) -> Instruction | None:
        if machine.tables.end_round(self.table):
            return self.start_round(machine)
        machine.cut(machine.choices[machine.choice.depth - 1])
        return _read(machine, self.table, self.goal)


@final
class _Record(Instruction):
    def run(self, machine: Machine) -> Instruction | None:
        return cast(Filling, machine.registers[0]).record(machine)


_RECORDING: Final = Continuation([0], _Record(1))


@final
class _Leave(Instruction):
    def __init__(self, table: Table) -> None:
        super().__init__()
        self.table: Final = table

    def run(self, machine: Machine) -> Instruction | None:
        machine.tables.leave(self.table)
        return None


def _read(machine: Machine, source: Table, goal: Term) -> Instruction | None:
    if source.is_complete() and len(source.answers) == 1:
        return _give(machine, source.answers[0], goal)
    reader = _NextAnswer(source, None if source.is_complete() else machine.tables.caller(), goal)
    machine.push_choice(reader, 0)
    return reader.run(machine)


def _give(machine: Machine, answer: Term | None, goal: Term) -> Instruction | None:
    if isinstance(answer, Struct) and not is_flat(answer):
        answer = copy_term(answer)
    return PROCEED if answer is not None and machine.unify(goal, answer) else None


@final
class _NextAnswer(Instruction):
    """It also reads the answers that are added meanwhile, which saves rounds."""

    def __init__(self, source: Table, caller: Table | None, goal: Term) -> None:
        super().__init__()
        self.source: Final = source
        self.goal = goal
        self.caller: Final = caller  # if the source is unfinished
        self.position = 0 if caller is None else caller.begin_read(source)

    def run(self, machine: Machine) -> Instruction | None:
        answers = self.source.answers
        answer = answers[self.position] if self.position < len(answers) else None
        self.position += 1
        if self.position > len(answers) or (self.position == len(answers) and self.source.is_complete()):
            machine.pop_choice()
            if self.caller is not None:
                self.caller.end_read(self.source)
        return _give(machine, answer, self.goal)
