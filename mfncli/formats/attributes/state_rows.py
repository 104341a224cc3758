"""Tables with a row for each state of an edge, which look just like parallel edges."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import IntEnum
from typing import Any

from mfncli.errors import InputError, blaming, quoted
from mfncli.formats.attributes.names import squashed
from mfncli.formats.attributes.records import Draft, as_number
from mfncli.located import fields_at, text_at
from mfncli.model import values
from mfncli.model.distributions import WAYS_TO_FAIL
from mfncli.model.edge_table import convert

PROBABILITY_HEADERS = {"probability", "prob", "probs", "p", "pr", "chance", "likelihood", "pmf"}

_NEARLY = Decimal("0.011")  # so that rounded probabilities get the message about their sum
_EXACTLY = Decimal("1e-9")
_ROWS_LOOKED_AT = 2000


class _Likeness(IntEnum):
    """Of a column, to the probabilities of states."""

    NONE = 0
    POSSIBLE = 1
    LIKELY = 2
    SURE = 3


@dataclass(slots=True)
class _Group:
    """The rows that would be one edge."""

    rows: list[int] = field(default_factory=list)
    capacities: set[Decimal | None] = field(default_factory=set)
    total: Decimal = Decimal(0)


def read_state_rows(draft: Draft) -> None:
    """Where ``probability`` is read, leaves one row for each edge, with its ``states``."""
    if not draft.is_settled("probability") and "capacity" in draft.cells:
        _look_for_state_rows(draft)
    if "probability" not in draft.cells:
        return
    others = [key for key in (*WAYS_TO_FAIL, "states", *draft.state_fields()) if key in draft.cells]
    if others:
        raise InputError(f"give either probability, with a row for each state, or {others[0]}")
    if "capacity" not in draft.cells:
        raise InputError("probability needs a capacity to go with it: name it with --column")
    groups = _groups(draft, draft.cells["probability"])
    states = [_states(draft, group.rows) for group in groups]
    del draft.cells["probability"], draft.cells["capacity"]
    for key, cells in draft.cells.items():
        for group in groups if key not in ("from", "to") else ():
            given = [row for row in group.rows if cells[row] is not None]
            for row in given:
                if cells[row] != cells[given[0]]:
                    cause = f"the states of one edge differ in {key}"
                    raise InputError(cause, draft.place(row, key))
                cells[group.rows[0]] = cells[row]
    draft.groups = [[draft.rows[row] for row in group.rows] for group in groups]
    draft.keep_rows([group.rows[0] for group in groups])
    draft.cells["states"] = states


def _groups(draft: Draft, probabilities: Sequence[Any]) -> list[_Group]:
    """Rows with the same ends and name, up to where a capacity comes again or they add up to 1."""
    count = len(probabilities)
    keys = [draft.cells[key][:count] for key in ("from", "to", "name") if key in draft.cells]
    names = draft.cells.get("name", ())[:count]
    if names and (None in names or len({*map(str, names)}) == count):  # not those of edges
        keys.pop()
    capacities = convert(draft.cells["capacity"][:count], as_number, None)
    chances = convert(list(probabilities), as_number, None)
    groups: list[_Group] = []
    latest: dict[tuple[str, ...], _Group] = {}
    for row, key in enumerate(zip(*[map(str, cells) for cells in keys], strict=True)):
        group, chance = latest.get(key), chances[row] or Decimal(0)
        if (
            group is None
            or capacities[row] in group.capacities
            or (chance and abs(group.total - 1) <= _EXACTLY)
        ):
            groups.append(group := _Group())
            latest[key] = group
        group.rows.append(row)
        group.capacities.add(capacities[row])
        group.total += chance if chance.is_finite() else 0
    return groups


def _states(draft: Draft, rows: list[int]) -> dict[Any, Any]:
    states = fields_at(draft.place(rows[0], "probability"))
    for row in rows:
        pair = []
        for key in ("capacity", "probability"):
            if draft.cells[key][row] is None:
                raise InputError(f"the state has no {key}", draft.place(row, key))
            pair.append(text_at(str(draft.cells[key][row]), draft.place(row, key)))
        with blaming(pair[0]):
            values.capacity(pair[0])
        states[pair[0]] = pair[1]
    return states


def _likeness(draft: Draft, probabilities: list[Any]) -> _Likeness:
    groups = _groups(draft, probabilities[:_ROWS_LOOKED_AT])
    several = [group for group in groups if len(group.rows) > 1]
    whole = [group for group in several if min(abs(group.total - n) for n in (1, 100)) <= _NEARLY]
    with_zero = [group for group in several if 0 in group.capacities and group.total]
    alone = [group for group in groups if len(group.rows) == 1 and group.total != 1]
    if len(alone) <= 2 * len(several) and max(len(whole), len(with_zero)) > len(several) / 2:
        is_sure = whole and with_zero and len(alone) < len(several)
        return _Likeness.SURE if is_sure else _Likeness.LIKELY
    # Parallel edges seldom fail so often, but states may leave out that of no capacity.
    are_few = several and all(0 < group.total <= 1 for group in several)
    return _Likeness.POSSIBLE if with_zero or are_few else _Likeness.NONE


def _look_for_state_rows(draft: Draft) -> None:
    ends = (map(str, draft.cells[end][:_ROWS_LOOKED_AT]) for end in ("from", "to"))
    if len(set(zip(*ends, strict=True))) == min(len(draft.rows), _ROWS_LOOKED_AT):
        return
    if "availability" in draft.cells:
        _doubt_availability(draft)
    if draft.is_settled(*WAYS_TO_FAIL, "states", *draft.state_fields()):
        return
    for position, header in draft.unread():
        likeness = _likeness(draft, draft.records.column(position))
        name = squashed(header).rstrip("(%)")
        is_named = name in PROBABILITY_HEADERS or "probability" in name
        if is_named and likeness >= _Likeness.LIKELY:
            draft.read("probability", position)
            draft.warnings.append(
                f"by {quoted(header)}, the rows are read as the states of edges and not as "
                f'parallel edges; to say so, pass --column "probability={header}"'
            )
            return
        if likeness >= (_Likeness.POSSIBLE if is_named else _Likeness.LIKELY):
            draft.suggest(position, "probability", "that of one state of an edge in each row")


def _doubt_availability(draft: Draft) -> None:
    likeness = _likeness(draft, draft.cells["availability"])
    header = draft.records.headers[draft.positions["availability"]].strip()
    doubt = (
        f"rows with the same ends look like the states of one edge, and not like parallel edges. "
        f'If they are, pass --column "probability={header}" in place of availability; if they '
        "are parallel, pass --column probability="
    )
    if likeness is _Likeness.SURE:
        raise InputError(doubt, draft.place(0, "availability"))
    if likeness:
        draft.warnings.append(doubt)
