"""Arithmetic on machine integers, which is most of it."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from clpfd.terms.names import ABS, MAX, MIN, MINUS, NEGATION, PLUS, TIMES
from clpfd.terms.term import Functor, Term, functor

# Small integers lie strictly between -LIMIT and LIMIT, so adding two cannot overflow.
LIMIT: Final = (1 << 62) - 1
# Any value would do, as an integer that equals it only takes the slow way. Compiled code tests every result
# for this one already. It is typed, since a conditional expression between an i64 and an int boxes its value.
NOT_SMALL: Final[i64] = -113
HALF: Final = 1 << 31
_BOXED: Final = list[Term](range(1024))

_MOD: Final = functor("mod", 2)
_QUOTIENT: Final = functor("//", 2)
_DIV: Final = functor("div", 2)
_REM: Final = functor("rem", 2)
_AND: Final = functor("/\\", 2)
_OR: Final = functor("\\/", 2)
_XOR: Final = functor("xor", 2)
_LEFT: Final = functor("<<", 2)
_RIGHT: Final = functor(">>", 2)


def small_value(term: Term) -> i64:
    """A dereferenced term as an integer that stays small if less than HALF is added. Or else NOT_SMALL."""
    if isinstance(term, int):
        value: int = term
        if value > HALF - LIMIT and value < LIMIT - HALF:
            return i64(value)
    return NOT_SMALL


def boxed(value: i64) -> Term:
    if 0 <= value < 1024:
        return _BOXED[value]
    return value


def apply_small(operation: Functor, left: i64, right: i64) -> i64:
    """A function of one or two small integers. NOT_SMALL if the result is not one, or is an error."""
    if left == NOT_SMALL or right == NOT_SMALL:
        return NOT_SMALL
    if operation is PLUS:
        result = left + right
    elif operation is MINUS:
        result = left - right
    else:
        result = _apply_other(operation, left, right)
    return result if -LIMIT < result < LIMIT else NOT_SMALL


def _apply_other(operation: Functor, left: i64, right: i64) -> i64:
    size = left if left >= 0 else -left
    if operation is TIMES:
        other = right if right >= 0 else -right
        fits = (size < HALF and other < HALF) or other == 0 or size < LIMIT // other
        return left * right if fits else NOT_SMALL
    if operation is _MOD or operation is _QUOTIENT or operation is _DIV or operation is _REM:
        if right == 0:
            return NOT_SMALL
        if operation is _MOD:
            return left % right
        if operation is _DIV:
            return left // right
        quotient = size // right if right > 0 else -(size // -right)
        if left < 0:
            quotient = -quotient
        return quotient if operation is _QUOTIENT else left - quotient * right
    if operation is ABS:
        return size
    if operation is NEGATION:
        return -left
    if operation is MIN:
        return left if left < right else right
    if operation is MAX:
        return left if left > right else right
    if operation is _AND:
        return left & right
    if operation is _OR:
        return left | right
    if operation is _XOR:
        return left ^ right
    if operation is _RIGHT and 0 <= right < 62:
        return left >> right
    if operation is _LEFT and 0 <= right < 62 and left >= 0 and left >> (61 - right) == 0:
        return left << right
    return NOT_SMALL
