"""One machine as a front end uses it: loading, running goals and showing answers, with errors reported."""

from __future__ import annotations

import sys
import time
from collections.abc import Generator, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from itertools import islice
from typing import NamedTuple

from clpfd.builtins import new_machine
from clpfd.fd.answers import Solution
from clpfd.fd.incumbent import Incumbent
from clpfd.fd.predicates.residue import has_hidden_residue, watch_residue
from clpfd.machine.announcements import Written
from clpfd.machine.query import Query
from clpfd.program import loader
from clpfd.program.messages import describe
from clpfd.session.display import Display, figures
from clpfd.syntax.errors import ReadError
from clpfd.syntax.reader import ReadTerm, read_term
from clpfd.terms.errors import Halt, Overdue, PrologError, memory_error
from clpfd.terms.term import Struct, Term, Var, atom, functor, make_list

_COUNTS = ("nodes", "backtracks", "propagations", "eliminated", "substitutions")
# A query pasted from a book or a file brings these along.
_GOAL_MARKS = (functor("?-", 1), functor(":-", 1))
_HIDDEN_RESIDUE = (
    "constraints are pending on variables that the query does not show, and may have no solution;"
    " call_residue_vars/2 finds them"
)


class Settings(NamedTuple):
    elimination: bool = True
    head_arithmetic: bool = True
    dialect: str | None = None
    solver: str = "native"
    time_limit: float | None = None
    memory_limit: int | None = None
    stats: bool = False
    arguments: tuple[str, ...] = ()


class Source(NamedTuple):
    """A file, or with `text` a text that stands for one. Loading it replaces what had the same `key`."""

    name: str
    text: str | None = None
    key: str | None = None


class Question(NamedTuple):
    """A goal, with the variables that its answers show."""

    term: Term
    variables: dict[str, Var]
    written: Written


class Session:
    """`had_error` says that an error has been reported. Halt and KeyboardInterrupt pass through."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.machine = new_machine(
            elimination=settings.elimination,
            head_arithmetic=settings.head_arithmetic,
            dialect=settings.dialect,
            solver=settings.solver,
        )
        self.machine.flags.set("argv", make_list([atom(text) for text in ["clpfd", *settings.arguments]]))
        if settings.memory_limit is not None:
            self.machine.runtime.limits.memory = settings.memory_limit
        self.display = Display(self.machine)
        self.had_error = False
        self.running = self.machine  # or that of a query, while it searches
        self._rest: Generator[bool] | None = None  # the answers of the query that is open

    def load(self, source: Source) -> loader.Loaded | None:
        """None if the file cannot be read at all."""
        with self.reporting_errors():
            if source.text is None:
                loaded = loader.consult(self.machine, source.name)
            else:
                loaded = loader.consult_text(self.machine, source.text, source.name, source.key)
            self.had_error |= bool(loaded.errors)
            return loaded
        return None

    def parse(self, text: str, source: str) -> Question | None:
        with self.reporting_errors():
            return question(read_term(text, self.machine.operators, self.machine.flags.double_quotes, source))
        return None

    def prove(self, goal: Term, written: Written | None = None) -> bool:
        """Run a goal once, and print nothing."""
        with self.reporting_errors(), self._open(goal, written) as query:
            return self._next(query)
        return False

    def answer(self, asked: Question | loader.FileQuery, limit: int | None) -> bool:
        """Show up to so many answers, or as many as the display wants. True if there was one."""
        return sum(1 for _ in self._answers(asked, limit)) > 0

    def ask(self, asked: Question | loader.FileQuery, count: int) -> None:
        """Show up to so many answers, and leave the query open for `show_more`, in place of any other."""
        self.close_query()
        self._rest = self._answers(asked, None)
        self.show_more(count)

    @property
    def has_more(self) -> bool:
        return self._rest is not None

    def show_more(self, count: int) -> None:
        is_open = False
        try:
            is_open = sum(islice(self._rest or (), count)) == count
        finally:
            if not is_open:
                self.close_query()

    def close_query(self) -> None:
        rest, self._rest = self._rest, None
        if rest is not None:
            rest.close()

    def close(self) -> None:
        self.close_query()
        self.machine.streams.close_all()

    def _answers(self, asked: Question | loader.FileQuery, limit: int | None) -> Generator[bool]:
        """Each step shows one answer, and says whether another may follow."""
        shown, has_warned = 0, False
        with self.reporting_errors(), self._open(asked.term, asked.written) as query:
            watch_residue(query.machine)
            while self._search(query):
                shown += 1
                solution = Solution(query.machine, asked.variables)
                visible = make_list([*solution.values.values(), *solution.goals])
                if not has_warned and has_hidden_residue(query.machine, visible):
                    has_warned = True
                    self.machine.runtime.report("warning", _HIDDEN_RESIDUE)
                may_go_on = self._show(solution, query.has_more and shown != limit)
                yield may_go_on
                if not may_go_on:
                    return
            self.display.show_failure()

    def _open(self, goal: Term, written: Written | None) -> AbstractContextManager[Query]:
        module = loader.sources_of(self.machine).query_module
        return closing(Query(self.machine, goal if module is None else module.qualify(goal), written))

    def _search(self, query: Query) -> bool:
        if self.display.is_interactive:
            self.machine.runtime.limits.set_time_limit(self.settings.time_limit)
        with self.display.searching():
            return self._next(query)

    def _next(self, query: Query) -> bool:
        """Every front end's every search is this call, so a time limit or Ctrl-C is met here first."""
        incumbent = self.machine.runtime.state(Incumbent)
        incumbent.cost = None
        self.running = query.machine
        try:
            return query.next()
        except (Overdue, KeyboardInterrupt):
            if incumbent.cost is not None:
                self.machine.runtime.limits.set_time_limit(None)
                self.display.show_unproved(incumbent, incumbent.as_answer(query.machine))
            raise
        finally:
            self.running = self.machine

    def _show(self, solution: Solution, offer_more: bool) -> bool:
        return self.display.show_answer(solution, offer_more)

    @contextmanager
    def reporting_errors(self) -> Iterator[None]:
        try:
            yield
        except PrologError as error:
            self.report_error(describe(self.machine, error))
        except ReadError as error:
            self.report_error(error.render())
        except MemoryError:
            self.report_error(describe(self.machine, memory_error()))
        except (Halt, OSError):
            raise
        except Exception as error:
            if sys.flags.dev_mode:
                raise
            self.report_error(f"a fault in clpfd itself: {error!r} (PYTHONDEVMODE=1 shows where)")

    def report_error(self, text: str) -> None:
        self.had_error = True
        self.machine.runtime.report("error", text)

    @contextmanager
    def measured(self) -> Iterator[None]:
        """Apply --time-limit and --stats to the block."""
        statistics, limits = self.machine.store.statistics, self.machine.runtime.limits
        before = {name: getattr(statistics, name) for name in _COUNTS}
        start, restarts = time.process_time(), statistics.restarts
        statistics.last_cost = statistics.last_bound = None
        statistics.left_out.clear()
        limits.set_time_limit(self.settings.time_limit)
        try:
            yield
        finally:
            limits.set_time_limit(None)
            if self.settings.stats:
                counts = ", ".join(f"{name} {getattr(statistics, name) - before[name]}" for name in _COUNTS)
                seconds = time.process_time() - start
                self.machine.streams.user_error.write(f"% {counts}, seconds {seconds:.3f}\n")
                self._tell_of_optimising(statistics.restarts - restarts)

    def _tell_of_optimising(self, restarts: int) -> None:
        statistics, stream = self.machine.store.statistics, self.machine.streams.user_error
        if restarts or statistics.last_cost is not None:
            named = {"restarts": restarts, "best cost": statistics.last_cost, "bound": statistics.last_bound}
            stream.write(f"% {', '.join(figures(named))}\n")
        if statistics.left_out:
            kinds = statistics.what_is_left_out()
            stream.write(f"% left out of the strong search, for the store to check: {kinds}\n")


def question(read: ReadTerm) -> Question:
    goal = read.term
    if isinstance(goal, Struct) and goal.functor in _GOAL_MARKS:
        goal = goal.first
    return Question(loader.query_goal(goal, read), read.variables, Written(read))
