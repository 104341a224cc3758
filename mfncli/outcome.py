"""What a method finds out about F, in the kernel's units."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from mfncli.run import Stop
from mfncli.tasks import Floats, Flows


class Masses(NamedTuple):
    """A distribution of flow values, which rise and may repeat."""

    flows: Flows
    probabilities: Floats

    def plus(self, flow: int, probability: float) -> Masses:
        at = int(np.searchsorted(self.flows, flow))
        return Masses(
            np.insert(self.flows, at, flow), np.insert(self.probabilities, at, probability)
        )

    def tails(self, levels: Flows) -> tuple[Floats, Floats]:
        """Pr(F >= level) and Pr(F < level), each added up from its own end to keep its digits."""
        below = np.concatenate(([0.0], np.cumsum(self.probabilities)))
        above = np.concatenate((np.cumsum(self.probabilities[::-1])[::-1], [0.0]))
        at = np.searchsorted(self.flows, levels)
        # The totals differ from 1 only by rounding. Dividing by them makes a certainty exactly 1.
        return above[at] / above[0], below[at] / below[-1]

    def at(self, levels: Flows) -> Floats:
        """Pr(F = level)."""
        totals = np.zeros(len(levels) + 1)
        rows = np.searchsorted(levels, self.flows)
        rows[np.append(levels, -1)[rows] != self.flows] = len(levels)
        np.add.at(totals, rows, self.probabilities)
        return totals[:-1]


@dataclass(frozen=True)
class Outcome:
    """F is for certain no worse than `low` and no better than `high`: one object if it's exact."""

    method: str
    low: Masses
    high: Masses
    stopped_by: Stop | None = None
    all_levels: bool = True  # or else only R at the demand means anything
    details: dict[str, Any] = field(default_factory=dict)  # the method's own fields of a Result

    @property
    def exact(self) -> bool:
        return self.low is self.high
