"""Between users' decimal capacities and the kernel's integers."""

from __future__ import annotations

import math
from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction
from typing import NamedTuple

from mfncli.engine import _core
from mfncli.errors import InputError
from mfncli.model.precision import FLOAT_NOISE, SIGNIFICANT_DIGITS, Precision
from mfncli.model.values import ARITHMETIC

_FLOAT = Context(prec=15)


class Scale:
    """Counts capacities in the largest unit that divides them all.

    175, 400 and 500 become 7, 16 and 20.
    """

    def __init__(self, precision: Precision, capacities: Iterable[Decimal]) -> None:
        self._precision = precision
        steps = {each: precision.steps(each) for each in capacities if each.is_finite()}
        self._steps_per_unit = math.gcd(*steps.values()) or 10 ** (SIGNIFICANT_DIGITS - 1)
        self._unit = self._steps_per_unit * Fraction(10) ** precision.exponent
        self._units = {capacity: n // self._steps_per_unit for capacity, n in steps.items()}

    def units(self, capacity: Decimal) -> int:
        """One of the capacities that this scale was made for."""
        return self._units.get(capacity, _core.UNLIMITED)

    def level(self, demand: Decimal) -> int:
        """The least flow, in units, that meets a demand."""
        steps = max(math.ceil(self._precision.demand_steps(demand)), 1 if demand else 0)
        return min(-(-steps // self._steps_per_unit), _core.UNLIMITED)

    def level_within(self, demand: Decimal) -> int:
        """The greatest flow, in units, that doesn't pass a demand."""
        steps = math.floor(self._precision.demand_steps(demand))
        return min(steps // self._steps_per_unit, _core.UNLIMITED)

    def exact_amount(self, units: int) -> Decimal:
        return Decimal(units * self._steps_per_unit).scaleb(self._precision.exponent, ARITHMETIC)

    def amount(self, units: float) -> float:
        """A flow in the user's terms, correctly rounded."""
        if abs(units) >= _core.UNLIMITED:
            return math.inf
        if isinstance(units, int):
            return units * self._unit.numerator / self._unit.denominator
        return float(Fraction(units) * self._unit)


class Loss(NamedTuple):
    """Rounding may have lowered F by this share of it, but by no more than `most`."""

    share: Decimal
    most: Decimal


class Grains(Scale):
    """Counts F in a power of ten, where it may fall between the capacities' units.

    F is rounded down to it, and so is a demand, so that one which F just meets stays met. For the
    same reason a demand is eased by the `losses` of F to digits that the input has dropped.
    """

    def __init__(self, exponent: int, losses: tuple[Loss, ...] = ()) -> None:
        self.exponent = exponent
        self._unit = Fraction(10) ** exponent
        self._losses = losses

    def level(self, demand: Decimal) -> int:
        is_float = len(demand.normalize(ARITHMETIC).as_tuple().digits) > SIGNIFICANT_DIGITS + 2
        eased = ARITHMETIC.multiply(demand, 1 - FLOAT_NOISE) if is_float else demand
        for share, most in self._losses:
            eased = ARITHMETIC.subtract(eased, min(ARITHMETIC.multiply(share, demand), most))
        return max(self.level_within(eased), 1 if demand else 0)

    def level_within(self, demand: Decimal) -> int:
        return min(count_in(demand, self.exponent), _core.UNLIMITED)

    def exact_amount(self, units: int) -> Decimal:
        return Decimal(units).scaleb(self.exponent, ARITHMETIC)


class NearestGrains(Grains):
    """For an F that comes as floats: it and the demands go to the nearest grain, past any noise."""

    def count(self, amount: Decimal) -> int:
        return round(amount.scaleb(-self.exponent, ARITHMETIC))

    def level(self, demand: Decimal) -> int:
        if demand and not self.count(demand):
            raise InputError(
                f"the demand {demand} is too small beside the criterion's greatest value, of which "
                f"{SIGNIFICANT_DIGITS} digits are kept"
            )
        return self.level_within(demand)

    def level_within(self, demand: Decimal) -> int:
        return min(self.count(demand), _core.UNLIMITED)


def count_in(amount: Decimal, exponent: int) -> int:
    """In a power of ten, rounded down; but a float that stands for a short decimal is that."""
    if len(amount.as_tuple().digits) > _FLOAT.prec:
        short = _FLOAT.normalize(amount)
        amount = short if len(short.as_tuple().digits) <= SIGNIFICANT_DIGITS else amount
    return math.floor(amount.scaleb(-exponent, ARITHMETIC))
