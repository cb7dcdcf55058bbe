"""Ends propagation that creeps: bounds that chase each other one small step at a time."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.store.budget import for_creeping
from clpfd.store.fourier import refutes
from clpfd.store.propagator import Inequality, Propagator

# All of these count from the last time that a variable was fixed, so bindings always propagate.
PATIENCE: Final = 256  # steps before the guard starts to look
SUSPECT_RUNS: Final = 4  # runs that make a propagator a suspect
FREE_RUNS: Final = 32  # runs after which holes, and bounds with no opposite bound, must be paid for
MAX_RUNS: Final = 10_000  # runs after which a propagator stays pending
INTERVALS_PER_RUN: Final = 16  # holes can creep too, and each makes the next run slower


@final
class CreepGuard:
    def __init__(self) -> None:
        self.refuted = False
        self._budget: Final = for_creeping()
        self._period: i64 = 0
        self._next_attempt: i64 = 0
        self._suspects: list[Propagator] = []

    def admits(self, propagator: Propagator, steps: i64, effort: i64) -> bool:
        """Whether a propagator may run again. If not, `refuted` says whether the store has failed."""
        if steps == PATIENCE:
            self.refuted = False
            self._period += 1
            self._next_attempt = PATIENCE + PATIENCE // 4
            self._suspects = []
        if propagator.runs_since != self._period:
            propagator.runs_since = self._period
            propagator.runs = 0
        propagator.runs += 1
        surcharge: i64 = 0
        if propagator.runs == SUSPECT_RUNS:
            self._suspects.append(propagator)
        elif propagator.runs > SUSPECT_RUNS:
            surcharge = _intervals(propagator) // INTERVALS_PER_RUN
            propagator.runs += surcharge
        if steps == self._next_attempt:
            # Attempts get rarer and larger together, so they cost a fixed share of the propagation.
            self._next_attempt *= 2
            rows: list[Inequality] = []
            for suspect in self._suspects:
                if suspect.is_live():
                    rows += suspect.envelope()
            self.refuted = refutes(rows, int(steps))
        if self.refuted or propagator.runs > MAX_RUNS:
            return False
        if propagator.runs <= FREE_RUNS or not (surcharge or _is_open(propagator)):
            return True
        # Every later constraint or substitution sets such a chase off again, so they share one budget.
        is_covered = self._budget.covers(1, effort)
        self._budget.spend(int(1 + surcharge) if is_covered else 0)
        return is_covered


def _is_open(propagator: Propagator) -> bool:
    return not all(var.is_finite() for var in propagator.variables)


def _intervals(propagator: Propagator) -> i64:
    """About how many there are in its wide domains."""
    edges: i64 = 0
    for var in propagator.variables:
        holder = var.holder()
        if holder.bits == 0 and holder.outline is not None:
            edges += len(holder.outline.edges)
    return edges // 2
