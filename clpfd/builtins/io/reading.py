"""Reading characters, lines and terms."""

from __future__ import annotations

from clpfd.builtins.io.arguments import check_bytes, chosen, input_arg, optional_stream, options_arg
from clpfd.builtins.io.files import OPEN_OPTIONS, opened
from clpfd.builtins.text.forms import character_arg, text_arg
from clpfd.host.streams import InputStream
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.syntax.errors import ReadError
from clpfd.syntax.literals import text_as
from clpfd.syntax.reader import ReadTerm
from clpfd.terms.checks import natural_arg
from clpfd.terms.errors import syntax_error, type_error
from clpfd.terms.names import END_OF_FILE
from clpfd.terms.term import NIL, Term, Var, atom, compound, make_list
from clpfd.terms.walks import term_variables

TOPIC = Topic("Reading", __name__)

_SYNTAX = """double_quotes syntax_errors module(user) character_escapes(true) backquoted_string(false)
    back_quotes(codes) var_prefix(false) cycles(false) dotlists(false)"""
READ_OPTIONS = f"{_SYNTAX} variable_names variables singletons"
_FILE_OPTIONS = f"{OPEN_OPTIONS} access(read) file_errors(error)"


def _char(character: str) -> Term:
    return atom(character) if character else END_OF_FILE


def _code(character: str) -> Term:
    return ord(character) if character else -1


def _source(machine: Machine, arguments: tuple[Term, ...]) -> InputStream:
    return input_arg(machine, optional_stream(arguments))


def _result(arguments: tuple[Term, ...]) -> Term:
    """The last argument, unless it can be no character."""
    term = arguments[-1]
    if isinstance(term, int) and term < -1:
        raise type_error("character", term)
    if not isinstance(term, (Var, int)) and term is not END_OF_FILE:
        character_arg(term)
    return term


@TOPIC.builtin("get_char(-Char)")
@TOPIC.builtin("get_char(+Stream, -Char)")
def get_char(machine: Machine, *arguments: Term) -> bool:
    """Reads the next character; end_of_file at the end."""
    return machine.unify(_result(arguments), _char(_source(machine, arguments).read_character()))


@TOPIC.builtin("peek_char(-Char)")
@TOPIC.builtin("peek_char(+Stream, -Char)")
def peek_char(machine: Machine, *arguments: Term) -> bool:
    """As get_char, but the character stays to be read."""
    return machine.unify(_result(arguments), _char(_source(machine, arguments).peek()))


@TOPIC.builtin("get_code(-Code)")
@TOPIC.builtin("get_code(+Stream, -Code)")
@TOPIC.builtin("get0(-Code)")
@TOPIC.builtin("get0(+Stream, -Code)")
def get_code(machine: Machine, *arguments: Term) -> bool:
    """Reads the code of the next character; -1 at the end."""
    return machine.unify(_result(arguments), _code(_source(machine, arguments).read_character()))


@TOPIC.builtin("get_single_char(-Code)")
def get_single_char(machine: Machine, code: Term) -> bool:
    """Reads a key, as get_code/1 does, and skips the Enter that sent it."""
    result = _result((code,))
    stream = machine.streams.input
    key = stream.read_character()
    for enter in "\r\n":
        if key not in ("", "\n") and stream.peek() == enter:
            stream.read_character()
    return machine.unify(result, _code(key))


@TOPIC.builtin("peek_code(-Code)")
@TOPIC.builtin("peek_code(+Stream, -Code)")
def peek_code(machine: Machine, *arguments: Term) -> bool:
    """As get_code, but the character stays to be read."""
    return machine.unify(_result(arguments), _code(_source(machine, arguments).peek()))


@TOPIC.builtin("get_byte(-Byte)")
@TOPIC.builtin("get_byte(+Stream, -Byte)")
def get_byte(machine: Machine, *arguments: Term) -> bool:
    """Reads the next byte of a binary stream; -1 at the end."""
    check_bytes(_source(machine, arguments), "input")
    return get_code(machine, *arguments)


@TOPIC.builtin("peek_byte(-Byte)")
@TOPIC.builtin("peek_byte(+Stream, -Byte)")
def peek_byte(machine: Machine, *arguments: Term) -> bool:
    """As get_byte, but the byte stays to be read."""
    check_bytes(_source(machine, arguments), "input")
    return peek_code(machine, *arguments)


@TOPIC.builtin("get(-Code)")
@TOPIC.builtin("get(+Stream, -Code)")
def get(machine: Machine, *arguments: Term) -> bool:
    """As get_code, but it skips white space first."""
    stream = _source(machine, arguments)
    while stream.peek().isspace():
        stream.read_character()
    return get_code(machine, *arguments)


@TOPIC.builtin("skip(+Char)")
@TOPIC.builtin("skip(+Stream, +Char)")
def skip(machine: Machine, *arguments: Term) -> bool:
    """Reads up to and including the next Char."""
    _read_until(_source(machine, arguments), character_arg(arguments[-1]))
    return True


@TOPIC.builtin("at_end_of_stream")
@TOPIC.builtin("at_end_of_stream(+Stream)")
def at_end_of_stream(machine: Machine, stream: Term = None) -> bool:
    """Nothing is left to read."""
    return not input_arg(machine, stream).peek()


def _read_until(stream: InputStream, ends: str) -> tuple[str, str]:
    """The text before the first of these characters, and that character."""
    if len(ends) == 1:
        text = stream.read(last=ends)
        return (text[:-1], ends) if text.endswith(ends) else (text, "")
    characters = []
    while (character := stream.read_character()) not in ends:  # the empty text at the end is in every text
        characters.append(character)
    return "".join(characters), character


@TOPIC.builtin("read_string(+Stream, ?Length, -String)")
def read_string(machine: Machine, stream: Term, length: Term, string: Term) -> bool:
    """Reads Length characters, or all that are left."""
    if not isinstance(length, Var):
        return machine.unify(string, input_arg(machine, stream).read(natural_arg(length)))
    text = input_arg(machine, stream).read()
    return machine.unify(length, len(text)) and machine.unify(string, text)


@TOPIC.builtin("read_string(+Stream, +Separators, +Pad, -Separator, -String)")
def read_field(machine: Machine, stream: Term, ends: Term, padding: Term, end: Term, string: Term) -> bool:
    """Reads up to one of Separators, whose code is Separator (-1 at the end), and strips Pad."""
    source, pad = input_arg(machine, stream), text_arg(padding)
    while source.peek() and source.peek() in pad:
        source.read_character()
    text, last = _read_until(source, text_arg(ends))
    return machine.unify(end, _code(last)) and machine.unify(string, text.rstrip(pad))


def _line(machine: Machine, stream: Term, form: str) -> Term:
    line = input_arg(machine, stream).read_line()
    return text_as(form, line.rstrip("\r\n")) if line else END_OF_FILE


@TOPIC.builtin("read_line_to_string(+Stream, -String)")
def read_line_to_string(machine: Machine, stream: Term, string: Term) -> bool:
    """Reads a line, without its line end; end_of_file at the end."""
    return machine.unify(string, _line(machine, stream, "string"))


@TOPIC.builtin("read_line_to_codes(+Stream, -Codes)")
def read_line_to_codes(machine: Machine, stream: Term, codes: Term) -> bool:
    """Reads a line as codes, without its line end; end_of_file at the end."""
    return machine.unify(codes, _line(machine, stream, "codes"))


@TOPIC.builtin("read_stream_to_codes(+Stream, -Codes)")
def read_stream_to_codes(machine: Machine, stream: Term, codes: Term) -> bool:
    """Reads all that is left, as codes."""
    return machine.unify(codes, text_as("codes", input_arg(machine, stream).read()))


@TOPIC.builtin("read_file_to_string(+File, -String, +Options)")
def read_file_to_string(machine: Machine, name: Term, string: Term, options: Term) -> bool:
    """String is the content of File. Options are those of open/4."""
    with opened(machine, name, "read", options_arg(options, "stream_option", _FILE_OPTIONS)) as stream:
        return machine.unify(string, stream.read())


@TOPIC.builtin("read_file_to_codes(+File, -Codes, +Options)")
def read_file_to_codes(machine: Machine, name: Term, codes: Term, options: Term) -> bool:
    """Codes is the content of File. Options are tail(Tail) and those of open/4."""
    settings = options_arg(options, "stream_option", f"{_FILE_OPTIONS} tail")
    with opened(machine, name, "read", settings) as stream:
        return machine.unify(codes, make_list(list(map(ord, stream.read())), settings.get("tail", NIL)))


@TOPIC.builtin("read_file_to_terms(+File, -Terms, +Options)")
def read_file_to_terms(machine: Machine, name: Term, terms: Term, options: Term) -> bool:
    """Terms is the list of the terms in File. Options are tail(Tail), and those of open/4 and read_term/2."""
    settings = options_arg(options, "read_option", f"{_FILE_OPTIONS} {_SYNTAX} tail")
    found = []
    with opened(machine, name, "read", settings) as stream:
        while isinstance(result := _next_term(machine, stream, settings), ReadTerm):
            found.append(result.term)
    return result is None and machine.unify(terms, make_list(found, settings.get("tail", NIL)))


@TOPIC.builtin("read(-Term)")
@TOPIC.builtin("read(+Stream, -Term)")
def read(machine: Machine, *arguments: Term) -> bool:
    """Reads a term that ends in a full stop; end_of_file at the end."""
    return read_term(machine, *arguments, NIL)


@TOPIC.builtin("read_term(-Term, +Options)")
@TOPIC.builtin("read_term(+Stream, -Term, +Options)")
def read_term(machine: Machine, *arguments: Term) -> bool:
    """As read. Options: variable_names(Pairs), variables(Vars), singletons(Pairs), double_quotes(Form),
    term_position(Start), and syntax_errors(Action) with `error`, `fail`, `quiet` or `dec10`.
    """
    stream = _source(machine, arguments[:-1])
    options = options_arg(arguments[-1], "read_option", f"{READ_OPTIONS} term_position")
    result = _next_term(machine, stream, options)
    if isinstance(result, ReadError):
        return False
    if "term_position" in options:
        start = stream.position(0 if result is None else len(result.text))
        if not machine.unify(options["term_position"], compound("$stream_position", *start)):
            return False
    return unify_result(machine, result, arguments[-2], options)


def _next_term(
    machine: Machine, stream: InputStream, options: dict[str, Term]
) -> ReadTerm | ReadError | None:
    action, quotes = on_syntax_error(options), double_quotes(machine, options)
    while True:
        try:
            return stream.read_term(machine.operators, quotes, machine.flags.active_conversions)
        except ReadError as fault:
            tell_of(machine, fault, action)
            if action != "dec10":
                return fault


@TOPIC.builtin("char_conversion(+From, +To)")
def char_conversion(machine: Machine, source: Term, target: Term) -> bool:
    """While the flag `char_conversion` is true, an unquoted From in a file or a stream is read as To."""
    machine.flags.conversions[character_arg(source)] = character_arg(target)
    return True


@TOPIC.solutions("current_char_conversion(?From, ?To)")
def current_char_conversion(machine: Machine, source: Term, target: Term) -> list[tuple[Term, Term]]:
    """From is read as To."""
    table = machine.flags.conversions
    given = [character_arg(term) for term in (source, target) if not isinstance(term, Var)]
    characters = dict.fromkeys([*(given or map(chr, range(256))), *table])
    return [(atom(character), atom(table.get(character, character))) for character in characters]


def on_syntax_error(options: dict[str, Term]) -> str:
    return chosen(options, "syntax_errors", "error", "fail", "quiet", "dec10")


def tell_of(machine: Machine, fault: ReadError, action: str) -> None:
    if action == "error":
        raise syntax_error(
            fault.code, f"{fault.source}:{fault.line}:{fault.column}: {fault.message}"
        ) from None
    if action != "quiet":
        machine.runtime.report("warning", fault.render())


def double_quotes(machine: Machine, options: dict[str, Term]) -> str:
    if "double_quotes" not in options:
        return machine.flags.double_quotes
    return chosen(options, "double_quotes", "codes", "chars", "atom", "string")


def unify_result(machine: Machine, result: ReadTerm | None, term: Term, options: dict[str, Term]) -> bool:
    """Unify the term that was read, and the options that ask about its variables."""
    found = END_OF_FILE if result is None else result.term
    named = {} if result is None else result.variables
    for option, value in options.items():
        answer: list[Term]
        if option == "variables":
            answer = list(term_variables(found))
        elif option in ("variable_names", "singletons"):
            names = result.named_once if result is not None and option == "singletons" else tuple(named)
            answer = [compound("=", atom(name), named[name]) for name in names]
        else:
            continue
        if not machine.unify(value, make_list(answer)):
            return False
    return machine.unify(term, found)
