"""Evaluating terms as is/2 does."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, Final, cast

from mypy_extensions import i64

from clpfd.arithmetic.functions import FUNCTIONS, check_size
from clpfd.arithmetic.scope import added_function
from clpfd.arithmetic.small_integers import NOT_SMALL, apply_small, boxed, small_value
from clpfd.terms.big_integers import multiply
from clpfd.terms.errors import SLASH, evaluation_error, indicator, instantiation_error, type_error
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
    return cast("int | float", value_of(term))


def value_of(given: Term, depth: i64 = 0) -> Term:
    """As `evaluate`, for compiled code, which would check and convert a result of a narrower type."""
    term = deref(given)
    if not isinstance(term, Struct) or term.functor is CONS:
        return term if _is_number(term) else _leaf(term)
    if depth == SAFE_DEPTH:
        return _evaluate_deep(term)
    if depth & 15 == 15:  # shared parts can make the work exponential in the depth
        poll()
    name = term.functor
    if name.operation == 0:
        function_named(name)  # an unknown one is reported before its arguments
    if name.arity == 2:
        return apply_binary(name, value_of(term.first, depth + 1), value_of(term.second, depth + 1))
    return apply_function(name, [value_of(argument, depth + 1) for argument in term.args()])


def _is_number(term: Term) -> bool:
    """A function of its own, since compiled code would unbox and box a term that it knew to be an integer."""
    return isinstance(term, (int, float))


def function_named(name: Functor) -> Callable[..., Term]:
    function = FUNCTIONS.get(name) or added_function(name)
    if function is None:
        raise type_error("evaluable", indicator(name))
    return function


def _evaluate_deep(whole: Struct) -> Term:
    """With a stack of the terms that wait for an argument. Past its first, one is a list with its values."""
    stack: list[Term] = []
    size: i64 = 0  # popping would have the list shrink and grow again
    term: Term = whole
    descents: i64 = 0
    while True:
        descents += 1
        if descents & 0xFFF == 0:
            poll()
        while isinstance(term, Struct) and term.functor is not CONS and term.functor.arity > 0:
            if size < len(stack):
                stack[size] = term
            else:
                stack.append(term)
                if size == _SUSPICIOUS_HEIGHT and is_cyclic(whole):
                    raise type_error("expression", whole, "the term is cyclic")
            size, term = size + 1, deref(term.first)
        value = value_of(term)
        while size > 0:
            if (small := small_value(value)) != NOT_SMALL:
                small, size = _unwind_small(stack, size, small)
                value = boxed(small)
            top = stack[size - 1]
            if isinstance(top, Struct) and top.functor.arity == 2:
                term = deref(top.second)
                if not isinstance(term, Struct):
                    value, size = apply_binary(top.functor, value, value_of(term)), size - 1
                    continue
            parts = top if isinstance(top, list) else [top]
            function = cast(Struct, parts[0])
            parts.append(value)
            if len(parts) <= function.functor.arity:
                stack[size - 1], term = parts, deref(function.arg(len(parts) - 1))
                break
            name, size = function.functor, size - 1
            value = (
                apply_binary(name, parts[1], value) if name.arity == 2 else apply_function(name, parts[1:])
            )
        else:
            return value


def _unwind_small(stack: list[Term], size: i64, value: i64) -> tuple[i64, i64]:
    """The value and the size after the steps that need no boxing, as in a long sum. One step is left."""
    while size > 1 and isinstance(top := stack[size - 1], Struct) and top.functor.arity == 2:
        following = apply_small(top.functor.operation, value, small_value(deref(top.second)))
        if following == NOT_SMALL:
            break
        value, size = following, size - 1
    return value, size


def apply_binary(name: Functor, left: Term, right: Term) -> Term:
    """A function of two numbers. The commonest need no look in the table."""
    if isinstance(left, int) and isinstance(right, int):
        one, other = left.bit_length(), right.bit_length()  # comparing a long integer is slower
        if one < 62 and other < 62 and (small := apply_small(name.operation, left, right)) != NOT_SMALL:
            return boxed(small)
        if name is PLUS or name is MINUS:
            return left + right if name is PLUS else left - right
        if name is TIMES:
            if one < 62 or other < 62:
                return left * right
            check_size(one + other)
            return multiply(left, right)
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
    try:
        result = function_named(name)(*values)
    except ZeroDivisionError:
        raise evaluation_error("zero_divisor") from None
    except OverflowError:
        raise evaluation_error("float_overflow") from None
    except ValueError:
        raise evaluation_error("undefined") from None
    if isinstance(result, float):
        if math.isinf(result) and values and not any(_is_special(value) for value in values):
            raise evaluation_error("float_overflow")
        if math.isnan(result) and values and not any(value != value for value in values):
            raise evaluation_error("undefined")
    return result


def _is_special(value: Term) -> bool:
    return isinstance(value, float) and math.isinf(value)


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


def compare_small(one: i64, other: i64) -> i64:
    return i64(LESS) if one < other else i64(GREATER) if one > other else i64(EQUAL)
