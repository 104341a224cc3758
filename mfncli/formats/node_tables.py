"""Tables of nodes and of supplies, which add to a network's own description."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from mfncli.errors import InputError, blaming, quoted
from mfncli.formats import registry
from mfncli.formats.attributes.edges import gather_states
from mfncli.formats.attributes.look_alikes import warn_of_look_alikes
from mfncli.formats.attributes.names import NODE_FIELDS, SUPPLY_FIELDS, squashed
from mfncli.formats.attributes.records import Draft
from mfncli.formats.attributes.service import read_service
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import read_source
from mfncli.formats.tables.body import aligned_header
from mfncli.formats.tables.grid import Keys, keys_in, no_header
from mfncli.formats.tables.table import Table
from mfncli.located import Fields, fields_at
from mfncli.model import distributions, values
from mfncli.model.edge_table import EdgeTable
from mfncli.model.terminals import GraphNodes

_NODE_HEADERS: list[list[Keys]] = [
    [("node",)],
    [("bus",), ("node_id",), ("bus_id",), ("junction",)],
]
_DEMAND_WORDS = ("demand", "load")


def add_nodes(reading: Reading, nodes: Any, path: Any, options: ReadOptions) -> Any:
    """`nodes` with the table's rows, each of whose cells overrides what the network says."""
    merged, seen = _Nodes(nodes), set()
    for name, row in _rows(reading, path, "nodes", options):
        if name in seen:
            raise InputError(f"node {quoted(name)} has a row already", row)
        seen.add(name)
        if ("x" in row) != ("y" in row):
            row.pop("x" if "x" in row else "y")
        merged.of(name, row).update(row)
    return merged.all


def add_supplies(reading: Reading, nodes: Any, path: Any, options: ReadOptions) -> Any:
    merged = _Nodes(nodes)
    for name, row in _rows(reading, path, "supplies", options):
        if row.keys().isdisjoint([*distributions.WAYS_TO_FAIL, "states"]):
            cause = "the supply has no probability: give it an availability, 1 if it never fails"
            raise InputError("; ".join([cause, *reading.warnings]), row)
        node = merged.of(name, row)
        own = node.get("supply")
        if not isinstance(own, _Supplies):
            own = node["supply"] = _Supplies(
                [] if own is None else own if isinstance(own, list) else [own]
            )
        own.append(row)
    return merged.all


class _Supplies(list[Any]):
    """A list that is ours to add to."""


class _Nodes:
    """A copy of a network's ``nodes``, in which a row finds its node by id or by another name."""

    def __init__(self, nodes: Any) -> None:
        self.all = GraphNodes() if isinstance(nodes, GraphNodes) else {}
        self.all.update({} if nodes is None else values.mapping(nodes, "nodes"))
        self._keys = {values.node_name(key, "a node's name"): key for key in self.all}
        if isinstance(nodes, GraphNodes) and isinstance(self.all, GraphNodes):
            self.all.other_names = nodes.other_names
        self._bearers: dict[str, set[str]] = {}
        for names in getattr(nodes, "other_names", {}).values():
            for node, name in names.items():
                self._bearers.setdefault(name, set()).add(node)
        self._copied: set[str] = set()

    def of(self, name: str, row: Fields) -> Fields:
        bearers = self._bearers.get(name, set())
        if name in self._keys and bearers - {name}:
            raise InputError(
                f"{quoted(name)} is one node's id and another's name; say which is meant with "
                "--node-names id, or with the attribute's name",
                row,
            )
        if name not in self._keys and len(bearers) == 1:
            (name,) = bearers
        key = self._keys.setdefault(name, row.get("node", name))
        row.pop("node", None)
        if name not in self._copied:
            self._copied.add(name)
            own = values.mapping(self.all.get(key) or {}, f"node {name}")
            self.all[key] = fields_at(row.place, own)
        description: Fields = self.all[key]
        return description


def _rows(
    reading: Reading, path: Any, table: str, options: ReadOptions
) -> Iterator[tuple[str, Fields]]:
    source = read_source(path)
    fields = NODE_FIELDS if table == "nodes" else SUPPLY_FIELDS
    with blaming(source.place()):
        named = options.columns.get("node")
        ranks = [[(named,)]] if named else _NODE_HEADERS
        grid, header = registry.find_table(source, options, ranks)
        if header is None:
            raise no_header(grid, ranks[0][0], (f"{table}.node",), source.place())
        headers = aligned_header(grid, header)
        (key,) = keys_in(headers, [keys for rank in ranks for keys in rank]) or ()
        found = Table(grid, header + 1, headers, {"node": key}, fields, options)
        draft = found.draft
        if table == "supplies":
            read_service(draft)
            found.check_cells()
        else:
            _look_for_demands(draft)
        warn_of_look_alikes(draft, [field for field in fields if len(field) > 1])
        gather_states(draft)
        if draft.cells.keys() == {"node"} or (
            table == "supplies" and not draft.cells.keys() & {"capacity", "states"}
        ):
            wanted = "demand" if table == "nodes" else "capacity"
            raise InputError(
                f'no column gives the {wanted}; name it with --column "{table}.{wanted}=HEADER"'
            )
    reading.warnings += [f"{source.name}: {warning}" for warning in draft.warnings]
    reading.read_as.update(
        {f"{table}.{field}": origin for field, origin in draft.read_as().items()}
    )
    rows = EdgeTable(len(draft.rows), draft.cells, draft.place)
    for row in map(rows.located_row, range(rows.count)):
        yield values.node_name(row["node"], "node"), row


def _look_for_demands(draft: Draft) -> None:
    for position, header in draft.unread() if not draft.is_settled("demand") else ():
        if any(word in squashed(header) for word in _DEMAND_WORDS):
            draft.suggest(position, "demand")
