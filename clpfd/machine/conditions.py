"""Goals that bind nothing, so that an if-then-else on them needs no choice point."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, final

from mypy_extensions import i64

from clpfd.arithmetic.compiled import Expression, Variable, small
from clpfd.arithmetic.evaluation import EQUAL, GREATER, LESS, UNORDERED, compare_numbers, compare_small
from clpfd.arithmetic.small_integers import NOT_SMALL, small_value
from clpfd.machine.frames import Instruction, Procedure
from clpfd.machine.instructions import PROCEED
from clpfd.machine.patterns import NOTHING, Pattern, Register, build, dereferenced
from clpfd.terms.checks import name_unbound
from clpfd.terms.errors import PrologError
from clpfd.terms.goals import first_goal, functor_of_goal
from clpfd.terms.order import are_alike, compare, identical
from clpfd.terms.term import NIL, Atom, Functor, Struct, Term, Var, deref, from_args, functor, term_at

if TYPE_CHECKING:
    from clpfd.machine.machine import Machine

_VAR: Final = 1
_INTEGER: Final = 2
_FLOAT: Final = 4
_STRING: Final = 8
_ATOM: Final = 16
_NIL: Final = 32
_COMPOUND: Final = 64
_ATOMIC: Final = _INTEGER | _FLOAT | _STRING | _ATOM | _NIL

# Each test, with the outcomes that it accepts.
TYPE_TESTS: Final[dict[Functor, int]] = {
    functor("var", 1): _VAR,
    functor("nonvar", 1): _ATOMIC | _COMPOUND,
    functor("integer", 1): _INTEGER,
    functor("float", 1): _FLOAT,
    functor("number", 1): _INTEGER | _FLOAT,
    functor("atom", 1): _ATOM,
    functor("atomic", 1): _ATOMIC,
    functor("compound", 1): _COMPOUND,
    functor("callable", 1): _ATOM | _COMPOUND,
}
VALUE_TESTS: Final[dict[Functor, int]] = {
    functor("<", 2): LESS,
    functor("=<", 2): LESS | EQUAL,
    functor("=:=", 2): EQUAL,
    functor("=\\=", 2): LESS | GREATER | UNORDERED,
    functor(">=", 2): GREATER | EQUAL,
    functor(">", 2): GREATER,
}
ORDER_TESTS: Final[dict[Functor, int]] = {
    functor("@<", 2): LESS,
    functor("@=<", 2): LESS | EQUAL,
    functor("==", 2): EQUAL,
    functor("\\==", 2): LESS | GREATER,
    functor("@>=", 2): GREATER | EQUAL,
    functor("@>", 2): GREATER,
}
NOT_UNIFIABLE: Final = functor("\\=", 2)
_NOWHERE: Final = -1


class Test(Instruction):
    def __init__(self, left: Pattern, right: Pattern, accepted: i64 = 0) -> None:
        super().__init__()
        self.accepted: Final = accepted
        self.left: Final = left
        self.right: Final = right
        # The else branch. Outside a condition there is none, and the test just fails.
        self.otherwise: Instruction | None = None


@final
class TypeTest(Test):
    def run(self, machine: Machine) -> Instruction | None:
        kind = _kind(dereferenced(self.left, machine.registers))
        return self.next if kind & self.accepted else self.otherwise


def _kind(term: Term) -> i64:
    if isinstance(term, Var):
        return _VAR
    if isinstance(term, Struct):
        return _COMPOUND
    if isinstance(term, int):
        return _INTEGER
    if isinstance(term, Atom):
        return _NIL if term is NIL else _ATOM
    return _FLOAT if isinstance(term, float) else _STRING


@final
class ValueTest(Test):
    def __init__(
        self, left: Pattern, right: Pattern, accepted: i64, one: Expression, other: Expression
    ) -> None:
        super().__init__(left, right, accepted)
        self.one: Final = one
        self.other: Final = other

    def run(self, machine: Machine) -> Instruction | None:
        one = small(self.one, machine.registers)
        other = small(self.other, machine.registers)
        if one == NOT_SMALL or other == NOT_SMALL:
            machine.hasten_poll()
            outcome = compare_numbers(self.one.value(machine.registers), self.other.value(machine.registers))
        else:
            outcome = compare_small(one, other)
        return self.next if outcome & self.accepted else self.otherwise

    def explain(self, raised: PrologError, registers: list[Term]) -> None:
        sides = [self.left.build(registers), self.right.build(registers)]
        name_unbound(raised, functor_of_goal(self.goal), sides, "++")
        super().explain(raised, registers)


@final
class OrderTest(Test):
    def run(self, machine: Machine) -> Instruction | None:
        left = dereferenced(self.left, machine.registers)
        right = build(self.right, machine.registers)
        if isinstance(left, Struct):
            machine.hasten_poll()
        if self.accepted == EQUAL or self.accepted == LESS | GREATER:
            holds = identical(left, right) == (self.accepted == EQUAL)
        else:
            order = compare(left, right)
            holds = self.accepted & (LESS if order < 0 else GREATER if order > 0 else EQUAL) != 0
        return self.next if holds else self.otherwise


@final
class DiffersTest(Test):
    def run(self, machine: Machine) -> Instruction | None:
        unifies = machine.can_unify(build(self.left, machine.registers), build(self.right, machine.registers))
        return self.otherwise if unifies else self.next


@final
class LikenessTest(Test):
    """Fails if a glance shows that two terms do not unify."""

    def run(self, machine: Machine) -> Instruction | None:
        left = build(self.left, machine.registers)
        return self.next if are_alike(left, build(self.right, machine.registers)) else self.otherwise


def make_test(name: Functor, patterns: list[Pattern], expressions: list[Expression]) -> Test:
    """From the test's arguments, compiled both as terms and as arithmetic."""
    if name in TYPE_TESTS:
        return TypeTest(patterns[0], NOTHING, TYPE_TESTS[name])
    if name in VALUE_TESTS:
        return ValueTest(patterns[0], patterns[1], VALUE_TESTS[name], expressions[0], expressions[1])
    if name in ORDER_TESTS:
        return OrderTest(patterns[0], patterns[1], ORDER_TESTS[name])
    return DiffersTest(patterns[0], patterns[1])


@final
class InlinedTest(Procedure):
    """A test as call/N reaches it."""

    def __init__(self, name: Functor, operands: list[Expression] | None = None) -> None:
        super().__init__()
        test = make_test(name, [Register(0), Register(1)], operands or [Variable(0), Variable(1)])
        test.next = PROCEED
        test.width = name.arity
        test.goal = from_args(name.name, [Var() for _ in range(name.arity)])
        self.test: Final = test

    def call(self, machine: Machine) -> Instruction | None:
        return self.test


def _place_in(head: Struct, var: Var) -> tuple[int, int]:
    """The first argument that is the variable or has it as an argument, and in that case its index there."""
    for position, argument in enumerate(head.args()):
        if argument is var:
            return position, _NOWHERE
        for index, part in enumerate(argument.args() if isinstance(argument, Struct) else []):
            if part is var:
                return position, index
    return _NOWHERE, _NOWHERE


@final
class _Operand:
    """A constant, or the argument at a position, or that one's own argument at an index."""

    def __init__(self, term: Term, head: Struct) -> None:
        self.constant: Final = small_value(term)
        position, index = _place_in(head, term) if isinstance(term, Var) else (_NOWHERE, _NOWHERE)
        self.position: Final[i64] = position
        self.index: Final[i64] = index

    def value(self, arguments: list[Term]) -> i64:
        if self.position == _NOWHERE:
            return self.constant
        term = term_at(arguments, self.position)
        if self.index == _NOWHERE:
            return small_value(term)
        if isinstance(term, Struct) and self.index < term.functor.arity:
            return small_value(deref(term.arg(self.index)))
        return NOT_SMALL


@final
class Glance:
    """Rules out a clause that starts by comparing integers of its head, before it is matched.

    So `fib(1, 1)` leaves no choice point for `fib(N, F) :- N > 1, ...`.
    """

    def __init__(self, head: Struct, test: Struct) -> None:
        self._accepted: Final[i64] = VALUE_TESTS[test.functor]
        self._left: Final = _Operand(deref(test.first), head)
        self._right: Final = _Operand(deref(test.second), head)

    def rules_out(self, arguments: list[Term]) -> bool:
        """The call's arguments must be as they were before any clause was matched."""
        left, right = self._left.value(arguments), self._right.value(arguments)
        return left != NOT_SMALL and right != NOT_SMALL and not compare_small(left, right) & self._accepted


def glance_at(head: Term, body: Term) -> Glance | None:
    first = first_goal(body)
    if isinstance(first, Struct) and first.functor in VALUE_TESTS and isinstance(head, Struct):
        return Glance(head, first)
    return None
