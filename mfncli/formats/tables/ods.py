"""OpenDocument spreadsheets. Calamine gives neither their merged cells nor their errors."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from mfncli.errors import InputError
from mfncli.formats.reading import ReadOptions
from mfncli.formats.source import Source
from mfncli.formats.tables import workbook
from mfncli.formats.tables.grid import Grid, Keys, Number
from mfncli.formats.tables.workbook import Flaw, Sheet, Spot, Tab
from mfncli.formats.xml_parser import XmlParser, xml_text
from mfncli.model import limits

_CELLS = ("table-cell", "covered-table-cell")
_NUMBERS = ("float", "percentage", "currency")


def find_table(
    source: Source, options: ReadOptions, ranks: Sequence[Sequence[Keys]]
) -> tuple[Grid, int | None]:
    with workbook.unzipped(source) as archive:
        content = replace(
            source, name=f"{source.name}, content.xml", data=archive.read("content.xml")
        )
    parser = _Parser(content)
    parser.parse(xml_text(content))
    tabs = [Tab(title, partial(replace, sheet)) for title, sheet in parser.sheets.items()]
    return workbook.find_sheet(source, tabs, options, ranks)


def _count(given: dict[str, str], key: str) -> int:
    text = given.get(f"table:number-{key}", "1")
    if not text.isdecimal() or len(text) > 9:
        raise InputError(f"this is not a workbook that can be read ({key} is {text[:20]!r})")
    return max(int(text), 1)  # pandas writes a span of 0


class _Parser(XmlParser):
    """Runs of equal rows and cells are stored once, with a count. Blank ones aren't written out."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.sheets: dict[str, Sheet] = {}
        self._sheet = Sheet([])
        self._merges: list[tuple[Spot, Spot]] = []
        self._hidden: list[int] = []
        self._row = self._column = self._size = 0
        self._of_row: dict[str, str] = {}
        self._of_cell: dict[str, str] = {}
        self._cells: list[str] = []
        self._flaws: dict[int, Flaw] = {}
        self._paragraphs: list[str] = []

    def start(self, tag: str, given: dict[str, str]) -> None:
        name = self.enter(tag)
        if name in _CELLS:
            self._of_cell, self._paragraphs = given, []
        elif name == "p":
            self.characters.clear()
        elif name in ("s", "tab", "line-break"):
            self.characters.append(" ")
        elif name == "table-row":
            self._of_row, self._cells, self._flaws, self._column = given, [], {}, 0
        elif name == "table" and self.open.count("table") == 1:
            self._merges, self._hidden, self._row = [], [], 0
            self._sheet = Sheet([], self._merges, {}, self._hidden)
            self.sheets[given.get("table:name", str(len(self.sheets) + 1))] = self._sheet

    def end(self, tag: str) -> None:
        name = self.open.pop()
        if name == "p" and self.open and self.open[-1] in _CELLS:  # and not a comment's
            self._paragraphs.append("".join(self.characters))
        elif name in _CELLS:
            self._end_cell(self._of_cell)
        elif name == "table-row":
            self._end_row()

    def _value(self, given: dict[str, str]) -> tuple[str, Flaw | None]:
        kind, shown = given.get("office:value-type"), "\n".join(self._paragraphs).strip()
        if given.get("calcext:value-type") == "error":
            return shown, workbook.error_flaw(shown)
        if kind in _NUMBERS and "office:value" in given:
            value = given["office:value"].strip()
            return value if value.isdecimal() else Number(value), None
        if kind == "boolean":
            return given.get("office:boolean-value", shown), None
        if kind in ("date", "time"):
            return shown, workbook.date_flaw(shown)
        if "table:formula" in given and kind != "string" and not self._paragraphs:
            return "", Flaw(workbook.UNSAVED)
        return given.get("office:string-value", "").strip() or shown, None

    def _end_cell(self, given: dict[str, str]) -> None:
        (text, flaw), first = self._value(given), self._column
        self._column += _count(given, "columns-repeated")
        if not text and not flaw:
            return
        if self._column > limits.CELLS // (self._row + 1):
            raise workbook.too_far(self._row, self._column - 1)
        self._cells += [""] * (first - len(self._cells)) + [text] * (self._column - first)
        if flaw:
            self._flaws.update(dict.fromkeys(range(first, self._column), flaw))
        rows, columns = _count(given, "rows-spanned"), _count(given, "columns-spanned")
        if rows > 1 or columns > 1:
            self._merges.append(((self._row, first), (self._row + rows - 1, first + columns - 1)))

    def _end_row(self) -> None:
        sheet, first = self._sheet, self._row
        self._row += _count(self._of_row, "rows-repeated")
        if not self._cells:
            return
        self._size += self._row - len(sheet.rows) + (self._row - first) * len(self._cells)
        if self._row > limits.ROWS or self._size > limits.CELLS:
            raise workbook.too_far(self._row - 1, len(self._cells) - 1)
        sheet.rows += [[] for _ in range(first - len(sheet.rows))]
        for row in range(first, self._row):
            sheet.rows.append(self._cells.copy())
            sheet.flaws.update({(row, column): flaw for column, flaw in self._flaws.items()})
        if self._of_row.get("table:visibility") in ("collapse", "filter"):
            self._hidden += range(first, self._row)
