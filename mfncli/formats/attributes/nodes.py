"""A graph's node attributes, read as the keys of a network file."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from mfncli.errors import InputError, quoted
from mfncli.formats import precedence
from mfncli.formats.attributes.look_alikes import way_named
from mfncli.formats.attributes.names import (
    LIFETIME_FIELDS,
    LIMIT_FIELDS,
    Headers,
    field_name,
    listed,
    squashed,
    state_of,
)
from mfncli.formats.attributes.records import MISSING
from mfncli.formats.attributes.service import is_service_header
from mfncli.formats.reading import ReadOptions
from mfncli.located import Fields, Place, fields_at, text_at
from mfncli.model import distributions

_COORDINATES = (("x", "y"), ("longitude", "latitude"), ("lon", "lat"))
_FIELDS = (
    *LIMIT_FIELDS,
    "mttf_hours",
    *LIFETIME_FIELDS,
    "label",
    "pos",
    *(key for pair in _COORDINATES for key in pair),
)
_FIELD_BY_SQUASHED = {squashed(field): field for field in _FIELDS}


def node_field(attribute: str) -> str | None:
    name = field_name(attribute)
    return name if state_of(name) is not None else _FIELD_BY_SQUASHED.get(squashed(attribute))


def node_fields(attributes: Headers, options: ReadOptions, warnings: list[str]) -> dict[str, str]:
    """The field that each attribute gives. A terminal that is named leaves its stand-in unread."""
    chosen = options.node_columns
    fields = {name: field for name in attributes.all if (field := node_field(name))}
    fields = {name: field for name, field in fields.items() if field not in chosen}
    stand_in = precedence.stand_in(options.given)
    for field, role in (("supply", "source"), ("demand", "sink")):
        for name in (attributes.all[i] for i in attributes.find(field)[:1] if field not in chosen):
            if stand_in:
                warnings.append(f"the nodes' {quoted(name)} is ignored, since {stand_in} are given")
            elif options.terminals_pick or options.given.get(role) is None:
                fields[name] = field
            else:
                warnings.append(
                    f"the nodes' {quoted(name)} is ignored, since a {role} is given; to read it, "
                    f'pass --column "nodes.{field}={name}"'
                )
    for field, name in chosen.items():
        found = attributes.find(name)
        if name and (not found or field == "node"):
            hint = (
                "; --node-names names the nodes"
                if found
                else f"; they have {listed(attributes.all)}"
            )
            raise InputError(f"the nodes have no attribute {quoted(name)} for {field}{hint}")
        fields.update({attributes.all[i]: field for i in found[:1]})
    _doubt_the_rest(attributes, fields, chosen, warnings)
    return fields


def _doubt_the_rest(
    attributes: Headers, fields: dict[str, str], chosen: Mapping[str, str], warnings: list[str]
) -> None:
    for name in attributes.all:
        is_loose = name in fields and fields[name] not in (field_name(name), *chosen)
        if is_loose and {"availability", "unavailability", "states", "p0"} & {*fields.values()}:
            del fields[name]
        way = way_named(name)
        if name in fields or way in (*chosen, *fields.values()):
            continue
        if way:
            hint = f'to read it beside a capacity, pass --column "nodes.{way}={name}"'
            warnings.append(f"the nodes' {quoted(name)} is ignored; {hint}")
        elif is_service_header(name):
            hint = "give a node that is out of service the capacity 0"
            warnings.append(f"the nodes' {quoted(name)} is ignored; {hint}")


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
    limit = (*distributions.KEYS, *LIFETIME_FIELDS) if on_an_edge else ()
    kept = ("label", "demand", "supply", *limit)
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
