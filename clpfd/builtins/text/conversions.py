"""Conversions between atoms, strings, numbers and lists of characters."""

from __future__ import annotations

from typing import Final

from clpfd.builtins.text.forms import (
    any_text,
    atomic_text,
    char_arg,
    code_arg,
    list_text,
    text_arg,
    unify_text,
)
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.syntax.literals import parse_number, text_as
from clpfd.terms.checks import natural_arg, number_arg, wrong_type
from clpfd.terms.errors import syntax_error
from clpfd.terms.term import CONS, NIL, Atom, Struct, Term, Var, atom, deref, split_list

TOPIC = Topic("Converting text", __name__)

_MOST_PLAIN_DIGITS: Final = 18


def _spells(machine: Machine, text: str, spelling: Term, form: str) -> bool:
    """Unify with the text as a list of this form. A complete list of the other form will do too."""
    items, tail = split_list(spelling)
    if isinstance(tail, Var) or not all(isinstance(item, (Atom, int)) for item in items):
        return machine.unify(spelling, text_as(form, text))
    return list_text(spelling) == text


def _atom_spelling(machine: Machine, name: Term, spelling: Term, form: str) -> bool:
    if isinstance(name, Var):
        return machine.unify(name, atom(list_text(spelling)))
    return _spells(machine, atomic_text(name, "atom"), spelling, form)


def _string_spelling(machine: Machine, string: Term, spelling: Term, form: str) -> bool:
    if isinstance(string, Var):
        return machine.unify(string, any_text(spelling))
    return _spells(machine, any_text(string), spelling, form)


def _plain_digits(spelling: Term) -> int:
    """The value of a short list of the codes of digits, which needs no scanner. Else -1."""
    value = length = 0
    while isinstance(spelling, Struct) and spelling.functor is CONS and length < _MOST_PLAIN_DIGITS:
        code = deref(spelling.first)
        if not isinstance(code, int) or not ord("0") <= code <= ord("9"):
            return -1
        value = 10 * value + code - ord("0")
        length += 1
        spelling = deref(spelling.second)
    return value if spelling is NIL and length > 0 else -1


def _number_spelling(machine: Machine, number: Term, spelling: Term, form: str) -> bool:
    plain = _plain_digits(spelling)
    if plain >= 0:
        return machine.unify(number, plain)
    items, tail = split_list(spelling)
    is_partial = isinstance(tail, Var) or any(isinstance(item, Var) for item in items)
    if is_partial and not isinstance(number, Var):
        return machine.unify(spelling, text_as(form, atomic_text(number)))
    value = parse_number(list_text(spelling).lstrip())
    if value is None:
        raise syntax_error("illegal_number")
    return machine.unify(number, value)


@TOPIC.builtin("atom_chars(?Atom, ?Chars)")
def atom_chars(machine: Machine, name: Term, chars: Term) -> bool:
    """Chars is the list of the characters of Atom."""
    return _atom_spelling(machine, name, chars, "chars")


@TOPIC.builtin("atom_codes(?Atom, ?Codes)")
def atom_codes(machine: Machine, name: Term, codes: Term) -> bool:
    """Codes is the list of the character codes of Atom."""
    return _atom_spelling(machine, name, codes, "codes")


@TOPIC.builtin("string_chars(?String, ?Chars)")
def string_chars(machine: Machine, string: Term, chars: Term) -> bool:
    """Chars is the list of the characters of String."""
    return _string_spelling(machine, string, chars, "chars")


@TOPIC.builtin("string_codes(?String, ?Codes)")
def string_codes(machine: Machine, string: Term, codes: Term) -> bool:
    """Codes is the list of the character codes of String."""
    return _string_spelling(machine, string, codes, "codes")


@TOPIC.builtin("number_chars(?Number:number, ?Chars)")
def number_chars(machine: Machine, number: Term, chars: Term) -> bool:
    """The characters Chars spell Number. It is a syntax error if they spell no number."""
    return _number_spelling(machine, number, chars, "chars")


@TOPIC.builtin("number_codes(?Number:number, ?Codes)")
def number_codes(machine: Machine, number: Term, codes: Term) -> bool:
    """The character codes Codes spell Number. It is a syntax error if they spell no number."""
    return _number_spelling(machine, number, codes, "codes")


@TOPIC.builtin("char_code(?Char, ?Code:integer)")
def char_code(machine: Machine, char: Term, code: Term) -> bool:
    """Code is the Unicode code point of Char."""
    if isinstance(char, Var):
        return machine.unify(char, atom(code_arg(code)))
    return machine.unify(code, ord(char_arg(char)))


@TOPIC.builtin("atom_number(?Atom, ?Number)")
def atom_number(machine: Machine, name: Term, number: Term) -> bool:
    """Atom spells Number. Fails if it spells no number."""
    if isinstance(name, Var):
        return machine.unify(name, atom(atomic_text(number_arg(number))))
    if not isinstance(name, (Atom, str)):
        raise wrong_type("atom", name)
    value = parse_number(atomic_text(name))
    return value is not None and machine.unify(number, value)


@TOPIC.builtin("number_string(?Number:number, ?String)")
def number_string(machine: Machine, number: Term, string: Term) -> bool:
    """String spells Number. Fails if it spells no number."""
    if isinstance(string, Var):
        return machine.unify(string, atomic_text(number))
    value = parse_number(any_text(string))
    return value is not None and machine.unify(number, value)


@TOPIC.builtin("atom_string(?Atom, ?String)")
def atom_string(machine: Machine, name: Term, string: Term) -> bool:
    """Atom and String have the same text."""
    if isinstance(name, Var):
        return machine.unify(name, atom(any_text(string)))
    return unify_text(machine, string, any_text(name, "atom"), "string")


@TOPIC.builtin("string_to_atom(?String, ?Atom)")
def string_to_atom(machine: Machine, string: Term, name: Term) -> bool:
    """As atom_string/2, with the arguments the other way round."""
    return atom_string(machine, name, string)


@TOPIC.builtin("text_to_string(+Text, -String)")
def text_to_string(machine: Machine, text: Term, string: Term) -> bool:
    """String has the text of an atom, a string, or a list of characters or codes."""
    return unify_text(machine, string, text_arg(text), "string")


@TOPIC.builtin("name(?Atomic, ?Codes)")
def name_codes(machine: Machine, atomic: Term, codes: Term) -> bool:
    """Codes spell Atomic, which is a number if they can be read as one and else an atom."""
    if not isinstance(atomic, Var):
        return _spells(machine, atomic_text(atomic), codes, "codes")
    text = list_text(codes)
    value = parse_number(text)
    return machine.unify(atomic, atom(text) if value is None else value)


@TOPIC.builtin("atom_length(+Atom, -Length:integer)")
@TOPIC.builtin("string_length(+String, -Length:integer)")
def text_length(machine: Machine, text: Term, length: Term) -> bool:
    """Length is the number of characters in the text."""
    return machine.unify(length, len(any_text(text)))


@TOPIC.solutions("string_code(?Index, +String, ?Code)")
def string_code(machine: Machine, index: Term, string: Term, code: Term) -> list[tuple[Term, Term, Term]]:
    """Code is the character code at Index, counted from 1."""
    if isinstance(index, Var):
        return [(place + 1, string, ord(character)) for place, character in enumerate(any_text(string))]
    position, text = natural_arg(index), any_text(string)
    return [(index, string, ord(text[position - 1]))] if 1 <= position <= len(text) else []
