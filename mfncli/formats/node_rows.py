"""The rows of a table of nodes, or of supplies, as the keys of a network file."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from mfncli.errors import InputError, blaming, quoted
from mfncli.formats import registry
from mfncli.formats.attributes.edges import gather_states
from mfncli.formats.attributes.lifetimes import gather_lifetimes
from mfncli.formats.attributes.look_alikes import warn_of_look_alikes
from mfncli.formats.attributes.measure_names import look_alikes_with_amounts
from mfncli.formats.attributes.names import LIFETIME_FIELDS, NODE_FIELDS, SUPPLY_FIELDS, squashed
from mfncli.formats.attributes.records import Draft, as_number
from mfncli.formats.attributes.service import is_service_header, read_service
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source, read_source
from mfncli.formats.tables.body import aligned_header
from mfncli.formats.tables.grid import Keys, keys_in, no_header
from mfncli.formats.tables.table import Table
from mfncli.located import Fields
from mfncli.model import values
from mfncli.model.distributions import WAYS_TO_FAIL
from mfncli.model.edge_table import EdgeTable

_NODE_HEADERS = ("node", "bus", "node_id", "bus_id", "bus_i", "junction")
_OWN_HEADERS = ("id", "name")  # in a table of supplies, these are the supply's
# On a squashed header.
_LIKE_DEMAND = re.compile(r"demand|load|consum|^pd$|offtake")
_LIKE_SUPPLY = re.compile(r"suppl|generat|^gen|produc|infeed|inject|^pg$|^pmax")
_LIKE_UNITS = re.compile(r"units|^(n|num|number|count|quantity|qty|copies|parallel)$|(no|number)of")


def read_rows(reading: Reading, path: Any, options: ReadOptions) -> Iterator[Fields]:
    """`options.table` says which table it is. Its warnings and columns are added to `reading`."""
    of_supplies = options.table == "supplies."
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"{options.table[:-1]} must be the path of a table, not {quoted(path)}")
    source = read_source(path)
    fields = SUPPLY_FIELDS if of_supplies else NODE_FIELDS
    wanted = "capacity" if of_supplies else "demand"
    with blaming(source.place()):
        table = _find(source, options, fields, wanted)
        draft = table.draft
        if not draft.rows:
            raise InputError("the table has a header, but no rows")
        if of_supplies:
            read_service(draft)
            table.check_cells()
            _suggest(draft, "units", _LIKE_UNITS)
        else:
            _doubt_node_columns(draft)
        warn_of_look_alikes(draft, [field for field in fields if len(field) > 1])
        gather_states(draft)
        gather_lifetimes(draft)
        given = {field for field, cells in draft.cells.items() if any(cells)} - {"node"}
        if not (given & {"capacity", "states"} if of_supplies else given):
            raise InputError(
                f'no column gives the {wanted}; name it with --column "{options.table}{wanted}='
                'HEADER"'
            )
        if "demand" in draft.cells and given.isdisjoint(["demand", "supply"]):
            draft.warnings.append("the column of demands is empty")
        columns = EdgeTable(len(draft.rows), draft.cells, draft.place)
        rows = list(map(columns.located_row, range(columns.count)))
        for row in rows:
            _check_ways_to_fail(row, draft, of_supplies)
        if of_supplies:
            _refuse_rows_of_states(rows)
    reading.warnings += [f"{source.name}: {warning}" for warning in draft.warnings]
    reading.read_as.update({options.table + field: its for field, its in draft.read_as().items()})
    measures = look_alikes_with_amounts(draft.unused(), draft.records.column)
    reading.note_unread_at_nodes(f"{source.name}:", measures)
    return iter(rows)


def _find(source: Source, options: ReadOptions, fields: Keys, wanted: str) -> Table:
    named = options.columns.get("node")
    if named is not None and not named.strip():
        raise InputError("the nodes of the rows can't be left unread")
    names = (named,) if named else _NODE_HEADERS + _OWN_HEADERS * (wanted == "demand")
    # The second column tells the sheet of nodes from that of supplies, where a workbook has both.
    second = options.columns.get(wanted) or wanted
    ranks: list[list[Keys]] = [[(name, second) for name in names]]
    ranks += [[(name,)] for name in names]
    grid, header = registry.find_table(source, options, ranks)
    if header is None:
        raise no_header(grid, names[:1], (f"{options.table}node",), source.place())
    headers = aligned_header(grid, header)
    (key,) = keys_in(headers, [(name,) for name in names]) or ()
    return Table(grid, header + 1, headers, {"node": key}, fields, options)


def _suggest(draft: Draft, field: str, like: re.Pattern[str]) -> None:
    for position, header in () if draft.is_settled(field) else draft.unread():
        if like.search(squashed(header)) and any(map(as_number, draft.distinct(position))):
            draft.suggest(position, field)


def _doubt_node_columns(draft: Draft) -> None:
    _suggest(draft, "demand", _LIKE_DEMAND)
    _suggest(draft, "supply", _LIKE_SUPPLY)
    if not draft.is_settled("demand", "supply", "capacity", "states", *draft.state_fields()):
        _suggest(draft, "demand", re.compile(r"^(?!lat|lon)"))
    for position, header in draft.unread():
        flags = set(map(values.as_flag, draft.distinct(position)))
        is_all_in = flags == {True} and squashed(header) in ("inservice", "active", "status")
        if is_service_header(header) and flags and not is_all_in:
            hint = "give a node that is out of service the capacity 0"
            draft.pass_over(position, f"{quoted(header)} is ignored; {hint}")
    if "capacity" in draft.cells.keys() - draft.options.columns.keys() and not draft.is_settled(
        *WAYS_TO_FAIL, *LIFETIME_FIELDS, "supply"
    ):
        header = draft.records.headers[draft.positions["capacity"]].strip()
        draft.warnings.append(
            f"{quoted(header)} is read as a limit on the flow through each node, which never fails;"
            f' if it is what they put in, pass --column "nodes.supply={header}"'
        )


def _check_ways_to_fail(row: Fields, draft: Draft, is_supply: bool) -> None:
    ways = [way for way in WAYS_TO_FAIL if way in row]
    if is_supply and not ways and row.keys().isdisjoint(["states", "lifetime"]):
        cause = "the supply has no probability: give it an availability, 1 if it never fails"
        raise InputError("; ".join([cause, *draft.warnings]), row)
    if len(ways) > 1 and ways[0] in ("availability", "unavailability"):
        raise InputError(
            f"give either {ways[0]} or {ways[1]}, not both; to leave one unread, pass "
            f"--column {draft.options.table}{ways[1]}=",
            row[ways[1]],
        )


def _refuse_rows_of_states(rows: list[Fields]) -> None:
    """Read as supplies of their own, the states of one plant would add up."""
    plants: dict[tuple[Any, Any], list[Fields]] = {}
    for row in rows:
        plants.setdefault((row["node"], row.get("name")), []).append(row)
    for (_, name), its in plants.items():
        total = sum(as_number(row.get("availability")) or Decimal(0) for row in its)
        capacities = {as_number(row.get("capacity")) for row in its}
        is_one = name is not None or 0 in capacities
        if is_one and 1 < len(its) == len(capacities) and math.isclose(total, 1, abs_tol=1e-6):
            raise InputError(
                f"{len(its)} rows add up to 1, like the states of one supply, but each row is "
                "a supply. Give states in one row, as 0:0.1,40:0.9 under 'states'; or name each "
                "supply differently, and leave out any of capacity 0",
                its[0],
            )
