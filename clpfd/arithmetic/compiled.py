"""The expressions of clause bodies, compiled. They are evaluated from the registers, with no term built."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.arithmetic.evaluation import apply_binary, apply_function, value_of
from clpfd.arithmetic.functions import FUNCTIONS
from clpfd.arithmetic.small_integers import HALF, NOT_SMALL, apply_small, small_value
from clpfd.terms.names import MINUS, PLUS
from clpfd.terms.term import Functor, Struct, Term, Var, deref, term_at
from clpfd.terms.walks import SAFE_DEPTH

# In place of a register.
_CONSTANT: Final = -1
_GENERAL: Final = -2


class Expression:
    def __init__(self, register: i64 = _GENERAL, offset: i64 = 0) -> None:
        """Most are a constant, or a register plus one. `small` works those out with no call."""
        self.register: Final = register
        self.offset: Final = offset

    def small(self, registers: list[Term]) -> i64:
        """The value, or NOT_SMALL if it takes more than small integers or raises an error."""
        return NOT_SMALL

    def value(self, registers: list[Term]) -> Term:
        raise NotImplementedError


@final
class _Literal(Expression):
    def __init__(self, term: Term) -> None:
        super().__init__(_CONSTANT, small_value(term))
        self.term: Final = term

    def value(self, registers: list[Term]) -> Term:
        return value_of(self.term)


@final
class Variable(Expression):
    def __init__(self, register: i64) -> None:
        super().__init__(register)

    def value(self, registers: list[Term]) -> Term:
        return value_of(registers[self.register])


@final
class _Operation(Expression):
    def __init__(self, name: Functor, left: Expression, right: Expression) -> None:
        is_step = isinstance(left, Variable) and right.register == _CONSTANT and right.offset != NOT_SMALL
        if is_step and -HALF < right.offset < HALF and (name is PLUS or name is MINUS):
            super().__init__(left.register, right.offset if name is PLUS else -right.offset)
        else:
            super().__init__()
        self.functor: Final = name
        self.left: Final = left
        self.right: Final = right

    def small(self, registers: list[Term]) -> i64:
        return apply_small(self.functor.operation, small(self.left, registers), small(self.right, registers))

    def value(self, registers: list[Term]) -> Term:
        left = self.left.value(registers)
        if self.functor.arity == 1:
            return apply_function(self.functor, [left])
        return apply_binary(self.functor, left, self.right.value(registers))


def small(expression: Expression, registers: list[Term]) -> i64:
    """As the method, with no indirect call."""
    if expression.register >= 0:
        value = small_value(term_at(registers, expression.register))
        return value if value == NOT_SMALL else value + expression.offset
    return expression.offset if expression.register == _CONSTANT else expression.small(registers)


def compile_expression(term: Term, homes: dict[Var, int], depth: int = 0) -> Expression | None:
    """`homes` gives the register of each variable that has a value by now. None if the term must be built."""
    term = deref(term)
    if isinstance(term, Var):
        return Variable(homes[term]) if term in homes else None
    if not isinstance(term, Struct):
        return _Literal(term)
    arity = term.functor.arity
    if depth == SAFE_DEPTH or term.functor not in FUNCTIONS or not 1 <= arity <= 2:
        return None
    left = compile_expression(term.first, homes, depth + 1)
    right = _Literal(0) if arity == 1 else compile_expression(term.second, homes, depth + 1)
    return None if left is None or right is None else _Operation(term.functor, left, right)
