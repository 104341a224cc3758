"""A table of risks, which add to a network's own."""

from __future__ import annotations

import re
from typing import Any

from mfncli.errors import InputError, blaming, quoted
from mfncli.formats import registry
from mfncli.formats.attributes.look_alikes import way_named
from mfncli.formats.attributes.names import squashed
from mfncli.formats.attributes.records import Draft, as_number
from mfncli.formats.attributes.service import is_service_header
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source, read_source
from mfncli.formats.tables.body import aligned_header
from mfncli.formats.tables.grid import Keys, keys_in, no_header
from mfncli.formats.tables.table import Table
from mfncli.located import Fields
from mfncli.model import values
from mfncli.model.edge_table import EdgeTable
from mfncli.model.risks import Cells
from mfncli.model.validation import RISK_KEYS

_NAME_HEADERS = ("name", "risk", "event", "id")
_LIKE_HITS = re.compile(r"^hit|edge|node|suppl|component")  # on a squashed header


def add_risks(reading: Reading, own: Any, path: Any, options: ReadOptions) -> list[Any]:
    """Rows of one name are one risk, so that a table may have a row for each hit."""
    source = read_source(path)
    with blaming(source.place()):
        draft = _find(source, options).draft
        if not draft.rows:
            raise InputError("the table has a header, but no rows")
        for field in RISK_KEYS:
            if field not in draft.cells:
                hint = f'name it with --column "risks.{field}=HEADER"'
                raise InputError(f"no column gives the {field}; {hint}")
        _doubt_the_rest(draft)
        table = EdgeTable(
            len(draft.rows), {key: draft.cells[key] for key in RISK_KEYS}, draft.place
        )
        risks: dict[str, Fields] = {}
        for row in map(table.located_row, range(table.count)):
            _add_row(risks, row)
    reading.warnings += [f"{source.name}: {warning}" for warning in draft.warnings]
    reading.read_as.update({options.table + field: its for field, its in draft.read_as().items()})
    return [*([] if own is None else values.sequence(own, "risks")), *risks.values()]


def _find(source: Source, options: ReadOptions) -> Table:
    named = options.columns.get("name")
    if named is not None and not named.strip():
        raise InputError("the names of the risks can't be left unread")
    names = (named,) if named else _NAME_HEADERS
    ranks: list[list[Keys]] = [[(name, options.columns.get("hits") or "hits") for name in names]]
    ranks += [[(name,)] for name in names]
    grid, header = registry.find_table(source, options, ranks)
    if header is None:
        raise no_header(grid, names[:1], ("risks.name",), source.place())
    headers = aligned_header(grid, header)
    (key,) = keys_in(headers, [(name,) for name in names]) or ()
    return Table(grid, header + 1, headers, {"name": key}, RISK_KEYS, options)


def _doubt_the_rest(draft: Draft) -> None:
    others = [at for field, at in draft.positions.items() if field not in RISK_KEYS]
    for position, header in draft.unread():
        if way_named(header) or is_service_header(header) or _LIKE_HITS.search(squashed(header)):
            others.append(position)
    for position in others:
        header = quoted(draft.records.headers[position].strip())
        hint = "a risk has only a name, a probability, and all its hits in one column"
        draft.pass_over(position, f"{header} is ignored; {hint}")


def _add_row(risks: dict[str, Fields], row: Fields) -> None:
    name = values.label(row["name"], "name")
    if "hits" not in row:
        raise InputError(f"risk {name}: the cell of its hits is empty", row)
    hits, risk = row["hits"], risks.setdefault(name, row)
    if risk is row:
        risk["hits"] = Cells()
    elif "probability" in row:
        first, again = risk.setdefault("probability", row["probability"]), row["probability"]
        if as_number(first) != as_number(again):
            cause = f"risk {name}: its rows differ in probability, {first} and {again}"
            raise InputError(cause, again)
    risk["hits"].append(hits)
