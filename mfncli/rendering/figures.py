"""Numbers for people to read."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Any

from mfncli.model.jsonable import plain
from mfncli.rendering.report import Figure

_EXACT_DIGITS = 12
_LONGEST_COUNT = 10**18
_MOST_LISTED = 60
_LIMITS: dict[str, Callable[[Any], str]] = {
    "budget": "budget {}".format,
    "deadline": "deadline {}".format,
    "paths": lambda count: "one path" if count == 1 else "two paths",
    "max_length": "length at most {}".format,
    "max_hops": lambda count: f"at most {counted(count, 'hop')}",
    "whole_units": lambda _: "whole units",
}


def amount(value: float) -> Figure:
    """A capacity or a flow."""
    return Figure("unknown" if math.isnan(value) else plain(value))


def conditions(limits: Mapping[str, Any], commodities: int) -> str:
    """What makes F other than the maximum flow, if anything does."""
    goods = ["1 commodity" if commodities == 1 else f"{commodities:,} commodities"]
    words = [_LIMITS[name](value) for name, value in limits.items()]
    return ", ".join(goods * bool(commodities) + words)


def conditions_field(limits: Mapping[str, Any], commodities: int) -> dict[str, str]:
    """For CSV, which has no title to say it."""
    return {"limits": words} if (words := conditions(limits, commodities)) else {}


def when(time: float | None, limits: Mapping[str, Any] | None = None, commodities: int = 0) -> str:
    """To follow a network's name."""
    under = f" ({words})" if (words := conditions(limits or {}, commodities)) else ""
    return under if time is None else f" at time {amount(time)}{under}"


def probability(value: float, digits: int = _EXACT_DIGITS) -> Figure:
    return Figure(f"{value:.{digits}g}")


def known_digits(low: float, high: float) -> int:
    """The significant digits that two bounds share, and two more to show how they differ."""
    if high <= low:
        return _EXACT_DIGITS
    shared = math.floor(math.log10(high)) - math.floor(math.log10(high - low))
    return min(shared + 2, _EXACT_DIGITS)


def bounds(low: float, high: float, most_digits: int = _EXACT_DIGITS) -> tuple[Figure, Figure]:
    """Rounded outward, so that what is printed still holds."""
    digits = min(known_digits(low, high), most_digits)

    def outward(value: float, rounding: str) -> Figure:
        rounded = Context(digits, rounding).plus(Decimal(repr(value)))
        return probability(float(rounded), digits)

    return outward(low, ROUND_FLOOR), outward(high, ROUND_CEILING)


def interval(low: float, high: float, most_digits: int = _EXACT_DIGITS) -> Figure:
    return Figure("[{}, {}]".format(*bounds(low, high, most_digits)))


def estimate(value: float, low: float, high: float) -> Figure:
    """Down to the first digit that the interval leaves in doubt."""
    if high <= low or not value:
        return probability(value)
    digits = min(
        max(math.floor(math.log10(value)) - math.floor(math.log10(high - low)) + 1, 1),
        _EXACT_DIGITS,
    )
    digits = max(digits, math.floor(math.log10(value)) + 1) if value < 1e6 else digits
    while digits < _EXACT_DIGITS and not low <= float(f"{value:.{digits}g}") <= high:
        digits += 1
    return Figure(f"{value:#.{digits}g}".replace(".e", "e").removesuffix("."))


def percent(share: float) -> str:
    return f"{100 * share:.10g}%"


def count(value: int) -> Figure:
    if value < _LONGEST_COUNT:
        return Figure(value)
    exponent, fraction = divmod(math.log10(value), 1)
    return Figure(f"{min(10**fraction, 9.999):.3f}e{exponent:.0f}")


def seconds(value: float) -> Figure:
    return Figure(f"{value:.4f}" if value < 1 else f"{value:.2f}")


def vector(capacities: Iterable[float]) -> Figure:
    return Figure(f"({','.join(map(amount, capacities))})")


def short_vector(capacities: Sequence[float] | None, most: int = _MOST_LISTED) -> Figure:
    if capacities is None:
        return Figure("none")
    if len(capacities) <= most:
        return vector(capacities)
    return Figure(f"{vector(capacities[:most])[:-1]},...)")


def listing(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(names[:_MOST_LISTED]) + more or "none"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
