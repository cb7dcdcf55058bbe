"""Arithmetic on machine integers, which is most of it."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from clpfd.terms.names import ABS, NEGATION
from clpfd.terms.term import Term, functor

# Small integers lie strictly between -LIMIT and LIMIT, so adding two cannot overflow.
LIMIT: Final = (1 << 62) - 1
# Any value would do, as an integer that equals it only takes the slow way. Compiled code tests every result
# for this one already. It is typed, since a conditional expression between an i64 and an int boxes its value.
NOT_SMALL: Final[i64] = -113
HALF: Final = 1 << 31
_BOXED: Final = list[Term](range(1024))

_PLUS: Final = 1
_MINUS: Final = 2
_TIMES: Final = 3
_MOD: Final = 4
_QUOTIENT: Final = 5
_DIV: Final = 6
_REM: Final = 7
_MIN: Final = 8
_MAX: Final = 9
_AND: Final = 10
_OR: Final = 11
_XOR: Final = 12
_LEFT: Final = 13
_RIGHT: Final = 14
_ABS: Final = 15
_NEGATION: Final = 16
_BINARY: Final = {
    "+": _PLUS, "-": _MINUS, "*": _TIMES, "mod": _MOD, "//": _QUOTIENT, "div": _DIV, "rem": _REM,
    "min": _MIN, "max": _MAX, "/\\": _AND, "\\/": _OR, "xor": _XOR, "<<": _LEFT, ">>": _RIGHT,
}  # fmt: skip
# Holding them keeps the sweep of atoms from freeing them.
_NUMBERED: Final = {ABS: _ABS, NEGATION: _NEGATION} | {functor(name, 2): n for name, n in _BINARY.items()}
for _function, _number in _NUMBERED.items():
    _function.operation = _number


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


def apply_small(operation: i64, left: i64, right: i64) -> i64:
    """A function of one or two small integers. NOT_SMALL if the result is not one, or is an error."""
    if left == NOT_SMALL or right == NOT_SMALL:
        return NOT_SMALL
    if operation == _PLUS:
        result = left + right
    elif operation == _MINUS:
        result = left - right
    else:
        result = _apply_other(operation, left, right)
    return result if -LIMIT < result < LIMIT else NOT_SMALL


def _apply_other(operation: i64, left: i64, right: i64) -> i64:
    size = left if left >= 0 else -left
    if operation == _TIMES:
        other = right if right >= 0 else -right
        fits = (size < HALF and other < HALF) or other == 0 or size < LIMIT // other
        return left * right if fits else NOT_SMALL
    if operation == _MOD or operation == _QUOTIENT or operation == _DIV or operation == _REM:
        if right == 0:
            return NOT_SMALL
        if operation == _MOD:
            return left % right
        if operation == _DIV:
            return left // right
        quotient = size // right if right > 0 else -(size // -right)
        if left < 0:
            quotient = -quotient
        return quotient if operation == _QUOTIENT else left - quotient * right
    if operation == _ABS:
        return size
    if operation == _NEGATION:
        return -left
    if operation == _MIN:
        return left if left < right else right
    if operation == _MAX:
        return left if left > right else right
    if operation == _AND:
        return left & right
    if operation == _OR:
        return left | right
    if operation == _XOR:
        return left ^ right
    if operation == _RIGHT and 0 <= right < 62:
        return left >> right
    if operation == _LEFT and 0 <= right < 62 and left >= 0 and left >> (61 - right) == 0:
        return left << right
    return NOT_SMALL
