"""Excel workbooks. Calamine reads the cells, and a scan of the XML finds what it passes over.

That is error values and formulas never worked out, which it gives as blanks and zeros, and hidden
rows.
"""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from mfncli.errors import InputError
from mfncli.formats.reading import ReadOptions
from mfncli.formats.source import OLD_EXCEL, Source
from mfncli.formats.tables import workbook
from mfncli.formats.tables.grid import Grid, Keys, Number
from mfncli.formats.tables.workbook import Flaw, Sheet, Spot, Tab
from mfncli.model import limits

_PLACEHOLDER = (
    "the formula was saved as 0 by a program that doesn't work formulas out; open the workbook in "
    "a spreadsheet program, recalculate it and save it"
)
_MAYBE_PLACEHOLDER = "the formula is read as its saved value, 0; if that is stale, recalculate"
_BLANK_IN_OLD_FORMAT = (
    "the cell is read as a blank, as an error or an unworked formula in an xls file would be"
)

_ROW_OR_CELL = re.compile(
    rb"<(?:\w+:)?(?:row\b([^>]*)>|c\b([^>]*?)(?:/>|>(.*?)</(?:\w+:)?c>))", re.S
)
_NEEDS_SCAN = re.compile(rb"""<(?:\w+:)?f[\s>/]|t=["']e["']|hidden=["'][1t]""")
_FILLED_CELL = re.compile(rb"""r=["']([A-Z]+)([0-9]+)["'][^>]*(?<!/)>""")
_WIDE_CELL = re.compile(rb"""r=["'][A-Z]{2}""")
_REFERENCE = re.compile(rb"""\br=["']([A-Z]*)([0-9]+)""")
_TYPE = re.compile(rb"""\bt=["'](\w+)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_VALUE = re.compile(rb"<(?:\w+:)?(?:v|t)\b[^>/]*>([^<]+)")
_HIDDEN = re.compile(rb"""hidden=["'][1t]""")
_RECALCULATE = re.compile(rb"""fullCalcOnLoad=["'][1t]""")
_ENTITY = re.compile(rb"<!ENTITY")


def find_table(
    source: Source, options: ReadOptions, ranks: Sequence[Sequence[Keys]]
) -> tuple[Grid, int | None]:
    with ExitStack() as stack:
        stack.enter_context(_calamine_errors())
        package = None
        if not source.data.startswith(OLD_EXCEL):
            package = _Package(stack.enter_context(workbook.unzipped(source)))
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
        tabs = [
            Tab(
                tab.name,
                partial(_load, book, tab.name, package)
                if tab.typ == SheetTypeEnum.WorkSheet
                else None,
                tab.visible != SheetVisibleEnum.Visible,
            )
            for tab in book.sheets_metadata
        ]
        return workbook.find_sheet(source, tabs, options, ranks)


@contextmanager
def _calamine_errors() -> Iterator[None]:
    try:
        yield
    except (CalamineError, ElementTree.ParseError) as error:
        if "password" in str(error).lower():
            raise InputError("the workbook is encrypted; save it without a password") from None
        raise workbook.unreadable(error) from None
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # Rust's, which can't be imported
            raise workbook.unreadable(error) from None
        raise


class _Package:
    """The XML files of an xlsx workbook."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        if "xl/workbook.bin" in self._members:
            raise InputError("this is a binary Excel workbook; save it as xlsx or CSV")
        if "xl/sharedstrings.xml" in self._members:
            self._read("xl/sharedStrings.xml")
        book = self._read("xl/workbook.xml")
        self.awaits_calculation = _RECALCULATE.search(book) is not None
        links = ElementTree.fromstring(self._read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        self._paths = {
            tab.get("name"): targets.get(value, "")
            for tab in ElementTree.fromstring(book).iterfind(".//{*}sheet")
            for key, value in tab.items()
            if key.endswith("}id")
        }

    def sheet(self, title: str) -> bytes:
        path = self._paths[title]
        return self._read(path if path.startswith(("/", "xl/")) else posixpath.join("xl", path))

    def _read(self, path: str) -> bytes:
        data = self._archive.read(self._members[posixpath.normpath(path).lstrip("/").lower()])
        if _ENTITY.search(data):
            raise InputError("Entities in a workbook's XML aren't expanded")
        return data


class _Texts(dict[float, str]):
    def __missing__(self, number: float) -> str:
        is_whole = number.is_integer() and abs(number) < 1e16
        text = self[number] = str(int(number)) if is_whole else Number(repr(number))
        return text


def _load(book: Any, title: str, package: _Package | None) -> Sheet:
    xml = package.sheet(title) if package else b""
    _refuse_sprawl(xml)
    found = book.get_sheet_by_name(title)
    rows, numbers = found.to_python(skip_empty_area=False), _Texts()
    sheet = Sheet(rows, found.merged_cell_ranges or ())

    def other(value: object, spot: Spot) -> str:
        if not isinstance(value, int):
            sheet.flaws[spot] = workbook.date_flaw(value)
        return str(value)

    for row, cells in enumerate(rows):
        cells[:] = [
            numbers[cell]
            if type(cell) is float
            else cell.strip()
            if type(cell) is str
            else other(cell, (row, column))
            for column, cell in enumerate(cells)
        ]
    if package is None:
        blanks = (
            (i, j) for i, cells in enumerate(rows) for j, cell in enumerate(cells) if not cell
        )
        sheet.flaws.update(dict.fromkeys(blanks, Flaw(_BLANK_IN_OLD_FORMAT, is_fatal=False)))
    elif _NEEDS_SCAN.search(xml):
        _scan(xml, sheet, package.awaits_calculation)
    return sheet


def _column(letters: bytes) -> int:
    position = 0
    for letter in letters[:7]:
        position = 26 * position + letter - ord("A") + 1
    return position - 1


def _refuse_sprawl(xml: bytes) -> None:
    """Calamine makes room for every cell up to the farthest, and aborts if there is none."""
    if not _WIDE_CELL.search(xml) and not re.search(rb"""r=["'][A-Z][0-9]{7}""", xml):
        return
    spots = _FILLED_CELL.findall(xml)
    column = max(map(_column, {letters for letters, _ in spots}), default=0)
    row = max((int(number[:12]) - 1 for _, number in spots), default=0)
    if (row + 1) * (column + 1) > limits.CELLS:
        raise workbook.too_far(row, column)


def _scan(xml: bytes, sheet: Sheet, awaits_calculation: bool) -> None:
    row = column = -1
    hidden, zeros, formulas = [], [], 0
    for found in _ROW_OR_CELL.finditer(xml):
        of_row, of_cell, content = found.groups()
        reference = _REFERENCE.search(of_cell if of_row is None else of_row)
        if of_row is not None:
            row, column = int(reference[2]) - 1 if reference else row + 1, -1
            hidden += [row] * bool(_HIDDEN.search(of_row))
            continue
        column = _column(reference[1]) if reference else column + 1
        kind = _TYPE.search(of_cell)
        is_error = kind and kind[1] == b"e"
        if not content or not (is_error or _FORMULA.search(content)):
            continue
        value = _VALUE.search(content)
        if value and is_error:
            sheet.flaws[row, column] = workbook.error_flaw(value[1].decode(errors="replace"))
        # A formula whose result is the empty text has been worked out, and is marked as text.
        elif not value and (awaits_calculation or not (kind and kind[1] in (b"s", b"str"))):
            sheet.flaws[row, column] = Flaw(workbook.UNSAVED)
        elif value and value[1].strip() in (b"0", b"0.0"):
            zeros.append((row, column))
        else:
            formulas += 1
    sheet.hidden_rows = hidden
    # XlsxWriter and its like save each formula as 0, and ask the next program to work it out.
    if awaits_calculation and not formulas:
        sheet.flaws.update(dict.fromkeys(zeros, Flaw(_PLACEHOLDER)))
    elif awaits_calculation or not formulas:
        sheet.flaws.update(dict.fromkeys(zeros, Flaw(_MAYBE_PLACEHOLDER, is_fatal=False)))
