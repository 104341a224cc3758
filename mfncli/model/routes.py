"""Routes from the sources to the sinks, with every component at its largest capacity."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal

from mfncli.model.components import Edge, Node


def find_route(
    nodes: Sequence[Node],
    edges: Sequence[Edge],
    sources: Sequence[str],
    sinks: Sequence[str],
    is_wide_enough: Callable[[Decimal], bool],
) -> list[int] | None:
    """The indices, rising, of the edges of a shortest route through components that are wide enough."""
    exits = defaultdict(list)
    for i, edge in enumerate(edges):
        if is_wide_enough(edge.states.capacities[-1]):
            exits[edge.tail].append(i)
            if not edge.directed:
                exits[edge.head].append(i)
    if not exits:
        return None
    closed = {n.name for n in nodes if n.states and not is_wide_enough(n.states.capacities[-1])}
    queue = [name for name in sources if name not in closed]
    reached_by = dict.fromkeys([*sources, *closed], -1)
    for name in queue:
        for i in exits.get(name, ()):
            edge = edges[i]
            other = edge.head if edge.tail == name else edge.tail
            if other not in reached_by:
                reached_by[other] = i
                queue.append(other)

    end = next((name for name in sinks if reached_by.get(name, -1) >= 0), None)
    if end is None:
        return None
    route = []
    while (i := reached_by[end]) >= 0:
        route.append(i)
        end = edges[i].head if edges[i].tail == end else edges[i].tail
    return sorted(route)
