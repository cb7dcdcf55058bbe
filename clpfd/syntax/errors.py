"""What can go wrong between a file and a clause."""

from __future__ import annotations

import unicodedata
from typing import Final

# How much of a long line an error shows on each side of the caret.
_CONTEXT: Final = 70


class Mistake(Exception):
    """A fault at an offset in the text. The reader turns it into a `ReadError`."""

    def __init__(self, code: str, message: str, offset: int) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.offset = offset


class ReadError(Exception):
    """A syntax error. Lines and columns count from 1.

    `code` is the argument of `syntax_error/1`; `incomplete` says that more input could mend it.
    """

    def __init__(
        self, code: str, message: str, source: str, line: int, column: int, line_text: str, incomplete: bool
    ) -> None:
        super().__init__(f"{source}:{line}:{column}: syntax error: {message}")
        self.code = code
        self.message = message
        self.source = source
        self.line = line
        self.column = column
        self.line_text = line_text
        self.incomplete = incomplete

    def render(self) -> str:
        """The place and the message, then the line with a caret under the fault."""
        at = self.column - 1
        before, after = self.line_text[:at], self.line_text[at:]
        if len(before) > _CONTEXT:
            before = "..." + before[-_CONTEXT:]
        if len(after) > _CONTEXT:
            after = after[:_CONTEXT] + "..."
        before = _printable(before)
        indent = " " * sum([_columns(character) for character in before])
        return f"{self}\n    {before}{_printable(after)}\n    {indent}^"


def _printable(text: str) -> str:
    return "".join([character if character.isprintable() else " " for character in text])


def _columns(character: str) -> int:
    if unicodedata.combining(character):
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1
