"""why/1: collects the constraints of the attempt that got furthest, and reports a small conflict."""

from __future__ import annotations

from collections.abc import Collection, Hashable
from contextlib import suppress
from typing import Any, NamedTuple

from clpfd.explain.conflict import EFFORT, EFFORT_FOR_SMALLEST, Judge, Verdict
from clpfd.explain.following import Follower, Kind, Undoable, Visit
from clpfd.explain.lines import write_lines
from clpfd.explain.names import resolve, variables_in
from clpfd.explain.rules import Questioning, Rule, Rules
from clpfd.explain.subsets import Found, Remembering, Test, cheapest, needed_kinds, shrink
from clpfd.explain.veil import Sight, Veil, VeiledSteps
from clpfd.explain.wording import counted, listed
from clpfd.fd.comparisons import EQ
from clpfd.fd.constraint_goals import constraint_goals
from clpfd.fd.rewriting import rewritten
from clpfd.fd.variables import constrain
from clpfd.machine.announcements import Step
from clpfd.machine.attributes import fd_of
from clpfd.machine.machine import Machine
from clpfd.machine.modules import Link, Module
from clpfd.program.messages import show
from clpfd.store.propagator import Propagator
from clpfd.store.variable import IntVar
from clpfd.terms.goals import FAIL
from clpfd.terms.term import Struct, Term, Var, compound, deref, functor
from clpfd.terms.walks import is_cyclic, is_ground, term_variables

_EQUAL = functor(EQ.name, 2)
_NAMED = functor("named", 2)
_DIF = functor("dif", 2)
_SOLVABLE = "The goal has a solution, so its constraints do not conflict."
_MAX_UNPROVED = 40  # lines of a conflict that may not be minimal
_MAX_COLUMN = 44
_MAX_INSTANCE = 100
# Decisions explain least, and without domains the other constraints are hard to decide.
_FIRST_TO_GO = {Kind.LABELING: 0, Kind.DOMAIN: 2}


class _HasRules(Exception):
    pass


def report(machine: Machine, goal: Term) -> None:
    """On the named rules, if the goal comes to one and they are to blame, or else on the constraints."""
    output = machine.streams.output

    def say(*lines: str) -> None:
        write_lines(output, *lines)
        output.flush()

    def rows(found: Found[Rule]) -> list[str]:
        return [f"    {show(machine, rule.name)}" for rule in found.members]

    with suppress(_HasRules):
        return say(*Inquiry(machine, goal).run())
    with Rules(machine, goal) as rules:
        conflict = rules.conflict()
        if conflict is None:
            return say(_SOLVABLE)
        if conflict.members:
            say(_heading(conflict, "rule"), *rows(conflict), *_doubts(conflict))
            if remedy := rules.remedy(lambda _: 1, is_brief=True):
                count, doubt = counted(len(remedy.members), "rule"), ", though fewer may do"
                say(f"There is a solution if you give up {count}{doubt * (not remedy.is_cheapest)}:")
                say(*rows(remedy))
            return None
    with Rules(machine, goal, skips_all=True):
        return say("No named rule is to blame.", *Inquiry(machine, goal).run())


class Posted(NamedTuple):
    goal: Struct  # a copy, in which fixed variables are still variables
    visit: Visit | None  # None for what was in the store already
    is_binding: bool  # made by labeling or unification, and not the goal of the visit
    before: Posted | None
    progress: int  # how many up to here were more than tests of numbers


class Attempt(NamedTuple):
    """How far one way through the goal has got."""

    last: Posted | None
    visit: Visit
    fixed: list[Struct]  # the values that constraints had given to its arguments

    @property
    def reach(self) -> tuple[int, int]:
        return 0 if self.last is None else self.last.progress, self.visit.depth


def _constraints(last: Posted | None) -> dict[Term, Posted]:
    """All up to that one, by their goals."""
    found = []
    while last is not None:
        found.append(last)
        last = last.before
    return {posted.goal: posted for posted in reversed(found)}


class Inquiry(Follower):
    def __init__(self, machine: Machine, goal: Term) -> None:
        super().__init__(machine)
        self.adopt(goal)
        self._judge = Judge(machine, EFFORT)
        self._last: Undoable[Posted | None] = Undoable(machine.store.trail, None)
        self._stand_ins: dict[Var, Var] = {}
        self._furthest = Attempt(None, self.visit, [])
        self._explicit: Visit | None = None  # the latest goal that was taken whole as a constraint
        self._refuted: set[Visit] = set()
        self._dead_ends = 0
        self._solved: set[Visit] = set()
        # The furthest attempt and the count of dead ends, as of the current visit.
        self._standing = Undoable(machine.store.trail, (self._furthest, 0))
        self._success: Verdict | None = None
        self._veil = Veil(machine)
        self._whole = compound("call", goal)
        self._module: Module | None = None  # that the latest goal was called in
        self._has_labeled = Undoable(machine.store.trail, False)
        for earlier in constraint_goals(machine, term_variables(goal), False):
            self._add(earlier, None, False)
        for var in variables_in(goal):
            if fd_of(var) is not None and isinstance(value := deref(var), int):
                self._add(compound("=", var, value), None, False)

    def run(self) -> list[str]:
        """The lines of the report."""
        self.start()
        self.machine.database.set_tracer(VeiledSteps(self.machine, self._veil, self._enter))
        try:
            self.machine.once(compound(",", self._whole, compound("$hook", self.succeeded)), False)
        finally:
            self._veil.show(Sight.WHOLE)
            self.stop()
        return self.report()

    def _enter(self, step: Step, link: Link | None) -> Sight | None:
        self._module, before = None if link is None else link.module, self.visit
        if link is not None and link.functor is _NAMED and link.module.own(_NAMED) is None:
            if self.machine.runtime.state(Questioning).rules is None:
                raise _HasRules
        self.names.notice(step)
        is_woken = link is not None and link.functor is _DIF and link.module is self.machine.database.system
        if step.goal is not FAIL and step.goal is not self._whole and not is_woken:
            self.follow(self.machine, step)
        if self.visit is before:
            return Sight.WHOLE
        if self.visit.kind is Kind.LABELING and self._is_hopeless():
            self.failed(None)
            return None
        return Sight.VALUES if self.visit.kind.constrains else Sight.WHOLE

    def module_of(self, step: Step) -> Module:
        return self._module or super().module_of(step)

    def _is_hopeless(self) -> bool:
        """Asked before the first labeling, which would be slow to find that out, as it is being watched."""
        if self._has_labeled.value:
            return False
        self._has_labeled.set(True)
        return self._verdict() is Verdict.CONFLICT

    def _verdict(self) -> Verdict:
        """On the constraints so far."""
        sight = self._veil.sight
        self._veil.show(Sight.WHOLE)
        verdict = self._judge.verdict(list(_constraints(self._last.value)))
        self._veil.show(sight)
        return verdict

    def visited(self, visit: Visit) -> None:
        goal = visit.goal
        if isinstance(goal, Struct) and (visit.kind.constrains or _separates_integers(goal)):
            if goal.functor is _EQUAL:
                # A plain variable would just be bound, and later constraints would show only its value.
                for side in map(deref, goal.args()):
                    if isinstance(side, Var):
                        constrain(self.machine, side)
            self._explicit = visit
            if not is_cyclic(goal):
                self._add(goal, visit, False)
        self._note_progress()

    def unified(self, var: IntVar, other: IntVar | int) -> None:
        value = other if isinstance(other, int) else other.owner
        if isinstance(var.owner, Var) and isinstance(value, (Var, int)):
            self._veil.unbind(var.owner, value)
        if self.visit is not self._explicit and self.visit.kind is not Kind.LABELING:
            self._add(compound("=", var.owner, value), self.visit, True)
            self._note_progress()

    def failed(self, cause: Propagator | None) -> None:
        self._dead_ends += self.visit.kind is not Kind.LABELING or self.visit not in self._refuted
        self._refuted.add(self.visit)

    def solved(self) -> None:
        self._solved.add(self.visit)
        for var in variables_in(self.visit.goal):
            if isinstance(value := deref(var), int):
                self._add(compound("=", var, value), self.visit, True)

    def succeeded(self) -> bool:
        """The goal has succeeded. False if the constraints that it leaves conflict, so that it goes on."""
        verdict = self._verdict()
        if verdict is Verdict.CONFLICT:
            self.failed(None)
            self._note_progress()
        else:
            self._success = verdict
        return self._success is not None

    def _note_progress(self) -> None:
        goal = self.visit.goal
        arguments = map(resolve, goal.args() if isinstance(goal, Struct) else [])
        fixed = [(var, fd) for var in arguments if isinstance(var, Var) and (fd := fd_of(var))]
        values = [compound("=", self._stand_in(var), fd.value()) for var, fd in fixed if fd.is_fixed()]
        attempt = Attempt(self._last.value, self.visit, values)
        if attempt.reach >= self._furthest.reach:
            self._furthest = attempt
        self._standing.set((self._furthest, self._dead_ends))

    def recovered(self) -> None:
        self._furthest, self._dead_ends = self._standing.value

    def _add(self, goal: Term, visit: Visit | None, is_binding: bool) -> None:
        assert isinstance(goal, Struct)
        before = self._last.value
        is_news = not is_ground(goal) or (is_binding and self.visit.kind is not Kind.LABELING)
        progress = (0 if before is None else before.progress) + is_news
        copy = rewritten(goal, self._stand_in)
        if visit is not None and visit.kind is not Kind.MATCH:
            self._judge.layers[copy] = self.module_of(visit.step).layer
        self._last.set(Posted(copy, visit, is_binding, before, progress))

    def _stand_in(self, part: Term) -> Term:
        """For a variable, a plain one with its name. Any other part stands for itself."""
        part = resolve(part)
        if not isinstance(part, Var):
            return part
        if part not in self._stand_ins:
            self._stand_ins[part] = Var()
            self.names.share(self._stand_ins[part], part)
        return self._stand_ins[part]

    def report(self) -> list[str]:
        """The findings, once the goal has run."""
        if self._success is Verdict.SATISFIABLE:
            return [_SOLVABLE]
        if self._success is Verdict.UNKNOWN:
            return [
                "The goal succeeds, but leaves constraints that may have no solution.",
                "The search for a conflict among them was cut short.",
            ]
        constraints, last = _constraints(self._furthest.last), self._furthest.visit
        verdict = self._judge.verdict(list(constraints))
        is_refuted = last in self._refuted and last not in self._solved
        if verdict is Verdict.CONFLICT or (verdict is Verdict.UNKNOWN and is_refuted):
            return self._conflict(constraints)
        if verdict is Verdict.UNKNOWN:
            finding = "The goal fails, but not by a constraint. The search for a conflict was cut short."
        elif constraints:
            finding = "The failure is not due to constraints: those that were posted have a solution."
        else:
            finding = "The failure is not due to constraints: none was posted."
        if last.depth == 0:
            return [finding]
        values = listed([self.wording.text(value) for value in self._furthest.fixed])
        row = (str(last.place) or "query", self.source_text(last), values and f"with {values}")
        return [finding, "The goal got no further than:", *_table([row])]

    def _conflict(self, constraints: dict[Term, Posted]) -> list[str]:
        def rank(goal: Term) -> int:
            visit = constraints[goal].visit
            return 1 if visit is None else _FIRST_TO_GO.get(visit.kind, 1)

        goals = list(constraints)
        undecided = [goal for goal in goals if rank(goal) != _FIRST_TO_GO[Kind.LABELING]]
        if self._judge.verdict(undecided) is Verdict.CONFLICT:
            goals = undecided

        @Remembering
        def conflicts(subset: frozenset[Term]) -> bool | None:
            return self._judge.verdict([goal for goal in goals if goal in subset]).conflicts()

        def source(goal: Term) -> Hashable:
            visit = constraints[goal].visit
            return goal if visit is None else (visit.place, visit.kind, constraints[goal].goal.functor)

        def refuted(subset: Collection[Term]) -> list[Term]:
            return self._judge.refuted_part([goal for goal in goals if goal in subset])

        # Posting is far cheaper than searching, so where it shows the conflict, it does the first sifting.
        sift: Test[Term] = (lambda subset: bool(refuted(subset))) if refuted(set(goals)) else conflicts
        needed = needed_kinds(sorted(goals, key=rank), source, sift)
        needed = sorted(refuted(set(needed)) or needed, key=rank)
        found = shrink(shrink(needed, sift).members, conflicts)
        if found.is_minimal:
            self._judge.left = min(self._judge.left, EFFORT_FOR_SMALLEST)
            found = cheapest(sorted(goals, key=rank), found, conflicts, lambda _: 1, [])
        goals = [goal for goal in goals if goal in found.members]
        lines = [_heading(found, "constraint")]
        shown = goals if found.is_minimal else goals[:_MAX_UNPROVED]
        lines += _table([self._row(constraints[goal]) for goal in shown])
        if len(shown) < len(goals):
            lines.append(f"    and {counted(len(goals) - len(shown), 'other')}")
        lines += _doubts(found)
        if self._dead_ends > 1:
            lines.append("The goal failed in other ways too. This is the attempt that got furthest.")
        return lines

    def _row(self, posted: Posted) -> tuple[str, str, str]:
        """Where it is, its text, and what that stood for."""
        visit, instance = posted.visit, self.wording.text(posted.goal)
        if visit is None:
            return "store", instance, "posted before"
        place = str(visit.place) or "query"
        if visit.kind is Kind.MATCH:
            return place, instance, f"from the head {self.source_text(visit)}"
        if posted.is_binding:
            text = self.source_text(visit)
            return place, instance, "" if text == instance else f"from {text}"
        text = instance if visit.step.clause is None else self.source_text(visit)
        return place, text, "" if text == instance or len(instance) > _MAX_INSTANCE else f"here {instance}"


def _heading(found: Found[Any], noun: str) -> str:
    if len(found.members) == 1:
        return f"This {noun} has no solution:"
    claim = ". Without any one of them, the rest can hold" * found.is_minimal
    return f"These {counted(len(found.members), noun)} conflict{claim}:"


def _doubts(found: Found[Any]) -> list[str]:
    if found.is_cheapest or len(found.members) == 1:
        return []
    if found.is_minimal:
        return ["This set may not be the smallest: the search for a smaller one was cut short."]
    return ["The search for a smaller conflict was cut short, so some may not be needed."]


def _separates_integers(goal: Struct) -> bool:
    """Whether it is dif/2 on constrained variables and integers."""
    sides = [resolve(side) for side in goal.args()] if goal.functor is _DIF else []
    return bool(sides) and all(isinstance(s, int) or (isinstance(s, Var) and fd_of(s)) for s in sides)


def _table(rows: list[tuple[str, str, str]]) -> list[str]:
    places = max(len(place) for place, _, _ in rows)
    texts = min(max(len(text) for _, text, _ in rows), _MAX_COLUMN)
    return [
        f"    {place:<{places}}  {text:<{texts}}  {note and f'% {note}'}".rstrip()
        for place, text, note in rows
    ]
