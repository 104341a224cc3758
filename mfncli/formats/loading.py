"""Files in, networks out."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from mfncli.errors import InputError, blaming, quoted
from mfncli.formats import precedence, registry
from mfncli.formats.attributes.names import check_columns
from mfncli.formats.collector import collector_paused
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import read_source
from mfncli.model import distributions, values
from mfncli.model.components import Commodity
from mfncli.model.loads import Loads
from mfncli.model.network import Network
from mfncli.model.terminals import ALL

READING_KEYS = ("input_format", "sheet", "columns", "decimal", "node_names", "supplies")

_ENDS_SET_ASIDE = (
    "the file's source and sink are ignored, and every node is a terminal; pass --all-terminals "
    "if that is meant, or choose some with --terminal"
)
_NO_ROOM = "this format has no room for one, so convert it and give the edges the key {field!r}"
_SHOWN_AS_SURE = "edges with only a capacity are shown as never failing"
_TAKEN_AS_SURE = (
    "edges with a capacity but no probability never fail; give them one, or pass availability "
    "(1 if that is meant)"
)


def load(
    path: str | os.PathLike[str],
    *,
    source: Any = None,
    sink: Any = None,
    terminals: str | Iterable[Any] | None = None,
    states: Iterable[Any] | Mapping[Any, Any] | None = None,
    availability: float | None = None,
    directed: bool | None = None,
    normalize: bool = False,
    input_format: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    node_names: str | None = None,
    nodes: str | os.PathLike[str] | None = None,
    supplies: str | os.PathLike[str] | None = None,
    risks: str | os.PathLike[str] | Iterable[Mapping[str, Any]] | None = None,
    commodities: str | os.PathLike[str] | Iterable[Mapping[str, Any] | Commodity] | None = None,
) -> Network:
    """Read a network from a file, or from standard input if `path` is ``"-"``.

    Parameters
    ----------
    path
    source, sink, terminals, states, availability, directed, normalize
        As for `Network`. They override what the file says: terminals its source, sink, supplies
        and demands too, and the other way round.
    input_format
        Such as ``"csv"``, ``"xlsx"`` or ``"graphml"``. By default, what the extension says, or
        else the content.
    sheet
        A workbook's sheet, by name or by number from 1.
    columns
        The file's own names for fields, as in ``{"from": "From Bus"}``. An empty name leaves the
        field unread.
    decimal : {"point", "comma"}
        The decimal mark of a table, for cells such as ``1,000``.
    node_names
        The attribute that names the nodes of a graph file, in place of their ids.
    nodes, supplies
        Tables with a row for each node, and for each supply. Their fields go by such names as
        ``"nodes.demand"`` in `columns`.
    risks
        A table with the columns ``name``, ``probability`` and ``hits``, whose risks add to the
        file's own; or a list as for `Network`, which takes their place.
    commodities
        A table with the columns ``source``, ``sink``, ``demand`` and perhaps ``name`` and
        ``weight``, or a list as for `Network`. They take the place of the file's source, sink,
        terminals, supplies, demands and commodities.

    Raises
    ------
    InputError
        With the file, the place and the cause.
    """
    overrides = {key: value for key, value in locals().items() if value is not None}
    if values.is_sequence(commodities):  # a reader may look at them too, and use up an iterator
        overrides["commodities"] = values.sequence(commodities, "commodities")
    return load_over({}, overrides.pop("path", None), overrides)


def load_over(
    defaults: Mapping[str, Any],
    path: str | os.PathLike[str],
    overrides: Mapping[str, Any],
    *,
    needs_probabilities: bool = True,
    needs_terminals: bool = False,
) -> Network:
    """The network in a file, whose own keys come after the defaults and before the overrides.

    With `needs_terminals` every node is one, unless the file or the overrides name some.
    """
    file = read_source(path)
    stem = file.path.stem.encode(errors="replace").decode().strip() if file.path else ""
    defaults = {"name": stem or "network", **defaults}
    unless_sure = None if needs_probabilities else _SHOWN_AS_SURE
    with blaming(file.place()), collector_paused():
        name = registry.format_of(file, {**defaults, **overrides}.get("input_format"))
        options, set_aside = _read_options(defaults, overrides), []
        if needs_terminals and "terminals" not in overrides:
            own = registry.read(file, name, options).description
            if precedence.rank([own], "terminals", "commodities") < 0:
                overrides = {**overrides, "terminals": ALL}
                options = _read_options(defaults, overrides)  # a reader may go by the terminals
                if any(own.get(end) is not None for end in precedence.ENDS):
                    set_aside.append(_ENDS_SET_ASIDE)

        def read(options: ReadOptions) -> Network:
            reading = registry.read(file, name, options)
            reading.warnings.extend(set_aside)
            network = _network(Network, defaults, reading, options, unless_sure, needs_terminals)
            network._measures.place = file.place()
            return network

        try:
            return read(options)
        except InputError as error:
            if error.place or registry.FORMATS[name].module != "network_file":
                raise
        # JSON is read several times as fast without its lines, which only a message needs.
        return read(replace(options, with_places=True))


def network_of(defaults: Mapping[str, Any], description: Mapping[str, Any]) -> Network:
    """Of a network file's keys, and any tables that they name."""
    options = _read_options(defaults, description)
    if options.node_columns:
        raise InputError("a column of nodes needs a table: name it with the key 'nodes'")
    return _network(Network, defaults, Reading({}, own_format=True), options, None)


def load_hours(path: str | os.PathLike[str], decimal: str | None) -> tuple[Loads, list[str]]:
    from mfncli.formats.load_file import read_load_file

    return read_load_file(path, _read_options({}, {"decimal": decimal}).decimal)


def load_graph(kind: type[Network], graph: Any, overrides: Mapping[str, Any]) -> Network:
    from mfncli.formats.graphs import networkx_graph

    options = _read_options({}, overrides)
    network = _network(kind, {}, networkx_graph.read(graph, options), options, _TAKEN_AS_SURE)
    network._origin = {}
    return network


def _read_options(defaults: Mapping[str, Any], overrides: Mapping[str, Any]) -> ReadOptions:
    given = precedence.merged(defaults, overrides)
    decimal, directed, names = map(given.get, ("decimal", "directed", "node_names"))
    if decimal is not None and decimal not in ("point", "comma"):
        raise InputError(f"decimal must be point or comma, not {quoted(decimal)}", decimal)
    columns = check_columns(given.get("columns", {}))
    if columns["supplies"] and given.get("supplies") is None:
        raise InputError("--column supplies.FIELD needs a table: name it with --supplies")
    for table in ("risks", "commodities"):
        if columns[table] and not is_path(given.get(table)):
            raise InputError(f"--column {table}.FIELD needs a table: name it with --{table}")
    commodity_table = None
    if is_path(path := given.get("commodities")):
        from mfncli.formats.commodity_table import read_commodity_table

        commodity_table = read_commodity_table(path, _table_options("commodities", given))
    return ReadOptions(
        sheet=given.get("sheet"),
        columns=columns[""],
        node_columns={} if is_path(given.get("nodes")) else columns["nodes"],
        decimal=decimal,
        node_names=None if names is None else values.label(names, "node_names"),
        directed=None if directed is None else values.flag(directed, "directed"),
        given=given,
        overrides=overrides,
        commodity_table=commodity_table,
    )


def _network(
    kind: type[Network],
    defaults: Mapping[str, Any],
    reading: Reading,
    options: ReadOptions,
    unless_sure: str | None,
    needs_terminals: bool = False,
) -> Network:
    """`unless_sure` is the warning to give, in place of an error, of a missing probability."""
    overrides, listed = options.overrides, options.commodity_table
    description = _described(defaults, reading, overrides, needs_terminals)
    if listed and description["commodities"] is options.given["commodities"]:
        description.update(listed.description)
        reading.warnings += listed.warnings
        reading.read_as.update(listed.read_as)
    if is_path(table := overrides.get("risks", defaults.get("risks"))):
        from mfncli.formats.risk_table import add_risks

        own, options = reading.description.get("risks"), _table_options("risks", description)
        description["risks"] = add_risks(reading, own, table, options)
    if not reading.own_format and description.get("availability") is None:
        _check_probabilities(reading, description, unless_sure)
    try:
        network = kind(
            **{
                key: value
                for key, value in description.items()
                if key not in (*READING_KEYS, "load")
            }
        )
    except distributions.NoDistribution as error:
        error.cause = "; ".join([error.cause, *reading.warnings])
        raise
    network.warnings = (*reading.warnings, *network.warnings)
    network._origin = reading.read_as
    network._measures.unread_at_nodes = reading.unread_at_nodes
    if not reading.own_format:
        network._measures.way_out = _NO_ROOM
    return network


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def _described(
    defaults: Mapping[str, Any],
    reading: Reading,
    overrides: Mapping[str, Any],
    needs_terminals: bool,
) -> dict[str, Any]:
    """The three as one, with any table of nodes, and of supplies, added to the network's nodes."""
    layers = (defaults, reading.description, overrides)
    description, own = precedence.merged(*layers), reading.description.get("nodes")
    nodes_rank = precedence.rank(layers, "nodes")
    if is_path(defaults.get("nodes")) and "nodes" not in overrides:
        description["nodes"], nodes_rank = defaults["nodes"], 0
    nodes = listed = description.get("nodes")
    listed_rank = nodes_rank
    if is_path(nodes) and nodes is not own:
        listed, listed_rank = own, 1
        nodes = description["nodes"] = _with_table("nodes", own, description, reading)
    if description.get("supplies") is not None:
        description["nodes"] = _with_table("supplies", nodes, description, reading)
    stand_in = precedence.stand_in(description)
    if stand_in is None or not precedence.amounts(description.get("nodes")):
        return description

    columns = check_columns(description.get("columns", {}))["nodes"]
    highest = max(  # of the layers that bring a supply or a demand
        listed_rank if precedence.amounts(listed) else -1,
        nodes_rank if precedence.amounts(nodes) != precedence.amounts(listed) else -1,
        precedence.rank(layers, "columns") if any(map(columns.get, precedence.AMOUNTS)) else -1,
        precedence.rank(layers, "supplies"),
    )
    rank = precedence.rank(layers, stand_in)
    if highest > rank and stand_in == "terminals" and not needs_terminals:
        del description["terminals"]
        reading.warnings.append("the terminals are ignored, since supplies or demands are given")
    elif highest < rank or needs_terminals:
        description["nodes"] = precedence.without_amounts(description["nodes"])
        reading.warnings.append(f"the supplies and demands are ignored, since {stand_in} are given")
    return description


def _table_options(table: str, description: Mapping[str, Any]) -> ReadOptions:
    return ReadOptions(
        columns=check_columns(description.get("columns", {}))[table],
        table=f"{table}.",
        decimal=description.get("decimal"),
    )


def _with_table(table: str, nodes: Any, description: Mapping[str, Any], reading: Reading) -> Any:
    from mfncli.formats import node_tables

    options = _table_options(table, description)
    add = node_tables.add_nodes if table == "nodes" else node_tables.add_supplies
    return add(reading, nodes, description.get("edges"), description[table], options)


def _check_probabilities(
    reading: Reading, description: Mapping[str, Any], unless_sure: str | None
) -> None:
    """An edge with a capacity and no probability may be sure, or its probability may be missing."""
    edges = reading.description["edges"]
    row = distributions.with_capacity_alone(edges)
    if row is None:
        return
    if unless_sure:
        reading.warnings.append(unless_sure)
        return
    cause = (
        "the edge has a capacity but no probability: give it one, or pass --availability "
        "P (1 if it never fails)"
    )
    if "states" in description and "capacity" in reading.read_as:
        cause += ". To use --states instead of the capacities, pass --column capacity="
    raise InputError("; ".join([cause, *reading.warnings]), edges.place(row, None))
