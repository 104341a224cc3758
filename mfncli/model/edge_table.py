"""Edges by column, so that each distinct value is checked once however many edges have it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from mfncli.located import Fields, Place, Text, fields_at, text_at
from mfncli.model.measure_table import Measures

_T = TypeVar("_T")

_TEXT = frozenset([str, Text, type(None)])
_TEXT_OR_NUMBER = _TEXT | {int, float}


@dataclass(frozen=True)
class EdgeTable:
    """A column for each of an edge's keys that is used, with None where an edge has no value."""

    count: int
    columns: dict[str, list[Any]]
    place: Callable[[int, str | None], Place | None]  # of an edge, or of one of its values
    # Those that a reader has put off checking. Any column of lengths is then only for the rates.
    measures: Measures | None = None

    def row(self, index: int) -> dict[str, Any]:
        return {
            key: cells[index] for key, cells in self.columns.items() if cells[index] is not None
        }

    def located_row(self, index: int) -> Fields:
        """As `row`, with values that know their place. That costs more, so it is for errors."""

        def located(value: Any, key: str) -> Any:
            place = self.place(index, key)
            if type(value) is dict:
                start = "lifetime_" if key == "lifetime" else "p"  # of the columns it was made of
                return fields_at(place, {c: located(p, f"{start}{c}") for c, p in value.items()})
            is_bare = isinstance(value, str) and not hasattr(value, "place")
            return text_at(value, place) if place and is_bare else value

        row = {key: located(value, key) for key, value in self.row(index).items()}
        return fields_at(self.place(index, None), row)


def as_text(cells: list[Any]) -> list[Any] | None:
    """Cells that can be told apart by equality, which 1, 1.0 and True can't; or else None."""
    kinds = set(map(type, cells))
    if kinds <= _TEXT:
        return cells
    if kinds <= _TEXT_OR_NUMBER:
        return [None if cell is None else str(cell) for cell in cells]
    return None


def convert(cells: list[Any], read: Callable[[Any], _T], blank: _T) -> list[_T]:
    """What `read` makes of each cell."""
    texts = as_text(cells)
    if texts is None:
        return [blank if cell is None else read(cell) for cell in cells]
    return by_distinct(texts, lambda text: blank if text is None else read(text))


def by_distinct(items: Sequence[Any], read: Callable[[Any], _T]) -> list[_T]:
    distinct = dict.fromkeys(items)
    known = dict(zip(distinct, map(read, distinct), strict=True))
    return list(map(known.__getitem__, items))
