"""Networks to and from NetworkX graphs."""

from __future__ import annotations

from typing import Any

from mfncli.attributes import EDGE_FIELDS, known_attributes, node_description
from mfncli.errors import InputError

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
