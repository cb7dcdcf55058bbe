"""Runs the grammar's LALR tables over a clause's tokens, to find how its brackets nest."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from clpfd.syntax.errors import Mistake
from clpfd.syntax.tokens import END, END_OF_TEXT, STRAY, TABLES, Node, Scanner
from clpfd.vectors import vec

_CLOSERS: Final = {"(": ")", "[": "]", "{": "}"}

# Lark's tables as arrays of machine integers.
_START: Final[i64] = TABLES.start
_SYMBOLS: Final[i64] = len(TABLES.symbols)
_ACTIONS: Final[vec[i64]] = vec[i64]([action for row in TABLES.actions for action in row])
_MAKES: Final[vec[i64]] = vec[i64]([symbol for symbol, _ in TABLES.rules])
_TAKES: Final[vec[i64]] = vec[i64]([length for _, length in TABLES.rules])
_IS_GROUP: Final[vec[i64]] = vec[i64]([int(name[0] != "_") for name in TABLES.symbols])


def parse_clause(scanner: Scanner, token: Node, stop_is_optional: bool) -> list[Node]:
    """The items of the clause that starts with this token, and last its full stop."""
    nodes: list[Node] = []
    count: i64 = 0  # of those in use: deleting the others would be slow
    # Pairs of a state, and the index in `nodes` of the first node of the symbol that led to it.
    stack = vec[i64]([_START] * 32)
    top: i64 = 0
    while True:
        kind = token.kind
        if kind == END_OF_TEXT and stop_is_optional:
            kind = END
        action: i64 = 0 if kind == STRAY else _ACTIONS[stack[top] * _SYMBOLS + kind]
        if action == 0:
            raise _unexpected(scanner.text, token, nodes[:count])
        if action > 0:
            if count < len(nodes):
                nodes[count] = token
            else:
                nodes.append(token)
            mark, count = count, count + 1
            if kind == END:
                return nodes[:count]
            token = scanner.next_token()
        else:
            made = _MAKES[-action - 1]
            top -= 2 * _TAKES[-action - 1]
            mark = stack[top + 3]
            if _IS_GROUP[made]:
                nodes[mark] = Node(made, nodes[mark].start, nodes[count - 1].end, nodes[mark:count])
                count = mark + 1
            action = _ACTIONS[stack[top] * _SYMBOLS + made]
        top += 2
        if top == len(stack):
            stack = vec[i64]([stack[index % top] for index in range(2 * top)])
        stack[top], stack[top + 1] = action - 1, mark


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
