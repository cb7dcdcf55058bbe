"""Syntax colours, from the reader's own tokens."""

from __future__ import annotations

from collections.abc import Callable

from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.formatted_text.utils import split_lines
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.styles import Style

from clpfd.syntax import tokens

# The terminal's own sixteen colours, which suit both light and dark backgrounds.
STYLE = Style.from_dict(
    {
        "prompt": "bold",
        "variable": "ansicyan",
        "number": "ansigreen",
        "quoted": "ansiyellow",
        "constraint": "ansimagenta",
        "comment": "ansibrightblack",
        "rprompt": "ansibrightblack",
        "true": "bold",
        "false": "bold ansired",
        "error": "ansired",
        "warning": "ansiyellow",
    }
)

_CLASSES = {
    tokens.VARIABLE: "class:variable",
    tokens.QUOTED_NAME: "class:quoted",
    tokens.STRING: "class:quoted",
    tokens.BACK_QUOTED: "class:quoted",
}


def highlight(text: str) -> StyleAndTextTuples:
    fragments: StyleAndTextTuples = []
    scanner = tokens.Scanner(text)
    done = 0
    while True:
        token = scanner.next_token()
        gap, word = text[done : token.start], text[token.start : token.end]
        fragments.append(("class:comment" if gap.strip() else "", gap))
        if token.kind == tokens.END_OF_TEXT:
            return fragments
        if word.startswith("#") or word in ("in", "ins"):
            fragments.append(("class:constraint", word))
        else:
            fragments.append(("class:number" if token.is_number() else _CLASSES.get(token.kind, ""), word))
        done = token.end


class PrologLexer(Lexer):
    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        lines = list(split_lines(highlight(document.text)))
        return lambda number: lines[number] if number < len(lines) else []
