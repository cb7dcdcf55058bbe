"""Applying the head rule to the predicates of one file, which may call them before it has all been read."""

from __future__ import annotations

from typing import Final, final

from clpfd.compiler.file_rule import FileRule
from clpfd.machine.clauses import Clause
from clpfd.machine.machine import Machine
from clpfd.machine.modules import Module
from clpfd.machine.predicates import DEFINITIONS, NOWHERE, Predicate
from clpfd.syntax.errors import ReadError
from clpfd.syntax.reader import Reader
from clpfd.terms.errors import PrologError
from clpfd.terms.names import END_OF_FILE


@final
class FileHeads:
    def __init__(self, machine: Machine, defined: set[Predicate], is_meant: bool) -> None:
        """The loader adds the file's predicates to `defined`."""
        self.rule: Final = FileRule(is_meant)
        self.unclassified: Final[set[Predicate]] = set()  # they have had clauses since the rule was applied
        self._machine: Final = machine
        self._defined: Final = defined
        self._reach = NOWHERE
        self._has_looked_ahead = False

    def prepare_for_calls(self, module: Module, readers: list[Reader]) -> None:
        """What the readers have yet to read has a say in how the heads match."""
        if not self.unclassified:
            return
        if not self._has_looked_ahead and any(known.evidence.integer for known in self.unclassified):
            self._has_looked_ahead = True
            for reader in readers:
                self._look_ahead(reader)
        self.classify(module, self.unclassified)

    def _look_ahead(self, reader: Reader) -> None:
        ahead = Reader(reader.text, reader.operators)
        ahead.scanner.position = reader.scanner.position
        while True:
            self._machine.poll()
            try:
                read = ahead.read()
                if read is None or read.term is END_OF_FILE:
                    return
                self.rule.note(read.term)
            except (ReadError, PrologError):
                continue  # it is reported when its turn comes

    def classify(self, module: Module, predicates: set[Predicate]) -> None:
        """These, or all of the file's if the rule's reach has changed."""
        before, self._reach = self._reach, self.rule.reach(module, self._defined)
        for predicate in predicates if self._reach == before else self._defined:
            is_data = self._reach == DEFINITIONS and self.rule.builds_data(predicate)
            predicate.evidence.reach = NOWHERE if is_data else self._reach
            predicate.evidence.is_meant |= self.rule.is_meant
            predicate.classify()
        self.unclassified.clear()

    def conclude(self) -> None:
        missing: list[Clause] = []
        for predicate in self._defined:
            if predicate.evidence.stepping is not None and predicate.misses_head_rule():
                missing.append(predicate.evidence.stepping)
            predicate.evidence.is_off |= self._reach == NOWHERE  # whatever other files add to it
        if missing:
            first = min(missing, key=lambda clause: clause.line)
            self._machine.runtime.report(
                "warning",
                f"{first.file}:{first.line}: {first.predicate.functor!r} counts with an expression, but this"
                " file reads as one for another Prolog, where that is just a term. For heads to match by #=,"
                " add :- set_prolog_flag(head_arithmetic, true).",
            )
