"""A load file: one column, with a value for each hour."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterator
from itertools import pairwise

from mfncli.errors import InputError, blaming, quoted
from mfncli.formats.attributes.records import Draft, Records
from mfncli.formats.load_column import LoadColumn, find_load_column, is_amount, is_remark
from mfncli.formats.reading import ReadOptions
from mfncli.formats.source import read_source
from mfncli.formats.tables.body import is_rule, is_total
from mfncli.formats.tables.grid import Cells, column_of
from mfncli.formats.tables.numbers import settle_numbers
from mfncli.model import values
from mfncli.model.loads import Loads, read_loads

_PERCENT = re.compile(r"(?i)%|percent|pct")
_POWER = re.compile(r"(?i)(?<![a-z])[kmg](w|wh|va)\b")
_SUMMARY = re.compile(r"(?i)(max|min)(imum)?|peak|avg|median|count")
_MINUTES = re.compile(r"(?<![0-9:+-])[0-9]{1,2}:([0-9]{2})")
_YEARS = (8736, 8760, 8784)  # 52 weeks, as in the IEEE test systems; 365 days; 366
_LARGEST_LIKELY_SHARE = 2


def read_load_file(
    path: str | os.PathLike[str], decimal: str | None = None
) -> tuple[Loads, list[str]]:
    """The loads, and any warnings."""
    source, options = read_source(path), ReadOptions(decimal=decimal, table="load.")
    with blaming(source.place()):
        column = find_load_column(source, options)
        draft = _draft(column, _hours(column), options)
        amounts, are_shares = _amounts(draft, column.heading)
        loads = read_loads(amounts, are_shares)
    warnings = [*column.grid.warnings, *_oddities(amounts, loads, column)]
    return loads, [f"{source.name}: {warning}" for warning in warnings]


def _hours(column: LoadColumn) -> list[int]:
    """The indices of the rows that are hours."""
    grid, hours = column.grid, []
    cells = column_of(grid.rows, column.position)
    headers = {cell.strip() for cell in cells[: column.start]} - {""}
    for index in range(column.start, len(cells)):
        row, cell = grid.rows[index], cells[index].strip()
        if is_remark(row):
            if is_amount(cell.lstrip("#%/")):
                grid.warnings.append(f"{grid.where(index)} is skipped, as commented out")
        elif not column.is_alone and _is_summary(row):
            grid.warnings.append(f"{grid.where(index)} is skipped, as a row of totals")
        elif cell not in headers and not (cell[:2] in ("--", "==", ":-") and _is_long_rule(row)):
            hours.append(index)
    if not hours:
        raise InputError("there is no load in it: give a number for each hour")
    if column.is_alone:
        _refuse_gaps(column)
    return hours


def _is_long_rule(row: Cells) -> bool:
    """Two dashes are a missing value."""
    return is_rule(row) and len("".join(row).strip()) > 2


def _is_summary(row: Cells) -> bool:
    label = next(cell for cell in row if cell.strip()).strip(" *:")
    return label[:1].isalpha() and (is_total(label) or _SUMMARY.fullmatch(label) is not None)


def _refuse_gaps(column: LoadColumn) -> None:
    """A blank row among the hours is an hour with no load, unless one follows every row."""
    grid, start = column.grid, column.start
    steps = list(pairwise(range(start, len(grid.rows))))
    gaps = [(a, b) for a, b in steps if grid.numbers[b] - grid.numbers[a] > 1]
    sizes = {grid.numbers[b] - grid.numbers[a] for a, b in steps}
    is_spaced = len(steps) > 1 and len(sizes) == 1 and bool(gaps)
    for before, after in () if is_spaced else gaps:
        if not (is_remark(grid.rows[before]) or is_remark(grid.rows[after])):
            raise InputError(
                "the hour has no load; give it one, or delete the blank row",
                grid.place(grid.numbers[before] + 1, None),
            )
    if start and not is_spaced and grid.numbers[start] - grid.numbers[start - 1] > 1:
        grid.warnings.append(f"the blank above {grid.where(start)} isn't counted as an hour")


def _draft(column: LoadColumn, hours: list[int], options: ReadOptions) -> Draft:
    grid, position = column.grid, column.position
    numbers = [grid.numbers[index] for index in hours]
    grid.warnings += grid.check_cells(set(numbers), [position])
    cells = column_of([grid.rows[index] for index in hours], position)
    if grid.separator is not None:  # a sheet's come stripped
        cells = list(map(str.strip, cells))
    records = Records(
        [column.heading],
        len(cells),
        lambda _: [cell if cell.strip('"') else None for cell in cells],
        lambda row, _: grid.place(numbers[row], position),
        lambda _: column.heading,
    )
    draft = Draft(records, {"load": 0}, options)
    if None in draft.cells["load"]:
        row = draft.cells["load"].index(None)
        shown = f", only {quoted(cells[row])}" if cells[row].strip('"') else ""
        raise InputError(f"the hour has no load{shown}", draft.place(row, None))
    # Beside 950, 1.200 may well be twelve hundred.
    doubt_points = grid.separator == ";" or any(len(c) == 3 and c.isdecimal() for c in cells)
    settle_numbers(draft, doubt_points, (), draft.place(0, None))
    return draft


def _amounts(draft: Draft, heading: str) -> tuple[list[float], bool | None]:
    """And True if the file says that they are shares."""
    marks = [cell.endswith("%") for cell in draft.cells["load"]]
    places = {mark: draft.place(marks.index(mark), None) for mark in set(marks)}
    taken = draft.take(
        "load", lambda cell: values.number(cell, "the load", percent=cell[-1] == "%")
    )
    amounts = [amount for amount in taken if amount is not None]
    if len({mark for mark, amount in zip(marks, amounts, strict=True) if amount}) > 1:
        raise InputError("some loads are percentages and some aren't", places[not marks[0]])
    is_headed_so = _PERCENT.search(heading) is not None
    # A sheet stores a cell that shows as 99% as 0.99.
    if is_headed_so and not any(marks) and max(amounts) > _LARGEST_LIKELY_SHARE:
        amounts = [amount.scaleb(-2, values.ARITHMETIC) for amount in amounts]
    return list(map(float, amounts)), is_headed_so or any(marks) or None


def _oddities(amounts: list[float], loads: Loads, column: LoadColumn) -> Iterator[str]:
    rising = loads.amounts
    if loads.are_shares and rising[-1] <= 1 and _POWER.search(column.heading):
        yield f"no load is above 1, so all are read as shares, despite {quoted(column.heading)}"
    if not loads.are_shares and rising[-1] < _LARGEST_LIKELY_SHARE and rising[0] < 1:
        yield (
            f"a load of {rising[-1]:g} is above 1, so all are read as amounts; if they are shares "
            "of the demand, write them as percentages"
        )
    if len(amounts) > 4 and amounts[-1] and math.isclose(amounts[-1], sum(amounts[:-1])):
        yield "the last load is the sum of the others, but counts as an hour"
    elif len(amounts) - 1 in _YEARS:
        yield f"there are {len(amounts):,} hours, one more than in a year; is the first a header?"
    if len(amounts) > 3 and amounts[0] <= 1 and all(b - a == 1 for a, b in pairwise(amounts)):
        yield "the loads count up one by one, like the numbers of the hours"
    first_rows = column.grid.rows[column.start : column.start + 4]
    for cells in zip(*first_rows, strict=False):
        if len({found[1] for cell in cells if (found := _MINUTES.search(cell))}) > 1:
            yield "the rows are less than an hour apart, but each counts as an hour"
            break
