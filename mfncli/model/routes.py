"""Routes from sources to sinks or among terminals, with every component at its largest capacity."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from decimal import Decimal

from mfncli.model.components import Edge, Node


def find_route(
    nodes: Sequence[Node],
    edges: Sequence[Edge],
    sources: Sequence[str],
    sinks: Sequence[str],
    is_wide_enough: Callable[[Decimal], bool],
) -> list[Edge] | None:
    """The edges of a shortest route through components that are wide enough."""
    ends = set(sinks)
    reached_by = _search(nodes, edges, sources, is_wide_enough, ends)
    end = next((name for name in reached_by if name in ends), None)
    return None if end is None else _way_back(end, reached_by)


def find_pair_apart(
    nodes: Sequence[Node],
    edges: Sequence[Edge],
    terminals: Sequence[str],
    is_wide_enough: Callable[[Decimal], bool],
) -> tuple[str, str] | None:
    """Two terminals with no route that is wide enough from the first to the second."""
    first, *others = terminals
    # If all have a route from one of them and a route to it, each has a route to each.
    for backward in (False, True) if any(edge.directed for edge in edges) else (False,):
        reached = _search(nodes, edges, [first], is_wide_enough, backward=backward)
        for other in others:
            if other not in reached:
                return (other, first) if backward else (first, other)
    return None


def _search(
    nodes: Sequence[Node],
    edges: Sequence[Edge],
    starts: Sequence[str],
    is_wide_enough: Callable[[Decimal], bool],
    ends: Collection[str] = (),
    backward: bool = False,
) -> dict[str, Edge | None]:
    """The edge by which each node is reached, nearest first, until one of `ends` is."""
    exits = defaultdict(list)
    for edge in edges:
        if is_wide_enough(edge.states.capacities[-1]):
            if not (edge.directed and backward):
                exits[edge.tail].append(edge)
            if backward or not edge.directed:
                exits[edge.head].append(edge)
    closed = {n.name for n in nodes if n.states and not is_wide_enough(n.states.capacities[-1])}
    queue = [name for name in starts if name not in closed]
    reached_by: dict[str, Edge | None] = dict.fromkeys(queue)
    for name in queue:
        if name in ends:
            break
        for edge in exits.get(name, ()):
            other = edge.head if edge.tail == name else edge.tail
            if other not in reached_by and other not in closed:
                reached_by[other] = edge
                queue.append(other)
    return reached_by


def _way_back(node: str, reached_by: Mapping[str, Edge | None]) -> list[Edge]:
    route = []
    while edge := reached_by[node]:
        route.append(edge)
        node = edge.head if edge.tail == node else edge.tail
    return route
