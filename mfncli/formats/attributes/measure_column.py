"""A column of costs, lead times or lengths, cut loose from its file until something needs it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from mfncli.located import Place


class Habits(NamedTuple):
    """How a table writes its numbers."""

    decimal: str | None  # the mark that the user has named
    marks: frozenset[str]  # the decimal marks of its other columns
    doubt_points: bool  # it may come from where 1.000 is a thousand


class Places(NamedTuple):
    """Of a column's cells, which differ only in their row's number."""

    file: str | None
    numbers: Sequence[int] = ()  # empty where the rows have none
    before: str = "line "
    after: str = ""

    def at(self, row: int) -> Place:
        where = f"{self.before}{self.numbers[row]}{self.after}" if self.numbers else None
        return Place(self.file, where)


class Column(NamedTuple):
    header: str
    cells: list[Any]  # text, a number, or None for a blank
    places: Places
    flaw: tuple[str, Place] | None = None  # what a sheet would misread in it
