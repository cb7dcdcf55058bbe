"""Which of the store's constraints go to CP-SAT, and the finite domain that each of their variables gets."""

from __future__ import annotations

import sys
from typing import TypeGuard

from clpfd.constraints.functions.function import Function
from clpfd.constraints.globals.element import Element
from clpfd.constraints.globals.three_way import ThreeWay
from clpfd.constraints.linear_form import AT_MOST, EQUAL, LinearConstraint
from clpfd.constraints.reified import Reified
from clpfd.cpsat.functions import largest_result
from clpfd.cpsat.translation import translation_of
from clpfd.store.component import Component
from clpfd.store.domain import interval
from clpfd.store.propagator import Propagator, constraints_on
from clpfd.store.variable import IntVar


class Scope:
    """The live constraints that are connected to some variables."""

    def __init__(self, variables: list[IntVar]) -> None:
        component = Component(variables, sys.maxsize)
        self.constraints = [c for c in component.constraints if translation_of(type(c)) is not None]
        self.left_out = [c for c in component.constraints if translation_of(type(c)) is None]
        self.domains = {holder: holder.domain() for holder in component.holders}  # some may stay open
        self._drop_spare({var.holder() for var in variables})
        self._close_results()

    def _drop_spare(self, wanted: set[IntVar]) -> None:
        """An open variable that can satisfy all its constraints by going far enough constrains nothing."""
        dropped: set[Propagator] = set()
        for holder in self.domains:
            if not holder.is_finite() and holder not in wanted:
                constraints = [constraint for constraint in constraints_on(holder) if constraint.is_live()]
                for direction, has_end in ((1, holder.has_max()), (-1, holder.has_min())):
                    if not has_end and all(_is_met_far_out(c, holder, direction) for c in constraints):
                        dropped.update(constraints)
        self.constraints = [constraint for constraint in self.constraints if constraint not in dropped]

    def _close_results(self) -> None:
        """Bound what follows from finite variables, which pruning may not have: X xor Y, or a sum with it."""
        pending = [c for c in self.constraints if not all(var.is_finite() for var in c.variables)]
        while pending:
            left = [constraint for constraint in pending if not self._close_result(constraint)]
            pending = left[::-1] if len(left) < len(pending) else []

    def _close_result(self, constraint: Propagator) -> bool:
        open_ones = [var for var in constraint.variables if not self._is_finite(var)]
        if len(open_ones) != 1:
            return False
        result = open_ones[0]
        if isinstance(constraint, Function) and result is constraint.z:
            most = largest_result(constraint.operation, self._most(constraint.x), self._most(constraint.y))
        elif isinstance(constraint, Element) and result is constraint.value:
            most = max(self._most(member) for member in constraint.members)
        elif isinstance(constraint, ThreeWay) and result is constraint.sign:
            most = 1
        elif _is_plain(constraint, EQUAL):
            terms = zip(constraint.coefficients, constraint.variables, strict=True)
            most = abs(constraint.constant) + sum(abs(c) * self._most(v) for c, v in terms if v is not result)
        else:
            return False
        bounds = interval(-most, most).preimage(result.scale, result.offset)
        self.domains[result.holder()] = self.domains[result.holder()].intersect(bounds)
        return True

    def _is_finite(self, var: IntVar) -> bool:
        return var.is_finite() or self.domains[var.holder()].is_finite()

    def _most(self, var: IntVar) -> int:
        """The greatest magnitude of a variable that has a finite domain here."""
        if var.is_fixed():
            return abs(var.value())
        domain = self.domains[var.holder()]
        if domain.is_empty():
            return 0
        return max(abs(var.from_holder(domain.min())), abs(var.from_holder(domain.max())))


def _is_plain(constraint: Propagator, relation: int) -> TypeGuard[LinearConstraint]:
    if not isinstance(constraint, LinearConstraint) or isinstance(constraint, Reified):
        return False
    return constraint.relation == relation


def _is_met_far_out(constraint: Propagator, holder: IntVar, direction: int) -> bool:
    return _is_plain(constraint, AT_MOST) and constraint.form().coefficients.get(holder, 0) * direction < 0
