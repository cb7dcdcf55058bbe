"""The search that learns: decide, propagate, and at a conflict add a nogood and jump back.

It searches under assumptions, which are all made at level 1. The tactics of optimisation share it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import MAX_VALUE, Stack, atom_of, filled, negation, value_in
from clpfd.engine.branching import Brancher
from clpfd.engine.conflicts import KEPT, Analysis, Levels
from clpfd.engine.encoding import Encoding
from clpfd.engine.kernel import Rule
from clpfd.engine.lp.relaxation import relaxation_of
from clpfd.engine.rules.cases import Cases
from clpfd.store.component import Untranslatable
from clpfd.store.events import Statistics
from clpfd.store.rows import SLOT_MASK, TRUE
from clpfd.vectors import vec

REFUTED: Final = 0
FOUND: Final = 1
UNDECIDED: Final = 2

ENDLESS: Final = 1 << 61
_POLL_EFFORT: Final = 1 << 17
_LEARNED: Final = 3000  # so many more nogoods are learned before idle ones are forgotten
_RESTART_UNIT: Final = 50  # conflicts, times the terms of Luby's sequence
_FIRST_PATIENCE: Final = 2000  # of the trail, before a propagation is searched for a cycle
_LONGEST_TRAIL: Final = 1 << 21
_REPAIRING_EFFORT: Final = 50_000_000
_HINTED_CONFLICTS: Final = 100  # after these, the hints that they involve most are given up


@final
class Learner:
    def __init__(self, model: Encoding, cost: i64, statistics: Statistics, poll: Callable[[], None]) -> None:
        """The cost is 0 for none."""
        self.cost: Final = cost
        self.statistics: Final = statistics
        self.poll: Final = poll
        self.relaxation: Final = relaxation_of(model.layout, model.rows, model.cutters, cost)
        self._cycles: Final = Rule(model.layout)
        self._cases: Final = Cases(model.layout, model.choices)
        kernel, nogoods = model.finish(True)
        self.kernel: Final = kernel
        self.nogoods: Final = nogoods
        self.brancher: Final = Brancher(kernel, model.variables)
        self.levels: Final = Levels(kernel, self.brancher)
        self.analysis: Final = Analysis(kernel, self.levels)
        self.assumptions: Final = Stack()
        self.found: Final[vec[i64]] = filled(len(kernel.state))  # the last solution, at the even variables
        self.hints: Final[dict[int, int]] = {}
        self._dropped: Final[dict[int, int]] = {}
        self.ceiling: i64 = MAX_VALUE  # a solution is wanted that costs at most this
        self.bound: i64 = -MAX_VALUE  # and none of those costs less than this
        self.conflicts: i64 = 0
        self._restarted_at: i64 = 0
        self._restarts: i64 = 0
        self._luby: i64 = 1  # 1, 1, 2, 1, 1, 2, 4, ...: each run of doublings ends at its number's lowest bit
        self._run: i64 = 1
        self._most_learned: i64 = _LEARNED
        self._step: i64 = 1  # by how much it hopes to better the last solution
        self._first_passing: i64 = -1  # the nogoods from here on hold only under the assumptions
        self._assumed: i64 = 0  # of the assumptions, so many are on the trail
        # Where `hold` left the trail, the reasons and the assumptions, until it is next at the root.
        self._held: tuple[i64, i64, i64] | None = None
        self._next_poll: i64 = 0
        for rule in kernel.rules:
            kernel.schedule(rule)
        self.is_refuted = not all(kernel.impose(fact) for fact in model.facts)

    # At the root

    def settle(self) -> bool:
        """Go back to the root, and to a fixpoint. False if there is no solution at all."""
        self.levels.return_to(0)
        self._held = None
        if self._first_passing >= 0:
            self.nogoods.truncate(self._first_passing)
            self._first_passing = -1
        self.is_refuted = self.is_refuted or not self.propagate()
        if not self.is_refuted:
            self.levels.settle_root()
            self.bound = max(self.bound, self.kernel.state[self.cost])
            if self.nogoods.learned > self._most_learned:
                self.nogoods.forget(self.kernel)
                self._most_learned = self.nogoods.learned + _LEARNED + (self._restarts >> 1)
        return not self.is_refuted

    def forbid(self, atoms: list[int]) -> None:
        """For good."""
        if not self.settle() or any(self.kernel.denies(atom) for atom in atoms):
            return
        nogood = Stack()
        for atom in {atom & SLOT_MASK: atom for atom in sorted(atoms)}.values():  # the strongest on each slot
            if not self.kernel.holds(atom):
                nogood.push(atom)
        if nogood.size > 1:
            self.nogoods.add(nogood, 0)
        else:
            self.is_refuted = not self.kernel.impose(negation(nogood.items[0] if nogood.size else TRUE))

    def begin(self, brancher: Brancher, premise: i64 = KEPT, relaxes: bool = False) -> None:
        """Before a new search, whose assumptions are then pushed. See `Analysis.premise`."""
        if self.relaxation is not None:
            self.relaxation.pause(self.kernel, not relaxes)
        self.settle()
        self.levels.brancher, self.analysis.premise = brancher, premise
        self.assumptions.size = 0
        self._restarted_at = self.conflicts

    def hold(self) -> None:
        """Propagate the assumptions so far, once for several searches whose nogoods pass with them."""
        if not self.is_refuted and self._assume() and self.propagate():
            self._held = (self.kernel.top, self.kernel.reasons.size, self.assumptions.size)
        else:
            self.settle()

    def resume(self) -> bool:
        """In place of `begin`: keep only the assumptions that are held. False if none are."""
        if self._held is None:
            return False
        self.levels.return_to(1)
        top, self.kernel.reasons.size, self._assumed = self._held
        self.levels.unwind(top)
        self.nogoods.truncate(self._first_passing)
        self.assumptions.size = self._assumed
        return True

    def assume_between(self, var: i64, low: i64, high: i64) -> None:
        self.assumptions.push(atom_of(var, low))
        self.assumptions.push(atom_of(var ^ 1, -high))

    def value(self, var: i64) -> i64:
        return value_in(self.found, var)

    # Questions

    def decide(self, atoms: list[int], limit: i64) -> i64:
        """Whether there is a solution in which the atoms hold. The first one keeps what it can of the hints.

        It gives up the hints of each core until there is a solution, and then takes back those that it can.
        """
        hints, dropped = self.hints, self._dropped
        while (outcome := self.complete(atoms, hints, limit)) != FOUND:
            if not hints or self.is_refuted or (outcome == UNDECIDED and self.kernel.effort > limit):
                return outcome
            core = [slot & -2 for slot in self.analysis.core()] if outcome == REFUTED else []
            activities = self.brancher.activities
            busiest = sorted(hints, key=lambda var: -activities[var])[: len(hints) // 8 + 1]
            for var in sorted(hints.keys() & core) or busiest:
                dropped[var] = hints.pop(var)
        limit = max(limit, self.kernel.effort) + _REPAIRING_EFFORT
        for var, value in dropped.items():
            if self.kernel.effort > limit:
                break
            hints[var] = value
            if self.value(var) != value and self.complete(atoms, hints, limit) != FOUND:
                del hints[var]
        self.forget_hints()
        return FOUND

    def complete(self, atoms: list[int], values: dict[int, int], limit: i64) -> i64:
        """With values for some variables, it tries only briefly."""
        self.begin(self.brancher, KEPT, not values)
        for atom in atoms:
            self.assumptions.push(atom)
        for var, value in values.items():
            self.assume_between(var, value, value)
        return self.search(limit, _HINTED_CONFLICTS if values else ENDLESS)

    def forget_hints(self) -> None:
        self.hints.clear()
        self._dropped.clear()

    def improve(self, limit: i64) -> i64:
        """The complete search for a solution within the ceiling."""
        if self.hints or self._dropped:
            return self.decide([atom_of(self.cost ^ 1, -self.ceiling)], limit)
        premise = atom_of(self.cost ^ 1, -self.ceiling)
        self.begin(self.brancher, premise if self.cost else KEPT, True)
        self.assumptions.push(premise)
        before = self.conflicts
        outcome = self.search(limit, ENDLESS)
        if outcome == FOUND:
            self._step = min(2 * self._step, MAX_VALUE) if self.conflicts - before < _RESTART_UNIT else 1
        return outcome

    def tighten(self, atom: i64, limit: i64, conflicts: i64) -> i64:
        """After a solution under assumptions whose nogoods pass with them: go on with one more."""
        self.levels.return_to(1)
        return self.search(limit, conflicts) if self.kernel.impose(atom) else REFUTED

    # The search

    def search(self, limit: i64, conflicts: i64) -> i64:
        """It gives up at that effort, or after so many more conflicts."""
        kernel, levels, relaxation = self.kernel, self.levels, self.relaxation
        last_conflict = self.conflicts + conflicts
        if self._held is not None and not self._assume_rest():
            return REFUTED
        while True:
            if levels.starts.size == 0 and not (self.settle() and self._assume()):
                return REFUTED
            if not self.propagate():
                self.statistics.backtracks += 1
                if not self.analysis.analyse():
                    return REFUTED
                self._learn()
                continue
            if levels.starts.size == 1 and self.analysis.premise != KEPT and self.analysis.premise != TRUE:
                self.bound = max(self.bound, kernel.state[self.cost])
            if kernel.effort > self._next_poll:
                self._next_poll = kernel.effort + _POLL_EFFORT
                self.poll()
            if kernel.effort > limit or self.conflicts >= last_conflict:
                return UNDECIDED
            is_due = self.conflicts - self._restarted_at >= _RESTART_UNIT * self._luby
            if self.analysis.premise != TRUE and (is_due or self._switches_relaxation()):
                self._restart()
            elif relaxation is not None and relaxation.is_busy:
                kernel.schedule(relaxation)
            else:
                decision = self._decision()
                if decision == TRUE:
                    for var in self.brancher.variables:
                        self.found[var] = kernel.state[var]
                    return FOUND
                if self._cases.precedes(kernel, decision, self.conflicts):
                    kernel.schedule(self._cases)
                    continue
                self.statistics.nodes += 1
                levels.open()
                kernel.impose(decision)

    def _assume(self) -> bool:
        self.levels.open()
        if self.analysis.premise == TRUE:
            self._first_passing = self.nogoods.arena.size
        if self.relaxation is not None:
            self.kernel.schedule(self.relaxation)
        self._assumed = 0
        return self._assume_rest()

    def _assume_rest(self) -> bool:
        first, self._assumed = self._assumed, self.assumptions.size
        self.kernel.effort += self._assumed - first
        for index in range(first, self._assumed):
            if not self.kernel.impose(self.assumptions.items[index]):
                return False
        return True

    def propagate(self) -> bool:
        kernel = self.kernel
        kernel.depth = self.levels.starts.size
        start, kernel.patience = kernel.head, _FIRST_PATIENCE
        while not kernel.propagate():
            if not kernel.is_creeping or self.analysis.refutes_cycle(self._cycles, start):
                return False
            kernel.patience = (kernel.top - start) >> 1
            if kernel.patience > _POLL_EFFORT:
                self.poll()
            if kernel.top > _LONGEST_TRAIL:
                raise Untranslatable("a model whose bounds creep")
        return True

    def _learn(self) -> None:
        analysis = self.analysis
        nogood = analysis.nogood
        self.levels.return_to(analysis.return_level)
        cause = self.nogoods.add(nogood, analysis.glue) if nogood.size > 1 else -1
        self.kernel.impose(negation(nogood.items[0]), cause)
        self.levels.brancher.age()
        self.conflicts += 1

    def _switches_relaxation(self) -> bool:
        return self.relaxation is not None and self.relaxation.switches(self.kernel, self.ceiling)

    def _restart(self) -> None:
        self.levels.return_to(0 if self.nogoods.learned > self._most_learned else 1)
        self._restarted_at = self.conflicts
        self._restarts += 1
        self._run, self._luby = (
            (self._run, 2 * self._luby) if self._luby < self._run & -self._run else (self._run + 1, 1)
        )
        self._step = max(self._step >> 2, 1)
        self.statistics.restarts += 1
        if self.relaxation is not None:
            self.kernel.schedule(self.relaxation)
        self.levels.brancher.follows_best = self.levels.brancher.has_best and self._restarts & 1 == 0

    def _decision(self) -> i64:
        kernel, relaxation, brancher = self.kernel, self.relaxation, self.levels.brancher
        if (
            self._step > 1
            and self.levels.starts.size == 1
            and self.analysis.premise & SLOT_MASK == self.cost ^ 1
        ):
            low, high = kernel.state[self.cost], kernel.high(self.cost)
            if low < high:
                return atom_of(self.cost ^ 1, -max(high + 1 - self._step, (low + high) >> 1))
        decision: i64 = TRUE if relaxation is None else relaxation.decision(kernel, brancher)
        return brancher.decision() if decision == TRUE else decision
