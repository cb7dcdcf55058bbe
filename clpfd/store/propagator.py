"""What the store asks of a constraint."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Final, final

from mypy_extensions import i64

from clpfd.store.domain import of_rising
from clpfd.store.trail import Entry, Reversible
from clpfd.store.variable import IntVar

if TYPE_CHECKING:
    from clpfd.store.agenda import Lane
    from clpfd.store.builder import Builder
    from clpfd.store.store import Store

# A function of a root is tabulated while the root has at most this many values.
TABLE_LIMIT: Final = 1024
_READINGS_PER_VALUE: Final = 4  # so many readings of a view take as long as listing one value of a table
# A look for a constraint's partners sees only this many, the newest, of those on a variable.
MAX_PARTNERS: Final = 500

# A propagator on more variables may run so long that the store checks for interrupts before each run.
MANY_VARIABLES: Final = 100
# Large constraints follow only what changes. Tests, whose models are small, ask that of all.
FOLLOWS_ALL: Final = os.environ.get("CLPFD_TALLY") == "all"

# The events that wake a propagator. Each includes those before it.
FIXED: Final = 0
BOUNDS: Final = 1
DOMAIN: Final = 2

# Cheap propagators run first.
CHEAP: Final = 0
LINEAR: Final = 1
COSTLY: Final = 2

# What a builder gains by knowing of a constraint.
ANY: Final = 0
NAMES_VALUE: Final = 1  # it gives `X #= V` a truth value. It is lowered first, so that others use the same.
APART: Final = 2  # it only says that its variables differ
GREATEST: Final = 3  # the last of its three variables is the greater of the others
IMPLIED: Final = 4  # others say all that it does
LOGIC: Final = 5  # it says nothing but nogoods

# The states of a propagator.
IDLE: Final = 0
QUEUED: Final = 1
ABSORBED: Final = 2  # tables do its work, but answers still show it
ENTAILED: Final = 3  # the domains imply it, or another constraint has taken its place


@final
class Inequality:
    """sum(coefficient * holder) <= limit."""

    def __init__(self, coefficients: dict[IntVar, int], limit: int) -> None:
        self.coefficients: Final = coefficients
        self.limit: Final = limit
        self.source: Propagator | None = None
        self.addends: tuple[Inequality, Inequality] | None = None  # if it is a sum of multiples of two
        self.is_rounded = False  # and so is stronger than their sum


class Propagator(Reversible):
    """A constraint: its meaning (`holds`), its pruning (`propagate`) and its printed form (`goal`).

    Any variable may be fixed, a view, or the same as another. Pruning may be weak, but it must
    fail if all the variables are fixed and the constraint does not hold.
    """

    def __init__(self, variables: list[IntVar], event: i64, cost: i64) -> None:
        self.variables = variables
        self.event: Final = event
        self.cost: Final = cost
        self.weight: i64 = len(variables) * (1 + cost) + 12 * cost * cost  # about the steps of a run
        self.is_large: Final = len(variables) > MANY_VARIABLES
        self.idempotent = False  # if True, its own prunings do not wake it
        # If False, `simplify` is called only after posting and substitution.
        self.reviewed_on_change = True
        self.state: i64 = IDLE
        self.born: i64 = 0
        self.lane: Lane | None = None
        self.next_queued: Propagator | None = None
        self.moved: list[int] | None = None  # if it sets a list, the positions that wake it are added
        self.awaits_review = False
        self.visit: i64 = 0
        self.runs: i64 = 0  # since `runs_since`, to notice creeping bounds
        self.runs_since: i64 = 0
        self.has_crept = False  # so far that it was stopped

    def holds(self, values: list[int]) -> bool:
        """Whether these values of `variables` satisfy the constraint."""
        raise NotImplementedError

    def propagate(self, store: Store) -> bool:
        """Remove values that are in no solution. False means that there is none."""
        raise NotImplementedError

    def goal(self) -> object:
        """The constraint as a Prolog goal with `IntVar`s for leaves, or None if others imply it."""
        raise NotImplementedError

    def lower(self, builder: Builder) -> None:
        """Put it to the engine or to CP-SAT. By default it is only checked, once its variables are fixed."""
        if self.role() != IMPLIED:
            name = f"the constraint {type(self).__name__}"
            builder.check(name, lambda values: 0 if self.holds(values) else None, self.variables, None)

    def role(self) -> int:
        return ANY

    def makes_holes(self) -> bool:
        """Whether what it says to a builder can take values from within a domain."""
        return self.event != BOUNDS and self.role() != IMPLIED

    def scope(self) -> list[IntVar]:
        """Variables whose values decide whether it holds."""
        return self.variables

    def fixed(self, store: Store, position: i64) -> bool:
        """With the event FIXED: `variables[position]` is now fixed. It may be said twice."""
        store.agenda.schedule(self)
        return True

    def substitute(self, store: Store) -> bool:
        """One of its holders has become an affine view. Those that read through views need do nothing."""
        return True

    def simplify(self, store: Store) -> bool:
        """Look for an elimination. Called at a fixpoint, outside labeling, after any change."""
        free: i64 = 0
        for var in self.variables:
            free += 0 if var.is_fixed() else 1
            if free == 2:
                return self.narrow_sole_root(store)
        return True

    def needs_review(self) -> bool:
        """Whether `propagate` has left work to `simplify`, which then may not be skipped."""
        return False

    def inequalities(self) -> list[Inequality]:
        """Linear consequences of the constraint, from which a cycle can be refuted."""
        return []

    def envelope(self) -> list[Inequality]:
        """Those, and any that are worth their cost only once bounds creep."""
        return self.inequalities()

    def move_all(self) -> None:
        """When it is new; and after a substitution, as a new view may have fewer values and wakes nobody."""
        if self.moved is not None:
            self.moved = list(range(len(self.variables)))

    def is_live(self) -> bool:
        return self.state <= QUEUED

    def narrow_sole_root(self, store: Store) -> bool:
        """If all the variables are functions of one small root, keep only its values that satisfy them."""
        root = sole_root(self.variables)
        if root is None or not root.has_at_most(TABLE_LIMIT):
            return True
        if not store.pays(store.tables, listing_work(root, self.variables) // _READINGS_PER_VALUE):
            return True
        kept = [v for v in root.values() if self.holds([value_at(var, v) for var in self.variables])]
        store.absorb(self)
        return store.restrict(root, of_rising(kept))

    def restore(self, entry: Entry) -> None:
        self.state = IDLE


@final
class Watch:
    """An immutable list of propagators, each with the position at which it has the variable."""

    def __init__(self, propagator: Propagator, position: i64, rest: Watch | None) -> None:
        self.propagator: Final = propagator
        self.position: Final = position
        self.rest: Final = rest


def watch_before(rest: Watch | None, propagator: Propagator, position: i64) -> Watch:
    while rest is not None and rest.propagator.state == ENTAILED:
        rest = rest.rest
    return Watch(propagator, position, rest)


def constraints_on(holder: IntVar, newest: i64 = -1) -> list[Propagator]:
    """Those that are live or absorbed, oldest first, of all or of the newest few. One may come twice."""
    found: list[Propagator] = []
    watch = holder.attached
    while watch is not None and newest != 0:
        newest -= 1
        if watch.propagator.state != ENTAILED:
            found.append(watch.propagator)
        watch = watch.rest
    found.reverse()
    return found


def free_holders(variables: list[IntVar]) -> set[IntVar]:
    return {var.holder() for var in variables if not var.is_fixed()}


def repeats_a_holder(variables: list[IntVar]) -> bool:
    return len(free_holders(variables)) < sum([not var.is_fixed() for var in variables])


def free_roots(variables: list[IntVar], most: int) -> list[IntVar]:
    """The roots of the variables that are not fixed. Stops at one more than `most`."""
    roots: list[IntVar] = []
    for var in variables:
        if not var.is_fixed() and var.root() not in roots:
            roots.append(var.root())
            if len(roots) > most:
                break
    return roots


def sole_root(variables: list[IntVar]) -> IntVar | None:
    roots = free_roots(variables, 1)
    return roots[0] if len(roots) == 1 else None


def listing_work(root: IntVar, variables: list[IntVar]) -> int:
    """The readings that it takes to list some functions of a small root. A long number counts as several."""
    readings = 0
    for var in variables:
        readings += 1 + (max(abs(var.min()), abs(var.max())).bit_length() >> 8)
    return root.size() * readings


def value_at(var: IntVar, root_value: int) -> int:
    """The value of a variable that is fixed or a function of the root."""
    return var.value() if var.is_fixed() else var.from_root(root_value)
