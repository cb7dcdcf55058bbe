"""What a non-linear function must say about itself."""

from __future__ import annotations

from typing import Final

from clpfd.constraints.linear_form import LinearForm
from clpfd.constraints.sharing import identity, in_any_order
from clpfd.store.builder import Builder
from clpfd.store.rows import Row
from clpfd.store.store import Store
from clpfd.store.variable import IntVar


class Operation:
    """z = x op y. An operation on one argument is given it twice."""

    def __init__(
        self, name: str, arity: int = 2, is_piecewise: bool = False, is_associative: bool = False
    ) -> None:
        self.name: Final = name
        self.arity: Final = arity
        self.is_piecewise: Final = is_piecewise  # made of a few linear pieces
        self.is_associative: Final = is_associative  # and commutative
        self.slowness = 1  # of its pruning, beside that of most

    def apply(self, x: int, y: int) -> int:
        raise NotImplementedError

    def is_defined(self, x: int, y: int) -> bool:
        return True

    def key(self, x: IntVar, y: IntVar) -> object:
        """Two functions with equal keys have equal results."""
        return (self.name, in_any_order([x, y]) if self.is_associative else (identity(x), identity(y)))

    def growth(self, x: int, y: int) -> int:
        """Roughly the bits of the result, where that can be far more than those of the arguments."""
        return 0

    def prune(self, store: Store, x: IntVar, y: IntVar, z: IntVar) -> bool:
        """Narrow the variables. The arguments are not both fixed, unless the result is enormous."""
        return True

    def as_linear(self, x: IntVar, y: IntVar) -> LinearForm | None:
        """The result as a linear form, if the domains have made it one."""
        return None

    def period(self, x: IntVar, y: int, z: int) -> int:
        """P, if x op y = z says just that x is z plus a multiple of P. Otherwise 0."""
        return 0

    def relaxation(self, x: IntVar, y: IntVar, z: IntVar) -> list[LinearForm]:
        """Forms that are at most zero within the current bounds. They refute cycles through it."""
        return []

    def lower(self, builder: Builder, x: Row, y: Row, z: Row) -> bool:
        """False if it has no form for these arguments. It is then listed, or waits until they are fixed."""
        return False
