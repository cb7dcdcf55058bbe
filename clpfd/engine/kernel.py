"""The kernel: one array of state, a trail that is also the queue of events, and the loop over it.

A variable is an even slot of the state, which holds its lower bound. The next slot is its negation, so
the upper bound of v is -state[v ^ 1], and raising a lower bound is the only way in which bounds move.
A variable that can have holes also has words of bits. Rules keep what they must undo in further slots.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import FULL_WORD, WORD, WORD_BITS, WORD_MASK, Stack, atom_of, filled, put, widened
from clpfd.store.integers import count_bits, highest_bit, low_bits, lowest_bit
from clpfd.store.rows import SLOT_BITS, SLOT_MASK, SLOTS
from clpfd.vectors import vec

# A propagation that adds more than this to the trail, and some for each slot, may be creeping.
CREEP_LIMIT: Final = 1 << 17
# The tag of a watch that only schedules its rule, which saves the call of `notify`.
WAKE: Final = -1 << 40


class Rule:
    """The flat form of a propagator, or of many of one kind."""

    def __init__(self, layout: Layout, is_costly: bool = False) -> None:
        self.number: Final[i64] = len(layout.rules)
        self.is_costly: Final = is_costly
        self.is_queued = False
        layout.rules.append(self)

    def notify(self, kernel: Kernel, tag: i64, was: i64, now: i64) -> bool:
        """A slot that it watches under this tag has changed. Cheap rules act at once."""
        kernel.schedule(self)
        return True

    def run(self, kernel: Kernel) -> bool:
        """Prune from scratch. It runs at the start, and when scheduled, after all notifications."""
        return True

    def cause(self, detail: i64) -> i64:
        """What to give the kernel with a bound, so that `explain` gets the detail back."""
        return detail * SLOTS + self.number

    def explain(self, kernel: Kernel, atom: i64, detail: i64, time: i64, reasons: Stack) -> None:
        """Push atoms that held before that place of the trail, and imply the atom.

        By default, those that the rule pushed on `kernel.reasons` before `close_reason`.
        """
        noted = kernel.reasons
        for index in range(noted.items[detail], detail):
            reasons.push(noted.items[index])

    def passes_on(self, source: i64, target: i64, detail: i64) -> bool:
        """Whether that explanation still holds with the bounds of both slots moved by any one amount."""
        return False

    def close_reason(self, kernel: Kernel, start: i64) -> i64:
        """The cause made of the atoms in `kernel.reasons` from `start` on."""
        kernel.reasons.push(start)
        return self.cause(kernel.reasons.size - 1)


@final
class Layout:
    """The slots, the rules and who watches what, while a kernel is being put together."""

    def __init__(self) -> None:
        self.state: Final = Stack()
        self.words: Final = Stack()  # for a variable with holes, the slot of its first word; otherwise 0
        self.origins: Final = Stack()  # and the value of that word's first bit
        self.owners: Final = Stack()  # the variable that each slot belongs to, or 0
        self.rules: Final[list[Rule]] = []
        self.watches: Final = Stack()  # the event, the rule and the tag of each
        self.new_var(0, 0)

    def new_cell(self, value: i64) -> i64:
        self.state.push(value)
        self.words.push(0)
        self.origins.push(0)
        self.owners.push(0)
        return self.state.size - 1

    def new_var(self, low: i64, high: i64) -> i64:
        if self.state.size & 1:
            self.new_cell(0)
        var = self.new_cell(low)
        self.new_cell(-high)
        self.owners.items[var] = self.owners.items[var + 1] = var
        return var

    def low(self, var: i64) -> i64:
        return self.state.items[var]

    def high(self, var: i64) -> i64:
        return -self.state.items[var ^ 1]

    def give_words(self, var: i64, words: list[int]) -> None:
        """Let an even variable have holes. The words start at its lower bound."""
        self.words.items[var] = self.words.items[var + 1] = self.state.size
        self.origins.items[var] = self.origins.items[var + 1] = self.low(var)
        for word in words:
            slot = self.new_cell(word)
            self.owners.items[slot] = var

    def word_count(self, var: i64) -> i64:
        return ((self.high(var) - self.low(var)) >> WORD_BITS) + 1 if self.words.items[var] else 0

    def watch(self, slot: i64, rule: Rule, tag: i64 = 0, only_fixed: bool = False) -> None:
        self.watches.push(2 * (slot & -2) + 1 if only_fixed else 2 * slot)
        self.watches.push(rule.number)
        self.watches.push(tag)

    def watch_bounds(self, var: i64, rule: Rule, tag: i64 = 0) -> None:
        self.watch(var, rule, tag)
        self.watch(var ^ 1, rule, tag)

    def watch_domain(self, var: i64, rule: Rule, tag: i64 = 0) -> None:
        count = self.word_count(var)
        for index in range(count):
            self.watch(self.words.items[var] + index, rule, tag)
        if count != 1:  # a sole word changes whenever a bound does
            self.watch_bounds(var, rule, tag)


@final
class Kernel:
    def __init__(self, layout: Layout, learns: bool) -> None:
        size = layout.state.size + 1  # so that every slot has a neighbour
        self.state: Final[vec[i64]] = layout.state.copy(size)
        self.seen: Final[vec[i64]] = layout.state.copy(size)  # as the watchers were last told
        self.words: Final[vec[i64]] = layout.words.frozen()
        self.origins: Final[vec[i64]] = layout.origins.frozen()
        self.owners: Final[vec[i64]] = layout.owners.frozen()
        self.rules: Final[vec[Rule]] = vec[Rule](layout.rules)
        # The watches of an event are from its start to the next one's. Slot s changing is the event 2s,
        # and variable v becoming fixed is 2v + 1.
        self.watch_starts: Final[vec[i64]] = filled(2 * size + 2)
        self.watchers: Final[vec[Rule]] = vec[Rule]([layout.rules[0]] * (layout.watches.size // 3))
        self.tags: Final[vec[i64]] = filled(layout.watches.size // 3)
        # Pairs of a slot and its old value. The watchers have been told of those before `head`.
        self.trail: vec[i64] = filled(256)
        self.top: i64 = 0
        self.head: i64 = 0
        self.cheap: Final = Queue(len(layout.rules))
        self.costly: Final = Queue(len(layout.rules))
        self.effort: i64 = 0  # roughly in proportion to time, and the same on every machine
        self.patience: i64 = CREEP_LIMIT + 16 * size
        self.is_creeping = False
        # For learning. Beside each pair of the trail: its cause, and its slot's place before that.
        self.learns: Final = learns
        self.causes: vec[i64] = filled(256 if learns else 0)
        self.latest: Final[vec[i64]] = filled(size if learns else 0, -1)  # each slot's last place
        self.roots: Final[vec[i64]] = layout.state.copy(size)  # the bounds that need no reason
        self.depth: i64 = 0  # the decisions that are open
        self.reasons: Final = Stack()
        self.refused: i64 = 0  # the atom that could not be made true
        self.refused_cause: i64 = 0
        self._sort_watches(layout)

    def _sort_watches(self, layout: Layout) -> None:
        watches, starts = layout.watches.items, self.watch_starts
        for index in range(0, layout.watches.size, 3):
            starts[watches[index] + 2] += 1
        for event in range(2, len(starts)):
            starts[event] += starts[event - 1]
        for step in range(0, layout.watches.size, 3):
            # The last rules are the nogoods, whose reasons are the shortest. For learning, they come first.
            index = layout.watches.size - 3 - step if self.learns else step
            place = starts[watches[index] + 1]
            starts[watches[index] + 1] = place + 1
            self.watchers[place] = self.rules[watches[index + 1]]
            self.tags[place] = watches[index + 2]

    # Reading

    def high(self, var: i64) -> i64:
        return -self.state[var ^ 1]

    def is_fixed(self, var: i64) -> bool:
        return self.state[var] + self.state[var ^ 1] == 0

    def holds(self, atom: i64) -> bool:
        return self.state[atom & SLOT_MASK] >= atom >> SLOT_BITS

    def denies(self, atom: i64) -> bool:
        return self.state[(atom & SLOT_MASK) ^ 1] + (atom >> SLOT_BITS) > 0

    def low_at(self, var: i64, time: i64) -> i64:
        """The lower bound before that place of the trail."""
        low = self.state[var]
        place = self.latest[var]
        while place >= time:
            low = self.trail[place + 1]
            place = self.causes[place + 1]
        return low

    def window(self, var: i64, start: i64) -> i64:
        """A word with the values of an even variable from `start` on."""
        first = max(self.state[var] - start, 0)
        last = min(self.high(var) - start, WORD_MASK)
        if first > last:
            return 0
        bits = low_bits(last - first + 1)
        if self.words[var]:
            place = start + first - self.origins[var]
            slot = self.words[var] + (place >> WORD_BITS)
            skipped = place & WORD_MASK
            members = self.state[slot] >> skipped
            if skipped + last - first >= WORD:
                members |= self.state[slot + 1] << (WORD - skipped)
            bits &= members
        return bits << first

    def size(self, var: i64) -> i64:
        var &= -2
        low, high = self.state[var], self.high(var)
        if not self.words[var]:
            return high - low + 1
        if high - self.origins[var] < WORD:
            return count_bits(self.state[self.words[var]])
        size: i64 = 0
        while low <= high:
            size += count_bits(self.window(var, low))
            low += WORD
        return size

    # Narrowing. Each method returns False if it would leave no value.

    def set(self, slot: i64, value: i64) -> None:
        top = self.top
        if top == len(self.trail):
            self._grow()
        trail = self.trail
        trail[top] = slot
        trail[top + 1] = self.state[slot]
        self.top = top + 2
        put(self.state, slot, value)

    def _grow(self) -> None:
        self.trail = widened(self.trail, len(self.trail), 2 * len(self.trail))
        self.causes = widened(self.causes, len(self.causes), 2 * len(self.causes))

    def lift(self, var: i64, bound: i64, cause: i64 = -1) -> bool:
        """Raise the lower bound."""
        return bound <= self.state[var] or self._lift(var, bound, cause)

    def _lift(self, var: i64, bound: i64, cause: i64) -> bool:
        if bound + self.state[var ^ 1] > 0:
            # The weakest atom past the limit of values is as false as any.
            self.refused = atom_of(var, min(bound, 1 - self.roots[var ^ 1]))
            self.refused_cause = cause
            return False
        if self.words[var]:
            bound = self._round_down(var, -bound) if var & 1 else self._round_up(var, bound)
        self.set(var, bound)
        if self.learns:
            place, causes = self.top - 2, self.causes
            causes[place] = cause
            causes[place + 1] = self.latest[var]
            put(self.latest, var, place)
        return True

    def impose(self, atom: i64, cause: i64 = -1) -> bool:
        return self.lift(atom & SLOT_MASK, atom >> SLOT_BITS, cause)

    def fail(self, cause: i64 = -1) -> bool:
        return self.lift(0, 1, cause)

    def _round_up(self, var: i64, value: i64) -> i64:
        """Clear the bits below a value in its word. Whole words outside the bounds are never read."""
        place = value - self.origins[var]
        slot = self.words[var] + (place >> WORD_BITS)
        bits = self.state[slot] & ~low_bits(place & WORD_MASK)
        while bits == 0:
            slot += 1
            bits = self.state[slot]
        if bits != self.state[slot]:
            self.set(slot, bits)
        return self.origins[var] + (slot - self.words[var]) * WORD + lowest_bit(bits)

    def _round_down(self, var: i64, value: i64) -> i64:
        place = value - self.origins[var]
        slot = self.words[var] + (place >> WORD_BITS)
        bits = self.state[slot] & low_bits((place & WORD_MASK) + 1)
        while bits == 0:
            slot -= 1
            bits = self.state[slot]
        if bits != self.state[slot]:
            self.set(slot, bits)
        return -self.origins[var] - (slot - self.words[var]) * WORD - highest_bit(bits)

    def assign(self, var: i64, value: i64) -> bool:
        return self.lift(var, value) and self.lift(var ^ 1, -value)

    def remove(self, var: i64, value: i64) -> bool:
        """With no words, only a bound can go. So whoever removes must do so again once it is fixed."""
        if var & 1:
            var, value = var - 1, -value
        low, high = self.state[var], self.high(var)
        if value <= low:
            return value < low or self._lift(var, value + 1, -1)
        if value >= high:
            return value > high or self._lift(var + 1, 1 - value, -1)
        if self.words[var]:
            place = value - self.origins[var]
            slot = self.words[var] + (place >> WORD_BITS)
            bits = self.state[slot] & ~(low_bits(place & WORD_MASK) + 1)
            if bits != self.state[slot]:
                self.set(slot, bits)
        return True

    def set_sole_word(self, var: i64, bits: i64) -> bool:
        """Give an even variable that has one word some of its bits."""
        if bits == 0:
            return False
        self.set(self.words[var], bits)
        low, high = self.origins[var] + lowest_bit(bits), self.origins[var] + highest_bit(bits)
        if low != self.state[var]:
            self.set(var, low)
        if high != self.high(var):
            self.set(var + 1, -high)
        return True

    def strip(self, var: i64, start: i64, bits: i64) -> bool:
        """Remove the values of an even variable that a word from `start` on has."""
        bits &= self.window(var, start) & FULL_WORD
        if bits and self.words[var] and self.high(var) - self.origins[var] < WORD:
            shift = start - self.origins[var]
            bits = bits << shift if shift >= 0 else bits >> -shift
            return self.set_sole_word(var, self.state[self.words[var]] ^ bits)
        while bits:
            if not self.remove(var, start + lowest_bit(bits)):
                return False
            bits &= bits - 1
        return True

    # Propagation

    def schedule(self, rule: Rule) -> None:
        if not rule.is_queued:
            rule.is_queued = True
            if rule.is_costly:
                self.costly.push(rule.number)
            else:
                self.cheap.push(rule.number)

    def start(self) -> bool:
        for rule in self.rules:
            self.schedule(rule)
        return self.propagate()

    def propagate(self) -> bool:
        """Reach a fixpoint. After False, `undo` must follow, unless `is_creeping`: then it may go on."""
        ceiling = self.top + self.patience
        self.is_creeping = False
        while True:
            while self.head < self.top:
                if self.head > ceiling:
                    self.is_creeping = True
                    return False
                slot = self.trail[self.head]
                self.head += 2
                was, now = self.seen[slot], self.state[slot]
                if was != now:
                    put(self.seen, slot, now)
                    if not self._tell(2 * slot, was, now):
                        return False
                    if now + self.seen[slot ^ 1] == 0 and not self._tell(2 * (slot & -2) + 1, was, now):
                        return False
            if self.cheap.first != self.cheap.end:
                rule = self.rules[self.cheap.pop()]
            elif self.costly.first != self.costly.end:
                rule = self.rules[self.costly.pop()]
            else:
                return True
            rule.is_queued = False
            self.effort += 2
            if not rule.run(self):
                return False

    def _tell(self, event: i64, was: i64, now: i64) -> bool:
        first, end = self.watch_starts[event], self.watch_starts[event + 1]
        self.effort += 1 + end - first
        for index in range(first, end):
            tag = self.tags[index]
            if tag == WAKE:
                self.schedule(self.watchers[index])
            elif not self.watchers[index].notify(self, tag, was, now):
                return False
        return True

    def undo(self, mark: i64) -> None:
        """Go back to a `top` at which there was a fixpoint."""
        top, trail, state, seen = self.top, self.trail, self.state, self.seen
        while top > mark:
            top -= 2
            slot, old = trail[top], trail[top + 1]
            state[slot] = old
            seen[slot] = old
        self.top = self.head = mark
        while self.cheap.first != self.cheap.end:
            self.rules[self.cheap.pop()].is_queued = False
        while self.costly.first != self.costly.end:
            self.rules[self.costly.pop()].is_queued = False

    def compact(self, mark: i64) -> None:
        """At a fixpoint: since the mark, keep only the oldest value of each slot."""
        is_kept = filled(len(self.state))
        kept = mark
        for place in range(mark, self.top, 2):
            slot = self.trail[place]
            if not is_kept[slot]:
                is_kept[slot] = 1
                self.trail[kept] = slot
                self.trail[kept + 1] = self.trail[place + 1]
                kept += 2
        self.top = self.head = kept


@final
class Queue:
    """A ring of the numbers of rules, with room for all."""

    def __init__(self, rules: i64) -> None:
        self.mask: Final[i64] = low_bits(highest_bit(rules) + 1)
        self.items: Final[vec[i64]] = filled(self.mask + 1)
        self.first: i64 = 0
        self.end: i64 = 0

    def push(self, number: i64) -> None:
        put(self.items, self.end, number)
        self.end = (self.end + 1) & self.mask

    def pop(self) -> i64:
        number = self.items[self.first]
        self.first = (self.first + 1) & self.mask
        return number
