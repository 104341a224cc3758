"""JSON Schemas of network and suite files, for editors to complete and check them with."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from mfncli.analyses.request import OPTIONS
from mfncli.errors import InputError, quoted
from mfncli.formats import network_file, registry, suite_file
from mfncli.model import lifetimes, limits, validation
from mfncli.model.options import NUMBER_SCHEMA, PROBABILITY_SCHEMA, whole
from mfncli.model.terminals import ALL

KINDS = ("network", "suite")

_NAME = {"type": ["string", "number", "boolean"]}
_FLAG = {"type": "boolean"}
_SUPPLY = {"anyOf": [NUMBER_SCHEMA, {"$ref": "#/definitions/supply"}]}
_RISK = {"$ref": "#/definitions/risk"}
_COMMODITIES = {
    "type": "array",
    "minItems": 1,
    "maxItems": limits.COMMODITIES,
    "items": {"$ref": "#/definitions/commodity"},
}
_TERMINALS = {"anyOf": [_NAME, {"type": "array", "items": _NAME, "minItems": 1}]}


_KEYS: dict[str, tuple[Mapping[str, Any], str]] = {
    "name": (_NAME, "Shown in results."),
    "source": (_TERMINALS, "Where flow starts: a node or a list of nodes."),
    "sink": (_TERMINALS, "Where flow ends: a node or a list of nodes."),
    "terminals": (
        {"anyOf": [{"const": ALL}, {"type": "array", "items": _NAME, "minItems": 2}]},
        "In place of source and sink: F is the least maximum flow between any two of these.",
    ),
    "commodities": (_COMMODITIES, "In place of source and sink: goods that share the network."),
    "weight": (NUMBER_SCHEMA, "The capacity that one unit takes; by default 1."),
    "directed": (_FLAG, "Whether flow goes only from the first end to the second."),
    "states": (
        {"$ref": "#/definitions/states"},
        "Pr(capacity 0), Pr(1), ...; or capacity: probability.",
    ),
    "edges": (
        {"type": "array", "maxItems": limits.EDGES, "items": {"$ref": "#/definitions/edge"}},
        "In this order they are a1, a2, ...",
    ),
    "nodes": (
        {"type": ["object", "null"], "additionalProperties": {"$ref": "#/definitions/node"}},
        "Supplies, demands and limits at nodes, and their labels and positions.",
    ),
    "risks": (
        {"type": ["array", "null"], "maxItems": limits.RISKS, "items": _RISK},
        "Events that take several components to capacity 0 together.",
    ),
    "probability": (PROBABILITY_SCHEMA, "That it happens."),
    "hits": (_TERMINALS, "Edges, by name or as a1, a2, ..., nodes and supplies."),
    "lifetime": (
        {"$ref": "#/definitions/lifetime"},
        "Each unit lasts to time t with exp(-(t / scale) ^ shape).",
    ),
    "shape": (NUMBER_SCHEMA, "By default 1, for a constant rate of failure."),
    "scale": (NUMBER_SCHEMA, "The time by which 63% have failed."),
    "from": (_NAME, "One end."),
    "to": (_NAME, "The other end."),
    "capacity": (NUMBER_SCHEMA, "The capacity when it works; .inf for no limit."),
    "availability": (PROBABILITY_SCHEMA, "The probability of having the capacity, and not 0."),
    "unavailability": (PROBABILITY_SCHEMA, "1 - availability."),
    "failures_per_year": (NUMBER_SCHEMA, "Goes with repair_hours."),
    "mttf_hours": (NUMBER_SCHEMA, "The mean time to failure. Goes with repair_hours."),
    "failures_per_km_year": (NUMBER_SCHEMA, "Goes with length and repair_hours."),
    "cost": (NUMBER_SCHEMA, "Of each unit of flow, for a budget."),
    "lead_time": (NUMBER_SCHEMA, "The time that flow takes to cross it, for a deadline."),
    "length": (NUMBER_SCHEMA, "For a limit on the length of paths; in km for a rate by length."),
    "repair_hours": (NUMBER_SCHEMA, "The mean time to repair. Goes with a rate of failures."),
    "supply": (
        {"anyOf": [_SUPPLY, {"type": "array", "items": _SUPPLY}]},
        "What the node can put in: a capacity that never fails, or plants.",
    ),
    "supplies": ({"type": "string"}, "A table of supplies, relative to the suite file."),
    "units": (whole("units", 1, limits.UNITS).schema, "Independent copies in parallel."),
    "label": (_NAME, "Shown in plots. A unique label can name a terminal."),
    "x": ({"type": "number"}, "For plots."),
    "y": ({"type": "number"}, "For plots."),
    "id": (_NAME, "Names the network's row."),
    "file": ({"type": "string"}, "A network file, relative to the suite file."),
    "normalize": (_FLAG, "Rescale probabilities that don't add up to 1."),
    "input_format": ({"enum": list(registry.FORMATS)}, "The file's format."),
    "sheet": (_NAME, "A workbook's sheet."),
    "columns": (
        {"type": "object", "additionalProperties": _NAME},
        "Field: the file's own name for it.",
    ),
    "node_names": (_NAME, "The attribute that names a graph file's nodes."),
    "decimal": ({"enum": ["point", "comma"]}, "A table's decimal mark."),
    **{name: (option.type.schema, option.help) for name, option in OPTIONS.items()},
    "expect": ({"type": "object", "additionalProperties": PROBABILITY_SCHEMA}, "d: R_d."),
    "expect_within": (NUMBER_SCHEMA, "How far R_d may be from what is expected."),
    "defaults": ({"$ref": "#/definitions/defaults"}, "For networks that don't say."),
    "networks": (
        {"type": "array", "minItems": 1, "items": {"$ref": "#/definitions/entry"}},
        "In the order they are solved.",
    ),
    network_file.SCHEMA_KEY: ({"type": "string"}, "This schema, for editors."),
}


def _object(
    keys: Iterable[str], *required: str, **own: tuple[Mapping[str, Any], str]
) -> dict[str, Any]:
    known = {**_KEYS, **own}
    properties = {key: {**known[key][0], "description": known[key][1]} for key in keys}
    described = {"type": "object", "properties": properties, "additionalProperties": False}
    return {**described, "required": list(required)} if required else described


def schema(kind: str) -> dict[str, Any]:
    """The JSON Schema (draft 7) of a ``"network"`` or a ``"suite"`` file."""
    if kind not in KINDS:
        raise InputError(f"there is a schema for network and for suite, not for {quoted(kind)}")
    pair = {"type": "array", "items": _NAME, "minItems": 2, "maxItems": 2}
    definitions = {
        "states": {
            "type": ["array", "object", "string"],
            "items": NUMBER_SCHEMA,
            "additionalProperties": NUMBER_SCHEMA,
        },
        "edge": {"anyOf": [pair, _object(validation.EDGE_KEYS, "from", "to")]},
        "node": _object(
            validation.NODE_KEYS, demand=(NUMBER_SCHEMA, "The most that the node takes.")
        ),
        "supply": _object(validation.SUPPLY_KEYS),
        "lifetime": _object(lifetimes.KEYS, "scale"),
        "risk": _object(validation.RISK_KEYS, *validation.RISK_KEYS),
        "commodity": _object(
            validation.COMMODITY_KEYS,
            *validation.COMMODITY_NEEDS,
            source=(_NAME, "The node where it starts."),
            sink=(_NAME, "The node where it ends."),
            demand=(NUMBER_SCHEMA, "How much of it is to be sent."),
        ),
    }
    if kind == "network":
        top = _object((*network_file.KEYS, network_file.SCHEMA_KEY))
        top["anyOf"] = [{"required": ["edges"]}, {"required": ["nodes"]}]
    else:
        top = _object((*suite_file.KEYS, network_file.SCHEMA_KEY), "networks")
        tables = {
            key: ({"anyOf": [_KEYS[key][0], {"type": "string"}]}, "Or else a table of them.")
            for key in suite_file.TABLE_KEYS
        }
        definitions["defaults"] = _object(suite_file.default_keys(OPTIONS), **tables)
        definitions["entry"] = _object(suite_file.entry_keys(OPTIONS), **tables)
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": f"mfncli {kind} file",
        **top,
        "definitions": definitions,
    }
