"""What the rows on wide variables add up to, in each case of the maxima among them.

Bounds cannot see that abs(X-Y) #> X+Y has no solution, and splitting the domains would show it for a few
values at a time. So before the search splits one, the rows that hold around it are added up exactly.
"""

from __future__ import annotations

from typing import Final, TypeAlias, final

from mypy_extensions import i64

from clpfd.engine.arrays import atom_of
from clpfd.engine.kernel import Kernel, Layout, Rule
from clpfd.engine.rules.functions import Product
from clpfd.store.fourier import conflict_among
from clpfd.store.propagator import FOLLOWS_ALL, Inequality
from clpfd.store.rows import SLOT_MASK, TRUE, Row
from clpfd.store.variable import IntVar

# Rows of which one is at most zero, if a condition holds.
Choice: TypeAlias = tuple[list[Row], int]

WIDE: Final = 0 if FOLLOWS_ALL else 1000
_FEWEST_CONFLICTS: Final = 0 if FOLLOWS_ALL else 200  # before the first look
_MOST_CHOICES: Final = 60  # in one look
_MOST_CASES: Final = 100
_SUMS_PER_ROW: Final = 10
_ROW_EFFORT: Final = 1000  # of adding one up with the others
# After each look in vain the search gets longer, until it has so many times the effort of a look.
_GREATEST_SHARE: Final = 0 if FOLLOWS_ALL else 16
_MISSES_PER_SHARE: Final = 8


def on_wide_variables(layout: Layout, choices: list[Choice]) -> list[Choice]:
    """Those that tie two together."""
    wide = {
        var for var in range(2, int(layout.state.size) - 1, 2) if layout.high(var) - layout.low(var) > WIDE
    }
    return [c for c in choices if sum([var in wide for row in c[0] for var in row.coefficients]) > 1]


@final
class Cases(Rule):
    def __init__(self, layout: Layout, choices: list[Choice]) -> None:
        super().__init__(layout, True)
        is_small = len(choices) <= 2 * _MOST_CHOICES  # and then the rows on narrow variables count too
        choices = choices if is_small else on_wide_variables(layout, choices)
        self._choices: Final = choices
        self._places: Final[dict[int, list[int]]] = {}  # of the choices on each variable that counts
        self._products: Final = [rule for rule in layout.rules if isinstance(rule, Product)]
        self._scopes: Final = [[var for row in rows for var in row.coefficients] for rows, _ in choices]
        self._scopes.extend([[int(var & -2) for var in (p.x, p.y, p.z)] for p in self._products])
        for place, scope in enumerate(self._scopes):
            for var in set(scope):
                if layout.high(var) - layout.low(var) > (0 if is_small else WIDE):
                    self._places.setdefault(var, []).append(place)
        self._centre = 0
        self._due: i64 = 0
        self._misses: i64 = 0  # in a row
        self._has_run = False  # since the last decision
        self._cases_left = 0
        # In one look: what stands for each variable that is not fixed, and the atoms behind each row.
        self._stand_ins: Final[dict[int, IntVar]] = {}
        self._reasons: Final[dict[Inequality, list[int]]] = {}

    def precedes(self, kernel: Kernel, decision: i64, conflicts: i64) -> bool:
        """Whether it wants to run before that decision."""
        if kernel.effort < self._due or conflicts < _FEWEST_CONFLICTS or self._has_run:
            self._has_run = False
            return False
        var = decision & SLOT_MASK & -2
        self._centre = int(var) if kernel.high(var) - kernel.state[var] > WIDE else 0
        return self._centre in self._places

    def run(self, kernel: Kernel) -> bool:
        if self._centre not in self._places:
            return True
        start, self._cases_left = kernel.effort, _MOST_CASES
        self._stand_ins.clear()
        self._reasons.clear()
        choices = self._around(kernel)
        sure = [rows[0] for rows in choices if len(rows) == 1]
        for var, stand_in in self._stand_ins.items():
            for slot, sign in ((var, -1), (var + 1, 1)):
                sure.append(Inequality({stand_in: sign}, -int(kernel.state[slot])))
                self._reasons[sure[-1]] = [atom_of(slot, kernel.state[slot])]
        reasons = self._refutation(kernel, sure, [rows for rows in choices if len(rows) > 1])
        self._centre, self._has_run = 0, reasons is None
        if reasons is None:
            self._misses += 1
            share = min(self._misses // _MISSES_PER_SHARE, i64(_GREATEST_SHARE))
            self._due = kernel.effort + share * (kernel.effort - start)
            return True
        self._misses >>= 1
        first = kernel.reasons.size
        for atom in sorted(reasons):
            kernel.reasons.push(atom)
        return kernel.fail(self.close_reason(kernel, first))

    def _around(self, kernel: Kernel) -> list[list[Inequality]]:
        """The nearest choices that hold, and what the nearest products imply."""
        found: list[list[Inequality]] = []
        reached, seen = [self._centre], set[int]()
        for var in reached:
            kernel.effort += 10 * len(self._places[var])
            for place in self._places[var]:
                if len(found) < _MOST_CHOICES and place not in seen and (stated := self._at(kernel, place)):
                    found += stated
                    seen.add(place)
                    for other in self._scopes[place]:
                        if other in self._places and other not in reached and not kernel.is_fixed(other):
                            reached.append(other)
        return found

    def _at(self, kernel: Kernel, place: int) -> list[list[Inequality]]:
        if place >= len(self._choices):
            return self._envelope(kernel, self._products[place - len(self._choices)])
        rows, condition = self._choices[place]
        return [[self._stated(kernel, row, [condition]) for row in rows]] if kernel.holds(condition) else []

    def _envelope(self, kernel: Kernel, product: Product) -> list[list[Inequality]]:
        """McCormick's. The wider factor keeps its first bounds, for a nogood that covers them all."""
        planes: list[list[Inequality]] = []
        x, y = sorted([int(product.x), int(product.y)], key=kernel.size)
        for a, b in ((x, y), (x ^ 1, y), (x, y ^ 1), (x ^ 1, y ^ 1)):
            low, other = int(kernel.state[a]), int(kernel.roots[b])
            result = product.z if (a == x) == (b == y) else product.z ^ 1
            row = Row(-low * other).add(b, low).add(a, other).add(result, -1)
            planes.append([self._stated(kernel, row, [atom_of(a, low)])])
        return planes

    def _stated(self, kernel: Kernel, row: Row, reasons: list[int]) -> Inequality:
        coefficients, limit = dict[IntVar, int](), -row.constant
        for var, coefficient in row.coefficients.items():
            if kernel.is_fixed(var):
                slot = var if coefficient > 0 else var + 1
                limit -= coefficient * int(kernel.state[var])
                reasons.append(atom_of(slot, kernel.state[slot]))
            else:
                coefficients[self._stand_ins.setdefault(var, IntVar(0, True))] = coefficient
        stated = Inequality(coefficients, limit)
        self._reasons[stated] = reasons
        return stated

    def _refutation(
        self, kernel: Kernel, sure: list[Inequality], choices: list[list[Inequality]]
    ) -> set[int] | None:
        self._cases_left -= 1
        kernel.effort += _ROW_EFFORT * len(sure)
        conflict = conflict_among(sure, _SUMS_PER_ROW * len(sure))
        if conflict is not None:
            return {atom for row in conflict for atom in self._reasons[row]} - {TRUE}
        if not choices or self._cases_left <= 0:
            return None
        reasons: set[int] = set()
        for row in choices[0]:
            found = self._refutation(kernel, [*sure, row], choices[1:])
            if found is None:
                return None
            reasons |= found
        return reasons
