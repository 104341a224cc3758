"""The weighted mean of a study's scenarios."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from mfncli.analyses.by_level import ENDS, PESSIMISTIC, Numbers, column_of, outcome_from
from mfncli.analyses.result import Result
from mfncli.engine.run import Stop
from mfncli.methods.outcome import Masses, Outcome


class Mixture:
    """The weights that are added must come to 1."""

    def __init__(self) -> None:
        self._exact: dict[int, float] = defaultdict(float)
        self._low: dict[int, float] = defaultdict(float)  # of those that are known only this far
        self._high: dict[int, float] = defaultdict(float)
        self._results: list[tuple[float, Result]] = []
        self._methods: set[str] = set()
        self._all_levels = True

    def add_exact(self, weight: float, outcome: Outcome) -> None:
        for flow, mass in zip(*outcome.low, strict=True):
            self._exact[flow] += weight * mass
        self._methods.add(outcome.method)
        self._all_levels &= outcome.all_levels

    def add_inexact(self, weight: float, result: Result) -> None:
        """The result must hold at every level that the mixture is asked for."""
        self._results.append((weight, result))
        self._methods.add(result.method)

    def add_unknown(self, weight: float, least: int, most: int) -> None:
        self._low[least] += weight
        self._high[most] += weight

    def outcome(self, stopped_by: Stop | None) -> Outcome:
        method = min(self._methods) if len(self._methods) == 1 else "auto"
        if not (self._results or self._low):
            masses = _masses(self._exact)
            return Outcome(method, masses, masses, all_levels=self._all_levels)
        results = [result for _, result in self._results]
        flows = {*self._exact, *self._low, *self._high}
        return outcome_from(method, self._mean, results, flows, stopped_by)

    def _mean(self, key: str, levels: Sequence[int]) -> Numbers:
        """The mean of ranges is a range of the mean.

        That goes for intervals too: however the errors are correlated, the standard error of a
        weighted mean is at most the weighted mean of theirs.
        """
        # The weights add up to 1 only to within rounding, and a certainty must stay one.
        total, whole = self._of_masses(key, levels), self._of_masses("lower", [0])
        for weight, result in self._results:
            total += weight * column_of(result, key, levels)
            whole += weight
        return np.minimum(total / whole, 1)

    def _of_masses(self, key: str, levels: Sequence[int]) -> Numbers:
        if key in ENDS:
            low, high = (self._of_masses(end, levels) for end in ENDS[key])
            return (low + high) / 2
        flows, masses = _masses(self._exact, self._low if key in PESSIMISTIC else self._high)
        rows = np.searchsorted(flows, levels)
        if key[0] == "Q":
            return np.cumsum([0.0, *masses])[rows]
        return np.cumsum([0.0, *masses[::-1]])[::-1][rows]


def _masses(*parts: dict[int, float]) -> Masses:
    flows = sorted(set().union(*parts))
    return Masses(flows, [sum(part.get(flow, 0.0) for part in parts) for flow in flows])
