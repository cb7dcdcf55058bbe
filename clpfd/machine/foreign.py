"""Procedures that call Python functions. `program.registry` says what each kind expects."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Final, final

from clpfd.machine.frames import Instruction, Procedure
from clpfd.machine.instructions import PROCEED
from clpfd.machine.patterns import Arguments, Register, dereferenced
from clpfd.terms.checks import CHECKS, name_unbound
from clpfd.terms.errors import PrologError, blame
from clpfd.terms.signatures import functor_of, meta_positions, parameters_of
from clpfd.terms.term import Var

if TYPE_CHECKING:
    from clpfd.machine.machine import Machine


class Foreign(Procedure):
    def __init__(self, signature: str, function: Any) -> None:
        super().__init__()
        self.function: Final = function
        self.functor: Final = functor_of(signature)
        self.in_registers: Final = Arguments([Register(index) for index in range(self.functor.arity)])
        parameters = parameters_of(signature)
        self.modes: Final = "".join([mode for mode, _ in parameters])
        self.meta_positions = meta_positions(signature) if ":" in self.modes else []
        # For each typed argument: its position, whether it must be bound, and its check.
        self.checks: Final[list[tuple[int, bool, Any]]] = [
            (position, mode == "+", CHECKS[kind]) for position, (mode, kind) in enumerate(parameters) if kind
        ]

    def invoke(self, machine: Machine, arguments: Arguments) -> Any:
        machine.hasten_poll()
        try:
            arity = self.functor.arity
            if self.checks or arity > 3:
                return self._invoke_checked(machine, arguments)
            if arity == 0:
                return self.function(machine)
            first = dereferenced(arguments.first, machine.registers)
            if arity == 1:
                return self.function(machine, first)
            second = dereferenced(arguments.second, machine.registers)
            if arity == 2:
                return self.function(machine, first, second)
            return self.function(machine, first, second, dereferenced(arguments.third, machine.registers))
        except PrologError as raised:
            self._explain(raised, machine, arguments)
            raise

    def _explain(self, raised: PrologError, machine: Machine, arguments: Arguments | None) -> None:
        if arguments is not None and not self.functor.name.name.startswith("$"):
            name_unbound(raised, self.functor, arguments.build(machine.registers), self.modes)
        blame(raised, self.functor)

    def _invoke_checked(self, machine: Machine, arguments: Arguments) -> Any:
        values = arguments.build(machine.registers)
        for position, required, check in self.checks:
            value = values[position]
            if required or not isinstance(value, Var):
                check(value)
        values.insert(0, machine)
        return self.function(*values)

    def advance(self, machine: Machine, steps: Iterator[Any], is_first: bool = False) -> Any:
        """The next item of a builtin's generator, or None."""
        machine.hasten_poll()
        try:
            return next(steps, None)
        except PrologError as raised:
            self._explain(raised, machine, self.in_registers if is_first else None)
            raise


class Deterministic(Foreign):
    """A subclass may override `apply`, to take its commonest cases straight from the patterns."""

    def apply(self, machine: Machine, arguments: Arguments) -> bool:
        return bool(self.invoke(machine, arguments))

    def call(self, machine: Machine) -> Instruction | None:
        return PROCEED if self.apply(machine, self.in_registers) else None


@final
class Unmarked(Procedure):
    """A constraint as the library posts it: the flag `clpfd_monotonic` is for what a program writes."""

    def __init__(self, constraint: Procedure) -> None:
        super().__init__()
        self.constraint: Final = constraint
        self.topic = constraint.topic

    def call(self, machine: Machine) -> Instruction | None:
        store = machine.store
        is_monotonic, store.is_monotonic = store.is_monotonic, False
        try:
            return self.constraint.call(machine)
        finally:
            store.is_monotonic = is_monotonic


@final
class Control(Foreign):
    def call(self, machine: Machine) -> Instruction | None:
        return machine.start(self.invoke(machine, self.in_registers))


@final
class Solutions(Foreign):
    def call(self, machine: Machine) -> Instruction | None:
        rows = iter(self.invoke(machine, self.in_registers))
        row = self.advance(machine, rows, True)
        if row is None:
            return None
        retry = _NextRow(self, rows, row)
        machine.push_choice(retry, self.functor.arity)
        return retry.run(machine)


@final
class _NextRow(Instruction):
    def __init__(self, builtin: Solutions, rows: Iterator[Any], row: Any) -> None:
        super().__init__()
        self.builtin: Final = builtin
        self.rows: Final = rows
        self.row = row

    def run(self, machine: Machine) -> Instruction | None:
        row = self.row
        self.row = self.builtin.advance(machine, self.rows)
        if self.row is None:
            machine.pop_choice()
        for position, value in enumerate(row):
            if not machine.unify(machine.registers[position], value):
                return None
        return PROCEED


@final
class Search(Foreign):
    def call(self, machine: Machine) -> Instruction | None:
        retry = _NextStep(self, self.invoke(machine, self.in_registers))
        machine.push_choice(retry, 0)
        return retry.run(machine)


@final
class _NextStep(Instruction):
    def __init__(self, builtin: Search, steps: Iterator[bool]) -> None:
        super().__init__()
        self.builtin: Final = builtin
        self.steps: Final = steps

    def run(self, machine: Machine) -> Instruction | None:
        more = self.builtin.advance(machine, self.steps)
        if more:
            machine.mark_store(machine.choice)
        else:
            machine.pop_choice()
        return None if more is None else PROCEED
