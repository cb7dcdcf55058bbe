"""The store in the kernel's form for learning. Only bounds move there, so a value gets a truth value."""

from __future__ import annotations

from typing import Final

from clpfd.kernel.arrays import FALSE, TRUE, negation
from clpfd.kernel.translation import Row, Translation
from clpfd.learning.cuts import Cutter, Knapsack
from clpfd.store.component import Component
from clpfd.store.variable import IntVar

# Constraints on values give a truth value to each value of a variable that has at most this many.
MAX_ENCODED: Final = 200


class Encoding(Translation):
    """Values and comparisons. It also collects the rows of the linear relaxation."""

    def __init__(self, component: Component) -> None:
        super().__init__(component)
        self.rows: Final[list[tuple[Row, bool]]] = []
        self.cutters: Final[list[Cutter]] = []
        self._truths: Final[dict[int, dict[int, int]]] = {}
        for holder, var in self.vars.items():
            self.confine(var, holder.domain())

    def holder_of(self, var: int) -> IntVar | None:
        holders = self.component.holders
        return holders[var // 2 - 1] if var // 2 <= len(holders) else None

    def equals(self, var: IntVar, value: int, offered: int = FALSE) -> int:
        """The truth value of var #= value. If there is none yet, it is the one offered, or else a new one."""
        if not var.contains(value):
            return FALSE
        if var.is_fixed():
            return TRUE
        holder, value = var.holder(), (value - var.offset) // var.scale
        own = self.vars[holder]
        above, below = self.atom(own, value), self.atom(own + 1, -value)
        if holder.high - holder.low == 1:
            return below if above == TRUE else above
        truths = self._truths.setdefault(own, {})
        if value not in truths:
            truth = truths[value] = self.new_truth() if offered == FALSE else offered
            self.forbid([truth, negation(above)])
            self.forbid([truth, negation(below)])
            self.forbid([negation(truth), above, below])
        return truths[value]

    def only_if(self, truth: int, choices: list[int]) -> None:
        self.forbid([truth, *[int(negation(choice)) for choice in choices]])

    def count(self, truths: list[int], constant: int = 0) -> Row:
        return self.weighted(truths, [1] * len(truths), constant)

    def at_most(self, row: Row, condition: int = TRUE) -> None:
        super().at_most(row, condition)
        if condition == TRUE and self.most(row) > 0:
            self.rows.append((row, False))
            self._note_knapsack(row)

    def _note_knapsack(self, row: Row) -> None:
        terms = row.signed()
        atoms = [self.atom(var, int(self.layout.low(var)) + 1) for var in terms[::2]]
        sizes, capacity = terms[1::2], -self.least(row)
        if len(atoms) > 2 and capacity > 1 and 4 * max(sizes) > capacity:
            if all(self.layout.high(var) - self.layout.low(var) == 1 for var in terms[::2]):
                self.cutters.append(Knapsack(atoms, sizes, capacity))

    def equal(self, row: Row, condition: int = TRUE) -> None:
        known = len(self.rows)
        super().equal(row, condition)
        if len(self.rows) == known + 2:
            self.rows[known:] = [(row, True)]

    def equal_if(self, row: Row, truth: int) -> None:
        terms = row.signed()
        holders = [holder for var in row.coefficients if (holder := self.holder_of(var)) is not None]
        is_simple = len(holders) == len(row.coefficients) and all(weight == 1 for weight in terms[1::2])
        if is_simple and len(holders) == 1:
            same = self.equals(holders[0], row.constant if terms[0] & 1 else -row.constant, truth)
            if same != truth:
                self.equal(self.count([same]).add_truth(truth, -1))
            return
        self.equal(row, truth)
        if is_simple and len(holders) == 2 and all(holder.size() <= MAX_ENCODED for holder in holders):
            x, y = holders
            a, b = list(row.coefficients.values())
            for value in x.values():
                partner = -b * (a * value + row.constant)
                if y.contains(partner):
                    self.forbid([self.equals(x, value), self.equals(y, partner), negation(truth)])
            return
        below, above = self.new_truth(), self.new_truth()
        self.at_most(Row(1).add_row(row, 1), below)
        self.at_most(row.negated(1), above)
        self.only_if(negation(truth), [below, above])
        self.forbid([truth, below])
        self.forbid([truth, above])

    def name_first(self, holders: list[IntVar]) -> None:
        """Give them the least values, in turn."""
        for index, holder in enumerate(holders):
            self.only_if(TRUE, [self.equals(holder, holder.low + index)])

    def close_values(self) -> None:
        """A variable takes one of its values. The relaxation needs telling, and clauses gain by it."""
        in_rows = {var for row, _ in self.rows for var in row.coefficients}
        for var, truths in list(self._truths.items()):
            holder = self.holder_of(var)
            if holder is None or not 2 * len(truths) >= holder.size():
                continue
            values = holder.values()
            choices = [self.equals(holder, value) for value in values]
            self.only_if(TRUE, choices)
            if any(var in in_rows for var in self.count(choices).coefficients):
                self.rows.append((self.count(choices, -1), True))
                if var in in_rows:
                    self.rows.append((self.weighted(choices, values).add(var, -1), True))

    def weighted(self, truths: list[int], weights: list[int], constant: int = 0) -> Row:
        row = Row(constant)
        for index, truth in enumerate(truths):
            row.add_truth(truth, weights[index])
        return row
