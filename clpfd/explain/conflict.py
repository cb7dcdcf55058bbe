"""Deciding whether a set of constraints has a solution, and shrinking one that has none."""

from __future__ import annotations

from enum import Enum, auto
from functools import cache

from clpfd.machine.attributes import fd_of
from clpfd.machine.machine import Machine
from clpfd.machine.modules import Module
from clpfd.search.branching import Bisection
from clpfd.search.labeling import EXHAUSTED, SOLVED, Labeling
from clpfd.search.selection import FirstFail
from clpfd.search.space import StoreSpace
from clpfd.store.events import Statistics
from clpfd.store.store import POLL_MASK, Store
from clpfd.store.variable import IntVar
from clpfd.terms.errors import ERROR, PrologError
from clpfd.terms.term import Struct, Term, Var, atom, make_list, split_list
from clpfd.terms.walks import copy_term, term_variables

# Effort is counted in labeling decisions and propagator runs.
EFFORT = 4_000_000
_SHARE_OF_ONE_SEARCH = 8
_SHARE_OF_ONE_BOX = 200
_EFFORT_OF_POSTING = 10
# Where domains are unbounded, solutions are sought within plus and minus each of these.
_BOXES = [2**bits for bits in (3, 7, 14, 32, 80, 400)]


class Verdict(Enum):
    SATISFIABLE = auto()
    CONFLICT = auto()
    UNKNOWN = auto()


class _Spent(Exception):
    pass


class Judge:
    """Posts constraints to a store of their own, and searches it. Their variables are never bound."""

    def __init__(self, machine: Machine, effort: int = EFFORT) -> None:
        self._machine = machine
        self.layers: dict[Term, Module | None] = {}  # of the goals that are written in a dialect
        self._effort = effort
        self._left = effort
        self._give_up_at = 0
        self._variables = cache(term_variables)
        self._verdicts: dict[frozenset[Term], Verdict] = {}

    def verdict(self, goals: list[Term]) -> Verdict:
        verdict = Verdict.SATISFIABLE
        for part in sorted(self._independent_parts(goals), key=len):
            key = frozenset(part)
            if key not in self._verdicts:
                self._verdicts[key] = self._decide(part)
            if self._verdicts[key] is Verdict.CONFLICT:
                return Verdict.CONFLICT
            if self._verdicts[key] is Verdict.UNKNOWN:
                verdict = Verdict.UNKNOWN
        return verdict

    def shrink(self, goals: list[Term], preference: list[Term]) -> tuple[list[Term], bool]:
        """A subset of conflicting goals that still conflicts, and whether it is proved to be minimal.

        Runs of goals are left out in the order of `preference`, ever shorter and at last one by one.
        A goal is needed if the rest has a solution, and then it is needed in every smaller conflict too.
        """
        needed: set[Term] = set()
        length = max(len(goals) // 2, 1)
        while self._left > 0:
            count = len(goals)
            kept = set(goals)
            doubtful = [goal for goal in preference if goal in kept and goal not in needed]
            for start in range(0, len(doubtful), length):
                run = set(doubtful[start : start + length])
                rest = [goal for goal in goals if goal not in run]
                verdict = self.verdict(rest)
                if verdict is Verdict.CONFLICT:
                    goals = rest
                elif verdict is Verdict.SATISFIABLE and len(run) == 1:
                    needed |= run
            if length == 1 and len(goals) == count:
                break
            length = max(min(length, len(goals)) // 2, 1)
        return goals, len(needed) == len(goals)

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

    def _decide(self, goals: list[Term]) -> Verdict:
        verdict = self._attempt(goals, None)
        if verdict is Verdict.UNKNOWN and any(
            self._attempt(goals, box) is Verdict.SATISFIABLE for box in _BOXES
        ):
            return Verdict.SATISFIABLE
        return verdict

    def _attempt(self, goals: list[Term], box: int | None) -> Verdict:
        if self._left <= 0:
            return Verdict.UNKNOWN
        self._left -= _EFFORT_OF_POSTING * len(goals)
        share = _SHARE_OF_ONE_SEARCH if box is None else _SHARE_OF_ONE_BOX
        self._give_up_at = self._left - self._effort // share
        scratch = self._machine.fork()
        store = scratch.store
        store.listener = None
        store.statistics = Statistics()
        store.elimination = True
        store.poll = self._spend
        copies = copy_term(make_list(goals))
        variables = term_variables(copies)
        try:
            for goal, copy in zip(goals, split_list(copies)[0], strict=True):
                if not scratch.once((self.layers.get(goal) or scratch.database.system).qualify(copy)):
                    return Verdict.CONFLICT
            members = [fd for var in variables if (fd := fd_of(var)) is not None]
            if box is not None and not store.settle(all(_confine(store, var, box) for var in members)):
                return Verdict.CONFLICT
            return _search(store, members)
        except _Spent:
            return Verdict.UNKNOWN
        except PrologError as raised:
            if not _needs_domains(raised):
                raise
            return Verdict.UNKNOWN

    def _spend(self) -> None:
        self._machine.poll()
        self._left -= POLL_MASK + 1
        if self._left < self._give_up_at:
            raise _Spent


def _needs_domains(raised: PrologError) -> bool:
    """Some global constraints refuse variables whose domains have been left out."""
    term = raised.term
    return isinstance(term, Struct) and term.functor is ERROR and term.first is atom("instantiation_error")


def _confine(store: Store, var: IntVar, box: int) -> bool:
    """Bound an unbounded variable near its other bound, or near zero."""
    middle = var.min() if var.has_min() else var.max() if var.has_max() else 0
    return var.is_finite() or (store.at_least(var, middle - box) and store.at_most(var, middle + box))


def _search(store: Store, variables: list[IntVar]) -> Verdict:
    """Label those that are finite, and then those that this has made finite."""
    searches: list[Labeling] = []
    while True:
        free = [var for var in variables if not var.is_fixed()]
        finite = [var for var in free if var.is_finite()]
        if not finite:
            return Verdict.UNKNOWN if free else Verdict.SATISFIABLE
        searches.append(Labeling(StoreSpace(store, finite, None), FirstFail(), Bisection()))
        while (outcome := searches[-1].advance()) == EXHAUSTED:
            searches.pop()
            if not searches:
                return Verdict.CONFLICT
        if outcome != SOLVED:
            return Verdict.UNKNOWN
