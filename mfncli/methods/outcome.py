"""What a method finds out about F, in the kernel's units."""

from __future__ import annotations

import math
import operator
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from mfncli.engine.run import Stop


class Masses(NamedTuple):
    """A distribution of flow values, which rise."""

    flows: list[int]
    probabilities: list[float]

    @classmethod
    def of_tails(cls, flows: list[int], met: Sequence[float], missed: Sequence[float]) -> Masses:
        """From R and Q at each flow, by differences of the smaller, which has more digits."""
        steps = pairwise([*zip(met, missed, strict=True), (0.0, 1.0)])
        return cls(
            flows,
            [
                max(q_next - q if q_next < r else r - r_next, 0.0)
                for (r, q), (r_next, q_next) in steps
            ],
        )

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

    def between(self, least: int, most: int) -> float:
        first, end = bisect_left(self.flows, least), bisect_left(self.flows, most + 1)
        return math.fsum(self.probabilities[first:end])

    def at(self, levels: Sequence[int]) -> list[float]:
        """Pr(F = level)."""
        masses = dict(zip(self.flows, self.probabilities, strict=True))
        return [min(masses.get(level, 0.0), 1.0) for level in levels]


class Estimate(NamedTuple):
    flows: list[int]  # the levels worth listing
    at: Callable[[list[int]], list[list[float]]]  # R, its interval, Q and its interval
    details: dict[str, Any]


class Ranges(NamedTuple):
    """Bounds on R and on Q, by level."""

    lower: list[float]
    upper: list[float]
    Q_lower: list[float]
    Q_upper: list[float]


@dataclass(frozen=True)
class Outcome:
    """F is for certain no worse than `low` and no better than `high`: one object if it's exact."""

    method: str
    low: Masses
    high: Masses
    stopped_by: Stop | None = None
    all_levels: bool = True  # or else only R at the demands means anything
    details: dict[str, Any] = field(default_factory=dict)  # the method's own fields of a Result
    estimate: Estimate | None = None
    others: tuple[tuple[Masses, Masses], ...] = ()  # more such pairs, which hold as well

    @property
    def exact(self) -> bool:
        return self.low is self.high

    @property
    def pairs(self) -> tuple[tuple[Masses, Masses], ...]:
        return (self.low, self.high), *self.others

    def flows(self) -> set[int]:
        return {flow for pair in self.pairs for masses in pair for flow in masses.flows}

    def ranges(self, levels: Sequence[int]) -> Ranges:
        lows = [low.tails(levels) for low, _ in self.pairs]
        highs = lows if self.exact else [high.tails(levels) for _, high in self.pairs]

        def best(
            choose: Any, tails: list[tuple[list[float], list[float]]], side: int
        ) -> list[float]:
            columns = [pair[side] for pair in tails]
            return list(map(choose, *columns)) if columns[1:] else columns[0]

        return Ranges(
            best(max, lows, 0), best(min, highs, 0), best(max, highs, 1), best(min, lows, 1)
        )

    def width(self, levels: Sequence[int] | None) -> float:
        """The greatest of the bounds at these levels, or at any."""
        ranges = self.ranges(list(self.flows()) if levels is None else levels)
        return float(max(map(operator.sub, ranges.Q_upper, ranges.Q_lower)))

    def joined(self, other: Outcome, levels: Sequence[int] | None) -> Outcome:
        """What the two say together, under the name of the narrower. This one says why it ended."""
        if self.exact or other.exact:
            return self if self.exact else other
        first, second = sorted((self, other), key=lambda outcome: outcome.width(levels))
        return replace(first, others=(*first.others, *second.pairs), stopped_by=self.stopped_by)
