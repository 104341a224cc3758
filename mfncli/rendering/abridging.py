"""Choosing the levels that show the shape of a long table."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

SHOWN = 30
MOST_WHOLE = 40  # a table a little longer than SHOWN isn't worth cutting


def telling_rows(demands: Sequence[float], missed: Sequence[float]) -> list[int]:
    """Evenly spaced along the curve of Q against d, on which decades of Q and of R count too."""
    positive = [chance for q in missed for chance in (q, 1 - q) if chance > 0] or [1.0]
    floor = min(positive) / 2
    axes = [
        _spread(demands),
        _spread(missed),
        _spread([math.log(max(q, floor)) - math.log(max(1 - q, floor, 1e-16)) for q in missed]),
    ]
    steps = [
        sum(abs(b - a) for a, b in zip(*pair, strict=True))
        for pair in pairwise(zip(*axes, strict=True))
    ]
    # A jump uses up no more than one row's share, so that the rest go where they tell more.
    most = sum(steps)
    for _ in range(SHOWN):
        most = sum(min(step, most) for step in steps) / (SHOWN - 1)
    lengths = accumulate((min(step, most) / most if most else 0 for step in steps), initial=0.0)
    firsts: dict[int, int] = {}
    for row, length in enumerate(lengths):
        firsts.setdefault(int(length + 1e-9), row)
    return sorted({*firsts.values(), len(demands) - 1})


def _spread(numbers: Sequence[float]) -> list[float]:
    """From 0 to 1."""
    least, span = min(numbers), max(numbers) - min(numbers)
    return [(number - least) / (span or 1) for number in numbers]
