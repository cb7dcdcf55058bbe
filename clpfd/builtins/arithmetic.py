"""Arithmetic on numbers that are known. For unknowns there are the constraints."""

from __future__ import annotations

from typing import Final

from clpfd.arithmetic.evaluation import evaluate
from clpfd.arithmetic.scope import generator
from clpfd.machine.conditions import InlinedTest
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.terms.checks import bound_arg, integer_arg, natural_arg, number_arg
from clpfd.terms.errors import domain_error, evaluation_error
from clpfd.terms.term import Struct, Term, Var, compound, deref, functor

TOPIC: Final = Topic("Arithmetic", __name__)


@TOPIC.builtin("is(-Value, +Expression)")
def is_(machine: Machine, value: Term, expression: Term) -> bool:
    """Value is the value of Expression, all of whose variables must be bound."""
    return machine.unify(value, evaluate(expression))


TOPIC.procedure(
    InlinedTest,
    [f"{name}(+Left, +Right)" for name in ("=:=", "=\\=", "<", "=<", ">", ">=")],
    "Compares the values of two expressions, all of whose variables must be bound.",
)


@TOPIC.builtin("succ(?Before, ?After)")
def succ(machine: Machine, before: Term, after: Term) -> bool:
    """After is Before + 1, and neither is negative."""
    if isinstance(before, Var):
        value = natural_arg(after)
        return value > 0 and machine.unify(before, value - 1)
    if not isinstance(after, Var):
        natural_arg(after)
    return machine.unify(after, natural_arg(before) + 1)


@TOPIC.builtin("plus(?Left, ?Right, ?Sum)")
def plus(machine: Machine, left: Term, right: Term, total: Term) -> bool:
    """Sum is Left + Right. Two of them must be known."""
    if isinstance(left, Var):
        left, right = right, left
    if isinstance(right, Var):
        return machine.unify(right, evaluate(compound("-", number_arg(total), number_arg(left))))
    return machine.unify(total, evaluate(compound("+", number_arg(left), number_arg(right))))


@TOPIC.builtin("abs(?Number, ?Size)")
def absolute(machine: Machine, number: Term, size: Term) -> bool:
    """Size is the absolute value of Number. One of them must be known."""
    if not isinstance(number, Var):
        return machine.unify(size, abs(number_arg(number)))
    value = number_arg(size)
    if value > 0:
        machine.wake(compound(";", compound("=", number, value), compound("=", number, -value)))
    return value > 0 or (value == 0 and machine.unify(number, value))


@TOPIC.builtin("divmod(+Dividend, +Divisor, -Quotient, -Remainder)")
def divide(machine: Machine, dividend: Term, divisor: Term, quotient: Term, remainder: Term) -> bool:
    """Quotient is Dividend div Divisor, and Remainder is Dividend mod Divisor."""
    top, bottom = integer_arg(dividend), integer_arg(divisor)
    if bottom == 0:
        raise evaluation_error("zero_divisor")
    return machine.unify(quotient, top // bottom) and machine.unify(remainder, top % bottom)


@TOPIC.builtin("nth_integer_root_and_remainder(+N, +Integer, -Root, -Remainder)")
def integer_root(machine: Machine, degree: Term, number: Term, root: Term, remainder: Term) -> bool:
    """Root^N + Remainder is Integer, with Root as far from zero as it can be."""
    power, value = integer_arg(degree), integer_arg(number)
    if power < 1:
        raise domain_error("not_less_than_one", power)
    if value < 0 and power % 2 == 0:
        raise evaluation_error("undefined")
    found = 0
    for bit in range(value.bit_length() // power, -1, -1):
        machine.poll()
        if (found | 1 << bit) ** power <= abs(value):
            found |= 1 << bit
    found = -found if value < 0 else found
    return machine.unify(root, found) and machine.unify(remainder, value - found**power)


@TOPIC.builtin("set_random(+Option)")
def set_random(machine: Machine, option: Term) -> bool:
    """With `seed(N)`, makes the random numbers repeatable. `seed(random)` undoes that."""
    option = bound_arg(option)
    if not isinstance(option, Struct) or option.functor is not functor("seed", 1):
        raise domain_error("random_option", option)
    seed = deref(option.first)
    generator().seed(seed if isinstance(seed, (int, float, str)) else None)
    return True
