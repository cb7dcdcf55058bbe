"""Evaluating terms as is/2 does."""

from __future__ import annotations

import math
from typing import Any, Final, cast

from mypy_extensions import i64

from clpfd.arithmetic.functions import FUNCTIONS, check_size
from clpfd.arithmetic.scope import added_function
from clpfd.arithmetic.small_integers import NOT_SMALL, apply_small, boxed, small_value
from clpfd.terms.big_integers import multiply
from clpfd.terms.errors import (
    SLASH,
    PrologError,
    evaluation_error,
    indicator,
    instantiation_error,
    type_error,
)
from clpfd.terms.names import MINUS, PLUS, TIMES
from clpfd.terms.polling import poll
from clpfd.terms.term import CONS, NIL, Atom, Functor, Struct, Term, Var, deref
from clpfd.terms.walks import SAFE_DEPTH, is_cyclic

LESS: Final = 1
EQUAL: Final = 2
GREATER: Final = 4
UNORDERED: Final = 8

# The stack of a deep evaluation is this high before the term is searched for a cycle.
_SUSPICIOUS_HEIGHT: Final = 100_000


def evaluate(term: Term) -> int | float:
    return cast("int | float", _evaluate(term, 0))


def value_of(term: Term) -> Term:
    """As `evaluate`, for compiled code, which would check and convert a result of a narrower type."""
    return _evaluate(term, 0)


def _evaluate(given: Term, depth: i64) -> Term:
    term = deref(given)
    if not isinstance(term, Struct) or term.functor is CONS:
        return term if isinstance(term, (int, float)) else _leaf(term)
    if depth == SAFE_DEPTH:
        return _evaluate_deep(term)
    if depth & 15 == 15:  # shared parts can make the work exponential in the depth
        poll()
    name = term.functor
    _check_function(name)
    if name.arity == 2:
        return apply_binary(name, _evaluate(term.first, depth + 1), _evaluate(term.second, depth + 1))
    return apply_function(name, [_evaluate(argument, depth + 1) for argument in term.args()])


def _check_function(name: Functor) -> None:
    if not (name.operation != 0 or name in FUNCTIONS or added_function(name)):
        raise type_error("evaluable", indicator(name))


def _evaluate_deep(whole: Struct) -> Term:
    """With a stack of its own, on which each function is followed by the values of its arguments so far."""
    stack: list[Term] = []
    size: i64 = 0
    count: i64 = 0  # of the values on top
    term: Term = whole
    steps: i64 = 0
    may_be_cyclic = True
    while True:
        steps += 1
        if steps & 0xFFF == 0:
            poll()
        if may_be_cyclic and size > _SUSPICIOUS_HEIGHT:
            may_be_cyclic = False
            if is_cyclic(whole):
                raise type_error("expression", whole, "the term is cyclic")
        if size + 2 > len(stack):
            stack.append(None)
            stack.append(None)
        if isinstance(term, Struct) and term.functor is not CONS and term.functor.arity > 0:
            stack[size] = boxed(count)
            stack[size + 1] = term
            size, count, term = size + 2, 0, deref(term.first)
            continue
        value = term if isinstance(term, int) else _evaluate(term, 0)
        while (function := cast(Struct, stack[size - count - 1])).functor.arity == count + 1:
            if count == 1:
                value = apply_binary(function.functor, stack[size - 1], value)
            else:
                value = apply_function(function.functor, [*stack[size - count : size], value])
            size -= count + 2
            if size == 0:
                return value
            count = small_value(stack[size])
        stack[size] = value
        size, count, term = size + 1, count + 1, deref(function.arg(count + 1))


def apply_binary(name: Functor, left: Term, right: Term) -> Term:
    """A function of two numbers. The commonest need no look in the table."""
    small = apply_small(name.operation, small_value(left), small_value(right))
    if small != NOT_SMALL:
        return boxed(small)
    if isinstance(left, int) and isinstance(right, int):
        if name is PLUS or name is MINUS:
            return left + right if name is PLUS else left - right
        if name is TIMES:
            if small_value(left) == NOT_SMALL and small_value(right) == NOT_SMALL:
                check_size(left.bit_length() + right.bit_length())
                return multiply(left, right)
            return left * right
    else:
        result = _apply_to_floats(name, _as_float(left), _as_float(right))
        if -math.inf < result < math.inf:
            return result
    return apply_function(name, [left, right])


def _as_float(number: Term) -> float:
    if isinstance(number, float):
        return number
    small = small_value(number)
    return math.nan if small == NOT_SMALL else float(small)


def _apply_to_floats(name: Functor, left: float, right: float) -> float:
    """Any result that is not finite stands for one that takes more care."""
    if name is PLUS or name is MINUS:
        return left + right if name is PLUS else left - right
    if name is TIMES:
        return left * right
    return left / right if name is SLASH and right != 0.0 else math.nan


def apply_function(name: Functor, values: list[Term]) -> Term:
    function = FUNCTIONS.get(name) or added_function(name)
    if function is None:
        raise type_error("evaluable", indicator(name))
    try:
        result = function(*values)
    except (ZeroDivisionError, OverflowError, ValueError) as problem:
        raise _translate(problem) from None
    if isinstance(result, float):
        if math.isinf(result) and values and not any(_is_special(value) for value in values):
            raise evaluation_error("float_overflow")
        if math.isnan(result) and values and not any(value != value for value in values):
            raise evaluation_error("undefined")
    return result


def _is_special(value: Term) -> bool:
    return isinstance(value, float) and math.isinf(value)


def _translate(problem: Exception) -> PrologError:
    if isinstance(problem, ZeroDivisionError):
        return evaluation_error("zero_divisor")
    return evaluation_error("float_overflow" if isinstance(problem, OverflowError) else "undefined")


def _leaf(term: Term) -> Term:
    """The value of anything but a number or a function's application."""
    if isinstance(term, Var):
        raise instantiation_error("" if term.attributes is None else term.attributes.origin)
    if isinstance(term, Atom) and term is not NIL:
        return apply_function(term.functor(0), [])
    text: Term = term
    if isinstance(term, Struct) and deref(term.second) is NIL:
        text = deref(term.first)
        if isinstance(text, int):
            return text
        if isinstance(text, Var):
            raise instantiation_error()
        if isinstance(text, Atom):
            text = text.name
    if isinstance(text, str) and len(text) == 1:
        return ord(text)
    raise type_error("evaluable", term)


def compare_numbers(one: Any, other: Any) -> i64:
    """LESS, EQUAL, GREATER or, for NaN, UNORDERED."""
    if one < other:
        return LESS
    if one > other:
        return GREATER
    return EQUAL if one == other else UNORDERED
