"""Tasks that share a resource: a time table, explained point by point as Schutt and others do, and energy.

One rule raises starts. Another, on the tasks mirrored in time, lowers ends.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import atom_of, filled, sort_by
from clpfd.engine.kernel import Kernel, Layout, Rule
from clpfd.vectors import vec

# A task is pushed over a stretch in steps of its own length, for better reasons, unless that takes more.
_MOST_STEPS: Final = 4
_LONGEST_PAUSE: Final = 200


class Tasks(Rule):
    """A task is the variables of its start, end, length and use, and the offsets of the first two."""

    def __init__(self, layout: Layout, tasks: list[list[int]], limit: i64) -> None:
        super().__init__(layout, True)
        self.starts: Final[vec[i64]] = vec[i64]([task[0] for task in tasks])
        self.ends: Final[vec[i64]] = vec[i64]([task[1] for task in tasks])
        self.lengths: Final[vec[i64]] = vec[i64]([task[2] for task in tasks])
        self.uses: Final[vec[i64]] = vec[i64]([task[3] for task in tasks])
        self.start_offsets: Final[vec[i64]] = vec[i64]([task[4] for task in tasks])
        self.end_offsets: Final[vec[i64]] = vec[i64]([task[5] for task in tasks])
        self.limit: Final = limit
        for slot in sorted({slot for t in tasks for slot in (t[0], t[0] ^ 1, t[1], t[1] ^ 1, t[2], t[3])}):
            layout.watch(slot, self)
        layout.watch(limit ^ 1, self)

    def note(self, kernel: Kernel, var: i64, bound: i64) -> None:
        if bound > kernel.roots[var]:
            kernel.reasons.push(atom_of(var, bound))

    def note_low(self, kernel: Kernel, var: i64) -> None:
        self.note(kernel, var, kernel.state[var])


@final
class TimeTable(Tasks):
    def __init__(self, layout: Layout, tasks: list[list[int]], limit: i64) -> None:
        super().__init__(layout, tasks, limit)
        # Event 2t is the latest start of task t, and 2t + 1 its earliest end. It surely runs between them.
        self.times: Final[vec[i64]] = filled(2 * len(tasks))
        self.events: Final[vec[i64]] = vec[i64](list(range(2 * len(tasks))))
        # The profile has each height from that step's time until the next step's.
        self.steps: Final[vec[i64]] = filled(2 * len(tasks))
        self.heights: Final[vec[i64]] = filled(2 * len(tasks))
        self.size: i64 = 0

    def run(self, kernel: Kernel) -> bool:
        peak = self._build_profile(kernel)
        if self.size == 0:
            return True
        if self.heights[peak] > kernel.state[self.limit]:
            time = (self.steps[peak] + self.steps[peak + 1] - 1) >> 1
            height = min(self.heights[peak], kernel.high(self.limit) + 1)
            first = kernel.reasons.size
            self._note_running(kernel, time, time + 1, height, -1)
            if not kernel.lift(self.limit, height, self.close_reason(kernel, first)):
                return False
        for task in range(len(self.starts)):
            room = kernel.high(self.limit) - kernel.state[self.uses[task]]
            if self.heights[peak] > room and not kernel.is_fixed(self.starts[task]):
                if not self._push(kernel, task, room):
                    return False
        return True

    def _build_profile(self, kernel: Kernel) -> i64:
        """Gives its highest step."""
        times = self.times
        for task in range(len(self.starts)):
            times[2 * task] = kernel.high(self.starts[task]) + self.start_offsets[task]
            times[2 * task + 1] = kernel.state[self.ends[task]] + self.end_offsets[task]
        sort_by(self.events, times)
        kernel.effort += 2 * len(times)
        size: i64 = 0
        height: i64 = 0
        for event in self.events:
            if times[event & -2] < times[event | 1]:
                use = kernel.state[self.uses[event >> 1]]
                height += -use if event & 1 else use
                if size == 0 or self.steps[size - 1] != times[event]:
                    self.steps[size] = times[event]
                    size += 1
                self.heights[size - 1] = height
        self.size = size
        peak: i64 = 0
        for step in range(size):
            if self.heights[step] > self.heights[peak]:
                peak = step
        return peak

    def _push(self, kernel: Kernel, task: i64, room: i64) -> bool:
        var, offset, length = self.starts[task], self.start_offsets[task], kernel.state[self.lengths[task]]
        step: i64 = 0
        while step + 1 < self.size:
            start, begin, end = kernel.state[var] + offset, self.steps[step], self.steps[step + 1]
            if begin >= start + length:
                break
            is_own = self.times[2 * task] <= begin < self.times[2 * task + 1]
            if end <= start or self.heights[step] <= room or is_own or length == 0:
                step += 1
                continue
            time = min(end, start + length) - 1
            until = time + 1 if end - start <= _MOST_STEPS * length else end
            first = kernel.reasons.size
            self._note_running(kernel, time, until, room + 1, task)
            self.note(kernel, var, time + 1 - length - offset)
            self.note_low(kernel, self.lengths[task])
            self.note_low(kernel, self.uses[task])
            self.note_low(kernel, self.limit ^ 1)
            if not kernel.lift(var, until - offset, self.close_reason(kernel, first)):
                return False
        kernel.effort += step >> 1
        return True

    def _note_running(self, kernel: Kernel, begin: i64, end: i64, height: i64, excepted: i64) -> None:
        """Enough of the tasks that run throughout a stretch to reach a height."""
        kernel.effort += len(self.starts)
        for task in range(len(self.starts)):
            if (
                height > 0
                and task != excepted
                and self.times[2 * task] <= begin
                and end <= self.times[2 * task + 1]
            ):
                height -= kernel.state[self.uses[task]]
                self.note(kernel, self.starts[task] ^ 1, self.start_offsets[task] - begin)
                self.note(kernel, self.ends[task], end - self.end_offsets[task])
                self.note_low(kernel, self.uses[task])


@final
class Energy(Tasks):
    """The work of the tasks within a window must fit it. It runs ever more rarely while it always does."""

    def __init__(self, layout: Layout, tasks: list[list[int]], limit: i64) -> None:
        super().__init__(layout, tasks, limit)
        self.latest: Final[vec[i64]] = filled(len(tasks))
        self.order: Final[vec[i64]] = vec[i64](list(range(len(tasks))))
        self.pause: i64 = 0
        self.waited: i64 = 0

    def run(self, kernel: Kernel) -> bool:
        self.waited += 1
        if self.waited < self.pause and kernel.depth > 1:
            return True
        self.waited = 0
        self.pause = min(self.pause + 1, _LONGEST_PAUSE)
        count = len(self.starts)
        kernel.effort += count * count
        for task in range(count):
            self.latest[task] = kernel.high(self.ends[task]) + self.end_offsets[task]
        sort_by(self.order, self.latest)
        for opener in range(count):
            begin = kernel.state[self.starts[opener]] + self.start_offsets[opener]
            work: i64 = 0
            for task in self.order:
                if kernel.state[self.starts[task]] + self.start_offsets[task] >= begin:
                    work += kernel.state[self.lengths[task]] * kernel.state[self.uses[task]]
                    width = self.latest[task] - begin
                    if work > width * kernel.high(self.limit) and width > 0:
                        self.pause >>= 1
                        return self._overload(kernel, begin, self.latest[task])
        return True

    def _overload(self, kernel: Kernel, begin: i64, end: i64) -> bool:
        first = kernel.reasons.size
        for task in range(len(self.starts)):
            var, offset = self.starts[task], self.start_offsets[task]
            if kernel.state[var] + offset >= begin and self.latest[task] <= end:
                self.note(kernel, var, begin - offset)
                self.note(kernel, self.ends[task] ^ 1, self.end_offsets[task] - end)
                self.note_low(kernel, self.lengths[task])
                self.note_low(kernel, self.uses[task])
        self.note_low(kernel, self.limit ^ 1)
        return kernel.fail(self.close_reason(kernel, first))
