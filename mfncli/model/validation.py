"""A network's description, checked once and turned into its parts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import partial
from itertools import chain, cycle, islice, repeat
from operator import attrgetter
from typing import Any

from mfncli.errors import InputError, blamed, quoted, suggestion
from mfncli.model import distributions, key_advice, limits, values
from mfncli.model.components import Edge, Node, Supply, in_bulk
from mfncli.model.distributions import DistributionReader
from mfncli.model.edge_table import EdgeTable, convert
from mfncli.model.measure_table import MEASURES, Measures

EDGE_KEYS = ("from", "to", "name", "directed", *distributions.KEYS, *MEASURES)
LIMIT_KEYS = tuple(key for key in distributions.KEYS if key != "failures_per_km_year")
NODE_KEYS = (*LIMIT_KEYS, "label", "x", "y", "demand", "supply")
SUPPLY_KEYS = ("name", *LIMIT_KEYS)
RISK_KEYS = ("name", "probability", "hits")
COMMODITY_NEEDS = ("source", "sink", "demand")
COMMODITY_KEYS = ("name", *COMMODITY_NEEDS, "weight")


def too_many_edges(at: object) -> InputError:
    return InputError(f"there are more edges than the limit of {limits.EDGES:,}", at)


def too_many_nodes(at: object) -> InputError:
    return InputError(f"there are more nodes than the limit of {limits.NODES:,}", at)


def read_edges(
    given: Iterable[Any] | EdgeTable, directed: bool, reader: DistributionReader
) -> tuple[list[Edge], Measures]:
    """By column, for speed. Where that fails, edge by edge, to find the first one at fault."""
    items: Iterable[Any]
    if isinstance(given, EdgeTable):
        items = map(given.located_row, range(given.count))
    elif not values.is_sequence(given):
        raise InputError(f"edges must be a list, not {quoted(given)}", given)
    elif len(items := list(islice(given, limits.EDGES + 1))) > limits.EDGES:
        raise too_many_edges(given)
    try:
        table = given if isinstance(given, EdgeTable) else _as_table(list(items))
        measures = _measures_of(table)
        return _edges_of(table, directed, reader), table.measures or measures
    except InputError:
        for position, item in enumerate(items, 1):
            _check_edge(item, position, reader)
        raise


def _as_table(items: list[Any]) -> EdgeTable:
    are_plain = set(map(type, items)) == {dict} and set().union(*items) <= set(EDGE_KEYS)
    rows = items if are_plain else list(map(_edge_fields, items))
    columns = {key: [row.get(key) for row in rows] for key in set().union(*rows)}
    return EdgeTable(len(items), columns, lambda index, key: None)


def _measures_of(table: EdgeTable) -> Measures:
    return Measures(
        {
            field: convert(table.columns[field], partial(values.number, what=field), None)
            for field in MEASURES
            if field in table.columns
        }
    )


def _edges_of(table: EdgeTable, directed: bool, reader: DistributionReader) -> list[Edge]:
    count, columns = table.count, table.columns
    if not count:
        return []
    ends = [*columns.get("from", [None]), *columns.get("to", [None])]
    ends = convert(ends, lambda end: values.node_name(end, "an end"), "")
    if "" in ends:
        raise InputError("an end is missing")
    names = [f"a{position}" for position in range(1, count + 1)]
    if "name" in columns:
        own = convert(columns["name"], lambda name: values.label(name, "name"), "")
        names = [name or usual for name, usual in zip(own, names, strict=True)]
    one_way = convert(
        columns.get("directed") or [None], lambda flag: values.flag(flag, "directed"), directed
    )
    return in_bulk(
        Edge,
        count,
        name=names,
        tail=ends[:count],
        head=ends[count:],
        directed=cycle(one_way),
        states=reader.of_edges(table),
    )


def _check_edge(item: object, position: int, reader: DistributionReader) -> None:
    subject = f"edge a{position}"
    try:
        fields = _edge_fields(item)
        name = values.label(fields["name"], "name") if "name" in fields else f"a{position}"
        tail, head = values.node_name(fields["from"], "from"), values.node_name(fields["to"], "to")
        subject = f"edge {name} ({tail} to {head})"
        values.flag(fields.get("directed", False), "directed")
        for field in filter(fields.__contains__, MEASURES):
            values.number(fields[field], field)
        reader.of_edge(fields)
    except InputError as error:
        raise blamed(error, item, subject) from None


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
    fields = values.keyed(item, "an edge", EDGE_KEYS, key_advice.for_edge)
    for end in ("from", "to"):
        if end not in fields:
            raise InputError(f"{end!r} is missing")
    return fields


def read_nodes(given: object, edges: list[Edge], reader: DistributionReader) -> dict[str, Node]:
    """The nodes that are described, in their order, then the other ends of the edges."""
    ends = dict.fromkeys(chain.from_iterable(map(attrgetter("tail", "head"), edges)))
    described = {} if given is None else values.mapping(given, "nodes")
    if len(described) > limits.NODES:
        raise too_many_nodes(given)
    nodes: dict[str, Node] = {}
    zeros: dict[str, object] = {}  # the first supply of 0, and the first such demand
    for key, item in described.items():
        name = values.node_name(key, "a node's name")
        try:
            if name in nodes:
                raise InputError(f"it is described twice, since {quoted(key)} names the same node")
            nodes[name] = _read_node(name, item, reader, zeros)
            if nodes[name].states and name not in ends and not nodes[name].supplies:
                raise InputError(f"it has a limit but is on no edge{suggestion(name, ends)}")
        except InputError as error:
            raise blamed(error, key, f"node {name}") from None
    # With none left, node 1 or node n would take their place, without any limit.
    for what, field in (("supply", "supplies"), ("demand", "demand")):
        if what in zeros and not any(map(attrgetter(field), nodes.values())):
            cause = f"every {what} is 0; give a node one above 0, or leave them all out"
            raise InputError(cause, zeros[what])
    others = [name for name in ends if name not in nodes]
    bare = dict.fromkeys(("states", "label", "position", "demand"), repeat(None))
    nodes.update(
        zip(
            others,
            in_bulk(Node, len(others), name=others, supplies=repeat(()), **bare),
            strict=True,
        )
    )
    return nodes


def keys_of_node(item: object) -> Mapping[str, Any]:
    return values.keyed(item, "its description", NODE_KEYS, key_advice.for_node)


def _read_node(
    name: str, item: object, reader: DistributionReader, zeros: dict[str, object]
) -> Node:
    if item == {}:
        return Node(name)
    if type(item) is dict and len(item) == 1 and item.get("label"):  # as most of a graph file's
        return Node(name, label=values.label(item["label"], "label"))
    fields = keys_of_node(item)
    label = values.label(fields["label"], "label") if "label" in fields else None
    if ("x" in fields) != ("y" in fields):
        raise InputError("x and y go together")
    position = None
    if "x" in fields:
        position = values.coordinate(fields["x"], "x"), values.coordinate(fields["y"], "y")
    demand = values.number(fields["demand"], "demand") if "demand" in fields else None
    supplies = _read_supplies(name, fields["supply"], reader) if "supply" in fields else ()
    for what, found in (("supply", supplies), ("demand", demand)):
        if what in fields and not found:
            zeros.setdefault(what, fields[what])
    own = [key for key in LIMIT_KEYS if key in fields]
    if "supply" in fields and own and own[0] not in ("states", "capacity"):
        raise InputError(
            f"{own[0]} here is the node's own, and needs a capacity. For a supply that can fail, "
            f"write supply: {{capacity: ..., {own[0]}: ...}}, or use a table of supplies",
            fields[own[0]],
        )
    return Node(name, reader.of_node(fields, name), label, position, demand, supplies)


def _read_supplies(node: str, given: object, reader: DistributionReader) -> tuple[Supply, ...]:
    """One or a list, each a capacity that never fails or a mapping."""
    supplies = []
    items = values.sequence(given, "supply") if values.is_sequence(given) else [given]
    for position, item in enumerate(items, 1):
        name = f"{node}/{position}"
        try:
            is_bare = not isinstance(item, Mapping)
            fields = (
                {"capacity": item}
                if is_bare
                else values.keyed(item, "it", SUPPLY_KEYS, key_advice.for_node)
            )
            name = values.label(fields.get("name", name), "name")
            has_size = "capacity" in fields or "states" in fields
            states = reader.of_node(fields, node, position) if has_size else None
            if states is None:
                raise InputError("give it a capacity or states")
        except InputError as error:
            raise blamed(error, item, f"supply {name}") from None
        if not (is_bare and item is given and not states.capacities[-1]):  # as in a table of nodes
            supplies.append(Supply(name, node, states))
    return tuple(supplies)
