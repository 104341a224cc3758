"""Which cells of a load file are the hours' loads."""

from __future__ import annotations

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from mfncli.errors import InputError, quoted
from mfncli.formats import registry
from mfncli.formats.attributes.names import listed, squashed, uncommented
from mfncli.formats.attributes.records import MISSING, as_number
from mfncli.formats.reading import ReadOptions
from mfncli.formats.source import OLD_EXCEL, ZIP, Source
from mfncli.formats.tables.grid import Cells, Grid, column_of, is_comment
from mfncli.model import values

_NAMES = ("load", "demand")
_LIKE_A_NAME = re.compile(r"load|demand")
_MAY_BE_THE_LOAD = re.compile(r"load|demand|^(0|x|values?)$")  # pandas and R give 0 and x
_TIME = re.compile(r"(|h|hr|t|no|n|index|(hour|time|date|day|week|month|year|period|unnamed).*)")
_UNIT = re.compile(r"(?i)[\[(]?(in )?([kmg]?(w|wh|va)|%|percent|p\.?u\.?|gpm|\w+/\w+)[\])]?")
_SHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|\?")
_PAIR = re.compile(r"([0-9]+),([0-9]+)(\.[0-9]*)?")
_HAS_NUMBER = re.compile(r"(?<![\w/])[0-9]")
_ROWS_LOOKED_AT = 200
_TITLE_ROWS = 10


class LoadColumn(NamedTuple):
    grid: Grid
    position: int
    start: int  # the index of the first hour's row
    heading: str  # the header and any unit
    is_alone: bool  # so a blank row is a blank load


def is_remark(cells: Cells) -> bool:
    if cells[0].startswith(("```", "~~~")):
        return True
    return is_comment(cells) and not _SHEET_ERROR.fullmatch(cells[0].strip()) and cells[0] != "%"


def is_amount(cell: str) -> bool:
    text = cell.strip().lstrip("-\N{MINUS SIGN}")
    try:
        values.number(text, "")
    except InputError:
        return any(map(str.isdigit, text)) and as_number(text) is not None  # 1,200 or 50%
    return True


def find_load_column(source: Source, options: ReadOptions) -> LoadColumn:
    if source.data.startswith((ZIP, OLD_EXCEL)):
        grid, _ = registry.find_table(source, options, [[(name,) for name in _NAMES]])
    else:
        grid = _as_one_column(source, options) or registry.find_table(source, options, [])[0]
    first = _first_with_a_number(grid)
    body = [cells for cells in grid.rows[first:] if not is_remark(cells)]
    filled = [i for i in range(max(map(len, body))) if "".join(column_of(body, i)).strip()]
    if first and len(filled) == 1:  # the load's own column may be the empty one
        headers = grid.rows[first - 1]
        if sum(bool(header.strip()) for header in headers) > 1:
            filled = sorted({*filled, *(i for i, cell in enumerate(headers) if _names([cell]))})
    is_alone = len(filled) == 1
    position = filled[0] if is_alone else _chosen(grid, first, filled)
    above = [cell.strip() for cell in column_of(grid.rows[:first], position)]
    while above and _is_spoilt_load(above[-1]):
        above.pop()
    if above and is_alone and _HAS_NUMBER.search(above[-1]) and not is_remark(above[-1:]):
        if _names(above[:-1]):
            above.pop()
        elif not _LIKE_A_NAME.search(above[-1].casefold()):
            where = grid.where(len(above) - 1)
            grid.warnings.append(f"{where}, {quoted(above[-1])}, is taken as the header")
    return LoadColumn(grid, position, len(above), " ".join(filter(None, above[-2:])), is_alone)


def _first_with_a_number(grid: Grid) -> int:
    numbered = (
        index
        for index, cells in enumerate(grid.rows)
        if any(map(is_amount, cells)) and not (is_remark(cells) or _names(cells))
    )
    first, second = next(numbered, None), next(numbered, None)
    if first is None:
        found = f"; it begins with {listed(grid.rows[0])}" if grid.rows else ""
        raise InputError(f"there is no load in it: give a number for each hour{found}")
    if second is None:
        return first
    # A title such as "Year,2024" stands above the header, and pandas heads a nameless column 0.
    cells = grid.rows[first]
    is_dated = len(cells) > len(grid.rows[second]) == 1 and not is_amount(cells[0])
    if is_dated or list(cells) == ["", "0"]:
        return second
    if not any(map(_names, grid.rows[:first])) and not is_amount(cells[0]) and cells[0].strip():
        for index in range(first + 1, min(len(grid.rows) - 1, first + _TITLE_ROWS)):
            if _names(grid.rows[index]):
                return next((i for i in (second, *numbered) if i > index), first)
    return first


def _names(cells: Cells) -> bool:
    return any(squashed(uncommented(cell)) in _NAMES for cell in cells)


def _is_spoilt_load(cell: str) -> bool:
    """It stands where a header could, but was meant as the first hour."""
    return bool(
        (cell in MISSING and not cell.startswith("--"))
        or cell in ('""', "inf", "Infinity")
        or _SHEET_ERROR.fullmatch(cell)
        or re.fullmatch(r"[0-9][0-9.,]* ?[A-Za-z]{1,3}", cell)
    )


def _chosen(grid: Grid, first: int, filled: list[int]) -> int:
    """Of several columns: the one that is named as the load, or the only one that is no time."""
    width = len(grid.rows[first])
    for index in range(first - 1, max(first - 4, -1), -1):
        cells = [uncommented(cell) for cell in grid.rows[index]]
        if grid.separator == " " and cells[0] == "#":
            del cells[0]
        if grid.separator and len(cells) == width - 1 > 0 and _has_row_names(grid, first):
            cells.insert(0, "")
        if grid.separator == "," and _names(cells):
            _check_widths(grid, first, len(cells))
        elif grid.separator and len(cells) != width:
            continue
        headers = {i: squashed("".join(cells[i : i + 1])) for i in filled}
        for found in (
            [i for i, header in headers.items() if header in _NAMES],
            [i for i, header in headers.items() if _LIKE_A_NAME.search(header)],
            [i for i, header in headers.items() if not _TIME.fullmatch(header)],
        ):
            # Under a header, a row of units names nothing.
            if len(found) == 1 and not (index and _is_under_header(grid, index, cells[found[0]])):
                _check_widths(grid, first, len(cells))
                header = cells[found[0]].strip()
                if not (_MAY_BE_THE_LOAD.search(header.casefold()) or _UNIT.fullmatch(header)):
                    grid.warnings.append(f"{quoted(header)} is read as the load")
                return found[0]
            if found:
                break
    shown = max(first - 1, 0)
    raise InputError(
        f"there are {len(filled)} columns ({listed(grid.rows[shown])}); keep only the load, or "
        "head its column 'load' and no other",
        grid.place(grid.numbers[shown], None),
    )


def _is_under_header(grid: Grid, index: int, cell: str) -> bool:
    names_above = sum(bool(each.strip()) for each in grid.rows[index - 1])
    return names_above > 1 and _UNIT.fullmatch(cell.strip()) is not None


def _has_row_names(grid: Grid, first: int) -> bool:
    """As R writes them. Between commas, a spare cell may as well come from a decimal comma."""
    if grid.separator == "," and not grid.is_quoted(grid.numbers[first]):
        return False
    cells = [cell.strip() for cell in column_of(grid.rows[first : first + _ROWS_LOOKED_AT], 0)]
    return cells == [str(number) for number in range(1, len(cells) + 1)]


def _check_widths(grid: Grid, first: int, width: int) -> None:
    for index, cells in enumerate(grid.rows[first:] if grid.separator else (), first):
        if "".join(cells[width:]).strip() and not is_remark(cells):
            raise InputError(
                f"the row has {len(cells)} cells, and the header {width}; a number with a decimal "
                "comma needs quotes here",
                grid.place(grid.numbers[index], None),
            )


def _as_one_column(source: Source, options: ReadOptions) -> Grid | None:
    """Text with one number on each line, whose commas are then no separators."""
    lines = {
        number: line.strip()
        for number, line in enumerate(source.text().split("\n"), 1)
        if line.strip(",; \t")
    }
    texts = [line for line in lines.values() if not is_remark([line])][:_ROWS_LOOKED_AT]
    kinds = [_is_one_number(text) for text in texts]
    if any(kinds):
        rows_of_data = {
            i: is_one for i, is_one in enumerate(kinds) if is_one or texts[i][0].isdigit()
        }
        start, votes = min(rows_of_data), Counter(rows_of_data.values())
        numbers = [texts[i] for i, is_one in rows_of_data.items() if is_one]
        header = texts[start - 1] if start else ""
        if votes[False] > votes[True] or _are_pairs(header, numbers, options):
            return None
    elif any(re.search(r"[,;|\s]", text) for text in texts[1:] or texts):
        return None
    rows: list[Cells] = [[_unquoted(line)] for line in lines.values()]
    return Grid(rows, list(lines), lambda line, _: source.place(line), "\t")


def _unquoted(line: str) -> str:
    return line[1:-1].strip() if re.fullmatch(r'"[^"]+"', line) else line


def _is_one_number(line: str) -> bool:
    return not line.endswith(",") and is_amount(_unquoted(line))


def _are_pairs(header: str, numbers: list[str], options: ReadOptions) -> bool:
    """Whether 17,530 is an hour and its load. The header says so, or else the hours count up."""
    names = [] if _unquoted(header) != header else re.split(r"[,\t ]+", header)
    gap = " " if all(" " in text for text in numbers) else ","
    pairs = [_PAIR.fullmatch(text.replace(gap, ",")) for text in numbers]
    if not all(pairs):
        return False
    if gap == "," and "," in header and names:
        left, _, right = (part.strip(' "') for part in header.rpartition(","))
        return bool(_TIME.fullmatch(squashed(left))) or not _UNIT.fullmatch(right)
    if squashed(_unquoted(header)) in _NAMES or (gap == "," and options.decimal == "comma"):
        return False
    hours = [int(pair[1][:18]) for pair in pairs if pair]
    steps = sum(after - before == 1 for before, after in pairwise(hours))
    if steps < 0.8 * (len(hours) - 1) or steps < (1 if hours[0] == 1 else 2):
        return False
    if gap == " ":
        return True
    raise InputError(
        f"{quoted(numbers[0])} is ambiguous: it may be an hour and its load, or one number. Put "
        'the header "hour,load" above the lines, or else the header "load"'
    )
