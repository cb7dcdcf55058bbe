"""Prolog's classes of characters, extended to Unicode."""

from __future__ import annotations

import unicodedata
from typing import Final

SYMBOL_CHARACTERS: Final = "+-*/\\^<>=~:.?@#&$"

# Invisible, but not spaces to Unicode: a zero-width space, a word joiner, a stray byte-order
# mark, and the direction marks that come with text pasted from slides.
_INVISIBLE: Final = "\u200b\u2060\ufeff\u200e\u200f\u202a\u202b\u202c"
_JOINERS: Final = "\u200c\u200d"  # part of words in Persian and in Indian scripts


def stand_in(character: str) -> str:
    """An ASCII character that plays the same part in the syntax; NUL if it plays none."""
    if character < "\x80":
        return character
    if character.isspace() or character in _INVISIBLE:
        return " "
    category = unicodedata.category(character)
    if category in ("Lu", "Lt"):
        return "Z"
    if category[0] in "LM" or category in ("Nd", "Nl") or character in _JOINERS:
        return "z"
    return "~" if category[0] in "SPN" else "\0"


def to_ascii(text: str) -> str:
    """The text with every character replaced by its stand-in, so offsets stay the same."""
    if text.isascii():
        return text
    return text.translate({ord(character): stand_in(character) for character in set(text)})


def is_alphanumeric(character: str) -> bool:
    """Whether the character can continue a name or a variable."""
    plain = stand_in(character)
    return plain.isalnum() or plain == "_"


def is_symbol(character: str) -> bool:
    return stand_in(character) in SYMBOL_CHARACTERS


def full_stop(text: str) -> str:
    """What ends this text. After a symbol it needs a space, or the two would read as one token."""
    return " ." if text and is_symbol(text[-1]) else "."


def is_character_code(code: int) -> bool:
    return 0 <= code < 0xD800 or 0xDFFF < code <= 0x10FFFF
