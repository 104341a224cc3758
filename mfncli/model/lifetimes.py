"""Weibull lifetimes."""

from __future__ import annotations

import math
from decimal import Decimal
from typing import NamedTuple

from mfncli.errors import InputError, quoted
from mfncli.model import values

KEYS = ("shape", "scale")

# As a float it is 0, but it still marks a state that can occur.
_UNDERFLOWED = Decimal("1e-400")


class Lifetime(NamedTuple):
    """A unit lasts to time t with exp(-(t / scale) ^ shape)."""

    shape: Decimal
    scale: Decimal

    def chances(self, time: Decimal) -> tuple[Decimal, Decimal]:
        """Of having failed by then, and of lasting. Each keeps its digits, however small."""
        if not time:
            return Decimal(0), Decimal(1)
        try:
            hazard = math.pow(float(time / self.scale), float(self.shape))
        except OverflowError:
            hazard = math.inf
        failed, lasting = Decimal(-math.expm1(-hazard)), Decimal(math.exp(-hazard))
        # The two must add up to 1, or many units would magnify the difference.
        if failed < lasting:
            return failed or _UNDERFLOWED, 1 - failed
        return 1 - lasting, lasting or _UNDERFLOWED


def read_lifetime(given: object) -> Lifetime:
    if not hasattr(given, "keys"):
        raise InputError(
            f"write lifetime: {{scale: ...}} or {{shape: ..., scale: ...}}, not {quoted(given)}",
            given,
        )
    fields = values.keyed(given, "lifetime", KEYS)
    if "scale" not in fields:
        raise InputError("the lifetime needs a scale", given)
    numbers = [values.number(fields.get(key, 1), f"the lifetime's {key}") for key in KEYS]
    for key, number in zip(KEYS, numbers, strict=True):
        if not number:
            raise InputError(f"the lifetime's {key} must be above 0", fields[key], given)
    return Lifetime(*numbers)


def read_time(given: object) -> Decimal:
    if isinstance(given, str) and given.count(":") == 2:
        raise InputError("the time must be one number; `mfncli study` takes a range A:B:N", given)
    return values.number(given, "the time")
