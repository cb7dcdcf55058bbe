"""Completes predicate and file names at the prompt, and knows their signatures."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document

from clpfd.machine.machine import Machine
from clpfd.session.completion import entry_being_called, sorted_entries

_FILE_ARGUMENT = re.compile(r"(?:^\s*\[|\b(?:consult|ensure_loaded|use_module)\()(?:'([^']*)|([\w/]*))$")


class PrologCompleter(Completer):
    def __init__(self, machine: Machine) -> None:
        self._entries = cache(lambda: sorted_entries(machine))
        self._paths = PathCompleter(expanduser=True)

    def forget(self) -> None:
        """The program may have changed."""
        self._entries.cache_clear()

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        before = document.text_before_cursor
        if file := _FILE_ARGUMENT.search(before):
            yield from self._files(file[1] or file[2] or "", file[1] is not None, complete_event)
        elif word := re.search(r"\w+$", before):
            for entry in self._entries():
                if entry.name.startswith(word[0]):
                    text = f"{entry.name}(" if entry.arity else entry.name
                    yield Completion(text, -len(word[0]), entry.signature, entry.topic)

    def _files(self, path: str, is_quoted: bool, event: CompleteEvent) -> Iterator[Completion]:
        for found in self._paths.get_completions(Document(path), event):
            if found.display_text.endswith("/"):
                yield Completion(found.text + "/", 0, found.display)
            elif found.display_text.endswith(".pl"):
                yield Completion(found.text + "'" if is_quoted else found.text[:-3], 0, found.display)

    def signature_at(self, before_cursor: str) -> str:
        entry = entry_being_called(self._entries(), before_cursor)
        return "" if entry is None else entry.signature
