"""A graph's node attributes, read as the keys of a network file."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from mfncli.errors import InputError, quoted
from mfncli.formats.attributes.names import field_name, squashed, state_of
from mfncli.formats.attributes.records import MISSING
from mfncli.located import Fields, Place, fields_at, text_at
from mfncli.model import distributions

_COORDINATES = (("x", "y"), ("longitude", "latitude"), ("lon", "lat"))
_FIELDS = (*distributions.KEYS, "label", "pos", *(key for pair in _COORDINATES for key in pair))
_FIELD_BY_SQUASHED = {squashed(field): field for field in _FIELDS}


def node_field(attribute: str) -> str | None:
    name = field_name(attribute)
    return name if state_of(name) is not None else _FIELD_BY_SQUASHED.get(squashed(attribute))


def node_description(
    attributes: Mapping[str, Any], fields: Mapping[str, str], place: Place, *, on_an_edge: bool
) -> Fields:
    """A node's entry under ``nodes``. `fields` holds the field of each attribute that has one."""
    known: dict[str, Any] = {}
    states = fields_at(place)
    for attribute, field in fields.items():
        value = attributes.get(attribute)
        if isinstance(value, str):
            is_missing = not value.strip() or (field != "label" and value.strip() in MISSING)
            value = None if is_missing else text_at(value, place)
        if value is None:
            continue
        if field in known:
            raise InputError(f"two attributes are named {quoted(field)}", place)
        if (state := state_of(field)) is None:
            known[field] = value
        else:
            states[state] = value
    if states:
        if "states" in known:
            raise InputError("give either states or p0, p1, ..., not both", place)
        known["states"] = states
    kept = ("label", *distributions.KEYS) if on_an_edge else ("label",)
    description = fields_at(place, {key: known[key] for key in kept if key in known})
    if len(known) > len(description):
        description.update(_position(known))
    return description


def _position(known: Mapping[str, Any]) -> dict[str, float]:
    """Coordinates that aren't numbers are passed over."""
    for position in (
        *[(known.get(x), known.get(y)) for x, y in _COORDINATES],
        known.get("pos", ()),
    ):
        try:
            x, y = (float(str(part)) for part in position)
        except (TypeError, ValueError):
            continue
        if math.isfinite(x) and math.isfinite(y):
            return {"x": x, "y": y}
    return {}
