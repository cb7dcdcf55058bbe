"""How the text of other Prolog systems differs: their operators, and what double quotes make."""

from __future__ import annotations

import re
from typing import Final, NamedTuple

from clpfd.syntax.tokens import END_OF_TEXT, Scanner


class Syntax(NamedTuple):
    double_quotes: str
    # Those that are new or different, as a priority, a kind and names.
    operators: list[tuple[int, str, str]]


SYNTAXES: Final = {
    "swi": Syntax("string", []),
    "sicstus": Syntax(
        "codes",
        [
            (1200, "xfx", "+: -: +? -?"),
            (1150, "fx", "block mode"),
            (1100, "xfy", "do"),
            (760, "yfx", "#<=>"),
            (750, "xfy", "#=>"),
            (750, "yfx", "#<="),
            (550, "xfx", ".."),
            (500, "yfx", "\\"),
            (490, "yfx", "?"),
            (400, "yfx", "/> /<"),
        ],
    ),
    "gnu": Syntax(
        "codes",
        [
            (750, "xfy", r"#<=> #\<=>"),
            (740, "xfy", r"#==> #\==>"),
            (730, "xfy", "##"),
            (730, "yfx", r"#\/ #\\/"),
            (720, "yfx", "#\\/\\"),
            (700, "xfx", r"#=# #\=# #<# #=<# #># #>=#"),
        ],
    ),
    "scryer": Syntax(
        "chars",
        [(950, "fy", "*"), (900, "fx", "$ $-"), (201, "xfx", "+\\"), (150, "fx", "#")],
    ),
    "eclipse": Syntax(
        "string",
        [
            (1200, "xfx", "?- if"),
            (1190, "fx", "delay"),
            (1180, "fx", "-?->"),
            (1100, "xfy", "do"),
            (1050, "xfx", "from"),
            (1050, "fy", "import reexport"),
            (1000, "fy", "demon export global local mode"),
            (900, "fy", "not once ~"),
            (900, "xfx", "infers"),
            (790, "yfx", "<=> #<=>"),
            (780, "yfx", "=> #=>"),
            (770, "yfx", "or #\\/"),
            (760, "yfx", "and #/\\"),
            (750, "fy", "neg #\\+"),
            (750, "xfx", "isd"),
            (700, "xfx", r":: #:: $:: #<= ## ~= $= $\= $< $=< $> $>= &:: &= &\= &< &=< &> &>="),
            (650, "xfx", "@ of with"),
            (600, "xfx", ".."),
        ],
    ),
}

_ECLIPSE_LIBRARY: Final = re.compile(
    r"(lib\(|use_module\(library\()\s*'?(ic|g?fd|suspend|eplex|branch_and_bound|propia)(_\w+)?'?\s*\)"
)


def is_for_eclipse(name: str, text: str) -> bool:
    """Whether a file's name or one of its directives says so, before any that chooses among systems."""
    if name.lower().endswith(".ecl"):
        return True
    if "lib" not in text or not _ECLIPSE_LIBRARY.search(text):
        return False
    scanner = Scanner(text)
    while (tokens := scanner.rest_of_clause())[-1].kind != END_OF_TEXT:
        clause = "".join([text[token.start : token.end] for token in tokens])
        if clause.startswith((":-if(", ":-expects_dialect(")):
            return False
        if clause.startswith((":-", "?-")) and _ECLIPSE_LIBRARY.search(clause):
            return True
    return False


def dialects_with_operator(name: str, is_prefix: bool) -> list[str]:
    """ECLiPSe's files select it themselves, and its words such as `or` are more often slips."""
    found = [
        dialect
        for dialect, syntax in SYNTAXES.items()
        for _, kind, names in syntax.operators
        if name in names.split() and kind.startswith("f") == is_prefix
    ]
    return [dialect for dialect in found if dialect != "eclipse" or name.startswith(("::", "$"))]


def flag_for(dialects: list[str]) -> str:
    return f"--dialect {' or '.join(dialects)}"
