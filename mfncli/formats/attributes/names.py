"""Which of a file's columns or attributes gives which field."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache

from mfncli.errors import InputError, quoted, suggestion
from mfncli.model import distributions, validation, values

ENDS = ("from", "to")
# A column of one of these names is read only for a component that has no other way to fail.
SPARE_FIELDS = ("mttf_hours", "failures_per_km_year", "length")
LIFETIME_FIELDS = ("lifetime_scale", "lifetime_shape")  # and so are these
LIMIT_FIELDS = tuple(key for key in distributions.KEYS if key not in (*SPARE_FIELDS, "lifetime"))
EDGE_FIELDS = ("name", "directed", *LIMIT_FIELDS)
# The cells of these are left alone until something needs them.
DEFERRED_FIELDS = ("cost", "lead_time")
SERVICE_FIELDS = ("in_service", "out_of_service")
# These are no keys of a network file, and a column gives one only where that can't be mistaken.
FURTHER_FIELDS = ("two_way", *SERVICE_FIELDS, "probability")
NODE_FIELDS = ("node", "demand", "supply", "label", "x", "y", *LIMIT_FIELDS)
SUPPLY_FIELDS = ("node", "name", *LIMIT_FIELDS)
_FIELDS_BY_TABLE = {
    "": (*ENDS, *EDGE_FIELDS, *SPARE_FIELDS, *DEFERRED_FIELDS, *LIFETIME_FIELDS, *FURTHER_FIELDS),
    "nodes": (*NODE_FIELDS, "mttf_hours", *LIFETIME_FIELDS),
    "supplies": (*SUPPLY_FIELDS, "mttf_hours", *LIFETIME_FIELDS, *SERVICE_FIELDS),
    "risks": validation.RISK_KEYS,
    "commodities": (*validation.COMMODITY_KEYS, *SERVICE_FIELDS),
}
WITHOUT_STATES = ("risks", "commodities")  # the tables whose rows have no distribution

_STATE_FIELD = re.compile(r"p(0|[1-9][0-9]{0,11})")
_SEPARATORS = re.compile(r"[\s._*`?:-]+")
_COMMENT_MARK = re.compile(r"\A\s*(#+|%+|//)\s*(?=\S)")


@lru_cache(maxsize=4096)
def field_name(attribute: str) -> str:
    """ "Repair Hours" as ``repair_hours``."""
    return "_".join(attribute.replace("-", " ").casefold().split())


@lru_cache(maxsize=4096)
def squashed(text: str) -> str:
    """As ``repairhours``: R writes points between the words, and igraph's GML nothing at all."""
    return _SEPARATORS.sub("", text).casefold()


def uncommented(header: str) -> str:
    """NumPy writes the header as a comment."""
    return _COMMENT_MARK.sub("", header)


def state_of(field: str) -> int | None:
    """2 for ``p2``."""
    return int(field[1:]) if _STATE_FIELD.fullmatch(field) else None


def check_columns(given: object) -> dict[str, dict[str, str]]:
    """For the edges (""), and each other table: a mapping from field to header.

    An empty header means that the field isn't to be read.
    """
    columns: dict[str, dict[str, str]] = {table: {} for table in _FIELDS_BY_TABLE}
    for key, header in values.mapping(given, "columns").items():
        table, _, field = field_name(str(key)).rpartition(".")
        if table not in columns:
            hint = "; a field may begin with nodes. or supplies. or risks. or commodities."
            raise InputError(f"there is no table {quoted(table)}{hint}", key)
        fields = _FIELDS_BY_TABLE[table]
        if field not in fields and (table in WITHOUT_STATES or state_of(field) is None):
            others = [
                f"{name}.{field}".lstrip(".")
                for name, its in _FIELDS_BY_TABLE.items()
                if field in its
            ]
            hint = suggestion(others[0], others) if others else suggestion(field, fields)
            states = ", p0, p1, ..." * (table not in WITHOUT_STATES)
            hint = hint or f"; the fields are {', '.join(fields)}{states}"
            raise InputError(f"there is no field {quoted(key)}{hint}", key)
        columns[table][field] = "" if header is None or header is False else str(header)
    return columns


class Headers:
    """Finds a header by its name, however that is spelled."""

    def __init__(self, headers: Sequence[str]) -> None:
        self.all = headers
        self._by_spelling: dict[tuple[object, str], list[int]] = {}
        for position, header in enumerate(headers):
            for spell in (field_name, squashed):
                if name := spell(header):
                    self._by_spelling.setdefault((spell, name), []).append(position)

    def find(self, name: str) -> list[int]:
        """The positions of those that are spelled most like it."""
        for wanted in (name, uncommented(name)):
            for spell in (field_name, squashed):
                if found := self._by_spelling.get((spell, spell(wanted))):
                    return found
        return []


def match_fields(
    headers: Sequence[str], columns: Mapping[str, str], fields: Collection[str], at: object
) -> dict[str, int]:
    """The position of each field that `columns` names, or that a header is named after."""
    known = Headers(headers)
    found: dict[str, list[int]] = {}
    for field, header in columns.items():
        if header.strip():
            alike = known.find(header)
            found[field] = [i for i in alike if headers[i].strip() == header] or alike
            if not alike:
                hint = suggestion(header, headers) or f"; there are {listed(headers)}"
                raise InputError(f"there is no {quoted(header)} for {field}{hint}", at)
    taken = {i for header in columns.values() for i in known.find(header)}
    states = [name for name in map(field_name, headers) if state_of(name) is not None]
    for field in (*fields, *states):
        if field not in columns and (free := [i for i in known.find(field) if i not in taken]):
            found[field] = free
    # Beside another way to fail, only the exact name of a rate's field can be meant as one.
    if states or not found.keys().isdisjoint(["availability", "unavailability", "states"]):
        for field in found.keys() & {"failures_per_year", "repair_hours"} - columns.keys():
            if field_name(headers[found[field][0]]) != field:
                del found[field]
    for positions in found.values():
        if len(positions) > 1:
            raise InputError(f"{quoted(headers[positions[0]])} is there twice; rename one", at)
    return {field: at for field, (at,) in sorted(found.items(), key=lambda item: item[1])}


def listed(headers: Iterable[str]) -> str:
    names = [quoted(header.strip()) for header in headers if header.strip()]
    return ", ".join(names[:20]) + ", ..." * (len(names) > 20) or "none"
