"""Rows of named cells, and the fields that are read from them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from typing import Any, TypeVar

from mfncli.errors import InputError, blamed, quoted
from mfncli.formats.attributes.names import DEFERRED_FIELDS, Headers, listed, state_of
from mfncli.formats.reading import ReadOptions
from mfncli.located import Place
from mfncli.model import limits, values
from mfncli.model.edge_table import convert

_T = TypeVar("_T")

# How R, pandas, igraph and people write that there is no value.
MISSING = frozenset(
    [
        *("NA", "na", "N/A", "n/a", "N/a", "n.a.", "<NA>", "NaN", "nan", "NAN", "-nan"),
        *("None", "NULL", "null", "\\N", "-", "--", "\N{EN DASH}", "\N{EM DASH}"),
    ]
)
# For these fields those are names like any other.
NAMES = ("from", "to", "name", "node", "label", "hits", "source", "sink")

_TICKS = {"x", "\N{CHECK MARK}", "\N{HEAVY CHECK MARK}"}
_MOST_LOOKED_AT = 200  # of the columns that aren't read


@dataclass(frozen=True)
class Records:
    headers: Sequence[str]
    count: int
    column: Callable[[int], list[Any]]  # by position, with None for a blank
    place: Callable[[int, int | None], Place]  # of a row, or of its cell at a position
    origin: Callable[[int], str]  # a column, in words
    numbers: Callable[[], Sequence[int]] | None = None  # of a table's rows, as `place` gives them


def without_missing(cells: list[Any]) -> list[Any]:
    try:
        if MISSING.isdisjoint(cells):
            return cells
    except TypeError:  # a list of states
        pass
    return [None if isinstance(cell, str) and cell in MISSING else cell for cell in cells]


def as_number(cell: object) -> Decimal | None:
    try:
        return values.number(cell, "", percent=True, infinite=True)
    except InputError:
        return None


class Draft:
    """The fields of some records, while it is being settled which columns give them."""

    def __init__(self, records: Records, positions: dict[str, int], options: ReadOptions) -> None:
        if records.count * len(positions) > limits.CELLS:
            raise InputError(f"there are more cells to read than the limit of {limits.CELLS:,}")
        self.records = records
        self.options = options
        self.rows: Sequence[int] = range(records.count)  # the record that each row comes from
        self.groups: list[list[int]] | None = None  # all of each row's, where several make one
        self.positions: dict[str, int] = {}
        self.cells: dict[str, list[Any]] = {}
        self.warnings: list[str] = []
        self._remarked: set[int] = set()
        self._distinct: dict[int, set[str]] = {}
        for field, position in positions.items():
            self.read(field, position)

    def read(self, field: str, position: int) -> None:
        self.positions[field] = position
        if field in DEFERRED_FIELDS:
            return
        cells = self.records.column(position)
        if state_of(field) is not None and "#N/A" in cells:  # elsewhere, a look-up that failed
            cells = [None if cell == "#N/A" else cell for cell in cells]
        self.cells[field] = cells if field in NAMES else without_missing(cells)

    def is_settled(self, *fields: str) -> bool:
        """Whether any of these is read, or the user has said that it isn't to be."""
        return any(field in self.positions or field in self.options.columns for field in fields)

    def state_fields(self) -> dict[str, int]:
        return {field: state for field in self.cells if (state := state_of(field)) is not None}

    def unread(self) -> Iterator[tuple[int, str]]:
        """The position and header of each column that is neither read nor warned of."""
        passed = {*self.positions.values(), *self._remarked}
        headers = enumerate(header.strip() for header in self.records.headers)
        return islice(((i, h) for i, h in headers if h and i not in passed), _MOST_LOOKED_AT)

    def unused(self) -> list[tuple[int, str]]:
        """As `unread`, with those that have been warned of, and however many there are."""
        used = set(self.positions.values())
        headers = enumerate(header.strip() for header in self.records.headers)
        return [(i, header) for i, header in headers if header and i not in used]

    def distinct(self, position: int) -> set[str]:
        """The values of a column, as text."""
        if position not in self._distinct:
            texts = {str(cell) for cell in self.records.column(position) if cell is not None}
            self._distinct[position] = texts - MISSING
        return self._distinct[position]

    def pass_over(self, position: int, warning: str | None = None) -> None:
        """Leave a column unread, and say no more of it than this."""
        self._remarked.add(position)
        if warning:
            self.warnings.append(warning)

    def suggest(self, position: int, field: str, looks: str = "") -> None:
        header = self.records.headers[position].strip()
        though = f", though it looks like {looks}" * bool(looks)
        hint = f'to read it, pass --column "{self.options.table}{field}={header}"'
        self.pass_over(position, f"{quoted(header)} is ignored{though}; {hint}")

    def free_column(self, name: str) -> int | None:
        """The position of the column of that name, if it is free to be read."""
        free = (
            i for i in Headers(self.records.headers).find(name) if i not in self.positions.values()
        )
        return None if self.is_settled(name) else next(free, None)

    def place(self, row: int, field: str | None) -> Place:
        return self.records.place(self.rows[row], self.positions.get(field or ""))

    def take(self, field: str, read: Callable[[Any], _T]) -> list[_T | None]:
        """Remove a field, and return what its cells mean."""
        cells = self.cells.pop(field)
        try:
            return convert(cells, read, None)
        except InputError:
            for row, cell in enumerate(cells):
                try:
                    convert([cell], read, None)
                except InputError as error:
                    raise blamed(error, self.place(row, field), "") from None
            raise

    def take_flags(
        self, field: str, read: Callable[[Any], _T], no_as_usual: bool
    ) -> list[_T | None]:
        """As `take`. `no_as_usual` says that a blank does what "no" would."""
        cells = self.cells[field]
        filled = {str(cell).casefold() for cell in cells if cell is not None}
        if filled and filled <= _TICKS:
            self.cells[field] = ["no" if cell is None else "yes" for cell in cells]
        elif None in cells and set(map(values.as_flag, filled)) == {True} and not no_as_usual:
            header = self.records.headers[self.positions[field]].strip()
            self.warnings.append(
                f'the blanks under {quoted(header)} don\'t count as "no"; write it out'
            )
        return self.take(field, read)

    def keep_rows(self, rows: Sequence[int]) -> None:
        self.rows = [self.rows[row] for row in rows]
        self.cells = {field: [cells[row] for row in rows] for field, cells in self.cells.items()}

    def read_as(self) -> dict[str, str]:
        origins = {field: self.records.origin(at) for field, at in self.positions.items()}
        ignored = [header for _, header in self.unused()]
        return {**origins, "ignored": listed(ignored)} if ignored else origins
