"""The builder of a CP-SAT model."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Final

from ortools.sat.python import cp_model

from clpfd.store.builder import TOO_LARGE, Builder
from clpfd.store.component import Component, Untranslatable
from clpfd.store.domain import Domain, at_most, interval
from clpfd.store.rows import FALSE, SLOT_BITS, SLOT_MASK, TRUE, Row, count, negated
from clpfd.store.variable import IntVar

# CP-SAT accepts values and sums up to 2^62, but near that it loses solutions, and its bounds are floats.
LARGEST: Final = 2**53 - 1
# Once a model has this many clauses, a disequality adds no more.
_MOST_CLAUSES: Final = 200_000
_ZERO: Final = interval(0, 0)


def _solver_domain(domain: Domain) -> cp_model.Domain:
    edges = domain.intersect(interval(-LARGEST, LARGEST)).edges
    return cp_model.Domain.from_flat_intervals([edge - index % 2 for index, edge in enumerate(edges)])


class CpSatBuilder(Builder):
    def __init__(self, component: Component, poll: Callable[[], None]) -> None:
        super().__init__(component, LARGEST)
        self.model: Final = cp_model.CpModel()
        self.numbers: Final = [self.model.new_constant(0)]  # that of a variable is at half of it
        self.widest = 0  # of the magnitudes of its values and sums
        self._poll: Final = poll
        self._clauses = 0
        self._literals: Final[dict[int, Any]] = {TRUE: self.model.new_constant(1)}
        self._closed: Final[set[IntVar]] = set()
        self.take_all()

    def make_var(self, domain: Domain) -> int:
        self._poll()
        self.widest = max(self.widest, -domain.min(), domain.max())
        self.numbers.append(self.model.new_int_var_from_domain(_solver_domain(domain), ""))
        return 2 * len(self.numbers) - 2

    def expression(self, row: Row) -> cp_model.LinearExpr:
        terms = row.coefficients
        size = abs(row.constant) + sum(self.magnitude(Row().add(var, c)) + abs(c) for var, c in terms.items())
        if size > LARGEST:
            raise Untranslatable(TOO_LARGE)
        self.widest = max(self.widest, size)
        numbers = [self.numbers[var // 2] for var in terms]
        return cp_model.LinearExpr.weighted_sum(numbers, list(terms.values())) + row.constant

    def _affine(self, row: Row) -> cp_model.LinearExpr:
        """Its global constraints take no longer sums."""
        if len(row.coefficients) > 1:
            row, total = self.new_number(self.least(row), self.most(row)), row
            self.equal(row - total)
        return self.expression(row)

    def _literal(self, atom: int) -> Any:
        if atom & 1:
            return ~self._literal(negated(atom))
        if atom not in self._literals:
            var, bound = atom & SLOT_MASK, atom >> SLOT_BITS
            number = self.numbers[var // 2]
            literal = number if self.domain(var) == interval(0, 1) else self.model.new_bool_var("")
            if literal is not number:
                self.model.add(number >= bound).only_enforce_if(literal)
                self.model.add(number < bound).only_enforce_if(~literal)
            self._literals[atom] = literal
        return self._literals[atom]

    def forbid(self, atoms: list[int]) -> None:
        if FALSE not in atoms:
            self._clauses += 1
            self.model.add_bool_or([~self._literal(atom) for atom in atoms if atom != TRUE])

    def confine(self, row: Row, domain: Domain, condition: int = TRUE) -> None:
        if condition != FALSE:
            self._poll()
            added = self.model.add_linear_expression_in_domain(self.expression(row), _solver_domain(domain))
            added.only_enforce_if([] if condition == TRUE else [self._literal(condition)])

    def at_most(self, row: Row, condition: int = TRUE) -> None:
        self.confine(row, at_most(0), condition)

    def equal(self, row: Row, condition: int = TRUE) -> None:
        self.confine(row, _ZERO, condition)

    def tie_value(self, var: int, value: int, truth: int) -> None:
        self._say_if_zero(Row(-value).add(var, 1), truth)

    def _say_if_zero(self, row: Row, truth: int) -> None:
        self.confine(row, _ZERO, truth)
        self.confine(row, _ZERO.complement(), negated(truth))

    def equal_if(self, row: Row, truth: int) -> None:
        """A disequality gets a clause for each value, or CP-SAT would branch on which side is less."""
        if len(row.coefficients) < 2 or (
            truth == FALSE and self.is_small_pair(row) and self._clauses < _MOST_CLAUSES
        ):
            super().equal_if(row, truth)
        else:
            self._say_if_zero(row, truth)

    def maximum(self, result: Row, operands: list[Row]) -> None:
        self.model.add_max_equality(self.expression(result), [self.expression(row) for row in operands])

    def product(self, x: Row, y: Row, result: Row) -> bool:
        # CP-SAT accepts factors whose bounds overflow when multiplied, but may then lose solutions.
        if self.magnitude(x) * self.magnitude(y) >= 2**62:
            raise Untranslatable(TOO_LARGE)
        self.model.add_multiplication_equality(self._affine(result), [self._affine(x), self._affine(y)])
        return True

    def _choices(self, var: IntVar) -> list[int]:
        choices = [self.equals(var, value) for value in var.values()]
        if var not in self._closed:
            self._closed.add(var)
            self.model.add_exactly_one([self._literal(choice) for choice in choices])
        return choices

    def function(self, holder: IntVar, images: dict[int, int], result: IntVar) -> bool:
        """A weighted sum of the argument's truth values gives a tight linear relaxation."""
        if not all(value in images for value in holder.values()):
            return False
        least = min(images.values())
        total = count(self._choices(holder), [images[value] - least for value in holder.values()])
        self.equal(total.plus(least) - self.row(result))
        return True

    def _expressions(self, variables: list[IntVar]) -> list[cp_model.LinearExpr]:
        return [self.expression(self.row(var)) for var in variables]

    def table(self, variables: list[IntVar], rows: list[list[int]]) -> bool:
        self.model.add_allowed_assignments(self._expressions(variables), rows)
        return True

    def all_different(self, variables: list[IntVar]) -> bool:
        self.model.add_all_different(self._expressions(variables))
        return True

    def element(self, index: IntVar, members: dict[int, Row], result: Row) -> bool:
        listed = [self.expression(members.get(position, Row())) for position in range(max(members) + 1)]
        self.model.add_element(self.expression(self.row(index)), listed, self.expression(result))
        return True

    def circuit(self, successors: list[IntVar]) -> None:
        """To CP-SAT, an arc from a node to itself leaves the node out of the tour."""
        arcs = []
        for node, var in enumerate(successors):
            self.forbid([self.equals(var, node + 1)])
            literals = map(self._literal, self._choices(var))
            arcs += [
                (node, value - 1, literal) for value, literal in zip(var.values(), literals, strict=True)
            ]
        self.model.add_circuit(arcs)

    def _interval(self, start: Row, length: Row) -> cp_model.IntervalVar:
        parts = (self._affine(row) for row in (start, length, start + length))
        return self.model.new_interval_var(next(parts), next(parts), next(parts), "")

    def no_overlap(self, starts: list[Row], lengths: list[int]) -> bool:
        """For CP-SAT too, a task of no length may not lie strictly within another."""
        self.model.add_no_overlap(map(self._interval, starts, map(Row, lengths)))
        return True

    def cumulative(self, tasks: list[tuple[Row, Row, Row]], limit: Row) -> bool:
        intervals = [self._interval(start, length) for start, length, _ in tasks]
        self.model.add_cumulative(intervals, [self._affine(use) for _, _, use in tasks], self._affine(limit))
        return True

    def no_overlap_2d(self, xs: list[tuple[Row, Row]], ys: list[tuple[Row, Row]]) -> bool:
        self.model.add_no_overlap_2d([self._interval(*x) for x in xs], [self._interval(*y) for y in ys])
        return True
