"""Turns the store's events into the lines of a narration."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from clpfd.constraints.binary_table import Extensional
from clpfd.constraints.linear_form import LinearConstraint
from clpfd.constraints.reified import Reified
from clpfd.explain.following import Follower, Kind, Place, Visit
from clpfd.explain.lines import CUT_SHORT, GOAL, Line
from clpfd.explain.names import in_store, resolve, variables_in
from clpfd.explain.origins import Origin, Origins, merged, own_visit, star_of
from clpfd.explain.tree import FAILED, SearchTree
from clpfd.explain.wording import counted, is_named, listed
from clpfd.fd.comparisons import COMPARISONS, EQ, compare
from clpfd.fd.domains import domain_arg
from clpfd.fd.expressions import ground_value
from clpfd.fd.user_propagator import UserPropagator
from clpfd.machine.attributes import fd_of
from clpfd.machine.machine import Machine
from clpfd.store.domain import Domain, at_least, at_most, interval
from clpfd.store.elimination import star_size
from clpfd.store.events import IDENTITY, SAME_FUNCTION
from clpfd.store.propagator import Propagator
from clpfd.store.table_view import TableView
from clpfd.store.variable import IntVar, members
from clpfd.terms.errors import PrologError
from clpfd.terms.term import Struct, Term, Var, compound, deref
from clpfd.terms.walks import is_ground

MAX_LINES = 2000
_MAX_CAUSES = 2
_MAX_CAUSE_LENGTH = 36
_MAX_PRUNING_LINES = 3
_MAX_DOMAINS = 9


class _Elimination(NamedTuple):
    """What the store was like just before it."""

    origin: Origin
    kept: IntVar
    sizes: tuple[int, int] | None  # if they decided it
    views: dict[IntVar, str]
    constraints: dict[Visit, str]


class Narrator(Follower):
    """Tells its audience each line while the store is in the state that the line describes."""

    def __init__(self, machine: Machine, max_lines: int = MAX_LINES, max_nodes: int = 0) -> None:
        super().__init__(machine)
        self.audience: list[Callable[[Line], None]] = []
        self.tree = SearchTree(machine.store.trail, max_nodes)
        self.origins = Origins(self.wording.definitions)
        self._max_lines = max_lines
        self._lines = 0
        self._heading: Visit | None = None
        self._headed: set[Visit] = set()
        self._prunings: dict[IntVar, Origin] = {}
        self._elimination: _Elimination | None = None
        self._retired: list[Propagator] = []
        # The constraint that is at work for all those that have been combined, and their origin.
        self._combining: tuple[Propagator, Origin] | None = None
        self._is_merging = False  # a line has told the next elimination
        self._left_out = ""  # as last told
        self._assigned: IntVar | None = None  # a line has said that it is fixed
        self._untold: list[IntVar] = []  # pruned by the causes that have still to get their lines

    @property
    def is_silent(self) -> bool:
        return not self.audience or self._lines > self._max_lines

    @property
    def unsubstituted(self) -> list[Visit]:
        """The constraints that the elimination in progress has still to reach."""
        return [] if self._elimination is None else list(self._elimination.constraints)

    def is_untold(self, var: IntVar) -> bool:
        """Whether it has lost values that a later line will tell of."""
        return var in self._untold or var.holder() in self._prunings

    def adopt(self, goal: Term) -> None:
        super().adopt(goal)
        self.origins.note_earlier(in_store(variables_in(goal)))

    # Goals

    def visited(self, visit: Visit) -> None:
        written = self.machine.written
        self.tree.visit(visit, written and written.read.term)
        if self.is_silent:
            if self.tree.is_cut_short:
                self.stop()
            return
        goal = visit.goal
        if not visit.kind.constrains or not isinstance(goal, Struct) or self._needs_no_store(visit, goal):
            return
        if visit.kind is Kind.MATCH:
            text = f"the head {self.source_text(visit)} gives {self.wording.text(goal)}"
            self._tell("match", text, str(visit.place), (visit,), visit.place)
        elif visit.kind is Kind.CONSTRAINT and not is_ground(goal):
            self._head()
            self._tell_of_aliases(visit, goal)
        if visit.kind is not Kind.DOMAIN and _has_views(visit):
            self._tell_substitution(self.wording.text(goal), self.wording.on_roots(goal), (visit,))

    def recovered(self) -> None:
        self.tree.go_on()

    def _tell_of_aliases(self, visit: Visit, goal: Struct) -> None:
        """Variables with no domain are made equal by plain unification, of which the store hears nothing."""
        if names := self.aliases(visit):
            note = f"{' and '.join(names)} are one variable"
            self._tell_substitution(self.source_text(visit), self.wording.text(goal), (visit,), note)
        if COMPARISONS.get(goal.functor) is EQ:
            left, right = map(deref, goal.args())
            if left is not right and isinstance(left, Var) and isinstance(right, Var):
                if fd_of(left) is None or fd_of(right) is None:
                    text = f"{self.wording.text(left)} = {self.wording.text(right)}"
                    self._tell("unify", text, "they are one variable from here on")

    def _needs_no_store(self, visit: Visit, goal: Struct) -> bool:
        """Tests and sums of known numbers give no events. Of those, only a failure is worth a line."""
        left = ground_value(goal.first)
        if visit.kind is Kind.DOMAIN and left is not None:
            with suppress(PrologError):
                if not domain_arg(goal.second).contains(left):
                    self.failed(None)
            return True
        comparison = COMPARISONS.get(goal.functor)
        if comparison is None:
            return False
        right = ground_value(goal.second)
        if left is not None and right is not None:
            if not compare(self.machine, comparison, left, right):
                self.failed(None)
            return True
        var, value = (deref(goal.first), right) if left is None else (deref(goal.second), left)
        if comparison is not EQ or value is None or not isinstance(var, Var) or var.attributes is not None:
            return False
        if visit.step.clause is None:
            text = f"{self.wording.text(var)} = {self.wording.text(value)}"
            self._tell("evaluate", text, decided=(var, interval(value, value)))
        return True

    def unified(self, var: IntVar, other: IntVar | int) -> None:
        if not self.is_silent and self.visit.kind is Kind.OTHER:
            self._assigned = var
            decided = (var, interval(other, other)) if isinstance(other, int) else None
            self._tell("unify", f"{self.wording.text(var)} = {self.wording.text(other)}", decided=decided)

    # Propagation

    def pruned(self, holder: IntVar, cause: Propagator | None) -> None:
        if not self.is_silent:
            self._prunings[holder] = merged([self._prunings.get(holder, ()), self._origin(cause)])

    def woke(self, constraint: Propagator) -> None:
        origin = self.origins.of(constraint)
        if not self.is_silent and origin:
            if origin[0] not in self._headed and self.visit.kind is Kind.OTHER:
                self._visit.set(origin[0])  # it makes a better heading than the goal that triggers it
            self._tell("wake", self.wording.text(origin[0].goal), "", origin)

    def settled(self) -> None:
        self._tell_prunings()
        self._finish()

    def failed(self, cause: Propagator | None) -> None:
        self._fail(self._origin(cause), None)

    def refuted(self, var: IntVar) -> None:
        self._fail((self.visit,), var)

    def _fail(self, origin: Origin, refuted: IntVar | None) -> None:
        seeks_better = self.tree.current.if_unanswered and self.visit.kind is Kind.LABELING
        if not seeks_better:
            self.tree.mark(FAILED)
        if not self.is_silent:
            self._tell_prunings()
            if refuted is None:
                self._tell("fail", self._contradiction(origin), self._domains(origin), origin)
            else:
                self._tell(
                    "fail", f"elimination leaves no value for {self.wording.text(refuted)}", "", origin
                )
        self._finish()

    def _finish(self) -> None:
        self._elimination = self._combining = self._assigned = None
        self._is_merging = False
        self._prunings.clear()
        self._retired.clear()

    def _contradiction(self, origin: Origin) -> str:
        if len(origin) > 1:
            return f"{self._causes(origin)} cannot {'both' if len(origin) == 2 else 'all'} hold"
        if origin and origin[0].kind.constrains:
            word = self.wording.on_roots if _has_views(origin[0]) else self.wording.text
            return f"{word(origin[0].goal)} cannot hold"
        if not origin:
            return "a constraint that was posted before cannot hold"
        if self.visit.kind is Kind.LABELING:
            return "no better solution is left here"
        if self._assigned is not None and not self._assigned.is_fixed():
            return f"that is not possible with {self.wording.domains([self._assigned])}"
        return "that is not possible"

    def _domains(self, origin: Origin) -> str:
        variables = [var for visit in origin if visit.kind.constrains for var in _variables(visit)]
        if len(origin) == 1 and _has_views(origin[0]):
            variables = [var.root() for var in variables if not var.is_fixed()]
        bounded = [var for var in dict.fromkeys(variables) if var.has_min() or var.has_max()]
        return f"with {self.wording.domains(bounded)}" if 0 < len(bounded) <= _MAX_DOMAINS else ""

    def _tell_prunings(self, holding_back: Origin | None = None) -> None:
        """One line for each cause, with the domains that are left after all its runs."""
        by_cause: dict[Origin, list[IntVar]] = {}
        for holder in [holder for holder, origin in self._prunings.items() if origin != holding_back]:
            origin = self._prunings.pop(holder)
            views = [] if is_named(holder) and not holder.is_fixed() else members(holder.views)
            for var in [holder, *views]:
                if is_named(var) and not self._is_obvious(var, origin):
                    by_cause.setdefault(origin, []).append(var)
        if self.visit.kind is Kind.DOMAIN and not self.is_silent and not is_ground(self.visit.goal):
            self._head()
        if len(by_cause) > _MAX_PRUNING_LINES:
            by_cause = {merged(list(by_cause)): [var for pruned in by_cause.values() for var in pruned]}
        for origin in list(by_cause):
            pruned = by_cause.pop(origin)
            self._untold = [var for later in by_cause.values() for var in later]
            self._tell("prune", self.wording.domains(pruned), self._by(origin), origin)

    def _is_obvious(self, var: IntVar, origin: Origin) -> bool:
        """Whether the line before has already said what its domain is, or there is nothing to say."""
        goal = self.visit.goal
        if not (var.has_min() or var.has_max()) and var.domain().complement().is_empty():
            return True
        if self.visit.kind is Kind.DOMAIN and origin == (self.visit,) and isinstance(goal, Struct):
            with suppress(PrologError):
                return not var.is_fixed() and var.domain() == domain_arg(goal.second)
        return var is self._assigned and var.is_fixed()

    # Elimination

    def eliminating(self, var: IntVar, kept: IntVar, by_size: bool, cause: Propagator | None) -> None:
        if self.is_silent:
            return
        origin = self._origin(cause)
        self.origins.note_view(var, origin)
        self._tell_prunings(holding_back=origin)  # what this constraint prunes is told once, afterwards
        self._elimination = None
        if self._is_merging:
            self._is_merging = False
            return
        if self._combining is not None and origin is self._combining[1]:
            origin = ()  # a line has just told what the equations imply, and they all stay in the store
        views = [view for view in star_of(var) if is_named(view)]
        if views and self.machine.store.elimination:
            self._elimination = _Elimination(
                origin,
                kept,
                (star_size(var), star_size(kept)) if by_size else None,
                {view: self.wording.definition(view) for view in views if view is not var},
                {v: self.wording.on_roots(v.goal) for v in self.origins.on_star(var) if v not in origin},
            )

    def eliminated(self, var: IntVar) -> None:
        done = self._elimination
        if done is None or self.is_silent:
            return
        link = var.holder().table
        text = self.wording.definition(var)
        if link is not None and link.shadow not in self.wording.definitions:
            text += f", with {self.wording.table(link)}"
        note = "; ".join(filter(None, [self._by(done.origin), self._reason(var, done)]))
        if var not in self.wording.definitions:  # a part of an expression matters only for its views
            self._tell("eliminate", text, note, done.origin)
        for view in [view for view in done.views if view.root() is done.kept]:
            self._tell_substitution(done.views.pop(view), self.wording.definition(view), ())

    def _reason(self, var: IntVar, done: _Elimination) -> str:
        name, kept = self.wording.text(var), self.wording.text(done.kept)
        if done.sizes is not None:
            own, other = done.sizes
            if own == other:
                return f"either could go: both have {counted(own, 'occurrence')}"
            return f"{name} has fewer occurrences: {own}, against {other} for {kept}"
        if done.kept.auxiliary and done.kept not in self.wording.definitions and done.kept.occurrences == 1:
            return f"neither variable is an integer function of the other, so {kept} is a new root"
        if var.holder().table is None:
            return f"solving for {kept} would need a division"
        return f"{name} is a function of {kept}, but not {kept} of {name}"

    def substituted(self, constraint: Propagator) -> None:
        done = self._elimination
        if done is None or self.is_silent:
            return
        for visit in self.origins.of(constraint):
            if visit in done.constraints:
                before, after = done.constraints.pop(visit), self.wording.on_roots(visit.goal)
                self._tell_substitution(before, after, (visit,), self._simplified(visit, constraint))

    def _simplified(self, visit: Visit, constraint: Propagator) -> str:
        """A linear comparison with like terms collected, if the substitution has made some."""
        if isinstance(constraint, Reified):
            return ""
        if isinstance(constraint, LinearConstraint) and all(map(is_named, constraint.variables)):
            form = constraint.form()
            is_whole = isinstance(visit.goal, Struct) and visit.goal.functor in COMPARISONS
            if is_whole and 0 < len(form.coefficients) < sum(not v.is_fixed() for v in constraint.variables):
                return f"that is {self.wording.on_roots(form.goal(constraint.relation))}"
        return ""

    def _tell_substitution(self, before: str, after: str, about: Origin, note: str = "") -> None:
        if before != after:
            self._tell("substitute", f"{before}  becomes  {after}", note, about)

    def retired(self, constraint: Propagator) -> None:
        if not self.is_silent:
            self._retired = [*self._retired[-1:], constraint]

    def posted(self, constraint: Propagator, cause: Propagator | None) -> None:
        if self.is_silent:
            return
        origin = self._origin(cause)
        if isinstance(constraint, UserPropagator):
            origin = (own_visit(constraint.term, self.visit.place),)
        replaced, self._retired = self._retired, []
        # Two tables make way for their intersection or join, the one at work first.
        if len(replaced) == 2 and replaced[0] is cause and all(isinstance(c, Extensional) for c in replaced):
            origin = merged([self.origins.of(table) for table in reversed(replaced)])
            self._tell_prunings()
            self._tell("combine", f"{self._causes(origin)} become one table", "", origin)
        self.origins.note(constraint, origin)
        done = self._elimination
        if isinstance(constraint, TableView) and done is not None and constraint.shadow in done.views:
            after = self.wording.definition(constraint.shadow)
            before = done.views.pop(constraint.shadow)
            self._tell_substitution(before, after, (), self.wording.table(constraint))

    def combined(self, constraints: list[Propagator], implied: list[object] | None, reason: str) -> None:
        if self.is_silent or implied == []:
            return
        self._tell_prunings()
        origin = merged([self.origins.of(constraint) for constraint in reversed(constraints)])
        self._combining = (constraints[0], origin)
        if implied is not None:
            found = listed([self.wording.text(goal) for goal in implied])
            self._tell("combine", found, reason.format(self._causes(origin)), origin)

    def same_table(self, link: Propagator, twin: Propagator | None) -> None:
        root, shadow = link.variables
        if twin is None:
            self.combined([link], [compound("#=", shadow, root)], IDENTITY)
        else:
            self.combined([link, twin], [compound("#=", shadow, twin.variables[1])], SAME_FUNCTION)
        self._is_merging = True

    # Search

    def branched(self, var: IntVar, relation: str, value: int, depth: int) -> None:
        if self.is_silent and self.tree.is_cut_short:
            self.stop()
            return
        self._head()
        decision = f"{self.wording.text(var)} {relation.removeprefix('#')} {self.wording.text(value)}"
        self.tree.branch(decision, relation == "#\\=")
        self._assigned = var if relation == "#=" else None
        decided = (var, _allowed(relation, value))
        self._emit(Line("try", decision, "", self.tree.current.level - 1, self.visit.place, (), decided))

    def solved(self) -> None:
        self.tree.end_labeling()
        if not self.is_silent:
            cost = self.machine.store.statistics.best_cost
            text = self.wording.domains([var for var in _variables(self.visit) if var.is_fixed()])
            text = text or "nothing is left to label"
            self._tell("solve", text, "" if cost is None else f"better than {self.wording.text(cost)}")

    def guided(self, has_solution: bool) -> None:
        text = "finds the first solution" if has_solution else "proves that there is no solution"
        self._tell_left_out()
        self._summarise("guide", f"the strong search takes over, and {text}")

    def _tell_left_out(self) -> None:
        kinds = self.machine.store.statistics.what_is_left_out()
        if kinds != self._left_out:
            self._left_out = kinds
            self._summarise("leave", f"out of the strong search, for the store to check: {kinds}")

    def bounded(self, restarts: int, is_proved: bool) -> None:
        statistics = self.machine.store.statistics
        best, bound = statistics.best_cost, statistics.bound()
        self._tell_left_out()
        parts = ["no solution" if best is None else f"best cost {self.wording.text(best)}"]
        if is_proved or bound is not None:
            parts.append("proved" if is_proved else f"none is better than {self.wording.text(bound)}")
        self._summarise(
            "bound", f"{', '.join(parts)}, after a turn of the strong search with {restarts:,} restarts"
        )

    def _summarise(self, verb: str, text: str) -> None:
        """These lines are few, and come late. So they are told even once the narration has stopped."""
        for hear in self.audience:
            hear(Line(verb, text, "", 0, self.visit.place, ()))

    # Lines

    def _origin(self, cause: Propagator | None) -> Origin:
        if cause is None:
            return (self.visit,)
        if self._combining is not None and self._combining[0] is cause:
            return self._combining[1]
        return self.origins.of(cause)

    def _causes(self, origin: Origin) -> str:
        if len(origin) > _MAX_CAUSES:
            return f"{len(origin)} constraints"
        return " and ".join(self._brief(visit) for visit in origin)

    def _brief(self, visit: Visit) -> str:
        text, goal = self.wording.text(visit.goal), visit.goal
        if len(text) <= _MAX_CAUSE_LENGTH or not isinstance(goal, Struct):
            return text
        if not visit.place.file:
            return text[: _MAX_CAUSE_LENGTH - 3] + "..."
        name = goal.functor.name.name
        return f"the {name if name[0].isalpha() else 'constraint'} at line {visit.place.line}"

    def _by(self, origin: Origin) -> str:
        causes = tuple(visit for visit in origin if visit.kind.constrains)
        return "" if causes in ((), (self.visit,)) else f"by {self._causes(causes)}"

    def _head(self) -> None:
        """Name the running goal, unless the lines before were about it too."""
        call = self.visit.call
        if call is not self._heading and not self.is_silent:
            note = "again" if call in self._headed else ""
            self._heading = call
            self._headed.add(call)
            level = self.tree.current.level
            is_aliased = call.kind is Kind.CONSTRAINT and self.aliases(call)
            text = self.source_text(call) if is_aliased else self.wording.text(resolve(call.goal))
            self._emit(Line(GOAL, text, note, level, call.place, (call,)))

    def _tell(
        self,
        verb: str,
        text: str,
        note: str = "",
        about: Origin = (),
        at: Place | None = None,
        decided: tuple[Var | IntVar, Domain] | None = None,
    ) -> None:
        self._head()
        self._emit(Line(verb, text, note, self.tree.current.level, at or self.visit.place, about, decided))

    def _emit(self, line: Line) -> None:
        if self.is_silent:
            return
        self._lines += 1
        if self.is_silent:
            text = f"The narration stops here, after {self._max_lines:,} lines. The goal runs on."
            line = Line(CUT_SHORT, text, "", 0, line.place, ())
        for hear in self.audience:
            hear(line)


def _variables(visit: Visit) -> list[IntVar]:
    return in_store(variables_in(visit.goal))


def _has_views(visit: Visit) -> bool:
    return any(var.root() is not var and not var.is_fixed() for var in _variables(visit))


def _allowed(relation: str, value: int) -> Domain:
    if relation in ("#=", "#\\="):
        return interval(value, value) if relation == "#=" else interval(value, value).complement()
    return at_most(value) if relation == "#=<" else at_least(value + 1)
