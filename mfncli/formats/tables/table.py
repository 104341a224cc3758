"""From a grid and its header to the fields of its rows."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from mfncli.formats.attributes.lifetimes import read_lifetimes
from mfncli.formats.attributes.measures import ColumnMeasures
from mfncli.formats.attributes.names import WITHOUT_STATES, match_fields
from mfncli.formats.attributes.rates import read_rates
from mfncli.formats.attributes.records import Draft
from mfncli.formats.reading import ReadOptions
from mfncli.formats.tables.body import Body
from mfncli.formats.tables.grid import Cells, Grid
from mfncli.formats.tables.numbers import settle_numbers


def _terminals(options: ReadOptions) -> list[str]:
    given = [options.given.get(role) for role in ("source", "sink")]
    if isinstance(terminals := options.given.get("terminals"), list | tuple):
        given.append(list(terminals))
    return [
        str(name) for names in given for name in (names if isinstance(names, list) else [names])
    ]


class Table:
    """The rows from `start` on. `keys` gives the header of each field that every row needs."""

    def __init__(
        self,
        grid: Grid,
        start: int,
        headers: Cells,
        keys: dict[str, str],
        fields: Collection[str],
        options: ReadOptions,
    ) -> None:
        self._grid = grid
        options = replace(options, columns={**options.columns, **keys})
        header_place = grid.place(grid.numbers[max(start - 1, 0)], None)
        positions = match_fields(headers, options.columns, fields, header_place)
        body = Body(
            grid,
            start,
            headers,
            {field: positions[field] for field in keys},
            options.known_nodes or _terminals(options),
            positions.values(),
        )
        self._numbers = {grid.numbers[index] for index in body.indices}
        self.draft = Draft(body.records(), positions, options)
        self.draft.warnings += [*grid.warnings, *body.warnings]
        self._checked: set[int] = set()
        read_rates(self.draft, by_length=not options.table)
        if options.table.rstrip(".") not in WITHOUT_STATES:
            read_lifetimes(self.draft)
        self.check_cells()
        under_header = grid.place(grid.numbers[min(start, len(grid.numbers) - 1)], None)
        self._habits = settle_numbers(self.draft, grid.separator == ";", body.units, under_header)

    def set_aside(self, draft: Draft) -> ColumnMeasures:
        """A flaw in one of these columns counts only once the column is needed."""
        self.check_cells()
        return ColumnMeasures(
            draft, self._habits, lambda position: self._grid.check_cells(self._numbers, {position})
        )

    def check_cells(self) -> None:
        """Of the columns that have been read since the last call."""
        fresh = set(self.draft.positions.values()) - self._checked
        self._checked |= fresh
        if fresh:
            self.draft.warnings += self._grid.check_cells(self._numbers, fresh)
