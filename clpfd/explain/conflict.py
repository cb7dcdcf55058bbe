"""Deciding whether a goal, or a set of constraints, has a solution."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum, auto
from functools import cache
from time import monotonic, process_time

from clpfd.host.collector import collected_at_end
from clpfd.machine.machine import Machine
from clpfd.machine.modules import Module
from clpfd.store.events import Statistics
from clpfd.terms.errors import ERROR, PrologError
from clpfd.terms.term import NIL, Struct, Term, Var, atom, compound, deref, make_list
from clpfd.terms.walks import copy_term, term_variables

# Effort is in CPU seconds, as the searches behind labeling/2 have no common count of their steps.
EFFORT = 8.0
EFFORT_FOR_SMALLEST = 1.0  # once a minimal conflict is known
_SHARE_OF_ONE_SEARCH = 4
_SECONDS_BETWEEN_LOOKS = 0.005
_LEAST_FOR_A_BOX = 0.1
_BOX_TIMES_POSTING = 10
# Where domains are unbounded, solutions are sought within plus and minus each of these.
_BOXES = [2**bits for bits in (3, 7, 14, 32, 80, 400)]
NO_BOX, _NO_LABELING = atom("none"), atom("no_labeling")


class Verdict(Enum):
    SATISFIABLE = auto()
    CONFLICT = auto()
    UNKNOWN = auto()  # with more effort it might be known
    UNBOUNDED = auto()  # no search could cover the domains

    def conflicts(self) -> bool | None:
        return {Verdict.CONFLICT: True, Verdict.SATISFIABLE: False}.get(self)


class Spent(Exception):
    """A search has used up its effort."""


class Judge:
    """Runs copies of goals on a store of their own, and searches it, with so much effort in all."""

    def __init__(self, machine: Machine, effort: float) -> None:
        self._machine = machine
        self.layers: dict[Term, Module | None] = {}  # of the constraints that are written in a dialect
        self.left = effort
        self.share = effort / _SHARE_OF_ONE_SEARCH
        self.box: Term = None  # that of the running search
        self.last_error: PrologError | None = None
        self._give_up_at = self._next_look = 0.0
        self._variables = cache(term_variables)
        self._verdicts: dict[frozenset[Term], Verdict] = {}

    def verdict(self, constraints: list[Term]) -> Verdict:
        verdict, floor = Verdict.SATISFIABLE, max(self.left - self.share, 0)
        if self.left <= 0:
            return Verdict.UNKNOWN
        for part in sorted(self._independent_parts(constraints), key=len):
            key = frozenset(part)
            if key not in self._verdicts and self.left > floor:
                self._verdicts[key] = self.decide(self._qualified(part))
            if self._verdicts.get(key) is Verdict.CONFLICT:
                return Verdict.CONFLICT
            if self._verdicts.get(key) is not Verdict.SATISFIABLE:
                verdict = Verdict.UNKNOWN
        return verdict

    def refuted_part(self, constraints: list[Term]) -> list[Term]:
        """Some that share no variable with the rest, and that fail as they are posted. There may be none."""
        for part in self._independent_parts(constraints) if self.left > 0 else []:
            if self._attempt(self._qualified(part), _NO_LABELING, self.share) is Verdict.CONFLICT:
                return part
        return []

    def _qualified(self, constraints: list[Term]) -> list[Term]:
        system = self._machine.database.system
        return [(self.layers.get(goal) or system).qualify(goal) for goal in constraints]

    def _independent_parts(self, goals: list[Term]) -> list[list[Term]]:
        """Searching them together would refute one again for each solution of another."""
        uses: dict[Var, list[Term]] = {}
        for goal in goals:
            for var in self._variables(goal):
                uses.setdefault(var, []).append(goal)
        first_of: dict[Term, Term] = {}
        parts: dict[Term, list[Term]] = {}
        for goal in goals:
            pending = [goal]
            while pending:
                member = pending.pop()
                if member not in first_of:
                    first_of[member] = goal
                    pending += [other for var in self._variables(member) for other in uses.pop(var, [])]
            parts.setdefault(first_of[goal], []).append(goal)
        return list(parts.values())

    def decide(self, goals: list[Term]) -> Verdict:
        start = process_time()
        verdict = self._attempt(goals, NO_BOX, self.share)
        effort = min(self.share, _LEAST_FOR_A_BOX + _BOX_TIMES_POSTING * (process_time() - start))
        if verdict is Verdict.UNBOUNDED and any(
            self._attempt(goals, box, effort) is Verdict.SATISFIABLE for box in _BOXES
        ):
            return Verdict.SATISFIABLE
        return verdict

    def _attempt(self, goals: list[Term], box: Term, effort: float) -> Verdict:
        if self.left <= 0:
            return Verdict.UNKNOWN
        self.box = box
        with self.allowing(effort), collected_at_end():
            return self._solve(goals)

    @contextmanager
    def allowing(self, effort: float) -> Iterator[None]:
        """Past that effort, the machines of `scratch` raise `Spent`."""
        start = process_time()
        self._give_up_at = start + min(self.left, effort)
        try:
            yield
        finally:
            self.left -= process_time() - start

    def scratch(self) -> Machine:
        scratch = self._machine.fork()
        store = scratch.store
        store.listener = None
        store.statistics = Statistics()
        store.elimination = True
        store.poll = self._spend
        return scratch

    def _solve(self, goals: list[Term]) -> Verdict:
        scratch, unbounded = self.scratch(), Var()
        self.begin()
        try:
            if not scratch.once(compound("$solvable", copy_term(make_list(goals)), self.box, unbounded)):
                return Verdict.CONFLICT
            return Verdict.SATISFIABLE if deref(unbounded) is NIL else Verdict.UNBOUNDED
        except Spent:
            return Verdict.UNKNOWN
        except PrologError as raised:
            if not _needs_domains(raised):
                raise
            self.last_error = raised
            return Verdict.UNBOUNDED

    def begin(self) -> None:
        """The goals are about to run."""

    def _spend(self) -> None:
        if (now := monotonic()) > self._next_look:  # some steps poll very often, and the CPU's clock is slow
            self._next_look = now + _SECONDS_BETWEEN_LOOKS
            self._machine.poll()
            if process_time() > self._give_up_at:
                raise Spent


def _needs_domains(raised: PrologError) -> bool:
    """Some global constraints refuse variables whose domains have been left out."""
    term = raised.term
    return isinstance(term, Struct) and term.functor is ERROR and term.first is atom("instantiation_error")
