"""Where to draw the nodes and their supplies."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from mfncli.model.network import Network
from mfncli.plotting.stress import sparse_stress

_MOST_FOR_STRESS = 400  # its cost grows with the square
_LEAST_SHARE_PLACED = 0.5
_LEAST_HUB_DEGREE = 40
_SUPPLIES_IN_A_ROW = 10


class Places(NamedTuple):
    nodes: Mapping[str, Any]  # the terminals, and the nodes with an edge
    supplies: Any  # a row for each of `Network.supplies`


def arrange(network: Network) -> Places:
    graph = nx.Graph((edge.tail, edge.head) for edge in network.edges)
    graph.add_nodes_from((*network.sources, *network.sinks, *network.terminals))
    graph.add_nodes_from(end for its in network.commodities for end in (its.source, its.sink))
    nodes = _node_positions(graph.copy(), network)
    return Places(nodes, _supply_positions(graph, network, nodes))


def _node_positions(graph: Any, network: Network) -> dict[str, Any]:
    """The file's coordinates, where it has them."""
    given = {
        node.name: np.array(node.position)
        for node in network.nodes
        if node.position and node.name in graph
    }
    if (
        len(given) >= _LEAST_SHARE_PLACED * len(graph)
        and len({tuple(at) for at in given.values()}) > 1
    ):
        return _fill_in(graph, given)
    hubs = {
        ends[0]: side
        for ends, side in ((network.sources, -1), (network.sinks, 1))
        if len(ends) == 1 and _is_hub(graph, ends[0])
    }
    graph.remove_nodes_from(hubs)
    # Loose parts are tied on, or they would fly off.
    firsts = [min(part) for part in nx.connected_components(graph)]
    graph.add_edges_from((firsts[0], other) for other in firsts[1:])
    if len(graph) > _MOST_FOR_STRESS:
        placed = sparse_stress(graph)
    else:
        placed = nx.kamada_kawai_layout(graph, pos=nx.spring_layout(graph, seed=0))
    has_one_way = not (
        network.supplies or network.demands or network.terminals or network.commodities
    )
    if has_one_way and not hubs and len(graph) <= _MOST_FOR_STRESS:
        return _level(placed, network)
    placed = _lay_flat(placed)
    reach = 1.15 * max(abs(x) for x, _ in placed.values())
    return placed | {hub: np.array([side * reach, 0]) for hub, side in hubs.items()}


def _is_hub(graph: Any, terminal: str) -> bool:
    """Wired to much of a network that holds together without it, and which it would fold up."""
    if graph.degree(terminal) < _LEAST_HUB_DEGREE:
        return False
    rest = nx.restricted_view(graph, [terminal], [])
    return 2 * max(map(len, nx.connected_components(rest))) > len(graph)


def _supply_positions(graph: Any, network: Network, at: Mapping[str, Any]) -> Any:
    """A node's supplies fan out from it, into the widest gap between its edges."""
    extent = np.ptp(list(at.values()), axis=0).max() or 1.0
    reach = extent * max(0.32 / len(at) ** 0.5, 0.025)
    supplies, by_node = network.supplies, defaultdict(list)
    for i, supply in enumerate(supplies):
        by_node[supply.node].append(i)
    spots = np.zeros((len(supplies), 2))
    for node, own in by_node.items():
        ways = [complex(*(at[other] - at[node])) for other in graph[node] if other != node]
        taken = np.sort(np.angle(ways or [-1j]))
        gaps = np.diff(taken, append=taken[0] + 2 * np.pi)
        width = min(len(own), _SUPPLIES_IN_A_ROW)
        row, seat = np.divmod(range(len(own)), width)
        step = min(gaps.max() / (width + 1), 1.0)
        angles = taken[gaps.argmax()] + gaps.max() / 2 - step * (seat - (width - 1) / 2)
        lengths = reach * (1 + row / (row[-1] + 1))
        spots[own] = at[node] + (lengths * [np.cos(angles), np.sin(angles)]).T
    return spots


def _fill_in(graph: Any, placed: dict[str, Any]) -> dict[str, Any]:
    """Puts each other node near its placed neighbours."""
    known = np.array(list(placed.values()))
    random = np.random.default_rng(0)
    scatter = 0.03 * np.ptp(known, axis=0).max()
    by_distance = [node for layer in nx.bfs_layers(graph, list(placed)) for node in layer]
    for node in (*by_distance, *graph):
        if node not in placed:
            near = [placed[other] for other in graph[node] if other in placed] or known
            placed[node] = np.mean(near, axis=0) + random.normal(0, scatter, 2)
    return placed


def _level(placed: Mapping[str, Any], network: Network) -> dict[str, Any]:
    """Turned so that flow runs from left to right."""
    across, up = placed[network.sinks[0]] - placed[network.sources[0]]
    turn = np.array([[across, up], [-up, across]]) if across or up else np.eye(2)
    return {node: turn @ at for node, at in placed.items()}


def _lay_flat(placed: Mapping[str, Any]) -> dict[str, Any]:
    """Centred, and turned so that its longest way runs across the page."""
    spots = np.array(list(placed.values()))
    spots = spots - spots.mean(axis=0)
    _, turn = np.linalg.eigh(spots.T @ spots)
    return dict(zip(placed, spots @ turn[:, ::-1], strict=True))
