"""What labeling asks of a search that is stronger than its own."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING, Final

from mypy_extensions import mypyc_attr

from clpfd.store.builder import Builder
from clpfd.store.component import Untranslatable
from clpfd.store.rows import Row
from clpfd.store.store import Store
from clpfd.store.variable import IntVar

if TYPE_CHECKING:
    from clpfd.search.optimization import Method, Minimization


class OutOfEffort(Exception):
    """An oracle has used up what it was allowed. It keeps what it has learned."""


@mypyc_attr(allow_interpreted_subclasses=True)
class Oracle:
    """Knows the constraints that were connected to some variables when it was made, less those left out.

    So it never misses a solution, but the store may reject one of its own. Between two questions the store
    may change, but must not backtrack past the point at which the oracle was made.
    """

    def __init__(self, store: Store, builder: Builder, variables: list[IntVar], cost: IntVar | None) -> None:
        if cost is not None and not builder.has(cost):
            raise Untranslatable("a model whose cost has an open or huge domain")
        self.store: Final = store
        self.builder: Final = builder
        self.rows: Final = [builder.row(var) if builder.has(var) else None for var in variables]
        self.cost: Final = Row() if cost is None else builder.row(cost)
        # The cost is its constant and this variable, times a positive scale.
        terms = self.cost.signed() or [0, 1]
        self.cost_var: Final = terms[0]
        self.cost_scale: Final = terms[1]
        self.has_every_solution = True  # and not only one of those that are alike but for names
        store.statistics.left_out.update(Counter(builder.left_out.values()))

    def is_exact(self) -> bool:
        return not self.builder.left_out and all(row is not None for row in self.rows)

    def coverage(self) -> float:
        """The share of the store's work that is on constraints that it knows."""
        unknown = sum([int(constraint.weight) for constraint in self.builder.left_out])
        if unknown == 0:
            return 1.0
        return 1 - unknown / sum([int(known.weight) for known in self.builder.component.constraints])

    def find(self, bounds: list[tuple[int, int]], effort: int) -> bool:
        """Whether there is a solution with the variables in these bounds. It calls `store.poll`.

        Raises `OutOfEffort`, if it can count its steps, and may raise `Untranslatable`.
        """
        raise NotImplementedError

    def effort(self) -> int:
        return 0

    def methods(self, best: Minimization) -> list[Method]:
        """Its ways to look for the least cost."""
        raise NotImplementedError

    def hint(self, values: list[int | None]) -> None:
        """Its first solution is to be near these."""
        raise NotImplementedError

    def forbid(self, atoms: list[int]) -> None:
        raise NotImplementedError

    def value_of(self, var: int) -> int:
        """Of an even variable of the builder, in the last solution."""
        raise NotImplementedError

    def evaluate(self, row: Row) -> int:
        return row.constant + sum([c * self.value_of(var) for var, c in row.coefficients.items()])

    def values(self) -> list[int | None]:
        """None for a variable that is left out."""
        return [None if row is None else self.evaluate(row) for row in self.rows]

    def own_values(self, values: list[int | None]) -> dict[int, int]:
        """The converse, for the values that the builder's variables can take."""
        own: dict[int, int] = {}
        for index, row in enumerate(self.rows):
            value = values[index]
            if row is not None and value is not None:
                own.update({var: (value - row.constant) // c for var, c in row.coefficients.items()})
        return {var: value for var, value in own.items() if self.builder.domain(var).contains(value)}

    def within(self, bounds: list[tuple[int, int]]) -> list[int]:
        """The atoms that keep the variables in these bounds."""
        atoms: list[int] = []
        for index, row in enumerate(self.rows):
            atoms += [] if row is None else self.between(row, bounds[index][0], bounds[index][1])
        return atoms

    def between(self, row: Row, low: int, high: int) -> list[int]:
        return [self.builder.at_least(row, low), self.builder.at_least(-row, -high)]

    def own_cost(self, ceiling: int) -> int:
        """The greatest value of `cost_var` within a ceiling."""
        return (ceiling - self.cost.constant) // self.cost_scale

    def cap_cost(self, ceiling: int) -> None:
        self.forbid([self.builder.at_least(self.cost, ceiling + 1)])


@mypyc_attr(allow_interpreted_subclasses=True)
class Oracles:
    """Makes the oracle for a search that has turned out long: our own, unless a subclass has another."""

    def make(self, store: Store, variables: list[IntVar], cost: IntVar | None) -> Oracle:
        """Raises `Untranslatable`."""
        from clpfd.search.engine_oracle import EngineOracle

        return EngineOracle(store, variables, cost)

    def frees_order(self) -> bool:
        """Whether equally good solutions may come in any order."""
        return False
