"""Sparse linear equations, solved exactly."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

_CONSTANT = -1  # stands for the right-hand side among an equation's unknowns


class Singular(ArithmeticError):
    pass


class Vector(NamedTuple):
    numerators: dict[int, int]
    denominator: int  # above 0


def solve(equations: Iterable[tuple[dict[int, int], int]], check: Callable[[], None]) -> Vector:
    """Each has its coefficients by unknown, and its right-hand side. The dicts are used up.

    The shortest equation is eliminated first. A flow's are mostly triangular, so few fill in.
    """
    left: dict[int, dict[int, int]] = {}
    places: dict[int, set[int]] = {}
    for place, (equation, constant) in enumerate(equations):
        for unknown in equation:
            places.setdefault(unknown, set()).add(place)
        equation[_CONSTANT] = constant
        left[place] = equation
    queue = sorted((len(equation), place) for place, equation in left.items())
    pivots = []
    while left:
        size, place = heapq.heappop(queue)
        if place not in left or size != len(left[place]):
            continue
        equation = left.pop(place)
        unknowns = [unknown for unknown in equation if unknown != _CONSTANT]
        if not unknowns:
            raise Singular
        for unknown in unknowns:
            places[unknown].remove(place)
        pivot = min(unknowns, key=lambda unknown: len(places[unknown]))
        pivots.append((pivot, equation))
        for other in list(places[pivot]):
            reduced = left[other] = _eliminated(pivot, left[other], equation)
            for unknown in unknowns:
                (places[unknown].add if unknown in reduced else places[unknown].discard)(other)
            heapq.heappush(queue, (len(reduced), other))
        check()
    return _substituted(reversed(pivots))


def _eliminated(pivot: int, equation: dict[int, int], by: dict[int, int]) -> dict[int, int]:
    own, other = by[pivot], equation[pivot]
    if own != other:
        equation = {unknown: own * n for unknown, n in equation.items()}
    for unknown, n in by.items():
        equation[unknown] = equation.get(unknown, 0) - (n if own == other else other * n)
    common = math.gcd(*equation.values()) or 1
    return {key: n // common for key, n in equation.items() if n or key == _CONSTANT}


def _substituted(pivots: Iterable[tuple[int, dict[int, int]]]) -> Vector:
    values = {_CONSTANT: -1}  # so this holds minus the denominator
    for pivot, equation in pivots:
        divisor = equation.pop(pivot)
        total = -sum(n * values[unknown] for unknown, n in equation.items())
        if (finer := abs(divisor) // math.gcd(total, divisor)) > 1:
            values = {unknown: n * finer for unknown, n in values.items()}
        values[pivot] = total * finer // divisor
    denominator = -values.pop(_CONSTANT)
    return Vector({unknown: n for unknown, n in values.items() if n}, denominator)
