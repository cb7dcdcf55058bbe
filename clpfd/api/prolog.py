"""Prolog from Python."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import closing
from io import TextIOBase
from numbers import Real
from typing import Any, NoReturn, SupportsIndex, TextIO

from clpfd.api.callbacks import argument_counts
from clpfd.api.errors import PrologError as PrologError
from clpfd.api.tally import Tally
from clpfd.api.turns import Turns
from clpfd.api.values import Compound as Compound
from clpfd.api.values import Variable as Variable
from clpfd.api.values import flatten, to_data, to_term, unflatten
from clpfd.arithmetic.functions import FUNCTIONS
from clpfd.builtins import new_machine
from clpfd.builtins.callbacks import Callbacks
from clpfd.fd.answers import Solution
from clpfd.fd.incumbent import Incumbent
from clpfd.host.flags import DIALECTS, SOLVERS
from clpfd.host.limits import Allowance
from clpfd.machine.announcements import Written
from clpfd.machine.query import Query
from clpfd.program import loader
from clpfd.syntax.reader import ReadTerm, read_term
from clpfd.terms.errors import Overdue
from clpfd.terms.term import Functor, Term, Var, compound, functor


class Answer(Mapping[str, Any]):
    """One solution: the value of each variable by name. It stays valid when the query moves on.

    `residual` lists the pending constraints as Prolog goals. `statistics` has the counts of --stats for the
    query so far, and the `cost` and the `bound` of its last optimisation, or None for them.
    """

    def __init__(
        self, values: dict[str, Any], residual: list[str], statistics: dict[str, Any] | None = None
    ) -> None:
        self._values = values
        self.residual = residual
        self.statistics = statistics or {}

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __bool__(self) -> bool:
        """True, even for a query without variables."""
        return True

    def __repr__(self) -> str:
        return f"Answer({self._values!r}, residual={self.residual!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore_answer, (list(self), flatten(list(self.values())), self.residual, self.statistics)


def _restore_answer(names: list[str], values: list[Any], *others: Any) -> Answer:
    return Answer(dict(zip(names, unflatten(values), strict=True)), *others)


class Prolog:
    """An interpreter with its own program, flags, operators and random numbers. Threads take turns on it.

    Each query may run for `time_limit` seconds and take `memory_limit` bytes. What the program prints goes
    to `output`, or else to `sys.stdout`, and it reads from `input`, or else from `sys.stdin`. `solver` and
    `dialect` are the command's options of those names, and `elimination=False` and `head_arithmetic=False`
    are its --no-elim and --iso.
    """

    def __init__(
        self,
        *,
        elimination: bool = True,
        head_arithmetic: bool = True,
        time_limit: float | None = None,
        memory_limit: float | None = None,
        input: TextIO | None = None,
        output: TextIO | None = None,
        solver: str = "native",
        dialect: str | None = None,
    ) -> None:
        _check_limit("time_limit", time_limit)
        _check_limit("memory_limit", memory_limit)
        _check_choice("solver", solver, SOLVERS)
        _check_choice("dialect", dialect, (None, *DIALECTS))
        self._machine = machine = new_machine(
            elimination=elimination, head_arithmetic=head_arithmetic, solver=solver, dialect=dialect
        )
        self._turns = Turns(machine, time_limit)
        self._has_memory_limit = memory_limit is not None
        if memory_limit is not None:
            machine.runtime.limits.memory = int(min(memory_limit, sys.maxsize))
        if input is not None:
            if not isinstance(input, TextIOBase) or not input.readable():
                raise TypeError("input must be a file open for text, such as io.StringIO('an_answer.')")
            machine.streams.keyboard.file = input
        if output is not None:
            try:
                output.write("")
            except (AttributeError, TypeError) as fault:
                raise TypeError("output must be a file open for text, such as io.StringIO()") from fault
            machine.streams.user_output.file = output

    def consult(self, path: str | os.PathLike[str]) -> None:
        """Load a file. If it has errors, the rest of it is loaded and then PrologError lists them."""
        self._load(lambda: loader.consult(self._machine, os.fspath(path)))

    def consult_text(self, text: str) -> None:
        """Load clauses from a string, as `consult` would from a file."""
        self._load(lambda: loader.consult_text(self._machine, text))

    def query(self, goal: str, /, **inputs: object) -> Generator[Answer, None, None]:
        """The answers to a goal, each found when it is asked for. Several queries may be open at once.

        Each keyword binds the variable of that name to Python data, which is never read as source text.
        """
        machine = self._machine
        with self._turns.turn():
            source = read_term(goal, machine.operators, machine.flags.double_quotes, "query")
            variables: dict[str, Var] = {}
            for name, data in inputs.items():
                if name not in source.variables:
                    raise TypeError(f"the query has no variable {name}")
                source.variables[name].ref = to_term(data, variables)
        return self._answers(source)

    def query_once(self, goal: str, /, **inputs: object) -> Answer | None:
        """The first answer to a goal, or None if it has none."""
        with closing(self.query(goal, **inputs)) as answers:
            return next(answers, None)

    def assertz(self, clause: Compound | str) -> None:
        """Add a fact or a rule, given as data, after the others of its predicate. A str is an atom."""
        self._prove(compound("assertz", to_term(clause, {})))

    def register(self, name: str, function: Callable[..., object], *, arity: int | None = None) -> None:
        """Make a predicate of a function. It has the function's arguments, and then one for the result.

        A generator or other iterator gives one solution for each value, and None gives none.
        `arity` is the predicate's, for a function that takes any number of arguments.
        """
        for count in argument_counts(name, function, None if arity is None else arity - 1):
            arguments = [Var() for _ in range(count + 1)]
            head, result = compound(name, *arguments), Var()
            # The result is a new variable, so that no solution is undone half way inside the builtin.
            body = compound(",", compound("$call_python", head, result), compound("=", result, arguments[-1]))
            callbacks = self._machine.runtime.state(Callbacks)
            with self._turns.turn():
                if head.functor not in callbacks:
                    self._prove(compound("assertz", compound(":-", head, body)))
                callbacks[head.functor] = self._turns.caller.predicate(function)

    def function(
        self, name: str, function: Callable[..., SupportsIndex], *, arity: int | None = None
    ) -> None:
        """Add a function from integers to an integer, for is/2 and for constraints: `Y #= digits(X)`.

        It must always give the same result for the same arguments.
        """
        added: dict[Functor, Callable[..., int]] = {}
        for count in argument_counts(name, function, arity):
            indicator = functor(name, count)
            if indicator in FUNCTIONS:
                raise ValueError(f"{indicator!r} is a function already; choose another name")
            added[indicator] = self._turns.caller.function(indicator, function)
        with self._turns.turn():
            self._turns.scope.functions.update(added)

    def cancel(self) -> None:
        """Make the running query raise PrologError, or else the open one that ran last. Any thread may."""
        self._turns.cancel()

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "a Prolog cannot be pickled or copied; make one in each process, and send its answers"
        )

    def _answers(self, source: ReadTerm) -> Generator[Answer, None, None]:
        turns = self._turns
        with turns.query() as allowance:
            query = Query(self._machine, loader.query_goal(source.term, source), Written(source))
            tally = Tally(self._machine)
            try:
                while (answer := self._next_answer(query, source, allowance, tally)) is not None:
                    yield answer
            finally:
                # As Python exits, a thread that has its turn is frozen, and will never give it up.
                if not query.is_closed and not (sys.is_finalizing() and turns.running):
                    with turns.turn():
                        query.close()

    def _next_answer(
        self, query: Query, source: ReadTerm, allowance: Allowance, tally: Tally
    ) -> Answer | None:
        best = None
        try:
            with self._turns.turn(allowance):
                allowance.check_time()
                if self._has_memory_limit:  # or else the gauge starts at the first poll, which is cheaper
                    allowance.check_memory(self._machine.runtime.limits.memory)
                incumbent = self._machine.runtime.state(Incumbent)
                incumbent.cost = None
                try:
                    with tally:
                        is_solved = query.next()
                except Overdue:
                    if incumbent.cost is not None:
                        allowance.lift()
                        tally.cost, tally.bound = incumbent.cost, incumbent.bound
                        best = _answer(query, incumbent.as_answer(query.machine), tally)
                    raise
                return _answer(query, Solution(query.machine, source.variables), tally) if is_solved else None
        except PrologError as error:
            error.best, error.statistics = best, tally.figures()
            raise

    def _prove(self, goal: Term) -> None:
        with self._turns.turn(), closing(Query(self._machine, goal)) as query:
            query.next()

    def _load(self, load: Callable[[], loader.Loaded]) -> None:
        """Keeps errors off standard error, since they are raised. Warnings still go there."""
        runtime, caller = self._machine.runtime, self._turns.caller
        with self._turns.turn():
            report = runtime.report
            runtime.report = lambda kind, text: None if kind == "error" else report(kind, text)
            try:
                messages = load().errors
            finally:
                runtime.report = report
            if messages:
                raise PrologError("\n".join(messages)) from (caller.failure and caller.failure[1])


def _answer(query: Query, solution: Solution, tally: Tally) -> Answer:
    values = solution.public_values()
    data = {name: to_data(value, solution.names, query.machine.poll) for name, value in values.items()}
    return Answer(data, solution.residual(), tally.figures())


def _check_limit(name: str, limit: float | None) -> None:
    if limit is not None:
        if isinstance(limit, bool) or not isinstance(limit, Real):
            raise TypeError(f"{name} must be a number or None, not {limit!r}")
        if not limit > 0:
            raise ValueError(f"{name} must be more than 0, not {limit!r}")


def _check_choice(name: str, value: object, choices: tuple[object, ...]) -> None:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
