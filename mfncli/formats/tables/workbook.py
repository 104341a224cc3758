"""What Excel's and OpenDocument's workbooks have in common: sheets, merged cells and flaws."""

from __future__ import annotations

import io
import zipfile
import zlib
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import compress, islice
from typing import NamedTuple

from mfncli.errors import InputError, quoted, suggestion
from mfncli.formats.attributes.names import listed
from mfncli.formats.reading import ReadOptions
from mfncli.formats.source import Source
from mfncli.formats.tables.grid import Cells, Grid, Keys, column_letters, find_header, is_number
from mfncli.located import Place
from mfncli.model import limits

Spot = tuple[int, int]  # a row and a column, from 0

UNSAVED = "the formula has no saved value; open the workbook in a spreadsheet program and save it"


class Flaw(NamedTuple):
    """What is wrong with a cell. It counts only in a column that is read."""

    cause: str
    is_fatal: bool = True


@dataclass
class Sheet:
    rows: list[list[str]]  # from the first, with stripped cells
    merges: Iterable[tuple[Spot, Spot]] = ()
    flaws: dict[Spot, Flaw] = field(default_factory=dict)
    hidden_rows: Collection[int] = ()


class Tab(NamedTuple):
    title: str
    load: Callable[[], Sheet] | None  # None for a chart
    is_hidden: bool = False


def error_flaw(value: str) -> Flaw:
    return Flaw(f"the cell holds the error {value}")


def date_flaw(value: object) -> Flaw:
    return Flaw(f"the cell is formatted as a date or time ({value}); make it a number or text")


def too_far(row: int, column: int) -> InputError:
    return InputError(
        f"cells as far out as column {column_letters(column)} and row {row + 1} make the sheet "
        f"larger than the limit of {limits.CELLS:,} cells; delete the stray ones"
    )


@contextmanager
def unzipped(source: Source) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
                raise InputError(
                    "the workbook unpacks to more than the limit of "
                    f"{limits.UNPACKED_BYTES >> 20} MiB"
                )
            yield archive
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, RuntimeError, ValueError) as error:
        raise unreadable(error) from None


def unreadable(error: BaseException) -> InputError:
    return InputError(f"this is not a workbook that can be read ({str(error)[:100]})")


def find_sheet(
    source: Source, tabs: Sequence[Tab], options: ReadOptions, ranks: Sequence[Sequence[Keys]]
) -> tuple[Grid, int | None]:
    """The sheet that has the header; or else the only one that has anything."""
    warnings: list[str] = []
    if options.sheet is not None:
        tabs = [_chosen(options.sheet, tabs, warnings)]
    # --sheet is the network's, so another table is known by its sheet's title.
    usual = options.table.rstrip(".")
    titled = [tab for tab in tabs if usual and tab.load and tab.title.strip().casefold() == usual]
    tabs = titled or tabs
    way_out = f"title the one to read {quoted(usual)}" if usual else "choose one with --sheet"
    grids = {tab.title: _grid(source, tab.title, tab.load(), warnings) for tab in tabs if tab.load}
    for rank in ranks:
        headers = {title: find_header(grid.rows, None, [rank]) for title, grid in grids.items()}
        found = [title for title, header in headers.items() if header is not None]
        if len(found) > 1:
            raise InputError(f"the sheets {listed(found)} all have such a table; {way_out}")
        if found:
            return grids[found[0]], headers[found[0]]
    filled = [title for title, grid in grids.items() if grid.rows]
    if len(filled) > 1:
        keys = " and ".join(map(quoted, ranks[0][0]))
        if usual:
            raise InputError(f"none of the sheets {listed(filled)} has {keys}; {way_out}")
        raise InputError(
            f"no header row has {keys} in any of the sheets {listed(filled)}. Choose one with "
            "--sheet, or name the columns with --column"
        )
    if not filled:
        raise InputError("the table is empty")
    return grids[filled[0]], None


def _chosen(given: str, tabs: Sequence[Tab], warnings: list[str]) -> Tab:
    name, titles = str(given).strip(), [tab.title for tab in tabs]
    tab = next((tab for tab in tabs if tab.title.strip().casefold() == name.casefold()), None)
    if tab is None and name.isdecimal() and len(name) < 9 and 1 <= int(name) <= len(tabs):
        tab = tabs[int(name) - 1]
        for before in tabs[: int(name) - 1]:
            if before.is_hidden or not before.load:
                kind = "the hidden sheet" if before.load else "the chart"
                warnings.append(
                    f"sheet {name} is {quoted(tab.title)}, counting {kind} {quoted(before.title)}"
                )
    if tab is None:
        hint = suggestion(name, titles) or f"; there are {listed(titles)}"
        raise InputError(f"there is no sheet {quoted(name)}{hint}", given)
    if not tab.load:
        raise InputError(
            f"the sheet {quoted(tab.title)} is a chart; there are {listed(titles)}", given
        )
    return tab


def _fill_merges(sheet: Sheet) -> dict[int, set[int]]:
    """A merged cell's value holds for all its rows, and a number for all its columns too.

    Returns the columns that each row was given.
    """
    given: dict[int, set[int]] = {}
    rows, room = sheet.rows, limits.CELLS
    for (top, left), (bottom, right) in sheet.merges:
        if top >= len(rows) or left >= len(rows[top]):
            continue
        value, flaw = rows[top][left], sheet.flaws.get((top, left))
        right = right if is_number(value) else left
        for row, cells in enumerate(rows[top : bottom + 1] if value else (), top):
            room -= right - left + 1
            if room < 0:
                raise too_far(bottom, right)
            if row == top or any(cells):
                cells += [""] * (right + 1 - len(cells))
                cells[left : right + 1] = [value] * (right + 1 - left)
                if row > top:
                    given.setdefault(row, set()).update(range(left, right + 1))
                if flaw:
                    sheet.flaws[row, left] = flaw
    return given


def _grid(source: Source, title: str, sheet: Sheet, warnings: list[str]) -> Grid:
    def place(number: int, position: int | None) -> Place:
        spot = f"row {number}" if position is None else f"cell {column_letters(position)}{number}"
        return source.place(f"sheet {quoted(title)}, {spot}")

    def check_cells(numbers: Collection[int], positions: Collection[int]) -> list[str]:
        remarks: dict[str, str] = {}
        for (row, column), flaw in sorted(sheet.flaws.items()):
            if row + 1 in numbers and column in positions:
                if flaw.is_fatal:
                    raise InputError(flaw.cause, place(row + 1, column))
                remarks.setdefault(flaw.cause, f"cell {column_letters(column)}{row + 1}")
        for row in islice((row for row in sheet.hidden_rows if row + 1 in numbers), 1):
            remarks["it is hidden, and is read like any other"] = f"row {row + 1}"
        sheet.hidden_rows = ()
        return [f"{where}: {cause}" for cause, where in remarks.items()]

    for (row, column), flaw in sheet.flaws.items():
        if flaw.is_fatal:  # so that it is never taken for a blank
            sheet.rows += [[] for _ in range(row + 1 - len(sheet.rows))]
            cells = sheet.rows[row]
            cells += [""] * (column + 1 - len(cells))
            cells[column] = cells[column] or "?"
    merged = _fill_merges(sheet)
    filled = list(map(any, sheet.rows))
    rows: list[Cells] = list(compress(sheet.rows, filled))
    numbers = list(compress(range(1, len(filled) + 1), filled))

    def repeats(positions: Collection[int]) -> list[int]:
        return [
            bisect_left(numbers, row + 1)
            for row, given in sorted(merged.items())
            if not given.isdisjoint(positions)
            and all(i in given or not any(sheet.rows[row][i : i + 1]) for i in positions)
        ]

    return Grid(rows, numbers, place, None, {"sheet": title}, list(warnings), check_cells, repeats)
