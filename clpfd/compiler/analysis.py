"""The compiler's first pass: a body becomes a tree of goals, and its variables are counted."""

from __future__ import annotations

from typing import Final, final

from clpfd.machine.conditions import InlinedTest
from clpfd.machine.control import Inlined
from clpfd.machine.modules import Module
from clpfd.terms.errors import COLON
from clpfd.terms.goals import BAR, CALL, CONNECTIVES, CUT, FAIL, IF, NOT, OR, SOFT_IF, functor_of_goal
from clpfd.terms.term import (
    COMMA,
    FALSE,
    NIL,
    TRUE,
    Atom,
    Struct,
    Term,
    Var,
    atom,
    compound,
    conjunction,
    deref,
    functor,
)
from clpfd.terms.walks import find_variables

_NOT_BY_NAME: Final = functor("not", 1)
_ONCE: Final = functor("once", 1)
_IGNORE: Final = functor("ignore", 1)
_FORALL: Final = functor("forall", 2)
_FINDALL: Final = functor("findall", 3)
_FINDALL_TAIL: Final = functor("findall", 4)
# `$` is a cut, after which the rest of the conjunction goes to $/1.
DETERMINATE: Final = functor("$", 1)
CHECK_REST: Final = functor("$check_rest", 1)
_NEW_BAG: Final = functor("$new_bag", 1)
_COLLECT: Final = functor("$collect", 2)
_BAG_LIST: Final = functor("$bag_list", 3)
_CALL_WITH_CUT: Final = functor("$call_with_cut", 2)
_REWRITTEN: Final = frozenset([_NOT_BY_NAME, _ONCE, _IGNORE, _FORALL, _FINDALL, _FINDALL_TAIL, DETERMINATE])
# Control constructs nested deeper than this are compiled when they are reached.
_MAX_DEPTH: Final = 60

# The kinds of goal.
PLAIN: Final = 0
CUT_TO: Final = 1
SOFT_CUT_TO: Final = 2
MARK: Final = 3
BRANCHES: Final = 4


@final
class Goal:
    """`start` and `end` bound its part of the clause's list of variable occurrences."""

    def __init__(self, kind: int, term: Term, module: Module, start: int, end: int) -> None:
        self.kind: Final = kind
        # The goal of a plain goal. For the others, the variable that stands for a cut's barrier, if any.
        self.term: Final = term
        self.module: Final = module
        self.start: Final = start
        self.end: Final = end
        # Of branches. The tests come before any choice point, and go straight to the second if they fail.
        self.needs_choice = True
        self.middle = start  # where the occurrences of the second start
        self.tests: list[Goal] | None = None
        self.first: list[Goal] | None = None
        self.second: list[Goal] | None = None
        self.collects = False  # they are a findall/3

    def is_test(self) -> bool:
        return self.kind == PLAIN and isinstance(self.module.builtin(functor_of_goal(self.term)), InlinedTest)


@final
class Analysis:
    """In a goal given to call/1, variables are `shared` with the caller, and are left as they are."""

    def __init__(self, shared: bool, owner: Term) -> None:
        self.shared: Final = shared
        self._owner: Final = owner  # what an error after `$` is put down to
        self.occurrences: Final[list[Var]] = []
        self._cut: Final[set[Var]] = set()
        self.plain_goals: Final[list[Goal]] = []

    def note(self, term: Term) -> None:
        if not self.shared:
            note_variables(term, self.occurrences)

    def is_cut_to(self, barrier: Var) -> bool:
        return barrier in self._cut

    def goals(self, body: Term, module: Module, barrier: Var, depth: int = 0) -> list[Goal]:
        found: list[Goal] = []
        later = [body]
        while later:
            term = deref(later.pop())
            if isinstance(term, Struct) and term.functor is COMMA:
                later.append(term.second)
                later.append(term.first)
            elif term is CUT:
                found.append(self._on_barrier(CUT_TO, barrier, module))
            elif term is DETERMINATE.name:
                found.append(self._on_barrier(CUT_TO, barrier, module))
                rest = conjunction(later[::-1])
                if depth > 0:
                    return [*found, self._checked(rest, self._owner, "guard_in_caller", module, depth + 1)]
                # The rest ends the clause, and so may end in a last call.
                found.append(self._plain(Struct(CHECK_REST, self._owner, None, None), module))
                return found + self._opaque(rest, module, 1)
            elif term is not TRUE:
                self._add(term, module, barrier, depth + 1, found)
        return found

    def _add(self, term: Term, module: Module, barrier: Var, depth: int, found: list[Goal]) -> None:
        if not isinstance(term, Struct):
            goal = term if isinstance(term, Atom) else Struct(CALL, term, None, None)
            found.append(self._plain(FAIL if goal is FALSE else goal, module))
            return
        name = term.functor
        qualifier = deref(term.first) if name is COLON else None
        rewritten = name in _REWRITTEN and isinstance(module.builtin(name), Inlined)
        if not (name in CONNECTIVES or rewritten or isinstance(qualifier, Atom)):
            found.append(self._plain(Struct(CALL, term, None, None) if name is COLON else term, module))
        elif depth > _MAX_DEPTH:
            self._cut.add(barrier)
            if self.shared:
                self.occurrences.append(barrier)
            found.append(self._plain(Struct(_CALL_WITH_CUT, term, barrier, None), module))
        elif isinstance(qualifier, Atom):
            found.extend(self.goals(term.second, module.database.module(qualifier), barrier, depth))
        elif name is DETERMINATE:
            found.append(self._checked(term.first, term.first, "goal", module, depth))
        elif name is _FINDALL or name is _FINDALL_TAIL:
            self._findall(term, module, depth, found)
        else:
            found.append(self._branches(_as_disjunction(term), module, barrier, depth))

    def _plain(self, term: Term, module: Module) -> Goal:
        start = len(self.occurrences)
        self.note(term)
        goal = Goal(PLAIN, term, module, start, len(self.occurrences))
        self.plain_goals.append(goal)
        return goal

    def _on_barrier(self, kind: int, barrier: Var, module: Module) -> Goal:
        self._cut.add(barrier)
        self.occurrences.append(barrier)
        return Goal(kind, barrier, module, len(self.occurrences) - 1, len(self.occurrences))

    def _opaque(self, body: Term, module: Module, depth: int) -> list[Goal]:
        """Goals whose cuts are their own."""
        barrier = Var()
        goals = self.goals(body, module, barrier, depth)
        return [Goal(MARK, barrier, module, 0, 0), *goals] if self.is_cut_to(barrier) else goals

    def _checked(self, goal: Term, culprit: Term, demand: str, module: Module, depth: int) -> Goal:
        """The goal, with an error if it fails or leaves a choice."""
        commit = Var()
        trial = conjunction([goal, compound("$no_choice_since", commit, culprit, atom(demand))])
        either = compound(";", compound("->", trial, TRUE), compound("$has_failed", culprit, atom(demand)))
        return self._branches(either, module, Var(), depth, commit)

    def _branches(
        self, term: Struct, module: Module, barrier: Var, depth: int, commit: Var | None = None
    ) -> Goal:
        start = len(self.occurrences)
        left = deref(term.first)
        if isinstance(left, Struct) and (left.functor is IF or left.functor is SOFT_IF):
            first = self._opaque(left.first, module, depth)
            tests = _take_tests(first)
            needs_choice = len(first) > 0
            if needs_choice:
                commit = commit or Var()
                first.append(self._on_barrier(CUT_TO if left.functor is IF else SOFT_CUT_TO, commit, module))
            first += self.goals(left.second, module, barrier, depth)
        else:
            first = self.goals(left, module, barrier, depth)
            tests = _take_tests(first)
            needs_choice = True
        middle = len(self.occurrences)
        second = self.goals(term.second, module, barrier, depth)
        goal = Goal(BRANCHES, commit, module, start, len(self.occurrences))
        goal.middle = middle
        goal.tests, goal.first, goal.second, goal.needs_choice = tests, first, second, needs_choice
        return goal

    def _findall(self, term: Struct, module: Module, depth: int, found: list[Goal]) -> None:
        """As: new bag, ( Goal, add a copy of Template, fail ; the bag's items are the list )."""
        bag = Var()
        found.append(self._plain(Struct(_NEW_BAG, bag, None, None), module))
        start = len(self.occurrences)
        first = self._opaque(term.second, module, depth)
        first.append(self._plain(Struct(_COLLECT, bag, term.first, None), module))
        tail, middle = NIL if term.functor is _FINDALL else term.arg(3), len(self.occurrences)
        second = [self._plain(Struct(_BAG_LIST, bag, term.arg(2), tail), module)]
        goal = Goal(BRANCHES, None, module, start, len(self.occurrences))
        goal.first, goal.middle, goal.second = first, middle, second
        goal.collects = True
        found.append(goal)


def note_variables(term: Term, occurrences: list[Var]) -> None:
    """Append each occurrence. Where the walk skips a shared part, every variable counts as repeated."""
    start = len(occurrences)
    if not find_variables(term, occurrences):
        occurrences.extend(occurrences[start:])


def _take_tests(goals: list[Goal]) -> list[Goal]:
    """Remove the tests with which the goals start, and give them."""
    tests: list[Goal] = []
    while goals and goals[0].is_test():
        tests.append(goals.pop(0))
    return tests


def _as_disjunction(term: Struct) -> Struct:
    name = term.functor
    if name is OR or name is BAR:
        return term
    if name is IF or name is SOFT_IF:
        return Struct(OR, term, FAIL, None)
    condition = term.first
    if name is _FORALL:
        condition = Struct(COMMA, condition, Struct(NOT, term.second, None, None), None)
    succeeds = name is _ONCE or name is _IGNORE
    then = Struct(IF, condition, TRUE if succeeds else FAIL, None)
    return Struct(OR, then, FAIL if name is _ONCE else TRUE, None)
