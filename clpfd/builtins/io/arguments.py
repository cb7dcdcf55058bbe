"""The arguments that input and output builtins share: streams, sinks and option lists."""

from __future__ import annotations

from collections.abc import Callable
from io import StringIO

from clpfd.host.streams import InputStream, OutputStream, Stream
from clpfd.machine.machine import Machine
from clpfd.syntax.literals import text_as
from clpfd.terms.checks import boolean_arg, bound_arg, choice_arg, list_arg
from clpfd.terms.errors import domain_error, existence_error, permission_error, type_error
from clpfd.terms.term import Atom, Struct, Term, deref, make_list, split_list

_SINKS = {("atom", 1), ("string", 1), ("codes", 1), ("codes", 2), ("chars", 1), ("chars", 2)}


def stream_arg(machine: Machine, term: Term) -> Stream:
    name = bound_arg(term)
    if not isinstance(name, Atom):
        raise domain_error("stream_or_alias", name)
    streams = machine.streams
    stream = streams.by_name.get(name)
    if stream is not None:
        return stream
    if name.name in ("current_input", "current_output"):
        return streams.input if name.name == "current_input" else streams.output
    raise existence_error("stream", name)


def input_arg(machine: Machine, term: Term) -> InputStream:
    """The stream that a term names; the current input for None."""
    if term is None:
        return machine.streams.input
    if isinstance(term, Atom) and term.name == "user":
        return machine.streams.user_input
    stream = stream_arg(machine, term)
    if not isinstance(stream, InputStream):
        raise permission_error("input", "stream", term)
    return stream


def output_arg(machine: Machine, term: Term) -> OutputStream:
    """The stream that a term names; the current output for None."""
    if term is None:
        return machine.streams.output
    if isinstance(term, Atom) and term.name == "user":
        return machine.streams.user_output
    stream = stream_arg(machine, term)
    if not isinstance(stream, OutputStream):
        raise permission_error("output", "stream", term)
    return stream


def check_bytes(stream: Stream, action: str) -> None:
    if stream.codec != "latin-1":  # one character a byte
        raise permission_error(action, "text_stream", stream.handle, "open it with the option type(binary)")


def optional_stream(arguments: tuple[Term, ...]) -> Term:
    """The stream that comes before one other argument, or None if it is left out."""
    return arguments[0] if len(arguments) > 1 else None


def captured(machine: Machine, action: Callable[[], bool], column: int = 0) -> str | None:
    """What the action writes to the current output, or None if it fails."""
    streams = machine.streams
    buffer = StringIO()
    previous = streams.output
    stream = streams.output = OutputStream(streams.new_handle(), buffer)
    stream.column = column
    stream.keeps_open = True
    streams.add(stream)
    try:
        return buffer.getvalue() if action() else None
    finally:
        stream.keeps_open = False
        streams.close(stream)
        streams.output = previous if previous.handle in streams.by_name else streams.user_output


def write_to(machine: Machine, sink: Term, action: Callable[[], bool]) -> bool:
    """Run the action with its output going to a stream, or to atom(A), string(S), codes(Cs) or chars(Cs)."""
    if not isinstance(sink, Struct):
        stream = output_arg(machine, sink)
        text = captured(machine, action, stream.column)
        stream.write(text or "")
        return text is not None
    form = sink.functor.name.name
    if (form, sink.functor.arity) not in _SINKS:
        raise type_error("output", sink, "use atom(A), string(S), codes(Cs) or chars(Cs)")
    text = captured(machine, action)
    if text is None:
        return False
    result = text_as(form, text)
    if sink.functor.arity == 2:
        result = make_list(split_list(result)[0], sink.second)
    return machine.unify(sink.first, result)


def options_arg(term: Term, domain: str = "", known: str = "") -> dict[str, Term]:
    """The values in a list of Name(Value) or Name=Value options. The last of a name counts.

    With a `domain`, all but the `known` ones are refused. Those are names, or `name(value)` for an option
    that is accepted only with the value that asks for what we do anyway.
    """
    options: dict[str, Term] = {}
    for item in list_arg(term):
        option = bound_arg(item)
        if isinstance(option, Struct) and option.functor.arity == 1:
            name, value = option.functor.name.name, deref(option.first)
        else:
            name, value = binding_arg(option, "option")
        if domain and name not in (words := known.split()):
            if not (isinstance(value, Atom) and f"{name}({value.name})" in words):
                only = [word for word in words if word.startswith(f"{name}(")]
                hint = f"clpfd has only {' and '.join(only)}" if only else "clpfd has no such option"
                raise domain_error(domain, option, hint)
        options[name] = value
    return options


def is_on(options: dict[str, Term], name: str, default: bool = False) -> bool:
    return boolean_arg(options[name]) if name in options else default


def chosen(options: dict[str, Term], name: str, *choices: str) -> str:
    """The value of an option, which is the first of the choices if it is not given."""
    return choice_arg(options[name], name, choices) if name in options else choices[0]


def binding_arg(term: Term, expected: str) -> tuple[str, Term]:
    """The two sides of Name=Value."""
    if isinstance(term, Struct) and term.functor.arity == 2 and term.functor.name.name == "=":
        name = deref(term.first)
        if isinstance(name, Atom):
            return name.name, deref(term.second)
    raise type_error(expected, term)
