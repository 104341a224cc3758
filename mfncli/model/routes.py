"""Routes from sources to sinks or among terminals, with every component at its largest capacity."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from decimal import Decimal

from mfncli.model.components import Commodity, Edge, Node


def find_route(
    nodes: Sequence[Node],
    edges: Sequence[Edge],
    sources: Sequence[str],
    sinks: Sequence[str],
    is_wide_enough: Callable[[Decimal], bool],
) -> list[Edge] | None:
    """The edges of a shortest route through components that are wide enough."""
    ends = set(sinks)
    reached_by = _Ways(nodes, edges, is_wide_enough).search(sources, ends)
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
        reached = _Ways(nodes, edges, is_wide_enough, backward).search([first])
        for other in others:
            if other not in reached:
                return (other, first) if backward else (first, other)
    return None


def find_stranded(
    nodes: Sequence[Node],
    edges: Sequence[Edge],
    commodities: Sequence[Commodity],
    is_wide_enough: Callable[[Decimal], bool],
) -> Commodity | None:
    """The first commodity with no route that is wide enough."""
    forward, backward = (_Ways(nodes, edges, is_wide_enough, back) for back in (False, True))
    waiting: dict[str, dict[int, str]] = defaultdict(dict)  # by source: the sink at each position
    for position, commodity in enumerate(commodities):
        waiting[commodity.source][position] = commodity.sink
    for position, commodity in enumerate(commodities):
        if position not in waiting[commodity.source]:
            continue
        reached = forward.search([commodity.source])
        if commodity.sink not in reached:
            return commodity
        # This settles all that can go by way of its source, which in most networks is all.
        for source in filter(waiting.__contains__, backward.search([commodity.source])):
            waiting[source] = {i: end for i, end in waiting[source].items() if end not in reached}
    return None


class _Ways:
    """The edges and nodes that are wide enough."""

    def __init__(
        self,
        nodes: Sequence[Node],
        edges: Sequence[Edge],
        is_wide_enough: Callable[[Decimal], bool],
        backward: bool = False,
    ) -> None:
        exits: dict[str, list[Edge]] = defaultdict(list)
        for edge in edges:
            if is_wide_enough(edge.states.capacities[-1]):
                if not (edge.directed and backward):
                    exits[edge.tail].append(edge)
                if backward or not edge.directed:
                    exits[edge.head].append(edge)
        self._exits = exits
        self._closed = {
            n.name for n in nodes if n.states and not is_wide_enough(n.states.capacities[-1])
        }

    def search(self, starts: Sequence[str], ends: Collection[str] = ()) -> dict[str, Edge | None]:
        """The edge by which each node is reached, nearest first, until one of `ends` is."""
        exits, closed = self._exits, self._closed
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
