"""Options, each declared once: as a field of the value that carries it to the methods.

The command line's flags, a suite's keys and their schema are all made from these declarations.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import field, fields
from typing import Any, NamedTuple

from mfncli.errors import InputError
from mfncli.model import values

# Text too, since 1e-3, .inf, 99% and 2,5 aren't numbers to every YAML or JSON reader.
NUMBER_SCHEMA = {
    "type": ["number", "string"],
    "minimum": 0,
    "pattern": r"^\s*\+?([0-9.,]|[iI][nN][fF])",
}
PROBABILITY_SCHEMA = {**NUMBER_SCHEMA, "maximum": 1}


class ValueType(NamedTuple):
    check: Callable[[Any], Any]  # from what the user gave to what it means
    schema: Mapping[str, Any] = NUMBER_SCHEMA


FLAG = ValueType(bool, {"type": "boolean"})


class Option(NamedTuple):
    type: ValueType
    metavar: str  # empty for a flag, which takes no value
    help: str
    short_flag: str | None = None
    may_repeat: bool = False


def whole(what: str, least: int, most: int) -> ValueType:
    schema = {"type": "integer", "minimum": least, "maximum": most}
    return ValueType(lambda value: values.whole(value, what, least, most), schema)


def fraction(what: str) -> ValueType:
    def check(value: object) -> float:
        share = float(values.probability(value, what))
        if not 0 < share < 1 - 1e-15:
            raise InputError(f"{what} must be above 0 and below 1", value)
        return share

    return ValueType(check, PROBABILITY_SCHEMA)


def option(declared: Option, **default: Any) -> Any:
    """A dataclass's field, with its `default` or `default_factory`."""
    return field(metadata={Option: declared}, **default)


def options_of(carrier: type) -> dict[str, Option]:
    return {each.name: each.metadata[Option] for each in fields(carrier) if each.metadata}


def checked(carrier: type, given: Mapping[str, Any]) -> dict[str, Any]:
    """The carrier's own options among those given, checked. None stands for the default."""
    return {
        name: declared.type.check(given[name])
        for name, declared in options_of(carrier).items()
        if given.get(name) is not None
    }
