"""The lines of a narration, and their layout as text."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from clpfd.explain.following import Place, Visit
from clpfd.host.standard import standard_stream
from clpfd.host.streams import OutputStream
from clpfd.store.domain import Domain
from clpfd.store.variable import IntVar
from clpfd.terms.term import Var

GOAL = "goal"
CUT_SHORT = "stop"

_WIDTH = 100
_ASIDE_COLUMN = 56
_PAINT = re.compile("\x1b.*?m")
_VERB_WIDTH = 12
_MAX_LEVEL = 12
BOLD, FAINT, CODE = "1", "2", "36"
_COLOURS = {"eliminate": "35", "substitute": "36", "match": "36", "try": "33", "fail": "31", "solve": "32"}


class Line(NamedTuple):
    verb: str
    text: str
    note: str  # the reason
    level: int  # how many decisions are open
    place: Place
    about: tuple[Visit, ...]  # the constraints at work
    decided: tuple[Var | IntVar, Domain] | None = None  # what the line tells before the store has it


def wants_colour() -> bool:
    is_capable = os.name == "posix" and os.environ.get("TERM") != "dumb"
    return is_capable and standard_stream("stdout").isatty() and not os.environ.get("NO_COLOR")


def painted(text: str, colour: str, has_colour: bool) -> str:
    return f"\x1b[{colour}m{text}\x1b[0m" if has_colour and colour and text else text


def write_lines(stream: OutputStream, *lines: str) -> None:
    """The first starts a new line, if the program has left one unfinished."""
    stream.write("\n" * bool(stream.column) + "".join(f"{line}\n" for line in lines))


def with_aside(text: str, aside: str, has_colour: bool) -> str:
    """Text, which may be painted, with a faint comment to its right."""
    gap = " " * max(_ASIDE_COLUMN - len(_PAINT.sub("", text)), 2)
    return text + (aside and gap + painted(f"% {aside}", FAINT, has_colour))


def _wrapped(text: str, width: int) -> list[str]:
    """A long substitution breaks between its halves, and anything long after a comma."""
    if len(text) <= width:
        return [text]
    rows = []
    for half in re.split("(?<=  becomes)  ", text):
        rows.append("")
        for piece in re.split("(?<=, )", half):
            if rows[-1] and len(rows[-1] + piece) > width:
                rows.append("")
            rows[-1] += piece
    return [row.rstrip() for row in rows]


class Printer:
    def __init__(self, stream: OutputStream, has_colour: bool) -> None:
        self._stream = stream
        self._has_colour = has_colour
        self._place: Place | None = None  # of the goal before

    def __call__(self, line: Line) -> None:
        write_lines(self._stream, self._layout(line).rstrip())

    def _layout(self, line: Line) -> str:
        if line.verb == CUT_SHORT:
            return f"% {line.text}"
        indent = "  " * min(line.level, _MAX_LEVEL)
        if line.verb == GOAL:
            aside = ", ".join(filter(None, [str(line.place) * (line.place != self._place), line.note]))
            self._place = line.place
            return with_aside(indent + painted(line.text, BOLD, self._has_colour), aside, self._has_colour)
        margin = len(indent) + 4 + _VERB_WIDTH
        verb = painted(line.verb.ljust(_VERB_WIDTH), _COLOURS.get(line.verb, ""), self._has_colour)
        rows = _wrapped(line.text, _WIDTH - margin)
        if line.note:
            note = painted(f"({line.note})", FAINT, self._has_colour)
            fits = margin + len(rows[-1] + line.note) + 4 <= _WIDTH
            rows[-1:] = [f"{rows[-1]}  {note}"] if fits else [rows[-1], note]
        return f"{indent}    {verb}" + ("\n" + " " * margin).join(rows)
