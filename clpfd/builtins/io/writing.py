"""Writing characters and terms."""

from __future__ import annotations

from itertools import count

from clpfd.arithmetic.evaluation import evaluate
from clpfd.builtins.io.arguments import (
    binding_arg,
    captured,
    check_bytes,
    chosen,
    is_on,
    optional_stream,
    options_arg,
    output_arg,
    write_to,
)
from clpfd.builtins.text.forms import any_text, character_arg
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.syntax.characters import full_stop
from clpfd.syntax.cycles import variable_counts
from clpfd.syntax.writer import variable_name, write_term
from clpfd.terms.checks import integer_arg, list_arg, natural_arg, wrong_type
from clpfd.terms.errors import memory_error
from clpfd.terms.term import FALSE, NIL, TRUE, Term, Var, compound, functor, make_list

TOPIC = Topic("Writing", __name__)

_PORTRAY = functor("portray", 1)
# A cyclic term is always written with `@`, and there are no blobs.
WRITE_OPTIONS = """quoted ignore_ops numbervars max_depth priority spacing variable_names fullstop nl portray
    portrayed cycles blobs module(user) attributes(ignore) character_escapes(true) quote_non_ascii(false)
    dotlists(false) no_lists(false) brace_terms(false) partial(false) indented(false)"""


def plain_text(machine: Machine, term: Term) -> str:
    return write_term(term, machine.operators, numbervars=True, poll=machine.poll)


def quoted_text(machine: Machine, term: Term) -> str:
    return write_term(term, machine.operators, quoted=True, numbervars=True, poll=machine.poll)


def portrayed_text(machine: Machine, term: Term) -> str:
    if _PORTRAY not in machine.database.user.predicates:
        return quoted_text(machine, term)
    return text_with_options(machine, term, {"portray": TRUE, "quoted": TRUE})


def canonical_text(machine: Machine, term: Term) -> str:
    names = letter_names(term, {})
    return write_term(
        term,
        machine.operators,
        quoted=True,
        ignore_ops=True,
        names=names,
        brace_terms=False,
        poll=machine.poll,
    )


def letter_names(term: Term, given: dict[Var, str]) -> dict[Var, str]:
    """Names for the variables: those given, else `_` for one that occurs once, else A, B and so on."""
    names = dict(given)
    taken = set(given.values())
    letters = (name for name in map(variable_name, count()) if name not in taken)
    for variable, uses in variable_counts(term).items():
        if variable not in names:
            names[variable] = "_" if uses == 1 else next(letters)
    return names


def variable_names(options: dict[str, Term]) -> dict[Var, str]:
    """What the option variable_names([Name=Var, ...]) says."""
    names: dict[Var, str] = {}
    for item in list_arg(options["variable_names"]) if "variable_names" in options else []:
        name, value = binding_arg(item, "variable_assignment")
        if isinstance(value, Var):
            names.setdefault(value, name)
    return names


def text_with_options(machine: Machine, term: Term, options: dict[str, Term]) -> str:
    is_portrayed = is_on(options, "portray") or is_on(options, "portrayed")
    options = {"numbervars": TRUE if is_portrayed else FALSE, **options}
    if is_portrayed and _PORTRAY in machine.database.user.predicates:
        left_out = ("portray", "portrayed", "variable_names")
        others = make_list([compound(name, options[name]) for name in options if name not in left_out])
        goal = compound("$portray", term, options.get("variable_names", NIL), others)
        return captured(machine, lambda: machine.once(goal, False)) or ""
    text = write_term(
        term,
        machine.operators,
        quoted=is_on(options, "quoted"),
        ignore_ops=is_on(options, "ignore_ops"),
        numbervars=is_on(options, "numbervars"),
        max_depth=natural_arg(options.get("max_depth", 0)),
        priority=integer_arg(options.get("priority", 1200)),
        spacing=chosen(options, "spacing", "standard", "next_argument") == "next_argument",
        names=variable_names(options),
        poll=machine.poll,
    )
    if is_on(options, "fullstop"):
        return text + full_stop(text) + ("\n" if is_on(options, "nl") else " ")
    return text + "\n" if is_on(options, "nl") else text


def write_options(term: Term) -> dict[str, Term]:
    return options_arg(term, "write_option", WRITE_OPTIONS)


def check_length(machine: Machine, length: int) -> int:
    """A length of text that the program asks for, if so much fits in memory."""
    if length > machine.runtime.limits.memory // 8:
        raise memory_error()
    return max(length, 0)


def _put(machine: Machine, arguments: tuple[Term, ...], text: str) -> bool:
    output_arg(machine, optional_stream(arguments)).write(text)
    return True


@TOPIC.builtin("write(@Term)")
@TOPIC.builtin("write(+Stream, @Term)")
def write(machine: Machine, *arguments: Term) -> bool:
    """Writes Term with operators and without quotes."""
    return _put(machine, arguments, plain_text(machine, arguments[-1]))


@TOPIC.builtin("writeln(@Term)")
@TOPIC.builtin("writeln(+Stream, @Term)")
def writeln(machine: Machine, *arguments: Term) -> bool:
    """As write, and then it ends the line."""
    return _put(machine, arguments, plain_text(machine, arguments[-1]) + "\n")


@TOPIC.builtin("writeq(@Term)")
@TOPIC.builtin("writeq(+Stream, @Term)")
def writeq(machine: Machine, *arguments: Term) -> bool:
    """Writes Term with the quotes that it needs to be read back."""
    return _put(machine, arguments, quoted_text(machine, arguments[-1]))


@TOPIC.builtin("print(@Term)")
@TOPIC.builtin("print(+Stream, @Term)")
def print_term(machine: Machine, *arguments: Term) -> bool:
    """As writeq, but if the program defines portray/1, that gets the first chance to write each subterm."""
    return _put(machine, arguments, portrayed_text(machine, arguments[-1]))


@TOPIC.builtin("write_canonical(@Term)")
@TOPIC.builtin("write_canonical(+Stream, @Term)")
@TOPIC.builtin("display(@Term)")
def write_canonical(machine: Machine, *arguments: Term) -> bool:
    """Writes Term with quotes and without operators."""
    return _put(machine, arguments, canonical_text(machine, arguments[-1]))


@TOPIC.builtin("write_term(@Term, +Options)")
@TOPIC.builtin("write_term(+Stream, @Term, +Options)")
def write_with_options(machine: Machine, *arguments: Term) -> bool:
    """Writes Term as Options say.

    They are quoted(Bool), ignore_ops(Bool), numbervars(Bool), max_depth(N), priority(N),
    spacing(next_argument), variable_names(Pairs), fullstop(Bool), nl(Bool), and portray(Bool) as in print/1.
    """
    text = text_with_options(machine, arguments[-2], write_options(arguments[-1]))
    return _put(machine, arguments[:-1], text)


@TOPIC.builtin("nl")
@TOPIC.builtin("nl(+Stream)")
def nl(machine: Machine, stream: Term = None) -> bool:
    """Ends the line."""
    output_arg(machine, stream).write("\n")
    return True


@TOPIC.builtin("tab(+Count)")
@TOPIC.builtin("tab(+Stream, +Count)")
def tab(machine: Machine, *arguments: Term) -> bool:
    """Writes Count spaces. Count may be an expression."""
    return _put(machine, arguments, " " * check_length(machine, integer_arg(evaluate(arguments[-1]))))


@TOPIC.builtin("put_char(+Char)")
@TOPIC.builtin("put_char(+Stream, +Char)")
@TOPIC.builtin("put_code(+Code)")
@TOPIC.builtin("put_code(+Stream, +Code)")
@TOPIC.builtin("put(+Code)")
@TOPIC.builtin("put(+Stream, +Code)")
def put_char(machine: Machine, *arguments: Term) -> bool:
    """Writes one character."""
    return _put(machine, arguments, character_arg(arguments[-1]))


@TOPIC.builtin("put_byte(+Byte)")
@TOPIC.builtin("put_byte(+Stream, +Byte)")
def put_byte(machine: Machine, *arguments: Term) -> bool:
    """Writes one byte to a binary stream."""
    byte = arguments[-1]
    if not (isinstance(byte, int) and 0 <= byte < 256):
        raise wrong_type("byte", byte)
    check_bytes(output_arg(machine, optional_stream(arguments)), "output")
    return _put(machine, arguments, chr(byte))


@TOPIC.builtin("flush_output")
@TOPIC.builtin("flush_output(+Stream)")
def flush_output(machine: Machine, stream: Term = None) -> bool:
    """Sends on what has been written but is still in a buffer."""
    output_arg(machine, stream).flush()
    return True


@TOPIC.builtin("ttyflush")
def ttyflush(machine: Machine) -> bool:
    """Flushes standard output."""
    machine.streams.user_output.flush()
    return True


@TOPIC.builtin("with_output_to(+Sink, :Goal)")
def with_output_to(machine: Machine, sink: Term, goal: Term) -> bool:
    """Runs Goal once. Sink is atom(A), string(S), codes(Cs) or chars(Cs), and gets what Goal writes."""
    return write_to(machine, sink, lambda: machine.once(goal))


@TOPIC.builtin("normalize_space(+Sink, +Text)")
def normalize_space(machine: Machine, sink: Term, text: Term) -> bool:
    """Writes Text to Sink, as in with_output_to/2, with one space between its words and none around them."""
    return write_to(machine, sink, lambda: _put(machine, (), " ".join(any_text(text).split())))
