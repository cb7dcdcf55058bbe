"""Answer tables. A group of calls that depend on each other is run again until it finds nothing new.

The groups are strongly connected components, found as in Tarjan's algorithm. `tabled_calls.py` drives it.
While no derivation of a table has read two unfinished ones, old answers can give it nothing new, and each
run reads only those that came since the last (semi-naive evaluation).
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from clpfd.machine.predicates import Predicate
from clpfd.terms.errors import type_error
from clpfd.terms.term import Term
from clpfd.terms.variants import KeyReader, VariantKey

# The states of a table.
_DUE: Final = 0
_RUNNING: Final = 1
_WAITING: Final = 2
_COMPLETE: Final = 3

_INDEPENDENT: Final = 1 << 60


@final
class Table:
    def __init__(self) -> None:
        self.state = _DUE
        # An answer that a better one has replaced is None.
        self.answers: Final[list[Term | None]] = []
        # By the hash of its key, as the keys themselves would double the table's size.
        self.positions: Final[dict[object, int]] = {}
        # With modes: every answer that was weighed against the best so far.
        self.offered: set[VariantKey] | None = None
        # When its run began, and the earliest such number among the unfinished tables that it has read.
        self.number = 0
        self.outer: Table | None = None  # while it runs, the one that called it
        self.lowest = _INDEPENDENT
        # As its run began: how many tables were waiting, and how many answers had been found in all.
        self.waiting_before = 0
        self.found_before = 0
        # Its reads of unfinished tables: whether they never overlapped, and how many are under way.
        self.is_linear = True
        self.open_reads = 0
        # How many answers of each it had read to the end, in its last run and in this one.
        self.read_before: dict[Table, int] | None = None
        self.read_now: dict[Table, int] | None = None

    def is_complete(self) -> bool:
        return self.state == _COMPLETE

    def enter(self, state: int) -> None:
        self.state = state
        if state == _COMPLETE:
            self.read_before = None  # or tables that read each other would wait for the collector of cycles

    def begin_read(self, source: Table) -> int:
        """The position of the first answer of an unfinished table that this one needs."""
        self.is_linear = self.is_linear and self.open_reads == 0
        self.open_reads += 1
        return self.read_before.get(source, 0) if self.is_linear and self.read_before is not None else 0

    def end_read(self, source: Table) -> None:
        self.open_reads -= 1
        if self.read_now is None:
            self.read_now = {}
        self.read_now.setdefault(source, len(source.answers))

    def end_run(self) -> None:
        # A read that is still open was cut.
        self.is_linear = self.is_linear and self.open_reads == 0
        if self.read_now is not None:
            self.read_before, self.read_now = self.read_now, None


@final
class Tables:
    def __init__(self) -> None:
        self._by_call: Final[dict[Predicate, dict[VariantKey, Table]]] = {}
        # The incremental predicates, dynamic and tabled, and the sum of their generations as it last was.
        self._watched: Final[set[Predicate]] = set()
        self._generations = 0
        self._running: Table | None = None  # the innermost
        # Tables that have run in this round, and depend on one that is still running.
        self._waiting: Final[list[Table]] = []
        self._reader: Final = KeyReader()
        self.second_reader: Final = KeyReader()
        self._runs = 0
        self._found = 0

    def abolish(self) -> None:
        for predicate in self._by_call:
            self.abolish_calls(predicate, None)

    def abolish_calls(self, predicate: Predicate, is_meant: Callable[[VariantKey], bool] | None) -> None:
        """Forget a predicate's tables, or those with some keys, unless they are still being filled."""
        tables = self._by_call.get(predicate, {})
        if is_meant is None and self._running is None:
            tables.clear()
        for key, table in list(tables.items()):
            if table.state in (_DUE, _COMPLETE) and (is_meant is None or is_meant(key)):
                del tables[key]

    def watch(self, predicate: Predicate) -> None:
        self._watched.add(predicate)

    def key(self, term: Term) -> VariantKey:
        """Valid until the next. Constraints are refused, as they would not tell calls or answers apart."""
        key = self._reader.read(term)
        if self._reader.met_attributes:
            raise type_error("free_of_attvar", term, "a tabled call or answer cannot have constraints")
        return key

    def table(self, predicate: Predicate, call: VariantKey) -> Table:
        if self._watched and predicate in self._watched:
            self._follow_changes()
        tables = self._by_call.get(predicate)
        if tables is None:
            tables = self._by_call[predicate] = {}
        table = tables.get(call)
        if table is None:
            table = tables[call.copy()] = Table()
        return table

    def _follow_changes(self) -> None:
        """Asking here, and not at each change, costs assert/1 nothing."""
        generations = sum([predicate.generation for predicate in self._watched])
        if generations != self._generations:
            self._generations = generations
            for predicate in self._watched:
                self.abolish_calls(predicate, None)

    def begin(self, table: Table) -> bool:
        """Whether the caller must run the table's clauses before it reads the answers."""
        if table.state == _DUE:
            self._runs += 1
            table.state = _RUNNING
            table.number = self._runs
            table.waiting_before = len(self._waiting)
            self._new_round(table)
            table.outer, self._running = self._running, table
            return True
        if table.state != _COMPLETE:
            self._depend_on(min(table.number, table.lowest))
        return False

    def _new_round(self, table: Table) -> None:
        table.lowest = _INDEPENDENT
        table.found_before = self._found

    def caller(self) -> Table:
        """The table whose clauses are running."""
        assert self._running is not None
        return self._running

    def _depend_on(self, number: int) -> None:
        caller = self.caller()
        caller.lowest = min(caller.lowest, number)

    def end_round(self, table: Table) -> bool:
        """The table's clauses have run. Says whether they must run again."""
        table.end_run()
        if table.lowest == table.number and self._found > table.found_before:
            self._release(table, _DUE)
            self._new_round(table)
            return True
        self._running, table.outer = table.outer, None
        if table.lowest < table.number:
            table.state = _WAITING
            self._waiting.append(table)
            self._depend_on(table.lowest)
        else:
            table.enter(_COMPLETE)
            self._release(table, _COMPLETE)
        return False

    def leave(self, table: Table) -> None:
        """If an exception has ended the table's run, the next call starts it again."""
        if table.state == _RUNNING:
            self._running, table.outer = table.outer, None
            table.state = _DUE
            table.is_linear = False
            self._release(table, _DUE)

    def _release(self, leader: Table, state: int) -> None:
        while len(self._waiting) > leader.waiting_before:
            self._waiting.pop().enter(state)

    def put(self, table: Table, slot: object, rival: i64, answer: Term) -> None:
        """Add an answer, in place of the one at that position, if it is not -1."""
        if rival >= 0:
            table.answers[rival] = None
        table.positions[slot] = len(table.answers)
        table.answers.append(answer)
        self._found += 1
