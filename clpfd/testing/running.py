"""Running tests, and saying for each that fails what was expected and what was found."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from itertools import groupby
from time import monotonic
from typing import NamedTuple

from clpfd.explain.following import conjuncts
from clpfd.host.limits import Allowance
from clpfd.machine.machine import Machine
from clpfd.machine.modules import Module
from clpfd.machine.query import Query
from clpfd.program.messages import describe
from clpfd.syntax.writer import write_term
from clpfd.terms.checks import compound_arg, list_arg, number_arg
from clpfd.terms.errors import ERROR, Halt, Overdue, PrologError
from clpfd.terms.order import sort_terms
from clpfd.terms.term import NIL, TRUE, Struct, Term, Var, compound, conjunction, deref, functor, make_list
from clpfd.terms.walks import Copier, is_ground, term_variables
from clpfd.testing.options import COMPARISONS, Options
from clpfd.testing.units import Test, Unit

_MAX_DEPTH = 200
_MAX_TEXT = 400
_DIFFERENT = functor("different_solutions", 2)


class Outcome(NamedTuple):
    status: str  # passed, failed, blocked, skipped or fixme
    reason: str = ""


class Verdict(Exception):
    """The test ends in some other way than by passing."""

    def __init__(self, reason: str, status: str = "failed") -> None:
        super().__init__(reason)
        self.outcome = Outcome(status, reason)


class Marking:
    """`clpfd test` runs the tests itself, so a file's own call of run_tests does nothing there."""

    is_on = False


def run_and_report(machine: Machine, tests: list[Test]) -> bool:
    if machine.runtime.state(Marking).is_on:
        return True
    counts = Counter({"passed": 0, "failed": 0})
    for test, (status, reason) in run(machine, tests):
        counts[status] += 1
        if reason and status != "skipped":
            text = f"{test.place}: test {test.unit.name.name}:{test.name} {status}: {reason}"
            machine.runtime.report("error" if status == "failed" else "warning", text)
    if not tests:
        machine.runtime.report("warning", "there are no tests; they go between begin_tests and end_tests")
    machine.streams.user_error.write(f"% {', '.join(f'{n} {status}' for status, n in counts.items())}\n")
    return not counts["failed"]


def run(machine: Machine, tests: list[Test], seconds: float | None = None) -> Iterator[tuple[Test, Outcome]]:
    """`seconds` is the limit for a test that has none of its own, and for a unit's setup and cleanup."""
    for unit, members in groupby(tests, lambda test: test.unit):
        unit.see_outer()
        yield from _run_unit(machine, unit, list(members), seconds)


def _run_unit(
    machine: Machine, unit: Unit, tests: list[Test], seconds: float | None
) -> Iterator[tuple[Test, Outcome]]:
    """A cleanup that goes wrong counts against the last test."""
    trial = _Trial(machine.fork(), unit.module, {})
    try:
        with guarded(machine, seconds):
            shared = Options(Copier().copy(unit.options), True)
            trial.set_up(shared)
    except Verdict as verdict:
        yield from ((test, verdict.outcome) for test in tests)
        return
    try:
        for test in tests[:-1]:
            yield test, _outcome(machine, test, shared, seconds)
        outcome = _outcome(machine, tests[-1], shared, seconds)
    finally:
        try:
            with guarded(machine, seconds):
                trial.clean_up(shared)
        except Verdict as verdict:
            outcome = verdict.outcome
    yield tests[-1], outcome


def options_of(test: Test, copier: Copier) -> Options:
    head = compound_arg(test.clause.head)
    return Options(NIL if head.functor.arity == 1 else copier.copy(head.second), False)


def time_limit(options: Options, shared: Options, seconds: float | None) -> float | None:
    limit = options.get("timeout", shared.get("timeout", seconds))
    return None if limit is None else number_arg(limit)


def _outcome(machine: Machine, test: Test, shared: Options, seconds: float | None) -> Outcome:
    copier, clause = Copier(), test.clause
    try:
        with guarded(machine, None):
            options, body = options_of(test, copier), copier.copy(clause.body)
    except Verdict as verdict:
        return verdict.outcome
    names = {name: copier.copy(var) for name, var in (clause.names or {}).items()}
    occurs_check = options.get("occurs_check", shared.get("occurs_check", None))
    try:
        with guarded(machine, time_limit(options, shared, seconds)), _checking_occurs(machine, occurs_check):
            outcome = _run_cases(machine, clause.module, names, options, body)
    except Verdict as verdict:
        outcome = verdict.outcome
    if "fixme" in options and outcome.status in ("passed", "failed"):
        note = write_term(options.get("fixme"), machine.operators)
        return Outcome("fixme", f"{note} ({'it passes' if outcome.status == 'passed' else outcome.reason})")
    return outcome


def _run_cases(
    machine: Machine, module: Module, names: dict[str, Term], options: Options, body: Term
) -> Outcome:
    outcome = Outcome("skipped", "it has no cases")
    generator = TRUE if "blocked" in options else options.get("forall")
    with closing(Query(machine, module.qualify(generator))) as cases:
        while cases.next():
            trial = _Trial(cases.machine, module, names)
            case = trial.values()
            try:
                with guarded(machine, None):
                    outcome = trial.run(options, body)
            except Verdict as verdict:
                status, reason = verdict.outcome
                if status != "skipped":
                    raise Verdict(f"with {case}, {reason}" if case else reason, status) from None
                outcome = verdict.outcome if outcome.status == "skipped" else outcome
    return outcome


@contextmanager
def _checking_occurs(machine: Machine, mode: Term | None) -> Iterator[None]:
    def change(value: Term) -> None:
        machine.flags.set("occurs_check", value)
        machine.obey_flags()

    if mode is None:
        yield
        return
    before = machine.flags.get("occurs_check")
    change(mode)
    try:
        yield
    finally:
        change(before)


@contextmanager
def guarded(machine: Machine, seconds: float | None) -> Iterator[None]:
    """Every way in which a program may go wrong becomes a verdict. The limits of the query still end it.

    An `Overdue` whose term is a string fails the test for that reason, whatever catch/3 is around.
    """
    allowance = Allowance(seconds)
    try:
        with machine.runtime.limits.within(allowance):
            yield
    except Halt:
        raise Verdict("it called halt") from None
    except Overdue as stop:
        if isinstance(stop.term, str):
            raise Verdict(stop.term) from None
        if monotonic() <= allowance.deadline:
            raise
    except PrologError as raised:
        raise Verdict(_error_text(machine, raised)) from None
    if monotonic() > allowance.deadline:
        raise Verdict(f"it ran past the time limit of {seconds:g} s")


def _error_text(machine: Machine, raised: PrologError) -> str:
    ball = deref(raised.term)
    formal = deref(ball.first) if isinstance(ball, Struct) and ball.functor is ERROR else None
    if isinstance(formal, Struct) and formal.functor is _DIFFERENT:
        text = _Trial(machine, machine.database.user, {}).text
        return f"{text(formal.first)} solution {text(formal.second)}"
    return describe(machine, raised)


class _Trial:
    """Goals that keep their bindings from one to the next. Any verdict but a pass is raised."""

    def __init__(self, machine: Machine, module: Module, names: dict[str, Term]) -> None:
        self._machine, self._module, self._names = machine, module, names
        self._reached: list[str] = []  # each goal of the body, as it was when first called

    def text(self, term: Term) -> str:
        names = dict.fromkeys(term_variables(term), "_")
        names |= {var: name for name, value in self._names.items() if isinstance(var := deref(value), Var)}
        text = write_term(term, self._machine.operators, quoted=True, max_depth=_MAX_DEPTH, names=names)
        return text if len(text) <= _MAX_TEXT else f"{text[:_MAX_TEXT]}..."

    def values(self) -> str:
        return ", ".join(f"{name} = {self.text(v)}" for name, v in self._names.items() if is_ground(v))

    def _holds(self, goal: Term) -> bool:
        return self._machine.once(self._module.qualify(goal))

    def _system(self, name: str, *arguments: Term) -> Term:
        """A goal that the program cannot have redefined."""
        return self._machine.database.system.qualify(compound(name, *arguments))

    def set_up(self, options: Options) -> None:
        if "blocked" in options:
            raise Verdict(write_term(options.get("blocked"), self._machine.operators), "blocked")
        if not self._holds(options.get("condition")):
            raise Verdict("its condition does not hold", "skipped")
        if not self._holds(options.get("setup")):
            raise Verdict(f"the setup {self.text(options.get('setup'))} failed")

    def clean_up(self, options: Options) -> None:
        self._holds(options.get("cleanup"))

    def run(self, options: Options, body: Term) -> Outcome:
        self.set_up(options)
        expect: dict[str, Callable[[Options, Term], str | None]] = {
            "true": self._expect_success,
            "fail": self._expect_failure,
            "throws": self._expect_ball,
        }
        try:
            return Outcome("passed", expect.get(options.expectation, self._expect_all)(options, body) or "")
        finally:
            self.clean_up(options)

    def _expect_success(self, options: Options, body: Term) -> str:
        """Gives any warning."""
        steps: list[Term] = []
        for index, goal in enumerate(conjuncts(body)):
            steps += [compound("$hook", partial(self._reach, index, goal)), goal]
        ended, has_choices = Var(), []
        stepwise = self._module.qualify(conjunction(steps))
        watched = self._system("call_cleanup", stepwise, compound("=", ended, 1))
        note = compound("$hook", lambda: has_choices.append(deref(ended) is ended))
        if not self._holds(conjunction([watched, note])):
            raise Verdict(f"expected {self._reached[-1]} to succeed, but it failed")
        for check in map(deref, options.checks):
            if not self._holds(check):
                raise Verdict(self._difference(check))
        is_suspect = has_choices[0] and "nondet" not in options
        return "it left a choice point; the option nondet allows that" if is_suspect else ""

    def _reach(self, index: int, goal: Term) -> None:
        if index == len(self._reached):
            self._reached.append(self.text(goal))

    def _difference(self, check: Term) -> str:
        if not (isinstance(check, Struct) and check.functor in COMPARISONS):
            return f"expected {self.text(check)} to hold"
        return f"expected {self.text(check.second)}, found {self.text(check.first)}"

    def _expect_failure(self, options: Options, body: Term) -> None:
        if self._holds(body):
            values = self.values() if len(conjuncts(body)) > 1 else ""
            found = f"it succeeded with {values}" if values else f"{self.text(body)} succeeded"
            raise Verdict(f"expected failure, but {found}")

    def _expect_ball(self, options: Options, body: Term) -> None:
        expected = options.get("throws")
        try:
            found = "it succeeded" if self._holds(body) else "it failed"
        except Overdue:
            raise
        except PrologError as raised:
            if self._holds(self._system("subsumes_term", expected, raised.term)):
                return
            found = f"found {self.text(raised.term)}"
        raise Verdict(f"expected the exception {self.text(expected)}, but {found}")

    def _expect_all(self, options: Options, body: Term) -> None:
        comparison = compound_arg(options.get(options.expectation))
        found: Term = Var()
        expected = comparison.second
        self._holds(self._system("findall", comparison.first, self._module.qualify(body), found))
        if options.expectation == "set":
            found, expected = (make_list(sort_terms(list_arg(items), True)) for items in (found, expected))
        if not self._holds(Struct(comparison.functor, found, expected, None)):
            raise Verdict(f"expected the solutions {self.text(expected)}, found {self.text(found)}")
