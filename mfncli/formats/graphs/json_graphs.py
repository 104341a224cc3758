"""Graphs as JSON: NetworkX's and D3's node-link form, Cytoscape's, and a list of records."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from mfncli.errors import InputError, quoted
from mfncli.formats.graphs.graph_file import Attributes, GraphFile
from mfncli.formats.graphs.graph_keys import read_with_keys
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.located import Place, place_of
from mfncli.model import values

_ENDS = (("source", "target"), ("from", "to"))


def read_graph(tree: Any, options: ReadOptions) -> Reading:
    top: Mapping[str, Any] = {"edges": tree} if isinstance(tree, list) else tree
    if "adjacency" in top:
        raise InputError("this is NetworkX's adjacency JSON; write it with node_link_data", top)
    nodes, edges = _parts(top)
    places = (
        [place_of(item) or Place(None, None) for item in (*nodes, *edges)]
        if options.with_places
        else []
    )
    graph = GraphFile(lambda mark: places[mark] if places else Place(None, None))
    for mark, node in enumerate(nodes):
        attributes = _flat(node)
        graph.add_node(
            _name(attributes.pop("id", attributes.get("key", mark)), node), attributes, mark
        )
    tail, head = _end_keys(edges, options)
    for mark, edge in enumerate(edges, len(nodes)):
        attributes = _flat(edge)
        ends = attributes.pop(tail, None), attributes.pop(head, None)
        if None in ends:
            raise InputError(f"the edge needs both {quoted(tail)} and {quoted(head)}", edge)
        graph.add_edge(_name(ends[0], edge), _name(ends[1], edge), attributes, mark)
    if not nodes:
        graph.add_missing_nodes()
    _match_names(graph)

    columns = {
        field: name for field, name in options.columns.items() if field not in ("from", "to")
    }
    directed = values.flag(top["directed"], "directed") if top.get("directed") is not None else None
    if isinstance(top.get("options"), dict):  # Graphology's, whose edges say if they are undirected
        directed = top["options"].get("type") != "undirected"
    own = dict(top["graph"]) if isinstance(top.get("graph"), dict) else {}
    if isinstance(own.get("source"), str) and own["source"] not in graph.nodes:
        del own["source"]  # of the data
    reading, keys = read_with_keys(graph, directed, replace(options, columns=columns), own)
    reading.description.update({key: value for key, value in keys.items() if value})
    return reading


def _parts(top: Mapping[str, Any]) -> tuple[list[Attributes], list[Attributes]]:
    lists = top.get("elements", top)
    if isinstance(lists, list):  # Cytoscape may also list both kinds together
        items = _items(lists, "elements", unwrap=True)
        return [i for i in items if "source" not in i], [i for i in items if "source" in i]
    lists = values.mapping(lists, "elements")
    if ("links" in lists) == ("edges" in lists):
        raise InputError("a graph needs either 'links' or 'edges'", top)
    key, unwrap = "links" if "links" in lists else "edges", "elements" in top
    nodes, edges = _items(lists.get("nodes", []), "nodes", unwrap), _items(lists[key], key, unwrap)
    # NetworkX keeps the defaults of a GraphML file's keys with the graph.
    own = top.get("graph") if isinstance(top.get("graph"), dict) else {}
    for items, key in ((nodes, "node_default"), (edges, "edge_default")):
        for name, value in values.mapping((own or {}).get(key) or {}, key).items():
            for item in items:
                item.setdefault(name, value)
    return nodes, edges


def _items(given: object, what: str, unwrap: bool) -> list[Attributes]:
    items = values.sequence(given, what)
    for item in items:
        if not isinstance(item, dict):
            raise InputError(f"each of {what} must be a mapping, not {quoted(item)}", item, given)
    return [dict(values.mapping(item.get("data"), "data")) for item in items] if unwrap else items


def _flat(item: Attributes) -> Attributes:
    """Graphology keeps the attributes apart."""
    inner = item.get("attributes")
    if "key" in item and item.get("undirected") is not None:
        item = {**item, "directed": not values.as_flag(item["undirected"]), "undirected": None}
    return {**inner, **item, "attributes": None} if isinstance(inner, dict) else dict(item)


def _end_keys(edges: list[Attributes], options: ReadOptions) -> tuple[str, str]:
    first = edges[0] if edges else {}
    tail, head = next((pair for pair in _ENDS if pair[0] in first), _ENDS[0])
    return options.columns.get("from", tail), options.columns.get("to", head)


def _name(given: object, at: object) -> str:
    """A list is a tuple of NetworkX's, and is named as `from_networkx` names that."""
    if isinstance(given, list):
        return f"({', '.join(map(str, given))})"
    if given is None or isinstance(given, dict):
        raise InputError(f"a node's id must be a name, not {quoted(given)}", at)
    return str(given)


def _match_names(graph: GraphFile) -> None:
    """D3 lets the ends of a link be its nodes' names, where those have no id."""
    by_name = {str(its["name"]): node for node, its in graph.nodes.items() if "name" in its}
    if by_name and graph.nodes.keys().isdisjoint(graph.tails):
        for ends in (graph.tails, graph.heads):
            ends[:] = [by_name.get(end, end) for end in ends]
