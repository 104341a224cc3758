"""Telling an edge from a header, in a list that may have none."""

from __future__ import annotations

from collections import Counter
from functools import cached_property

from mfncli.errors import InputError
from mfncli.formats.tables.grid import Cells, Grid, column_of, is_comment, is_number

_ROWS_COMPARED = 50


class BareList:
    def __init__(self, grid: Grid, tail: int, head: int) -> None:
        self._grid = grid
        self._ends = tail, head

    @cached_property
    def _rows(self) -> list[Cells]:
        return [cells for cells in self._grid.rows if not is_comment(cells)]

    @cached_property
    def _uses(self) -> Counter[str]:
        return Counter(cell.strip() for end in self._ends for cell in column_of(self._rows, end))

    def is_edge(self, index: int) -> bool:
        """Whether it has numbers where the others do, and one at least or a name that recurs."""
        cells = self._grid.rows[index]
        ends = [cells[end].strip() if end < len(cells) else "" for end in self._ends]
        if not all(ends):
            return False
        others = [row for row in self._grid.rows[-_ROWS_COMPARED:] if row is not cells]
        has_number = any(map(is_number, ends))
        for position, cell in enumerate(cells):
            if position in self._ends or not cell.strip():
                continue
            if 2 * sum(map(is_number, column_of(others, position))) >= max(len(others), 1):
                if not is_number(cell):
                    return False
                has_number = True
            has_number |= not others and is_number(cell)
        repeats = sum(row == cells for row in self._rows) if len(cells) > 2 else 1
        return has_number or any(self._uses[end] > repeats * ends.count(end) for end in ends)

    def refuse_counts(self, index: int) -> None:
        """Many programs begin a list with its numbers of nodes and edges."""
        if index >= len(self._grid.rows):
            return
        cells = [cell.strip() for cell in self._grid.rows[index]]
        if len(cells) != 2 or cells[1] != str(len(self._rows) - 1):
            return
        nodes = self._uses - Counter(cells)
        if len(self._rows[-1]) > 2 or (cells[0] == str(len(nodes)) and cells[1] not in nodes):
            raise InputError(
                "this looks like the numbers of nodes and edges, and not like an edge; remove it, "
                'or put the header "from to" above it if it is an edge',
                self._grid.place(self._grid.numbers[index], None),
            )
