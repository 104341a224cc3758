"""The total demand in each hour."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from mfncli.errors import InputError, quoted
from mfncli.model import limits, values


class Loads(NamedTuple):
    amounts: list[float]  # rising; each stands for the shortest decimal that gives it
    are_shares: bool  # of the network's own total demand


NO_LOADS = Loads([], True)


def read_loads(given: Iterable[Any], are_shares: bool | None = None) -> Loads:
    """They are shares if none is above 1."""
    items = given.tolist() if hasattr(given, "tolist") else given
    items = values.sequence(items, "the load")
    if not 0 < len(items) <= limits.ROWS:
        raise InputError(f"the load needs a value for each hour, from 1 to {limits.ROWS:,} of them")
    if set(map(type, items)) != {float}:
        items = [float(values.number(item, "a load")) for item in items]
    amounts = sorted(items)
    if not (math.isfinite(sum(amounts)) and amounts[0] >= 0):
        bad = next((each for each in items if not 0 <= each < math.inf), amounts[-1])
        raise InputError(f"a load must be a number from 0 up, not {quoted(bad)}")
    return Loads(amounts, amounts[-1] <= 1 if are_shares is None else are_shares)
