"""What a constraint's `lower` may say, to put itself to the engine or to CP-SAT."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from mypy_extensions import mypyc_attr

from clpfd.store.component import Component, TooLarge, Untranslatable
from clpfd.store.domain import BOOLEAN, Domain, interval
from clpfd.store.integers import ceil_div
from clpfd.store.propagator import NAMES_VALUE, TABLE_LIMIT, Propagator
from clpfd.store.rows import FALSE, SLOT_BITS, SLOTS, TRUE, Row, count, negated
from clpfd.store.variable import IntVar

TOO_LARGE: Final = "a constraint whose numbers are too large"
# Constraints on values give a truth value to each value of a variable that has at most this many.
FEW_VALUES: Final = 200
# Two variables that may be equal tell each other of each value, if they have at most this many.
_LINKED_VALUES: Final = 16


@mypyc_attr(allow_interpreted_subclasses=True)
class Builder:
    """Any word may raise `Untranslatable`. The constraint is then left out, for the store to check."""

    def __init__(self, component: Component, largest: int) -> None:
        self.component: Final = component
        self.largest: Final = largest  # of the magnitudes of its values
        self.most_listed = TABLE_LIMIT  # of the values of a function's one argument
        self.holders: Final[dict[int, IntVar]] = {}  # by their variables
        self.left_out: Final[dict[Propagator, str]] = {}  # each with what it is, in words for the user
        self.truths: Final[dict[int, dict[int, int]]] = {}  # by variable and value
        self.bits: Final[dict[object, list[int]]] = {}  # of the rows that bit operations have
        # For each variable: a scale, a modulus, and what its multiple by that scale is congruent to.
        self.residues: Final[dict[int, list[tuple[int, int, Row]]]] = {}
        self._rows: Final[dict[IntVar, Row]] = {}
        self._domains: Final[dict[int, Domain]] = {}
        self._lows: Final = {0: 0, 1: 0}

    def take_all(self) -> None:
        for holder in self.component.holders:
            origin = self.origin(holder) if holder.is_finite() else 0
            if holder.is_finite() and max(origin - holder.low, holder.high - origin) <= self.largest:
                is_truth = holder.low == 0 and holder.high == 1
                var = self.new_var(BOOLEAN if is_truth else holder.domain().image(1, -origin))
                self.holders[var], self._rows[holder] = holder, Row(origin).add(var, 1)
                self.admit(holder, var)
        first = [constraint for constraint in self.component.constraints if constraint.role() == NAMES_VALUE]
        for constraint in first + [
            other for other in self.component.constraints if other.role() != NAMES_VALUE
        ]:
            try:
                constraint.lower(self)
            except Untranslatable as refusal:
                self.leave_out(constraint, refusal)

    def origin(self, holder: IntVar) -> int:
        """What is taken off its values, so that a narrow domain fits however far out it lies."""
        return 0 if max(-holder.low, holder.high) <= self.largest >> 3 else holder.low

    def admit(self, holder: IntVar, var: int) -> None:
        """See to the holes of a new holder, unless `make_var` has."""

    def leave_out(self, constraint: Propagator, refusal: Untranslatable) -> None:
        if isinstance(refusal, TooLarge):
            raise refusal
        self.left_out[constraint] = str(refusal)

    # Variables

    def has(self, var: IntVar) -> bool:
        return var.is_fixed() or var.holder() in self._rows

    def row(self, var: IntVar) -> Row:
        """It may be shared, so do not add to it."""
        if var.is_fixed():
            return Row(var.value())
        if not self.has(var):
            raise Untranslatable(TOO_LARGE if var.is_finite() else "a constraint on an open domain")
        own = self._rows[var.holder()]
        return own if var.base is None else Row(var.offset).add_row(own, var.scale)

    def variables_of(self, variables: list[IntVar]) -> list[int]:
        """Those that stand for their holders, each once."""
        rows = [self._rows.get(var.holder()) for var in variables]
        return list({var: None for row in rows if row is not None for var in row.coefficients})

    def new_var(self, domain: Domain) -> int:
        low, high = domain.min(), domain.max()
        if max(-low, high) > self.largest:
            raise Untranslatable(TOO_LARGE)
        var = self.make_var(domain)
        if var >= SLOTS - 2:
            raise TooLarge("the model is too large")
        self._lows[var], self._lows[var + 1], self._domains[var] = low, -high, domain
        return var

    def new_number(self, low: int, high: int) -> Row:
        return Row().add(self.new_var(interval(low, max(low, high))), 1)

    def new_truth(self) -> int:
        return self.at_least(self.new_number(0, 1), 1)

    def domain(self, var: int) -> Domain:
        return self._domains[var]

    def least(self, row: Row) -> int:
        total = row.constant
        for var, coefficient in row.coefficients.items():
            total += abs(coefficient) * self._lows[var if coefficient > 0 else var + 1]
        return total

    def most(self, row: Row) -> int:
        total = row.constant
        for var, coefficient in row.coefficients.items():
            total -= abs(coefficient) * self._lows[var + 1 if coefficient > 0 else var]
        return total

    def magnitude(self, row: Row) -> int:
        return max(-self.least(row), self.most(row))

    # Atoms

    def atom(self, var: int, bound: int) -> int:
        if bound <= self._lows[var]:
            return TRUE
        return FALSE if bound + self._lows[var ^ 1] > 0 else (bound << SLOT_BITS) + var

    def at_least(self, row: Row, bound: int) -> int:
        if len(row.coefficients) > 1:
            return self.above(row, bound - 1)
        for var, coefficient in row.coefficients.items():
            return self.atom(
                var if coefficient > 0 else var + 1, ceil_div(bound - row.constant, abs(coefficient))
            )
        return TRUE if row.constant >= bound else FALSE

    def above(self, row: Row, bound: int) -> int:
        """Unlike the atom of `at_least`, this is a truth value, and so can be counted."""
        truth = self.new_truth()
        self.at_most_if(Row(bound + 1) - row, truth)
        return truth

    def truth(self, var: IntVar) -> int:
        """Of a variable in 0..1."""
        return self.at_least(self.row(var), 1)

    def equals(self, var: IntVar, value: int, offered: int = FALSE) -> int:
        """The truth value of var #= value. If there is none yet, it is the one offered, or else a new one."""
        return self.is_zero(self.row(var).plus(-value), offered)

    def is_zero(self, row: Row, offered: int = FALSE) -> int:
        """As `equals`, for a row with at most one variable."""
        for var, coefficient in row.coefficients.items():
            is_whole = row.constant % coefficient == 0
            return self.is_value(var, -row.constant // coefficient, offered) if is_whole else FALSE
        return FALSE if row.constant else TRUE

    def is_value(self, var: int, value: int, offered: int = FALSE) -> int:
        truths = self.truths.setdefault(var, {})
        if value in truths:
            return truths[value]
        if not self._domains[var].contains(value):
            return FALSE
        above, below = self.atom(var, value), self.atom(var + 1, -value)
        if self._lows[var] + self._lows[var + 1] >= -1:
            return below if above == TRUE else above
        truth = truths[value] = self.new_truth() if offered == FALSE or offered == TRUE else offered
        self.tie_value(var, value, truth)
        return truth

    def takers(self, variables: list[IntVar]) -> dict[int, list[int]]:
        """For each value, the truth values of the variables' taking it."""
        self.component.reserve(sum([var.size() for var in variables if self.has(var)]) // 4)
        takers: dict[int, list[int]] = {}
        for var in variables:
            row = self.row(var)
            for value in var.values():
                takers.setdefault(value, []).append(self.is_zero(row.plus(-value)))
        return takers

    # What every builder must take

    def make_var(self, domain: Domain) -> int:
        raise NotImplementedError

    def forbid(self, atoms: list[int]) -> None:
        """They cannot all hold."""
        raise NotImplementedError

    def at_most(self, row: Row, condition: int = TRUE) -> None:
        """If the condition holds, the row is at most zero."""
        raise NotImplementedError

    def maximum(self, result: Row, operands: list[Row]) -> None:
        raise NotImplementedError

    def compute(self, arguments: list[Row], function: Callable[[list[int]], int | None], result: Row) -> bool:
        """The result is the function's, which must not be None. False if the builder cannot call Python."""
        return False

    # What follows from those, unless a builder has a better way

    def only_if(self, truth: int, choices: list[int]) -> None:
        self.forbid([truth, *[negated(choice) for choice in choices]])

    def tie_value(self, var: int, value: int, truth: int) -> None:
        above, below = self.atom(var, value), self.atom(var + 1, -value)
        self.only_if(truth, [above])
        self.only_if(truth, [below])
        self.forbid([negated(truth), above, below])

    def confine(self, row: Row, domain: Domain, condition: int = TRUE) -> None:
        """If the condition holds, the row's value is in the domain."""
        for first, last in domain.complement().intervals():
            low = TRUE if first is None else self.at_least(row, first)
            self.forbid([condition, low, TRUE if last is None else self.at_least(-row, -last)])

    def equal(self, row: Row, condition: int = TRUE) -> None:
        self.at_most(row, condition)
        self.at_most(-row, condition)

    def at_most_if(self, row: Row, truth: int) -> None:
        """The truth value says whether the row is at most zero."""
        self.at_most(row, truth)
        self.at_most(Row(1) - row, negated(truth))

    def equal_if(self, row: Row, truth: int) -> None:
        """The truth value says whether the row is zero."""
        terms = row.signed()
        if len(terms) <= 2:
            same = self.is_zero(row, truth)
            if same != truth:
                self.equal(Row().add_truth(same, 1).add_truth(truth, -1))
            return
        self.equal(row, truth)
        if self.is_small_pair(row):
            self._link_values(row, truth, truth != FALSE and self.is_small_pair(row, _LINKED_VALUES))
        elif truth != TRUE:
            below, above = self.new_truth(), self.new_truth()
            self.at_most(row.plus(1), below)
            self.at_most(Row(1) - row, above)
            self.only_if(negated(truth), [below, above])
            self.forbid([truth, below])
            self.forbid([truth, above])

    def is_small_pair(self, row: Row, most: int = FEW_VALUES) -> bool:
        """Whether the row is the sum or the difference of two variables with few values, and a constant."""
        terms = row.coefficients
        return len(terms) == 2 and all(abs(terms[v]) == 1 and self._domains[v].size() <= most for v in terms)

    def _link_values(self, row: Row, truth: int, passes_holes: bool) -> None:
        (x, a), (y, b) = list(row.coefficients.items())
        for value in self._domains[x].values():
            partner = -b * (a * value + row.constant)
            if self._domains[y].contains(partner):
                one, other = self.is_value(x, value), self.is_value(y, partner)
                self.forbid([one, other, negated(truth)])
                if passes_holes:
                    self.forbid([truth, one, negated(other)])
                    self.forbid([truth, other, negated(one)])

    def order(self, start: Row, length: Row, other: Row, other_length: Row) -> None:
        """One of two tasks ends before the other starts."""
        is_first = self.new_truth()
        self.at_most(start + length - other, is_first)
        self.at_most(other + other_length - start, negated(is_first))

    def tuples(self, variables: list[IntVar], rows: list[list[int]]) -> None:
        """A value needs a partner in the other column or, with more columns, a chosen row that has it."""
        if self.table(variables, rows):
            return
        self.prunes_otherwise(True)
        self.component.reserve(len(rows) * len(variables) // 2)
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

    def images(self, holder: IntVar, images: dict[int, int], result: IntVar) -> None:
        """result = images[holder]. An image holds exactly if one of its sources does."""
        if self.function(holder, images, result):
            return
        self.prunes_otherwise(True)
        values = [
            value for value, image in images.items() if holder.contains(value) and result.contains(image)
        ]
        truths = [self.equals(holder, value) for value in values]
        self.only_if(TRUE, truths)
        sources: dict[int, list[int]] = {}
        for index, value in enumerate(values):
            sources.setdefault(images[value], []).append(truths[index])
        for image, found in sources.items():
            same = self.equals(result, image, found[0] if len(found) == 1 else FALSE)
            if [same] != found:
                self.only_if(same, found)
                for truth in found:
                    self.only_if(truth, [same])
        self.relax(count(truths, [images[value] for value in values]) - self.row(result))

    def check(
        self,
        name: str,
        function: Callable[[list[int]], int | None],
        variables: list[IntVar],
        result: IntVar | None,
    ) -> None:
        """For what has no better form: the function of the fixed variables is the result, or else is 0."""
        rows = [self.row(var) for var in variables]
        if not self.compute(rows, function, Row() if result is None else self.row(result)):
            raise Untranslatable(name)

    def relax(self, row: Row) -> None:
        """The row is zero. What else was said implies that, but not for fractions."""

    def prunes_otherwise(self, is_weaker: bool) -> None:
        """What the constraint says prunes not exactly as it does on the store, or far less."""

    # Global constraints. True if the builder has taken one whole. Otherwise the constraint goes on to say it
    # in the words above, beside any rule that the builder has added.

    def function(self, holder: IntVar, images: dict[int, int], result: IntVar) -> bool:
        return False

    def product(self, x: Row, y: Row, result: Row) -> bool:
        return False

    def table(self, variables: list[IntVar], rows: list[list[int]]) -> bool:
        return False

    def all_different(self, variables: list[IntVar]) -> bool:
        return False

    def element(self, index: IntVar, members: dict[int, Row], result: Row) -> bool:
        """There is a member for each value of the index."""
        return False

    def circuit(self, successors: list[IntVar]) -> None:
        """Another constraint says that they differ."""
        raise Untranslatable("circuit/1")

    def no_overlap(self, starts: list[Row], lengths: list[int]) -> bool:
        return False

    def cumulative(self, tasks: list[tuple[Row, Row, Row]], limit: Row) -> bool:
        """Each task is a start, a length of at least 1 and a use. False if orders on the pairs would help."""
        raise Untranslatable("cumulative/2")

    def no_overlap_2d(self, xs: list[tuple[Row, Row]], ys: list[tuple[Row, Row]]) -> bool:
        """The starts and the positive lengths of the rectangles, along each axis."""
        return False
