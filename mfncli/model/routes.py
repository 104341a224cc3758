"""Routes from the sources to the sinks, with every component at its largest capacity."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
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
    exits = defaultdict(list)
    for edge in edges:
        if is_wide_enough(edge.states.capacities[-1]):
            exits[edge.tail].append(edge)
            if not edge.directed:
                exits[edge.head].append(edge)
    closed = {n.name for n in nodes if n.states and not is_wide_enough(n.states.capacities[-1])}
    queue, ends = [name for name in sources if name not in closed], set(sinks)
    reached_by: dict[str, Edge | None] = dict.fromkeys([*sources, *closed])
    for name in queue:
        if name in ends:
            return _way_back(name, reached_by)
        for edge in exits.get(name, ()):
            other = edge.head if edge.tail == name else edge.tail
            if other not in reached_by:
                reached_by[other] = edge
                queue.append(other)
    return None


def _way_back(node: str, reached_by: Mapping[str, Edge | None]) -> list[Edge]:
    route = []
    while edge := reached_by[node]:
        route.append(edge)
        node = edge.head if edge.tail == node else edge.tail
    return route
