"""Columns that say whether an edge, a supply or a commodity is in service."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial

from mfncli.errors import InputError, quoted
from mfncli.formats.attributes.names import LIFETIME_FIELDS, SERVICE_FIELDS, squashed
from mfncli.formats.attributes.records import Draft, as_number
from mfncli.model import distributions, values

_IN_HEADERS = {"inservice", "isinservice", "inuse", "service", "active", "isactive", "enabled"}
_IN_HEADERS |= {"online", "energized", "energised", "operational", "inoperation", "connected"}
_IN_HEADERS |= {"available", "working", "built", "include", "included", "used", "on", "live"}
_OUT_HEADERS = {"outofservice", "outserv", "oos", "disabled", "inactive", "offline", "retired"}
_OUT_HEADERS |= {"abandoned", "decommissioned", "underconstruction", "planned", "removed", "failed"}
_OUT_HEADERS |= {"out", "isout", "unavailable", "broken", "exclude", "excluded", "deleted"}
_OTHER_HEADERS = {"closed", "open", "isopen", "isclosed", "stat", "st"}
_IN_WORDS = {"inservice", "in", "inuse", "active", "enabled", "online", "operating", "operational"}
_IN_WORDS |= {"existing", "ok", "up", "on", "working", "available", "energized", "energised"}
_OUT_WORDS = {
    *_OUT_HEADERS,
    "out",
    "notinservice",
    "down",
    "off",
    "faulty",
    "proposed",
    "outage",
    "mothballed",
}
_AMBIGUOUS_WORDS = {"open", "closed"}  # a closed valve carries nothing, and a closed switch does
_NO_CAPACITY = {0: "1"}


def read_service(draft: Draft) -> None:
    """An edge that is out of service keeps its place and its name, with no capacity."""
    take_out(draft, rows_out_of_service(draft))


def rows_out_of_service(draft: Draft, aliases: Collection[str] = ()) -> set[int]:
    """`aliases` are further headers, squashed, that are read without asking."""
    if not draft.is_settled(*SERVICE_FIELDS):
        _look_for_flags(draft, aliases)
    rows: set[int] = set()
    for field in SERVICE_FIELDS:
        if field in draft.cells:
            in_service = draft.take_flags(
                field, partial(_checked, field=field), field != "in_service"
            )
            out = [row for row, flag in enumerate(in_service) if flag is False]
            rows.update(out)
            if out and field not in draft.options.columns:
                header = draft.records.headers[draft.positions[field]].strip()
                draft.warnings.append(
                    f"by {quoted(header)}, {len(out):,} of them are out of service and carry "
                    f"nothing; to count them, pass --column {draft.options.table}{field}="
                )
    return rows


def take_out(draft: Draft, rows: Collection[int]) -> None:
    if not rows:
        return
    states = draft.cells.setdefault("states", [None] * len(draft.rows))
    for field in {
        *distributions.KEYS,
        *LIFETIME_FIELDS,
        *draft.state_fields(),
    } & draft.cells.keys():
        for row in rows:
            draft.cells[field][row] = None
    for row in rows:
        states[row] = _NO_CAPACITY


def _is_in_service(cell: object, field: str) -> bool | None:
    flag, word = values.as_flag(cell), squashed(str(cell))
    if flag is not None:
        return flag == (field == "in_service")
    return True if word in _IN_WORDS else False if word in _OUT_WORDS else None


def _checked(cell: object, field: str) -> bool:
    in_service = _is_in_service(cell, field)
    if in_service is None:
        why = ", which means one thing for a valve and the opposite for a switch"
        why *= squashed(str(cell)) in _AMBIGUOUS_WORDS
        raise InputError(f"{field} must be true or false, not {quoted(cell)}{why}", cell)
    return in_service


def _look_for_flags(draft: Draft, aliases: Collection[str]) -> None:
    for position, header in draft.unread():
        name, cells = squashed(header), draft.distinct(position)
        field = "out_of_service" if name in _OUT_HEADERS else "in_service"
        is_plain = name in _IN_HEADERS | _OUT_HEADERS
        is_named = is_plain or name in _OTHER_HEADERS or "status" in name or "inservice" in name
        if not is_named and not (len(cells) <= 10 and _has_words_of_service(cells)):
            continue
        flags = {_is_in_service(cell, field) for cell in cells}
        has_blanks = field == "in_service" and None in draft.records.column(position)
        if not flags or (flags == {True} and not (is_plain and has_blanks)):
            draft.pass_over(position)
        elif flags == {None} and all(map(as_number, cells)):
            continue  # such as the year that it went into service
        elif name in (squashed(field), *aliases) and None not in flags and field not in draft.cells:
            draft.read(field, position)
        else:
            draft.suggest(position, field, "a service flag")


def is_service_header(header: str) -> bool:
    return squashed(header) in _IN_HEADERS | _OUT_HEADERS or "status" in squashed(header)


def _has_words_of_service(cells: Collection[str]) -> bool:
    words = set(map(squashed, cells))
    known = words & (_IN_WORDS | _OUT_WORDS | _AMBIGUOUS_WORDS)
    return 2 * len(known) >= len(words) and bool(known - _IN_WORDS)
