"""cumulative/1,2: at no time do the running tasks use more than the limit. Prunes by a time table.

A task surely runs from its latest start to its earliest end. Those parts add up to a profile,
and each task is pushed off the stretches of the profile where it would not fit. Also, all the
work together must fit between the first start and the last end.
"""

from __future__ import annotations

from bisect import bisect_right
from operator import attrgetter
from typing import Final, final

from clpfd.constraints.equation import post_equation
from clpfd.constraints.linear_form import LinearForm
from clpfd.store.builder import Builder
from clpfd.store.integers import ceil_div
from clpfd.store.propagator import BOUNDS, COSTLY, Propagator
from clpfd.store.rows import Row, negated
from clpfd.store.store import Store
from clpfd.store.variable import IntVar
from clpfd.terms.term import Term, compound, make_list

# For a builder, up to this many tasks get a truth value for the order of each pair that cannot overlap.
_MOST_ORDERED: Final = 500
# Fewer get one for every pair if a task is long. The search then decides orders, whatever the unit of time.
_MOST_COVERED: Final = 60
_LONG_TASK: Final = 200
_TIME: Final = attrgetter("time")


@final
class Step:
    """A time at which the profile changes. It then has `height` until the next step."""

    def __init__(self) -> None:
        self.time: int = 0
        self.change: int = 0
        self.height: int = 0


@final
class Task:
    def __init__(self, start: IntVar, duration: IntVar, end: IntVar, use: IntVar, name: Term) -> None:
        self.start: Final = start
        self.duration: Final = duration
        self.end: Final = end
        self.use: Final = use
        self.name: Final = name
        self.rise: Final = Step()  # at its latest start
        self.fall: Final = Step()  # at its earliest end
        # As of the last `measure`. Tasks may share variables, so a bound can appear during a run:
        # only these flags say which of the times mean something.
        self.earliest_start: int = 0
        self.latest_end: int = 0
        self.least_use: int = 0
        self.has_latest_start = False
        self.has_earliest_end = False
        self.is_bounded = False

    def measure(self) -> None:
        start, end = self.start, self.end
        self.has_latest_start, self.has_earliest_end = start.has_max(), end.has_min()
        self.is_bounded = start.is_finite() and end.is_finite()
        self.rise.time = start.max() if self.has_latest_start else 0
        self.fall.time = end.min() if self.has_earliest_end else 0
        if self.is_bounded:
            self.earliest_start, self.latest_end = start.min(), end.max()
        self.least_use = self.use.min()
        self.rise.change = self.least_use if self.surely_runs() else 0
        self.fall.change = -self.rise.change

    def surely_runs(self) -> bool:
        return self.has_latest_start and self.has_earliest_end and self.rise.time < self.fall.time

    def is_fixed(self) -> bool:
        return self.start.is_fixed() and self.end.is_fixed() and self.use.is_fixed()

    def cap_work(self, store: Store, spare: int) -> bool:
        """Duration times use can grow by at most `spare`."""
        duration, use = self.duration.min(), self.use.min()
        most = duration * use + spare
        return store.at_most(self.use, most // duration) and (
            use == 0 or store.at_most(self.duration, most // use)
        )

    def adds_to(self, step: Step) -> bool:
        return self.rise.change > 0 and self.rise.time <= step.time < self.fall.time


def post_cumulative(store: Store, tasks: list[Task], limit: int) -> bool:
    for task in tasks:
        form = LinearForm().add(task.end, 1).add(task.start, -1).add(task.duration, -1)
        if not (
            post_equation(store, form) and store.at_least(task.duration, 1) and store.at_least(task.use, 0)
        ):
            return False
    return store.post(Cumulative(tasks, limit))


@final
class Cumulative(Propagator):
    def __init__(self, tasks: list[Task], limit: int) -> None:
        super().__init__([var for t in tasks for var in [t.start, t.duration, t.end, t.use]], BOUNDS, COSTLY)
        self.tasks: Final = tasks
        self.limit: Final = limit
        self.steps: Final = [step for task in tasks for step in [task.rise, task.fall]]
        self.profile: list[Step] = []  # by time, and no two at the same

    def holds(self, values: list[int]) -> bool:
        starts, ends, uses = values[0::4], values[2::4], values[3::4]
        for time in starts:
            if sum([use for task, use in enumerate(uses) if starts[task] <= time < ends[task]]) > self.limit:
                return False
        return True

    def goal(self) -> Term:
        tasks = make_list([compound("task", t.start, t.duration, t.end, t.use, t.name) for t in self.tasks])
        return compound("cumulative", tasks, make_list([compound("limit", self.limit)]))

    def propagate(self, store: Store) -> bool:
        all_fixed = True
        for task in self.tasks:
            task.measure()
            if task.least_use > self.limit:
                return False
            all_fixed = all_fixed and task.is_fixed()
        peak = self._build_profile()
        if self.tasks and peak > self.limit:
            return False
        if all_fixed:
            return store.entail(self)
        if not self._fit_work(store):
            return False
        if self.is_large:
            self._forget_the_past()
        for task in self.tasks:
            room = self.limit - task.least_use
            if peak > room and not (task.start.is_fixed() and task.end.is_fixed()):
                if not (self._push_start(store, task, room) and self._push_end(store, task, room)):
                    return False
            if not task.use.is_fixed() and task.surely_runs() and not self._cap_use(store, task):
                return False
        return True

    def _forget_the_past(self) -> None:
        """Start the profile where it can first matter to a task that is not fixed."""
        free = [task for task in self.tasks if not task.is_fixed()]
        if free and all(task.is_bounded for task in free):
            start = min([task.earliest_start for task in free])
            del self.profile[: max(bisect_right(self.profile, start, key=_TIME) - 1, 0)]

    def _fit_work(self, store: Store) -> bool:
        first, last = self.tasks[0].earliest_start, self.tasks[0].latest_end
        work = 0
        for task in self.tasks:
            if not task.is_bounded:
                return True
            first, last = min(first, task.earliest_start), max(last, task.latest_end)
            work += task.duration.min() * task.least_use
        spare = (last - first) * self.limit - work
        if spare < 0:
            return False
        for task in self.tasks:
            if not (task.duration.is_fixed() and task.use.is_fixed()) and not task.cap_work(store, spare):
                return False
        return work == 0 or self._stretch(store, first, last, ceil_div(work, self.limit))

    def _stretch(self, store: Store, first: int, last: int, length: int) -> bool:
        """The schedule is at least so long, which moves a task that is sure to close it or to open it."""
        closer = opener = self.tasks[0]
        for task in self.tasks:
            closer = task if task.latest_end == last else closer
            opener = task if task.earliest_start == first else opener
        is_last = is_first = True
        for task in self.tasks:
            is_last = is_last and (task is closer or task.latest_end < closer.fall.time)
            is_first = is_first and (task is opener or task.earliest_start > opener.rise.time)
        if is_last and not store.at_least(closer.end, first + length):
            return False
        return not is_first or store.at_most(opener.start, last - length)

    def _build_profile(self) -> int:
        """Returns its greatest height."""
        profile = self.profile = list[Step]()
        height = peak = 0
        for step in sorted([step for step in self.steps if step.change != 0], key=_TIME):
            if not profile or profile[-1].time != step.time:
                peak = max(peak, height)
                profile.append(step)
            height = profile[-1].height = height + step.change
        return peak

    def _push_start(self, store: Store, task: Task, room: int) -> bool:
        """A task that cannot end before a stretch where it does not fit must start after it."""
        profile, end = self.profile, task.fall.time
        for index in range(len(profile) - 1 if task.has_earliest_end else 0):
            step = profile[index]
            if step.time >= end:
                break
            if step.height > room and not task.adds_to(step):
                if not store.at_least(task.start, profile[index + 1].time):
                    return False
                end = max(end, task.start.min() + task.duration.min())
        return True

    def _push_end(self, store: Store, task: Task, room: int) -> bool:
        profile, start = self.profile, task.rise.time
        for index in range(len(profile) - 1 if task.has_latest_start else 0, 0, -1):
            step = profile[index - 1]
            if profile[index].time <= start:
                break
            if step.height > room and not task.adds_to(step):
                if not store.at_most(task.end, step.time):
                    return False
                start = min(start, task.end.max() - task.duration.min())
        return True

    def _cap_use(self, store: Store, task: Task) -> bool:
        """While a task surely runs, it can use only what the others leave."""
        height = 0
        for step in self.profile:
            if step.time < task.fall.time:
                height = step.height if step.time <= task.rise.time else max(height, step.height)
        return store.at_most(task.use, self.limit - height + task.rise.change)

    def lower(self, builder: Builder) -> None:
        tasks = [(builder.row(t.start), builder.row(t.duration), builder.row(t.use)) for t in self.tasks]
        tasks = [task for task in tasks if builder.most(task[2]) > 0]
        if not tasks or builder.cumulative(tasks, Row(self.limit)) or len(tasks) > _MOST_ORDERED:
            return
        uses = [builder.least(use) for _, _, use in tasks]
        is_fine = len(tasks) <= _MOST_COVERED and max([builder.least(task[1]) for task in tasks]) > _LONG_TASK
        loads = [Row(use - self.limit) for use in uses]  # as each task starts
        for i, (start, length, _) in enumerate(tasks):
            for j, (other, other_length, _) in enumerate(tasks[:i]):
                if uses[i] + uses[j] > self.limit:
                    builder.order(start, length, other, other_length)
                elif is_fine:
                    is_first = builder.new_truth()
                    loads[j].add_truth(_covers(builder, is_first, start, length, other), uses[i])
                    loads[i].add_truth(
                        _covers(builder, negated(is_first), other, other_length, start), uses[j]
                    )
        for load in loads if is_fine else []:
            builder.at_most(load)


def _covers(builder: Builder, is_first: int, start: Row, length: Row, later: Row) -> int:
    """A truth value that holds if a task starts first, and still runs when a later one starts."""
    has_ended, covers = builder.new_truth(), builder.new_truth()
    builder.at_most(start - later, is_first)
    builder.at_most(start + length - later, has_ended)
    builder.only_if(has_ended, [is_first])
    builder.only_if(is_first, [has_ended, covers])
    return covers
