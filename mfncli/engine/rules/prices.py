"""Costs, lead times, lengths and weights as whole numbers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from mfncli.engine.scale import count_in
from mfncli.errors import InputError
from mfncli.model.edge_table import by_distinct
from mfncli.model.precision import SIGNIFICANT_DIGITS

_MOST_MOVED = Decimal("1e-6")  # the share by which rounding may change a cost, share or weight


class Prices(NamedTuple):
    """By edge, and their limit, in units of ten to the `exponent`."""

    each: list[int]
    limit: int | None = None
    exponent: int = 0


def _coarsest(counts: list[int], exponent: int) -> tuple[list[int], int]:
    """The same amounts, in the largest power of ten that divides them all."""
    digits = str(math.gcd(*counts))
    zeros = len(digits) - len(digits.rstrip("0")) if digits != "0" else 0
    return [count // 10**zeros for count in counts], exponent + zeros


def in_proportion(amounts: Sequence[Decimal], what: str) -> Prices:
    """To twelve digits of the largest, and never more than they are."""
    largest = max(amounts)
    exponent = largest.adjusted() + 1 - SIGNIFICANT_DIGITS if largest else 0

    def count(amount: Decimal) -> int:
        counted = count_in(amount, exponent)
        if amount - Decimal(counted).scaleb(exponent) > _MOST_MOVED * amount:
            raise InputError(
                f"the {what} {largest} is too large beside {amount}: "
                f"they keep {SIGNIFICANT_DIGITS} digits of the largest"
            )
        return counted

    counts, exponent = _coarsest(by_distinct(amounts, count), exponent)
    return Prices(counts, None, exponent)


def within_limit(amounts: Sequence[Decimal], limit: Decimal) -> Prices:
    """To twelve digits of the limit. Rounding never puts a sum past it."""
    exponent = limit.adjusted() + 1 - SIGNIFICANT_DIGITS
    most = count_in(limit, exponent)
    counts = by_distinct(
        amounts, lambda amount: count_in(amount, exponent) if limit or not amount else 1
    )
    (most, *fitting), exponent = _coarsest(
        [most, *(n if n <= most else 0 for n in counts)], exponent
    )
    each = [own if n == 0 or own else most + 1 for n, own in zip(counts, fitting, strict=True)]
    return Prices(each, most, exponent)
