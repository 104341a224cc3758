"""Between users' decimal capacities and the kernel's integers."""

from __future__ import annotations

import math
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction

from mfncli.engine import _core
from mfncli.model.components import Distribution
from mfncli.model.values import ARITHMETIC

SIGNIFICANT_DIGITS = 12
_FLOAT_NOISE = Decimal("1e-14")


class Scale:
    """Counts capacities in the largest unit that divides them all.

    175, 400 and 500 become 7, 16 and 20. Digits past the twelfth significant one of the largest
    capacity are rounded off first, which keeps every sum within 64 bits.
    """

    def __init__(self, capacities: Collection[Decimal]) -> None:
        finite = [capacity for capacity in capacities if capacity.is_finite()]
        largest = max(finite, default=None) or Decimal(1)
        self._exponent = largest.adjusted() - SIGNIFICANT_DIGITS + 1
        steps = {capacity: self._steps(capacity) for capacity in finite}
        self._steps_per_unit = math.gcd(*steps.values()) or 10 ** (SIGNIFICANT_DIGITS - 1)
        self._unit = self._steps_per_unit * Fraction(10) ** self._exponent
        self._units = {capacity: n // self._steps_per_unit for capacity, n in steps.items()}
        self._rounded = {
            capacity: rounded.normalize(ARITHMETIC)
            for capacity, n in steps.items()
            if (rounded := self._decimal(n)) != capacity
        }
        self._units.update({new: self._units[old] for old, new in self._rounded.items()})
        self._lost_digits = self.rounding_warning() is not None

    def _steps(self, amount: Decimal) -> int:
        return round(amount.scaleb(-self._exponent, ARITHMETIC))

    def _decimal(self, steps: int) -> Decimal:
        return Decimal(steps).scaleb(self._exponent, ARITHMETIC)

    def round(self, amount: Decimal) -> Decimal:
        return self._decimal(self._steps(amount)) if amount.is_finite() else amount

    def rounding_warning(self) -> str | None:
        for given, rounded in sorted(self._rounded.items()):
            if abs(given - rounded) > given * _FLOAT_NOISE:
                return (
                    f"capacities are rounded to {SIGNIFICANT_DIGITS} digits of the largest: "
                    f"{given} became {float(rounded):.12g}"
                )
        return None

    def rounded(self, states: Distribution) -> Distribution:
        if self._rounded.keys().isdisjoint(states.capacities):
            return states
        merged: dict[Decimal, float] = {}
        for given, probability in zip(states.capacities, states.probabilities, strict=True):
            capacity = self._rounded.get(given, given)
            merged[capacity] = merged.get(capacity, 0.0) + probability
        return Distribution(tuple(merged), tuple(merged.values()))

    def units(self, capacity: Decimal) -> int:
        """One of the capacities that this scale was made for."""
        return self._units.get(capacity, _core.UNLIMITED)

    def level(self, demand: Decimal) -> int:
        """The least flow, in units, that meets a demand."""
        steps = max(math.ceil(self._demand_steps(demand)), 1 if demand else 0)
        return min(-(-steps // self._steps_per_unit), _core.UNLIMITED)

    def level_within(self, demand: Decimal) -> int:
        """The greatest flow, in units, that doesn't pass a demand."""
        return min(math.floor(self._demand_steps(demand)) // self._steps_per_unit, _core.UNLIMITED)

    def _demand_steps(self, demand: Decimal) -> Decimal | int:
        """Rounded only of float noise, or where the capacities were rounded too."""
        steps, nearest = demand.scaleb(-self._exponent, ARITHMETIC), self._steps(demand)
        is_noise = abs(ARITHMETIC.subtract(steps, nearest)) <= steps * _FLOAT_NOISE
        return nearest if is_noise or self._lost_digits else steps

    def amount(self, units: float) -> float:
        """A flow in the user's terms, correctly rounded."""
        if abs(units) >= _core.UNLIMITED:
            return math.inf
        if isinstance(units, int):
            return units * self._unit.numerator / self._unit.denominator
        return float(Fraction(units) * self._unit)


def plain(amount: float | Decimal) -> int | float:
    """A capacity or flow as people write it: 4, not 4.0."""
    value = float(amount)
    return int(value) if value.is_integer() and abs(value) < 1e16 else value
