"""Following a running goal: which of the user's goals each event of the store belongs to."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, auto
from typing import Generic, NamedTuple, TypeVar, cast

from clpfd.explain.names import Names, leaves_of, resolve
from clpfd.explain.wording import Wording
from clpfd.machine.announcements import RECOVERED, Site, Step, Written, counterparts
from clpfd.machine.control import Inlined
from clpfd.machine.machine import Machine
from clpfd.machine.modules import Link, Module
from clpfd.machine.predicates import Predicate
from clpfd.store.events import Listener
from clpfd.store.trail import Entry, Trail, Undo
from clpfd.terms.goals import functor_of_goal
from clpfd.terms.term import COMMA, TRUE, Struct, Term, Var, functors

T = TypeVar("T")


class Kind(Enum):
    DOMAIN = auto()
    CONSTRAINT = auto()
    MATCH = auto()  # an equation from matching a head
    LABELING = auto()
    OTHER = auto()

    @property
    def constrains(self) -> bool:
        return self in (Kind.DOMAIN, Kind.CONSTRAINT, Kind.MATCH)


_KINDS_BY_TOPIC = {
    "Constraints": Kind.CONSTRAINT,
    "Global constraints": Kind.CONSTRAINT,
    "Constraints of SICStus Prolog": Kind.CONSTRAINT,
    "Constraints of GNU Prolog": Kind.CONSTRAINT,
    "Constraints of ECLiPSe": Kind.CONSTRAINT,
    "Searches of ECLiPSe": Kind.LABELING,
    "Labeling": Kind.LABELING,
    "Searches of GNU Prolog": Kind.LABELING,
}
_DOMAIN_GOALS = functors("in ins in_set domain fd_domain :: #::", 2) | functors("domain fd_domain", 3)


class Place(NamedTuple):
    """A line of a file. A typed query has no file, and its goals count as its lines."""

    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.file else ""


NOWHERE = Place("", 0)


class Visit:
    """One call of a goal, after `depth` others that backtracking has not undone."""

    def __init__(self, step: Step, kind: Kind, place: Place, before: Visit | None) -> None:
        self.step = step
        self.goal = step.goal
        self.kind = kind
        self.place = place
        self.depth: int = 0 if before is None else before.depth + 1
        self._caller: Visit | None = before.call if before is not None and kind is Kind.MATCH else None

    @property
    def call(self) -> Visit:
        """For an equation from a head, the goal that the head was matched with."""
        return self._caller or self


class Undoable(Generic[T]):
    """A value that backtracking restores."""

    def __init__(self, trail: Trail, value: T) -> None:
        self.value = value
        self._trail = trail
        self._stamp = trail.boundary
        self._undo = Undo(self._restore)

    def set(self, value: T) -> None:
        if self._stamp < self._trail.boundary:
            self._trail.save(self._undo, self._stamp).value = self.value
            self._stamp = self._trail.boundary
        self._become(value)

    def _restore(self, entry: Entry) -> None:
        self._stamp = entry.stamp
        self._become(cast(T, entry.value))

    def _become(self, value: T) -> None:
        self.value = value


def conjuncts(goal: Term) -> list[Term]:
    goals = []
    while isinstance(goal, Struct) and goal.functor is COMMA:
        goals.append(goal.first)
        goal = goal.second
    return [*goals, goal]


def step_at(site: Site | None, goal: Term) -> Step:
    """For a goal that is written at that site, if anywhere."""
    if site is None or site.clause is None:
        return Step(goal, None, goal, {})
    values = {var: value for var, value in counterparts(site.goal, goal) if isinstance(var, Var)}
    return Step(goal, site.clause, site.goal, values)


def own_predicate(link: Link) -> Predicate | None:
    """None for a builtin, and for a predicate of the library."""
    procedure = link.module.resolve(link.functor)
    return procedure if isinstance(procedure, Predicate) and not procedure.module.is_library else None


class Follower(Listener):
    """Between `start` and `stop` it hears the store's events, and `visited` hears of each goal."""

    def __init__(self, machine: Machine) -> None:
        super().__init__()
        self.machine = machine
        self.names = Names(machine)
        self.wording = Wording(machine, self.names)
        self._visit = Undoable(
            machine.store.trail, Visit(Step(TRUE, None, TRUE, {}), Kind.OTHER, NOWHERE, None)
        )
        # Goals that are given to call/1 have no clause to say where they were written.
        self._places: dict[Term, Place] = {}
        self._written: Written | None = None
        self._outer: tuple[Listener | None, Callable[[Machine, Step], None] | None] = (None, None)

    @property
    def visit(self) -> Visit:
        return self._visit.value

    def visited(self, visit: Visit) -> None:
        """The goal is about to run."""

    def recovered(self) -> None:
        """What has failed since the current visit was a condition, a negation or findall/3's goal."""

    def adopt(self, goal: Term) -> None:
        """Learn the names and lines of the argument of explain/1 or why/1, if a clause made that call."""
        step, self.machine.announced = self.machine.announced, None
        if step is not None and step.clause is not None and isinstance(step.source, Struct):
            self.names.notice(step)
            for source, part in counterparts(step.source.first, self.machine.database.strip_module(goal)[1]):
                if isinstance(source, Struct):
                    self._places[part] = Place(step.clause.file, step.clause.line_of(source))
            self.visit.place = Place(step.clause.file, step.clause.line_of(step.source))

    def start(self) -> None:
        store, database = self.machine.store, self.machine.database
        self._outer = (store.listener, database.tracer)
        store.listener = self
        database.set_tracer(self.follow)

    def stop(self) -> None:
        if self.machine.store.listener is self:
            self.machine.store.listener, tracer = self._outer
            self.machine.database.set_tracer(tracer)

    def follow(self, machine: Machine, step: Step) -> None:
        if machine is not self.machine:
            return
        if step.goal is RECOVERED:
            self.recovered()
            return
        place = self._place_of(step)
        if self._is_control(step.goal):
            self._spread(step.goal, place)
        else:
            self.names.notice(step)
            self._visit.set(Visit(step, self.kind_of(step), place, self.visit))
            self.visited(self.visit)

    def kind_of(self, step: Step) -> Kind:
        clause, name = step.clause, functor_of_goal(step.goal)
        if clause is not None and step.source is clause.head:
            return Kind.MATCH
        procedure = self.module_of(step).resolve(name)
        if procedure is None or not procedure.topic:
            return Kind.OTHER
        return Kind.DOMAIN if name in _DOMAIN_GOALS else _KINDS_BY_TOPIC.get(procedure.topic, Kind.OTHER)

    def module_of(self, step: Step) -> Module:
        return self.machine.database.user if step.clause is None else step.clause.module

    def _place_of(self, step: Step) -> Place:
        clause, written = step.clause, self.machine.written
        if clause is not None:
            return Place(clause.file, clause.line_of(step.source)) if clause.file else self.visit.place
        if written is not None and written is not self._written:
            self._written = written
            for index, goal in enumerate(conjuncts(written.read.term), 1):
                for part, _ in counterparts(goal, goal):
                    if isinstance(part, Struct):
                        line = written.read.line_of(part) if written.file else index
                        self._places[part] = Place(written.file, line)
        return self._places.get(step.goal, self.visit.place)

    def _is_control(self, goal: Term) -> bool:
        builtins = self.machine.database.builtins
        return isinstance(goal, Struct) and isinstance(builtins.get(goal.functor), Inlined)

    def _spread(self, control: Term, place: Place) -> None:
        pending, seen = [control], set()
        while pending:
            goal = resolve(pending.pop())
            if isinstance(goal, Struct) and goal not in seen:
                seen.add(goal)
                self._places.setdefault(goal, place)
                if self._is_control(goal):
                    pending += goal.args()

    def aliases(self, visit: Visit) -> list[str]:
        """Names in the goal as it was written that now stand for one variable."""
        step, names = visit.step, {var: name for name, var in self._written_names(visit).items()}
        by_value: dict[Var, dict[str, None]] = {}
        for part in leaves_of(step.source, lambda part: part):
            if isinstance(part, Var) and part in names:
                if isinstance(value := resolve(step.values.get(part, part)), Var):
                    by_value.setdefault(value, {})[names[part]] = None
        return next((list(alike) for alike in by_value.values() if len(alike) > 1), [])

    def _written_names(self, visit: Visit) -> dict[str, Var]:
        clause = visit.step.clause
        return self.names.of_query() if clause is None else clause.names or {}

    def source_text(self, visit: Visit) -> str:
        """The goal as its clause has it; for an equation from a head, the head."""
        if visit.step.clause is None and not self.aliases(visit):
            return self.wording.text(visit.goal)
        return self.wording.as_written(visit.step.source, self._written_names(visit))
