"""What an editor wants to know as a query is typed: the predicates there are, and the one being called."""

from __future__ import annotations

from clpfd.builtins.help import catalogue
from clpfd.machine.machine import Machine
from clpfd.syntax.tokens import END_OF_TEXT, Scanner
from clpfd.terms.signatures import Entry


def sorted_entries(machine: Machine) -> list[Entry]:
    return sorted(catalogue(machine), key=lambda entry: (entry.name, entry.arity))


def entry_being_called(entries: list[Entry], before_cursor: str) -> Entry | None:
    """The innermost known predicate whose brackets are open, with enough arguments."""
    for name, commas in reversed(_open_calls(before_cursor)):
        for entry in entries:
            if entry.name == name and entry.arity > commas:
                return entry
    return None


def _open_calls(text: str) -> list[tuple[str, int]]:
    """For each bracket that is still open, the name before it and the commas after it."""
    calls: list[tuple[str, int]] = []
    scanner = Scanner(text)
    while (token := scanner.next_token()).kind != END_OF_TEXT:
        word = text[token.start : token.end]
        if word[-1] in "([{" and not token.is_number():
            calls.append((word[:-1], 0))
        elif calls and word in (")", "]", "}"):
            calls.pop()
        elif calls and word == ",":
            calls[-1] = (calls[-1][0], calls[-1][1] + 1)
    return calls
