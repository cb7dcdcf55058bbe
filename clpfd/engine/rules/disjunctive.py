"""Tasks of fixed length that may not overlap: overload checks and edge finding, as Martin and Shmoys do it.

One rule raises starts. Another, on the tasks mirrored in time, lowers ends. Truth values order the pairs.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import MAX_SUM, atom_of, filled, sort_by
from clpfd.engine.kernel import Kernel, Layout, Rule
from clpfd.vectors import vec


@final
class EdgeFinder(Rule):
    def __init__(self, layout: Layout, starts: list[int], offsets: list[int], lengths: list[int]) -> None:
        """A task starts at its variable plus its offset."""
        super().__init__(layout, True)
        self.starts: Final[vec[i64]] = vec[i64](starts)
        self.offsets: Final[vec[i64]] = vec[i64](offsets)
        self.lengths: Final[vec[i64]] = vec[i64](lengths)
        self.earliest: Final[vec[i64]] = filled(len(starts))  # start
        self.latest: Final[vec[i64]] = filled(len(starts))  # end
        self.order: Final[vec[i64]] = vec[i64](list(range(len(starts))))  # by earliest start
        for start in starts:
            layout.watch_bounds(start, self)

    def run(self, kernel: Kernel) -> bool:
        count = len(self.starts)
        for task in range(count):
            self.earliest[task] = kernel.state[self.starts[task]] + self.offsets[task]
            self.latest[task] = kernel.high(self.starts[task]) + self.offsets[task] + self.lengths[task]
        sort_by(self.order, self.earliest)
        kernel.effort += count * count
        for task in range(count):
            if not self._close_at(kernel, self.latest[task]):
                return False
        return True

    def _close_at(self, kernel: Kernel, deadline: i64) -> bool:
        """The tasks that must end by the deadline are a block. Find those that cannot end within it."""
        work: i64 = 0
        done: i64 = -MAX_SUM  # the earliest end of the block, which its tasks from `critical` on decide
        critical: i64 = 0
        for place in range(len(self.order) - 1, -1, -1):
            task = self.order[place]
            if self.latest[task] <= deadline:
                work += self.lengths[task]
                if self.earliest[task] + work > done:
                    done, critical = self.earliest[task] + work, self.earliest[task]
        if done > deadline:
            return kernel.fail(self._reason(kernel, deadline, done - 1, critical, critical, -1))
        reach: i64 = -MAX_SUM  # as `done`, for the sets that start before the task at hand
        opening: i64 = 0
        for task in self.order:
            start = self.earliest[task]
            if start + work > reach:
                reach, opening = start + work, start
            if self.latest[task] <= deadline:
                work -= self.lengths[task]
            elif (
                reach + self.lengths[task] > deadline
                and done > kernel.state[self.starts[task]] + self.offsets[task]
            ):
                cause = self._reason(
                    kernel, deadline, reach + self.lengths[task] - 1, opening, critical, task
                )
                if not kernel.lift(self.starts[task], done - self.offsets[task], cause):
                    return False
        return True

    def _reason(
        self, kernel: Kernel, deadline: i64, relaxed: i64, opening: i64, critical: i64, late: i64
    ) -> i64:
        """From `opening` on, the block and the late task are too much work to end by `relaxed`."""
        reasons = kernel.reasons
        first = reasons.size
        for task in range(len(self.starts)):
            var, offset, start = self.starts[task], self.offsets[task], self.earliest[task]
            if task == late:
                reasons.push(atom_of(var, opening - offset))
            elif self.latest[task] <= deadline and start >= min(opening, critical):
                needed = max(opening, critical) if start >= max(opening, critical) else min(opening, critical)
                reasons.push(atom_of(var, max(needed - offset, kernel.roots[var])))
                reasons.push(
                    atom_of(var ^ 1, max(offset + self.lengths[task] - relaxed, kernel.roots[var ^ 1]))
                )
        return self.close_reason(kernel, first)
