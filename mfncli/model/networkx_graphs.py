"""Networks to and from NetworkX graphs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from mfncli.errors import InputError, require
from mfncli.model.attributes import EDGE_FIELDS, known_attributes, node_description
from mfncli.model.components import Distribution, Edge, Node
from mfncli.model.jsonable import plain

_GRAPH_KEYS = ("name", "source", "sink", "states")


def describe_graph(graph: Any) -> dict[str, Any]:
    """The arguments for `Network` that a graph gives."""
    if not hasattr(graph, "is_directed"):
        raise InputError(f"a NetworkX graph is needed, not a {type(graph).__name__}")
    description = {key: graph.graph[key] for key in _GRAPH_KEYS if key in graph.graph}
    if description.get("name") == "":
        del description["name"]
    description["directed"] = graph.is_directed()
    description["edges"] = [
        {"from": tail, "to": head, **known_attributes(attributes, EDGE_FIELDS)}
        for tail, head, attributes in graph.edges(data=True)
    ]
    description["nodes"] = {
        node: node_description(attributes, on_an_edge=graph.degree(node) > 0)
        for node, attributes in graph.nodes(data=True)
    }
    return description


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
