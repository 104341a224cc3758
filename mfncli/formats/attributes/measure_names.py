"""Which headers give a cost, a lead time or a length, and which only look so."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import TypeVar

from mfncli.formats.attributes.look_alikes import way_named
from mfncli.formats.attributes.names import squashed
from mfncli.model.measure_table import Measure

_Key = TypeVar("_Key")

# These are compiled when first used, since most tables have no such header.
CURRENCY = (
    r"[A-Za-z]{0,2}[$\xa2\xa3\xa5\u20a0-\u20bf]"
    r"|(?i:eur|usd|gbp|chf|cad|aud|nzd|jpy|cny|rmb|inr|ntd|twd|krw|sek|nok|dkk|pln|czk|brl|zar)"
)
# All on a squashed header.
_SCALE = r"k|m|mio|millions?|thousands?|x?[1']?,?000s?"
_MONEY = rf"({_SCALE})?({CURRENCY}|euros?|dollars?|pounds?|yuan|yen|cents?|ct)({_SCALE})?"
_UNITS = {
    "cost": rf"{_MONEY}((/|per)[^,;()]+)?|(/|per)unit",
    "lead_time": r"[mun\xb5\u03bc]?s|h|d|(sec|second|min|minute|hr|hour|day|wk|week)s?",
    "length": r"[kcm]?ms?|(kilo)?met(er|re)s?|mi|miles?|nmi?|ft|feet|yd|yards?",
}
# Brackets may hold these too. Anything else, as in "Cost (fixed)", may make it another quantity.
_IN_BRACKETS = {
    "cost": r"(/|per)[^,;()]+|variable",
    "lead_time": r"(work|working|business|calendar)days?|(month|year|period|step|timeunit)s?",
    "length": r"nauticalmiles?",
}
# A cost for each km or year isn't that of a unit of flow, and a delay for each km is no time.
_RATE = r"(/|per)(.*km|m|mi|.*miles?|ft|met(er|re)|a|y|yr|year|month)([)\]]|$)"
# Tried in this order, since "Transit cost" and "Travel distance" are no times.
_LOOKS: dict[Measure, str] = {
    "cost": r"cost|price|toll|tariff|fare|fees?$|(?<!dis)charge|expense|kosten|preis"
    rf"|^({CURRENCY})",
    "length": r"^len|length|dist(?!ri)|^(kms?|miles|(kilo)?met(er|re)s)$",
    "lead_time": r"lead|delay|latenc|duration|transit|travel|time|^(minutes|hours|days)$",
}
_LUMP_SUM = r"fix|total|setup|annual|capital"
_ABOVE_ZERO = rf"({CURRENCY})?[0.,\s]*[1-9][0-9.,'\s]*([eE][+-]?[0-9]+)?\D*"
_LONGEST_AMOUNT = 40


def is_named(header: str, field: str, stems: Iterable[str]) -> bool:
    """Whether it is one of the squashed `stems` or its plural, perhaps with a unit after it."""
    name = squashed(header)
    forms = (form for stem in stems for form in (stem, f"{stem}s") if name.startswith(form))
    return any(name == form or _is_unit(name.removeprefix(form), field) for form in forms)


def _is_unit(text: str, field: str) -> bool:
    pattern = r"[(\[].*[)\]]"
    if units := _UNITS.get(field):
        pattern = rf"{units}|[(\[](in)?({units}|{_IN_BRACKETS[field]}|units?|)[)\]]"
    return bool(re.fullmatch(rf"[,/]?(in)?({pattern})", text)) and not re.search(_RATE, text)


def look_alike(headers: Iterable[str], field: Measure) -> str | None:
    """A graph's ``weight`` may be any of the three, so it comes last."""
    free = [header for header in headers if not way_named(header)]
    alike = [header for header in free if _measure_like(header) == field]
    alike.sort(key=lambda header: bool(re.search(_LUMP_SUM, squashed(header))))
    return next(iter(alike or [header for header in free if "weight" in squashed(header)]), None)


def look_alikes_with_amounts(
    columns: Iterable[tuple[_Key, str]], cells_of: Callable[[_Key], Iterable[object]]
) -> dict[Measure, list[str]]:
    """By field, the headers that look like it, of those columns that have an amount above 0."""
    found: dict[Measure, list[str]] = {}
    for key, header in columns:
        if (field := _measure_like(header)) and any(map(_is_above_zero, cells_of(key))):
            found.setdefault(field, []).append(header)
    return found


def _measure_like(header: str) -> Measure | None:
    name = squashed(header)
    field = next((field for field, like in _LOOKS.items() if re.search(like, name)), None)
    return None if field is None or way_named(header) else field


def _is_above_zero(cell: object) -> bool:
    return cell is not None and bool(re.fullmatch(_ABOVE_ZERO, str(cell)[:_LONGEST_AMOUNT]))
