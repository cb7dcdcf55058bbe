"""Quotes and escape sequences, in both directions."""

from __future__ import annotations

import re
from functools import partial
from typing import Final

from clpfd.syntax.characters import SYMBOL_CHARACTERS, is_character_code, to_ascii
from clpfd.syntax.errors import Mistake

_CONTROLS: Final = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_ESCAPED: Final = {**_CONTROLS, "e": "\x1b", "s": " ", "\\": "\\", "'": "'", '"': '"', "`": "`"}
_ESCAPE_FOR: Final = {character: "\\" + letter for letter, character in _CONTROLS.items()}
_SPECIAL: Final = re.compile(
    r"""\\(?:x([0-9a-fA-F]+)\\?|([0-7]+)\\?|u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8})|(c\s*|\r?\n[ \t]*)|.)"""
    r"""|''|""|``"""
)


def unquote(body: str, mark: str, offset: int) -> str:
    """What the text between two quotation marks stands for. It starts at `offset` in its source."""
    if "\\" not in body:
        return body.replace(mark + mark, mark)
    return _SPECIAL.sub(partial(_meaning, mark, offset), body)


def _meaning(mark: str, start: int, match: re.Match[str]) -> str:
    text, offset = match.group(), start + match.start()
    if text[0] != "\\":
        return mark if text[0] == mark else text
    group = match.lastindex
    if group is None:
        if text[1] not in _ESCAPED:
            message = f"{text} is not an escape sequence; write \\\\ for a backslash"
            raise Mistake("undefined_char_escape", message, offset)
        return _ESCAPED[text[1]]
    if group == 5:  # a continued line
        return ""
    code = int(match.group(group), 8 if group == 2 else 16)
    if not is_character_code(code):
        raise Mistake("illegal_character_code", "no character has this code", offset)
    return chr(code)


def quote(text: str, mark: str) -> str:
    text = text.replace("\\", "\\\\").replace(mark, "\\" + mark)
    if not text.isprintable():
        text = "".join([_escape(character) for character in text])
    return mark + text + mark


def _escape(character: str) -> str:
    if character.isprintable():
        return character
    return _ESCAPE_FOR.get(character) or f"\\x{ord(character):X}\\"


def needs_quotes(name: str) -> bool:
    """Whether an atom of this name would be read as something else without quotes."""
    plain = to_ascii(name)
    if plain.isidentifier():
        return not plain[0].islower()
    if not plain.strip(SYMBOL_CHARACTERS):
        return name in ("", ".") or name.startswith("/*")
    return name not in ("!", ";", "{}")
