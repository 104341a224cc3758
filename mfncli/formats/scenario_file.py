"""A scenario table in a file: its header, and the cells of the rows that are scenarios."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from itertools import filterfalse, islice, pairwise

from mfncli.errors import InputError, quoted
from mfncli.formats import registry
from mfncli.formats.attributes.records import Records
from mfncli.formats.reading import ReadOptions
from mfncli.formats.source import Source, read_source
from mfncli.formats.tables.body import aligned_header, is_rule
from mfncli.formats.tables.grid import (
    ROWS_ABOVE_HEADER,
    SPACES,
    Cells,
    Grid,
    column_letters,
    column_of,
    header_cells,
    is_blank,
    is_comment,
    is_number,
)
from mfncli.located import Place
from mfncli.model.scenario_names import ComponentNames

ID, WEIGHT = "id", "weight"

_MOST_NAMES_TRIED = 200  # to find the separator by
# A scenario may well be called "all" or "average", so only these are rows of totals.
_TOTAL = re.compile(r"(?i)(grand )?totals?|sum|summe|gesamt|totale|totaal")
_FENCES = ("```", "~~~")
_NUMBERED = re.compile(r"#[0-9]+")


class ScenarioFile:
    def __init__(
        self, path: str | os.PathLike[str], names: ComponentNames, options: ReadOptions
    ) -> None:
        self.source: Source = read_source(path)
        self._names, self._options = names, options

    def read(self) -> tuple[Records, Place, Grid]:
        """The rows, the place of their header, and the grid, which holds any warnings."""
        # A name that is a number could as well be a cell of a row.
        words = islice(filterfalse(is_number, self._names), _MOST_NAMES_TRIED)
        keys = [(key,) for key in (ID, WEIGHT, *words)]
        grid, _ = registry.find_table(self.source, self._options, [keys])
        if not grid.rows:
            raise InputError("the table is empty")
        start = self._find_header(grid)
        headers = [header.strip() for header in aligned_header(grid, start)]
        if len(headers) == 1 and grid.separator == ",":  # so a comma parts nothing
            grid.rows[start:] = [[",".join(cells).rstrip(",")] for cells in grid.rows[start:]]
        indices = list(_scenario_rows(grid, start, headers))
        rows, numbers = [grid.rows[i] for i in indices], [grid.numbers[i] for i in indices]
        headers += [""] * (max(map(len, rows), default=0) - len(headers))
        grid.warnings += grid.check_cells(set(numbers), range(len(headers)))
        if ID not in map(str.casefold, headers):
            _warn_of_gaps(grid, start)
        records = Records(
            headers,
            len(rows),
            lambda position: [cell.strip() or None for cell in column_of(rows, position)],
            lambda row, position: grid.place(numbers[row], position),
            lambda position: f"column {column_letters(position)}",
        )
        return records, grid.place(grid.numbers[start], None), grid

    def _find_header(self, grid: Grid) -> int:
        """The first row that names a column; or else the first that is as full as any."""
        first_rows = range(min(len(grid.rows), ROWS_ABOVE_HEADER))
        filled = [sum(bool(cell.strip()) for cell in grid.rows[i]) for i in first_rows]
        fullest = filled.index(max(filled))
        for index in first_rows:
            cells = header_cells(grid.rows, index, grid.separator)
            known = [
                cell
                for cell in cells
                if cell.strip().casefold() in (ID, WEIGHT) or self._names.bearers(cell)
            ]
            if is_comment(grid.rows[index]):
                if len(known) == filled[index] == filled[fullest]:
                    return index
            elif len(known) == filled[index] or (known and index <= fullest):
                # A row under a faulty header may have a component's name for its id.
                is_row = index > fullest and not is_comment(grid.rows[fullest])
                return fullest if is_row and any(map(is_number, cells)) else index
        return fullest


def _scenario_rows(grid: Grid, start: int, headers: Sequence[str]) -> Iterator[int]:
    last = len(grid.rows) - 1
    for index in range(start + 1, last + 1):
        cells = grid.rows[index]
        first = next(cell.strip() for cell in cells if cell.strip()) if any(cells) else ""
        if first.startswith(_FENCES):
            grid.warnings.append(f"the table ends at the Markdown fence in {grid.where(index)}")
            return
        if is_comment([first]) and not _NUMBERED.fullmatch(first) and first != "#N/A":
            if any(map(is_number, cells)) or is_number(first.lstrip("#%/")):
                grid.warnings.append(f"{grid.where(index)} is skipped, as commented out")
            elif first.startswith("%") and len(first) == 1:
                raise InputError(
                    "this looks like a row of units; delete it, and write % after each percentage",
                    grid.place(grid.numbers[index], None),
                )
        elif index == last > start + 2 and _TOTAL.fullmatch(first.strip("*: ")):
            grid.warnings.append(f"{grid.where(index)} is skipped, as a row of totals")
        elif not _is_frame(cells, first, headers):
            _check_width(grid, index, headers)
            if index == last and " " in first and is_blank(cells[1:]) and len(headers) > 1:
                grid.warnings.append(
                    f"{grid.where(index)} is read as a scenario that changes nothing; if it is a "
                    "remark, begin it with #"
                )
            yield index


def _is_frame(cells: Cells, first: str, headers: Sequence[str]) -> bool:
    """A rule, or the header again. Two dashes are a missing value."""
    if first[:1] in "-=:+" and is_rule(cells) and any(len(cell.strip()) > 2 for cell in cells):
        return True
    is_alike = first in headers[:2] and not is_number(first)
    return is_alike and [cell.strip() for cell in cells] == headers


def _check_width(grid: Grid, index: int, headers: Sequence[str]) -> None:
    cells, hint = grid.rows[index], None
    if grid.separator and not is_blank(cells[len(headers) :]):
        is_comma = grid.separator == ","
        hint = "; states, and a number with a decimal comma, need quotes here" * is_comma
    elif grid.separator == SPACES and len(cells) < len(headers):
        hint = "; between spaces, write NA for an empty cell"
    if hint is not None:
        raise InputError(
            f"the row {quoted(cells[0].strip())} has {len(cells)} cells, and the header "
            f"{len(headers)}{hint}",
            grid.place(grid.numbers[index], None),
        )


def _warn_of_gaps(grid: Grid, start: int) -> None:
    """With no id, a scenario that changes nothing can't be told from a blank row."""
    for before, after in pairwise(range(start, len(grid.rows))):
        if grid.numbers[after] - grid.numbers[before] > 1:
            grid.warnings.append(
                f"the blank above {grid.where(after)} isn't counted as a scenario; to keep the "
                "network as it is, write NA there"
            )
            return
