"""The line that tells how a long search or experiment is going, and is written over as that changes."""

import os
import shutil
import sys


class StatusLine:
    """On standard error, if that is a terminal."""

    def __init__(self) -> None:
        self._terminal = sys.stderr
        self._is_visible = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._shown = ""

    def show(self, text: str) -> None:
        if self._is_visible and text != self._shown:
            self._write(text.ljust(len(self._shown)), "")
            self._shown = text

    def erase(self) -> None:
        """Also what has been echoed after it, such as ^C."""
        if self._shown:
            self._write(" " * shutil.get_terminal_size().columns, "\r")
            self._shown = ""

    def _write(self, text: str, end: str) -> None:
        # A line that wrapped could not be overwritten.
        print("\r" + text[: shutil.get_terminal_size().columns - 1], end=end, file=self._terminal, flush=True)
