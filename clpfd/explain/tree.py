"""The search tree, from labeling's decisions."""

from __future__ import annotations

from dataclasses import dataclass

from clpfd.explain.following import Undoable
from clpfd.store.trail import Trail

FAILED = "failed"
SOLVED = "solved"


@dataclass
class Node:
    number: int
    parent: int  # -1 for the root
    decision: str
    level: int  # for indenting: the decisions after a last branch stand beside it, not below it
    is_last: bool
    outcome: str = ""


class SearchTree:
    """Keeps the first `limit` decisions."""

    def __init__(self, trail: Trail, limit: int) -> None:
        self.nodes = [Node(0, -1, "", 0, False)]
        self.is_cut_short = limit == 0
        self._limit = limit
        self._current = Undoable(trail, self.nodes[0])

    @property
    def current(self) -> Node:
        return self._current.value

    def branch(self, decision: str, is_last: bool) -> None:
        parent = self.current
        node = Node(len(self.nodes), parent.number, decision, parent.level + (not parent.is_last), is_last)
        self._current.set(node)
        if len(self.nodes) > self._limit:
            self.is_cut_short = True
        else:
            parent.outcome = ""  # the search goes on, so this was no leaf
            self.nodes.append(node)
