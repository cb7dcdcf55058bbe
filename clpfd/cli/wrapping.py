"""Breaks long answers into lines, only where Prolog allows a line end."""

from __future__ import annotations

from clpfd.syntax.tokens import COMMA, END_OF_TEXT, Scanner

_LONGEST_INDENT = 24


def wrap(answer: str, width: int) -> str:
    return "\n".join(line if len(line) <= width else _wrap_line(line, width) for line in answer.split("\n"))


def _wrap_line(line: str, width: int) -> str:
    """Fill lines with whole elements where they fit. The rows of a matrix get a line each."""
    elements, opening = _elements(line)
    indent = " " * (opening if opening <= _LONGEST_INDENT else 4)
    lines = [""]
    for parts in elements:
        whole = " ".join(parts)
        fits = len(indent) + len(whole) <= width
        for index, part in enumerate([whole] if fits else parts):
            starts_row = index == 0 and part.startswith("[")
            if not lines[-1]:
                lines[-1] = part
            elif starts_row or len(lines[-1]) + 1 + len(part) > width:
                lines.append(indent + " " * (index > 0) + part)
            else:
                lines[-1] += " " + part
    return "\n".join(lines)


def _elements(line: str) -> tuple[list[list[str]], int]:
    """The line cut after each comma and grouped by outermost element, and where the first one starts."""
    elements: list[list[str]] = [[]]
    scanner = Scanner(line)
    start = depth = opening = 0
    while (token := scanner.next_token()).kind != END_OF_TEXT:
        last = line[token.end - 1]
        if last in "([{":
            depth += 1
            opening = opening or token.end
        elif last in ")]}":
            depth -= 1
        elif token.kind == COMMA:
            elements[-1].append(line[start : token.end].lstrip())
            start = token.end
            if depth <= 1:
                elements.append([])
    elements[-1].append(line[start:].lstrip())
    return elements, opening
