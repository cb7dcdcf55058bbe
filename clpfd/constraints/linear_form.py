"""Linear expressions over holders, and what every linear constraint shares."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd
from typing import Final, final

from mypy_extensions import i64

from clpfd.store.builder import Builder
from clpfd.store.integers import ceil_div, times
from clpfd.store.propagator import Inequality, Propagator
from clpfd.store.rows import FALSE, TRUE, Row, negated
from clpfd.store.store import Store
from clpfd.store.variable import IntVar
from clpfd.terms.term import Term, compound

# How a form compares with zero.
EQUAL: Final = 0
DIFFERENT: Final = 1
AT_MOST: Final = 2


@final
class LinearForm:
    """sum(coefficient * holder) + constant. Adding a view adds its holder: that is substitution."""

    def __init__(self, constant: int = 0) -> None:
        self.coefficients: dict[IntVar, int] = {}
        self.constant = constant

    def add(self, var: IntVar, coefficient: int) -> LinearForm:
        if var.is_fixed():
            self.constant += times(coefficient, var.value())
            return self
        holder = var.holder()
        if holder is not var:
            self.constant += times(coefficient, var.offset)
            coefficient = times(coefficient, var.scale)
        coefficient += self.coefficients.get(holder, 0)
        if coefficient:
            self.coefficients[holder] = coefficient
        else:
            self.coefficients.pop(holder, 0)
        return self

    def add_form(self, other: LinearForm, factor: int) -> LinearForm:
        self.constant += times(factor, other.constant)
        for var, coefficient in other.coefficients.items():
            self.add(var, times(factor, coefficient))
        return self

    def copy(self) -> LinearForm:
        copy = LinearForm(self.constant)
        copy.coefficients = self.coefficients.copy()
        return copy

    def scaled(self, factor: int) -> LinearForm:
        """A new form, over the holders as they are now."""
        return LinearForm().add_form(self, factor)

    def exceeding(self) -> LinearForm:
        """The form that is at most zero exactly when this one is not."""
        return LinearForm(1).add_form(self, -1)

    def holders(self) -> list[IntVar]:
        return list(self.coefficients)

    def reduce(self, relation: i64) -> bool:
        """Divide by the coefficients' common factor. False if that shows that the form is never zero."""
        divisor = 0
        for coefficient in self.coefficients.values():
            if coefficient == 1 or coefficient == -1:
                return True
            divisor = gcd(divisor, coefficient)
        if divisor <= 1:
            return True
        if relation != AT_MOST and self.constant % divisor:
            return False
        self.coefficients = {var: c // divisor for var, c in self.coefficients.items()}
        self.constant = ceil_div(self.constant, divisor)
        return True

    def difference(self) -> tuple[IntVar, IntVar] | None:
        """(x, y) if the form is x - y + constant."""
        x: IntVar | None = None
        y: IntVar | None = None
        if len(self.coefficients) == 2:
            for var, coefficient in self.coefficients.items():
                x, y = var if coefficient == 1 else x, var if coefficient == -1 else y
        return None if x is None or y is None else (x, y)

    def inequalities(self, relation: i64) -> list[Inequality]:
        if relation == DIFFERENT:
            return []
        forms = [self, self.scaled(-1)] if relation == EQUAL else [self]
        return [Inequality(form.coefficients, -form.constant) for form in forms]

    def goal(self, relation: i64) -> Term:
        """The comparison as people write it, with no negative coefficient."""
        left = [(var, c) for var, c in self.coefficients.items() if c > 0]
        right = [(var, -c) for var, c in self.coefficients.items() if c < 0]
        name = "#=" if relation == EQUAL else "#\\=" if relation == DIFFERENT else "#=<"
        constant = self.constant
        if relation == AT_MOST and constant == 1 and left and right:
            name, constant = "#<", 0
        if not left:
            return compound("#>=" if relation == AT_MOST else name, sum_term(right, 0), constant)
        if relation == AT_MOST and constant > 0 and right:
            return compound(name, sum_term(left, constant), sum_term(right, 0))
        return compound(name, sum_term(left, 0), sum_term(right, -constant))


def form_of(var: IntVar) -> LinearForm:
    return LinearForm().add(var, 1)


def sum_term(addends: Sequence[tuple[Term, int]], constant: int) -> Term:
    """As people write it: X-2*Y+1, but 5-X."""
    total: Term = None
    if not addends or (constant and len(addends) == 1 and addends[0][1] < 0):
        total, constant = constant, 0
    for term, coefficient in addends:
        size = coefficient if total is None else abs(coefficient)
        addend = term if size == 1 else compound("-", term) if size == -1 else compound("*", size, term)
        total = addend if total is None else compound("-" if coefficient < 0 else "+", total, addend)
    return total if constant == 0 else compound("+" if constant > 0 else "-", total, abs(constant))


def compares(value: int, relation: i64) -> bool:
    if relation == AT_MOST:
        return value <= 0
    return (value == 0) == (relation == EQUAL)


def narrow(store: Store, form: LinearForm, relation: i64) -> bool:
    """Enforce a comparison that has at most one holder."""
    for var, coefficient in form.coefficients.items():
        target = -form.constant
        if relation == AT_MOST:
            if coefficient > 0:
                return store.at_most(var, target // coefficient)
            return store.at_least(var, ceil_div(target, coefficient))
        if target % coefficient:
            return relation == DIFFERENT
        if relation == EQUAL:
            return store.assign(var, target // coefficient)
        return store.remove(var, target // coefficient)
    return compares(form.constant, relation)


class LinearConstraint(Propagator):
    """A form compared with zero. Its holders come first in `variables`, and have the `coefficients`."""

    def __init__(
        self, form: LinearForm, relation: i64, event: i64, cost: i64, truth: IntVar | None = None
    ) -> None:
        super().__init__(form.holders() if truth is None else [*form.coefficients, truth], event, cost)
        self.coefficients: Final = list(form.coefficients.values())
        self.constant: Final = form.constant
        self.relation: Final = relation

    def form(self) -> LinearForm:
        """The form after all bindings and substitutions so far."""
        form = LinearForm(self.constant)
        for index, coefficient in enumerate(self.coefficients):
            form.add(self.variables[index], coefficient)
        return form

    def holds(self, values: list[int]) -> bool:
        total = self.constant
        for index, coefficient in enumerate(self.coefficients):
            total += times(coefficient, values[index])
        return compares(total, self.relation)

    def goal(self) -> Term:
        return self.form().goal(self.relation)

    def inequalities(self) -> list[Inequality]:
        form = self.form()
        form.reduce(self.relation)
        return form.inequalities(self.relation)

    def narrow_if_unary(self, store: Store) -> bool:
        form = self.form()
        return len(form.coefficients) > 1 or (store.entail(self) and narrow(store, form, self.relation))

    def lower(self, builder: Builder) -> None:
        self.lower_if(builder, self.form(), TRUE)

    def lower_if(self, builder: Builder, form: LinearForm, truth: int) -> None:
        """The truth value says whether the form is in this relation to zero."""
        row = Row(form.constant)
        for holder, coefficient in form.coefficients.items():
            row.add_row(builder.row(holder), coefficient)
        if self.relation == AT_MOST:
            builder.at_most_if(row, truth)
        elif truth == (TRUE if self.relation == EQUAL else FALSE):
            builder.equal(row)
        else:
            builder.equal_if(row, truth if self.relation == EQUAL else negated(truth))
