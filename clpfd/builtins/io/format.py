"""format/1,2,3 and its older relatives."""

from __future__ import annotations

import re
from functools import lru_cache

from clpfd.arithmetic.evaluation import evaluate
from clpfd.builtins.io.arguments import captured, output_arg, write_to
from clpfd.builtins.io.columns import Columns
from clpfd.builtins.io.format_numbers import decimal, floating, in_radix
from clpfd.builtins.io.writing import (
    canonical_text,
    check_length,
    plain_text,
    portrayed_text,
    quoted_text,
    text_with_options,
    write_options,
)
from clpfd.builtins.text.forms import atomic_text, code_arg, text_arg
from clpfd.host.streams import OutputStream
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.syntax.characters import is_character_code
from clpfd.syntax.numerals import parse_digits
from clpfd.terms.checks import list_arg
from clpfd.terms.errors import PrologError, domain_error, error, existence_error
from clpfd.terms.term import NIL, Struct, Term, atom, compound, deref, split_list

TOPIC = Topic("Formatted output", __name__)

_DIRECTIVE = re.compile(r"([^~]*)(?:~([0-9]+|\*|`.|):?(.?))?", re.DOTALL)
_WRITERS = {"w": plain_text, "q": quoted_text, "p": portrayed_text, "k": canonical_text}
_DEFAULT_COLUMN_WIDTH = 8


@lru_cache
def _parse(template: str) -> list[tuple[str, str, str]]:
    """Each directive as the text before it, its numeric argument and its letter (None after the last)."""
    return [(match[1], match[2], match[3]) for match in _DIRECTIVE.finditer(template) if match[0]]


def _format_error(problem: str) -> PrologError:
    return error(compound("format", atom(problem)))


def _wrong_argument(letter: str, argument: Term, expected: str) -> PrologError:
    return error(compound("format_argument_type", atom(letter), argument), f"~{letter} needs {expected}")


class _Formatter:
    def __init__(self, machine: Machine, stream: OutputStream, arguments: list[Term], module: Term) -> None:
        self.machine = machine
        self.out = Columns(stream)
        self.arguments = arguments[::-1]
        self.module = module

    def run(self, template: str) -> bool:
        try:
            for text, number, letter in _parse(template):
                if text:
                    self.out.write(text)
                if letter is not None and not self.directive(letter, self.count(number) if number else None):
                    return False
        finally:
            self.out.flush()
        if self.arguments:
            raise _format_error("too many arguments")
        return True

    def next(self) -> Term:
        if not self.arguments:
            raise _format_error("not enough arguments")
        return deref(self.arguments.pop())

    def count(self, number: str) -> int:
        if number[0] == "`":
            return ord(number[1])
        count = self.next() if number == "*" else parse_digits(number)
        if not isinstance(count, int) or count < 0:
            raise _format_error("no or negative integer for `*' argument")
        check_length(self.machine, count)
        return count

    def directive(self, letter: str, count: int | None) -> bool:
        out = self.out
        if letter in _WRITERS:
            out.write(_WRITERS[letter](self.machine, self.next()))
        elif letter == "t":
            out.fill_point(" " if count is None else code_arg(count))
        elif letter == "|":
            out.stop_at(out.column if count is None else count)
        elif letter == "+":
            out.stop_at(out.last_stop + (_DEFAULT_COLUMN_WIDTH if count is None else count))
        elif letter == "@":
            goal = compound(":", self.module, self.next())
            text = captured(self.machine, lambda: self.machine.once(goal), out.column)
            out.write(text or "")
            return text is not None
        else:
            out.write(self.text(letter, count))
        return True

    def text(self, letter: str, count: int | None) -> str:
        match letter:
            case "n":
                return "\n" * (1 if count is None else count)
            case "d" | "D":
                return decimal(self.integer(letter), count or 0, "," if letter == "D" else "")
            case "e" | "f" | "g":
                return floating(evaluate(self.next()), 6 if count is None else count, letter)
            case "a" | "s":
                return self.name(letter)
            case "c":
                code = self.next()
                if not isinstance(code, int) or not is_character_code(code):
                    raise _wrong_argument(letter, code, "a character code")
                return chr(code) * (1 if count is None else count)
            case "r" | "R":
                radix = 8 if count is None else count
                if not 2 <= radix <= 36:
                    raise domain_error("radix", radix)
                digits = in_radix(self.integer(letter), radix)
                return digits.upper() if letter == "R" else digits
            case "I":
                return decimal(self.integer(letter), 0, "" if count == 0 else "_", count or 3)
            case "W":
                return text_with_options(self.machine, self.next(), write_options(self.next()))
            case "N":
                return "\n" if self.out.column else ""
            case "i":
                self.next()
                return ""
            case "~":
                return "~"
        raise existence_error("format_character", atom(letter or "\0"), "write ~~ for a tilde")

    def integer(self, letter: str) -> int:
        argument = self.next()
        value = argument if isinstance(argument, int) else evaluate(argument)
        if not isinstance(value, int):
            raise _wrong_argument(letter, argument, "an integer; use ~f or ~w for a float")
        return value

    def name(self, letter: str) -> str:
        argument = self.next()
        try:
            if letter == "s":
                return text_arg(argument)
            return atomic_text(argument)
        except PrologError:
            raise _wrong_argument(letter, argument, "text; ~w writes any term") from None


def _format(machine: Machine, stream: OutputStream, template: Term, arguments: Term) -> bool:
    module, arguments = machine.database.strip_module(arguments)
    items, tail = split_list(arguments)
    formatter = _Formatter(machine, stream, items if tail is NIL else [arguments], module.name)
    return formatter.run(text_arg(template))


def format_text(machine: Machine, template: Term, arguments: Term = NIL) -> str:
    """What format/2 would write."""
    return captured(machine, lambda: _format(machine, machine.streams.output, template, arguments)) or ""


@TOPIC.builtin("format(+Template)")
@TOPIC.builtin("format(+Template, :Arguments)")
def format_to_output(machine: Machine, template: Term, arguments: Term = NIL) -> bool:
    """Writes Template, with its directives filled in from the list Arguments.

    `~w` write, `~q` and `~p` writeq, `~k` write_canonical, `~W` write_term, `~a` atom, `~s` string or codes,
    `~c` character code, `~d` integer, `~D` with commas, `~I` with underscores, `~Nr` in radix N,
    `~Nf` with N decimals, `~e` and `~g` floats, `~n` new line, `~N` new line if needed, `~i` skip one,
    `~@` call a goal, `~~` a tilde. `~N|` stops a column at position N, `~N+` N after the last stop;
    `~t` marks where the padding goes. `*` takes N from the arguments, and a back quote from a character.
    """
    return _format(machine, machine.streams.output, template, arguments)


@TOPIC.builtin("format(+Sink, +Template, :Arguments)")
def format_to_sink(machine: Machine, sink: Term, template: Term, arguments: Term) -> bool:
    """As format/2, to a stream, or to atom(A), string(S), codes(Cs) or chars(Cs)."""
    if isinstance(sink, Struct):
        return write_to(machine, sink, lambda: format_to_output(machine, template, arguments))
    return _format(machine, output_arg(machine, sink), template, arguments)


@TOPIC.builtin("print_message_lines(+Stream, +Prefix, +Lines:list)")
def print_message_lines(machine: Machine, stream: Term, prefix: Term, lines: Term) -> bool:
    """Writes Lines, whose items are Template, Template-Arguments or nl, with Prefix before each line."""
    start = "" if isinstance(prefix, Struct) else format_text(machine, prefix)
    output_arg(machine, stream).write(lines_text(machine, lines, start) + "\n")
    return True


def lines_text(machine: Machine, lines: Term, start: str = "") -> str:
    text = start
    for item in list_arg(lines):
        if item is atom("nl"):
            text += "\n" + start
        elif isinstance(item, Struct) and item.functor.arity > 1 and item.functor.name.name in ("-", "ansi"):
            template, arguments = item.args()[-2:]
            text += format_text(machine, template, arguments)
        elif item is not atom("flush"):
            text += format_text(machine, item)
    return text
