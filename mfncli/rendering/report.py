"""What is to be shown, apart from the format that shows it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Figure(str):
    """A cell of our own making, such as a number. Any other text is the user's, and is escaped."""

    __slots__ = ()


class Column(NamedTuple):
    header: str
    math: str | None = None  # the header in LaTeX's math mode
    right: bool = False


@dataclass(frozen=True, kw_only=True)
class Report:
    """Rows may be streams. Each format reads only one of `rows`, `records` and `data`."""

    # For people: the table, Markdown and LaTeX formats.
    title: str = ""
    facts: Sequence[tuple[str, str]] = ()
    columns: Sequence[Column] = ()
    naming_columns: int = 1  # the first ones, which a table that is split repeats
    rows: Iterable[Sequence[str]] = ()
    notes: Iterable[str] = ()  # read after the rows
    streamed: bool = False  # whether the rows may be too many to hold
    abridged: Callable[[], Report] | None = None  # for a screen, if there are too many rows
    sequel: Report | None = None  # a second table
    # For CSV, with all their digits. The first record is the header.
    records: Iterable[Sequence[Any]] = ()
    # For JSON. An iterator is streamed as a list; a function gives its value when its turn comes.
    data: Mapping[str, Any] = field(default_factory=dict)


def records_of(rows: Sequence[Mapping[str, Any]], **on_each: Any) -> Iterator[list[Any]]:
    """CSV records from JSON rows, which all have the same keys."""
    yield [*(rows[0] if rows else ()), *on_each]
    yield from ([*row.values(), *on_each.values()] for row in rows)
