"""Depth-first search, in a loop of its own."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.search.branching import Branching
from clpfd.search.guide import Guide
from clpfd.search.selection import Selection
from clpfd.search.space import ABOVE, AT_MOST, EQUAL, RELATION_NAMES, WIDE, Decision, Muted, Space
from clpfd.store.domain import Domain
from clpfd.store.variable import IntVar

# Why `advance` returns.
EXHAUSTED: Final = 0
SOLVED: Final = 1
INTERRUPTED: Final = 2  # the caller must see to `store.alarms` before the search may go deeper
PAUSED: Final = 3

ENDLESS: Final = 1 << 61
POLL_EFFORT: Final = 1 << 16
_STREAK: Final = 16  # after so many values in a row have failed at once, it tries to skip many
_FIRST_PATIENCE: Final = 64  # failures, before elimination is tried on a wide domain
_NONE: Final = -1


@final
class Labeling:
    def __init__(self, space: Space, selection: Selection, branching: Branching) -> None:
        """The variables must be finite."""
        self.space = space
        self.selection = selection
        self.branching = branching
        self.guide: Guide | None = None
        self.next_index: i64 = _NONE  # the variable that must come next
        self.nodes: i64 = 0
        self.failures: i64 = 0
        self.solutions: i64 = 0
        self.shallowest: i64 = ENDLESS  # the fewest open decisions that it has backtracked to
        self._decisions: Final[list[Decision]] = []  # reused, so only `_open` of them count
        self._open: i64 = 0
        self._newest: Decision | None = None  # unless one has been undone since
        self._start: i64 = 0  # the variables before it are fixed
        self._level: i64 = 0  # the branches from the top of the tree to here
        self._is_consistent = True
        self._next_poll: i64 = (space.effort | (POLL_EFFORT - 1)) + 1
        self._streak: i64 = 0
        self._patience: i64 = 0
        self._next_elimination: i64 = _FIRST_PATIENCE + space.count
        space.store.begin_labeling()

    def take_over(self, outer: Labeling) -> None:
        """Go on in the manner of a search that woken goals have interrupted."""
        self.selection, self.branching, self.guide = outer.selection, outer.branching, outer.guide
        if self.guide is not None:
            self.guide.restart()

    def follow(self, selection: Selection, branching: Branching) -> None:
        """With no decision open: start again, in another manner."""
        self.selection, self.branching = selection, branching
        self.next_index, self._start, self._level = _NONE, 0, 0

    def depth(self) -> i64:
        return self._open

    def has_alternatives(self) -> bool:
        return self._open > 0

    def advance(self, limit: i64 = ENDLESS) -> i64:
        """Go on to the next solution, or to that limit of effort. The store must be as this left it."""
        store = self.space.store
        store.labeling = True
        outcome = self._search(limit)
        store.labeling = False
        self._is_consistent = outcome == PAUSED
        return outcome

    def _search(self, limit: i64) -> i64:
        space, store = self.space, self.space.store
        consistent = self._is_consistent
        checkpoint = min(limit, self._next_poll)
        while True:
            if not consistent:
                if self._open == 0:
                    return EXHAUSTED
                consistent = self._take_second_branch(space)
                continue
            if store.alarms:
                return INTERRUPTED
            if space.has_given_up:
                return PAUSED
            self._start = space.next_free(self._start)
            if self._start == space.count:
                if space.show():
                    self._note_solution(space)
                    return SOLVED
                consistent = False
                continue
            if space.effort >= checkpoint:
                if space.effort >= limit:
                    return PAUSED
                store.poll()
                self._next_poll = space.effort + POLL_EFFORT
                checkpoint = min(limit, self._next_poll)
            consistent = self._take_first_branch(space)

    def _note_solution(self, space: Space) -> None:
        self.solutions += 1
        if space.store.listener is not None:
            space.store.listener.solved()
        self._streak = 0

    def _take_first_branch(self, space: Space) -> bool:
        if self._open == len(self._decisions):
            self._decisions.append(Decision())
        decision, branching = self._decisions[self._open], self.branching
        if self.next_index != _NONE and space.next_free(self.next_index) == self.next_index:
            decision.index = self.next_index
            self._newest = None
        else:
            decision.index = self.selection.pick(space, self._start, self._newest)
            self._newest = decision
        self.next_index = _NONE
        branching.split(space, decision)
        if self.guide is not None and branching.is_stepwise:
            if self.guide.skip(
                space, decision, branching.down, self.selection.is_static or branching.keeps_variable
            ):
                return self._take_last_branch(space, decision, decision.relation)
        decision.start, decision.level = self._start, self._level
        self._open += 1
        space.push(decision)
        return self._take(space, decision, decision.relation)

    def _take_second_branch(self, space: Space) -> bool:
        self._open -= 1
        decision = self._decisions[self._open]
        self._streak = self._streak + 1 if decision.level + 1 == self._level else 0
        space.undo(decision)
        if self._open < self.shallowest:  # one value of very many is no headway
            if decision.relation != EQUAL or space.size(decision.index) <= WIDE:
                self.shallowest = self._open
        self._start, self._level = decision.start, decision.level
        if self.guide is not None:
            self.guide.restart()
        consistent = self._take_last_branch(space, decision, decision.relation ^ 1)
        if not consistent or (self._streak < _STREAK and self.failures < self._next_elimination):
            return consistent
        if space.store.alarms or space.high(decision.index) - space.low(decision.index) <= WIDE:
            self._streak = 0
            return True
        if self.failures >= self._next_elimination:
            return self._eliminate(space, decision.index)
        self._streak = 0
        return not self.branching.is_stepwise or self._shave(space, decision.index, False)

    def _eliminate(self, space: Space, index: i64) -> bool:
        """Refute the node, or the next values. It is tried again soon if that works, and else more rarely."""
        width, consistent = space.high(index) - space.low(index), space.survives_elimination()
        if not consistent and space.store.listener is not None:
            space.store.listener.refuted(space.variables[index])
        consistent = consistent and (not self.branching.is_stepwise or self._shave(space, index, True))
        has_paid = not consistent or 2 * (space.high(index) - space.low(index)) < width
        self._patience = 0 if has_paid else max(2 * self._patience, _FIRST_PATIENCE + space.count)
        self._next_elimination = self.failures + self._patience
        return consistent

    def _shave(self, space: Space, index: i64, eliminates: bool) -> bool:
        """Skip the first values of a wide domain that can be refuted together. Steps double, then halve."""
        store, down, probe = space.store, self.branching.down, Decision()
        step, grows = WIDE, True
        while step and not store.alarms:
            edge = space.high(index) - step if down else space.low(index) + step - 1
            is_refuted = space.low(index) <= edge < space.high(index)
            if is_refuted:
                with Muted(store):
                    space.push(probe)
                    is_refuted = not space.narrow(index, ABOVE if down else AT_MOST, edge)
                    store.alarms.clear()
                    is_refuted = is_refuted or (eliminates and not space.survives_elimination())
                    space.undo(probe)
            if is_refuted and not space.narrow(index, AT_MOST if down else ABOVE, edge):
                return False
            if eliminates and grows and step == WIDE and not is_refuted:
                break
            grows = grows and is_refuted
            step = 2 * step if grows else step // 2
        return True

    def _take_last_branch(self, space: Space, decision: Decision, relation: i64) -> bool:
        """It needs no choice point: its changes are undone with those of the decision before."""
        self._newest = None
        if self.branching.keeps_variable:
            self.next_index = decision.index
        return self._take(space, decision, relation)

    def _take(self, space: Space, decision: Decision, relation: i64) -> bool:
        store = space.store
        if store.listener is not None:
            var = space.variables[decision.index]
            store.listener.branched(var, RELATION_NAMES[relation], decision.value, int(self._level))
        self._level += 1
        self.nodes += 1
        store.statistics.nodes += 1
        if not space.narrow(decision.index, relation, decision.value):
            self.failures += 1
            store.statistics.backtracks += 1
            self.selection.note_failure(space)
            return False
        return self.guide is None or len(store.alarms) > 0 or self.guide.admits(space)

    def trailed(self) -> i64:
        """On the store, the entries that rewinding would undo."""
        return self.space.store.trail.size - self._decisions[0].mark if self._open else i64(0)

    def rewind(self) -> list[list[tuple[IntVar, Domain]]]:
        """While paused: undo the open decisions, and give the domains that each has led to."""
        path: list[list[tuple[IntVar, Domain]]] = []
        for depth in range(self._open - 1, -1, -1):
            decision = self._decisions[depth]
            path.append(self.space.changes_since(decision.mark))
            self.space.undo(decision)
        path.reverse()
        return path

    def replay(self, space: Space, path: list[list[tuple[IntVar, Domain]]], is_consistent: bool) -> None:
        """Go back to where it was, in the same space or another, or as far as the guide lets it."""
        self.space = space
        self._newest = None
        self._open = 0
        space.store.labeling = True
        while is_consistent and self._open < len(path):
            space.push(self._decisions[self._open])
            is_consistent = space.replay(path[self._open]) and (
                self.guide is None or self.guide.admits(space)
            )
            self._open += 1
        space.store.labeling = False
        self._is_consistent = is_consistent
