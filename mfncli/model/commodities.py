"""Commodities as they are described, checked and tied to their nodes."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from mfncli.errors import InputError, blamed, quoted
from mfncli.model import limits, values
from mfncli.model.components import Commodity
from mfncli.model.terminals import Terminals
from mfncli.model.validation import COMMODITY_KEYS, COMMODITY_NEEDS


def read_commodities(given: object, terminals: Terminals) -> tuple[Commodity, ...]:
    items = values.sequence(given, "commodities")
    if not items:
        raise InputError("the list of commodities is empty", given)
    if len(items) > limits.COMMODITIES:
        cause = f"there are more commodities than the limit of {limits.COMMODITIES:,}"
        raise InputError(cause, given, items[limits.COMMODITIES])
    read: dict[str, Commodity] = {}
    for position, item in enumerate(items, 1):
        name = f"k{position}"
        try:
            fields = values.keyed(_as_mapping(item), "it", COMMODITY_KEYS)
            name = values.label(fields.get("name", name), "name")
            if name in read:
                raise InputError("another commodity has that name", fields.get("name"))
            read[name] = _commodity(name, fields, terminals)
        except InputError as error:
            raise blamed(error, item, f"commodity {name}") from None
    return tuple(read.values())


def _as_mapping(item: object) -> object:
    """So that one network's commodities can be given to another."""
    if isinstance(item, Commodity):
        return {key: getattr(item, key) for key in COMMODITY_KEYS}
    return item


def _commodity(name: str, fields: Mapping[str, Any], terminals: Terminals) -> Commodity:
    for key in COMMODITY_NEEDS:
        if key not in fields:
            raise InputError(f"{key!r} is missing")
    source, sink = (terminals.find(fields[end], end) for end in ("source", "sink"))
    if source == sink:
        raise InputError(f"node {quoted(source)} is both its source and its sink", fields["sink"])
    demand, weight = (_above_zero(fields.get(key, 1), key) for key in ("demand", "weight"))
    return Commodity(name, source, sink, demand, weight)


def _above_zero(given: object, what: str) -> Decimal:
    amount = values.number(given, what)
    if not amount:
        raise InputError(f"{what} must be above 0", given)
    return amount
