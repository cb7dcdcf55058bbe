"""Runs the grammar's LALR tables over a clause's tokens, to find how its brackets nest."""

from __future__ import annotations

from typing import Final

from clpfd.syntax.errors import Mistake
from clpfd.syntax.tokens import END, END_OF_TEXT, STRAY, TABLES, Node, Scanner

_ACTIONS: Final = TABLES.actions
_START: Final = TABLES.start
_MAKES: Final = [symbol for symbol, _ in TABLES.rules]
_TAKES: Final = [length for _, length in TABLES.rules]
_IS_GROUP: Final = [not TABLES.symbols[symbol].startswith("_") for symbol in _MAKES]
_CLOSERS: Final = {"(": ")", "[": "]", "{": "}"}


def parse_clause(scanner: Scanner, token: Node, stop_is_optional: bool) -> list[Node]:
    """The items of the clause that starts with this token, and last its full stop."""
    nodes: list[Node] = []
    states = [_START]
    # For each state, the index in `nodes` of the first node of the symbol that led to it.
    marks = [0]
    top = 0
    while True:
        kind = token.kind
        if kind == END_OF_TEXT and stop_is_optional:
            kind = END
        action = 0 if kind == STRAY else _ACTIONS[states[top]][kind]
        if action == 0:
            raise _unexpected(scanner.text, token, nodes)
        if action > 0:
            mark = len(nodes)
            nodes.append(token)
            if kind == END:
                return nodes
            token = scanner.next_token()
        else:
            rule = -action - 1
            top -= _TAKES[rule]
            mark = marks[top + 1]
            if _IS_GROUP[rule]:
                group = Node(_MAKES[rule], nodes[mark].start, nodes[-1].end, nodes[mark:])
                del nodes[mark + 1 :]
                nodes[mark] = group
            action = _ACTIONS[states[top]][_MAKES[rule]]
        top += 1
        if top == len(states):
            states.append(action - 1)
            marks.append(mark)
        else:
            states[top] = action - 1
            marks[top] = mark


def _unexpected(text: str, token: Node, nodes: list[Node]) -> Mistake:
    found = text[token.start : token.start + 1]
    if token.kind == STRAY:
        if found == "/":
            return Mistake("end_of_file_in_block_comment", "this comment has no closing */", token.start)
        if found in "'\"`":
            return Mistake("end_of_file_in_quoted", f"this {found} is never closed", token.start)
        return Mistake("illegal_character", f"illegal character U+{ord(found):04X}", token.start)
    opener = _open_bracket(text, nodes)
    if opener < 0:
        if token.kind == END_OF_TEXT:
            return Mistake("end_of_file", "missing full stop at the end of the clause", nodes[-1].end)
        if token.kind == END:
            return Mistake("end_of_clause", "a term must come before the full stop", token.start)
        return Mistake("cannot_start_term", f"this {found} closes no bracket", token.start)
    bracket = text[opener]
    closer = _CLOSERS[bracket]
    if token.kind == END or token.kind == END_OF_TEXT:
        return Mistake("cannot_start_term", f"this {bracket} has no matching {closer}", opener)
    if found == closer:
        return Mistake("cannot_start_term", "a term must come between ( and )", token.start)
    return Mistake("cannot_start_term", f"expected {closer} before this {found}", token.start)


def _open_bracket(text: str, nodes: list[Node]) -> int:
    """The offset of the innermost bracket that is still open, or -1."""
    closed = 0
    for node in reversed(nodes):
        last = text[node.end - 1]
        if node.parts or node.is_number():  # 0'( is no bracket
            continue
        if last in ")]}":
            closed += 1
        elif last in _CLOSERS:
            if closed == 0:
                return node.end - 1
            closed -= 1
    return -1
