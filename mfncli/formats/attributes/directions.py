"""Columns that say which way an edge goes."""

from __future__ import annotations

from enum import Enum

from mfncli.errors import InputError, quoted
from mfncli.formats.attributes.names import squashed
from mfncli.formats.attributes.records import Draft
from mfncli.model import values


class _Way(Enum):
    ALONG = 1
    BOTH = 0
    AGAINST = -1


_SIGNS = {"->": _Way.ALONG, "<->": _Way.BOTH, "<-": _Way.AGAINST, "-1": _Way.AGAINST}
_WORDS = {
    **dict.fromkeys(
        ["directed", "oneway", "unidirectional", "forward", "simplex", "arc"], _Way.ALONG
    ),
    **dict.fromkeys(
        ["undirected", "mutual", "twoway", "bidirectional", "both", "bothways", "duplex", "edge"],
        _Way.BOTH,
    ),
    **dict.fromkeys(["reverse", "backward"], _Way.AGAINST),
}
_ONE_WAY_HEADERS = {"oneway", "isoneway", "isdirected", "unidirectional"}
_TWO_WAY_HEADERS = {"twoway", "istwoway", "undirected", "bidirectional", "bidirected", "bothways"}
_OTHER_HEADERS = {
    "dir",
    "dirflag",
    "flowdir",
    "reversible",
    "orientation",
    "onewayflag",
    "checkvalve",
    "cv",
}
_PLAIN_WORDS = {
    "directed",
    "undirected",
    "mutual",
    "oneway",
    "twoway",
    "bothways",
}  # under any header


def read_directions(draft: Draft, stated: bool | None) -> None:
    """Leaves flags under ``directed``. `stated` is what the user or the file says of all edges."""
    if not draft.is_settled("directed", "two_way"):
        _look_for_directions(draft, stated)
    if "directed" in draft.cells and "two_way" in draft.cells:
        raise InputError("give either directed or two_way, not both")
    if "directed" in draft.cells:
        ways = draft.take_flags("directed", lambda cell: _checked_way(cell, "directed"), not stated)
    elif "two_way" in draft.cells:
        ways = draft.take_flags("two_way", lambda cell: _checked_way(cell, "two_way"), bool(stated))
    else:
        return
    tails, heads = draft.cells["from"], draft.cells["to"]
    for row, way in enumerate(ways):
        if way is _Way.AGAINST:
            tails[row], heads[row] = heads[row], tails[row]
    draft.cells["directed"] = [way and ("no" if way is _Way.BOTH else "yes") for way in ways]


def _worded_way(cell: object) -> _Way | None:
    text = str(cell).strip().removesuffix(".0")
    return _SIGNS.get(text) or _WORDS.get(squashed(text))


def _way(cell: object, field: str) -> _Way | None:
    flag = values.as_flag(cell)
    if flag is None:
        return _worded_way(cell)
    return _Way.ALONG if flag == (field == "directed") else _Way.BOTH


def _checked_way(cell: object, field: str) -> _Way:
    way = _way(cell, field)
    if way is None:
        raise InputError(
            f"{field} must be true or false, or directed or undirected, not {quoted(cell)}", cell
        )
    return way


def _look_for_directions(draft: Draft, stated: bool | None) -> None:
    for position, header in draft.unread():
        name, cells = squashed(header), draft.distinct(position)
        field = "two_way" if name in _TWO_WAY_HEADERS else "directed"
        is_plain = name in _ONE_WAY_HEADERS | _TWO_WAY_HEADERS
        is_named = name in _OTHER_HEADERS or "direction" in name or "oneway" in name
        words = {squashed(cell) for cell in cells if _worded_way(cell)} - {"1", "10", "edge"}
        if not cells or not (is_plain or is_named or 2 * len(words) >= len(cells)):
            continue
        ways = {_way(cell, field) for cell in cells}
        is_worded = bool(words) and (is_plain or is_named or words <= _PLAIN_WORDS)
        has_blanks = field == "two_way" and None in draft.records.column(position)
        if ways == {_Way.ALONG if stated else _Way.BOTH} and not has_blanks:
            draft.pass_over(position)
        elif not (is_plain or is_worded) or None in ways:
            draft.suggest(position, field, "a direction")
        elif not is_worded and _lists_both_ways(draft, position, field):
            # As OSMnx writes a two-way street. To read the column would double its capacity.
            cause = f"{quoted(header)} marks two-way edges that are listed once for each direction"
            draft.pass_over(position, None if stated else f"{cause}; so pass --directed")
        elif stated is None or (is_worded and len(ways) > 1):
            draft.read(field, position)
            return
        else:
            draft.suggest(position, field, "a direction")


def _lists_both_ways(draft: Draft, position: int, field: str) -> bool:
    rows = zip(draft.cells["from"], draft.cells["to"], draft.records.column(position), strict=True)
    two_way = {
        (str(tail), str(head)) for tail, head, cell in rows if _way(cell, field) is _Way.BOTH
    }
    mirrored = sum((head, tail) in two_way for tail, head in two_way)
    return 2 * mirrored > len(two_way)
