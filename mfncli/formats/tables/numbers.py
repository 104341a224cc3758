"""What a table's numbers mean: their decimal marks, and their units."""

from __future__ import annotations

import re
from typing import Any

from mfncli.errors import InputError, quoted
from mfncli.formats.attributes.measure_column import Habits
from mfncli.formats.attributes.names import squashed
from mfncli.formats.attributes.records import MISSING, NAMES, Draft, as_number
from mfncli.formats.tables.grid import Cells, Number
from mfncli.located import Place

_NOT_NUMBERS = (*NAMES, "directed", "two_way", "in_service", "out_of_service", "states")
_NODES = ("from", "to", "node", "source", "sink")
_PROBABILITIES = ("availability", "unavailability", "probability")
_MARKS = {"point": ".", "comma": ","}
_GROUP_OR_DECIMALS = re.compile(r"\+?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_DECIMALS = re.compile(r"\+?[0-9]*([.,])[0-9]+(?:[eE][+-]?[0-9]+)?\s*%?")
_WHOLE_WITH_COMMA = re.compile(r"([0-9]+),00?")
_PERCENT = re.compile(r"%|percent|pct")
_HOURS = re.compile(r"(h|hrs?|hours?|std)(/.*|per.*)?")
_UNITS = {
    "repair_hours": ("hours", _HOURS),
    "mttf_hours": ("hours", _HOURS),
    "length": ("km", re.compile(r"kms?|kilomet(er|re)s?")),
    "failures_per_km_year": (
        "failures a km and year",
        re.compile(r"(?!.*(100|month|day)).*(km\W*(per)?(a|y|yr|year)|(a|y|yr|year)\W*(per)?km)"),
    ),
    "failures_per_year": (
        "failures a year",
        re.compile(r"[^/]*(/|per|a)(a|y|yr|year|annum)|(a|y|yr)\^?1|pa"),
    ),
}


def settle_numbers(draft: Draft, doubt_points: bool, units: Cells, units_place: Place) -> Habits:
    """`doubt_points` says that the table may come from where 1.000 is a thousand."""
    marks = _settle_decimal_marks(draft, doubt_points)
    _settle_whole_names(draft)
    for field, position in draft.positions.items():
        unit = squashed(units[position]).strip("()[]") if position < len(units) else ""
        if field in _PROBABILITIES or field in draft.state_fields():
            _settle_percent(draft, field, unit)
        elif field in _UNITS and unit and unit not in MISSING and any(draft.cells[field]):
            wanted, spellings = _UNITS[field]
            if not spellings.fullmatch(unit):
                cause = f"{field} is in {quoted(units[position])}; convert it to {wanted}"
                raise InputError(cause, units_place)
    return Habits(_MARKS.get(draft.options.decimal or ""), frozenset(marks), doubt_points)


def _settle_percent(draft: Draft, field: str, unit: str) -> None:
    cells, header = draft.cells[field], draft.records.headers[draft.positions[field]].strip()
    if not _PERCENT.search(unit + header.casefold()):
        return
    bare = {cell for cell in cells if cell and not cell.endswith("%")}
    # A sheet stores a cell that shows as 99% as 0.99.
    if _PERCENT.search(unit) and not any(isinstance(cell, Number) for cell in bare):
        is_percent = True
    else:
        is_percent = any((as_number(cell) or 0) > 1 for cell in bare) and bool(unit)
    if is_percent:
        draft.cells[field] = [f"{cell}%" if cell in bare else cell for cell in cells]
    elif bare and all((as_number(cell) or 0) <= 1 for cell in bare):
        draft.warnings.append(
            f"{quoted(header)} is headed as a percentage, but its numbers are read as shares of 1; "
            "if they are percentages, write % after each"
        )


def _settle_decimal_marks(draft: Draft, doubt_points: bool) -> set[str]:
    """Rewrites cells such as 1,000 and 1.000 whose meaning is certain, and refuses the rest.

    Returns the decimal marks that it has seen.
    """
    columns = {field: cells for field, cells in draft.cells.items() if field not in _NOT_NUMBERS}
    decimal = draft.options.decimal
    has_commas = any("," in "".join(filter(None, cells)) for cells in columns.values())
    if not (has_commas or doubt_points or decimal == "comma"):
        return set()
    marks: dict[str, set[str]] = {field: set() for field in columns}
    doubtful: dict[str, dict[str, str]] = {field: {} for field in columns}
    for field, cells in columns.items():
        for cell in dict.fromkeys(cell for cell in cells if type(cell) is str):
            if found := _GROUP_OR_DECIMALS.fullmatch(cell):
                doubtful[field][cell] = found[1]
            elif found := _DECIMALS.fullmatch(cell):
                marks[field].add(found[1])
    in_file = set().union(*marks.values())
    plain_points = "," not in in_file and ("." in in_file or not doubt_points)

    for field, cells in columns.items():
        settled: dict[Any, str] = {}
        for cell, mark in doubtful[field].items():
            if decimal:
                is_decimal = mark == _MARKS[decimal]
            elif field in _PROBABILITIES or (
                field in draft.state_fields() and cell == f"1{mark}000"
            ):
                is_decimal = True  # no probability is in the thousands
            elif marks[field] == {mark} or (mark == "." and plain_points):
                is_decimal = True
            else:
                raise InputError(
                    f"{field} {quoted(cell)} is ambiguous: it may be {cell.replace(mark, '')} or "
                    f"{float(cell.replace(mark, '.')):g}. Write it as one of those, or say which "
                    "mark is the decimal one with --decimal point or --decimal comma",
                    draft.place(cells.index(cell), field),
                )
            settled[cell] = cell.replace(mark, "." if is_decimal else "")
        if settled:
            cells[:] = [settled.get(cell, cell) if type(cell) is str else cell for cell in cells]
    return in_file


def _settle_whole_names(draft: Draft) -> None:
    """101,0 is node 101, unless other names show that commas are part of the naming."""
    columns = [draft.cells[field] for field in _NODES if field in draft.cells]
    if not any("," in "".join(cells) for cells in columns):
        return
    if all(_WHOLE_WITH_COMMA.fullmatch(cell) for cells in columns for cell in cells if "," in cell):
        for cells in columns:
            cells[:] = [cell.partition(",")[0] for cell in cells]
