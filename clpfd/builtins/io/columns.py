"""The column stops of format/2."""

from __future__ import annotations

from clpfd.host.streams import OutputStream, column_after


class Columns:
    """Passes text on to a stream, holding back what follows a fill point until its column stop is known."""

    def __init__(self, stream: OutputStream) -> None:
        self.stream = stream
        self._column = stream.column
        self._counted = 0  # of the pieces. Few templates ask for the column.
        self.last_stop = 0
        self._pieces: list[str] = []
        self._fills: list[tuple[int, str]] = []  # a position in the pieces, and the character to pad with
        self.write = self._pieces.append

    @property
    def column(self) -> int:
        *before_tabs, rest = "".join(self._pieces[self._counted :]).split("\t")
        for piece in before_tabs:
            # SWI-Prolog counts a tab to one short of a multiple of eight.
            self._column = (column_after(self._column, piece) + 1) | 7
        self._column, self._counted = column_after(self._column, rest), len(self._pieces)
        return self._column

    def fill_point(self, character: str) -> None:
        self._fills.append((len(self._pieces), character))
        self._pieces.append("")

    def stop_at(self, column: int) -> None:
        """Share out the space up to this column among the fill points. The middle ones get the remainder."""
        if not self._fills:
            self.fill_point(" ")
        if column > self.column:
            share, remainder = divmod(column - self.column, len(self._fills))
            fills, middle = self._fills, len(self._fills) // 2
            for rank, (position, character) in enumerate(
                fills[middle:][:2] + fills[:middle] + fills[middle + 2 :]
            ):
                self._pieces[position] = character * (share + (rank < remainder))
        # As in SWI-Prolog, text that overflows its column pushes all the later columns to the right.
        self.last_stop = self._column = column
        self._fills.clear()

    def flush(self) -> None:
        self.stream.write("".join(self._pieces))
