"""The limits that a question puts on the flow: a budget, a deadline, and how long paths may be."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

from mfncli.errors import InputError, quoted
from mfncli.model import limits, values
from mfncli.model.jsonable import plain
from mfncli.model.options import FLAG, Option, ValueType, option, options_of, whole

_PATHS = {"any": 0, "1": 1, "2": 2}


def _amount(what: str) -> ValueType:
    return ValueType(partial(values.number, what=what))


def _read_paths(given: object) -> int:
    word = str(given).strip().lower().removesuffix(".0")
    if word not in _PATHS:
        raise InputError(f"paths must be any, 1 or 2, not {quoted(given)}", given)
    return _PATHS[word]


@dataclass(frozen=True, kw_only=True)
class Constraints:
    budget: Decimal | None = option(
        Option(_amount("the budget"), "B", "The most that the flow may cost, by each edge's cost."),
        default=None,
    )
    deadline: Decimal | None = option(
        Option(_amount("the deadline"), "T", "Count what arrives by T, by each edge's lead_time."),
        default=None,
    )
    paths: int | None = option(  # 0 for any
        Option(
            ValueType(_read_paths, {"enum": ["any", 1, 2, "1", "2"]}),
            "any|1|2",
            "Under a deadline: any routing, the best path, or the best two that share no edge.",
        ),
        default=None,
    )
    max_length: Decimal | None = option(
        Option(_amount("max_length"), "L", "Use only paths of at most this length."),
        default=None,
    )
    max_hops: int | None = option(
        Option(whole("max_hops", 0, limits.NODES), "H", "Use only paths of at most H edges."),
        default=None,
    )
    whole_units: bool = option(
        Option(
            FLAG._replace(check=partial(values.flag, what="whole_units")),
            "",
            "Each path carries a whole amount; under a deadline, for a whole time.",
        ),
        default=False,
    )

    def __post_init__(self) -> None:
        if self.paths and self.deadline is None:
            raise InputError(
                f"--paths {self.paths} says how the flow meets a deadline, so it needs --deadline"
            )

    def given(self) -> dict[str, Any]:
        """Those that bear on F, as JSON has them."""
        found = {name: getattr(self, name) for name in options_of(Constraints)}
        return {
            name: plain(value) if isinstance(value, Decimal) else value
            for name, value in found.items()
            if value or (value is not None and name not in ("paths", "whole_units"))
        }
