"""Rules that wait for fixed values: no short tours, and a function that has no other rule."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import MAX_VALUE, atom_of, filled, negation
from clpfd.engine.kernel import Kernel, Layout, Rule
from clpfd.vectors import vec


@final
class NoSubtour(Rule):
    """A path of chosen arcs may not close on itself before it has all the nodes."""

    def __init__(self, layout: Layout, successors: list[int], arcs: list[int]) -> None:
        """The successors count from 1, and the atom of the arc from i to j is at i * count + j."""
        super().__init__(layout)
        self.successors: Final[vec[i64]] = vec[i64](successors)
        self.arcs: Final[vec[i64]] = vec[i64](arcs)
        self.is_entered: Final[vec[i64]] = filled(len(successors))
        for var in successors:
            layout.watch(var, self, 0, True)

    def run(self, kernel: Kernel) -> bool:
        count = len(self.successors)
        kernel.effort += 2 * count
        for node in range(count):
            self.is_entered[node] = 0
        for var in self.successors:
            if kernel.is_fixed(var):
                self.is_entered[kernel.state[var] - 1] = 1
        for sought in range(i64(2)):  # first the paths from their heads, and then the cycles that are left
            for head in range(count):
                if self.is_entered[head] == sought and not self._keep_open(kernel, head):
                    return False
        return True

    def _keep_open(self, kernel: Kernel, head: i64) -> bool:
        count, first = len(self.successors), kernel.reasons.size
        tail = head
        for _ in range(count - 1):
            self.is_entered[tail] = 2
            var = self.successors[tail]
            if not kernel.is_fixed(var) or kernel.state[var] - 1 == head:
                closing = self.arcs[tail * count + head]
                if not kernel.denies(closing):
                    return kernel.impose(negation(closing), self.close_reason(kernel, first))
                break
            kernel.reasons.push(self.arcs[tail * count + kernel.state[var] - 1])
            tail = kernel.state[var] - 1
        self.is_entered[tail] = 2
        kernel.reasons.size = first
        return True


@final
class Computed(Rule):
    """Calls a function once its arguments are fixed. It gives the result, or None if there is none."""

    def __init__(
        self, layout: Layout, arguments: list[int], function: Callable[[list[int]], int | None], result: i64
    ) -> None:
        super().__init__(layout)
        self.arguments: Final = arguments
        self.function: Final = function
        self.result: Final = result
        for var in arguments:
            layout.watch(var, self, 0, True)

    def run(self, kernel: Kernel) -> bool:
        kernel.effort += 10 + len(self.arguments)
        if not all(kernel.is_fixed(var) for var in self.arguments):
            return True
        first = kernel.reasons.size
        for var in self.arguments:
            kernel.reasons.push(atom_of(var, kernel.state[var]))
            kernel.reasons.push(atom_of(var ^ 1, kernel.state[var ^ 1]))
        cause = self.close_reason(kernel, first)
        kernel.effort += 200
        value = self.function([int(kernel.state[var]) for var in self.arguments])
        if value is None or abs(value) > MAX_VALUE:
            return kernel.fail(cause)
        return kernel.lift(self.result, value, cause) and kernel.lift(self.result ^ 1, -value, cause)
