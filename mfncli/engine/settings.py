"""The options of a run, checked."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from mfncli.engine import _core, machine
from mfncli.errors import InputError, quoted
from mfncli.model import limits, values

_SIZE = re.compile(r"(.*?)\s*(?:([KMGT])I?)?B?", re.IGNORECASE)
_LEAST_MEMORY = 2**20


@dataclass(frozen=True, kw_only=True)
class Settings:
    threads: int
    memory_limit: int  # bytes, for the whole process
    time_limit: float = math.inf
    demand: Decimal | None = None
    block: int | None = None
    seed: int = 0
    samples: int | None = None
    tolerance: float | None = None
    confidence: float = 0.99

    @classmethod
    def checked(cls, options: Mapping[str, Any]) -> Settings:
        """From the keyword arguments of `solve`. None stands for the default."""
        given = {key: CHECKS[key](value) for key, value in options.items() if value is not None}
        if "threads" not in given:
            given["threads"] = min(machine.processors(), limits.THREADS)
        if "memory_limit" not in given:
            given["memory_limit"] = machine.memory() // 2
        return cls(**given)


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


def _fraction(value: object, what: str) -> float:
    fraction = float(values.probability(value, what))
    if not 0 < fraction < 1 - 1e-15:
        raise InputError(f"{what} must be above 0 and below 1", value)
    return fraction


CHECKS: dict[str, Callable[[Any], Any]] = {
    "demand": lambda value: values.number(value, "the demand"),
    "threads": lambda value: values.whole(value, "threads", 1, limits.THREADS),
    "time_limit": lambda value: (
        float(values.number(value, "the time limit", infinite=True)) or math.inf
    ),
    "memory_limit": _size,
    "block": lambda value: values.whole(value, "block", 0, _core.LARGEST_BLOCK),
    "seed": lambda value: values.whole(value, "the seed", 0, 2**64 - 1),
    "samples": lambda value: values.whole(value, "samples", 1, limits.SAMPLES),
    "tolerance": lambda value: _fraction(value, "the tolerance"),
    "confidence": lambda value: _fraction(value, "the confidence"),
}
