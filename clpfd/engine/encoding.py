"""The builder for the search that learns. Only bounds move there, so each value gets a truth value."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Final, final

from clpfd.engine.arrays import MAX_SUM, MAX_VALUE
from clpfd.engine.assembly import Assembly
from clpfd.engine.lp.cuts import Convex, Cutter, Hull, Knapsack, Square, Subtours
from clpfd.engine.machines import find_machines
from clpfd.engine.resolution import resolve_away
from clpfd.engine.rules.cases import Choice, on_wide_variables
from clpfd.engine.rules.checks import Computed, NoSubtour
from clpfd.engine.rules.cumulative import Energy, TimeTable
from clpfd.engine.rules.disjunctive import EdgeFinder
from clpfd.store.bits import at_most_by_bits, has_bits
from clpfd.store.builder import FEW_VALUES
from clpfd.store.component import Component, Untranslatable
from clpfd.store.domain import BOOLEAN
from clpfd.store.propagator import LOGIC, constraints_on
from clpfd.store.rows import FALSE, SLOT_MASK, TRUE, Row, count
from clpfd.store.variable import IntVar

_MOST_PIECES: Final = 3
_MOST_ADDERS: Final = 40  # for comparisons that no two bit operations share


@final
class Encoding(Assembly):
    def __init__(self, component: Component, wanted: list[IntVar]) -> None:
        """It keeps a variable for each of those wanted."""
        super().__init__(component)
        self.rows: Final[list[tuple[Row, bool]]] = []  # each is at most zero, or with True is zero
        self.equations: Final[list[Row]] = []
        self.successors: Final[list[list[int]]] = []  # of each circuit
        self.cutters: Final[list[Cutter]] = []
        self.choices: Final[list[Choice]] = []
        self.take_all()
        self._link_bits()
        self.scopes: Final = {c: self.variables_of(c.variables) for c in component.constraints}
        for row in self.equations:
            self._link_digits(row)
        self._close_values()
        kept = {var for c, scope in self.scopes.items() if c.role() != LOGIC for var in scope}
        kept.update(self.variables_of([*wanted, *[var for c in self.left_out for var in c.scope()]]))
        kept.update([atom & SLOT_MASK & -2 for atom in self.facts])
        hidden = [
            self.atom(var, 1) for var in self.holders if var not in kept and self.domain(var) == BOOLEAN
        ]
        gone = set(resolve_away(self.nogoods, hidden))
        for machine in find_machines(self.arcs, self.nogoods):
            with suppress(Untranslatable):
                self.no_overlap([Row().add(start, 1) for start in machine], list(machine.values()))
        owners = self.layout.owners.items
        self.variables: Final = [
            v for v in range(2, int(self.layout.state.size), 2) if owners[v] and v not in gone
        ]

    def _link_bits(self) -> None:
        """Beside bit operations, the comparisons of wide variables are put on their bits too."""
        choices = on_wide_variables(self.layout, self.choices) if self.bits else []
        is_small = len(choices) <= _MOST_ADDERS
        for rows, condition in choices:
            if is_small or sum([has_bits(self, var) for row in rows for var in row.coefficients]) > 1:
                cases = [condition]
                if len(rows) > 1:
                    cases = [self.new_truth() for _ in rows]
                    self.only_if(condition, cases)
                with suppress(Untranslatable):
                    for row, case in zip(rows, cases, strict=True):
                        at_most_by_bits(self, row, case)

    def _link_digits(self, row: Row) -> None:
        """In cell = 8 * row + column, each value of the cell is one of the row and one of the column."""
        (cell, sign), *digits = sorted(
            row.coefficients.items(), key=lambda term: -self.domain(term[0]).size()
        )
        size = self.domain(cell).size()
        if len(digits) != 2 or abs(sign) != 1 or 2 * len(self.truths.get(cell, {})) < size:
            return
        (x, a), (y, b) = digits
        if self.domain(x).size() * self.domain(y).size() > 8 * size:
            return
        pairs = [[u, v] for u in self.domain(x).values() for v in self.domain(y).values()]
        cells = {-sign * (a * u + b * v + row.constant): [u, v] for u, v in pairs}
        for place, digit in enumerate([x, y] if len(cells) == len(pairs) else []):
            supports: dict[int, list[int]] = {value: [] for value in self.domain(digit).values()}
            for value, pair in cells.items():
                supports[pair[place]].append(self.is_value(cell, value))
                self.only_if(self.is_value(cell, value), [self.is_value(digit, pair[place])])
            for value, truths in supports.items():
                self.only_if(self.is_value(digit, value), truths)

    def admit(self, holder: IntVar, var: int) -> None:
        if holder.has_holes():
            self.confine(Row().add(var, 1), self.domain(var))

    def _close_values(self) -> None:
        """A variable takes one of its values. The relaxation needs telling, and clauses gain by it."""
        in_rows = {var for row, _ in self.rows for var in row.coefficients}
        for var, truths in list(self.truths.items()):
            if 2 * len(truths) >= self.domain(var).size():
                values = self.domain(var).values()
                choices = [self.is_value(var, value) for value in values]
                self.only_if(TRUE, choices)
                if any(other in in_rows for other in count(choices).coefficients):
                    self.relax(count(choices).plus(-1))
                    if var in in_rows:
                        self.relax(count(choices, values).add(var, -1))

    def relax(self, row: Row) -> None:
        self.rows.append((row, True))

    def at_most(self, row: Row, condition: int = TRUE) -> None:
        super().at_most(row, condition)
        if condition != FALSE and len(row.coefficients) > 1:
            self.choices.append(([row], condition))
        if condition == TRUE and self.most(row) > 0:
            self.rows.append((row, False))
            terms, capacity = row.signed(), -self.least(row)
            if len(terms) > 4 and capacity > 1 and 4 * max(terms[1::2]) > capacity:
                if all(self.layout.high(var) - self.layout.low(var) == 1 for var in terms[::2]):
                    atoms = [self.atom(var, self.layout.high(var)) for var in terms[::2]]
                    self.cutters.append(Knapsack(atoms, terms[1::2], capacity))

    def equal(self, row: Row, condition: int = TRUE) -> None:
        known = len(self.rows)
        super().equal(row, condition)
        if len(self.rows) == known + 2:
            self.rows[known:] = [(row, True)]
            self.equations.append(row)

    def maximum(self, result: Row, operands: list[Row]) -> None:
        super().maximum(result, operands)
        self.choices.append(([result - operand for operand in operands], TRUE))

    def product(self, x: Row, y: Row, result: Row) -> bool:
        """The relaxation gets McCormick's envelope, unless a factor can be 0: so loose, it misleads."""
        if x.constant == y.constant and x.coefficients == y.coefficients:
            self._relax_convex(Square(x, result))
        if not super().product(x, y, result):
            return False
        corners = [(x, y, result), (-x, -y, result), (x, -y, -result), (-x, y, -result)]
        for a, b, c in corners if min(self.least(x), self.least(y)) > 0 else []:
            low, other = self.least(a), self.least(b)
            self.rows.append((Row(-low * other).add_row(b, low).add_row(a, other) - c, False))
        return True

    def compute(self, arguments: list[Row], function: Callable[[list[int]], int | None], result: Row) -> bool:
        Computed(self.layout, [self.variable(row) for row in arguments], function, self.variable(result))
        return True

    def function(self, holder: IntVar, images: dict[int, int], result: IntVar) -> bool:
        """By bounds, if it is a long table, or has few linear pieces and nothing else reads the values."""
        values, x, y = holder.values(), self.row(holder), self.row(result)
        if not all(value in images and abs(images[value] - y.constant) < MAX_SUM for value in values):
            return False
        is_alone = sum([other.makes_holes() for other in constraints_on(holder) if other.is_live()]) <= 1
        is_long = len(values) > FEW_VALUES
        for sign, side in ((1, y), (-1, -y)) if is_alone or is_long else ():
            hull = Hull(x, side, [(value, sign * images[value]) for value in values])
            if is_alone and 1 < len(hull.lines) <= _MOST_PIECES < len(values) // 2 and hull.is_exact():
                self.maximum(side, [Row(offset).add_row(x, rise) for _, rise, offset in hull.lines])
                return True
            if is_long:
                self._relax_convex(hull)
        if not is_long:
            return False
        sources = {images[value]: value for value in values}
        is_narrower = result.base is None and result.high - result.low < holder.high - holder.low
        if is_narrower and len(sources) == len(values):
            return self.monotonic(result, sources, holder)
        return self.monotonic(holder, images, result)

    def _relax_convex(self, function: Convex) -> None:
        self.cutters.append(function)
        self.rows.append((function.row_at((self.least(function.x) + self.most(function.x)) // 2), False))

    def element(self, index: IntVar, members: dict[int, Row], result: Row) -> bool:
        if self.most(result) - self.least(result) < 2:  # its values say as much
            return False
        choices = [self.equals(index, position) for position in members]
        self.below_one_of(result, list(members.values()), choices)
        self.below_one_of(-result, [-member for member in members.values()], choices)
        return False

    def circuit(self, successors: list[IntVar]) -> None:
        self.component.reserve(len(successors) ** 2 // 8)
        arcs = [self.equals(var, node + 1) for var in successors for node in range(len(successors))]
        self.successors.append([self.variable(self.row(var)) for var in successors])
        NoSubtour(self.layout, self.successors[-1], arcs)
        if len(successors) <= FEW_VALUES:
            self.cutters.append(Subtours(len(successors), arcs))

    def no_overlap(self, starts: list[Row], lengths: list[int]) -> bool:
        origin = min([self.least(start) for start in starts], default=0)
        tasks = [(*self.shifted(starts[i], origin), length) for i, length in enumerate(lengths) if length > 0]
        if len(tasks) > 2 and sum(lengths) < MAX_VALUE // 4:
            variables, lengths = [task[0] for task in tasks], [task[2] for task in tasks]
            EdgeFinder(self.layout, variables, [task[1] for task in tasks], lengths)
            EdgeFinder(self.layout, [var ^ 1 for var in variables], [-t[1] - t[2] for t in tasks], lengths)
        return False

    def cumulative(self, tasks: list[tuple[Row, Row, Row]], limit: Row) -> bool:
        origin, capacity = min([self.least(start) for start, _, _ in tasks]), self.variable(limit)
        forwards: list[list[int]] = []
        for start, length, use in tasks:
            first, last = self.shifted(start, origin), self.shifted(start + length, origin)
            forwards.append([first[0], last[0], self.variable(length), self.variable(use), first[1], last[1]])
        TimeTable(self.layout, forwards, capacity)
        TimeTable(self.layout, [[t[1] ^ 1, t[0] ^ 1, t[2], t[3], -t[5], -t[4]] for t in forwards], capacity)
        horizon = max([self.most(start) + self.most(length) for start, length, _ in tasks]) - origin
        if horizon * (self.most(limit) + sum([self.most(use) for _, _, use in tasks])) < MAX_SUM:
            Energy(self.layout, forwards, capacity)
        # Tasks that each take more than half cannot overlap.
        large = [task for task in tasks if 2 * self.least(task[2]) > self.most(limit)]
        self.no_overlap([task[0] for task in large], [self.least(task[1]) for task in large])
        return False

    def no_overlap_2d(self, xs: list[tuple[Row, Row]], ys: list[tuple[Row, Row]]) -> bool:
        """Along each axis, the rectangles are tasks that share the extent of the other."""
        self.component.reserve(2 * len(xs) ** 2)  # for their pairs
        for along, across in ((xs, ys), (ys, xs)):
            origin = min([self.least(start) for start, _ in across])
            ends = [(start + length).plus(-origin) for start, length in across]
            extent = self.new_number(max(map(self.least, ends)), max(map(self.most, ends)))
            self.maximum(extent, ends)
            self.cumulative([(*span, across[index][1]) for index, span in enumerate(along)], extent)
        return False
