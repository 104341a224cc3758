"""What a method finds out about F, in the kernel's units."""

from __future__ import annotations

import operator
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, NamedTuple

from mfncli.engine import _core
from mfncli.engine.run import Stop


class Masses(NamedTuple):
    """A distribution of flow values, which rise."""

    flows: list[int]
    probabilities: list[float]

    def plus(self, flow: int, probability: float) -> Masses:
        masses = dict(zip(self.flows, self.probabilities, strict=True))
        masses[flow] = masses.get(flow, 0.0) + probability
        flows = sorted(masses)
        return Masses(flows, [masses[flow] for flow in flows])

    def tails(self, levels: Sequence[int]) -> tuple[list[float], list[float]]:
        """Pr(F >= level) and Pr(F < level), each added up from its own end to keep its digits."""
        below = list(accumulate(self.probabilities, initial=0.0))
        above = list(accumulate(self.probabilities[::-1], initial=0.0))[::-1]
        rows = [bisect_left(self.flows, level) for level in levels]
        # The totals differ from 1 only by rounding. Dividing by them makes a certainty exactly 1.
        return [above[row] / above[0] for row in rows], [below[row] / below[-1] for row in rows]

    def at(self, levels: Sequence[int]) -> list[float]:
        """Pr(F = level)."""
        masses = dict(zip(self.flows, self.probabilities, strict=True))
        return [min(masses.get(level, 0.0), 1.0) for level in levels]


class Estimate(NamedTuple):
    flows: list[int]  # the values that were seen
    at: Callable[[list[int]], list[_core.LevelEstimate]]
    details: dict[str, Any]


@dataclass(frozen=True)
class Outcome:
    """F is for certain no worse than `low` and no better than `high`: one object if it's exact."""

    method: str
    low: Masses
    high: Masses
    stopped_by: Stop | None = None
    all_levels: bool = True  # or else only R at the demand means anything
    details: dict[str, Any] = field(default_factory=dict)  # the method's own fields of a Result
    estimate: Estimate | None = None

    @property
    def exact(self) -> bool:
        return self.low is self.high

    def width(self, level: int | None) -> float:
        """Of the bounds at this level, or the greatest at any."""
        levels = [*self.low.flows, *self.high.flows] if level is None else [level]
        return float(max(map(operator.sub, self.low.tails(levels)[1], self.high.tails(levels)[1])))
