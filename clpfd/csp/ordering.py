"""The functional elimination ordering (the paper's Definition 6 and the four steps that follow it)."""

from collections.abc import Iterator
from typing import TypeAlias

from clpfd.csp.problem import Problem

Graph: TypeAlias = dict[int, list[int]]


def elimination_ordering(problem: Problem) -> list[int]:
    """The variables, ordered so that i is before j if i reaches j by functions and j does not reach i."""
    return topological_order(functional_graph(problem))


def functional_graph(problem: Problem) -> Graph:
    """The paper's P^F: an edge from i to j for each c_ij that is functional on j."""
    return {
        i: [j for j in neighbours if problem.is_functional(i, j)]
        for i, neighbours in problem.constraints.items()
    }


def topological_order(graph: Graph) -> list[int]:
    """The nodes, one strongly connected component after another, with no edge to an earlier component.

    This is Kosaraju's algorithm, which finds the components already sorted: the node that a depth-first
    search finishes last is in a component that no edge enters, so only that component reaches it.
    """
    backward: Graph = {i: [] for i in graph}
    for i, successors in graph.items():
        for j in successors:
            backward[j].append(i)
    seen: set[int] = set()
    finished = [node for start in reversed(graph) for node in _postorder(graph, start, seen)]
    seen.clear()
    return [node for start in reversed(finished) for node in _postorder(backward, start, seen)]


def _postorder(graph: Graph, start: int, seen: set[int]) -> Iterator[int]:
    """The unseen nodes that `start` reaches, as a depth-first search finishes them. They become seen."""
    if start in seen:
        return
    seen.add(start)
    path = [(start, iter(graph[start]))]
    while path:
        node, successors = path[-1]
        successor = next((j for j in successors if j not in seen), None)
        if successor is None:
            path.pop()
            yield node
        else:
            seen.add(successor)
            path.append((successor, iter(graph[successor])))
