"""all_distinct/1. Domain consistent, by Régin's matching of variables to values.

A *Hall set* is k variables with only k values between them, which no other variable can have.
A variable with more than k values is in no such set, so wide and endless domains stay out of
the graph, and most runs end after counting.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.constraints.all_different import AllDifferent
from clpfd.constraints.globals.graph import Graph
from clpfd.constraints.globals.numbering import Numbering
from clpfd.store.builder import Builder
from clpfd.store.domain import interval, union_of
from clpfd.store.integers import WINDOW
from clpfd.store.propagator import COSTLY, DOMAIN, IMPLIED, Propagator
from clpfd.store.store import Store
from clpfd.store.variable import IntVar
from clpfd.terms.term import Struct, Term, compound

# Values that lie further apart than this are numbered without their gaps, anew at each run.
MAX_DENSE_SPAN: Final = 2000
# Labeling looks for no larger Hall sets. They are rare, and each look costs the square of their size.
MAX_LABELED_HALL_SET: Final = 256


def post_distinct(store: Store, variables: list[IntVar], shown: bool) -> bool:
    return store.post(Distinct(variables, shown)) and store.post(Matching(variables))


@final
class Distinct(AllDifferent):
    """The cheap half: it deals with fixed variables and with views of one root."""

    def __init__(self, variables: list[IntVar], shown: bool) -> None:
        super().__init__(variables)
        self.shown: Final = shown

    def goal(self) -> Term:
        goal = super().goal()
        return compound("all_distinct", goal.first) if self.shown and isinstance(goal, Struct) else None


@final
class _Member:
    def __init__(self, var: IntVar) -> None:
        self.var: Final = var
        self.size: i64 = 0
        self.mask: int = 0
        self.place: int = 0  # of its matched value; a hint for the next run, so never restored
        self.parent: _Member | None = None  # in the search for an augmenting path


@final
class Matching(Propagator):
    """Looks only at the variables that are not fixed, so it needs `Distinct` beside it."""

    def __init__(self, variables: list[IntVar]) -> None:
        super().__init__(variables, DOMAIN, COSTLY)
        self.idempotent = True
        self.members: Final = [_Member(var) for var in variables]
        self.numbering = Numbering(interval(0, 0))
        self.dense_from: int | None = None  # the first value, if the numbering is of an interval
        self.graph = Graph(0)
        self.owners: list[_Member] = []  # by place; right only for the places in `matched`
        self.matched: int = 0
        self.moved = [] if len(variables) > MAX_LABELED_HALL_SET else None

    def holds(self, values: list[int]) -> bool:
        return len(set(values)) == len(values)

    def goal(self) -> Term:
        return None

    def simplify(self, store: Store) -> bool:
        return True

    def propagate(self, store: Store) -> bool:
        moved = self.moved
        if moved:
            self.moved = []
            changed = [self.variables[position] for position in moved]
            if store.labeling and not any(
                v.has_at_most(MAX_LABELED_HALL_SET) and not v.is_fixed() for v in changed
            ):
                return True
        free = [member for member in self.members if not member.var.is_fixed()]
        if len(free) < 3:
            return store.entail(self)
        for member in free:
            member.size = min(member.var.size(), len(free)) if member.var.is_finite() else len(free)
        # A member with more values than this is in no Hall set.
        limit = min(len(free) - 1, MAX_LABELED_HALL_SET) if store.labeling else len(free) - 1
        small = [member for member in free if member.size <= limit]
        while 0 < len(small) < limit:
            limit = len(small)
            small = [member for member in small if member.size <= limit]
        if not small:
            return True
        self._number_values(small)
        for member in free:
            member.mask = self.numbering.mask(member.var)
        return self._match(small) and self._prune(store, free, small, limit)

    def _number_values(self, small: list[_Member]) -> None:
        low, high = small[0].var.min(), small[0].var.max()
        for member in small:
            low, high = min(low, member.var.min()), max(high, member.var.max())
        first, size = self.dense_from, self.numbering.size
        if first is not None and first <= low and high < first + size and size <= high - low + WINDOW:
            return
        self.dense_from = low if high - low < MAX_DENSE_SPAN else None
        self.numbering = Numbering(
            union_of([m.var.domain() for m in small]) if self.dense_from is None else interval(low, high)
        )
        if len(self.owners) < self.numbering.size:
            self.owners = [self.members[0]] * self.numbering.size
            self.graph = Graph(self.numbering.size)

    def _match(self, small: list[_Member]) -> bool:
        """Give each a value of its own, keeping those of the last run where possible."""
        self.matched = 0
        for member in small:
            bit = 1 << member.place
            if member.mask & bit and not self.matched & bit:
                self.matched |= bit
                self.owners[member.place] = member
            elif not self._augment(member):
                return False
        return True

    def _augment(self, start: _Member) -> bool:
        """Search breadth first for members that can each give way to the one before."""
        seen, reached, start.parent = 0, [start], None
        for member in reached:
            taken = member.mask & self.matched
            if taken != member.mask:
                self._shift(member, (member.mask ^ taken).bit_length() - 1)
                return True
            fresh = taken ^ (taken & seen)
            seen |= fresh
            while fresh:
                place = fresh.bit_length() - 1
                fresh ^= 1 << place
                self.owners[place].parent = member
                reached.append(self.owners[place])
        return False

    def _shift(self, member: _Member | None, place: int) -> None:
        self.matched |= 1 << place
        while member is not None:
            self.owners[place] = member
            member.place, place = place, member.place
            member = member.parent

    def _prune(self, store: Store, free: list[_Member], small: list[_Member], limit: i64) -> bool:
        """A member can take another's value only if the two are on a cycle of members that give way."""
        matched, vertices = self.matched, self.graph.vertices
        loose = -1  # the place of a member that has an unmatched value
        for member in small:
            if member.mask & matched == member.mask:
                vertices[member.place].successors = member.mask
            else:  # it gives way at no cost, which closes a cycle with anyone
                vertices[member.place].successors, loose = matched, member.place
        self.graph.find_components(matched)
        in_hall_sets = matched if loose < 0 else matched ^ vertices[loose].component
        for member in free if in_hall_sets else []:
            lost = member.mask & in_hall_sets
            if member.size <= limit:
                lost ^= lost & vertices[member.place].component
            if lost and not self.numbering.remove(store, member.var, lost):
                return False
        return True

    def lower(self, builder: Builder) -> None:
        """`Distinct` says the same."""
        builder.prunes_otherwise(True)

    def role(self) -> int:
        return IMPLIED
