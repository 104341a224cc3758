"""A network as a NetworkX graph."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from mfncli.errors import require
from mfncli.model.components import Distribution, Edge, Node
from mfncli.model.jsonable import plain

TERMINALS_PICK = "terminals_pick"  # a graph's attribute: its terminals pick supplies and demands


def build_graph(nodes: Sequence[Node], edges: Sequence[Edge]) -> Any:
    networkx = require("networkx", "networkx", "to_networkx")
    graph = (
        networkx.MultiDiGraph() if any(edge.directed for edge in edges) else networkx.MultiGraph()
    )
    for node in nodes:
        given = {
            "label": node.label,
            "pos": node.position,
            "states": node.states and _table(node.states),
            "demand": node.demand and plain(node.demand),
            "supply": [
                {"name": each.name, "states": _table(each.states)} for each in node.supplies
            ],
        }
        graph.add_node(node.name, **{key: value for key, value in given.items() if value})
    for key, edge in enumerate(edges):
        graph.add_edge(
            edge.tail,
            edge.head,
            key,
            name=edge.name,
            directed=edge.directed,
            states=_table(edge.states),
        )
    return graph


def _table(states: Distribution) -> dict[float, float]:
    return dict(zip(map(plain, states.capacities), states.probabilities, strict=True))
