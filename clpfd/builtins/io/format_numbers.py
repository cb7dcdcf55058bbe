"""The layouts of numbers in format/2."""

from __future__ import annotations

import re

from clpfd.syntax.numerals import format_integer
from clpfd.terms.big_integers import divide, power

_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"


def decimal(value: int, places: int, separator: str = "", group: int = 3) -> str:
    """An integer with a point before its last `places` digits, and the digits before that in groups."""
    digits = format_integer(abs(value)).zfill(places + 1)
    whole, fraction = digits[: len(digits) - places], digits[len(digits) - places :]
    if separator:
        whole = separator.join(re.findall(f".{{1,{group}}}", whole[::-1]))[::-1]
    return ("-" if value < 0 else "") + whole + ("." + fraction if places else "")


def in_radix(value: int, radix: int) -> str:
    """A long number is split in halves, or the time would be quadratic."""
    if value < radix:
        return _DIGITS[value] if value >= 0 else "-" + in_radix(-value, radix)
    half = value.bit_length() // radix.bit_length() // 2 or 1
    high, low = divide(value, power(radix, half))
    return in_radix(high, radix) + in_radix(low, radix).zfill(half)


def floating(value: int | float, places: int, style: str) -> str:
    """As C's printf does with %e, %f or %g; integers stay exact however long they are."""
    if isinstance(value, int) and style == "f":
        return format_integer(value) + ("." + "0" * places if places else "")
    if isinstance(value, int) and abs(value) >= (2**53 if style == "e" else 2**1023):
        from decimal import Decimal

        shown = places if style == "e" else max(places - 1, 0)
        return format(Decimal(format_integer(value)), f".{shown}e")
    return format(float(value), f".{places}{style}")
