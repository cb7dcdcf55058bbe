"""Tables, functions and global constraints for learning, mostly as clauses and sums on truth values."""

from __future__ import annotations

from typing import Final, final

from clpfd.constraints.all_different import AllDifferent
from clpfd.constraints.binary_table import Extensional
from clpfd.constraints.equation import Equation
from clpfd.constraints.functions.division import Division, Quotient
from clpfd.constraints.functions.function import Function
from clpfd.constraints.globals.all_distinct import Matching
from clpfd.constraints.globals.automaton import Automaton
from clpfd.constraints.globals.bin_packing import BinPacking
from clpfd.constraints.globals.cardinality import Cardinality
from clpfd.constraints.globals.circuit import Circuit
from clpfd.constraints.globals.cumulative import Cumulative
from clpfd.constraints.globals.disjoint import Disjoint
from clpfd.constraints.globals.element import Element
from clpfd.constraints.globals.lex_order import LexOrder
from clpfd.constraints.globals.serialized import Serialized
from clpfd.constraints.globals.value_count import ValueCount
from clpfd.constraints.membership import Membership
from clpfd.constraints.reified import ReifiedEqual
from clpfd.kernel.arrays import FALSE, MAX_VALUE, TRUE, negation
from clpfd.kernel.translation import Row
from clpfd.learning.checks import Meaning, NoSubtour
from clpfd.learning.cuts import Subtours
from clpfd.learning.encoding import MAX_ENCODED, Encoding
from clpfd.learning.schedules import add_cumulative, add_disjoint, add_serialized, has_areas
from clpfd.store.component import Component
from clpfd.store.propagator import Propagator
from clpfd.store.table_view import TableView
from clpfd.store.variable import IntVar

# A function that is not monotonic becomes a table if it has at most this many values.
MAX_TABLE: Final = 2000


@final
class Decomposition(Encoding):
    def __init__(self, component: Component) -> None:
        super().__init__(component)
        self._equations: Final[dict[Equation, int]] = {}  # with their places among the rows
        # The program's own truth values come first, so that they need no twins.
        for constraint in sorted(
            component.constraints, key=lambda other: not isinstance(other, ReifiedEqual)
        ):
            self.add(constraint)
        self.close_values()

    def add(self, constraint: Propagator) -> None:
        if isinstance(constraint, AllDifferent):
            self._add_all_different([var for var in constraint.variables if not var.is_fixed()])
        elif isinstance(constraint, TableView):
            self._add_images(constraint.root, constraint.function, constraint.shadow)
        elif isinstance(constraint, Extensional):
            self._add_table(constraint.variables, constraint.tuples())
        elif isinstance(constraint, Function):
            self._add_function(constraint)
        elif isinstance(constraint, Membership):
            var, truth = self.variable(self.row(constraint.var)), self.at_least(constraint.truth, 1)
            self.confine(var, constraint.domain, truth)
            self.confine(var, constraint.domain.complement(), negation(truth))
        elif isinstance(constraint, Element):
            for position in constraint.index.values():
                member = constraint.members[position - 1]
                difference = self.row(constraint.value).add_row(self.row(member), -1)
                self.equal(difference, self.equals(constraint.index, position))
        elif isinstance(constraint, Cardinality):
            items = [item.var for item in constraint.items]
            for key in constraint.keys:
                self._add_load(items, [1] * len(items), key.value, key.count)
        elif isinstance(constraint, BinPacking):
            for index, load in enumerate(constraint.loads):
                self._add_load(constraint.places, constraint.sizes, constraint.ids[index], load)
        elif isinstance(constraint, Circuit):
            self._add_circuit(constraint.variables)
        elif isinstance(constraint, Automaton):
            self._add_automaton(constraint)
        elif isinstance(constraint, LexOrder):
            self._add_lex_order(constraint)
        elif isinstance(constraint, ValueCount) and _are_small(constraint.members):
            self._add_value_count(constraint)
        elif isinstance(constraint, Serialized):
            add_serialized(self, constraint)
        elif isinstance(constraint, Cumulative):
            add_cumulative(self, constraint)
        elif isinstance(constraint, Disjoint) and has_areas(constraint):
            add_disjoint(self, constraint)
        elif isinstance(constraint, (Disjoint, ValueCount)):
            self._add_meaning(constraint)
        elif not isinstance(constraint, Matching):  # its all_different/1 says the same
            known = len(self.rows)
            super().add(constraint)
            if isinstance(constraint, Equation) and len(self.rows) == known + 1 and self.rows[known][1]:
                self._equations[constraint] = known

    def stand_in_for(self, cost: IntVar) -> int:
        """For a cost that is fixed at its optimum: a variable that the relaxation can still minimise, or 0.

        It is the excess of the cost's sum over that optimum. With no aim, the simplex method would wander.
        """
        for equation, place in self._equations.items():
            for addend in equation.sum.addends:
                if addend.var is cost.holder() and addend.var.is_fixed():
                    row = Row().add_row(self.rows[place][0], 1 if addend.negative == (cost.scale > 0) else -1)
                    if -MAX_VALUE <= self.least(row) < 0:
                        excess = self.new_var(self.least(row), 0)
                        self.facts.append(self.atom(excess, 0))
                        self.rows[place] = (row.add(excess, -1), True)
                        return excess
        return 0

    def _add_meaning(self, constraint: Propagator) -> None:
        Meaning(self.layout, constraint, [self.variable(self.row(var)) for var in constraint.variables])

    def _takers(self, variables: list[IntVar]) -> list[list[int]]:
        """For each value, the truth values of the variables' taking it."""
        takers: dict[int, list[int]] = {}
        for var in variables:
            for value in var.values():
                takers.setdefault(value, []).append(self.equals(var, value))
        return list(takers.values())

    def _add_all_different(self, variables: list[IntVar]) -> None:
        if not _are_small(variables):
            self.component.grow(len(variables) ** 2)
            for index, var in enumerate(variables):
                for other in variables[:index]:
                    self.equal_if(self.row(var).add_row(self.row(other), -1), FALSE)
            return
        takers = self._takers(variables)
        for truths in takers:
            if len(takers) <= len(variables):
                self.equal(self.count(truths, -1))
            else:
                self.at_most(self.count(truths, -1))

    def _add_load(self, places: list[IntVar], sizes: list[int], key: int, load: IntVar) -> None:
        row = self.weighted([self.equals(place, key) for place in places], sizes)
        self.equal(row.negated().add_row(self.row(load), 1))
        self.at_most(Row(-load.max()).add_row(row, 1))  # a knapsack, for the cuts

    def _add_value_count(self, constraint: ValueCount) -> None:
        row = self.row(constraint.count)
        for truths in self._takers(constraint.members):
            is_taken = self.new_truth()
            row.add_truth(is_taken, -1)
            self.only_if(is_taken, truths)
            for truth in truths:
                self.only_if(truth, [is_taken])
        self.equal(row)

    def _add_function(self, function: Function) -> None:
        operation, x, y = function.operation, function.x, function.y
        found = self.images(function)
        if found is not None and self.add_monotonic(found[0], found[1], function.z):
            return
        if self.add_bounding(function):
            return
        if isinstance(operation, Division) and operation.rounds_down(x, y):
            divisor, result = y.value(), self.row(function.z)
            quotient = Row().add(self.new_var(x.min() // divisor, x.max() // divisor), 1)
            remainder = Row().add(self.new_var(0, divisor - 1), 1)
            self.equal(result.add_row(quotient if isinstance(operation, Quotient) else remainder, -1))
            self.equal(self.row(x).add_row(quotient, -divisor).add_row(remainder, -1))
        elif found is not None and len(found[1]) <= MAX_TABLE:
            self._add_images(found[0], found[1], function.z)
        else:
            self._add_meaning(function)

    def _add_images(self, holder: IntVar, images: dict[int, int], result: IntVar) -> None:
        if holder.size() > MAX_ENCODED and self.add_monotonic(holder, images, result):
            return
        pairs = [[v, image] for v, image in images.items() if holder.contains(v) and result.contains(image)]
        truths = [self.equals(holder, pair[0]) for pair in pairs]
        self.only_if(TRUE, truths)
        sources: dict[int, list[int]] = {}
        for index, pair in enumerate(pairs):
            sources.setdefault(pair[1], []).append(truths[index])
        for image, found in sources.items():
            same = self.equals(result, image, found[0] if len(found) == 1 and found[0] != TRUE else FALSE)
            if [same] != found:
                self.only_if(same, found)
                for truth in found:
                    self.only_if(truth, [same])
        self.rows.append(
            (self.weighted(truths, [pair[1] for pair in pairs]).add_row(self.row(result), -1), True)
        )

    def _add_table(self, variables: list[IntVar], rows: list[list[int]]) -> None:
        """A value needs a partner in the other column or, with more columns, a chosen row that has it."""
        self.component.grow(len(rows))
        cells = [[self.equals(var, row[column]) for column, var in enumerate(variables)] for row in rows]
        chosen = [] if len(variables) == 2 else [self.new_truth() for _ in rows]
        for column in range(len(variables)):
            supports: dict[int, list[int]] = {}
            for index, truths in enumerate(cells):
                supports.setdefault(truths[column], []).append(
                    chosen[index] if chosen else truths[1 - column]
                )
                if chosen:
                    self.only_if(chosen[index], [truths[column]])
            self.only_if(TRUE, list(supports))
            for truth, found in supports.items():
                self.only_if(truth, found)

    def _add_circuit(self, successors: list[IntVar]) -> None:
        arcs = [self.equals(var, node + 1) for var in successors for node in range(len(successors))]
        NoSubtour(self.layout, [self.variable(self.row(var)) for var in successors], arcs)
        if _are_small(successors):
            self.cutters.append(Subtours(len(successors), arcs))

    def _add_automaton(self, automaton: Automaton) -> None:
        """A truth value for each arc at each position. A chosen arc needs one before it and one after."""
        entering: dict[int, list[int]] = {}
        for position, var in enumerate(automaton.variables):
            leaving: dict[int, list[int]] = {}
            entered: dict[int, list[int]] = {}
            for letter in automaton.letters:
                arc, chosen = letter.arcs if var.contains(letter.label) else None, list[int]()
                while arc is not None:
                    may_start = arc.source in entering if position else arc.source & automaton.sources != 0
                    if may_start and (
                        position + 1 < len(automaton.variables) or arc.target & automaton.sinks
                    ):
                        chosen.append(self.new_truth())
                        self.only_if(chosen[-1], [self.equals(var, letter.label)])
                        self.only_if(chosen[-1], entering.get(arc.source, [TRUE]))
                        leaving.setdefault(arc.source, []).append(chosen[-1])
                        entered.setdefault(arc.target, []).append(chosen[-1])
                    arc = arc.rest
                self.only_if(self.equals(var, letter.label), chosen)
            for state, truths in entering.items():
                for truth in truths:
                    self.only_if(truth, leaving.get(state, []))
            entering = entered

    def _add_lex_order(self, order: LexOrder) -> None:
        is_undecided = TRUE
        for index in range(int(order.length)):
            difference = self.row(order.xs[index]).add_row(self.row(order.ys[index]), -1)
            is_less, stays_undecided = self.new_truth(), self.new_truth()
            self.at_most(difference, is_undecided)
            self.at_most(Row(1).add_row(difference, 1), is_less)
            self.only_if(is_undecided, [is_less, stays_undecided])
            is_undecided = stays_undecided
        if len(order.xs) != len(order.ys):
            self.forbid([is_undecided])


def _are_small(variables: list[IntVar]) -> bool:
    return all(var.size() <= MAX_ENCODED for var in variables)
