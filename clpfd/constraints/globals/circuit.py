"""circuit/1: the successors of the nodes 1..n form one cycle.

The fixed successors join the nodes into paths. No path may close on itself while there are
others, and every path must be able to reach every other.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.constraints.globals.all_distinct import post_distinct
from clpfd.constraints.globals.graph import Graph
from clpfd.constraints.globals.numbering import Numbering
from clpfd.store.builder import Builder
from clpfd.store.domain import interval
from clpfd.store.integers import WINDOW
from clpfd.store.propagator import COSTLY, DOMAIN, Propagator
from clpfd.store.store import Store
from clpfd.store.variable import IntVar
from clpfd.terms.term import Term, compound, make_list


def post_circuit(store: Store, successors: list[IntVar]) -> bool:
    nodes = interval(1, len(successors))
    return not successors or (
        all(store.restrict(var, nodes) for var in successors)
        and store.post(Circuit(successors))
        and post_distinct(store, successors, False)
    )


@final
class Circuit(Propagator):
    def __init__(self, successors: list[IntVar]) -> None:
        super().__init__(successors, DOMAIN, COSTLY)
        self.numbering: Final = Numbering(interval(1, len(successors)))
        self.graph: Final = Graph(len(successors))

    def holds(self, values: list[int]) -> bool:
        node = 1
        for step in range(1, len(values) + 1):
            node = values[node - 1]
            if not 1 <= node <= len(values) or (node == 1) != (step == len(values)):
                return False
        return True

    def goal(self) -> Term:
        return compound("circuit", make_list(list(self.variables)))

    def propagate(self, store: Store) -> bool:
        successors = self.variables
        is_entered = [False] * len(successors)  # by a fixed successor
        for var in successors:
            if var.is_fixed():
                if is_entered[var.value() - 1]:
                    return False
                is_entered[var.value() - 1] = True
        paths: list[tuple[int, IntVar]] = []  # the first place of each, and the successor of its last
        on_paths: i64 = 0
        for head, last in enumerate(successors):
            if not is_entered[head]:
                on_paths += 1
                while last.is_fixed():
                    last, on_paths = successors[last.value() - 1], on_paths + 1
                paths.append((head, last))
        if not paths:
            return self.holds([var.value() for var in self.variables]) and store.entail(self)
        if on_paths < len(successors):  # the others are on a cycle
            return False
        for head, last in paths if len(paths) > 1 else []:
            if not store.remove(last, head + 1):
                return False
        if store.labeling and not any(successor.has_at_most(WINDOW) for _, successor in paths):
            return True  # with so many ways out of each path, the search below seldom pays
        heads = 0
        for place, successor in paths:
            heads |= 1 << place
            self.graph.vertices[place].successors = self.numbering.mask(successor)
        self.graph.find_components(heads)
        return self.graph.vertices[paths[0][0]].component == heads

    def lower(self, builder: Builder) -> None:
        if len(self.variables) > 1:
            builder.circuit(self.variables)
