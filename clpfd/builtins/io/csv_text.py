"""What the library's csv.pl needs from Python: records to rows and back, by the module `csv`."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from io import StringIO
from itertools import islice
from typing import Any
from weakref import WeakKeyDictionary

from clpfd.builtins.io.arguments import chosen, input_arg, is_on, options_arg
from clpfd.builtins.io.files import open_stream
from clpfd.builtins.text.forms import any_text, atomic_text, character_arg, text_arg
from clpfd.host.streams import InputStream
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.syntax.literals import parse_number
from clpfd.terms.checks import atom_arg, bound_arg, list_arg, natural_arg
from clpfd.terms.errors import PrologError, domain_error, error
from clpfd.terms.names import END_OF_FILE
from clpfd.terms.order import compare
from clpfd.terms.term import Struct, Term, Var, atom, compound, deref, from_args, make_list

TOPIC = Topic("Comma-separated values", __name__)

_OPTIONS = """separator ignore_quotes strip convert case skip_header skip_lines functor arity match_arity
    decimal raw encoding bom buffer type(text)"""
_SAMPLED_ROWS = 50
_LINE = r"[^\r\n]*+(?:\r*\n|\r)"
_NUMBER_STARTS = frozenset("0123456789+-")
_SHEET_STARTS = frozenset("0123456789.,")
_WITH_COMMA = r"[-+]?(?:\d+,\d+|[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?)"
_CONVERTED = (
    r"[.,]\d+|\d+\.|[\d.,]+ ?%|\d+[-/]\d+"  # no number to us, but a number or a date to a spreadsheet
)
_AMBIGUOUS = r"[-+]?[1-9]\d{0,2}[.,]\d{3}"


def _needs_mark(text: str, has_commas: bool) -> bool:
    """A spreadsheet, or we, would take it for a formula or a number, or for such a text after its mark."""
    rest = text.lstrip("'")
    if rest.startswith(("\t", "\r", "sep=")) or (rest.lstrip()[:1] in ("=", "+", "-", "@") and rest != "-"):
        return True
    if rest[:1] in _SHEET_STARTS and re.fullmatch(_CONVERTED, rest):
        return True
    return rest[:1] in _NUMBER_STARTS and (
        parse_number(rest) is not None or (has_commas and re.fullmatch(_WITH_COMMA, rest) is not None)
    )


def as_spreadsheet_text(text: str, has_commas: bool = False) -> str:
    """`has_commas` says that numbers in this file may have a decimal comma."""
    return f"'{text}" if _needs_mark(text, has_commas) else text


def _given_separator(options: dict[str, Term], file_name: str) -> str:
    if "separator" not in options:
        return "\t" if file_name.lower().endswith(".tsv") else ""
    separator = character_arg(options["separator"])
    if separator in '"\r\n\0':
        raise domain_error("separator", options["separator"])
    return separator


def _fault(kind: str, stream: InputStream, line: int, problem: str) -> PrologError:
    return error(compound("syntax_error", compound("csv", atom(kind))), f"{stream.name}:{line}: {problem}")


class _Table:
    """The rows of a stream. It takes no more from the stream than the rows that it has given."""

    def __init__(self, given: Term, is_whole: bool) -> None:
        self.given = given
        self.options = options = _options(given)
        self.functor = atom_arg(options.get("functor", atom("row")))
        self.converts, self.strips = is_on(options, "convert", True), is_on(options, "strip")
        self.has_marks, self.has_quotes = not is_on(options, "raw"), not is_on(options, "ignore_quotes")
        self.case = {"up": str.upper, "down": str.lower}.get(
            chosen(options, "case", "preserve", "up", "down")
        )
        self.decimal = chosen(options, "decimal", "point", "comma")
        arity = options.get("arity")
        self.arity = None if arity is None or isinstance(arity, Var) else natural_arg(arity)
        self.matches_arity = is_on(options, "match_arity", is_whole or self.arity is not None)
        self.separator = ""
        self.usual_arity = 0  # among the first rows; 0 until they have been seen
        self.count = 0  # of records, the empty ones too
        self.line = self.first_line = 0  # the latest that was read, and that of the first row
        self.lines: list[str] = []  # of the record being read

    def _split(self, lines: Iterable[str], separator: str) -> Iterator[list[str]]:
        quoting: Any = csv.QUOTE_MINIMAL if self.has_quotes else csv.QUOTE_NONE
        skips = self.strips and separator != " "
        return csv.reader(lines, delimiter=separator, quoting=quoting, strict=True, skipinitialspace=skips)

    def _lines(self, stream: InputStream) -> Iterator[str]:
        find = re.compile(_LINE).match
        while True:
            text, start = stream.window()
            found = find(text, start)
            if found is None or text[found.end() - 1] == "\r" and not text[found.end() :].strip("\r"):
                if stream.fetch():
                    continue
                text, start = stream.window()
                found = find(text, start)
            end = len(text) if found is None else found.end()
            if end == start:
                return
            stream.skip_to(end)
            self.line += 1
            self.lines.append(text[start:end])
            yield self.lines[-1]

    def _start(self, stream: InputStream) -> None:
        """Skip what comes before the table, and see how it is laid out."""
        self.line, lines = stream.position()[1] - 1, self._lines(stream)
        for _ in zip(range(natural_arg(self.options.get("skip_lines", 0))), lines, strict=False):
            pass
        comment = any_text(self.options["skip_header"]) if "skip_header" in self.options else None
        declared = ""
        while True:
            text, start = stream.window()
            if "\n" not in text[start:] and len(text) - start < 1 << 16 and stream.fetch():
                continue
            if found := re.match(r'"?sep=([^\w"\r\n\0])"?\1*[\r\n]', text[start:]):
                declared = found[1]
            elif comment is None or start == len(text) or not text.startswith((comment, "\r", "\n"), start):
                break
            next(lines)
        sample = text[start:]
        if re.match("(?:[^\0]\0){4}|(?:\0[^\0]){4}", sample) and re.search("\0[\r\n]|[\r\n]\0", sample):
            problem = "it is UTF-16 with no byte-order mark; give encoding(utf16le) or encoding(utf16be)"
            raise _fault("encoding", stream, 1, problem)
        self._choose_separator(sample, _given_separator(self.options, stream.name) or declared)

    def _choose_separator(self, sample: str, known: str) -> None:
        """The one that gives most rows of the sample the same number of fields. `csv.Sniffer` needs all."""
        lines, shares, arities = re.findall(f"{_LINE}|.+", sample), {}, {}
        # Commas that all stand between digits are more likely decimal signs than semicolons are text.
        data = "".join(lines[1:]) if any("," in line for line in lines[1:]) else sample
        for choice in known or (",;\t" if re.search(r"\D,|,\D", data) else ";\t,"):
            counts: Counter[int] = Counter()
            with suppress(csv.Error):
                counts.update(len(row) for row in islice(self._split(lines, choice), _SAMPLED_ROWS) if row)
            count, arities[choice] = max(((count, arity) for arity, count in counts.items()), default=(1, 1))
            if choice in (known, ",") or (arities[choice] > 1 and 2 * count >= counts.total()):
                shares[choice] = count if arities[choice] > 1 else 0
        self.separator = max(shares, key=shares.__getitem__)
        self.usual_arity = arities[self.separator]
        if self.separator == ";" and not self.options.keys() & {"separator", "decimal"}:
            self.decimal = ""  # a spreadsheet writes semicolons where the comma is the decimal sign

    def rows(self, stream: InputStream) -> Iterator[Term]:
        if not self.usual_arity:
            self._start(stream)
        keeps_empty = self.usual_arity == 1 or self.options.get("match_arity") is atom("false")
        records = self._split(self._lines(stream), self.separator)
        while True:
            self.lines.clear()
            line = self.line + 1
            try:
                fields = next(records, None)
            except csv.Error as fault:
                is_open = "end of data" in str(fault)
                problem = (
                    "a quote is not closed" if is_open else 'text follows a closing quote; write "" for "'
                )
                raise _fault("quote", stream, line if is_open else self.line, problem) from None
            if fields is None:
                return
            self.count += 1
            if len(fields) < 2 and not keeps_empty and not self.lines[0].strip(" \t\r\n\x1a"):
                continue
            values = [self._value(field, stream) for field in fields or [""]]
            self.first_line = self.first_line or line
            if self.arity is None:
                self.arity = len(values)
            elif len(values) != self.arity and self.matches_arity:
                raise self._mismatch(stream, line, len(values))
            yield from_args(self.functor, values)

    def tell_arity(self, machine: Machine) -> bool:
        return self.arity is None or machine.unify(self.options.get("arity", self.arity), self.arity)

    def _mismatch(self, stream: InputStream, line: int, found: int) -> PrologError:
        if "arity" in self.options and not isinstance(self.options["arity"], Var):
            problem = f"{line}: the option arity asks for another number of fields"
        elif self.arity != self.usual_arity and self.arity is not None and self.arity < found:
            problem = f"{self.first_line}: this looks like a title; delete it, or give skip_lines({line - 1})"
            if self.arity == 1 and self.separator != ",":
                problem += "; for a file of one column, give separator(',')"
        else:
            problem = (
                f"{line}: this row has not as many fields as line {self.first_line}, with {self.separator!r}"
                " between them; match_arity(false) allows that"
            )
        formal = compound("domain_error", compound("row_arity", self.arity), found)
        return error(formal, f"{stream.name}:{problem}")

    def _value(self, text: str, stream: InputStream) -> Term:
        if self.strips and '"{}"'.format(text.replace('"', '""')) not in "".join(self.lines):
            text = text.strip(" \t")
        first = text[:1]
        if first in _NUMBER_STARTS and self.converts:
            if len(text) < 19 and text.isascii() and text.isdigit():
                return int(text)
            number = parse_number(text if self.decimal == "point" else self._with_point(text, stream))
            if number is not None:
                return number
        elif (
            first == "'"
            and self.has_marks
            and _needs_mark(text, self.separator == ";" or self.decimal == "comma")
        ):
            text = text[1:]
        return atom(text if self.case is None else self.case(text))

    def _with_point(self, text: str, stream: InputStream) -> str:
        if not self.decimal and re.fullmatch(_AMBIGUOUS, text):
            problem = f"{text} may be a fraction or thousands; give decimal(point) or decimal(comma)"
            raise _fault("number", stream, self.line, problem)
        return (
            text.replace(".", "").replace(",", ".")
            if re.fullmatch(_WITH_COMMA, text) and (self.decimal or "," in text)
            else text
        )


class _Tables(WeakKeyDictionary[InputStream, _Table]):
    """Those that are being read a row at a time."""


@contextmanager
def _any_field_size() -> Iterator[None]:
    before = csv.field_size_limit(2**31 - 1)
    try:
        yield
    finally:
        csv.field_size_limit(before)


def _options(term: Term) -> dict[str, Term]:
    return options_arg(term, "csv_option", _OPTIONS)


@TOPIC.builtin("$csv_open(+File, +Mode, -Stream, +Options)")
def csv_open(machine: Machine, name: Term, mode: Term, handle: Term, options: Term) -> bool:
    settings = {**_options(options), "newline": atom("posix")}
    return machine.unify(handle, open_stream(machine, name, text_arg(mode), settings).handle)


@TOPIC.builtin("$csv_rows(+Stream, -Rows, +Options)")
def csv_rows(machine: Machine, stream: Term, rows: Term, options: Term) -> bool:
    table = _Table(options, is_whole=True)
    with _any_field_size():
        found = list(table.rows(input_arg(machine, stream)))
    return table.tell_arity(machine) and machine.unify(rows, make_list(found))


@TOPIC.builtin("$csv_row(+Stream, -Row, -Count, +Options)")
def csv_row(machine: Machine, handle: Term, row: Term, count: Term, options: Term) -> bool:
    stream, tables = input_arg(machine, handle), machine.runtime.state(_Tables)
    table = tables.get(stream)
    if table is None or compare(table.given, options) != 0:
        table = tables[stream] = _Table(options, is_whole=False)
    with _any_field_size():
        found = next(table.rows(stream), END_OF_FILE)
    return table.tell_arity(machine) and machine.unify(row, found) and machine.unify(count, table.count)


@TOPIC.builtin("$csv_text(+Rows, +File, -Text, +Options)")
def csv_text(machine: Machine, rows: Term, file: Term, result: Term, options: Term) -> bool:
    """All of it, so that a faulty row is met before a file is emptied."""
    settings, text = _options(options), StringIO()
    separator = _given_separator(settings, text_arg(file)) or ","
    is_raw = is_on(settings, "raw")
    point = "," if chosen(settings, "decimal", "point", "comma") == "comma" else "."
    plain = csv.writer(text, delimiter=separator)
    quoting = csv.writer(text, delimiter=separator, quoting=csv.QUOTE_ALL)
    # A reader that expects another separator must not find one.
    is_misleading = re.compile("[" + ";\t".replace(separator, "") + "]").search

    def spelled(field: Term) -> str:
        spelling = atomic_text(field)
        if isinstance(field, (int, float)):
            return spelling.replace(".", point)
        return spelling if is_raw else as_spreadsheet_text(spelling, separator == ";" or point == ",")

    for row in list_arg(rows):
        machine.poll()
        row = bound_arg(row)
        fields = [spelled(deref(field)) for field in row.args()] if isinstance(row, Struct) else []
        writer = quoting if not is_raw and is_misleading("".join(fields)) else plain
        writer.writerow([] if fields == [""] else fields)
    return machine.unify(result, text.getvalue())
