"""Where to draw the nodes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import networkx as nx
import numpy as np

from mfncli.model.network import Network

_MOST_FOR_STRESS = 400  # its cost grows with the square
_LEAST_SHARE_PLACED = 0.5


def positions(network: Network) -> Mapping[str, Any]:
    """For the terminals and the nodes with an edge: the file's coordinates where it has them."""
    graph = nx.Graph((edge.tail, edge.head) for edge in network.edges)
    graph.add_nodes_from((*network.sources, *network.sinks))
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
    # Loose parts are tied on, or they would fly off.
    firsts = [min(part) for part in nx.connected_components(graph)]
    graph.add_edges_from((firsts[0], other) for other in firsts[1:])
    if len(graph) > _MOST_FOR_STRESS:
        return _level(nx.spectral_layout(graph), network)
    return _level(nx.kamada_kawai_layout(graph, pos=nx.spring_layout(graph, seed=0)), network)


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
