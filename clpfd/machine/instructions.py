"""The instructions that clause bodies compile to. Tests are in `conditions`."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Final, cast, final

from mypy_extensions import i64

from clpfd.arithmetic.compiled import Expression, small
from clpfd.arithmetic.evaluation import value_of
from clpfd.arithmetic.small_integers import NOT_SMALL, boxed
from clpfd.machine.frames import Choice, Continuation, Instruction
from clpfd.machine.patterns import Arguments, Pattern, build, match
from clpfd.terms.checks import bound_arg, name_unbound
from clpfd.terms.errors import PrologError
from clpfd.terms.goals import functor_of_goal
from clpfd.terms.term import Term, Var
from clpfd.terms.walks import Copier, copy_atomic
from clpfd.vectors import vec

if TYPE_CHECKING:
    from clpfd.machine.foreign import Deterministic
    from clpfd.machine.machine import Machine
    from clpfd.machine.modules import Link


@final
class Call(Instruction):
    """Call a predicate. A last call has no continuation, and so makes no frame."""

    def __init__(
        self,
        link: Link,
        fresh: list[int],
        continuation: Continuation | None,
        built: list[Pattern],
        moves: list[tuple[int, int]],
    ) -> None:
        """In turn it makes new variables, saves, builds terms, and moves from one register to another."""
        super().__init__()
        self.link: Final = link
        self.fresh: Final[vec[i64]] = vec[i64](fresh)
        self.continuation: Final = continuation
        self.built: Final[vec[Pattern]] = vec[Pattern](built)
        self.moves: Final[vec[i64]] = vec[i64]([source << 32 | target for source, target in moves])
        self.is_bare: Final = continuation is None and not (fresh or built or moves)

    def run(self, machine: Machine) -> Instruction | None:
        if not self.is_bare:
            self.prepare(machine, machine.registers)
        return self.link.run(machine)

    def prepare(self, machine: Machine, registers: list[Term]) -> None:
        for index in range(i64(len(self.fresh))):
            registers[self.fresh[index]] = Var()
        if self.continuation is not None:
            machine.push_frame(self.continuation)
        for index in range(i64(len(self.built))):
            pattern = self.built[index]
            registers[pattern.position] = pattern.build(registers)
        for index in range(i64(len(self.moves))):
            move = self.moves[index]
            registers[move & 0xFFFFFFFF] = registers[move >> 32]

    def explain(self, raised: PrologError, registers: list[Term]) -> None:
        """The error is the callee's."""


@final
class CallBuiltin(Instruction):
    """Call a deterministic builtin, which leaves the registers alone."""

    def __init__(self, builtin: Deterministic, arguments: Arguments) -> None:
        super().__init__()
        self.builtin: Final = builtin
        self.arguments: Final = arguments

    def run(self, machine: Machine) -> Instruction | None:
        return self.next if self.builtin.apply(machine, self.arguments) else None


@final
class Proceed(Instruction):
    def run(self, machine: Machine) -> Instruction | None:
        return machine.proceed()


@final
class Fail(Instruction):
    def run(self, machine: Machine) -> Instruction | None:
        return None


@final
class Unify(Instruction):
    def __init__(self, source: Pattern, target: Pattern) -> None:
        super().__init__()
        self.source: Final = source
        self.target: Final = target

    def run(self, machine: Machine) -> Instruction | None:
        term = build(self.source, machine.registers)
        return self.next if match(self.target, term, machine.registers, machine) else None


@final
class Built(Expression):
    """An expression that is built as a term, unless `quick` finds it small. On those all dialects agree."""

    def __init__(self, pattern: Pattern, quick: Expression, dialect: Callable[[Term], Term] | None) -> None:
        super().__init__()
        self.pattern: Final = pattern
        self.quick: Final = quick
        self.dialect: Final = dialect

    def small(self, registers: list[Term]) -> i64:
        return small(self.quick, registers)

    def value(self, registers: list[Term]) -> Term:
        term = self.pattern.build(registers)
        return value_of(term) if self.dialect is None else self.dialect(term)


@final
class Evaluate(Instruction):
    def __init__(self, expression: Expression, source: Pattern, target: Pattern) -> None:
        super().__init__()
        self.expression: Final = expression
        self.source: Final = source
        self.target: Final = target

    def run(self, machine: Machine) -> Instruction | None:
        result = small(self.expression, machine.registers)
        if result == NOT_SMALL:
            machine.hasten_poll()
            value = self.expression.value(machine.registers)
        else:
            value = boxed(result)
        return self.next if self._give(value, machine.registers, machine) else None

    def _give(self, value: Term, registers: list[Term], machine: Machine) -> bool:
        if self.target.held >= 0:
            return machine.unify_atomic(registers[self.target.held], value)
        return match(self.target, value, registers, machine)

    def explain(self, raised: PrologError, registers: list[Term]) -> None:
        name_unbound(raised, functor_of_goal(self.goal), [None, self.source.build(registers)], "-+")
        super().explain(raised, registers)


@final
class Throw(Instruction):
    """Goes straight to the catch, since a Python exception is slow. Constraints need the builtin."""

    def __init__(self, builtin: Deterministic, ball: Pattern) -> None:
        super().__init__(1)
        self.builtin: Final = builtin
        self.ball: Final = ball

    def run(self, machine: Machine) -> Instruction | None:
        ball = bound_arg(self.ball.build(machine.registers))
        copy = copy_atomic(ball)
        if copy is None:
            copier = Copier()
            copy = copier.copy(ball)
            if copier.met_attributes:
                self.builtin.apply(machine, Arguments([self.ball]))
        return machine.unwind(copy, self, None)


@final
class Try(Instruction):
    """Push a choice point for another branch. A register may get the one below, to cut back to."""

    def __init__(self, alternative: Instruction, saved: i64, register: i64) -> None:
        super().__init__()
        self.alternative: Final = alternative
        self.saved: Final = saved
        self.register: Final = register

    def run(self, machine: Machine) -> Instruction | None:
        if self.register >= 0:
            machine.registers[self.register] = machine.choice
        machine.push_choice(self.alternative, self.saved)
        return self.next


@final
class Trust(Instruction):
    """A choice point's last alternative. With nothing after it, backtracking goes on."""

    def run(self, machine: Machine) -> Instruction | None:
        machine.pop_choice()
        return self.next


@final
class Mark(Instruction):
    """Note the top choice point, for a cut that is local to what follows."""

    def __init__(self, register: i64) -> None:
        super().__init__()
        self.register: Final = register

    def run(self, machine: Machine) -> Instruction | None:
        machine.registers[self.register] = machine.choice
        return self.next


@final
class Cut(Instruction):
    """Cut back to a barrier. A soft cut removes only the choice point just above it."""

    def __init__(self, register: i64, soft: bool) -> None:
        super().__init__()
        self.register: Final = register
        self.soft: Final = soft

    def run(self, machine: Machine) -> Instruction | None:
        barrier = cast(Choice, machine.registers[self.register])
        if self.soft and machine.choice.depth > barrier.depth + 1:
            machine.choices[barrier.depth + 1].alternative = DISCARD
        elif barrier.depth != machine.choice.depth:
            machine.cut(barrier)
            machine.tidy_store()
        return self.next


PROCEED: Final = Proceed()
DISCARD: Final = Trust()
