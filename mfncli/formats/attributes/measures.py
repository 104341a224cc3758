"""Costs, lead times and lengths in tables and graphs.

Many files have such a column for another purpose, so none is checked until something needs it.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

from mfncli.errors import InputError, blamed, quoted
from mfncli.formats.attributes.measure_column import Column, Habits, Places
from mfncli.formats.attributes.measure_names import is_named, look_alike, look_alikes_with_amounts
from mfncli.formats.attributes.names import listed, squashed
from mfncli.formats.attributes.records import Draft, Records, without_missing
from mfncli.located import Place
from mfncli.model.measure_table import MEASURES, Amounts, Measure, Measures, basis_of

CheckCells = Callable[[int], object]  # refuses what a sheet would misread at that position

_KEPT = (str, Real, Decimal, type(None))  # another object may be large, or have no pickle
_NOT_PLAIN = re.compile(r"[^0-9.e+-]|(?<!e)-")


class ColumnMeasures(Measures):
    """Holds the cells of those columns, and nothing else of the file.

    Make it last, since it takes only columns that no other field has.
    """

    def __init__(
        self,
        draft: Draft,
        habits: Habits | None = None,
        check_cells: CheckCells | None = None,
        aliases: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        """`aliases` holds a format's own headers for a field, squashed."""
        super().__init__({})
        self._habits = habits
        self._columns: dict[str, Column] = {}
        self._rivals: dict[str, list[str]] = {}
        headers = [header.strip() for header in draft.records.headers]
        for field in MEASURES:
            found = _candidates(draft, field, (squashed(field), *(aliases or {}).get(field, ())))
            if len(found) > 1:
                self._rivals[field] = [headers[position] for position in found]
            elif found:
                draft.positions[field] = found[0]
                self._columns[field] = _column(draft.records, found[0], check_cells)
        self._unread = [header for _, header in draft.unused()]
        self.unread_at_edges = _unread_look_alikes(draft)
        self._groups = draft.groups
        self._ends = (draft.cells["from"], draft.cells["to"]) if self._columns else ([], [])

    def advice(self, field: Measure) -> str:
        kind = "attribute" if self._habits is None else "column"
        if field in self._columns:
            return f"the {kind} {quoted(self._columns[field].header)} is blank"
        if header := look_alike(self._unread, field):
            each = basis_of(field)
            return f'if {quoted(header)} gives them{each}, pass --column "{field}={header}"'
        return f'add the {kind} {field!r}, or name another with --column "{field}=HEADER"'

    def _read(self, field: Measure) -> Amounts:
        if rivals := self._rivals.get(field):
            way_out = f'choose one with --column "{field}={rivals[0]}"'
            way_out = way_out if len(set(rivals)) == len(rivals) else "rename one"
            raise InputError(f"each of {listed(rivals)} may be the {field}; {way_out}", self.place)
        if field not in self._columns:
            return []
        from mfncli.formats.attributes.amounts import AmountReader

        column = self._columns[field]
        if column.flaw:
            raise InputError(f"{field}: {column.flaw[0]}", column.flaw[1])
        reader = AmountReader(field, column.cells, self._habits)
        known: dict[str, Decimal] = {}
        groups = self._groups or ([row] for row in range(len(column.cells)))
        amounts: Amounts = []
        for index, rows in enumerate(groups):
            first = None
            for row in rows:
                try:
                    if (cell := column.cells[row]) is None:
                        continue
                    if type(cell) is str and cell not in known:
                        known[cell] = reader.read(cell)
                    amount = known[cell] if type(cell) is str else reader.read(cell)
                    if first is not None and amount != first:
                        cause = f"the states of one edge differ in {field}, {first} and {amount}"
                        raise InputError(cause)
                    first = amount
                except InputError as error:
                    subject = (
                        f"edge a{index + 1} ({self._ends[0][index]} to {self._ends[1][index]})"
                    )
                    error = blamed(error, column.places.at(row), subject)
                    raise blamed(error, self.place, "") from None
            amounts.append(first)
        return amounts


def _candidates(draft: Draft, field: str, stems: Sequence[str]) -> list[int]:
    if draft.is_settled(field):
        return [draft.positions[field]] if field in draft.positions else []
    return [position for position, header in draft.unused() if is_named(header, field, stems)]


def _unread_look_alikes(draft: Draft) -> dict[Measure, list[str]]:
    """But for those that --column has turned down."""
    found = look_alikes_with_amounts(draft.unused(), draft.records.column)
    for field in filter(draft.options.columns.__contains__, MEASURES):
        headers = found.pop(field, [])
        if field in draft.positions:
            found[field] = [its for its in headers if not is_named(its, field, [squashed(field)])]
    return found


def _column(records: Records, position: int, check_cells: CheckCells | None) -> Column:
    cells = without_missing(records.column(position))
    if not all(issubclass(kind, _KEPT) for kind in set(map(type, cells))):
        cells = [each if isinstance(each, _KEPT) else str(each) for each in cells]
    flaw = None
    try:
        if check_cells:
            check_cells(position)
    except InputError as error:
        flaw = error.cause, Place(error.file, error.place)
    return Column(records.headers[position].strip(), cells, _places(records, position, cells), flaw)


def _places(records: Records, position: int, cells: list[Any]) -> Places:
    if not cells:
        return Places(None)
    if records.numbers is None:
        # A graph file's lines take long to find, and plain numbers will need none.
        if not _NOT_PLAIN.search("".join(map(str, filter(None, cells)))):
            return Places(None)
        found = [records.place(row, position) for row in range(len(cells))]
        return Places(found[0].file, [its.where for its in found if isinstance(its.where, int)])
    file, where = records.place(0, position)
    numbers = records.numbers()
    if isinstance(where, str):
        before, _, after = where.rpartition(str(numbers[0]))
        return Places(file, numbers, before, after)
    return Places(file, numbers)
