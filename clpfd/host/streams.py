"""Text streams: the standard ones, files, and text in memory."""

from __future__ import annotations

import io
import os
from contextlib import suppress
from typing import Any, Final, TextIO, TypeAlias, final

from clpfd.host.sources import PIECE, FileSource, LineSource
from clpfd.host.standard import standard_stream
from clpfd.syntax.conversion import read_converted
from clpfd.syntax.errors import ReadError
from clpfd.syntax.operators import Operators
from clpfd.syntax.reader import Reader, ReadTerm
from clpfd.syntax.source import for_reader, with_windows_letters
from clpfd.terms.errors import PrologError, error, permission_error
from clpfd.terms.polling import poll
from clpfd.terms.term import Atom, atom, compound

# The characters, the line, the column and the byte from which reading or writing goes on.
Position: TypeAlias = tuple[int, int, int, int]


def column_after(column: int, text: str) -> int:
    """Where the cursor stands after writing this text from this column."""
    if "\n" in text or "\r" in text:
        column, text = 0, text.rpartition("\n")[2].rpartition("\r")[2]
    if "\t" in text:
        return column - column % 8 + len((" " * (column % 8) + text).expandtabs())
    return column + len(text)


class Stream:
    """`handle` is the atom that stands for the stream in Prolog."""

    def __init__(self, handle: Atom) -> None:
        self.handle = handle
        self.file_name: str | None = None
        self.mode = "read"
        self.keeps_open = False
        self.is_binary = False
        self.codec = "utf-8"
        self.has_mark = False  # of its byte order
        self.is_dos = False  # a line ends in CR LF, and the program sees LF
        self.eof_action = "eof_code"

    @property
    def name(self) -> str:
        return self.file_name or self.handle.name

    def recode(self, codec: str) -> None:
        """Use another encoding from here on. Raises OSError if that cannot be."""
        raise NotImplementedError

    def position(self) -> Position:
        raise NotImplementedError

    def can_move(self) -> bool:
        raise NotImplementedError

    def move_to(self, position: Position) -> None:
        raise NotImplementedError

    def size(self) -> int:
        """The offset of the end."""
        raise NotImplementedError

    def close(self) -> None:
        """Release what the stream holds outside this process."""


@final
class OutputStream(Stream):
    """Writes to a file, or with none to the member of `sys` that `standard` names, as it is at the time."""

    def __init__(self, handle: Atom, file: TextIO | None, standard: str = "") -> None:
        super().__init__(handle)
        self.mode = "write"
        self.column = 0
        self._characters = 0
        self._line = 1
        self.file = file
        self.buffering = "full"
        self._standard = standard

    def _target(self) -> TextIO:
        if self.file is not None:
            return self.file
        if self._standard == "stdout":
            return standard_stream("stdout")
        standard_stream("stdout").flush()  # keeps the two in order where they go to one place
        return standard_stream("stderr")

    def write(self, text: str) -> None:
        target = self._target()
        try:
            target.write(text.replace("\n", "\r\n") if self.is_dos else text)
        except UnicodeEncodeError as fault:
            if self.file_name is not None:
                problem = f"{self.codec} has no U+{ord(fault.object[fault.start]):04X}; use encoding(utf8)"
                raise io_error("write", self, problem) from None
            self.write(text.encode(target.encoding, "backslashreplace").decode(target.encoding))
            return
        except OSError as fault:
            raise self._write_error(fault) from None
        self._characters += len(text)
        if text.isprintable():
            self.column += len(text)
        else:
            self.column = column_after(self.column, text)
            self._line += text.count("\n")
        if self.buffering != "full" and (self.buffering == "false" or "\n" in text):
            self.flush()

    def recode(self, codec: str) -> None:
        target: Any = self._target()
        if hasattr(target, "reconfigure"):
            target.reconfigure(encoding=codec, errors=target.errors)
        elif codec not in ("utf-8", "latin-1"):  # text in memory holds any character, and so any byte
            raise io.UnsupportedOperation("it has no bytes")
        self.codec = codec

    def position(self) -> Position:
        offset = self._target().tell() if self.can_move() else self._characters
        return self._characters, self._line, self.column, offset

    def can_move(self) -> bool:
        return self.file_name is not None and self.mode == "write" and self._target().seekable()

    def move_to(self, position: Position) -> None:
        self._characters, self._line, self.column, offset = position
        try:
            self._target().seek(offset)
        except (OSError, ValueError, OverflowError):
            raise permission_error("reposition", "stream", self.handle) from None

    def size(self) -> int:
        self.flush()
        return os.fstat(self._target().fileno()).st_size

    def flush(self) -> None:
        try:
            self._target().flush()
        except OSError as fault:
            raise self._write_error(fault) from None

    def _write_error(self, fault: OSError) -> Exception:
        """A program may catch a fault in its own file. One in standard output ends the run."""
        return fault if self.file is None else io_error("write", self, fault.strerror or "")

    def close(self) -> None:
        if self.file is not None:
            self.file.close()


@final
class InputStream(Stream):
    """Holds only the piece of its source that is being read."""

    def __init__(self, handle: Atom, source: FileSource | LineSource) -> None:
        super().__init__(handle)
        self.source: Final = source
        self.is_standard: Final = isinstance(source, LineSource)
        self.is_dos = os.name == "nt"
        self.codec = source.codec if isinstance(source, FileSource) else "utf-8"
        self.may_have_mark = False  # not looked for yet
        self._text = ""  # with the bytes that are not UTF-8 still in it, so that offsets can be worked out
        self._position = 0
        self._readable: str | None = None
        self._reader: Reader | None = None
        self._is_past = False
        # The characters, the line and the column at the start of the text.
        self._start = (0, 1, 0)
        if self.is_standard:
            self.eof_action = "reset"

    def _counts(self, back: int = 0) -> tuple[int, int, int]:
        characters, line, column = self._start
        read = self._text[: self._position - back]
        return characters + len(read), line + read.count("\n"), column_after(column, read)

    def _hold(self, text: str, start: tuple[int, int, int]) -> None:
        self._text, self._position, self._start = text, 0, start
        self._readable = self._reader = None

    def position(self, back: int = 0) -> Position:
        """`back` characters ago, which must be among those of the latest read."""
        counts, source = self._counts(back), self.source
        if isinstance(source, FileSource) and source.can_move:
            return *counts, source.offset(self._text[self._position - back :])
        return *counts, counts[0]

    def can_move(self) -> bool:
        return isinstance(self.source, FileSource) and self.source.can_move

    def move_to(self, position: Position) -> None:
        assert isinstance(self.source, FileSource)
        self.source.move_to(min(position[3], self.source.size()))
        self._hold("", position[:3])
        self._is_past = False

    def size(self) -> int:
        assert isinstance(self.source, FileSource)
        return self.source.size()

    def recode(self, codec: str) -> None:
        self._hold(self.source.recode(codec, self._text[self._position :]), self._counts())
        self.codec = codec

    def close(self) -> None:
        self.source.close()

    def where_to_end(self) -> str:
        """`not` at the end, `at` it or `past` it. It does not wait to find out."""
        if self._is_past:
            return "past"
        return "at" if self.can_move() and not self.peek() else "not"

    def pass_end(self) -> None:
        if self._is_past and self.eof_action == "error":
            raise permission_error("input", "past_end_of_stream", self.handle)
        self._is_past = self.eof_action != "reset"

    def _read_error(self, fault: OSError | UnicodeDecodeError) -> Exception:
        if isinstance(fault, UnicodeDecodeError):
            problem = f"{self.name} is not {fault.encoding} text; give its encoding, or type(binary)"
            return io_error("read", self, problem)
        if isinstance(fault, BrokenPipeError):  # from writing the prompt
            return fault
        return io_error("read", self, fault.strerror or str(fault))

    def look_for_mark(self) -> None:
        if self.may_have_mark and isinstance(self.source, FileSource):
            try:
                self.source.look_for_mark()
            except OSError as fault:
                raise self._read_error(fault) from None
            self.codec, self.has_mark, self.may_have_mark = self.source.codec, self.source.has_mark, False

    def fetch(self) -> bool:
        """Add to what is not read yet; False at the end. That doubles, so a parser can afford to retry."""
        poll()
        self.look_for_mark()
        source, pieces = self.source, [self._text[self._position :]]
        wanted = len(pieces[0])
        try:
            while piece := source.fetch(max(wanted, PIECE)):
                pieces.append(piece)
                wanted -= len(piece)
                if wanted <= 0 or not (isinstance(source, LineSource) and source.is_ready()):
                    break
        except (OSError, UnicodeDecodeError) as fault:
            raise self._read_error(fault) from None
        finally:
            self._hold("".join(pieces), self._counts())
        return len(pieces) > 1

    def window(self) -> tuple[str, int]:
        """The text at hand, and where in it reading goes on. For a parser, with `fetch` and `skip_to`."""
        if self._readable is None:
            self._readable = with_windows_letters(self._text)
        return self._readable, self._position

    def skip_to(self, index: int) -> None:
        self._position = min(index, len(self._text))

    def place(self, index: int) -> tuple[int, int]:
        """The line and the column, both from 1, of a character of the window."""
        _, line, column = self._start
        line_start = self._text.rfind("\n", 0, index) + 1
        return line + self._text.count("\n", 0, index), index + 1 + (-line_start if line_start else column)

    def peek(self) -> str:
        """The next character, or the empty text at the end."""
        while self._position < len(self._text) or self.fetch():
            character = self._text[self._position]
            if character != "\r" or not self.is_dos:
                return character if character < "\udc80" else with_windows_letters(character)
            self._position += 1
        return ""

    def read_character(self) -> str:
        character = self.peek()
        if character:
            self._position += 1
        else:
            self.pass_end()
        return character

    def read(self, count: int = -1, last: str = "") -> str:
        """So many characters, or with no count all that are left, but none past the character `last`."""
        if count != 0 and not self.peek():
            self.pass_end()
            return ""
        pieces = []
        while count != 0 and self.peek():
            text, start = self.window()
            end = len(text) if count < 0 else min(start + count, len(text))
            found = text.find(last, start, end) if last else -1
            self._position = end if found < 0 else found + 1
            piece = text[start : self._position]
            pieces.append(piece.replace("\r", "") if self.is_dos else piece)
            count = count - len(pieces[-1]) if found < 0 else 0
        return "".join(pieces)

    def read_line(self) -> str:
        """The rest of the line with its line end; the empty text at the end."""
        return self.read(last="\n")

    def read_term(
        self, operators: Operators, double_quotes: str, conversions: dict[str, str] | None = None
    ) -> ReadTerm | None:
        while True:
            reader = self._reader
            if reader is None or reader.operators is not operators:
                # Comments nest only if that closes them all, which half of one cannot tell.
                while self.can_move() and self._has_open_comment() and self.fetch():
                    pass
                reader = self._reader = Reader(for_reader(self.window()[0]), operators, self.name)
            start = reader.scanner.position = self._position
            fault = None
            try:
                result = read_converted(reader, double_quotes, conversions or {})
            except ReadError as found:
                fault, result = found, None
            length = reader.scanner.position - start
            # A full stop that ends the text may be the point of a number.
            is_cut = reader.scanner.position >= len(self._text) or (fault is not None and fault.incomplete)
            if fault is not None and not self.is_standard:
                fault = self._placed(fault)
            if is_cut and self.fetch():
                continue
            self.skip_to(self._position + length)
            if fault is not None:
                raise fault
            if result is None:
                self.pass_end()
            return result

    def _has_open_comment(self) -> bool:
        return self._text.count("/*", self._position) > self._text.count("*/", self._position)

    def _placed(self, fault: ReadError) -> ReadError:
        """The reader counts from the start of the window."""
        _, line, column = self._start
        before = " " * (column if fault.line == 1 else 0)
        place = line + fault.line - 1, fault.column + len(before)
        return ReadError(
            fault.code, fault.message, fault.source, *place, before + fault.line_text, fault.incomplete
        )


def io_error(action: str, stream: Stream, problem: str) -> PrologError:
    return error(compound("io_error", atom(action), stream.handle), problem)


@final
class Streams:
    """The open streams of one machine, by handle and by alias."""

    def __init__(self) -> None:
        self.keyboard: Final = LineSource()
        self.user_input: Final = InputStream(atom("user_input"), self.keyboard)
        self.user_output: Final = OutputStream(atom("user_output"), None, "stdout")
        self.user_error: Final = OutputStream(atom("user_error"), None, "stderr")
        self.input = self.user_input
        self.output = self.user_output
        self.by_name: Final[dict[Atom, Stream]] = {}
        self._opened = 0
        for stream in (self.user_input, self.user_output, self.user_error):
            stream.keeps_open = True
            self.add(stream)

    def new_handle(self) -> Atom:
        self._opened += 1
        return atom(f"<stream>({self._opened})")

    def add(self, stream: Stream) -> None:
        self.by_name[stream.handle] = stream

    def close(self, stream: Stream) -> None:
        """Close a stream and forget its names. The standard streams stay open."""
        if stream.keeps_open:
            return
        for name in [name for name, named in self.by_name.items() if named is stream]:
            del self.by_name[name]
        if self.input is stream:
            self.input = self.user_input
        if self.output is stream:
            self.output = self.user_output
        stream.close()

    def flush_all(self) -> None:
        """For a front end that may be killed. A fault shows when the program next writes or closes."""
        for stream in list(self.by_name.values()):
            if isinstance(stream, OutputStream) and stream.file_name is not None:
                with suppress(PrologError):
                    stream.flush()

    def close_all(self) -> None:
        """Close the files that the program left open, so that what it wrote is not lost."""
        for stream in set(self.by_name.values()):
            self.close(stream)
