"""Z #= X op Y: a propagator until it is linear, or small enough to be a table view."""

from __future__ import annotations

from itertools import product
from math import gcd, prod
from typing import Final, final

from mypy_extensions import i64

from clpfd.constraints.equation import close_rings, post_equation
from clpfd.constraints.functions.operation import Operation
from clpfd.constraints.linear_form import AT_MOST, EQUAL, LinearForm, form_of
from clpfd.constraints.sharing import in_any_order, share
from clpfd.constraints.two_roots import keep_equal
from clpfd.store.builder import Builder
from clpfd.store.propagator import (
    ANY,
    DOMAIN,
    FIXED,
    GREATEST,
    LINEAR,
    TABLE_LIMIT,
    Inequality,
    Propagator,
    listing_work,
    sole_root,
    value_at,
)
from clpfd.store.store import Store
from clpfd.store.trail import Cell
from clpfd.store.variable import IntVar
from clpfd.terms.term import Term, compound

# The most bits in a value of a table, and in all its values together, not counting FREE_BITS of each.
MAX_TABLE_BITS: Final = 1 << 14
MAX_EXCESS_BITS: Final = 1 << 19
FREE_BITS: Final = 128
# The most operands that are compared in any order.
MAX_OPERANDS: Final = 8
# The most bits in a value that is worked out at all.
MAX_VALUE_BITS: Final = 1 << 26
# The most rows of a table for a builder.
_MOST_ROWS: Final = 4096


def apply_function(store: Store, operation: Operation, x: IntVar, y: IntVar) -> IntVar:
    """A new variable for the result. Values for which it is undefined are removed."""
    result = store.new_var(True)
    function = Function(store, operation, x, y, result)
    store.post(function)
    for argument in function.variables[:-1]:
        if not argument.is_fixed():
            store.watch(argument.holder(), function, FIXED, 0)
    return result


@final
class Function(Propagator):
    def __init__(self, store: Store, operation: Operation, x: IntVar, y: IntVar, z: IntVar) -> None:
        super().__init__([x, y, z] if operation.arity == 2 else [x, z], DOMAIN, LINEAR)
        self.weight *= operation.slowness
        self.operation: Final = operation
        self.x: Final = x
        self.y: Final = y
        self.z: Final = z
        self.looked_at: Final = Cell(store.trail, 0)
        # Of (X*Y)*Z they are X, Y and Z, which another product may have in another order.
        self.operands: Final = _operands(operation, x) + _operands(operation, y)

    def holds(self, values: list[int]) -> bool:
        x, y = values[0], values[-2]
        return self.operation.is_defined(x, y) and self.operation.apply(x, y) == values[-1]

    def goal(self) -> Term:
        return compound("#=", compound(self.operation.name, *self.variables[:-1]), self.z)

    def inequalities(self) -> list[Inequality]:
        # Bounds flow both ways through a quotient, so a search for cycles would walk a whole chain of them.
        is_cheap = self.operation.is_piecewise or self.operation.as_linear(self.x, self.y) is not None
        return self.envelope() if is_cheap else []

    def envelope(self) -> list[Inequality]:
        operation, z = self.operation, self.z
        linear = operation.as_linear(self.x, self.y)
        if linear is not None:
            return linear.add(z, -1).inequalities(EQUAL)
        return [row for form in operation.relaxation(self.x, self.y, z) for row in form.inequalities(AT_MOST)]

    def propagate(self, store: Store) -> bool:
        operation = self.operation
        if not (self.x.is_fixed() and self.y.is_fixed()):
            return operation.prune(store, self.x, self.y, self.z)
        x, y = self.x.value(), self.y.value()
        if operation.growth(x, y) <= MAX_TABLE_BITS:
            return self._work_out(store, x, y)
        # A huge value waits for the fixpoint, even with elimination off: another constraint may yet fail.
        store.agenda.review(self)
        return operation.is_defined(x, y) and operation.prune(store, self.x, self.y, self.z)

    def _work_out(self, store: Store, x: int, y: int) -> bool:
        if not self.operation.is_defined(x, y):
            return False
        if self.operation.growth(x, y) > MAX_VALUE_BITS:
            raise MemoryError
        return store.entail(self) and store.assign(self.z, self.operation.apply(x, y))

    def fixed(self, store: Store, position: i64) -> bool:
        """A known result skips the queue. Else each link of a chain would first pass bounds down the rest."""
        return not (self.x.is_fixed() and self.y.is_fixed()) or self.propagate(store)

    def substitute(self, store: Store) -> bool:
        self.looked_at.set(0)
        return True

    def needs_review(self) -> bool:
        return self.x.is_fixed() and self.y.is_fixed()

    def simplify(self, store: Store) -> bool:
        if self.needs_review():
            return self._work_out(store, self.x.value(), self.y.value())
        operation = self.operation
        linear = operation.as_linear(self.x, self.y)
        if linear is not None:
            return store.entail(self) and post_equation(store, form_of(self.z).add_form(linear, -1))
        shared = share(store, self, operation.key(self.x, self.y), [self.x, self.y], form_of(self.z))
        if shared is None and len(self.operands) > 2:
            key = (operation.name, in_any_order(self.operands))
            shared = share(store, self, key, self.operands, form_of(self.z))
        if shared is not None:
            return shared
        root = sole_root([self.x, self.y])
        function = None if root is None else self._tabulate(store, root)
        if root is not None and function is not None:
            return keep_equal(store, self, root, function, form_of(self.z))
        if self.y.is_fixed() and self.z.is_fixed():
            period = operation.period(self.x, self.y.value(), self.z.value())
            if period:
                return store.entail(self) and _post_congruence(store, self.x, self.z.value(), period)
        return not operation.is_piecewise or close_rings(store, self, self.looked_at)

    def _tabulate(self, store: Store, root: IntVar) -> dict[int, int] | None:
        """None if the table would be too large."""
        if not (
            root.has_at_most(TABLE_LIMIT)
            and store.pays(store.tables, listing_work(root, [self.x, self.y]) // 2)
        ):
            return None
        operation = self.operation
        function: dict[int, int] = {}
        room = MAX_EXCESS_BITS
        for value in root.values():
            x, y = value_at(self.x, value), value_at(self.y, value)
            if operation.is_defined(x, y):
                if operation.growth(x, y) > MAX_TABLE_BITS:
                    return None
                function[value] = image = operation.apply(x, y)
                room -= excess_bits(image)
                if room < 0 or image.bit_length() > MAX_TABLE_BITS:
                    return None
        return function

    def lower(self, builder: Builder) -> None:
        builder.prunes_otherwise(False)
        operation = self.operation
        x, y, z = builder.row(self.x), builder.row(self.y), builder.row(self.z)
        holders = list(dict.fromkeys([var.holder() for var in (self.x, self.y) if not var.is_fixed()]))
        size = prod([holder.size() for holder in holders])
        if len(holders) == 1 and size <= (TABLE_LIMIT if operation.is_piecewise else builder.most_listed):
            if builder.function(
                holders[0], {row[0]: row[1] for row in self._listed(builder, holders)}, self.z
            ):
                return
        if operation.lower(builder, x, y, z):
            return
        if size > _MOST_ROWS:
            builder.check(f"the function {operation.name}", self._result, [self.x, self.y], self.z)
        else:
            rows = [row for row in self._listed(builder, holders) if self.z.contains(row[-1])]
            builder.tuples([*holders, self.z], rows)

    def _result(self, arguments: list[int]) -> int | None:
        """None also where it is too large for any builder."""
        x, y, operation = arguments[0], arguments[1], self.operation
        is_small = operation.is_defined(x, y) and operation.growth(x, y) <= MAX_TABLE_BITS
        return operation.apply(x, y) if is_small else None

    def _listed(self, builder: Builder, holders: list[IntVar]) -> list[list[int]]:
        """Each choice of values for the holders of its arguments, followed by the result."""
        builder.component.grow(prod([holder.size() for holder in holders]) // 8)
        rows: list[list[int]] = []
        for values in product(*[holder.values() for holder in holders]):
            arguments = [
                var.value() if var.is_fixed() else var.from_holder(values[holders.index(var.holder())])
                for var in (self.x, self.y)
            ]
            result = self._result(arguments)
            if result is not None:
                rows.append([*values, result])
        return rows

    def makes_holes(self) -> bool:
        return all(var.holder().high - var.holder().low < TABLE_LIMIT for var in self.variables)

    def role(self) -> int:
        return GREATEST if self.operation.name == "max" else ANY


def _post_congruence(store: Store, var: IntVar, residue: int, modulus: int) -> bool:
    """Its holder becomes a view of a new root."""
    common, gap = gcd(var.scale, modulus), residue - var.offset
    if gap % common or common == modulus:
        return gap % common == 0
    step = modulus // common
    start = gap // common * pow(var.scale // common, -1, step) % step
    return post_equation(store, LinearForm(-start).add(var.holder(), 1).add(store.new_var(True), -step))


def excess_bits(value: int) -> int:
    """What a value adds to the size of a table. Each use of a table goes through all its values."""
    return max(0, value.bit_length() - FREE_BITS)


def _operands(operation: Operation, var: IntVar) -> list[IntVar]:
    """A variable, or the operands of which it has just been made by the same associative operation."""
    watch = var.attached if operation.is_associative and var.auxiliary else None
    maker = None if watch is None or watch.rest is not None else watch.propagator
    if isinstance(maker, Function) and maker.operation is operation and maker.z is var:
        if len(maker.operands) < MAX_OPERANDS:
            return maker.operands
    return [var]
