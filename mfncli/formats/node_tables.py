"""Tables of nodes and of supplies, which add to a network's own description."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from mfncli.errors import InputError, blaming, quoted
from mfncli.formats.attributes.names import ENDS
from mfncli.formats.attributes.records import as_number
from mfncli.formats.node_rows import read_rows
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.located import Fields, fields_at
from mfncli.model import validation, values
from mfncli.model.edge_table import EdgeTable
from mfncli.model.terminals import GraphNodes


def add_nodes(reading: Reading, nodes: Any, edges: Any, path: Any, options: ReadOptions) -> Any:
    """`nodes` with the table's rows, each of whose cells overrides what the network says."""
    merged, seen = _Nodes(nodes, edges), set()
    for row in read_rows(reading, path, replace(options, known_nodes=merged.names)):
        name = quoted(row["node"])
        node = merged.of(row)
        if id(node) in seen:
            raise InputError(f"node {name} has a row already; make one row of them", row)
        seen.add(id(node))
        if ("x" in row) != ("y" in row):
            row.pop("x" if "x" in row else "y")
        node.update(row)
    return merged.all


def add_supplies(reading: Reading, nodes: Any, edges: Any, path: Any, options: ReadOptions) -> Any:
    merged = _Nodes(nodes, edges)
    for row in read_rows(reading, path, replace(options, known_nodes=merged.names)):
        node = merged.of(row)
        own = node.get("supply")
        if not isinstance(own, _Supplies):
            is_none = own is None or (not values.is_sequence(own) and as_number(own) == 0)
            own = node["supply"] = _Supplies(
                [] if is_none else node["supply"] if values.is_sequence(own) else [own]
            )
        own.append(row)
    return merged.all


class _Supplies(list[Any]):
    """A list that is ours to add to."""


class _Nodes:
    """A copy of a network's ``nodes``, in which a row finds its node by id or by another name."""

    def __init__(self, nodes: Any, edges: Any) -> None:
        self.all = GraphNodes() if isinstance(nodes, GraphNodes) else {}
        self.all.update({} if nodes is None else values.mapping(nodes, "nodes"))
        self._keys = {values.node_name(key, "a node's name"): key for key in self.all}
        if isinstance(nodes, GraphNodes) and isinstance(self.all, GraphNodes):
            self.all.other_names = nodes.other_names
        self._bearers: dict[str, set[str]] = {}
        for names in getattr(nodes, "other_names", {}).values():
            for node, name in names.items():
                self._bearers.setdefault(name, set()).add(node)
        self._labelled: dict[str, set[str]] = {}
        for name, key in self._keys.items():
            own = self.all[key]
            if isinstance(own, dict) and isinstance(own.get("label"), str):
                self._labelled.setdefault(own["label"].strip(), set()).add(name)
        self._ids = {*self._keys, *_ends(edges)}
        self.names = {*self._ids, *self._bearers, *self._labelled}
        self._copied: set[str] = set()

    def of(self, row: Fields) -> Fields:
        """The description of a row's node, which is taken out of the row."""
        name = values.node_name(row["node"], "node")
        bearers = self._bearers.get(name, set())
        if name in self._keys and bearers - {name}:
            raise InputError(
                f"{quoted(name)} is one node's id and another's name; say which is meant with "
                "--node-names id, or with the attribute's name",
                row,
            )
        if name not in self._ids and (bearers := bearers or self._labelled.get(name, set())):
            if len(bearers) > 1:
                raise InputError(
                    f"{quoted(name)} is the name of {len(bearers)} nodes; give one by its id: "
                    f"{', '.join(sorted(bearers)[:10])}",
                    row,
                )
            (name,) = bearers
        key = self._keys.setdefault(name, row.get("node", name))
        row.pop("node", None)
        if name not in self._copied:
            self._copied.add(name)
            with blaming(key, f"node {name}"):
                own = validation.keys_of_node(self.all.get(key) or {})
            self.all[key] = fields_at(row.place, own)
        description: Fields = self.all[key]
        return description


def _ends(edges: Any) -> set[str]:
    """Faulty edges are passed over here, and refused when the network is made."""
    cells: list[Any] = []
    if isinstance(edges, EdgeTable):
        cells = [*edges.columns.get("from", ()), *edges.columns.get("to", ())]
    for edge in edges if isinstance(edges, list) else ():
        if isinstance(edge, dict):
            cells += [cell for key, cell in edge.items() if str(key).strip().lower() in ENDS]
        elif isinstance(edge, list | tuple):
            cells += edge
    return {values.node_name(text, "an end") for text in set(map(str, cells)) if text.strip()}
