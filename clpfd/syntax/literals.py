"""The values of number and string tokens."""

from __future__ import annotations

import math
from typing import Final

from clpfd.syntax.errors import Mistake
from clpfd.syntax.numerals import parse_digits
from clpfd.syntax.quoting import unquote
from clpfd.syntax.tokens import CHARACTER_CODE, FLOAT, INTEGER, Node, Scanner
from clpfd.terms.term import Term, atom, make_list

_BASES: Final = {"0x": 16, "0o": 8, "0b": 2}


def number_value(text: str, token: Node, negative: bool) -> Term:
    spelling = text[token.start : token.end]
    if token.kind == FLOAT:
        real = _float_value(spelling, token.start)
        return -real if negative else real
    if token.kind == INTEGER:
        value = parse_digits(spelling if spelling.isdigit() else "".join(spelling.replace("_", "").split()))
    elif token.kind == CHARACTER_CODE:
        value = _character_code(spelling, token.start)
    else:
        value = _based_value(spelling, token.start)
    return -value if negative else value


def _float_value(spelling: str, offset: int) -> float:
    if spelling.endswith("Inf"):
        return math.inf
    if spelling.endswith("NaN"):
        return math.nan
    value = float(spelling)
    if math.isinf(value):
        raise Mistake("float_overflow", "this number is too large for a float", offset)
    return value


def _character_code(spelling: str, offset: int) -> int:
    character = unquote(spelling[2:], "'", offset + 2)
    if len(character) != 1:
        raise Mistake("illegal_number", "one character must follow 0'", offset)
    return ord(character)


def _based_value(spelling: str, offset: int) -> int:
    prefix, mark, digits = spelling.partition("'")
    base = int(prefix) if mark else _BASES[spelling[:2]]
    if not mark:
        digits = spelling[2:].replace("_", "")
    if not digits.isascii() or int(max(digits.lower()), 36) >= base:
        raise Mistake("illegal_number", f"this is not a number in base {base}", offset)
    return parse_digits(digits, base)


def quoted_text(text: str, start: int, end: int) -> str:
    """The content of the quoted token between these offsets."""
    return unquote(text[start + 1 : end - 1], text[start], start + 1)


def text_as(form: str, text: str) -> Term:
    """Text in one of the forms that the double_quotes flag names."""
    if form == "codes":
        return make_list([ord(character) for character in text])
    if form == "chars":
        return make_list([atom(character) for character in text])
    return atom(text) if form == "atom" else text


def parse_number(text: str) -> Term | None:
    """The number that the whole text spells, with an optional sign; None if it is anything else."""
    if text.isdigit() and text.isascii():
        return parse_digits(text)
    start = 1 if text.startswith(("-", "+")) else 0
    scanner = Scanner(text)
    scanner.position = start
    token = scanner.next_token()
    if not token.is_number() or token.start != start or token.end != len(text):
        return None
    try:
        return number_value(text, token, text.startswith("-"))
    except Mistake:
        return None
