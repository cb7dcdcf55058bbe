"""The store: the one way to narrow a domain, and the loop that propagates the change."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from clpfd.store.agenda import Agenda
from clpfd.store.budget import (
    CROWD_ALLOWANCE,
    LOOK_ALLOWANCE,
    TABLE_ALLOWANCE,
    TERM_ALLOWANCE,
    WAVE_ALLOWANCE,
    Budget,
)
from clpfd.store.creep import PATIENCE, CreepGuard
from clpfd.store.domain import Domain, of_bits
from clpfd.store.events import Listener, Statistics
from clpfd.store.integers import WINDOW, ceil_div, highest_bit, low_bits, lowest_bit, shift_bits
from clpfd.store.nursery import Nursery
from clpfd.store.propagator import (
    ABSORBED,
    BOUNDS,
    ENTAILED,
    FIXED,
    IDLE,
    QUEUED,
    Propagator,
    constraints_on,
    watch_before,
)
from clpfd.store.trail import Cell, Entry, Trail
from clpfd.store.variable import NO_MAX, NO_MIN, IntVar

POLL_MASK: Final = 0x3FF
ALL_REVIEWED: Final = -1
MAX_UNPAID_WAVES: Final = 2  # after these, one `settle` looks for no more eliminations


@final
class Store:
    """Every narrowing method takes any variable, and returns False if its domain would be empty.

    Narrowing and posting only note the work to do. Whoever began it passes the outcome to
    `settle`, which does that work or, after a failure, forgets it.
    """

    def __init__(self) -> None:
        self.trail: Final = Trail()
        self.nursery: Final = Nursery(self.trail)
        self.agenda: Final = Agenda()
        self.statistics = Statistics()
        self.elimination = True
        self.is_monotonic = False  # a copy of the flag, which every constraint that is posted reads
        self.labeling = False
        # What to do, outside the store, because a variable that goals wait on has been fixed.
        self.alarms: Final[list[Callable[[], None]]] = []
        self.roster: object = None  # the list that the store's user keeps of its variables, if any
        self.listener: Listener | None = None
        self.poll: Callable[[], None] = lambda: None
        self.cause: Propagator | None = None  # the running propagator
        self.culprit: Propagator | None = None  # of the last failure
        self.effort: i64 = 0  # the weights of the propagators that have run
        self.tables: Final = Budget(WINDOW, TABLE_ALLOWANCE, 200)
        self.terms: Final = Budget(256, TERM_ALLOWANCE, 50)
        self.looks: Final = Budget(0, LOOK_ALLOWANCE, 50)
        self.crowds: Final = Budget(0, CROWD_ALLOWANCE, 2000)
        self.ring_credit: i64 = 0  # see constraints/rings.py
        self.visits: i64 = 0  # a walk marks the constraints that it meets with this count
        self._waves: Final = Budget(256, WAVE_ALLOWANCE, 200)
        self.guard: Final = CreepGuard()
        # The size of the trail when labeling first changed something that no review has seen.
        self._unreviewed: Final = Cell(self.trail, ALL_REVIEWED)

    def new_var(self, auxiliary: bool = False) -> IntVar:
        var = IntVar(self.trail.boundary, auxiliary)
        if self.listener is None:  # which may speak of it after backtracking
            self.nursery.add(var)
        return var

    def constant(self, value: int) -> IntVar:
        var = self.new_var(True)
        var.low = var.high = value
        var.bits = 1
        var.unbounded = 0
        return var

    def eliminates(self) -> bool:
        return self.elimination and not self.labeling

    def pays(self, budget: Budget, work: int) -> bool:
        """Whether to do some work of elimination, which is then counted."""
        if work <= budget.free:
            return True
        if not budget.covers(work, self.effort):
            return False
        budget.spend(work)
        self.poll()
        return True

    # Narrowing

    def assign(self, var: IntVar, value: int) -> bool:
        if not var.contains(value):
            return False
        if var.base is not None:
            return self.assign(var.base, (value - var.offset) // var.scale)
        if var.bits != 1:
            var.save_domain(self.trail)
            var.low = var.high = value
            var.bits = 1
            var.unbounded = 0
            self._announce(var, True)
        return True

    def remove(self, var: IntVar, value: int) -> bool:
        if var.base is not None:
            value -= var.offset
            if var.scale == 1:
                return self.remove(var.base, value)
            return value % var.scale != 0 or self.remove(var.base, value // var.scale)
        bits = var.bits
        if bits == 0:
            return self._remove_from_wide(var, value)
        if value < var.low or value > var.high:
            return True
        bit: i64 = 1
        bit <<= value - var.low
        return not bits & bit or self._set_bits(var, bits ^ bit)

    def at_least(self, var: IntVar, bound: int) -> bool:
        if var.base is None:
            return self._raise_low(var, bound)
        if var.scale > 0:
            return self._raise_low(var.base, ceil_div(bound - var.offset, var.scale))
        return self._lower_high(var.base, (bound - var.offset) // var.scale)

    def at_most(self, var: IntVar, bound: int) -> bool:
        if var.base is None:
            return self._lower_high(var, bound)
        if var.scale > 0:
            return self._lower_high(var.base, (bound - var.offset) // var.scale)
        return self._raise_low(var.base, ceil_div(bound - var.offset, var.scale))

    def align(self, var: IntVar, residue: int, step: int) -> bool:
        """Move the bounds of a finite variable towards the residue plus a multiple of the step."""
        low, high = var.min(), var.max()
        return self.at_least(var, low + (residue - low) % step) and self.at_most(
            var, high - (high - residue) % step
        )

    def keep(self, var: IntVar, start: int, bits: i64) -> bool:
        """Keep only the values start + i for which bit i is set."""
        if var.scale != 1:
            return self.restrict(var, of_bits(start, bits))
        holder = var.holder()
        start -= var.offset
        if holder.bits:
            bits = holder.bits & shift_bits(bits, start - holder.low)
            return bits == holder.bits or self._set_bits(holder, bits)
        bits &= holder.window(start)
        if bits == 0:
            return False
        skipped = lowest_bit(bits)
        holder.save_domain(self.trail)
        holder.low = start + int(skipped)
        holder.high = start + int(highest_bit(bits))
        holder.bits = bits >> skipped
        holder.unbounded = 0
        self._announce(holder, True)
        return True

    def restrict(self, var: IntVar, domain: Domain) -> bool:
        if var.base is not None:
            return self.restrict(var.base, domain.preimage(var.scale, var.offset))
        if var.bits:
            bits = var.bits & domain.window(var.low)
            return bits == var.bits or self._set_bits(var, bits)
        if var.unbounded == 0 and domain.covers(var.low, var.high):
            return True
        after = domain.intersect(var.hull())
        if var.outline is not None:
            after = var.outline.intersect(after)
            self.effort += len(after.edges)
        if after.is_empty():
            return False
        self._set_domain(var, after)
        return True

    def _raise_low(self, holder: IntVar, bound: int) -> bool:
        if bound <= holder.low and not holder.unbounded & NO_MIN:
            return True
        if bound > holder.high and not holder.unbounded & NO_MAX:
            return False
        if holder.bits:
            return self._set_bits(holder, holder.bits & ~low_bits(bound - holder.low))
        holder.save_domain(self.trail)
        holder.low = bound if holder.outline is None else holder.outline.round_up(bound)
        holder.unbounded &= NO_MAX
        self._announce_wide(holder, True)
        return True

    def _lower_high(self, holder: IntVar, bound: int) -> bool:
        if bound >= holder.high and not holder.unbounded & NO_MAX:
            return True
        if bound < holder.low and not holder.unbounded & NO_MIN:
            return False
        if holder.bits:
            return self._set_bits(holder, holder.bits & low_bits(bound - holder.low + 1))
        holder.save_domain(self.trail)
        holder.high = bound if holder.outline is None else holder.outline.round_down(bound)
        holder.unbounded &= NO_MIN
        self._announce_wide(holder, True)
        return True

    def _remove_from_wide(self, holder: IntVar, value: int) -> bool:
        if not holder.contains(value):
            return True
        if value == holder.low and holder.has_min():
            return self._raise_low(holder, value + 1)
        if value == holder.high and holder.has_max():
            return self._lower_high(holder, value - 1)
        holder.save_domain(self.trail)
        outline = holder.outline
        holder.outline = Domain([value, value + 1], True) if outline is None else outline.without(value)
        if holder.known_size:
            holder.known_size -= 1
        self._announce(holder, False)
        return True

    def _set_bits(self, holder: IntVar, bits: i64) -> bool:
        """Give a small holder some of its bits."""
        if bits == 0:
            return False
        holder.save_domain(self.trail)
        # The highest bit has stayed exactly if the bits that went are worth less than those left.
        moved = holder.bits ^ bits > bits
        if moved:
            holder.high = holder.low + int(highest_bit(bits))
        if not bits & 1:
            skipped = lowest_bit(bits)
            holder.low += int(skipped)
            bits >>= skipped
            moved = True
        holder.bits = bits
        self._announce(holder, moved)
        return True

    def _set_domain(self, holder: IntVar, domain: Domain) -> None:
        low = domain.min() if domain.has_min() else holder.low
        high = domain.max() if domain.has_max() else holder.high
        unbounded: i64 = (0 if domain.has_min() else NO_MIN) | (0 if domain.has_max() else NO_MAX)
        moved = low != holder.low or high != holder.high or unbounded != holder.unbounded
        if not moved and domain == holder.domain():
            return
        holder.save_domain(self.trail)
        holder.low = low
        holder.high = high
        holder.unbounded = unbounded
        holder.outline = None if domain.is_interval() else domain
        self._announce_wide(holder, moved)

    def _announce_wide(self, holder: IntVar, moved: bool) -> None:
        holder.known_size = 0
        if holder.unbounded == 0 and holder.high - holder.low < WINDOW:
            holder.bits = holder.window(holder.low)
        self._announce(holder, moved)

    def _announce(self, holder: IntVar, bounds_moved: bool) -> None:
        self.statistics.prunings += 1
        if holder.bits == 1:
            holder.next_fixed = self.agenda.fixed
            self.agenda.fixed = holder
        if bounds_moved and holder.on_bounds is not None:
            self.agenda.wake(holder.on_bounds)
        if holder.on_domain is not None:
            self.agenda.wake(holder.on_domain)
        if self.listener is not None:
            self.listener.pruned(holder, self.cause)

    # Constraints

    def post(self, propagator: Propagator) -> bool:
        """Add a constraint, to run at the next `settle`. Always True, so that it chains with `and`."""
        self.statistics.constraints += 1
        if self.listener is not None:
            self.listener.posted(propagator, self.cause)
        self.attach(propagator)
        self.agenda.schedule(propagator)
        self.review(propagator)
        return True

    def review(self, propagator: Propagator) -> None:
        """Let it look for an elimination at the next fixpoint. With elimination off, none ever looks."""
        if self.eliminates():
            self.agenda.review(propagator)

    def attach(self, propagator: Propagator) -> None:
        """Let changes to its variables wake a propagator."""
        propagator.born = self.trail.boundary
        propagator.move_all()
        propagator.lane = self.agenda.lane(propagator.cost)
        for position in range(len(propagator.variables)):
            self.attach_at(propagator, position)

    def attach_at(self, propagator: Propagator, position: i64) -> None:
        var = propagator.variables[position]
        if not var.is_fixed():
            holder = var.holder()
            self.watch(holder, propagator, propagator.event, position)
            holder.attached = watch_before(holder.attached, propagator, position)
            holder.occurrences += 1

    def watch(self, holder: IntVar, propagator: Propagator, event: i64, position: i64) -> None:
        holder.save_wiring(self.trail)
        if event == FIXED:
            holder.on_fixed = watch_before(holder.on_fixed, propagator, position)
        elif event == BOUNDS:
            holder.on_bounds = watch_before(holder.on_bounds, propagator, position)
        else:
            holder.on_domain = watch_before(holder.on_domain, propagator, position)

    def entail(self, propagator: Propagator) -> bool:
        """Drop a constraint that the domains or other constraints imply. Always True."""
        self.statistics.entailments += 1
        self._retire(propagator, ENTAILED)
        return True

    def absorb(self, propagator: Propagator) -> bool:
        """Stop running a constraint whose work tables do. Always True."""
        self._retire(propagator, ABSORBED)
        for var in propagator.variables:
            link = var.holder().table
            if link is not None:
                self.review(link)
        return True

    def _retire(self, propagator: Propagator, state: i64) -> None:
        if propagator.state > QUEUED:
            return
        if propagator.born < self.trail.boundary:
            self.trail.save(propagator, propagator.born)
        propagator.state = state
        if self.listener is not None:
            self.listener.retired(propagator)

    # Propagation

    def settle(self, consistent: bool = True) -> bool:
        """Propagate and eliminate until nothing changes."""
        consistent = consistent and self._propagate()
        reviews = self.agenda.reviews
        unpaid_waves: i64 = 0
        while consistent and reviews:
            propagator = reviews.pop()
            propagator.awaits_review = False
            if propagator.is_live() and (unpaid_waves < MAX_UNPAID_WAVES or propagator.needs_review()):
                self.cause = propagator
                before, refusals = self.statistics.propagations, self.guard.refusals
                consistent = propagator.simplify(self) and self._propagate()
                # A chase that had to be stopped would go on after each elimination, ever more slowly.
                has_crept = self.guard.refusals != refusals
                if has_crept or not self.pays(self._waves, int(self.statistics.propagations - before)):
                    unpaid_waves += 1
                self._count_step()
        if not consistent:
            self.culprit = self.cause
            self.agenda.clear()
            if self.alarms:
                self.alarms.clear()
            if self.listener is not None:
                self.listener.failed(self.cause)
        elif self.listener is not None:
            self.listener.settled()
        self.cause = None
        return consistent

    def abandon(self) -> None:
        """Forget the work that is left to do, as after an exception."""
        self.agenda.clear()
        running = self.cause
        if running is not None and running.state == QUEUED:
            running.state = IDLE
        self.cause = None
        self.alarms.clear()

    def recover(self) -> None:
        self.abandon()
        self.labeling = False

    def _count_step(self) -> None:
        self.statistics.propagations += 1
        if self.statistics.propagations & POLL_MASK == 0:
            self.poll()

    def _propagate(self) -> bool:
        agenda = self.agenda
        guard = self.guard
        reviewing = self.eliminates()
        steps: i64 = 0
        while True:
            if agenda.fixed is not None:
                if not self._tell_fixed():
                    return False
                steps = 0
            propagator = agenda.pop() if steps < PATIENCE else agenda.pop_in_sweeps()
            if propagator is None:
                return True
            if propagator.state != QUEUED:
                continue
            self.cause = propagator
            if reviewing and propagator.reviewed_on_change:
                agenda.review(propagator)
            self._count_step()
            self.effort += propagator.weight
            if propagator.is_large:
                self.poll()
            steps += 1
            if steps >= PATIENCE and not guard.admits(propagator, steps, self.effort):
                propagator.state = IDLE
                if guard.refuted:
                    return False
                continue
            if not propagator.idempotent:
                propagator.state = IDLE
            consistent = propagator.propagate(self)
            if propagator.idempotent and propagator.state == QUEUED:
                propagator.state = IDLE
            if not consistent:
                return False

    def _tell_fixed(self) -> bool:
        agenda = self.agenda
        var = agenda.fixed
        while var is not None:
            agenda.fixed = var.next_fixed
            var.next_fixed = None
            watch = var.on_fixed
            while watch is not None:
                if watch.propagator.state <= QUEUED:
                    if self.listener is not None:
                        self.cause = watch.propagator
                    self.effort += watch.propagator.weight >> 1
                    if not watch.propagator.fixed(self, watch.position):
                        self.cause = watch.propagator
                        return False
                watch = watch.rest
            var = agenda.fixed
        return True

    # Labeling keeps no eliminations: they cost more than the nodes that they save.

    def begin_labeling(self) -> None:
        if self._unreviewed.value == ALL_REVIEWED:
            self._unreviewed.set(int(self.trail.size))

    def catch_up(self, is_brief: bool = False) -> bool:
        """Look for eliminations in what labeling has changed. A brief look does not start from sums."""
        since = self._unreviewed.value
        if since == ALL_REVIEWED or not self.elimination:
            return True
        for holder in self.changed_since(since):
            for propagator in constraints_on(holder):
                if not (is_brief and propagator.event == BOUNDS):
                    self.agenda.review(propagator)
        self._unreviewed.set(ALL_REVIEWED)
        return self.settle()

    def changed_since(self, trail_size: i64) -> list[IntVar]:
        """The variables whose domains were saved above that point of the trail."""
        changed: list[IntVar] = []
        entry: Entry | None = self.trail.top
        for _ in range(self.trail.size - trail_size):
            assert entry is not None
            owner = entry.owner
            if isinstance(owner, IntVar):
                changed.append(owner)
            entry = entry.below
        return changed
