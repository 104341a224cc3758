"""The options of a run, checked."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from mfncli import _core, limits, machine, values
from mfncli.errors import InputError, quoted

_SIZE = re.compile(r"(.*?)\s*(?:([KMGT])I?)?B?", re.IGNORECASE)
_LEAST_MEMORY = 2**20


@dataclass(frozen=True)
class Settings:
    threads: int
    seconds: float  # infinite for no limit
    memory: int  # bytes, for the whole process
    block: int | None = None


def check_threads(threads: object) -> int:
    if threads is None:
        return min(machine.processors(), limits.THREADS)
    return values.whole(threads, "threads", 1, limits.THREADS)


def check_time_limit(seconds: object) -> float:
    if seconds is None:
        return math.inf
    return float(values.number(seconds, "the time limit", infinite=True)) or math.inf


def check_memory_limit(size: object) -> int:
    """Bytes, from a number of them or a size such as "2G"."""
    if size is None:
        return machine.memory() // 2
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


def check_block(block: object) -> int | None:
    return None if block is None else values.whole(block, "block", 0, _core.LARGEST_BLOCK)
