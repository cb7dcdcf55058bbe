"""The store as goals that rebuild it: what answers show, and what copies carry."""

from __future__ import annotations

from typing import Final, final

from clpfd.constraints.connective import TRUTH_TABLES
from clpfd.constraints.functions.external import ExternalFunction
from clpfd.constraints.functions.function import Function
from clpfd.constraints.linear_form import sum_term
from clpfd.constraints.membership import domain_term
from clpfd.constraints.sharing import identity
from clpfd.fd.comparisons import COMPARISONS
from clpfd.fd.formulas import IFF
from clpfd.fd.monotonic import with_marks
from clpfd.fd.user_propagator import UserPropagator
from clpfd.machine.attributes import fd_of
from clpfd.machine.machine import Machine
from clpfd.store.domain import EVERYTHING
from clpfd.store.integers import times
from clpfd.store.propagator import ABSORBED, Propagator, constraints_on, free_holders
from clpfd.store.variable import IntVar
from clpfd.terms.term import Struct, Term, Var, compound, from_args, make_list


def constraint_goals(machine: Machine, variables: list[Var], for_display: bool) -> list[Term]:
    """Goals for all the constraints that can be reached from these unbound variables.

    First come the eliminated variables, then the constraints, then the domains.
    """
    printer = _Printer(for_display)
    constrained: list[tuple[Var, IntVar]] = []
    for var in variables:
        fd = fd_of(var)
        if fd is not None and not fd.is_fixed():
            constrained.append((var, fd))
    # A holder is shown as itself if the user can see it, and else as a view that can stand in for it.
    for var, fd in constrained:
        if fd.base is None:
            printer.represent(var, fd)
    for var, fd in constrained:
        if abs(fd.scale) == 1 and fd.holder() not in printer.representatives:
            printer.represent(var, fd)
    for var, fd in constrained:
        printer.define(var, fd)
    goals = printer.goals()
    return [with_marks(goal) for goal in goals] if machine.store.is_monotonic else goals


@final
class _Printer:
    def __init__(self, for_display: bool) -> None:
        self.for_display: Final = for_display
        self.representatives: Final[dict[IntVar, tuple[Var, IntVar]]] = {}
        self.holders: Final[list[IntVar]] = []
        self.names: Final[dict[tuple[IntVar, int, int], Var]] = {}  # by holder, scale and offset
        self.definitions: Final[list[Term]] = []
        self.mentioned: Final[set[IntVar]] = set()
        # Where goals have each holder: a term, a position in it, and whether that is arithmetic.
        self.places: Final[dict[IntVar, list[tuple[Struct, int, bool]]]] = {}

    def represent(self, var: Var, fd: IntVar) -> None:
        self.representatives[fd.holder()] = (var, fd)
        self.holders.append(fd.holder())
        self.names[(fd.holder(), fd.scale, fd.offset)] = var

    def define(self, var: Var, fd: IntVar) -> None:
        if self.names.setdefault((fd.holder(), fd.scale, fd.offset), var) is var:
            known = self.representatives.get(fd.holder())
            if known is not None and known[0] is var:
                return
        self.definitions.append(compound("#=", var, self._expression(fd)))

    def goals(self) -> list[Term]:
        shown: dict[Struct, Propagator] = {}
        seen: set[object] = set()
        for holder in self.holders:  # which grows as goals mention more
            for constraint in constraints_on(holder):
                key = _identity_of(constraint)
                if key not in seen:
                    seen.add(key)
                    goal = None if _is_implied(constraint) else constraint.goal()
                    if isinstance(constraint, UserPropagator) and not self.for_display:
                        goal = compound("$copied_propagator", goal, make_list(list(constraint.variables)))
                    if isinstance(goal, Struct):
                        shown[self._translate(goal)] = constraint
        domains: list[Term] = []
        for holder in self.holders:
            var, fd = self.representatives[holder]
            if self._inline(holder, shown):
                continue
            if holder.domain() != EVERYTHING or holder not in self.mentioned:
                domains.append(compound("in", var, domain_term(fd.domain())))
        return [*self.definitions, *shown, *domains]

    def _inline(self, holder: IntVar, shown: dict[Struct, Propagator]) -> bool:
        """Put a part of an expression or formula back in the one place that uses it.

        Its domain can go too: nothing but those two goals has narrowed it.
        """
        places = self.places.get(holder, [])
        if len(places) != 2 or not holder.auxiliary or holder.views is not None or holder.owner is not None:
            return False
        for index, (definition, position, _) in enumerate(places):
            user, user_position, is_arithmetic = places[1 - index]
            if position != 1 or definition not in shown or not isinstance(definition.first, Struct):
                continue
            if is_arithmetic:
                fits = isinstance(shown[definition], (Function, ExternalFunction))
            else:
                fits = definition.functor is IFF and user.functor.name.name in TRUTH_TABLES
            if fits:
                user.set_arg(user_position, definition.first)
                del shown[definition]
                return True
        return False

    def _expression(self, fd: IntVar) -> Term:
        holder = fd.holder()
        self.mentioned.add(holder)
        if holder not in self.representatives:
            self.represent(Var(), holder)
        var, view = self.representatives[holder]
        scale = times(fd.scale, view.scale)
        return sum_term([(var, scale)], fd.offset - times(scale, view.offset))

    def _leaf(self, fd: IntVar, may_be_expression: bool) -> Term:
        if fd.is_fixed():
            return fd.value()
        expression = self._expression(fd)
        key = (fd.holder(), fd.scale, fd.offset)
        if key in self.names:
            return self.names[key]
        if may_be_expression:
            return expression
        self.names[key] = var = Var()
        self.definitions.append(compound("#=", var, expression))
        return var

    def _translate(self, goal: Struct) -> Struct:
        """A copy of the goal with Prolog terms for the store's variables."""
        top = from_args(goal.functor.name, goal.args())
        pending = [(top, False)]
        while pending:
            term, is_arithmetic = pending.pop()
            is_arithmetic = is_arithmetic or term.functor in COMPARISONS
            for index, argument in enumerate(term.args()):
                if isinstance(argument, IntVar):
                    term.set_arg(index, self._leaf(argument, is_arithmetic))
                    self.places.setdefault(argument.holder(), []).append((term, index, is_arithmetic))
                elif isinstance(argument, Struct):
                    copy = from_args(argument.functor.name, argument.args())
                    term.set_arg(index, copy)
                    pending.append((copy, is_arithmetic))
        return top


def _identity_of(constraint: Propagator) -> object:
    """Equal for the functions of tables that have merged, so that an answer shows one of them."""
    if constraint.state == ABSORBED and isinstance(constraint, Function):
        return (constraint.operation.name, tuple([identity(var) for var in constraint.variables]))
    return constraint


def _is_implied(constraint: Propagator) -> bool:
    """Tables are domain consistent, so with one variable left its domain says everything."""
    if constraint.state != ABSORBED:
        return False
    free = free_holders(constraint.variables)
    return len(free) < 2 and all(holder.table is None or holder.table.is_live() for holder in free)
