"""Excel workbooks, through openpyxl."""

from __future__ import annotations

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from typing import Any

import openpyxl

from mfncli.errors import InputError, quoted, suggestion
from mfncli.formats import columns, table
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source
from mfncli.located import Place, Text
from mfncli.model import limits

_LAST_ROW = 2**20  # Excel's own


class _Unusable(Text):
    """A date or an error value, which is refused only in a column that is read."""

    __slots__ = ()


def read(source: Source, options: ReadOptions) -> Reading:
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > limits.UNPACKED_BYTES:
            raise InputError(
                f"the workbook unpacks to more than the limit of {limits.UNPACKED_BYTES >> 20} MiB"
            )
        with warnings.catch_warnings(), closing(_open(source, values=True)) as workbook:
            warnings.simplefilter("ignore")
            return _read_workbook(source, workbook, options)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever zipfile and the XML parser raise
        cause = error.__cause__ or error
        raise InputError(
            f"this is not an xlsx workbook that can be read ({str(cause)[:100]})"
        ) from None


def _open(source: Source, values: bool) -> Any:
    return openpyxl.load_workbook(
        io.BytesIO(source.data), read_only=True, data_only=values, keep_links=False
    )


def _read_workbook(source: Source, workbook: Any, options: ReadOptions) -> Reading:
    sheets = {sheet.title: sheet for sheet in workbook.worksheets}
    if options.sheet is not None:
        title = _chosen_title(options.sheet, list(sheets))
        sheets = {title: sheets[title]}
    with_header = {}
    for title, sheet in sheets.items():
        if header := table.find_header(rows := _rows(sheet), options):
            with_header[title] = header, rows
    if not with_header:
        first_rows = [row for sheet in sheets.values() for row in islice(_rows(sheet), 20)]
        raise table.no_header(first_rows, options, source.place())
    if len(with_header) > 1:
        raise InputError(
            f"the sheets {columns.listed(with_header)} all have edges; choose one with --sheet"
        )
    ((title, (header, rows)),) = with_header.items()
    in_sheet = f"sheet {quoted(title)}"

    def place(row: int, column: str | None) -> Place:
        return Place(
            source.name, f"{in_sheet}, cell {column}{row}" if column else f"{in_sheet}, row {row}"
        )

    read_columns = columns.match_fields(
        header[1], options.columns, place(header[0], None), with_ends=True
    )
    blanks: set[tuple[int, int]] = set()

    def checked_rows() -> Iterator[table.Row]:
        for number, cells in rows:
            for i in read_columns.values() if cells else ():
                if i >= len(cells) or not cells[i]:
                    blanks.add((number, i))
                elif isinstance(cells[i], _Unusable):
                    raise InputError(cells[i], place(number, table.column_letters(i)))
            yield number, cells

    reading = table.read_table(header, checked_rows(), options, place, doubt_points=False)
    if blanks and (cell := _formula_without_value(source, title, blanks)):
        raise InputError(
            "the formula has no saved value; open the workbook in a spreadsheet program and "
            "save it",
            place(cell[0], table.column_letters(cell[1])),
        )
    reading.read_as["sheet"] = title
    return reading


def _chosen_title(given: str, titles: list[str]) -> str:
    name = str(given).strip()
    for title in titles:
        if title.strip().casefold() == name.casefold():
            return title
    if name.isdecimal() and len(name) < 9 and 1 <= int(name) <= len(titles):
        return titles[int(name) - 1]
    hint = suggestion(name, titles) or f"; there are {columns.listed(titles)}"
    raise InputError(f"there is no sheet {quoted(name)}{hint}", given)


def _cells(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # some programs record them wrongly, which would lose rows
    return enumerate(islice(sheet.iter_rows(), _LAST_ROW), 1)


def _rows(sheet: Any) -> Iterator[table.Row]:
    return ((number, [_text(cell) for cell in cells]) for number, cells in _cells(sheet))


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return _Unusable(f"the cell holds the error {value}")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return _Unusable(
            f"the cell is formatted as a date or time ({value}); make it a number or text"
        )
    return table.Number(repr(value)) if isinstance(value, float) else str(value)


def _formula_without_value(
    source: Source, title: str, blanks: set[tuple[int, int]]
) -> tuple[int, int] | None:
    """A formula that no program has worked out yet reads as a blank, which would be a misread."""
    with (
        closing(_open(source, values=False)) as formulas,
        closing(_open(source, values=True)) as results,
    ):
        found = [
            (number, i)
            for number, cells in _cells(formulas[title])
            for i, cell in enumerate(cells)
            if cell.data_type == "f" and (number, i) in blanks
        ]
        if not found:
            return None
        # A formula whose result is the empty text has been worked out, and is marked as text.
        unsaved = set(found)
        for number, cells in _cells(results[title]):
            unsaved -= {
                (number, i) for i, cell in enumerate(cells) if cell.data_type in ("s", "str")
            }
        return min(unsaved, default=None)
