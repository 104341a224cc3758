"""What GraphML and GML have in common: nodes and edges with named attributes."""

from __future__ import annotations

from typing import NamedTuple

from mfncli.errors import InputError, quoted, suggestion
from mfncli.formats import columns
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.located import Fields, Text, fields_at
from mfncli.model import limits, validation
from mfncli.model.attributes import (
    EDGE_FIELDS,
    NODE_FIELDS,
    field_name,
    is_field,
    known_attributes,
    node_description,
)


class _GivenEdge(NamedTuple):
    tail: Text
    head: Text
    attributes: Fields


class GraphFile:
    def __init__(self) -> None:
        self._nodes: dict[Text, Fields] = {}
        self._edges: list[_GivenEdge] = []

    def add_node(self, name: Text, attributes: Fields) -> None:
        if name in self._nodes:
            raise InputError(f"the node id {quoted(name)} is repeated", name)
        if len(self._nodes) == limits.NODES:
            raise validation.too_many_nodes(name)
        self._nodes[name] = attributes

    def add_edge(self, tail: Text, head: Text, attributes: Fields) -> None:
        if len(self._edges) == limits.EDGES:
            raise validation.too_many_edges(attributes)
        self._edges.append(_GivenEdge(tail, head, attributes))

    def reading(self, directed: bool, options: ReadOptions) -> Reading:
        names = list(dict.fromkeys(name for edge in self._edges for name in edge.attributes))
        positions = columns.match_fields(names, options.columns, None, with_ends=False)
        field_of = {names[position]: field for field, position in positions.items()}
        edges, ends = [], set()
        for tail, head, attributes in self._edges:
            for end in (tail, head):
                if end not in self._nodes:
                    raise InputError(
                        f"the edge ends at {quoted(end)}, which is no "
                        f"node{suggestion(end, self._nodes)}",
                        end,
                    )
                ends.add(end)
            named = {
                field_of[name]: value for name, value in attributes.items() if name in field_of
            }
            edge = known_attributes(fields_at(attributes.place, named), EDGE_FIELDS)
            edge["from"], edge["to"] = tail, head
            edges.append(edge)
        nodes = {
            name: node_description(attributes, on_an_edge=name in ends)
            for name, attributes in self._nodes.items()
        }

        read_as = {field: f"edge attribute {quoted(name)}" for name, field in field_of.items()}
        for name in dict.fromkeys(
            name for attributes in self._nodes.values() for name in attributes
        ):
            if is_field(field_name(name), NODE_FIELDS):
                read_as[f"node {field_name(name)}"] = f"node attribute {quoted(name)}"
        ignored = columns.unused(names, positions)
        if ignored:
            read_as["ignored"] = columns.listed(ignored)
        warnings = columns.look_alikes(ignored, {*positions, *options.columns})
        return Reading({"edges": edges, "nodes": nodes, "directed": directed}, read_as, warnings)
