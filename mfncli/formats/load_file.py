"""A load file: one column, with a value for each hour."""

from __future__ import annotations

import os
from itertools import pairwise

from mfncli.errors import InputError, blaming
from mfncli.formats import registry
from mfncli.formats.attributes.names import listed
from mfncli.formats.reading import ReadOptions
from mfncli.formats.source import OLD_EXCEL, ZIP, Source, read_source
from mfncli.formats.tables.body import aligned_header
from mfncli.formats.tables.grid import Grid, Keys, is_comment, is_number, keys_in
from mfncli.formats.tables.table import Table
from mfncli.model import values
from mfncli.model.loads import Loads, read_loads

_HEADERS: list[Keys] = [("load",), ("demand",)]
_LINES_LOOKED_AT = 50


def read_load_file(
    path: str | os.PathLike[str], decimal: str | None = None
) -> tuple[Loads, list[str]]:
    """The loads, and any warnings. Of several columns, one must be headed "load" or "demand"."""
    source, options = read_source(path), ReadOptions(decimal=decimal)
    with blaming(source.place()):
        grid, header = _one_column(source) or registry.find_table(source, options, [_HEADERS])
        if header is not None:
            start, headers = header + 1, aligned_header(grid, header)
            (key,) = keys_in(headers, _HEADERS) or ()
        else:
            start, headers, key = _only_column(grid)
        draft = Table(grid, start, headers, {"load": key}, (), options).draft
        for before, after in _gaps(
            [grid.numbers[i] for i in range(start, len(grid.rows)) if not is_comment(grid.rows[i])],
            grid,
        ):
            raise InputError(
                f"the hour has no load, between rows {before} and {after}",
                grid.place(before + 1, None),
            )
        draft.cells["load"] = cells = (
            draft.records.column(draft.positions["load"])
            if None in draft.cells["load"]
            else draft.cells["load"]
        )
        in_percent = {str(cell).endswith("%") for cell in cells}
        if len(in_percent) > 1:
            raise InputError("some loads are percentages and some aren't")
        amounts = draft.take(
            "load", lambda cell: float(values.number(cell, "the load", percent=True in in_percent))
        )
        loads = read_loads(amounts, True in in_percent or None)
    return loads, [f"{source.name}: {warning}" for warning in draft.warnings]


def _one_column(source: Source) -> tuple[Grid, None] | None:
    """Text with a number on each line, whose commas are then no separators."""
    if source.data.startswith((ZIP, OLD_EXCEL)):
        return None
    lines = [line.strip().strip('"') for line in source.text().split("\n")]
    numbers = [number for number, line in enumerate(lines, 1) if line.strip(",;")]
    sample = [lines[number - 1] for number in numbers[-_LINES_LOOKED_AT:]]
    wholes = [line.partition(",")[0] for line in sample[1:] if "," in line]
    counts_hours = (
        len(wholes) > 2
        and all(map(str.isdecimal, wholes))
        and all(int(b) - int(a) == 1 for a, b in pairwise(wholes))
    )
    if counts_hours or 2 * sum(map(_is_one_number, sample)) < len(sample):
        return None
    return Grid(
        [[lines[number - 1]] for number in numbers],
        numbers,
        lambda line, _: source.place(line),
        "\t",
    ), None


def _is_one_number(line: str) -> bool:
    """And not an hour and its load, as in 17,0.53."""
    return is_number(line) and not (
        "," in line and "." in line.partition(",")[2] and line.index(",") != line.rindex(".") - 4
    )


def _only_column(grid: Grid) -> tuple[int, list[str], str]:
    start = next((i for i, cells in enumerate(grid.rows) if any(map(is_number, cells))), None)
    if start is None:
        raise InputError("there is no load in it")
    filled = {
        i
        for cells in grid.rows[start:]
        if not is_comment(cells)
        for i, cell in enumerate(cells)
        if cell.strip()
    }
    if len(filled) > 1:
        raise InputError(
            f"a load file has one column, or one headed 'load', and this has {listed(grid.rows[0])}"
        )
    grid.has_header = False
    return start, [""] * max(filled) + ["load"], "load"


def _gaps(numbers: list[int], grid: Grid) -> list[tuple[int, int]]:
    """Blank rows among the hours, unless the file has one after every row."""
    filled = set(grid.numbers)
    gaps = [(a, b) for a, b in pairwise(numbers) if not filled.issuperset(range(a, b))]
    return gaps[:1] if len(gaps) < len(numbers) - 1 else []
