"""The builder for plain labeling, which learns nothing. Values are bits, and it takes all or nothing."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import MAX_VALUE, WORD, WORD_BITS
from clpfd.engine.assembly import MOST_IMAGES, Assembly
from clpfd.engine.kernel import Kernel
from clpfd.engine.rules.differences import AllDifferent, Apart, Unequal
from clpfd.engine.rules.equalities import EqualIf, Equation, Indicators
from clpfd.engine.rules.functions import Supports
from clpfd.store.component import Component, Untranslatable
from clpfd.store.domain import Domain
from clpfd.store.propagator import Propagator
from clpfd.store.rows import FALSE, TRUE, Row
from clpfd.store.variable import IntVar
from clpfd.vectors import vec

# The most values that a variable with holes may span, and one in a table.
MAX_SPAN: Final = 1 << 14
MAX_TABLE_SPAN: Final = 1 << 10
# A longer equation keeps its slack up to date instead of adding up its terms at each run.
MAX_SHORT_EQUATION: Final = 6


@final
class Flattening(Assembly):
    def __init__(self, component: Component, must_be_exact: bool) -> None:
        """Only an order of variables that depends on their domains needs exactly the store's pruning."""
        super().__init__(component)
        self.most_listed = MOST_IMAGES  # it cannot take a function in parts
        self._must_be_exact: Final = must_be_exact
        self._offsets: Final[dict[int, dict[int, list[int]]]] = {}
        self._holey: Final = {holder for holder in component.holders if holder.has_holes()}
        for constraint in component.constraints:
            if constraint.makes_holes():
                self._holey.update([var.holder() for var in constraint.variables])
        if must_be_exact and any(2 <= _span(holder) < MAX_SPAN for holder in self._holey):
            self._holey.update(
                [h for h in component.holders if _span(h) < MAX_SPAN]
            )  # equations pass holes on
        self.take_all()
        for source, offsets in self._offsets.items():
            Apart(self.layout, source, offsets)
        for var, truths in self.truths.items():
            values = range(int(self.layout.low(var)), int(self.layout.high(var)) + 1)
            if truths:
                Indicators(self.layout, var, vec[i64]([truths.get(value, TRUE) for value in values]))
        self.kernel: Final[Kernel] = self.finish(False)[0]

    def origin(self, holder: IntVar) -> int:
        return 0

    def admit(self, holder: IntVar, var: int) -> None:
        if holder not in self._holey or _span(holder) < 2:
            return
        if _span(holder) >= MAX_SPAN:
            self.prunes_otherwise(False)
            if holder.table is None:  # a shadow's holes follow from its root
                super().confine(self.row(holder), holder.domain())
            return
        self.component.grow(_span(holder) // (2 * WORD))
        starts = range(holder.low, holder.high + 1, WORD)
        self.layout.give_words(var, [int(holder.window(start)) & ((1 << WORD) - 1) for start in starts])

    def leave_out(self, constraint: Propagator, refusal: Untranslatable) -> None:
        raise refusal

    def prunes_otherwise(self, is_weaker: bool) -> None:
        if is_weaker or self._must_be_exact:
            raise Untranslatable("the kernel would prune otherwise than the store")

    def new_number(self, low: int, high: int) -> Row:
        raise Untranslatable("a constraint in parts prunes less than it does on the store")

    def confine(self, row: Row, domain: Domain, condition: int = TRUE) -> None:
        self.prunes_otherwise(False)
        super().confine(row, domain, condition)

    def equal(self, row: Row, condition: int = TRUE) -> None:
        is_short = 1 < len(row.coefficients) <= MAX_SHORT_EQUATION
        if condition != TRUE or not is_short:
            super().equal(row, condition)
        if condition == TRUE and (is_short or (self._must_be_exact and len(row.coefficients) > 1)):
            Equation(self.layout, self.terms(row), -row.constant, is_short, self._must_be_exact)

    def tie_value(self, var: int, value: int, truth: int) -> None:
        if len(self.truths[var]) == 1:
            self.component.grow(int(self.layout.high(var) - self.layout.low(var)) // 8)

    def equal_if(self, row: Row, truth: int) -> None:
        terms = row.signed()
        if self.least(row) > 0 or self.most(row) < 0:
            self.forbid([truth])
        elif not terms or (len(terms) == 2 and truth != FALSE and self._is_narrow(terms[0])):
            super().equal_if(row, truth)
        elif len(terms) != 4 or terms[1] != 1 or terms[3] != 1 or not (terms[0] ^ terms[2]) & 1:
            if truth != FALSE:
                self.prunes_otherwise(False)
            self.equal(row, truth)
            Unequal(self.layout, self.terms(row), -row.constant, truth)
        else:
            x, y = (terms[2], terms[0] - 1) if terms[0] & 1 else (terms[0], terms[2] - 1)
            if truth == FALSE:
                self._offsets.setdefault(x, {}).setdefault(y, []).append(row.constant)
                self._offsets.setdefault(y, {}).setdefault(x, []).append(-row.constant)
            else:
                EqualIf(self.layout, truth, x, row.constant, y)

    def _is_narrow(self, var: int) -> bool:
        return self.layout.high(var) - self.layout.low(var) < MAX_SPAN

    def all_different(self, variables: list[IntVar]) -> bool:
        members: list[int] = []
        for var in variables:
            row = self.row(var)
            if abs(var.scale) != 1 or _span(var) >= MAX_SPAN or abs(var.offset) > MAX_VALUE:
                self.prunes_otherwise(True)
            members += [row.signed()[0], var.offset]
        AllDifferent(self.layout, vec[i64](members))
        return True

    def function(self, holder: IntVar, images: dict[int, int], result: IntVar) -> bool:
        if self.table([holder, result], [[value, image] for value, image in images.items()]):
            return True
        self.prunes_otherwise(False)
        return self.monotonic(holder, images, result)

    def table(self, variables: list[IntVar], rows: list[list[int]]) -> bool:
        x, y = variables[0], variables[-1]
        if len(variables) != 2 or x.holder() is y.holder() or not (self.has(x) and self.has(y)):
            return False
        if max(_span(x), _span(y)) >= MAX_TABLE_SPAN:
            return False
        self.component.grow((len(rows) + (_span(x) * _span(y) >> WORD_BITS)) // 16)
        pairs = [pair for pair in rows if x.contains(pair[0]) and y.contains(pair[1])]
        (one, xs), (other, ys) = self._column(x, pairs, 0), self._column(y, pairs, 1)
        Supports(self.layout, one, other, xs, ys)
        Supports(self.layout, other, one, ys, xs)
        return True

    def _column(self, var: IntVar, pairs: list[list[int]], column: int) -> tuple[int, list[int]]:
        if var.is_fixed():
            return 0, [0] * len(pairs)
        return self.row(var).signed()[0] & -2, [(pair[column] - var.offset) // var.scale for pair in pairs]


def _span(var: IntVar) -> int:
    holder = var.holder()
    return holder.high - holder.low
