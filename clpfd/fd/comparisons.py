"""Posts the six comparisons, given as Prolog terms."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.constraints.functions.residues import may_have_residues
from clpfd.constraints.functions.tabulation import watch_for_table
from clpfd.constraints.linear_form import AT_MOST, DIFFERENT, EQUAL, LinearForm, compares
from clpfd.constraints.reified import post_comparison
from clpfd.fd.expressions import Linearizer, ground_value
from clpfd.fd.variables import add_degree, conclude, constrain
from clpfd.machine.attributes import fd_of
from clpfd.machine.machine import Machine
from clpfd.terms.names import ABS
from clpfd.terms.term import Functor, Struct, Term, Var, deref, functor


@final
class Comparison:
    """Left op Right, as sign * (Left - Right) + gap compared with zero."""

    def __init__(self, name: str, relation: i64, sign: int = 1, gap: int = 0) -> None:
        self.name: Final = name
        self.relation: Final = relation
        self.sign: Final = sign
        self.gap: Final = gap

    def form(self, difference: LinearForm) -> LinearForm:
        form = difference if self.sign > 0 else difference.scaled(-1)
        form.constant += self.gap
        return form


EQ: Final = Comparison("#=", EQUAL)
NE: Final = Comparison("#\\=", DIFFERENT)
LE: Final = Comparison("#=<", AT_MOST)
LT: Final = Comparison("#<", AT_MOST, 1, 1)
GE: Final = Comparison("#>=", AT_MOST, -1)
GT: Final = Comparison("#>", AT_MOST, -1, 1)
COMPARISONS: Final[dict[Functor, Comparison]] = {functor(c.name, 2): c for c in (EQ, NE, LE, LT, GE, GT)}


def compare(machine: Machine, comparison: Comparison, left: Term, right: Term) -> bool:
    """Post a comparison and propagate it."""
    left, right = deref(left), deref(right)
    x, y = ground_value(left), ground_value(right)
    if x is not None and y is not None:
        return compares((x - y if comparison.sign > 0 else y - x) + comparison.gap, comparison.relation)
    if comparison is EQ:
        if isinstance(left, Var) and isinstance(right, Var):
            if fd_of(right) is None:
                constrain(machine, left)
            return machine.unify(left, right) and machine.settle()
        if y is not None and isinstance(left, Var) and left.attributes is None:
            return machine.unify(left, y)
        if x is not None and isinstance(right, Var) and right.attributes is None:
            return machine.unify(right, x)
    linearizer = Linearizer(machine)
    if y is not None and y >= 0 and isinstance(left, Struct) and left.functor is ABS:
        if comparison is NE or comparison is LE or comparison is LT:
            return _bound_distance(linearizer, comparison, left.first, y)
    return post_difference(linearizer, comparison, linearizer.difference(left, right))


def post_difference(linearizer: Linearizer, comparison: Comparison, difference: LinearForm) -> bool:
    """Post a comparison whose left side less its right has been linearized, and propagate it."""
    store = linearizer.machine.store
    note_degrees(linearizer)
    if comparison is EQ and linearizer.steps and store.elimination:
        if not may_have_residues(store, linearizer.steps, difference):
            return conclude(linearizer.machine, False)
        watch_for_table(store, linearizer.steps, difference)
    return conclude(
        linearizer.machine, post_comparison(store, comparison.form(difference), comparison.relation)
    )


def _bound_distance(linearizer: Linearizer, comparison: Comparison, inner: Term, distance: int) -> bool:
    """abs(E) #\\= D and abs(E) #=< D say the same of E and of -E, and need no variable for either."""
    store = linearizer.machine.store
    above = linearizer.difference(inner, distance)
    below = LinearForm(-2 * distance).add_form(above, -1)
    note_degrees(linearizer)
    consistent = post_comparison(store, comparison.form(above), comparison.relation)
    consistent = consistent and post_comparison(store, comparison.form(below.scaled(1)), comparison.relation)
    return conclude(linearizer.machine, consistent)


def note_degrees(linearizer: Linearizer) -> None:
    """A linear comparison on one variable only narrows it, and does not count as a constraint on it."""
    if len(linearizer.variables) > 1 or linearizer.steps or linearizer.reified:
        for var in linearizer.variables:
            add_degree(linearizer.machine.store, var, 1)
