"""Which headers give a cost, a lead time or a length, and which only look so."""

from __future__ import annotations

import re
from collections.abc import Iterable

from mfncli.formats.attributes.look_alikes import way_named
from mfncli.formats.attributes.names import squashed

# These are compiled when first used, since most tables have no such header.
CURRENCY = (
    r"[A-Za-z]{0,2}[$\xa2\xa3\xa5\u20a0-\u20bf]"
    r"|(?i:eur|usd|gbp|chf|cad|aud|nzd|jpy|cny|rmb|inr|ntd|twd|krw|sek|nok|dkk|pln|czk|brl|zar)"
)
# All on a squashed header.
_BRACKETS = r"\(.*\)|\[.*\]"
_UNITS = {
    "cost": rf"(k|m|million)?({CURRENCY}|euros?|dollars?|cents?|ct)((/|per).+)?|(/|per)unit",
    "lead_time": r"[mun\xb5\u03bc]?s|h|d|(sec|second|min|minute|hr|hour|day|wk|week)s?",
    "length": r"[kcm]?ms?|(kilo)?met(er|re)s?|mi|miles?|nmi?|ft|feet|yd|yards?",
}
# A cost for each km or year isn't that of a unit of flow, and a delay for each km is no time.
_RATE = r"(/|per)(k?m|mi|miles?|ft|met(er|re)|a|y|yr|year|month)([)\]]|$)"
_LOOKS = {
    "cost": rf"cost|price|toll|tariff|fare|fee$|charge|expense|kosten|preis|^({CURRENCY})",
    "lead_time": r"lead|delay|latenc|duration|transit|travel|time|^(minutes|hours|days)$",
    "length": r"^len|length|dist(?!ri)|^(kms?|miles|(kilo)?met(er|re)s)$",
}


def is_named(header: str, field: str, stems: Iterable[str]) -> bool:
    """Whether it is one of the squashed `stems`, perhaps with a unit after it."""
    name = squashed(header)
    for rest in (name.removeprefix(stem) for stem in stems if name.startswith(stem)):
        units = "|".join(filter(None, [_BRACKETS, _UNITS.get(field)]))
        if not rest or (re.fullmatch(rf"[,/]?(in)?({units})", rest) and not re.search(_RATE, rest)):
            return True
    return False


def look_alike(headers: Iterable[str], field: str) -> str | None:
    """A graph's ``weight`` may be any of the three, so it comes last."""
    free = [header for header in headers if not way_named(header)]
    patterns = _LOOKS[field], "weight"
    return next((h for like in patterns for h in free if re.search(like, squashed(h))), None)
