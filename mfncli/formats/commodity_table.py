"""A table of commodities, one a row."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from mfncli.errors import InputError, blaming, quoted
from mfncli.formats import registry
from mfncli.formats.attributes.measure_names import is_named
from mfncli.formats.attributes.names import squashed
from mfncli.formats.attributes.records import Draft
from mfncli.formats.attributes.service import rows_out_of_service
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source, read_source
from mfncli.formats.tables.body import aligned_header
from mfncli.formats.tables.grid import Cells, Keys, keys_in, no_header
from mfncli.formats.tables.table import Table
from mfncli.located import Items
from mfncli.model import limits
from mfncli.model.edge_table import EdgeTable
from mfncli.model.validation import COMMODITY_KEYS

_ENDS = ("source", "sink")
_END_HEADERS: list[Keys] = [
    *[("source", sink) for sink in ("sink", "target", "destination")],
    *[("origin", "destination"), ("from", "to"), ("from_node", "to_node"), ("src", "dst")],
]
_NAME_HEADERS = ("name", "commodity", "id")
# On a squashed header.
_LIKE_DEMAND = re.compile(r"dem|amount|quantity|qty|volume|flow|trips|traffic|load|^d$")
_LIKE_WEIGHT = re.compile(r"weight|size|consum|^w$")
# In freight, a weight with a unit is the whole shipment's, unless it is "per" something.
_LIKE_A_MASS = re.compile(
    r"(gross|net|total)weight.*|weights?(in)?([(\[](?!.*(/|per|each)).+|kgs?|t|lbs?|ton(ne)?s?)"
)
_LIKE_A_LIMIT = re.compile(r"budget|deadline|cost|price|priority|hops|maxlen")


def read_commodity_table(path: Any, options: ReadOptions) -> Reading:
    source = read_source(path)
    with blaming(source.place()):
        found = _find(source, options)
        draft = found.draft
        if not draft.rows:
            raise InputError("the table has a header, but no rows")
        if "demand" not in draft.cells:
            unread = [header for _, header in draft.unread()]
            like = [header for header in unread if _LIKE_DEMAND.search(squashed(header))]
            like += [*filter(_may_be_a_mass, unread), "HEADER"]
            hint = f'name it with --column "commodities.demand={like[0]}"'
            raise InputError(f"no column gives the demand; {hint}")
        _drop_rows(draft, rows_out_of_service(draft, aliases=["active"]))
        found.check_cells()
    _doubt_the_rest(draft)
    cells = {key: draft.cells[key] for key in COMMODITY_KEYS if key in draft.cells}
    table = EdgeTable(len(draft.rows), cells, draft.place)
    # One more than the limit is enough for `Network` to refuse.
    rows = Items(map(table.located_row, range(min(table.count, limits.COMMODITIES + 1))))
    rows.place = source.place()
    return Reading(
        {"commodities": rows},
        {options.table + field: its for field, its in draft.read_as().items()},
        [f"{source.name}: {warning}" for warning in draft.warnings],
    )


def _find(source: Source, options: ReadOptions) -> Table:
    columns = options.columns
    if not all(columns.get(end, end).strip() for end in _ENDS):
        raise InputError("the ends of the commodities can't be left unread")
    choices: list[Keys] = [
        (columns.get("source", start), columns.get("sink", end)) for start, end in _END_HEADERS
    ]
    # The demand tells this sheet from that of the edges, where a workbook has both.
    demand = columns.get("demand") or "demand"
    ranks = [[(*ends, demand) for ends in choices], choices[:1], choices]
    grid, header = registry.find_table(source, options, ranks)
    if header is None:
        raise no_header(grid, choices[0], tuple(options.table + e for e in _ENDS), source.place())
    headers = aligned_header(grid, header)
    ends = dict(zip(_ENDS, keys_in(headers, choices) or (), strict=True))
    named = {**_spelled_otherwise(headers, {**columns, **ends}), **columns}
    return Table(grid, header + 1, headers, ends, COMMODITY_KEYS, replace(options, columns=named))


def _spelled_otherwise(headers: Cells, columns: Mapping[str, str]) -> dict[str, str]:
    """The headers such as ``Commodity`` and ``Demand (t)``, where there is just one for a field."""
    taken = set(map(squashed, columns.values()))
    free = [header.strip() for header in headers if squashed(header) not in taken]
    found = {}
    for field in ("demand", "weight"):
        alike = [header for header in free if is_named(header, field, [field])]
        if len(alike) == 1 and not _may_be_a_mass(alike[0]):
            found[field] = alike[0]
    if name := keys_in(free, [(name,) for name in _NAME_HEADERS]):
        found["name"] = name[0]
    return found


def _drop_rows(draft: Draft, out: set[int]) -> None:
    """Those that stay keep the names that their places gave them."""
    if not out:
        return
    if len(out) == len(draft.rows):
        raise InputError("every commodity is out of service")
    names = draft.cells.get("name") or [None] * len(draft.rows)
    draft.cells["name"] = [name or f"k{position}" for position, name in enumerate(names, 1)]
    draft.keep_rows([row for row in range(len(names)) if row not in out])


def _may_be_a_mass(header: str) -> bool:
    return bool(_LIKE_A_MASS.fullmatch(squashed(header)))


def _doubt_the_rest(draft: Draft) -> None:
    for position, header in draft.unread():
        if _may_be_a_mass(header) and not draft.is_settled("weight"):
            draft.pass_over(
                position,
                f"{quoted(header)} is ignored, since it may be the mass of the whole shipment; if "
                f'it is the capacity that one unit takes, pass --column "commodities.weight='
                f'{header}", and if not, --column commodities.weight=',
            )
        elif _LIKE_WEIGHT.search(squashed(header)) and not draft.is_settled("weight"):
            draft.suggest(position, "weight")
        elif _LIKE_A_LIMIT.search(squashed(header)):
            hint = "a commodity has only a name, a source, a sink, a demand and a weight"
            draft.pass_over(position, f"{quoted(header)} is ignored; {hint}")
