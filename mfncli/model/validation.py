"""A network's description, checked once and turned into its parts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

from mfncli.errors import InputError, blamed, quoted, suggestion
from mfncli.model import distributions, limits, values
from mfncli.model.components import Edge, Node
from mfncli.model.distributions import DistributionReader

EDGE_KEYS = ("from", "to", "name", "directed", *distributions.KEYS)
NODE_KEYS = (*distributions.KEYS, "label", "x", "y")


def too_many_edges(at: object) -> InputError:
    return InputError(f"there are more edges than the limit of {limits.EDGES:,}", at)


def too_many_nodes(at: object) -> InputError:
    return InputError(f"there are more nodes than the limit of {limits.NODES:,}", at)


def read_edges(given: Iterable[Any], directed: bool, reader: DistributionReader) -> list[Edge]:
    if not values.is_sequence(given):
        raise InputError(f"edges must be a list, not {quoted(given)}", given)
    items = list(islice(given, limits.EDGES + 1))
    if len(items) > limits.EDGES:
        raise too_many_edges(given)
    edges = []
    for position, item in enumerate(items, 1):
        subject = f"edge a{position}"
        try:
            fields = _edge_fields(item)
            name = values.label(fields["name"], "name") if "name" in fields else f"a{position}"
            tail = values.node_name(fields["from"], "from")
            head = values.node_name(fields["to"], "to")
            subject = f"edge {name} ({tail} to {head})"
            one_way = (
                values.flag(fields["directed"], "directed") if "directed" in fields else directed
            )
            edges.append(Edge(name, tail, head, one_way, reader.of_edge(fields)))
        except InputError as error:
            raise blamed(error, item, subject) from None
    return edges


def _edge_fields(item: object) -> Mapping[str, Any]:
    if not isinstance(item, dict) and values.is_sequence(item):
        ends = values.sequence(item, "an edge")
        if len(ends) != 2:
            raise InputError(
                f"a list gives just the two ends, and this one has {len(ends)} items; "
                "to say more write {from: ..., to: ..., capacity: ...}"
            )
        return {"from": ends[0], "to": ends[1]}
    if not isinstance(item, (dict, Mapping)):
        raise InputError(f"write [from, to] or {{from: ..., to: ...}}, not {quoted(item)}")
    fields = values.keyed(item, "an edge", EDGE_KEYS)
    for end in ("from", "to"):
        if end not in fields:
            raise InputError(f"{end!r} is missing")
    return fields


def read_nodes(given: object, edges: list[Edge], reader: DistributionReader) -> dict[str, Node]:
    """The nodes that are described, in their order, then the other ends of the edges."""
    ends = dict.fromkeys(name for edge in edges for name in (edge.tail, edge.head))
    described = {} if given is None else values.mapping(given, "nodes")
    if len(described) > limits.NODES:
        raise too_many_nodes(given)
    nodes: dict[str, Node] = {}
    for key, item in described.items():
        name = values.node_name(key, "a node's name")
        try:
            if name in nodes:
                raise InputError("it is described twice")
            nodes[name] = _read_node(name, item, reader)
            if nodes[name].states and name not in ends:
                raise InputError(f"it has a limit but is on no edge{suggestion(name, ends)}")
        except InputError as error:
            raise blamed(error, key, f"node {name}") from None
    nodes.update({name: Node(name) for name in ends if name not in nodes})
    return nodes


def _read_node(name: str, item: object, reader: DistributionReader) -> Node:
    if item == {}:
        return Node(name)
    fields = values.keyed(item, "its description", NODE_KEYS)
    label = values.label(fields["label"], "label") if "label" in fields else None
    if ("x" in fields) != ("y" in fields):
        raise InputError("x and y go together")
    position = None
    if "x" in fields:
        position = values.coordinate(fields["x"], "x"), values.coordinate(fields["y"], "y")
    return Node(name, reader.of_node(fields), label, position)


def read_terminals(
    source: object, sink: object, nodes: Mapping[str, Node]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    sources = _terminals(source, "source", "1", nodes)
    sinks = _terminals(sink, "sink", str(len(nodes)), nodes)
    both = set(sources).intersection(sinks)
    if both:
        raise InputError(f"node {quoted(min(both))} is both source and sink", sink, source)
    return sources, sinks


def _terminals(given: object, role: str, usual: str, nodes: Mapping[str, Node]) -> tuple[str, ...]:
    if given is None:
        if not nodes or any(str(number) not in nodes for number in range(1, len(nodes) + 1)):
            raise InputError(f"no {role} is given: name it with --{role} or the key {role!r}")
        return (usual,)
    # A tuple that is a node's own name, as on a NetworkX grid, is that node and not a list.
    if not values.is_sequence(given) or (isinstance(given, tuple) and str(given) in nodes):
        return (_find_node(given, role, nodes),)
    names = dict.fromkeys(_find_node(item, role, nodes) for item in values.sequence(given, role))
    if not names:
        raise InputError(f"the list of {role}s is empty", given)
    return tuple(names)


def _find_node(given: object, role: str, nodes: Mapping[str, Node]) -> str:
    name = values.node_name(given, f"the {role}")
    if name in nodes:
        return name
    labelled = [node.name for node in nodes.values() if node.label == name]
    if len(labelled) == 1:
        return labelled[0]
    if labelled:
        raise InputError(
            f"the {role} {quoted(name)} is the label of {len(labelled)} nodes; "
            f"name one by its id: {', '.join(labelled[:10])}",
            given,
        )
    known = [*nodes, *(node.label for node in nodes.values() if node.label)]
    raise InputError(
        f"the {role} {quoted(name)} is not a node of the network{suggestion(name, known)}", given
    )
