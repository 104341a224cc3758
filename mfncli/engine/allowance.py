"""What a run may spend: threads, time and memory."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import Any

from mfncli.engine import machine
from mfncli.errors import InputError, quoted
from mfncli.model import limits, values
from mfncli.model.options import Option, ValueType, checked, option, whole

DEFAULT_TIME_LIMIT = 60

_SIZE = re.compile(r"(.*?)\s*(?:([KMGT])I?)?B?", re.IGNORECASE)
_LEAST_MEMORY = 2**20


def _seconds(seconds: object) -> float:
    return float(values.number(seconds, "the time limit", infinite=True)) or math.inf


def _size(size: object) -> int:
    """Bytes, from a number of them or a size such as "2G"."""
    parts = _SIZE.fullmatch(str(size).strip())
    try:
        amount = values.number(parts and parts[1], "")
    except InputError:
        amount = values.INFINITY
    if parts and amount.is_finite():
        count = int(amount * 1024 ** " KMGT".index((parts[2] or " ").upper()))
        if count >= _LEAST_MEMORY:
            return min(count, 2**62)
    raise InputError(
        f"the memory limit must be a size such as 500M or 2G, not {quoted(size)}", size
    )


@dataclass(frozen=True, kw_only=True)
class Allowance:
    threads: int = option(
        Option(whole("threads", 1, limits.THREADS), "N", "By default, all that the machine has."),
        default_factory=lambda: min(machine.processors(), limits.THREADS),
    )
    time_limit: float = option(
        Option(ValueType(_seconds), "SECONDS", "In seconds; 0 for none."), default=math.inf
    )
    memory_limit: int = option(  # bytes, for the whole process
        Option(ValueType(_size), "SIZE", "Such as 2G. By default half of the machine's."),
        default_factory=lambda: machine.memory() // 2,
    )

    @classmethod
    def of(cls, **given: Any) -> Allowance:
        """From a user's values, which are checked."""
        return cls(**checked(cls, given))
