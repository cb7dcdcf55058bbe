"""global_cardinality/2,3: each key is taken by as many variables as its count says.

A count lies between the variables that have its key and those that can.
Given their bounds, the variables are domain consistent, by Régin's flow: place every variable
at a key so that all loads are within bounds, and keep the moves that other moves can make up for.
"""

from __future__ import annotations

from collections import Counter
from typing import Final, final

from mypy_extensions import i64

from clpfd.constraints.globals.graph import Graph
from clpfd.constraints.globals.numbering import Numbering
from clpfd.store.domain import of_values
from clpfd.store.propagator import COSTLY, DOMAIN, Propagator
from clpfd.store.store import Store
from clpfd.store.variable import IntVar
from clpfd.terms.term import Term, atom, compound, make_list


@final
class _Key:
    def __init__(self, value: int, count: IntVar, bit: int) -> None:
        self.value: Final = value
        self.count: Final = count
        self.bit: Final = bit
        self.place: Final = bit.bit_length() - 1
        self.fixed: i64 = 0  # variables that have it
        self.possible: i64 = 0  # other variables that can
        # How many of those others must take it, may take it, and are placed at it.
        self.least: i64 = 0
        self.most: i64 = 0
        self.load: i64 = 0
        self.entrant: _Item | None = None  # who would move here, in the search for a path


@final
class _Item:
    def __init__(self, var: IntVar, key: _Key) -> None:
        self.var: Final = var
        self.mask: int = 0
        self.key = key  # where it is placed; a hint for the next run, so never restored
        self.next: _Item | None = None  # among those that are not fixed

    def move_to(self, key: _Key) -> None:
        self.key.load -= 1
        key.load += 1
        self.key = key


@final
class Cardinality(Propagator):
    """There is at least one key, and the variables have no other values when this is posted."""

    def __init__(self, store: Store, items: list[IntVar], counts: dict[int, IntVar], by_flow: bool) -> None:
        super().__init__([*items, *counts.values()], DOMAIN, COSTLY)
        self.by_flow: Final = by_flow
        numbering = Numbering(of_values(list(counts)))
        keys = [_Key(value, count, numbering.mask(store.constant(value))) for value, count in counts.items()]
        self.numbering: Final = numbering
        self.keys: Final = keys
        self.items: Final = [_Item(var, keys[0]) for var in items]
        self.graph: Final = Graph(numbering.size)
        self.key_at: Final = [keys[0]] * numbering.size
        for key in keys:
            self.key_at[key.place] = key
        self.free: _Item | None = None

    def holds(self, values: list[int]) -> bool:
        size = len(self.items)
        found = Counter(values[:size])
        return sum(values[size:]) == size and [found[key.value] for key in self.keys] == values[size:]

    def goal(self) -> Term:
        items = make_list([item.var for item in self.items])
        pairs = make_list([compound("-", key.value, key.count) for key in self.keys])
        options = [] if self.by_flow else [make_list([compound("consistency", atom("value"))])]
        return compound("global_cardinality", items, pairs, *options)

    def propagate(self, store: Store) -> bool:
        self._count()
        if not self._prune_counts(store):
            return False
        if self.free is None:
            return store.entail(self)
        full = 0
        needed = 0
        for key in self.keys:
            key.least = key.count.min() - int(key.fixed)
            key.most = key.count.max() - int(key.fixed)
            if key.possible and key.most == 0:
                full |= key.bit
            elif key.possible and key.least == key.possible:
                needed |= key.bit
        if full or needed:  # this prunes, so the flow can wait for the next run
            return self._prune_by_counts(store, full, needed)
        return not self.by_flow or (self._place_items() and self._prune_by_flow(store))

    def _count(self) -> None:
        for key in self.keys:
            key.fixed = key.possible = key.load = 0
        self.free = None
        for item in self.items:
            mask = item.mask = self.numbering.mask(item.var)
            if item.var.is_fixed():
                self._last_key(mask).fixed += 1
                continue
            item.next = self.free
            self.free = item
            while mask:
                key = self._last_key(mask)
                key.possible += 1
                mask ^= key.bit

    def _last_key(self, mask: int) -> _Key:
        return self.key_at[mask.bit_length() - 1]

    def _prune_counts(self, store: Store) -> bool:
        for key in self.keys:
            most = int(key.fixed + key.possible)
            if not (store.at_least(key.count, int(key.fixed)) and store.at_most(key.count, most)):
                return False
        return True

    def _prune_by_counts(self, store: Store, full: int, needed: int) -> bool:
        item = self.free
        while item is not None:
            owed = item.mask & needed
            if owed and not store.assign(item.var, self._last_key(owed).value):
                return False
            if item.mask & full and not self.numbering.remove(store, item.var, item.mask & full):
                return False
            item = item.next
        return True

    def _place_items(self) -> bool:
        item = self.free
        while item is not None:
            if not item.mask & item.key.bit:
                item.key = self._last_key(item.mask)
            item.key.load += 1
            item = item.next
        for key in self.keys:
            while key.load > key.most:
                if not self._shift(key.bit, self._with_room()):
                    return False
        for key in self.keys:
            while key.load < key.least:
                if not self._shift(self._with_surplus(), key.bit):
                    return False
        return True

    def _with_room(self) -> int:
        mask = 0
        for key in self.keys:
            if key.load < key.most:
                mask |= key.bit
        return mask

    def _with_surplus(self) -> int:
        mask = 0
        for key in self.keys:
            if key.load > key.least:
                mask |= key.bit
        return mask

    def _shift(self, sources: int, targets: int) -> bool:
        """Move items along a path, so that one of the sources loses one and one of the targets gains one."""
        reached = sources
        before = 0
        item: _Item | None = None
        while not reached & targets:
            if item is None:
                if reached == before or self.free is None:
                    return False
                before = reached
                item = self.free
            fresh = item.mask ^ (item.mask & reached) if item.key.bit & reached else 0
            reached |= fresh
            while fresh:
                key = self._last_key(fresh)
                key.entrant = item
                fresh ^= key.bit
            item = item.next
        key = self._last_key(reached & targets)
        while not key.bit & sources:
            entrant = key.entrant
            assert entrant is not None
            vacated = entrant.key
            entrant.move_to(key)
            key = vacated
        return True

    def _prune_by_flow(self, store: Store) -> bool:
        vertices = self.graph.vertices
        surplus = self._with_surplus()
        among = 0
        for key in self.keys:
            if key.possible:
                among |= key.bit
                # A key with room takes one more, and then any key with a surplus may have one fewer.
                vertices[key.place].successors = surplus if key.load < key.most else 0
        item = self.free
        while item is not None:
            vertices[item.key.place].successors |= item.mask
            item = item.next
        self.graph.find_components(among)
        item = self.free
        while item is not None:
            lost = item.mask ^ (item.mask & vertices[item.key.place].component)
            if lost and not self.numbering.remove(store, item.var, lost):
                return False
            item = item.next
        return True
