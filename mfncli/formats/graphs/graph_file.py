"""What graph files have in common: nodes and edges with named attributes."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import Any

from mfncli.errors import InputError, quoted, suggestion
from mfncli.formats.attributes.edges import read_edges
from mfncli.formats.attributes.lifetimes import read_lifetimes, with_flat_lifetime
from mfncli.formats.attributes.measure_names import look_alikes_with_amounts
from mfncli.formats.attributes.measures import ColumnMeasures
from mfncli.formats.attributes.names import (
    EDGE_FIELDS,
    ENDS,
    Headers,
    listed,
    match_fields,
    squashed,
)
from mfncli.formats.attributes.node_roles import settle_nodes
from mfncli.formats.attributes.nodes import node_description, node_fields
from mfncli.formats.attributes.rates import read_rates
from mfncli.formats.attributes.records import Draft, Records
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.located import Place, text_at
from mfncli.model import limits, validation, values
from mfncli.model.terminals import GraphNodes

Attributes = dict[str, Any]

_NAMING_ATTRIBUTES = ("label", "name", "shared name")  # the last is Cytoscape's
_MAY_NAME = re.compile(r"name$|^(node|bus|orig(inal)?)?id$")  # such as igraph's _nx_name
_PLAIN = frozenset([str, type(None)])


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        return value.strip() or None
    return None if isinstance(value, float) and math.isnan(value) else value


class GraphFile:
    """Each node and edge comes with a mark, such as its line, which `place` takes."""

    def __init__(self, place: Callable[[int], Place]) -> None:
        self._place = place
        self.nodes: dict[str, Attributes] = {}
        self.tails: list[str] = []
        self.heads: list[str] = []
        self.edges: list[Attributes] = []
        self.warnings: list[str] = []
        self.aliases: Mapping[str, Sequence[str]] = {}  # as for `ColumnMeasures`
        self._node_marks: dict[str, int] = {}
        self._edge_marks: list[int] = []

    def add_node(self, name: str, attributes: Attributes, mark: int) -> None:
        if name in self.nodes:
            raise InputError(f"the node id {quoted(name)} is repeated", self._place(mark))
        if len(self.nodes) == limits.NODES:
            raise validation.too_many_nodes(self._place(mark))
        if "lifetime" in attributes:
            attributes = with_flat_lifetime(attributes)
        self.nodes[name], self._node_marks[name] = attributes, mark

    def add_edge(self, tail: str, head: str, attributes: Attributes, mark: int) -> None:
        if len(self.edges) == limits.EDGES:
            raise validation.too_many_edges(self._place(mark))
        self.tails.append(tail)
        self.heads.append(head)
        self.edges.append(
            with_flat_lifetime(attributes) if "lifetime" in attributes else attributes
        )
        self._edge_marks.append(mark)

    def add_missing_nodes(self) -> None:
        """For formats in which an edge's ends need not be listed."""
        for tail, head, mark in zip(self.tails, self.heads, self._edge_marks, strict=True):
            for end in (tail, head):
                if end not in self.nodes:
                    self.add_node(end, {}, mark)

    def order_by_keys(self) -> None:
        """Where the edges' ``key`` counts them from 0, as `to_networkx` has it."""
        rows = {str(edge.get("key")): row for row, edge in enumerate(self.edges)}
        order = [rows.get(str(key), -1) for key in range(len(self.edges))]
        if -1 not in order:
            columns: list[list[Any]] = [self.tails, self.heads, self.edges, self._edge_marks]
            for column in columns:
                column[:] = [column[row] for row in order]

    def draft(self, options: ReadOptions) -> Draft:
        if not options.columns.keys().isdisjoint(ENDS):
            raise InputError("the ends of a graph's edges are given by the file, not by --column")
        headers = list(dict.fromkeys(chain.from_iterable(self.edges)))

        def column(position: int) -> list[Any]:
            name = headers[position]
            cells = [edge.get(name) for edge in self.edges]
            if set(map(type, cells)) <= _PLAIN:
                return [(cell and cell.strip()) or None for cell in cells]
            return list(map(_cell, cells))

        records = Records(
            headers,
            len(self.edges),
            column,
            lambda row, position: self._place(self._edge_marks[row]),
            lambda position: f"edge attribute {quoted(headers[position])}",
        )
        draft = Draft(records, match_fields(headers, options.columns, EDGE_FIELDS, None), options)
        draft.cells.update({"from": self.tails.copy(), "to": self.heads.copy()})
        draft.warnings += self.warnings
        read_rates(draft)
        read_lifetimes(draft)
        return draft

    def reading(
        self, directed: bool | None, options: ReadOptions, draft: Draft | None = None
    ) -> Reading:
        """`directed` is what the file says of edges that don't say themselves."""
        ends = self._check_ends()
        draft = draft or self.draft(options)
        attributes = Headers(list(dict.fromkeys(chain.from_iterable(self.nodes.values()))))
        renamed = self._renamed(options.node_names, attributes, ends)
        if renamed is not None:
            for end in ENDS:
                draft.cells[end] = list(map(renamed.__getitem__, draft.cells[end]))
        reading = read_edges(draft, directed, partial(ColumnMeasures, aliases=self.aliases))
        fields = node_fields(attributes, options, reading.warnings)
        reading.description["nodes"] = self._described(
            attributes, fields, ends, renamed, options.node_names == "id"
        )
        described = reading.description["nodes"]
        reading.warnings += settle_nodes(described, set(fields.values()), options)
        reading.read_as.update(
            {f"node {field}": f"node attribute {quoted(name)}" for name, field in fields.items()}
        )
        measures = look_alikes_with_amounts(
            ((name, name) for name in attributes.all if name not in fields),
            lambda name: (_cell(its.get(name)) for its in self.nodes.values()),
        )
        reading.note_unread_at_nodes("the nodes'", measures)
        if options.node_names is not None:
            reading.read_as["node names"] = f"node attribute {quoted(options.node_names)}"
        return reading

    def _check_ends(self) -> set[str]:
        ends = {*self.tails, *self.heads}
        if not ends <= self.nodes.keys():
            for tail, head, mark in zip(self.tails, self.heads, self._edge_marks, strict=True):
                for end in {tail: 0, head: 0}.keys() - self.nodes.keys():
                    hint = suggestion(end, self.nodes)
                    cause = f"the edge ends at {quoted(end)}, which is no node{hint}"
                    raise InputError(cause, self._place(mark))
        return ends

    def _names_by(self, attribute: str) -> dict[str, str]:
        """Of the nodes that have one."""
        cells = ((node, _cell(its.get(attribute))) for node, its in self.nodes.items())
        return {
            node: values.node_name(cell, attribute)
            for node, cell in cells
            if cell is not None and not isinstance(cell, list | dict)
        }

    def _renamed(
        self, wanted: str | None, attributes: Headers, ends: set[str]
    ) -> dict[str, str] | None:
        """The user's name for each node. Those with neither a name nor an edge are left out."""
        if wanted is None or (wanted == "id" and not attributes.find(wanted)):
            return None
        found = [attributes.all[i] for i in attributes.find(wanted)]
        if not found:
            hint = suggestion(wanted, attributes.all) or f"; they have {listed(attributes.all)}"
            raise InputError(f"the nodes have no attribute {quoted(wanted)}{hint}", wanted)
        names = self._names_by(wanted if wanted in found else found[0])
        owners: dict[str, str] = {}
        for node, mark in self._node_marks.items():
            if node not in names and node in ends:
                raise InputError(f"node {quoted(node)} has no {wanted}", self._place(mark))
            if node in names and owners.setdefault(names[node], node) != node:
                raise InputError(
                    f"the nodes {quoted(owners[names[node]])} and {quoted(node)} have the same "
                    f"{wanted}, {quoted(names[node])}, so --node-names can't go by that",
                    self._place(mark),
                )
        return names

    def _described(
        self,
        attributes: Headers,
        fields: Mapping[str, str],
        ends: set[str],
        renamed: Mapping[str, str] | None,
        is_settled: bool,
    ) -> GraphNodes:
        naming = [attributes.all[i] for name in _NAMING_ATTRIBUTES for i in attributes.find(name)]
        more = [each for each in attributes.all if _MAY_NAME.search(squashed(each))]
        other_names = {each: self._names_by(each) for each in dict.fromkeys([*naming, *more[:5]])}
        only_label = set(fields.values()) <= {"label"}
        nodes = GraphNodes()
        for node, its in self.nodes.items():
            name = node if renamed is None else renamed.get(node)
            if name is None:
                continue
            description: dict[str, Any] = {}
            if not only_label:
                place = self._place(self._node_marks[node])
                description = node_description(its, fields, place, on_an_edge=node in ends)
                name = text_at(name, place)
            if "label" not in description:
                for attribute in naming:
                    if node in other_names[attribute]:
                        description["label"] = _cell(its[attribute])
                        break
            nodes[name] = description
        nodes.other_names = (
            {}
            if is_settled
            else {
                attribute: dict(_by_name(names.items(), renamed))
                for attribute, names in other_names.items()
            }
        )
        return nodes


def _by_name(
    pairs: Iterable[tuple[str, str]], renamed: Mapping[str, str] | None
) -> Iterable[tuple[str, str]]:
    if renamed is None:
        return ((values.node_name(node, "an id"), name) for node, name in pairs)
    return ((renamed[node], name) for node, name in pairs if node in renamed)
