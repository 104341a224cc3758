"""Costs, lead times and lengths as people write them, such as ``$1,200.50`` and ``3,5 km``."""

from __future__ import annotations

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from mfncli.errors import InputError, quoted
from mfncli.formats.attributes.measure_column import Habits
from mfncli.formats.attributes.measure_names import CURRENCY
from mfncli.model import values

_AMOUNT = re.compile(
    rf"(?P<sign>[+\u2212-]?)(?P<before>{CURRENCY})?\s*"
    r"(?P<number>[+\u2212-]?[.,]?[0-9]+([.,'\u2019_\s][0-9]+)*\.?([eE][+-]?[0-9]+)?)\s*"
    rf"(?P<after>({CURRENCY}|[^\W\d_]+\.?)(\s?/\s?[^\W\d_]\w*)?)?"
)
_GROUP_OR_DECIMALS = re.compile(r"\+?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPS = re.compile(r"\+?[1-9][0-9]{0,2}([.,])[0-9]{3}(\1[0-9]{3})+")
_DECIMALS = re.compile(r".*([.,])[0-9]+([eE].*)?")
_OTHER_MARK = {".": ",", ",": "."}
_LONGEST = 400


class _Parts(NamedTuple):
    number: str
    unit: str = ""


class AmountReader:
    """For the cells of one column, which show each other's decimal mark and must share a unit."""

    def __init__(self, field: str, cells: Iterable[object], habits: Habits | None) -> None:
        """Only a table has `habits`. A cell that is no plain `str` was stored as a number."""
        self._field, self._habits = field, habits
        texts = dict.fromkeys(cell for cell in cells if type(cell) is str)
        self._parts = {text: _split(text) for text in texts}
        self._with_unit = next((text for text, its in self._parts.items() if its.unit), None)
        self._marks = {_decimal_mark(its.number) for its in self._parts.values()} - {None}

    def read(self, cell: object) -> Decimal:
        """Its errors have no place."""
        number, unit = cell, ""
        if type(cell) is str:
            text, unit = self._parts[cell]
            number = self._settled(text)
        amount = values.number(number, self._field)
        usual = "" if self._with_unit is None else self._parts[self._with_unit].unit
        # 0 is the same in any unit, and people leave a currency's sign off some cells.
        if amount and unit != usual and (unit or not re.fullmatch(CURRENCY, usual)):
            raise InputError(
                f"{self._field} {quoted(cell)} is not in the unit of {quoted(self._with_unit)}; "
                "write the whole column in one unit"
            )
        return amount

    def _settled(self, number: str) -> str:
        """1,000 or 1.000 as what it surely is."""
        found = _GROUP_OR_DECIMALS.fullmatch(number)
        if not found:
            return number
        mark, habits = found[1], self._habits or Habits(None, frozenset(), False)
        marks = self._marks | habits.marks
        if habits.decimal:
            is_decimal = mark == habits.decimal
        elif len(self._marks) == 1:
            is_decimal = mark in self._marks
        elif mark == "." and "," not in marks and ("." in marks or not habits.doubt_points):
            is_decimal = True
        else:
            whole = number.replace(mark, "")
            option = (
                ", or say which mark is the decimal one with --decimal point or --decimal comma"
            )
            raise InputError(
                f"{self._field} {quoted(number)} is ambiguous: it may be {whole} "
                f"or {float(number.replace(mark, '.')):g}. Write it as one of those"
                + option
                * (self._habits is not None)
            )
        return number.replace(mark, "." if is_decimal else "")


def _split(text: str) -> _Parts:
    found = _AMOUNT.fullmatch(text) if len(text) <= _LONGEST else None
    if not found:
        return _Parts(text)
    after = "".join((found["after"] or "").split()).rstrip(".")
    if len(after) > 2:  # 1 day and 2 Days, but not 1 m and 2 ms
        after = after.casefold().removesuffix("s")
    return _Parts(found["sign"] + found["number"], (found["before"] or "").casefold() + after)


def _decimal_mark(number: str) -> str | None:
    """That a number shows its column to have."""
    if _GROUP_OR_DECIMALS.fullmatch(number):
        return None
    if found := _GROUPS.fullmatch(number):
        return _OTHER_MARK[found[1]]
    return found[1] if (found := _DECIMALS.fullmatch(number[:_LONGEST])) else None
