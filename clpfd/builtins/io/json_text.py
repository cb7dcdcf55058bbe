"""What the library's http_json.pl needs from Python: JSON to terms and back, by the module `json`."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from json import JSONDecodeError, JSONDecoder
from json.encoder import encode_basestring
from typing import NoReturn

from clpfd.builtins.io.arguments import chosen, input_arg, is_on, options_arg
from clpfd.builtins.io.files import text_stream
from clpfd.builtins.io.writing import check_length, plain_text
from clpfd.builtins.text.forms import any_text, atomic_text
from clpfd.host.streams import InputStream
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.syntax.dicts import DICT
from clpfd.syntax.literals import text_as
from clpfd.syntax.numerals import parse_digits
from clpfd.terms.checks import atom_arg, bound_arg, list_arg, natural_arg, wrong_type
from clpfd.terms.errors import PrologError, domain_error, error, resource_error, type_error
from clpfd.terms.order import compare
from clpfd.terms.term import CONS, NIL, Atom, Struct, Term, Var, atom, compound, deref, functor, make_list

TOPIC = Topic("JSON", __name__)

_OPTIONS = """null true false string value_string_as tag default_tag end_of_file as width step tab indent
    serialize_unknown"""
_OBJECT = functor("json", 1)
_WORDS = {True: "true", False: "false", None: "null"}
# A stream may hold several values, but nothing else may follow one on its line.
_STRAY = r'[ \t]*(?![-\d"[{ \t\r\n]|true|false|null).'
_TEXT = r'"(?:[^"\\]|\\.)*"?'
# SWI-Prolog allows a comma after the last item. The group is what must stay as it is.
_LAST_COMMA = rf"({_TEXT}|[\[{{]\s*,)|,(?=\s*[\]}}])"


class _Form:
    """The terms that stand for JSON: dicts and strings, or json/1 and atoms."""

    def __init__(self, machine: Machine, name: Term, options: Term) -> None:
        self.machine = machine
        self.options = given = options_arg(options, "json_option", _OPTIONS)
        self.has_dicts = name is atom("dict")
        default = ("string", "atom") if self.has_dicts else ("atom", "string")
        self.text = chosen(given, "string" if "string" in given else "value_string_as", *default)
        self.tag = atom_arg(given["tag"]).name if "tag" in given else None
        self.constants = {
            word: given.get(word, atom(word) if self.has_dicts else compound("@", atom(word)))
            for word in _WORDS.values()
        }


class _Refused(ValueError):
    """Python's reader takes this piece of text, and JSON does not."""


def _refuse(spelling: str) -> NoReturn:
    raise _Refused(spelling)


class _Reader(_Form):
    def term(self, value: object) -> Term:
        """Objects are terms already."""
        if isinstance(value, str):
            value.encode()  # half of a pair of surrogates is no character
            return value if self.text == "string" else atom(value)
        if isinstance(value, list):
            return make_list([self.term(item) for item in value])
        return self.constants[_WORDS[value]] if value is None or isinstance(value, bool) else value

    def object_of(self, fields: list[tuple[str, object]]) -> Term:
        self.machine.poll()
        "".join([key for key, _ in fields]).encode()
        if not self.has_dicts:
            return compound("json", make_list([compound("=", atom(k), self.term(v)) for k, v in fields]))
        named = dict(fields)
        if len(named) < len(fields):
            keys = sorted(key for key, _ in fields)
            raise error(compound("duplicate_key", atom(next(a for a, b in pairwise(keys) if a == b))))
        tag = self.options.get("default_tag", Var())
        if self.tag is not None and isinstance(named.get(self.tag), str):
            tag = atom(str(named.pop(self.tag)))
        pairs: list[Term] = [compound("-", atom(key), self.term(named[key])) for key in sorted(named)]
        return Struct(DICT, tag, make_list(pairs), None)

    def read(self, stream: InputStream, is_whole: bool) -> Term:
        decoder = JSONDecoder(
            object_pairs_hook=self.object_of,
            parse_int=lambda text: -parse_digits(text[1:]) if text[0] == "-" else parse_digits(text),
            parse_float=lambda text: float(text) if math.isfinite(float(text)) else _refuse(text),
            parse_constant=_refuse,
            strict=False,
        )
        while stream.peek() in (" ", "\t", "\r", "\n"):
            stream.read_character()
        if not stream.peek():
            if "end_of_file" in self.options:
                return self.options["end_of_file"]
            raise _fault(stream, stream.window()[1], "there is no value", "unexpected_end_of_file")
        while is_whole and stream.fetch():
            pass
        while True:
            text, start = stream.window()
            try:
                try:
                    value, end = decoder.raw_decode(text, start)
                except JSONDecodeError as fault:
                    if text[fault.pos : fault.pos + 1] not in ("]", "}", ","):
                        raise
                    rest = re.sub(_LAST_COMMA, lambda piece: piece[1] or " ", text[start:])
                    value, end = decoder.raw_decode(text[:start] + rest, start)
                found, problem = self.term(value), ""
            except JSONDecodeError as fault:
                end, problem = fault.pos, fault.msg.lower().removesuffix(" at").removesuffix(" starting")
            except (_Refused, UnicodeEncodeError) as fault:
                end, problem = _place_of(fault, text, start)
            # Until the line has ended, more of the value may come, or something that may not follow it.
            is_cut = problem.startswith("unterminated") or ("\n" not in text[end:] and len(text) - end < 20)
            if is_cut and stream.fetch():
                for _ in range(3 if stream.can_move() else 0):  # each retry reads the value from its start
                    stream.fetch()
                continue
            moved = stream.window()[1] - start
            stray = re.compile(r"[ \t\r\n]*[^ \t\r\n]" if is_whole else _STRAY).match(text, end)
            if stray and not problem:
                end, problem = stray.end() - 1, "text follows the value"
            stream.skip_to(end + moved + bool(problem))
            if problem:
                raise _fault(stream, end + moved, problem)
            return found


def _place_of(fault: Exception, text: str, start: int) -> tuple[int, str]:
    """Python's reader does not tell where these are."""
    if isinstance(fault, UnicodeEncodeError):
        escape = re.compile(f"\\\\u{ord(fault.object[fault.start]):x}", re.IGNORECASE).search(text, start)
        return escape.start() if escape else start, "this is only half of a character"
    pieces = re.compile(f"{_TEXT}|{re.escape(str(fault))}").finditer(text, start)
    return next(piece.start() for piece in pieces if piece[0][0] != '"'), f"{fault} is not a finite number"


def _fault(stream: InputStream, index: int, problem: str, kind: str = "illegal_json") -> PrologError:
    line, column = stream.place(index)
    formal = compound("syntax_error", compound("json", atom(kind)))
    return error(formal, f"{stream.name}:{line}:{column}: {problem}")


class _Node:
    """A value's text on one line, and for an array or an object its items, each after its label."""

    def __init__(self, flat: str, items: list[tuple[str, _Node]] | None = None) -> None:
        self.flat = flat
        self.items = items
        self.gap = "" if items is None else " "


class _Writer(_Form):
    """`json` spells the text, and the layout is SWI-Prolog's."""

    def __init__(self, machine: Machine, name: Term, options: Term) -> None:
        super().__init__(machine, name, options)
        defaults = {"width": 72, "step": 2, "tab": 8, "indent": 0}
        sizes = [natural_arg(self.options.get(name, size)) for name, size in defaults.items()]
        self.width, self.step, self.tab, self.indent = sizes

    def quoted(self, text: str) -> str:
        return encode_basestring(text).replace("</", "<\\/")  # so it cannot end a script in a page

    def node(self, value: Term) -> _Node:
        self.machine.poll()
        value = bound_arg(value)
        if value is NIL or (isinstance(value, Struct) and value.functor is CONS):
            items = [("", self.node(item)) for item in list_arg(value)]
            return _Node(f"[{_in_line(items)} ]" if items else "[]", items)
        if isinstance(value, Struct) and value.functor in (DICT, _OBJECT):
            items = [(f"{self.quoted(key)}:", self.node(item)) for key, item in self.fields(value)]
            return _Node(f"{{{_in_line(items)}}}", items)
        if isinstance(value, (int, float)):
            if isinstance(value, float) and not math.isfinite(value):
                raise domain_error("json_number", value, "JSON has only finite numbers")
            return _Node(atomic_text(value))
        for word, constant in self.constants.items():
            if compare(constant, value) == 0:
                return _Node(word)
        if isinstance(value, Struct) and not is_on(self.options, "serialize_unknown"):
            raise type_error("json_term", value)
        return _Node(self.quoted(plain_text(self.machine, value)))

    def fields(self, value: Struct) -> Iterator[tuple[str, Term]]:
        if value.functor is DICT and self.tag is not None and isinstance(deref(value.first), Atom):
            yield self.tag, value.first
        for field in list_arg(value.second if value.functor is DICT else value.first):
            if not isinstance(field, Struct):
                raise wrong_type("pair", field)
            if field.functor.arity == 1:
                yield field.functor.name.name, field.first
            elif field.functor in (functor("=", 2), functor("-", 2)):
                yield atomic_text(deref(field.first)), field.second
            else:
                raise type_error("pair", field)

    def laid_out(self, node: _Node, indent: int) -> str:
        if not node.items or not self.width or indent + len(node.flat) < self.width:
            return node.flat
        inner = indent + self.step
        lines = [
            self.new_line(inner) + (label and label + item.gap) + self.laid_out(item, inner)
            for label, item in node.items
        ]
        return node.flat[0] + ",".join(lines) + self.new_line(indent) + node.flat[-1]

    def new_line(self, indent: int) -> str:
        tabs, spaces = divmod(check_length(self.machine, indent), self.tab) if self.tab > 1 else (0, indent)
        return "\n" + "\t" * tabs + " " * spaces


def _in_line(items: list[tuple[str, _Node]]) -> str:
    return ", ".join([label + item.gap + item.flat for label, item in items])


@contextmanager
def _limited_depth() -> Iterator[None]:
    try:
        yield
    except RecursionError:
        raise resource_error("nesting", "this JSON is nested too deeply, or without end") from None


@TOPIC.builtin("$json_read(+Form, +Stream, -Value, +Options)")
def json_read(machine: Machine, form: Term, stream: Term, value: Term, options: Term) -> bool:
    with _limited_depth():
        return machine.unify(value, _Reader(machine, form, options).read(input_arg(machine, stream), False))


@TOPIC.builtin("$json_text(+Form, ?Text, ?Value, +Options)")
def json_text(machine: Machine, form: Term, text: Term, value: Term, options: Term) -> bool:
    with _limited_depth():
        if not isinstance(text, Var):
            stream = text_stream(machine, any_text(text))
            stream.file_name = "text"
            return machine.unify(value, _Reader(machine, form, options).read(stream, True))
        writer = _Writer(machine, form, options)
        written = writer.laid_out(writer.node(value), writer.indent)
    return machine.unify(
        text, text_as(chosen(writer.options, "as", "atom", "string", "codes", "chars"), written)
    )
