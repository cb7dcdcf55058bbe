"""Binding variables, and undoing it: unification, the trail and the stack of choice points."""

from __future__ import annotations

from typing import Final, cast

from mypy_extensions import i64

from clpfd.machine.frames import FEWEST_REGISTERS, Choice, Continuation, Frame, Instruction
from clpfd.store.store import Store
from clpfd.terms.errors import error
from clpfd.terms.order import same_atomic
from clpfd.terms.term import CLOCK, Atom, Struct, Term, Var, compound, deref
from clpfd.terms.walks import PATIENCE, SAFE_DEPTH, CycleGuard, term_variables

_FIRST_TRAIL_SIZE: Final = 256
_CHOICES_SEARCHED: Final = 8
_SLOW_STEP: Final = 200
_NO_VARIABLE: Final = Var()
_UNUSED: Final = Continuation([], Instruction())

# What binding a variable to a term in which it occurs does.
UNCHECKED: Final = 0
FAILS: Final = 1
RAISES: Final = 2


class Bindings:
    """The part of the machine that backtracking restores."""

    def __init__(self, store: Store) -> None:
        self.store: Final = store
        self.registers: Final[list[Term]] = [None] * FEWEST_REGISTERS
        self.frame: Frame | None = None
        # Frames and choice points stay in their lists to be used again, so pushing allocates nothing.
        self.frames: Final[list[Frame]] = []
        self.choice = Choice(0)
        self.choices: Final = [self.choice]
        self.trail: Final = [_NO_VARIABLE] * _FIRST_TRAIL_SIZE
        self.trail_top: i64 = 0
        self._compact_at: i64 = _FIRST_TRAIL_SIZE
        # How many more compound terms the running unification may take apart by recursion.
        self._allowance: i64 = 0
        # Variables up to this serial are older than the top choice point.
        self.boundary: i64 = 0
        # Attributed variables that were bound, and have not been attended to.
        self.bound: list[Var] = []
        # Instructions that may run before the machine looks up from its loop, and those set aside.
        self.fuel: i64 = 0
        self.spare_fuel: i64 = 0
        self.surcharge: i64 = 0  # the fuel that has gone on other things than steps
        self.alerted = False
        self.occurs_check: i64 = UNCHECKED

    def hasten_poll(self) -> None:
        """For a builtin or general arithmetic, either of which may be slow."""
        self.fuel -= _SLOW_STEP
        self.surcharge += _SLOW_STEP

    def alert(self) -> None:
        """Have the machine attend to pending work before its next instruction."""
        self.alerted = True
        self.spare_fuel += self.fuel
        self.fuel = 0

    def bind(self, var: Var, value: Term) -> None:
        """Bind an unbound variable. If the value is a variable too, use `unify`."""
        var.ref = value
        if var.serial <= self.boundary:
            self._record(var)
        if var.attributes is not None:
            self._note_attributed(var)

    def bind_compound(self, var: Var, value: Term) -> bool:
        """As `bind`, for a value in which the variable might occur."""
        if self.occurs_check != UNCHECKED and self._occurs(var, value):
            return False
        self.bind(var, value)
        return True

    def _occurs(self, var: Var, value: Term) -> bool:
        occurs = var in term_variables(value)
        if occurs and self.occurs_check == RAISES:
            raise error(compound("occurs_check", var, value))
        return occurs

    def _note_attributed(self, var: Var) -> None:
        self.bound.append(var)
        self.alert()

    def _record(self, var: Var) -> None:
        if self.trail_top == len(self.trail):
            self._grow_trail()
        put(self.trail, self.trail_top, var)
        self.trail_top += 1

    def _grow_trail(self) -> None:
        self.trail.extend([_NO_VARIABLE] * len(self.trail))

    def tidy_trail(self) -> None:
        """Drop the entries that only choice points now cut away had needed, each time that it has doubled."""
        if self.trail_top < self._compact_at:
            return
        trail = self.trail
        kept: i64 = 0
        for depth in range(self.choice.depth + 1):
            choice = self.choices[depth]
            end = self.trail_top if choice is self.choice else self.choices[depth + 1].trail_top
            start, choice.trail_top = choice.trail_top, kept
            for read in range(start, end):
                var = trail[read]
                trail[read] = _NO_VARIABLE
                if var.serial <= choice.boundary:
                    trail[kept] = var
                    kept += 1
        self.trail_top = kept
        self._compact_at = 2 * kept + self.choice.depth + _FIRST_TRAIL_SIZE

    def make_old(self, since: i64) -> None:
        """The variables made since then will outlive backtracking, which must therefore unbind them."""
        if CLOCK.now != since:
            self.boundary = CLOCK.now
            for choice in self.choices:
                choice.boundary = CLOCK.now

    def bound_since(self, choice: Choice) -> list[Var]:
        """The variables older than the top choice point that were bound after it."""
        return self.trail[choice.trail_top : self.trail_top]

    def unify(self, left: Term, right: Term) -> bool:
        self._allowance = SAFE_DEPTH
        return self._unify(left, right)

    def _unify(self, left: Term, right: Term) -> bool:
        one = deref(left)
        other = deref(right)
        if one is other:
            return True
        if isinstance(one, Var):
            if not (isinstance(other, Var) and _outlives(one, other)):
                return self.bind_compound(one, other)
            self.bind(other, one)
            return True
        if isinstance(other, Var):
            return self.bind_compound(other, one)
        if isinstance(one, Struct) and isinstance(other, Struct):
            return one.functor is other.functor and self._unify_arguments(one, other)
        return not isinstance(one, Atom) and same_atomic(one, other)

    def unify_atomic(self, term: Term, value: Term) -> bool:
        """A quicker `unify`, for a value that is atomic."""
        given = deref(term)
        if isinstance(given, Var):
            self.bind(given, value)
            return True
        return given is value or (not isinstance(value, Atom) and same_atomic(given, value))

    def _unify_arguments(self, left: Struct, right: Struct) -> bool:
        self._allowance -= 1
        if self._allowance < 0:
            return self._unify_large(left, right)
        if not (self._unify(left.first, right.first) and self._unify(left.second, right.second)):
            return False
        if left.functor.arity <= 3:
            return left.rest is right.rest or self._unify(left.rest, right.rest)
        ones, others = cast("list[Term]", left.rest), cast("list[Term]", right.rest)
        for index in range(left.functor.arity - 2):
            if not self._unify(ones[index], others[index]):
                return False
        return True

    def _unify_large(self, left: Struct, right: Struct) -> bool:
        """Terms of any depth, cyclic ones included."""
        later: list[Struct] | None = None
        guard: CycleGuard | None = None
        steps: i64 = 0
        while True:
            if left.functor is not right.functor:
                return False
            steps += 1
            if steps == PATIENCE:
                guard = CycleGuard()
                self.surcharge += self.fuel
                self.fuel = 0
            arity = left.functor.arity
            if left is right or (guard is not None and guard.repeats(left, right)):
                arity = 0
            # The first pair of compound arguments comes next; any others wait.
            next_left: Struct | None = None
            next_right = right
            for index in range(arity):
                one = deref(left.arg(index))
                other = deref(right.arg(index))
                if not (isinstance(one, Struct) and isinstance(other, Struct)):
                    if not self._unify(one, other):
                        return False
                elif next_left is None:
                    next_left = one
                    next_right = other
                else:
                    if later is None:
                        later = []
                    later.append(other)
                    later.append(one)
            if next_left is not None:
                left = next_left
                right = next_right
            elif later:
                left = later.pop()
                right = later.pop()
            else:
                return True

    def reserve(self, width: i64) -> None:
        """Make sure that there are this many registers."""
        if width > len(self.registers):
            self.registers.extend([None] * (width - len(self.registers)))

    def clear_registers(self) -> None:
        for index in range(i64(len(self.registers))):
            if self.registers[index] is not None:
                self.registers[index] = None

    def height(self) -> i64:
        """The frames from this place on are free."""
        if self.frame is not None and self.frame.height > self.choice.height:
            return self.frame.height
        return self.choice.height

    def push_frame(self, continuation: Continuation) -> None:
        if continuation.inherited == 0:
            frame = self._free_frame()
            frame.parent = self.frame
            self.frame = frame
        else:
            frame = cast(Frame, self.frame)
            if frame.height <= self.choice.height:
                frame = self._copy_frame(frame, continuation)
        continuation.save(frame, self.registers)

    def _copy_frame(self, frame: Frame, continuation: Continuation) -> Frame:
        """A choice point can still return through the original."""
        copy = self.frame = self._free_frame()
        if continuation.inherited > 5:
            copy.fit(continuation.count)
        copy.copy_from(frame, continuation.inherited)
        return copy

    def _free_frame(self) -> Frame:
        place = self.height()
        if place >= len(self.frames):
            self._grow_frames(place)
        return self.frames[place]

    def _grow_frames(self, place: i64) -> None:
        while len(self.frames) <= place:
            frame = Frame(_UNUSED, None, None, None)
            self.frames.append(frame)
            frame.height = len(self.frames)

    def push_choice(self, alternative: Instruction | None, width: i64) -> Choice:
        """On backtracking, the first `width` registers are put back and the alternative runs."""
        depth = self.choice.depth + 1
        if depth == len(self.choices):
            self.choices.append(Choice(depth))
        choice = self.choices[depth]
        choice.alternative = alternative
        choice.frame = self.frame
        choice.height = self.height()
        choice.trail_top = self.trail_top
        choice.boundary = self.boundary = CLOCK.now
        choice.save(self.registers, width)
        self.mark_store(choice)
        self.choice = choice
        return choice

    def mark_store(self, choice: Choice) -> None:
        """Backtracking to the top choice point will leave the store as it is now."""
        choice.store_size = self.store.trail.size
        choice.store_tidy_at = choice.store_size + _FIRST_TRAIL_SIZE
        choice.store_boundary = self.store.trail.tick()

    def pop_choice(self) -> None:
        self.make_top(self.choices[self.choice.depth - 1])

    def make_top(self, choice: Choice) -> None:
        self.choice = choice
        self.boundary = choice.boundary
        self.store.trail.boundary = choice.store_boundary

    def undo(self, choice: Choice) -> None:
        self.unbind(choice.trail_top)
        if self.store.trail.size != choice.store_size:
            self.store.trail.undo_to(choice.store_size)

    def unbind(self, trail_top: i64) -> None:
        while self.trail_top > trail_top:
            self.trail_top -= 1
            self.trail[self.trail_top].ref = None

    def stamp_of(self, var: Var) -> i64:
        """The store's date for the newest choice point older than a variable, or -1 if that is far down."""
        depth = self.choice.depth
        lowest = depth - _CHOICES_SEARCHED
        while depth > 0 and depth > lowest:
            choice = self.choices[depth]
            if var.serial > choice.boundary:
                return choice.store_boundary
            depth -= 1
        return -1

    def tidy_store(self) -> None:
        """Compact the store's trail above the top choice point, each time that it has doubled."""
        if self.store.trail.size > self.choice.store_tidy_at:
            trail, choice = self.store.trail, self.choice
            trail.tidy(choice.store_size)
            choice.store_tidy_at = 2 * trail.size - choice.store_size + _FIRST_TRAIL_SIZE

    def release_spare_choices(self) -> None:
        """Popped choice points and frames still hold their terms."""
        del self.choices[self.choice.depth + 1 :]
        del self.frames[self.height() :]


def put(trail: list[Var], index: i64, var: Var) -> None:
    """mypyc lends a Final list to a call, but counts a reference to store in it."""
    trail[index] = var


def _outlives(one: Var, other: Var) -> bool:
    """Of two variables that unify, an attributed one stays unbound, or else the older."""
    if (one.attributes is None) != (other.attributes is None):
        return other.attributes is None
    return one.serial < other.serial
