"""Strongly connected components, by Tarjan's search on bit masks: a few mask operations a vertex."""

from __future__ import annotations

from typing import Final, final


@final
class Vertex:
    def __init__(self) -> None:
        self.successors: int = 0
        self.component: int = 0
        # During the search.
        self.parent: Vertex | None = None
        self.older: int = 0  # the open vertices that were visited before it
        self.reach: int = 0  # the successors of itself and its open descendants


@final
class Graph:
    """A directed graph whose vertices are the places of a mask."""

    def __init__(self, size: int) -> None:
        self.vertices: Final = [Vertex() for _ in range(size)]

    def find_components(self, among: int) -> None:
        """Set the `component` of these vertices, as if there were no others."""
        unvisited = among
        opened = 0  # visited, and not yet in a component
        current: Vertex | None = None
        while unvisited or current is not None:
            ahead = unvisited if current is None else unvisited & current.successors
            if ahead:
                place = ahead.bit_length() - 1
                vertex = self.vertices[place]
                vertex.parent = current
                vertex.older = opened
                vertex.reach = vertex.successors
                bit = 1 << place
                unvisited ^= bit
                opened |= bit
                current = vertex
            elif current is not None:
                parent = current.parent
                if parent is not None and current.reach & current.older:
                    parent.reach |= current.reach
                else:
                    self._close(opened ^ current.older)
                    opened = current.older
                current = parent

    def _close(self, component: int) -> None:
        members = component
        while members:
            place = members.bit_length() - 1
            self.vertices[place].component = component
            members ^= 1 << place
