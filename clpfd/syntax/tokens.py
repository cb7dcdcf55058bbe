"""Splits text into the tokens that the grammar defines."""

from __future__ import annotations

import re
from typing import Final, final

from mypy_extensions import i64, mypyc_attr

from clpfd.syntax.characters import SYMBOL_CHARACTERS, to_ascii
from clpfd.syntax.grammar import Tables, load_tables
from clpfd.vectors import vec

TABLES: Final[Tables] = load_tables()

END_OF_TEXT: Final[i64] = 0
STRAY: Final[i64] = -1  # a character that starts no token, or a quote or comment that is never closed
END: Final[i64] = TABLES.symbols.index("END")
NAME: Final[i64] = TABLES.symbols.index("NAME")
QUOTED_NAME: Final[i64] = TABLES.symbols.index("QUOTED_NAME")
VARIABLE: Final[i64] = TABLES.symbols.index("VARIABLE")
INTEGER: Final[i64] = TABLES.symbols.index("INTEGER")
BASED_INTEGER: Final[i64] = TABLES.symbols.index("BASED_INTEGER")
CHARACTER_CODE: Final[i64] = TABLES.symbols.index("CHARACTER_CODE")
FLOAT: Final[i64] = TABLES.symbols.index("FLOAT")
STRING: Final[i64] = TABLES.symbols.index("STRING")
BACK_QUOTED: Final[i64] = TABLES.symbols.index("BACK_QUOTED")
COMMA: Final[i64] = TABLES.symbols.index("COMMA")
BAR: Final[i64] = TABLES.symbols.index("BAR")
COMPOUND: Final[i64] = TABLES.symbols.index("compound")
PARENTHESES: Final[i64] = TABLES.symbols.index("parentheses")
LIST: Final[i64] = TABLES.symbols.index("list")
BRACES: Final[i64] = TABLES.symbols.index("braces")
_FUNCTOR: Final[i64] = TABLES.symbols.index("FUNCTOR")
_COMMENT_START: Final[i64] = TABLES.symbols.index("COMMENT_START")
_SYMBOL: Final = -2

_TOKEN: Final = re.compile(TABLES.pattern, re.ASCII)
_COMMENT_MARK: Final = re.compile(r"/\*|\*/")
_NO_PARTS: Final[list[Node]] = []


def _kind_started_by(character: str) -> int:
    """The kind of token that a character starts, where that does not depend on what follows. Else 0."""
    if character in SYMBOL_CHARACTERS:
        return _SYMBOL
    match = _TOKEN.match(character)
    return (match.lastindex or 0) if match and (character.isalnum() or character in "_,()[]}|") else 0


_KINDS: Final[vec[i64]] = vec[i64]([_kind_started_by(chr(code)) for code in range(128)])


@final
@mypyc_attr(acyclic=True)
class Node:
    """A token, or a bracketed group whose parts run from its opening to its closing token."""

    def __init__(self, kind: i64, start: i64, end: i64, parts: list[Node]) -> None:
        self.kind = kind
        self.start = start
        self.end = end
        self.parts = parts

    def is_number(self) -> bool:
        kind = self.kind
        return kind == INTEGER or kind == FLOAT or kind == BASED_INTEGER or kind == CHARACTER_CODE

    def take_parts(self) -> list[Node]:
        """They are then freed once they are read, and a large clause's terms take their room."""
        parts, self.parts = self.parts, _TAKEN
        return parts


_TAKEN: Final = [Node(STRAY, 0, 0, _NO_PARTS)]


def _is_word(kind: i64) -> bool:
    return kind == NAME or kind == VARIABLE or kind == INTEGER


@final
class Scanner:
    def __init__(self, text: str) -> None:
        self.text: Final = text
        self.position: i64 = 0
        self._kinds: Final[vec[i64]] = _KINDS
        self._ascii: Final = to_ascii(text)
        self.comments_nest = True

    def next_token(self) -> Node:
        return self._plain_token() or self.matched_token()

    def _plain_token(self) -> Node | None:
        """Most tokens are punctuation, a word, an operator or digits, and need no regular expression."""
        text = self._ascii
        last: i64 = len(text) - 1
        start: i64 = self.position
        while start < last and (ord(text[start]) == ord(" ") or ord(text[start]) == ord("\n")):
            start += 1
        kind: i64 = self._kinds[ord(text[start])] if start < last else 0
        end = start + 1
        if kind == INTEGER:
            while end < last and self._kinds[ord(text[end])] == INTEGER:
                end += 1
            if not self._ends_integer(end):
                return None
        elif _is_word(kind):
            while end <= last and _is_word(self._kinds[ord(text[end])]):
                end += 1
        elif kind == _SYMBOL:
            while end <= last and self._kinds[ord(text[end])] == _SYMBOL:
                end += 1
            if ord(text[start]) == ord("/") or (ord(text[start]) == ord(".") and end == start + 1):
                return None  # it may be a comment or a full stop
            kind = NAME
        elif kind == 0 or (ord(text[start]) == ord("[") and ord(text[end]) == ord("]")):
            return None
        if kind == NAME and end <= last and ord(text[end]) == ord("("):
            kind = _FUNCTOR
            end += 1
        self.position = end
        return Node(kind, start, end, _NO_PARTS)

    def _ends_integer(self, end: i64) -> bool:
        """Whether what follows some digits is surely no part of the number."""
        text = self._ascii
        if ord(text[end]) == ord(" ") or ord(text[end]) == ord("."):
            return end + 1 < len(text) and self._kinds[ord(text[end + 1])] != INTEGER
        kind = self._kinds[ord(text[end])]
        return kind != 0 and not _is_word(kind)

    def matched_token(self) -> Node:
        while True:
            match = _TOKEN.match(self._ascii, self.position)
            assert match is not None, "the pattern matches the empty text"
            kind = match.lastindex
            end = self.position = match.end()
            if kind is None:
                if end == len(self.text):
                    return Node(END_OF_TEXT, end, end, _NO_PARTS)
                self.position = end + 1
                return Node(STRAY, end, end + 1, _NO_PARTS)
            if kind != _COMMENT_START:
                return Node(kind, match.start(kind), end, _NO_PARTS)
            if not self._skip_comment():
                self.position = len(self.text)
                return Node(STRAY, end - 2, self.position, _NO_PARTS)

    def _skip_comment(self) -> bool:
        """Comments nest as in SWI-Prolog. If that leaves one open, the text follows ISO: they do not."""
        if self.comments_nest:
            depth = 1
            for mark in _COMMENT_MARK.finditer(self._ascii, self.position):
                depth += 1 if mark.group() == "/*" else -1
                if depth == 0:
                    self.position = mark.end()
                    return True
            self.comments_nest = False
        end = self._ascii.find("*/", self.position)
        self.position = end + 2
        return end >= 0

    def rest_of_clause(self) -> list[Node]:
        """The tokens up to and including the next full stop, or the end of the text."""
        tokens = [self.next_token()]
        while tokens[-1].kind != END and tokens[-1].kind != END_OF_TEXT:
            tokens.append(self.next_token())
        return tokens
