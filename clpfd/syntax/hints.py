"""Finds the likely cause of a syntax error among the slips that people really make."""

from __future__ import annotations

from typing import Final

from clpfd.syntax.dialects import dialects_with_operator, flag_for
from clpfd.syntax.errors import Mistake
from clpfd.syntax.operators import Operators
from clpfd.syntax.tokens import BACK_QUOTED, COMMA, NAME, QUOTED_NAME, STRAY, STRING, VARIABLE, Node
from clpfd.terms.term import atom

_PASTED: Final = [
    ("‘’‚´′", "is a curly quote; type a straight ' instead"),
    ("“”„«»″", 'is a curly quote; type a straight " instead'),
    ("‐‑‒–—―−", "is a long dash, not a minus sign; type - instead"),
    ("≠", "is not an operator; write #\\= for a constraint, or \\= for terms"),
    ("≤⩽", "is not an operator; write #=< for a constraint, or =< for numbers"),
    ("≥⩾", "is not an operator; write #>= for a constraint, or >= for numbers"),
    ("×·⋅∗", "is not an operator; write * to multiply"),
    ("÷", "is not an operator; write // to divide"),
    ("…", "is one character; write .. for a range"),
    ("∈", "is not an operator; write in"),
    ("←", "is not an operator; write :-"),
    ("→", "is not an operator; write -> or -->"),
    ("¬", "is not an operator; write \\+ for a goal, or #\\ for a constraint"),
    ("²³", "is not an operator; write a power with ^"),
    ("，（）；：。", "is a full-width character; type the ASCII one instead"),
]

_MISSPELT: Final = {
    "#<=": "#=<",
    "#=>": "#>= to compare, or #==> for implication",
    "#!=": "#\\=",
    "#<>": "#\\=",
    "#/=": "#\\=",
    "#=\\=": "#\\=",
    "#==": "#=",
    "#<=>": "#<==>",
    "<=": "=<",
    "!=": "\\= for terms, =\\= for numbers, or #\\= for a constraint",
    "<>": "\\= for terms, =\\= for numbers, or #\\= for a constraint",
    "=/=": "=\\=",
    "&&": "a comma",
    "...": "..",
}

_CROWDED_STOP: Final = "a full stop needs a space or a line end after it"


def runaway_quote(text: str, tokens: list[Node], mistake: Mistake) -> Node | None:
    """A quoted token that runs over a line end and is followed by trouble: its closing quote is missing."""
    for index, token in enumerate(tokens):
        if token.kind in (QUOTED_NAME, STRING, BACK_QUOTED) and "\n" in text[token.start : token.end]:
            following = tokens[index + 1]
            if following.start == mistake.offset or text[token.end : token.end + 1].isalpha():
                return token
    return None


def explain(text: str, tokens: list[Node], operators: Operators, mistake: Mistake) -> Mistake:
    """The same mistake, with a better place and message if its cause can be told."""
    for token in tokens:
        if token.kind not in (QUOTED_NAME, STRING, BACK_QUOTED) and not token.is_number():
            pasted = _pasted_character(text, token, operators, mistake.code)
            if pasted is not None:
                return pasted
    for index in range(1, len(tokens)):
        if tokens[index].start == mistake.offset and tokens[index].kind != STRAY:
            return _slip(text, tokens, index, mistake)
    return mistake


def _pasted_character(text: str, token: Node, operators: Operators, code: str) -> Mistake | None:
    spelling = text[token.start : token.end]
    if spelling.isascii() or spelling.startswith(("'", "/*")):
        return None
    if operators.is_operator(atom(spelling.removesuffix("("))):
        return None
    for index, character in enumerate(spelling):
        for characters, advice in _PASTED:
            if character in characters:
                return Mistake(code, f"{character} {advice}", token.start + index)
    return None


def _slip(text: str, tokens: list[Node], index: int, mistake: Mistake) -> Mistake:
    code = mistake.code
    previous, token = tokens[index - 1], tokens[index]
    spelling = text[token.start : token.end]
    if spelling == ":-" and code == "operator_clash":
        return _swallowed_stop(text, tokens, index, code) or _second_neck(text, tokens, index, mistake)
    if code != "operator_expected":
        return mistake
    for wrong in sorted(_MISSPELT, key=len, reverse=True):
        if text.startswith(wrong, token.start) and len(spelling.rstrip("(-")) <= len(wrong):
            advice = f"write {_MISSPELT[wrong]}{_or_dialect(wrong)}"
            return Mistake(code, f"{wrong} is not an operator; {advice}", token.start)
    for node, is_prefix in ((token, False), (previous, True)):
        name = text[node.start : node.end].removesuffix("(")
        if dialects := dialects_with_operator(name, is_prefix):
            return Mistake(
                code,
                f"{name} is {'a prefix' if is_prefix else 'an'} operator only with {flag_for(dialects)}",
                node.start,
            )
    if spelling.startswith(".") and not spelling.startswith(".."):
        return Mistake(code, _CROWDED_STOP, token.start)
    if token.kind == NAME and not spelling[0].isalpha() and spelling != "!":
        return Mistake(code, f"{spelling} is not an operator; is a space missing in it?", token.start)
    if "\n" in text[previous.end : token.start]:
        if _column(text, token) <= _column(text, tokens[0]):
            return Mistake(code, "missing full stop at the end of this clause", previous.end)
        return Mistake(code, "missing comma or full stop at the end of this line", previous.end)
    if spelling == "(" and previous.kind == VARIABLE:
        message = "a variable cannot take arguments; start the name with a small letter, or use call/N"
        return Mistake(code, message, previous.start)
    if spelling == "(" and previous.kind in (NAME, QUOTED_NAME):
        return Mistake(code, "no space may come between a name and its (", previous.end)
    return mistake


def _or_dialect(name: str) -> str:
    dialects = dialects_with_operator(name, False)
    return f", or use {flag_for(dialects)}" if dialects else ""


def _swallowed_stop(text: str, tokens: list[Node], index: int, code: str) -> Mistake | None:
    """In `p(X) :- X = Y.q(Z) :- r.` the dot was read as a selection from a dict."""
    for token in tokens[:index]:
        if text[token.start : token.end] == ".":
            head = text[token.end : tokens[index].start]
            if "\n" not in head and head.count("(") == head.count(")"):
                return Mistake(code, _CROWDED_STOP, token.start)
    return None


def _second_neck(text: str, tokens: list[Node], index: int, mistake: Mistake) -> Mistake:
    """Two clauses have run together. The second starts on the line of its `:-`."""
    while index > 0 and "\n" not in text[tokens[index - 1].end : tokens[index].start]:
        index -= 1
    if index == 0:
        return mistake
    last = tokens[index - 1]
    if last.kind == COMMA:
        return Mistake(mistake.code, "this comma ends a clause, so it should be a full stop", last.start)
    return Mistake(mistake.code, "missing full stop at the end of this clause", last.end)


def _column(text: str, token: Node) -> int:
    return token.start - text.rfind("\n", 0, token.start)
