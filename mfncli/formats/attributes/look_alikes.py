"""Warnings of unread columns that may have been meant as fields."""

from __future__ import annotations

import re
from collections.abc import Collection

from mfncli.errors import closest, quoted
from mfncli.formats.attributes.names import LIFETIME_FIELDS, field_name, squashed
from mfncli.formats.attributes.records import Draft, as_number
from mfncli.formats.attributes.state_rows import PROBABILITY_HEADERS
from mfncli.model.distributions import RATES, WAYS_TO_FAIL

# Tried in this order, on a squashed header.
_NAMES_OF_WAYS = {
    "lifetime_shape": re.compile(r"(life|weibull).*(shape|beta)"),
    "lifetime_scale": re.compile(r"lifetime|weibull|characteristiclife"),
    "mttf_hours": re.compile(r"mt[tb]f"),
    "failures_per_km_year": re.compile(r"(fail|break|fault|outage).*km"),
    "repair_hours": re.compile(r"mttr|repair|downtime|outage(duration|time|hours)"),
    "unavailability": re.compile(
        r"unavail|unreliab|^(e?for|eford|q|pf)$|forcedoutage|^p(rob(ability)?)?(of)?(fail|down)"
        r"|(fail(ure)?|outage)prob"
    ),
    "failures_per_year": re.compile(r"fail|out(age)?s?(rate|per|a)|faults?(rate|per)|^lambda"),
    "availability": re.compile(r"avail|reliab|uptime|surviv|probab|^p(rob)?(up|work)"),
}
_RISK = re.compile(r"(shared)?risks?(groups?)?|srlgs?")
_LEAST_LIKE_AVAILABILITY = 0.5


def warn_of_look_alikes(draft: Draft, fields: Collection[str]) -> None:
    missing = [key for key in fields if key not in ("name", "states") and not draft.is_settled(key)]
    missing += [key for key in LIFETIME_FIELDS if not draft.is_settled(key)]
    has_rate = draft.is_settled(*RATES)
    ways = (*WAYS_TO_FAIL, *LIFETIME_FIELDS, "states", "probability")
    can_fail = draft.is_settled(*ways, *draft.state_fields())
    for position, header in draft.unread():
        if _RISK.fullmatch(squashed(header)):
            hint = "shared risks are read from a table of their own, with --risks"
            draft.pass_over(position, f"{quoted(header.strip())} is ignored; {hint}")
        elif way := way_named(header):
            if not has_rate if way in RATES else way in missing:
                draft.suggest(position, way)
        elif field := _alike(field_name(header), [m for m in missing if m not in LIFETIME_FIELDS]):
            draft.suggest(position, field)
        elif not can_fail and _are_like_availabilities(draft.distinct(position)):
            draft.suggest(position, "availability", "a probability")


def way_named(header: str) -> str | None:
    """The way to fail that a header suggests."""
    name = squashed(header)
    way = next((way for way, names in _NAMES_OF_WAYS.items() if names.search(name)), None)
    return way or ("availability" if name in PROBABILITY_HEADERS else None)


def _alike(name: str, fields: Collection[str]) -> str | None:
    starts = (field for field in fields if name.startswith(field[:6]))
    return next(starts, None) or closest(name, fields, cutoff=0.8)


def _are_like_availabilities(cells: set[str]) -> bool:
    numbers = map(as_number, cells)
    return all(n is not None and _LEAST_LIKE_AVAILABILITY <= n <= 1 for n in numbers) and any(
        as_number(cell) != 1 for cell in cells
    )
