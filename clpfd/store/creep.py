"""Ends propagation that creeps: bounds that chase each other one small step at a time."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.store.budget import CREEP_ALLOWANCE, Budget
from clpfd.store.fourier import conflict_among
from clpfd.store.propagator import Inequality, Propagator

# All of these count from the last time that a variable was fixed, so bindings always propagate.
PATIENCE: Final = 256  # steps before the guard starts to look
SUSPECT_RUNS: Final = 4  # runs that make a propagator a suspect
FREE_RUNS: Final = 32  # runs after which holes, and bounds with no end in sight, must be paid for
MAX_RUNS: Final = 10_000  # runs after which a propagator stays pending
VAST: Final = 1 << 32  # a distance that small steps never cover
INTERVALS_PER_RUN: Final = 16  # holes can creep too, and each makes the next run slower


@final
class CreepGuard:
    def __init__(self) -> None:
        self.refuted = False
        self.refusals: i64 = 0
        self._budget: Final = Budget(0, CREEP_ALLOWANCE, 200)
        self._has_stopped = False  # some propagator, in this period
        self._involved: i64 = 0  # the propagators that have run in it
        self._period: i64 = 0
        self._next_attempt: i64 = 0
        self._suspects: list[Propagator] = []

    def admits(self, propagator: Propagator, steps: i64, effort: i64) -> bool:
        """Whether a propagator may run again. If not, `refuted` says whether the store has failed."""
        if steps == PATIENCE:
            self.refuted = self._has_stopped = False
            self._period += 1
            self._involved = 0
            self._next_attempt = PATIENCE + PATIENCE // 4
            self._suspects = []
        if propagator.runs_since != self._period:
            propagator.runs_since = self._period
            propagator.runs = 0
            self._involved += 1
        propagator.runs += 1
        surcharge: i64 = 0
        if propagator.runs == SUSPECT_RUNS:
            self._suspects.append(propagator)
        elif propagator.runs > SUSPECT_RUNS:
            surcharge = _intervals(propagator) // INTERVALS_PER_RUN
            propagator.runs += surcharge
        may_run = propagator.runs <= MAX_RUNS and self._pays(propagator, surcharge, effort)
        if steps == self._next_attempt or not (may_run or self._has_stopped):
            # Attempts get rarer and larger together, so they cost a fixed share of the propagation.
            self._next_attempt = 2 * steps
            rows: list[Inequality] = []
            for suspect in self._suspects:
                if suspect.is_live():
                    rows += suspect.envelope()
            self.refuted = conflict_among(rows, int(steps)) is not None
        if not may_run:
            self._has_stopped = propagator.has_crept = True
            self.refusals += 1
        return may_run and not self.refuted

    def _pays(self, propagator: Propagator, surcharge: i64, effort: i64) -> bool:
        """Each later change sets off a chase with no end in sight again, so those share one budget."""
        # With no cycle, a bound may still come back once by way of each other propagator.
        free_runs = (FREE_RUNS + 2 * self._involved) * (1 + surcharge)
        if propagator.runs <= free_runs or not (surcharge or propagator.has_crept or _has_no_end(propagator)):
            return True
        if not self._budget.covers(1, effort):
            return False
        self._budget.spend(int(1 + surcharge))
        return True


def _has_no_end(propagator: Propagator) -> bool:
    for var in propagator.variables:
        if not var.is_finite() or var.max() - var.min() > VAST:
            return True
    return False


def _intervals(propagator: Propagator) -> i64:
    """About how many there are in its wide domains."""
    edges: i64 = 0
    for var in propagator.variables:
        holder = var.holder()
        if holder.bits == 0 and holder.outline is not None:
            edges += len(holder.outline.edges)
    return edges // 2
