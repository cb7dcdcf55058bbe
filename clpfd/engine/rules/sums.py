"""sum(weight * variable) <= limit, by bounds.

A term is three places of an array: a variable, its positive weight, and the most that it could ever rise.
The terms that could rise most come first, so pruning can stop early.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import Stack, atom_of, filled, negation
from clpfd.engine.kernel import Kernel, Layout, Rule
from clpfd.store.rows import SLOT_BITS, SLOT_MASK, SLOTS, TRUE
from clpfd.vectors import vec

# While learning, a bound that would move by less than this share of its range stays: such steps creep.
LEAST_STEP_SHIFT: Final = 9
_PRUNED: Final = 0
_VIOLATED: Final = 1


def prune_sum(kernel: Kernel, terms: vec[i64], start: i64, end: i64, slack: i64, cause: i64) -> i64:
    """Let no term rise by more than the slack, which is not negative. Gives the most that one still can."""
    widest: i64 = 0
    for index in range(start, end, 3):
        if terms[index + 2] <= slack:
            return max(widest, terms[index + 2])
        kernel.effort += 1
        var, weight = terms[index], terms[index + 1]
        low = kernel.state[var]
        span = kernel.high(var) - low
        if span * weight > slack:
            room = slack if weight == 1 else slack // weight
            if not kernel.learns or span - room > span >> LEAST_STEP_SHIFT:
                kernel.lift(var ^ 1, -low - room, cause)
                span = room
        widest = max(widest, span * weight)
    return widest


def explain_sum(
    kernel: Kernel, terms: vec[i64], start: i64, end: i64, limit: i64, atom: i64, time: i64, reasons: Stack
) -> None:
    """Why a term is at most what the atom says; with TRUE, why the sum is too large.

    The excess over the limit is spent on leaving out terms and on weaker bounds.
    """
    pruned = (atom & SLOT_MASK) ^ 1
    spare = -limit - 1
    for index in range(start, end, 3):
        var = terms[index]
        spare += terms[index + 1] * (1 - (atom >> SLOT_BITS) if var == pruned else kernel.low_at(var, time))
    kernel.effort += end - start
    first = reasons.size
    for index in range(end - 3, start - 3, -3):  # the lightest first, so that many go
        var = terms[index]
        if var != pruned and kernel.state[var] != kernel.roots[var]:
            low = kernel.low_at(var, time)
            whole = (low - kernel.roots[var]) * terms[index + 1]
            if whole <= spare:
                spare -= whole
            else:
                reasons.push(atom_of(var, low))
    place = reasons.size - 1
    for index in range(start, end if spare else start, 3):
        if place >= first and reasons.items[place] & SLOT_MASK == terms[index]:
            given = spare // terms[index + 1]
            spare -= given * terms[index + 1]
            reasons.items[place] -= given * SLOTS
            place -= 1


@final
class AtMost(Rule):
    """Holds if its condition does. It keeps its slack up to date, and reads its terms only to prune."""

    def __init__(self, layout: Layout, pairs: vec[i64], limit: i64, condition: i64) -> None:
        super().__init__(layout)
        self.condition: Final = condition
        self.limit: i64 = 0
        self.terms: vec[i64] = vec[i64]()
        self.slack: Final = layout.new_cell(self._load(layout.state.items, pairs, limit))
        self.widest: Final = layout.new_cell(self.terms[2] if len(pairs) else 0)
        for index in range(0, len(pairs), 2):
            layout.watch(pairs[index], self, pairs[index + 1])
        if condition != TRUE:
            layout.watch(condition & SLOT_MASK, self)

    def _load(self, state: vec[i64], pairs: vec[i64], limit: i64) -> i64:
        """Gives the slack."""
        self.limit, self.terms = limit, filled(len(pairs) // 2 * 3)
        drops: list[int] = []
        for index in range(0, len(pairs), 2):
            var, weight = pairs[index], pairs[index + 1]
            limit -= weight * state[var]
            drops.append(weight * (state[var] + state[var ^ 1]))
        for place, term in enumerate(sorted(range(len(drops)), key=drops.__getitem__)):
            self.terms[3 * place], self.terms[3 * place + 1] = pairs[2 * term], pairs[2 * term + 1]
            self.terms[3 * place + 2] = -drops[term]
        return limit

    def restate(self, kernel: Kernel, pairs: vec[i64], limit: i64) -> None:
        """Become another sum, at a fixpoint of the root. Whoever does this passes the changes on."""
        kernel.set(self.slack, self._load(kernel.state, pairs, limit))
        kernel.schedule(self)

    def notify(self, kernel: Kernel, tag: i64, was: i64, now: i64) -> bool:
        slack = kernel.state[self.slack] - tag * (now - was)
        kernel.set(self.slack, slack)
        if slack < 0:
            return kernel.impose(negation(self.condition), self.cause(_VIOLATED))
        if slack < kernel.state[self.widest] and kernel.holds(self.condition):
            kernel.schedule(self)
        return True

    def run(self, kernel: Kernel) -> bool:
        slack = kernel.state[self.slack]
        if slack < 0:
            return kernel.impose(negation(self.condition), self.cause(_VIOLATED))
        if kernel.holds(self.condition):
            kernel.set(self.widest, prune_sum(kernel, self.terms, 0, len(self.terms), slack, self.number))
        return True

    def explain(self, kernel: Kernel, atom: i64, detail: i64, time: i64, reasons: Stack) -> None:
        if detail == _PRUNED:
            reasons.push(self.condition)
        else:
            atom = TRUE
        explain_sum(kernel, self.terms, 0, len(self.terms), self.limit, atom, time, reasons)

    def passes_on(self, source: i64, target: i64, detail: i64) -> bool:
        weights = [
            self.terms[at + 1]
            for at in range(0, len(self.terms), 3)
            if self.terms[at] in (source, target ^ 1)
        ]
        is_plain = detail == _PRUNED and self.condition & SLOT_MASK != source
        return is_plain and len(weights) == 2 and weights[0] == weights[1]
