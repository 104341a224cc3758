"""A NetworkX graph in memory, read like a graph file."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from mfncli.errors import InputError
from mfncli.formats.graphs.graph_file import Attributes, GraphFile
from mfncli.formats.graphs.graph_keys import read_with_keys
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.located import Place


def read(given: Any, options: ReadOptions) -> Reading:
    if not hasattr(given, "is_directed") or not hasattr(given, "graph"):
        raise InputError(f"a NetworkX graph is needed, not a {type(given).__name__}")
    own = given.graph
    graph = GraphFile(lambda mark: Place(None, None))
    for node, attributes in given.nodes(data=True):
        graph.add_node(str(node), _over(own.get("node_default"), attributes), 0)
    edges = given.edges(data=True)
    if "risks" in own and given.is_multigraph():
        keyed = given.edges(keys=True, data=True)
        edges = [(tail, head, {**its, "key": key}) for tail, head, key, its in keyed]
    for tail, head, attributes in edges:
        graph.add_edge(str(tail), str(head), _over(own.get("edge_default"), attributes), 0)
    reading, keys = read_with_keys(graph, given.is_directed(), options, own)
    reading.description.update(keys)
    if own.get("name") == "":
        del reading.description["name"]
    return reading


def _over(defaults: object, attributes: Mapping[Any, Any]) -> Attributes:
    """NetworkX keeps the defaults of a GraphML file's keys with the graph."""
    merged = {**defaults, **attributes} if isinstance(defaults, Mapping) else attributes
    return {str(name): value for name, value in merged.items()}
