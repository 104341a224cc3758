"""Lifetimes in columns and attributes. Older files have such names beside another way to fail."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from mfncli.errors import quoted
from mfncli.formats.attributes.names import LIFETIME_FIELDS, squashed
from mfncli.formats.attributes.records import Draft, without_missing
from mfncli.formats.attributes.state_rows import PROBABILITY_HEADERS
from mfncli.formats.reading import ReadOptions
from mfncli.located import fields_at, place_of
from mfncli.model.distributions import WAYS_TO_FAIL

_SCALE, _SHAPE = LIFETIME_FIELDS
_OTHER_WAYS = (*WAYS_TO_FAIL, "states", "probability")


def read_lifetimes(draft: Draft) -> None:
    """Under their own names, they are read only on rows with a capacity and no way to fail."""
    free = {key: at for key in LIFETIME_FIELDS if (at := draft.free_column(key)) is not None}
    if _SCALE not in free and _SCALE not in draft.cells:
        if _SHAPE in free:
            draft.pass_over(free[_SHAPE], _no_scale(draft, free[_SHAPE]))
        return
    if draft.options.lifetimes_meant or not draft.cells.keys().isdisjoint(LIFETIME_FIELDS):
        for field, position in free.items():
            draft.read(field, position)
        return
    needed = _rows_without_a_way(draft)
    scales = without_missing(draft.records.column(free[_SCALE]))
    left = sum(cell is not None and not its for cell, its in zip(scales, needed, strict=True))
    for field, position in free.items():
        draft.pass_over(position)
        if any(needed):
            draft.read(field, position)
            pairs = zip(draft.cells[field], needed, strict=True)
            draft.cells[field] = [cell if is_needed else None for cell, is_needed in pairs]
    if left:
        header = draft.records.headers[free[_SCALE]].strip()
        draft.warnings.append(_ignored(header, left, "row", draft.options.table))


def _rows_without_a_way(draft: Draft) -> list[bool]:
    has_state_rows = not draft.is_settled("probability") and any(
        squashed(header).rstrip("(%)") in PROBABILITY_HEADERS or "probability" in squashed(header)
        for _, header in draft.unread()
    )
    has_default = not draft.options.table and draft.options.given.get("availability") is not None
    if has_state_rows or has_default or "capacity" not in draft.cells:
        return [False] * len(draft.rows)
    ways = [draft.cells[key] for key in (*_OTHER_WAYS, *draft.state_fields()) if key in draft.cells]
    return [
        capacity is not None and all(cells[row] is None for cells in ways)
        for row, capacity in enumerate(draft.cells["capacity"])
    ]


def _no_scale(draft: Draft, position: int) -> str:
    return (
        f"{quoted(draft.records.headers[position].strip())} is ignored, since no scale goes with "
        f'it; name that column with --column "{draft.options.table}{_SCALE}=HEADER"'
    )


def _ignored(header: str, count: int, noun: str, table: str) -> str:
    return (
        f"{quoted(header)} is ignored for {count:,} {noun}{'s' * (count > 1)} with another way to "
        f'fail, or no capacity; to read it there too, pass --column "{table}{_SCALE}={header}"'
    )


def gather_lifetimes(draft: Draft) -> None:
    """Makes ``lifetime`` of the scale and the shape."""
    columns = {
        field.removeprefix("lifetime_"): draft.cells.pop(field)
        for field in LIFETIME_FIELDS
        if field in draft.cells
    }
    if not columns:
        return
    known: dict[tuple[str, ...], dict[str, Any]] = {}  # rows that are alike are then read once
    lifetimes = draft.cells["lifetime"] = []
    for cells in zip(*columns.values(), strict=True):
        given = {key: cell for key, cell in zip(columns, cells, strict=True) if cell is not None}
        lifetimes.append(known.setdefault(tuple(map(repr, cells)), given) or None)


def settle_node_lifetimes(nodes: Collection[dict[str, Any]], options: ReadOptions) -> Iterator[str]:
    """As the two above, for a graph's nodes. Changes them in place, and yields the warnings."""
    is_meant = options.lifetimes_meant or any(map(options.node_columns.get, LIFETIME_FIELDS))
    left = 0
    for node in nodes:
        given = {key: node.pop(key) for key in LIFETIME_FIELDS if key in node}
        is_needed = _SCALE in given and "capacity" in node and node.keys().isdisjoint(_OTHER_WAYS)
        if given and (is_meant or is_needed):
            own = {key.removeprefix("lifetime_"): value for key, value in given.items()}
            node["lifetime"] = fields_at(place_of(node), own)
        elif given:
            left += 1
    if left:
        yield "the nodes' " + _ignored(_SCALE, left, "node", "nodes.")


def with_flat_lifetime(attributes: dict[str, Any]) -> dict[str, Any]:
    """A ``lifetime`` that is a mapping, as in a network file, gives an attribute for each key."""
    lifetime = attributes["lifetime"]
    if not isinstance(lifetime, Mapping):
        return attributes
    others = {name: value for name, value in attributes.items() if name != "lifetime"}
    return {**{f"lifetime_{key}": value for key, value in lifetime.items()}, **others}
