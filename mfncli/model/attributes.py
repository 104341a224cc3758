"""Named attributes, from a graph or a table's header, read as the keys of a network file."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import Any

from mfncli.errors import InputError, quoted
from mfncli.located import Fields, fields_at, place_of
from mfncli.model import distributions

_STATE_FIELD = re.compile(r"p(0|[1-9][0-9]{0,11})")
_COORDINATES = (("x", "y"), ("longitude", "latitude"), ("lon", "lat"))

EDGE_FIELDS = ("name", "directed", *distributions.KEYS)
NODE_FIELDS = (*distributions.KEYS, "label", "pos", *(key for pair in _COORDINATES for key in pair))


@lru_cache(maxsize=4096)
def field_name(attribute: str) -> str:
    """ "Repair Hours" as ``repair_hours``."""
    return "_".join(attribute.replace("-", " ").casefold().split())


def is_field(name: str, fields: Collection[str]) -> bool:
    return name in fields or _STATE_FIELD.fullmatch(name) is not None


def known_attributes(attributes: Mapping[Any, Any], fields: Collection[str]) -> Fields:
    """The attributes that are among `fields` and have a value, with p0, p1, ... as ``states``."""
    place = place_of(attributes)
    known, states = fields_at(place), {}
    for attribute, value in attributes.items():
        name = field_name(str(attribute))
        if value is None or (isinstance(value, str) and not value.strip()):
            continue
        if name in fields:
            if name in known:
                raise InputError(f"two attributes are named {quoted(name)}", attributes)
            known[name] = value
        elif _STATE_FIELD.fullmatch(name):
            states[int(name[1:])] = value
    if states:
        if "states" in known:
            raise InputError("give either states or p0, p1, ..., not both", attributes)
        known["states"] = fields_at(place, states)
    return known


def node_description(attributes: Mapping[Any, Any], *, on_an_edge: bool) -> Fields:
    """A node's entry under ``nodes``. Coordinates that aren't numbers are passed over."""
    if not attributes:
        return fields_at(None)
    known = known_attributes(attributes, NODE_FIELDS)
    kept = ("label", *distributions.KEYS) if on_an_edge else ("label",)
    description = fields_at(known.place, {key: known[key] for key in kept if key in known})
    for position in (
        *[(known.get(x), known.get(y)) for x, y in _COORDINATES],
        known.get("pos", ()),
    ):
        try:
            x, y = (float(str(part)) for part in position)
        except (TypeError, ValueError):
            continue
        if math.isfinite(x) and math.isfinite(y):
            description.update(x=x, y=y)
            break
    return description
