"""automaton/3: the variables spell a word that a finite automaton accepts.

Domain consistent, on Pesant's layered graph: between two letters, it keeps the states that are on a path
from a source to a sink. A change spreads only as far as it removes states. Sets of states are bit masks.
"""

from __future__ import annotations

from typing import Final, final

from clpfd.constraints.pairs import places_of
from clpfd.store.builder import Builder
from clpfd.store.propagator import COSTLY, DOMAIN, Propagator
from clpfd.store.rows import FALSE, TRUE
from clpfd.store.store import Store
from clpfd.store.trail import Cell
from clpfd.store.variable import IntVar
from clpfd.terms.term import Term, compound, make_list


@final
class Arc:
    def __init__(self, source: int, target: int) -> None:
        self.source: Final = 1 << source
        self.target: Final = 1 << target


@final
class Automaton(Propagator):
    def __init__(
        self,
        store: Store,
        word: list[IntVar],
        arcs: dict[int, list[Arc]],
        sources: int,
        sinks: int,
        shown: list[Term],
    ) -> None:
        """The arcs are by label, and the word has no other values. `shown` is what the program wrote."""
        super().__init__(word, DOMAIN, COSTLY)
        self.moved = []
        self._states: Final = [Cell(store.trail, -1) for _ in range(len(word) + 1)]  # before each letter
        self._states[0].value = sources
        self._states[-1].value &= sinks
        self.arcs: Final = arcs
        self.sources: Final = sources
        self.sinks: Final = sinks
        self.shown: Final = shown

    def holds(self, values: list[int]) -> bool:
        states = self.sources
        for value in values:
            states = sum({arc.target for arc in self.arcs.get(value, []) if arc.source & states})
        return states & self.sinks != 0

    def goal(self) -> Term:
        return compound("automaton", make_list(list(self.variables)), *self.shown)

    def propagate(self, store: Store) -> bool:
        moved = self.moved
        while moved:
            position = moved.pop()
            var, before, after = self.variables[position], self._states[position], self._states[position + 1]
            origins = targets = 0
            for label in var.values():
                reached = 0
                for arc in self.arcs[label]:
                    if arc.source & before.value and arc.target & after.value:
                        origins |= arc.source
                        reached |= arc.target
                if not (reached or store.remove(var, label)):
                    return False
                targets |= reached
            if origins != before.value and position > 0:
                moved.append(position - 1)
            if targets != after.value and position + 1 < len(self.variables):
                moved.append(position + 1)
            before.set(origins)
            after.set(targets)
        return self._states[-1].value != 0

    def lower(self, builder: Builder) -> None:
        """A truth value for each state at each position, and for each arc. Those that hold make paths."""
        before = {1 << place: builder.new_truth() for place in places_of(self.sources)}
        builder.only_if(TRUE, list(before.values()))
        for position, var in enumerate(self.variables):
            leaving: dict[int, list[int]] = {}
            entering: dict[int, list[int]] = {}
            after: dict[int, int] = {}
            ends = -1 if position + 1 < len(self.variables) else self.sinks
            for label, labeled in self.arcs.items():
                is_read, chosen = builder.equals(var, label), list[int]()
                for arc in labeled:
                    if is_read != FALSE and arc.source in before and arc.target & ends:
                        chosen.append(builder.new_truth())
                        if arc.target not in after:
                            after[arc.target] = builder.new_truth()
                        for needed in (is_read, before[arc.source], after[arc.target]):
                            builder.only_if(chosen[-1], [needed])
                        leaving.setdefault(arc.source, []).append(chosen[-1])
                        entering.setdefault(arc.target, []).append(chosen[-1])
                builder.only_if(is_read, chosen)
            for states, arcs in ((before, leaving), (after, entering)):
                for state, truth in states.items():
                    builder.only_if(truth, arcs.get(state, []))
            before = after
