"""Help, drawn from the declarations of the predicates and from the loaded program."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Final

from clpfd.builtins import manual
from clpfd.machine.clauses import Clause
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.syntax.writer import atom_text
from clpfd.terms.checks import wrong_type
from clpfd.terms.errors import SLASH
from clpfd.terms.signatures import Entry
from clpfd.terms.term import Atom, Struct, Term, deref

TOPIC: Final = Topic("Help", __name__)

_PROGRAM: Final = "Your program"
_WIDTH: Final = 75
_CLAUSES_SEARCHED: Final = 10
_OVERVIEW: Final = """\
X in 1..9, label([X]).   ask a query (space for more answers, Enter to stop)
[queens].                load queens.pl
[user].                  type clauses, up to Ctrl-D
make.                    load again the files that have changed
explain(Y #= X+1).       see what the solver does
why((X #< Y, Y #< X)).   find the constraints that conflict
help(labeling).          describe a predicate
apropos(sum).            find predicates by a word
halt.                    leave, as Ctrl-D does

Tab completes a name, Ctrl-R searches earlier queries, Ctrl-C stops a search.
"""


@TOPIC.builtin("help")
def overview(machine: Machine) -> bool:
    """Prints how to use the REPL."""
    machine.streams.output.write(_OVERVIEW)
    return True


@TOPIC.builtin("help(+Name)")
def describe(machine: Machine, subject: Term) -> bool:
    """Prints the manual entries for Name or Name/Arity.

    ?- help(last/2).
    last(?List, ?Last)
        Last is the final element of List.
    true.
    """
    arity: Term = None
    if isinstance(subject, Struct) and subject.functor is SLASH:
        arity = deref(subject.second)
        subject = deref(subject.first)
    name, entries = _word(subject), catalogue(machine)
    named = [entry for entry in entries if entry.name == name]
    chosen = [entry for entry in named if entry.arity == arity] or named
    if chosen:
        machine.streams.output.write(_render(chosen))
        return True

    from difflib import get_close_matches

    similar = get_close_matches(name, sorted({entry.name for entry in entries}))
    advice = f"Did you mean {' or '.join(similar)}?" if similar else "Try apropos(Word)."
    machine.streams.output.write(f"No predicate is called {name}. {advice}\n")
    return True


@TOPIC.builtin("apropos(+Word)")
def apropos(machine: Machine, subject: Term) -> bool:
    """Lists the predicates whose name, topic or description holds Word."""
    word = _word(subject).lower()
    found = [
        entry for entry in catalogue(machine) if word in f"{entry.name} {entry.topic} {entry.text}".lower()
    ]
    lines = [
        f"{topic}\n" + "".join(f"    {entry.signature}\n" for entry in entries)
        for topic, entries in by_topic(found).items()
    ]
    machine.streams.output.write("".join(lines) or f"Nothing mentions {word}.\n")
    return True


def catalogue(machine: Machine) -> list[Entry]:
    """The program's own predicates, then the predefined ones that it has not replaced."""
    own = {(entry.name, entry.arity): entry for entry in _program_entries(machine)}
    return [*own.values(), *(entry for entry in manual() if (entry.name, entry.arity) not in own)]


def _program_entries(machine: Machine) -> Iterator[Entry]:
    user = machine.database.user
    for name in [*user.predicates, *user.imports]:
        predicate = user.own(name)
        if predicate is not None:
            clauses = predicate.clauses()
            text = f"{'Dynamic, with' if predicate.dynamic else 'Has'} {len(clauses)} clause"
            text += "s" * (len(clauses) != 1)
            if clauses and clauses[0].file:
                text += f", from {clauses[0].file}:{clauses[0].line}"
            parameters = ", ".join(_parameter(clauses, position) for position in range(name.arity))
            signature = atom_text(name.name, True) + (f"({parameters})" if parameters else "")
            yield Entry(_PROGRAM, name.name.name, name.arity, signature, text + ".")


def _parameter(clauses: list[Clause], position: int) -> str:
    """The first name that a clause gives to an argument."""
    for clause in clauses[:_CLAUSES_SEARCHED]:
        for name, var in (clause.names or {}).items():
            if isinstance(clause.head, Struct) and clause.head.arg(position) is var:
                return name
    return "_"


def by_topic(entries: Iterable[Entry]) -> dict[str, list[Entry]]:
    topics: dict[str, list[Entry]] = {}
    for entry in entries:
        topics.setdefault(entry.topic, []).append(entry)
    return topics


def _word(term: Term) -> str:
    if isinstance(term, Struct):
        return term.functor.name.name
    if isinstance(term, Atom):
        return term.name
    if isinstance(term, str):
        return term
    raise wrong_type("atom", term)


def _render(entries: list[Entry]) -> str:
    sections = []
    for text, alike in groupby(sorted(entries, key=lambda entry: entry.arity), lambda entry: entry.text):
        body = "\n\n".join(map(_refill, text.split("\n\n"))).splitlines()
        lines = [entry.signature for entry in alike] + [f"    {line}".rstrip() for line in body]
        sections.append("\n".join(lines) + "\n")
    return "\n".join(sections)


def _refill(paragraph: str) -> str:
    """Fit prose to a narrow terminal. Examples, lists and tables keep their lines."""
    from textwrap import fill

    if any(line.startswith(("?- ", " ", "- ", "|")) for line in paragraph.splitlines()):
        return paragraph
    return fill(paragraph, _WIDTH, break_on_hyphens=False)
