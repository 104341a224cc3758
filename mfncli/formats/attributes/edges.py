"""From the cells of a table's rows, or of a graph's edges, to edges."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from mfncli.errors import InputError, quoted
from mfncli.formats.attributes.directions import read_directions
from mfncli.formats.attributes.lifetimes import gather_lifetimes
from mfncli.formats.attributes.look_alikes import warn_of_look_alikes
from mfncli.formats.attributes.measures import ColumnMeasures
from mfncli.formats.attributes.names import EDGE_FIELDS
from mfncli.formats.attributes.records import Draft
from mfncli.formats.attributes.service import read_service
from mfncli.formats.attributes.state_rows import read_state_rows
from mfncli.formats.reading import Reading
from mfncli.model.distributions import LONG_TABLE, WAYS_TO_FAIL
from mfncli.model.edge_table import EdgeTable, as_text


def read_edges(
    draft: Draft,
    directed: bool | None = None,
    set_aside: Callable[[Draft], ColumnMeasures] = ColumnMeasures,
) -> Reading:
    """`directed` is what the file says of all its edges, if anything.

    `set_aside` keeps their costs, lead times and lengths for later.
    """
    read_directions(draft, directed if draft.options.directed is None else draft.options.directed)
    _refuse_missing_capacities(draft)
    read_service(draft)
    read_state_rows(draft)
    warn_of_look_alikes(draft, EDGE_FIELDS)
    gather_states(draft)
    gather_lifetimes(draft)
    edges = EdgeTable(len(draft.rows), draft.cells, draft.place, set_aside(draft))
    description: dict[str, Any] = {"edges": edges}
    if directed is not None:
        description["directed"] = directed
    return Reading(description, draft.read_as(), draft.warnings)


def _refuse_missing_capacities(draft: Draft) -> None:
    """NA counts as a blank, but beside a probability the message should show what is there."""
    capacities = draft.cells.get("capacity", ())
    ways = [draft.cells[way] for way in WAYS_TO_FAIL if way in draft.cells]
    if ways and None in capacities:
        written = draft.records.column(draft.positions["capacity"])
        for row, capacity in enumerate(capacities):
            if capacity is None and any(cells[row] is not None for cells in ways):
                draft.cells["capacity"][row] = written[row]


def gather_states(draft: Draft) -> None:
    """Makes ``states`` of p0, p1, ..."""
    fields = draft.state_fields()
    if not fields:
        return
    columns = [draft.cells.pop(field) for field in fields]
    texts = [as_text(cells) or list(map(_text_or_none, cells)) for cells in columns]
    own = draft.cells.setdefault("states", [None] * len(draft.rows))
    known: dict[tuple[Any, ...], dict[int, Any]] = {}
    for row, cells in enumerate(zip(*texts, strict=True)):
        states = known.get(cells)
        if states is None:
            pairs = zip(fields.values(), cells, strict=True)
            states = {capacity: cell for capacity, cell in pairs if cell is not None}
            if len(states) < LONG_TABLE:
                known[cells] = states
        if states and own[row] is not None:
            cause = f"give either states or p0, p1, ..., not both ({quoted(own[row])})"
            raise InputError(cause, draft.place(row, None))
        own[row] = states or own[row]


def _text_or_none(cell: object) -> str | None:
    return None if cell is None else str(cell)
