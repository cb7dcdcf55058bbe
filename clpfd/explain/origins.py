"""Which of the user's goals a propagator, or a variable for part of an expression, stands for."""

from __future__ import annotations

from clpfd.constraints.equation import Equation
from clpfd.constraints.functions.external import ExternalFunction
from clpfd.constraints.functions.function import Function
from clpfd.constraints.linear_form import sum_term
from clpfd.explain.following import NOWHERE, Kind, Place, Visit
from clpfd.machine.announcements import Step
from clpfd.store.propagator import Propagator, constraints_on
from clpfd.store.table_view import TableView
from clpfd.store.variable import IntVar, members
from clpfd.terms.term import Term, compound

_MAX_EARLIER = 20_000

Origin = tuple[Visit, ...]  # several, where the store has combined constraints


def merged(origins: list[Origin]) -> Origin:
    return tuple(dict.fromkeys(visit for origin in origins for visit in origin))


def own_visit(goal: Term, place: Place) -> Visit:
    """For a constraint that stands for itself, and not for a goal that was seen to run."""
    return Visit(Step(goal, None, goal, {}), Kind.CONSTRAINT, place, None)


def holders_of(root: IntVar) -> list[IntVar]:
    return [root, *members(root.shadows)]


def star_of(root: IntVar) -> list[IntVar]:
    """The root and all its views."""
    return [var for holder in holders_of(root) for var in (holder, *reversed(members(holder.views)))]


class Origins:
    def __init__(self, definitions: dict[IntVar, Term]) -> None:
        self._definitions = definitions
        self._of: dict[Propagator, Origin] = {}
        self._of_views: dict[IntVar, Origin] = {}

    def of(self, constraint: Propagator) -> Origin:
        if isinstance(constraint, TableView):
            return self._of_views.get(constraint.shadow, ())
        return self._of.get(constraint, ())

    def on_star(self, root: IntVar) -> Origin:
        """The constraints that are still at work on a root or its views."""
        live = [c for holder in holders_of(root) for c in constraints_on(holder) if c.is_live()]
        return merged([self._of.get(c, ()) for c in live if not isinstance(c, TableView)])

    def note_earlier(self, variables: list[IntVar]) -> None:
        """The constraints that are connected to these variables already stand for themselves."""
        pending, seen = list(variables), set()
        while pending and len(self._of) < _MAX_EARLIER:
            root = pending.pop().root()
            if root in seen:
                continue
            seen.add(root)
            for constraint in [c for holder in holders_of(root) for c in constraints_on(holder)]:
                if constraint not in self._of:
                    goal = constraint.goal()
                    self._of[constraint] = () if goal is None else (own_visit(goal, NOWHERE),)
                    pending += constraint.variables

    def note_view(self, view: IntVar, origin: Origin) -> None:
        self._of_views[view] = origin

    def note(self, constraint: Propagator, origin: Origin) -> None:
        self._of[constraint] = origin
        result = constraint.variables[-1] if constraint.variables else None
        if result is None or not result.auxiliary or result.occurrences or result in self._definitions:
            return
        if isinstance(constraint, Function):
            self._definitions[result] = compound(constraint.operation.name, *constraint.variables[:-1])
        elif isinstance(constraint, ExternalFunction):
            self._definitions[result] = compound(constraint.name, *constraint.arguments)
        elif isinstance(constraint, Equation) and constraint.coefficients[-1] == -1:
            form = constraint.form().add(result, 1)
            self._definitions[result] = sum_term(list(form.coefficients.items()), form.constant)
