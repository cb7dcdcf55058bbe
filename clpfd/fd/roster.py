"""A list of the variables that have been given constraints or goals, kept only while someone asks for it."""

from __future__ import annotations

from typing import Final, cast, final

from clpfd.store.store import Store
from clpfd.store.trail import Entry, Reversible, Undo
from clpfd.terms.term import Var, deref

_FIRST_SWEEP: Final = 256


@final
class Roster(Reversible):
    """With `most`, it forgets the oldest beyond so many: a long run must not keep its garbage alive."""

    def __init__(self, store: Store, most: int | None) -> None:
        self.store: Final = store
        self.outer: Final = roster_of(store)
        self.most: Final = most
        self._variables: list[Var] = []
        self._until_sweep = _FIRST_SWEEP
        self._stamp = store.trail.boundary

    def add(self, var: Var) -> None:
        trail = self.store.trail
        if self._stamp < trail.boundary:
            entry = trail.save(self, self._stamp)
            entry.value, entry.low = self._variables, len(self._variables)
            self._stamp = trail.boundary
        self._until_sweep -= 1
        if self._until_sweep == 0:
            kept = self.variables()
            self._variables = kept if self.most is None else kept[-self.most :]
            self._until_sweep = _FIRST_SWEEP + len(kept)
        self._variables.append(var)

    def restore(self, entry: Entry) -> None:
        self._variables = cast("list[Var]", entry.value)
        del self._variables[entry.low :]
        self._stamp = entry.stamp

    def variables(self) -> list[Var]:
        """Those that are still unbound and have attributes, each once."""
        terms = [deref(var) for var in self._variables]
        return list({term: 0 for term in terms if isinstance(term, Var) and term.attributes is not None})


def roster_of(store: Store) -> Roster | None:
    return cast("Roster | None", store.roster)


def set_roster(store: Store, roster: Roster | None) -> None:
    before = store.roster
    store.trail.save(Undo(lambda _: setattr(store, "roster", before)))
    store.roster = roster


def enrol(store: Store, var: Var) -> None:
    roster = roster_of(store)
    if roster is not None:
        roster.add(var)
