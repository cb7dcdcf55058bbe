"""Opening, choosing and closing streams."""

from __future__ import annotations

import codecs
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from typing import Any

from clpfd.builtins.io.arguments import chosen, input_arg, is_on, options_arg, output_arg, stream_arg
from clpfd.builtins.io.disk import file_errors, path_arg
from clpfd.builtins.text.forms import any_text, text_arg
from clpfd.host.sources import FileSource
from clpfd.host.streams import InputStream, OutputStream, Stream, io_error
from clpfd.host.waiting import Wait
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.syntax.source import KEEPING_BYTES
from clpfd.terms.checks import atom_arg, choice_arg, natural_arg
from clpfd.terms.errors import domain_error, permission_error, uninstantiation_error
from clpfd.terms.term import NIL, Atom, Term, Var, atom, compound, make_list

TOPIC = Topic("Streams and files", __name__)

ENCODINGS = {
    "utf8": "utf-8",
    "text": "utf-8",
    "ascii": "ascii",
    "iso_latin_1": "latin-1",
    "octet": "latin-1",
    "utf16be": "utf-16-be",
    "utf16le": "utf-16-le",
    "unicode_be": "utf-16-be",
    "unicode_le": "utf-16-le",
}
_SETTINGS = "alias type encoding newline eof_action buffer buffer_size close_on_abort locale(default)"
OPEN_OPTIONS = f"{_SETTINGS} bom reposition lock(none) wait"
_PROPERTIES = f"""{_SETTINGS} line_position record_position close_on_exec tty timeout(infinite) timeout(inf)
    representation_errors(error) write_errors(error)"""


def _codec(options: dict[str, Term]) -> str:
    if chosen(options, "type", "text", "binary") == "binary":
        return "latin-1"  # one character a byte
    name = atom_arg(options.get("encoding", atom("utf8")))
    if name.name in ENCODINGS:
        return ENCODINGS[name.name]
    with suppress(LookupError, ValueError):
        if not "".encode(name.name):  # one that starts with a mark could not be used from the middle
            return codecs.lookup(name.name).name
    raise domain_error("encoding", name, f"use one of {', '.join(ENCODINGS)}, or a code page such as cp1251")


def _settings(options: dict[str, Term]) -> dict[str, object]:
    """The attributes of a stream that the options set."""
    settings: dict[str, object] = {}
    if "type" in options:
        settings["is_binary"] = chosen(options, "type", "text", "binary") == "binary"
    if settings.get("is_binary"):
        settings["is_dos"] = False
    elif "newline" in options:
        settings["is_dos"] = chosen(options, "newline", "posix", "dos", "detect") != "posix"
    if "eof_action" in options:
        settings["eof_action"] = chosen(options, "eof_action", "eof_code", "error", "reset")
    if "buffer" in options:
        settings["buffering"] = chosen(options, "buffer", "full", "line", "false")
    return settings


def _file(name: Term, mode: str, **details: Any) -> Any:
    with file_errors("open", "source_sink", name):
        path = path_arg(name)
        if os.path.isfile(path) or not os.path.exists(path):
            return open(path, mode, **details)
        return Wait[Any]().result(lambda: open(path, mode, **details))  # a pipe waits for its other end


def open_stream(machine: Machine, name: Term, mode: str, options: dict[str, Term]) -> Stream:
    """The options are checked first, as opening a file to write empties it."""
    streams = machine.streams
    alias = atom_arg(options["alias"]) if "alias" in options else None
    if alias in streams.by_name:
        raise permission_error("open", "source_sink", compound("alias", alias))
    if "type" in options and atom_arg(options["type"]).name not in ("text", "binary"):
        raise domain_error("stream_option", compound("type", options["type"]), "use text or binary")
    codec, settings, must_move = _codec(options), _settings(options), is_on(options, "reposition")
    has_mark = is_on(options, "bom", mode == "read" and codec.startswith("utf"))
    stream: Stream
    if mode == "read":
        stream = InputStream(streams.new_handle(), FileSource(_file(name, "rb", buffering=0), codec))
        stream.may_have_mark = has_mark
        if stream.can_move():
            stream.look_for_mark()
    elif has_mark and not codec.startswith("utf"):
        raise domain_error("stream_option", compound("bom", options["bom"]), "only Unicode has such a mark")
    elif options.get("newline") is atom("detect"):
        raise domain_error("newline", options["newline"], "use posix or dos for output")
    else:
        file = _file(name, mode[0], encoding=codec, newline="")
        stream = OutputStream(streams.new_handle(), file)
        stream.codec = codec
        if has_mark and not (file.seekable() and file.tell()):
            file.write("\ufeff")
            stream.has_mark = True
    stream.mode, stream.file_name = mode, text_arg(name)
    vars(stream).update(settings)
    if must_move and not stream.can_move():
        stream.close()
        raise permission_error("open", "source_sink", compound("reposition", options["reposition"]))
    streams.add(stream)
    if alias is not None:
        streams.by_name[alias] = stream
    return stream


@contextmanager
def opened(machine: Machine, name: Term, mode: str, options: dict[str, Term]) -> Iterator[Any]:
    """A stream on a file, for the length of the block."""
    stream = open_stream(machine, name, mode, options)
    try:
        yield stream
    finally:
        _close(machine, stream)


def text_stream(machine: Machine, text: str) -> InputStream:
    source = FileSource(BytesIO(text.encode("utf-8", KEEPING_BYTES)), "utf-8")
    stream = InputStream(machine.streams.new_handle(), source)
    stream.is_dos = False
    return stream


@TOPIC.builtin("open(+File, +Mode, -Stream)")
@TOPIC.builtin("open(+File, +Mode, -Stream, +Options)")
def open_file(machine: Machine, name: Term, mode: Term, handle: Term, options: Term = NIL) -> bool:
    """Opens File to read, write or append.

    The options are alias(Atom), encoding(Name), type(binary), bom(Bool) for a byte-order mark,
    newline(dos) to write CR LF or to read without CR, buffer(line) or buffer(false) to flush as it writes,
    reposition(true), and eof_action(error) to make reading past the end an error.
    """
    purpose = choice_arg(mode, "io_mode", ("read", "write", "append"))
    settings = options_arg(options, "stream_option", OPEN_OPTIONS)
    if not isinstance(handle, Var):
        raise uninstantiation_error(handle, "the option alias(Name) gives a stream a name")
    return machine.unify(handle, open_stream(machine, name, purpose, settings).handle)


@TOPIC.builtin("open_string(+Text, -Stream)")
def open_string(machine: Machine, text: Term, handle: Term) -> bool:
    """Stream reads from Text."""
    stream = text_stream(machine, any_text(text))
    machine.streams.add(stream)
    return machine.unify(handle, stream.handle)


def _close(machine: Machine, stream: Stream, is_forced: bool = False) -> bool:
    try:
        machine.streams.close(stream)
    except OSError as fault:
        if not is_forced:
            raise io_error("write", stream, fault.strerror or "") from None
    return True


@TOPIC.builtin("close(+Stream)")
@TOPIC.builtin("close(+Stream, +Options:list)")
def close(machine: Machine, stream: Term, options: Term = NIL) -> bool:
    """Closes Stream. With force(true), a fault in writing what was left is no error."""
    is_forced = is_on(options_arg(options, "close_option", "force"), "force")
    return _close(machine, stream_arg(machine, stream), is_forced)


def _is_or_names(machine: Machine, term: Term, stream: Stream) -> bool:
    if isinstance(term, Var):
        return machine.unify(term, stream.handle)
    return stream_arg(machine, term) is stream


@TOPIC.builtin("current_input(-Stream)")
def current_input(machine: Machine, stream: Term) -> bool:
    """Stream is where read/1 and the like read from."""
    return _is_or_names(machine, stream, machine.streams.input)


@TOPIC.builtin("current_output(-Stream)")
def current_output(machine: Machine, stream: Term) -> bool:
    """Stream is where write/1 and the like write to."""
    return _is_or_names(machine, stream, machine.streams.output)


@TOPIC.builtin("set_input(+Stream)")
def set_input(machine: Machine, stream: Term) -> bool:
    """Makes Stream the current input."""
    machine.streams.input = input_arg(machine, stream)
    return True


@TOPIC.builtin("set_output(+Stream)")
def set_output(machine: Machine, stream: Term) -> bool:
    """Makes Stream the current output."""
    machine.streams.output = output_arg(machine, stream)
    return True


@TOPIC.builtin("$named_or_opened(+Name, +Mode, -Stream)")
def named_or_opened(machine: Machine, name: Term, mode: Term, handle: Term) -> bool:
    """The stream that see/1 or tell/1 means: a name of one, or a file that is opened if need be."""
    if name is atom("user") or is_stream(machine, name):
        return machine.unify(handle, name)
    for stream in machine.streams.by_name.values():
        if stream.file_name == text_arg(name) and stream.mode == text_arg(mode):
            return machine.unify(handle, stream.handle)
    return open_file(machine, name, mode, handle)


@TOPIC.builtin("is_stream(@Term)")
def is_stream(machine: Machine, term: Term) -> bool:
    """Term is an open stream, or an alias of one."""
    return isinstance(term, Atom) and term in machine.streams.by_name


@TOPIC.builtin("set_stream(+Stream, +Property:nonvar)")
def set_stream(machine: Machine, handle: Term, setting: Term) -> bool:
    """Sets alias, type, encoding, newline, buffer or eof_action as open/4 does, or line_position(Column)."""
    stream = stream_arg(machine, handle)
    options = options_arg(make_list([setting]), "stream_attribute", _PROPERTIES)
    settings = _settings(options)
    if "alias" in options:
        machine.streams.by_name[atom_arg(options["alias"])] = stream
    elif "line_position" in options:
        output_arg(machine, handle).column = natural_arg(options["line_position"])
    elif "encoding" in options or settings.get("is_binary", stream.is_binary) != stream.is_binary:
        try:
            stream.recode(_codec(options))
        except OSError as fault:
            raise permission_error("encoding", "stream", handle, str(fault)) from None
    elif options.get("newline") is atom("detect") and stream.mode != "read":
        raise permission_error("detect_newlines", "stream", handle)
    vars(stream).update(settings)
    return True
