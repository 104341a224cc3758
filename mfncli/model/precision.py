"""The digits of capacities that count."""

from __future__ import annotations

from collections.abc import Collection
from decimal import Decimal

from mfncli.model.components import Distribution
from mfncli.model.values import ARITHMETIC, INFINITY

SIGNIFICANT_DIGITS = 12
FLOAT_NOISE = Decimal("1e-14")


class Precision:
    """Counts amounts in steps of the twelfth significant digit of the largest capacity.

    Rounding to those steps keeps every sum of capacities within 64 bits.
    """

    def __init__(self, capacities: Collection[Decimal], unlimited: Decimal = INFINITY) -> None:
        """Capacities from `unlimited` up become infinite."""
        self.unlimited = unlimited
        finite = [capacity for capacity in capacities if capacity.is_finite()]
        self.largest = max((each for each in finite if each < unlimited), default=None) or Decimal(
            1
        )
        self.exponent = self.largest.adjusted() - SIGNIFICANT_DIGITS + 1
        self.changes = {
            capacity: rounded.normalize(ARITHMETIC)
            for capacity in finite
            if (rounded := self.round(capacity)) != capacity
        }
        self.warning = self._warning()

    def steps(self, amount: Decimal) -> int:
        return round(amount.scaleb(-self.exponent, ARITHMETIC))

    def demand_steps(self, demand: Decimal) -> Decimal | int:
        """Rounded only of float noise, or where the capacities were rounded too."""
        steps, nearest = demand.scaleb(-self.exponent, ARITHMETIC), self.steps(demand)
        is_noise = abs(ARITHMETIC.subtract(steps, nearest)) <= steps * FLOAT_NOISE
        return nearest if is_noise or self.warning else steps

    def round(self, amount: Decimal) -> Decimal:
        if amount >= self.unlimited:
            return INFINITY
        return Decimal(self.steps(amount)).scaleb(self.exponent, ARITHMETIC)

    def rounded(self, states: Distribution) -> Distribution:
        if self.changes.keys().isdisjoint(states.capacities):
            return states
        merged: dict[Decimal, float] = {}
        for given, probability in zip(states.capacities, states.probabilities, strict=True):
            capacity = self.changes.get(given, given)
            merged[capacity] = merged.get(capacity, 0.0) + probability
        return Distribution(tuple(merged), tuple(merged.values()))

    def _warning(self) -> str | None:
        for given, rounded in sorted(self.changes.items()):
            if rounded.is_finite() and abs(given - rounded) > given * FLOAT_NOISE:
                return (
                    f"capacities are rounded to {SIGNIFICANT_DIGITS} digits of the largest: "
                    f"{given} became {float(rounded):.12g}"
                )
        return None
