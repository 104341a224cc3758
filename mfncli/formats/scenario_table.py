"""The scenarios of a table, from a file or from Python."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal, localcontext
from functools import partial
from typing import Any

from mfncli.errors import InputError, blaming, quoted
from mfncli.formats.attributes.records import Draft, Records, without_missing
from mfncli.formats.reading import ReadOptions
from mfncli.formats.scenario_file import ID, WEIGHT, ScenarioFile
from mfncli.formats.tables.numbers import settle_numbers
from mfncli.located import Place
from mfncli.model import values
from mfncli.model.network import Network
from mfncli.model.scenario_cells import read_column
from mfncli.model.scenario_names import ComponentNames
from mfncli.model.scenarios import MIXTURE, Scenarios, check_count

_NUMBER_OR_STATES = {"0,1", "1,0"}
_DECIMAL_COMMA = re.compile(r"[0-9]+,[0-9]+\s*%?")


def read_scenarios(
    network: Network, given: object, decimal: str | None, normalize: bool
) -> Scenarios:
    """`given` is a path, a list of rows, or a mapping of columns such as a data frame."""
    if decimal is not None and (decimal := str(decimal).lower()) not in ("point", "comma"):
        raise InputError(f"decimal must be point or comma, not {quoted(decimal)}")
    names, options = ComponentNames(network), ReadOptions(decimal=decimal, table="scenarios.")
    if not isinstance(given, str | os.PathLike):
        return _Table(_records(given), names, options, None).read(network, normalize)
    file = ScenarioFile(given, names, options)
    with blaming(file.source.place()):
        records, header, grid = file.read()
        found = _Table(records, names, options, header, grid.separator).read(network, normalize)
    warnings = [f"{file.source.name}: {warning}" for warning in (*grid.warnings, *found.warnings)]
    return found._replace(warnings=warnings)


def _records(given: Any) -> Records:
    if hasattr(given, "items"):
        headers = [key for key, _ in given.items()]
        columns = [values.sequence(cells, f"column {quoted(key)}") for key, cells in given.items()]
        count = max(map(len, columns), default=0)
        if any(len(cells) < count for cells in columns):
            raise InputError("the columns of the scenarios differ in length")
    else:
        rows = [values.mapping(row, "a scenario") for row in values.sequence(given, "scenarios")]
        headers, count = list({key: None for row in rows for key in row}), len(rows)
        columns = [[row.get(key) for row in rows] for key in headers]
    return Records(
        list(map(str, headers)),
        count,
        lambda position: list(map(_cell, columns[position])),
        lambda row, _: Place(None, f"scenario {row + 1}"),
        lambda position: f"column {position + 1}",
    )


def _cell(given: object) -> object:
    if isinstance(given, str):
        return given.strip() or None
    return None if isinstance(given, float) and math.isnan(given) else given


class _Table:
    def __init__(
        self,
        records: Records,
        names: ComponentNames,
        options: ReadOptions,
        header: Place | None,
        separator: str | None = None,
    ) -> None:
        self._records, self._names, self._options = records, names, options
        self._header, self._separator = header, separator
        self._warnings: list[str] = []
        self._positions: dict[str | int, int] = {}  # by ID, WEIGHT or a component's index

    def read(self, network: Network, normalize: bool) -> Scenarios:
        records = self._records
        self._match_headers()
        if not records.count:
            raise InputError("there is no scenario: give a row for each")
        check_count(records.count)
        ids, weights = self._ids(), self._weights()
        columns = {
            index: without_missing(records.column(position))
            for index, position in self._positions.items()
            if isinstance(index, int)
        }
        self._settle_commas(columns)
        changes, size = {}, 0
        for index, cells in columns.items():
            blame = partial(self._blame, self._positions[index])
            changes[index] = read_column(network, index, cells, normalize, blame)
            check_count(records.count, size := size + changes[index].chances.size)
        return Scenarios(network, ids, changes, weights, warnings=self._warnings)

    def _blame(self, position: int, row: int) -> tuple[Place, str]:
        return self._records.place(row, position), self._records.headers[position]

    def _match_headers(self) -> None:
        records, unnamed = self._records, []
        for position, header in enumerate(records.headers):
            key: str | int = header.strip().casefold()
            if not key:
                unnamed += [position] * any(records.column(position))
                continue
            if key not in (ID, WEIGHT):
                with blaming(self._header, records.origin(position)):
                    key = self._names.find(header, (ID, WEIGHT))
            elif bearers := self._names.bearers(header):
                place = self._names.place(bearers[0])
                self._warnings.append(
                    f"{quoted(header)} is read as each scenario's {key}; for the component of "
                    f"that name, write {place!r}"
                )
            if (first := self._positions.setdefault(key, position)) != position:
                what = f"the {key}" if isinstance(key, str) else self._names.place(key)
                both = f"{records.origin(first)} and {records.origin(position)}"
                raise InputError(f"{both} both give {what}; keep one", self._header)
        for position in unnamed:
            # R and pandas write a name or a number before each row, under no header.
            cells = records.column(position)
            is_count = all(cell and str(cell).isdecimal() for cell in cells)
            is_count = is_count and len(set(cells)) == len(cells)
            are_names = ID not in self._positions and not any(map(_is_share, cells))
            if position or not (is_count or are_names):
                cause = f"{records.origin(position)} has values, but no header"
                raise InputError(cause, self._header)
            self._positions.setdefault(ID, 0)

    def _ids(self) -> list[str]:
        records, position = self._records, self._positions.get(ID)
        if position is None:
            return [str(row + 1) for row in range(records.count)]
        ids: dict[str, int] = {}
        for row, cell in enumerate(records.column(position)):
            name = str(row + 1) if cell is None else values.label(cell, "the id")
            if ids.setdefault(name, row) != row:
                cause = f"another scenario has the id {quoted(name)}"
                raise InputError(cause, records.place(row, position))
            if name == MIXTURE and WEIGHT in self._positions:
                cause = f"the id {MIXTURE!r} is kept for the weighted mean; choose another"
                raise InputError(cause, records.place(row, position))
        return list(ids)

    def _weights(self) -> list[float] | None:
        if WEIGHT not in self._positions:
            return None
        draft = Draft(self._records, {WEIGHT: self._positions[WEIGHT]}, self._options)
        cells = draft.cells[WEIGHT]
        if all(cell is None for cell in cells):
            return None
        if None in cells:
            cause = "the scenario has no weight, though others do; write 0 to leave it out"
            raise InputError(cause, draft.place(cells.index(None), WEIGHT))
        if self._header:
            settle_numbers(draft, self._separator == ";", (), self._header)
        taken = draft.take(WEIGHT, lambda cell: values.number(cell, "the weight", percent=True))
        weights = [weight or Decimal(0) for weight in taken]
        with localcontext(values.ARITHMETIC):
            if not (total := sum(weights)):
                raise InputError("every weight is 0", draft.place(0, WEIGHT))
            return [float(weight / total) for weight in weights]

    def _settle_commas(self, columns: Mapping[int, list[Any]]) -> None:
        """0,1 is a tenth, or the states of an edge that is always up. Other cells tell which."""
        doubtful = [
            (index, row)
            for index, cells in columns.items()
            if _may_be_doubtful(cells)
            for row, cell in enumerate(cells)
            if isinstance(cell, str) and cell in _NUMBER_OR_STATES
        ]
        mark = doubtful and (self._options.decimal or self._decimal_mark(list(columns.values())))
        for index, row in doubtful:
            cell = columns[index][row]
            if not mark:
                place, subject = self._blame(self._positions[index], row)
                raise InputError(
                    f"{subject}: {cell!r} is ambiguous: write {cell.replace(',', '.')} for an "
                    f"availability or [{cell}] for states, or say which mark is the decimal one "
                    "with --decimal point or --decimal comma",
                    place,
                )
            columns[index][row] = f"[{cell}]" if mark == "point" else cell

    def _decimal_mark(self, columns: Sequence[list[Any]]) -> str | None:
        texts = {cell for cells in columns for cell in cells if isinstance(cell, str)}
        has_commas = any(map(_DECIMAL_COMMA.fullmatch, texts - _NUMBER_OR_STATES))
        if any("." in text for text in texts):
            return None if has_commas else "point"
        return "comma" if has_commas or self._separator == ";" else None


def _may_be_doubtful(cells: list[Any]) -> bool:
    try:
        return not _NUMBER_OR_STATES.isdisjoint(cells)
    except TypeError:  # a list of states
        return True


def _is_share(cell: object) -> bool:
    return re.fullmatch(r"[01]|0?[.,][0-9]+", str(cell)) is not None
