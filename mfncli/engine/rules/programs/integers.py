"""Whole numbers under upper limits, found or ruled out whatever the size of the coefficients.

HiGHS is given only small integers, so that a row is either kept or broken by at least 1, which no
tolerance hides. What it is given always allows every true solution, so it can be believed when it
finds none; and what it finds is checked. A row is first cut to its leading digits, or left out if
it is far from binding. If it is then broken it gets more digits, as rows joined by carries. Large
counts are measured from a point near which they should lie.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from mfncli.engine import _core
from mfncli.engine.rules.programs.highs import Variable, solve_mixed, undecided

_DIGIT_BITS = 10
_DIGIT = 1 << _DIGIT_BITS
_FAR = 100_000  # counts
_ANY_SOLUTION = 1e9  # as a gap


class Row(NamedTuple):
    coefficients: dict[int, int]  # by variable. Only a row of 1 and -1 may have any below 0
    limit: int

    def slack(self, counts: Sequence[int]) -> int:
        return self.limit - sum(n * counts[j] for j, n in self.coefficients.items())

    @property
    def largest(self) -> int:
        return max(map(abs, self.coefficients.values()), default=1)


def whole_row(coefficients: Mapping[int, Fraction | int], limit: int) -> Row:
    """With no common factor left, which rounds the limit down."""
    finer = math.lcm(*(n.denominator for n in coefficients.values()))
    whole = {j: n.numerator * (finer // n.denominator) for j, n in coefficients.items()}
    common = math.gcd(*whole.values()) or 1
    return Row({j: n // common for j, n in whole.items()}, limit * finer // common)


def find_counts(
    rows: Sequence[Row], costs: Sequence[int], near: Sequence[int], query: _core.Query
) -> list[int] | None:
    """Counts from 0 up that keep all the rows, and cost little; or None if there are none."""
    if not near:
        return None if any(row.limit < 0 for row in rows) else []
    origin = list(near) if max(near) > _FAR else [0] * len(near)
    costs = [0] * len(costs) if any(origin) else costs
    rows = [*rows, *(Row({j: -1}, 0) for j, count in enumerate(origin) if count > _FAR)]
    digits = [int(row.slack(origin) <= _FAR * row.largest) for row in rows]
    while True:
        counts = _solve_leading(zip(rows, digits, strict=True), costs, origin, query)
        if counts is None:
            return None
        broken = [i for i, row in enumerate(rows) if row.slack(counts) < 0]
        if not broken:
            return counts
        if all(digits[i] * _DIGIT_BITS >= rows[i].largest.bit_length() for i in broken):
            raise undecided("its whole numbers break a limit")
        for i in broken:
            digits[i] = 2 * digits[i] or 1


def _solve_leading(
    rows: Iterable[tuple[Row, int]], costs: Sequence[int], near: Sequence[int], query: _core.Query
) -> list[int] | None:
    origin = list(near)
    small = [part for row, digits in rows if digits for part in _split(row, digits, origin)]
    carries = [0] * (len(origin) - len(near))
    variables = [
        Variable(cost, -count if count <= _FAR else -math.inf)
        for cost, count in zip([*costs, *carries], origin, strict=True)
    ]
    shifted = [(row.coefficients, float(row.slack(origin))) for row in small]
    found = solve_mixed(variables, shifted, _ANY_SOLUTION, query)
    if found is None:
        return None
    return [count + round(step) for count, step in zip(near, found, strict=False)]


def _split(row: Row, digits: int, origin: list[int]) -> list[Row]:
    """Its leading digits, as a row for each. The carries are new variables, added to `origin`."""
    bits = row.largest.bit_length()
    dropped = max(bits - digits * _DIGIT_BITS, 0)
    coefficients = {j: n >> dropped for j, n in row.coefficients.items()}
    limit = row.limit >> dropped
    parts = []
    carried: dict[int, int] = {}
    for _ in range((bits - dropped - 1) // _DIGIT_BITS):
        low = Row({j: n % _DIGIT for j, n in coefficients.items()} | carried, limit % _DIGIT)
        carry = len(origin)
        origin.append(-(low.slack(origin) // _DIGIT))
        parts.append(Row(low.coefficients | {carry: -_DIGIT}, low.limit))
        coefficients = {j: n // _DIGIT for j, n in coefficients.items()}
        limit, carried = limit // _DIGIT, {carry: 1}
    return [*parts, Row(coefficients | carried, limit)]
