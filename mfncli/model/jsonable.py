"""Numbers in forms that every JSON reader takes."""

from __future__ import annotations

import math
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

# Python's own JSON reader refuses integers of more than 4,300 digits.
_LARGEST_COUNT = 10**4000


def plain(amount: float | Decimal) -> int | float:
    """A capacity or flow as people write it: 4, not 4.0."""
    value = float(amount)
    return int(value) if value.is_integer() and abs(value) < 1e16 else value


def number_field(amount: float | Decimal) -> int | float | str:
    """A capacity. JSON has no infinity, so that is the text "inf"."""
    return "inf" if math.isinf(amount) else plain(amount)


def known_field(amount: float) -> int | float | None:
    """A flow that is NaN where it was not found."""
    return None if math.isnan(amount) else plain(amount)


def time_field(time: float | None) -> dict[str, int | float]:
    """Only an answer that has a time has the field."""
    return {} if time is None else {"at": plain(time)}


def limits_field(limits: Mapping[str, Any]) -> dict[str, Any]:
    """Only an answer under limits has the field."""
    return {"limits": dict(limits)} if limits else {}


def count_field(count: int | None) -> int | None:
    return count if count is not None and count < _LARGEST_COUNT else None
