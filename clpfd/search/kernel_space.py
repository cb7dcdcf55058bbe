"""Labeling on the kernel. The store stays as it was when the kernel was built, but for showing a solution."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import MAX_VALUE
from clpfd.engine.flattening import Flattening
from clpfd.engine.kernel import Kernel
from clpfd.search.space import AT_MOST, DIFFERENT, EQUAL, STORE_SLOWNESS, Decision, Space, Trial
from clpfd.store.component import Component, Untranslatable
from clpfd.store.domain import Domain, interval
from clpfd.store.store import Store
from clpfd.store.trail import Entry, Reversible
from clpfd.store.variable import IntVar
from clpfd.vectors import vec


@final
class _Holder:
    """A variable of the store, with the domain that it has between solutions."""

    def __init__(self, holder: IntVar, var: i64, rest: _Holder | None) -> None:
        self.holder: Final = holder
        self.var: Final = var
        self.low: Final = holder.low
        self.high: Final = holder.high
        self.bits: Final = holder.bits
        self.rest: Final = rest


@final
class _Solution(Reversible):
    """Fixes all the holders at once. The kernel has checked every constraint on them, so none is woken."""

    def __init__(self, variables: dict[IntVar, int]) -> None:
        self.first: _Holder | None = None
        for holder, var in variables.items():
            self.first = _Holder(holder, var, self.first)

    def write(self, store: Store, kernel: Kernel) -> None:
        store.trail.save(self)
        saved = self.first
        while saved is not None:
            saved.holder.low = saved.holder.high = int(kernel.state[saved.var])
            saved.holder.bits = 1
            saved = saved.rest

    def restore(self, entry: Entry) -> None:
        saved = self.first
        while saved is not None:
            saved.holder.low, saved.holder.high, saved.holder.bits = saved.low, saved.high, saved.bits
            saved = saved.rest


@final
class KernelSpace(Space):
    def __init__(self, old: Space, must_be_exact: bool, max_size: int) -> None:
        super().__init__(old.store, old.variables, old.cost)
        members = old.variables if old.cost is None else [*old.variables, old.cost]
        flat = Flattening(Component(members, max_size), must_be_exact)
        self.kernel: Final[Kernel] = flat.kernel
        self._holders: Final = flat.holders
        self.var_of: Final = {holder: var for var, holder in flat.holders.items()}
        # Each member is scale * variable + offset, with a positive scale. The cost comes last.
        variables: list[int] = []
        scales: list[int] = []
        offsets: list[int] = []
        for member in members:
            row = flat.row(member)
            if max(-flat.least(row), flat.most(row), abs(row.constant)) > MAX_VALUE:
                raise Untranslatable("its numbers are too large")
            terms = row.signed() or [0, 1]
            variables.append(terms[0])
            scales.append(terms[1])
            offsets.append(row.constant)
        self.vars: Final[vec[i64]] = vec[i64](variables)
        self.scales: Final[vec[i64]] = vec[i64](scales)
        self.offsets: Final[vec[i64]] = vec[i64](offsets)
        self.ceiling, self.effort = old.ceiling, old.effort
        self.kernel.effort = old.effort
        self.is_consistent: Final = (
            all(flat.kernel.impose(fact) for fact in flat.facts) and flat.kernel.start()
        )
        if flat.kernel.is_creeping:
            raise Untranslatable("its bounds creep")
        self._floor: i64 = 0  # the mark of the newest open decision
        self._solution: Final = _Solution(self.var_of)
        self._root: Final = Trial(old.store)
        self._is_shown = False

    def size(self, index: i64) -> int:
        return int(self.kernel.size(self.vars[index]))

    def low(self, index: i64) -> int:
        return int(self.scales[index] * self.kernel.state[self.vars[index]] + self.offsets[index])

    def high(self, index: i64) -> int:
        return int(self.scales[index] * self.kernel.high(self.vars[index]) + self.offsets[index])

    def next_free(self, index: i64) -> i64:
        while index < self.count and self.kernel.is_fixed(self.vars[index]):
            index += 1
        return index

    def least_size_since(self, decision: Decision, most: int) -> int:
        kernel = self.kernel
        for place in range(decision.mark, kernel.top, 2):
            var = kernel.owners[kernel.trail[place]]
            if not kernel.is_fixed(var):
                most = min(most, int(kernel.size(var)))
        return most

    def changes_since(self, mark: i64) -> list[tuple[IntVar, Domain]]:
        kernel, holders = self.kernel, self._holders
        changed = {int(kernel.owners[kernel.trail[place]]) for place in range(mark, kernel.top, 2)}
        return [
            (holders[var], interval(kernel.state[var], kernel.high(var)))
            for var in sorted(changed)
            if var in holders
        ]

    def push(self, decision: Decision) -> None:
        decision.outer = self._floor
        decision.mark = self._floor = self.kernel.top

    def undo(self, decision: Decision) -> None:
        kernel = self.kernel
        kernel.undo(decision.mark)
        self._floor = decision.outer
        if kernel.top - self._floor > 8 * len(kernel.state) + 1000:  # second branches have piled up
            kernel.compact(self._floor)
        if self._is_shown:
            self._is_shown = False
            self.store.trail.undo_to(self._root.size)

    def narrow(self, index: i64, relation: i64, value: int) -> bool:
        kernel, var = self.kernel, self.vars[index]
        own = self._own(index, value)
        if relation == EQUAL:
            return self._settle(kernel.assign(var, own))
        if relation == DIFFERENT:
            return self._settle(kernel.remove(var, own))
        return self._settle(kernel.lift(var ^ 1, -own) if relation == AT_MOST else kernel.lift(var, own + 1))

    def _own(self, index: i64, value: int) -> i64:
        """The greatest value of the kernel's variable at which the member is at most the given one."""
        own = i64(value) - self.offsets[index]
        return own if self.scales[index] == 1 else own // self.scales[index]

    def replay(self, domains: list[tuple[IntVar, Domain]]) -> bool:
        consistent = True
        for holder, domain in domains:
            if holder in self.var_of:
                var = self.var_of[holder]
                consistent = consistent and self.kernel.lift(var, domain.min())
                consistent = consistent and self.kernel.lift(var ^ 1, -domain.max())
        return self._settle(consistent)

    def _settle(self, consistent: bool) -> bool:
        kernel, ceiling = self.kernel, self.ceiling
        # It may come from a solution in another part of the tree, whose numbers are too large for the kernel.
        if consistent and ceiling is not None and ceiling < MAX_VALUE:
            cost = self.vars[self.count]
            consistent = ceiling >= -MAX_VALUE and kernel.lift(cost ^ 1, -self._own(self.count, ceiling))
        if consistent and not self.has_given_up and not kernel.propagate():
            # The store refutes a cycle of inequalities at once, where bounds would creep around it for ever.
            consistent = self.has_given_up = kernel.is_creeping
        kernel.effort += 8
        self.effort = kernel.effort
        return consistent

    def narrow_store(self) -> bool:
        store, kernel = self.store, self.kernel
        consistent = True
        for holder, var in self.var_of.items():
            consistent = consistent and store.at_least(holder, int(kernel.state[var]))
            consistent = consistent and store.at_most(holder, int(kernel.high(var)))
        before = store.effort
        consistent = store.settle(consistent)
        kernel.effort += STORE_SLOWNESS * (store.effort - before)
        return consistent

    def show(self) -> bool:
        self._is_shown = True
        self.kernel.effort += len(self._holders)
        self.store.trail.tick()
        saved = self._solution.first
        while saved is not None:
            if not self.kernel.is_fixed(saved.var):
                return self.narrow_store()
            saved = saved.rest
        self._solution.write(self.store, self.kernel)
        return True
