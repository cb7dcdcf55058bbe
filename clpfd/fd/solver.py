"""What the machine asks of the store."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from clpfd.constraints.equation import unify
from clpfd.fd.comparisons import EQ, compare
from clpfd.fd.expressions import is_expression
from clpfd.fd.variables import add_degree, conclude
from clpfd.machine.attributes import NO_ATTRIBUTES, attach_fd, attributes_of, fd_of
from clpfd.machine.interfaces import Solver
from clpfd.machine.machine import Machine
from clpfd.store.builder import Builder
from clpfd.store.component import Untranslatable
from clpfd.store.propagator import CHEAP, FIXED, Propagator
from clpfd.store.rows import FALSE, Row
from clpfd.store.store import Store
from clpfd.store.variable import IntVar
from clpfd.terms.errors import type_error
from clpfd.terms.goals import unqualified
from clpfd.terms.term import Struct, Term, Var, atom, deref, functor, make_list
from clpfd.terms.walks import term_variables

_DIF: Final = functor("dif", 2)


@final
class StoreSolver(Solver):
    def bind_constrained(self, machine: Machine, fd: IntVar, term: Term) -> bool:
        store = machine.store
        if isinstance(term, int):
            if store.listener is not None:
                store.listener.unified(fd, term)
            return conclude(machine, store.assign(fd, term))
        if not isinstance(term, Var):
            modules = machine.database.modules
            if fd.is_fixed() or atom("$gnu") in modules or atom("$eclipse") in modules:
                return False
            hint = (
                "= does not evaluate; use #= to equate expressions"
                if is_expression(term)
                else "the variable is constrained"
            )
            raise type_error("integer", term, hint)
        other = fd_of(term)
        if other is None:
            attach_fd(machine, term, fd)
            return True
        if store.listener is not None:
            store.listener.unified(fd, other)
        add_degree(store, other, int(fd.degree))
        return conclude(machine, unify(store, fd, other))

    def post_equation(self, machine: Machine, left: Term, right: Term) -> bool:
        return compare(machine, EQ, left, right)

    def when_fixed(self, machine: Machine, fd: IntVar, action: Callable[[], None]) -> None:
        machine.store.attach(Alarm(fd, action))


@final
class Alarm(Propagator):
    def __init__(self, var: IntVar, action: Callable[[], None]) -> None:
        super().__init__([var], FIXED, CHEAP)
        self.action: Final = action

    def goal(self) -> Term:
        return None

    def propagate(self, store: Store) -> bool:
        if self.variables[0].is_fixed():
            store.alarms.append(self.action)
            store.entail(self)
        return True

    def lower(self, builder: Builder) -> None:
        """dif/2 on integers is a disequality. Any other goal needs the machine."""
        builder.prunes_otherwise(True)
        goals = self._goals()
        if goals is None or False in [_lower_dif(builder, goal) for goal in goals]:
            raise Untranslatable("a waiting goal")

    def scope(self) -> list[IntVar]:
        """None of them if the goals have a variable that is no integer: another goal might bind that."""
        goals = self._goals()
        found = [fd_of(var) for var in term_variables(make_list(goals or []))]
        return (
            []
            if goals is None or None in found
            else [*self.variables, *[fd for fd in found if fd is not None]]
        )

    def _goals(self) -> list[Term] | None:
        """None if it stands for more than the goals that wait on a variable."""
        var = deref(self.variables[0].owner)
        attributes = attributes_of(var) if isinstance(var, Var) else NO_ATTRIBUTES
        if attributes.waiting is None or attributes.values is not None:
            return None
        return [suspension.goal for suspension in attributes.suspensions()]


def _lower_dif(builder: Builder, goal: Term) -> bool:
    """False unless the goal is dif/2 on integers, or on two flat terms of them, as a waiting one has."""
    goal = unqualified(goal)
    if not (isinstance(goal, Struct) and goal.functor is _DIF):
        return False
    left, right = deref(goal.first), deref(goal.second)
    xs, ys = _rows(builder, left), _rows(builder, right)
    if (
        xs is None
        or ys is None
        or len(xs) != len(ys)
        or isinstance(left, Struct) != isinstance(right, Struct)
    ):
        return False
    differences = [x - y for x, y in zip(xs, ys, strict=True)]
    truths = [builder.new_truth() for _ in differences] if len(differences) > 1 else [FALSE]
    for index, difference in enumerate(differences):
        builder.equal_if(difference, truths[index])
    builder.forbid(truths)
    return True


def _rows(builder: Builder, side: Term) -> list[Row] | None:
    """Of an integer, or of the arguments of a term. None unless the builder has them all."""
    rows: list[Row] = []
    for term in map(deref, side.args() if isinstance(side, Struct) else [side]):
        fd = fd_of(term) if isinstance(term, Var) else None
        if isinstance(term, int):
            rows.append(Row(term))
        elif fd is not None and builder.has(fd):
            rows.append(builder.row(fd))
        else:
            return None
    return rows
