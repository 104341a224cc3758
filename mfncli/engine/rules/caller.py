"""Calling the user's own function: its values as whole numbers, and what is wrong with them."""

from __future__ import annotations

import math
import numbers
import reprlib
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any, NoReturn

from mfncli.engine.scale import NearestGrains
from mfncli.engine.watch import Carried
from mfncli.errors import InputError
from mfncli.model.precision import SIGNIFICANT_DIGITS
from mfncli.model.question import Criterion
from mfncli.model.values import ARITHMETIC

Vector = tuple[float, ...]

_MOST_SHOWN = 12  # components of a vector
_NOISE = 1  # in grains: it can tip the rounding of equal values either way


class Caller:
    """Making one calls the function at the best vector, which sets the scale, and at the worst.

    After that only the kernel calls it, from one thread at a time.
    """

    def __init__(
        self, function: Criterion, names: Sequence[str], worst: Vector, best: Vector
    ) -> None:
        self._function, self._names, self._best = function, names, best
        self._failure: BaseException | None = None
        self._top = top = self._read(best, function(best))
        bottom = top if worst == best else self._read(worst, function(worst))
        self.scale = NearestGrains((top.adjusted() if top else 0) + 1 - SIGNIFICANT_DIGITS)
        self.most = self.scale.count(top)
        # If the best value is negative, then the worst is too, or else there is a fall.
        self.least = min(self._count(worst, bottom), self.most)

    def __call__(self, vector: Vector) -> int:
        """Once it has failed, it fails the same way for every thread that was waiting."""
        if self._failure is None:
            try:
                return self._count(vector, self._read(vector, self._function(vector)))
            except BaseException as error:
                self._failure = error
        raise Carried(self._failure)

    def report_fall(self, below: Vector, more: int, above: Vector, less: int) -> NoReturn:
        amount = self.scale.exact_amount
        self._failure = self._fall(below, amount(more), above, amount(less))
        raise Carried(self._failure)

    def _read(self, vector: Vector, given: object) -> Decimal:
        value = _as_decimal(given)
        if value is None or value.is_nan() or math.isinf(value):
            raise self._bad_value(vector, reprlib.repr(given) if value is None else _shown(value))
        return value

    def _count(self, vector: Vector, value: Decimal) -> int:
        count = self.scale.count(value)
        # The kernel would see this fall too, but the value may not fit its integers.
        if count > self.most + _NOISE:
            raise self._fall(vector, value, self._best, self._top)
        if count < 0:
            raise self._bad_value(vector, _shown(value))
        return count

    def _bad_value(self, vector: Vector, shown: str) -> InputError:
        places = range(len(vector))
        if len(vector) <= _MOST_SHOWN:
            where = self._listed(vector, places)
        elif lowered := [i for i in places if vector[i] != self._best[i]]:
            where = f"{self._listed(vector, lowered)}, with any others at their best"
        else:
            where = f"the best vector, {self._listed(vector, places)}"
        return InputError(
            f"the criterion must return a finite number that isn't negative, but it returned "
            f"{shown} at {where}"
        )

    def _fall(self, below: Vector, more: Decimal, above: Vector, less: Decimal) -> InputError:
        places = [i for i in range(len(below)) if below[i] != above[i]]
        rest = ", with the other components the same" * (len(places) < len(below))
        return InputError(
            f"the criterion falls as a capacity rises, but it must be monotone: it is "
            f"{_shown(more)} at {self._listed(below, places)} and "
            f"{_shown(less)} at {self._listed(above, places)}{rest}"
        )

    def _listed(self, vector: Vector, places: Sequence[int]) -> str:
        parts = [f"{self._names[i]}={vector[i]:.12g}" for i in places[:_MOST_SHOWN]]
        if len(places) > _MOST_SHOWN:
            parts.append(f"and {len(places) - _MOST_SHOWN:,} more")
        return f"({', '.join(parts)})"


def _as_decimal(given: Any) -> Decimal | None:
    """A float counts as the decimal that it prints as, just as a demand does."""
    if isinstance(given, float):
        return Decimal(float.__repr__(given))
    if isinstance(given, int | Decimal):
        return Decimal(given)
    if isinstance(given, numbers.Rational):
        return ARITHMETIC.divide(int(given.numerator), int(given.denominator))
    if isinstance(given, numbers.Real):
        with suppress(ValueError):
            return _as_decimal(float(str(given)))
        return _as_decimal(float(given))
    # NumPy's booleans and arrays of no dimensions are no numbers, but hold one.
    if getattr(given, "shape", None) == () and isinstance(item := given.item(), int | float):
        return _as_decimal(item)
    return None


def _shown(value: Decimal) -> str:
    return "nan" if value.is_nan() else f"{float(value) or 0:.{SIGNIFICANT_DIGITS + 1}g}"
