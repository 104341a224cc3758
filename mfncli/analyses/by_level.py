"""What follows from other results, level by level: for a mixture, or a point between two others."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mfncli.analyses.result import Result
from mfncli.engine.run import Stop
from mfncli.methods.outcome import Estimate, Masses, Outcome, Ranges

Numbers = NDArray[np.float64]
Column = Callable[[str, Sequence[int]], Numbers]  # one of a level's fields, at some levels

# Without an estimate, the bounds stand in for the interval, and their middle for the value.
STAND_INS = {"ci_low": "lower", "ci_high": "upper", "Q_ci_low": "Q_lower", "Q_ci_high": "Q_upper"}
ENDS = {"R": ("lower", "upper"), "Q": ("Q_lower", "Q_upper")}
PESSIMISTIC = ("lower", "ci_low", "Q_upper", "Q_ci_high")

_MOST_LEVELS = 10_000
_ESTIMATE = ("R", "ci_low", "ci_high", "Q", "Q_ci_low", "Q_ci_high")


def column_of(result: Result, key: str, levels: Sequence[int]) -> Numbers:
    columns = result._columns
    if key in ENDS and key not in columns:
        low, high = (column_of(result, end, levels) for end in ENDS[key])
        return (low + high) / 2
    own = np.append(columns[key if key in columns else STAND_INS[key]], float(key[0] == "Q"))
    return own[np.searchsorted(result._units, levels)]


def outcome_from(
    method: str, column: Column, results: Sequence[Result], flows: set[int], stopped_by: Stop | None
) -> Outcome:
    """It is an estimate if any of the results is. `flows` are worth listing beside theirs."""

    def at(levels: list[int]) -> list[list[float]]:
        return list(np.column_stack([column(key, levels) for key in _ESTIMATE]).tolist())

    estimate = None
    if sampled := [result for result in results if result.samples]:
        details = {"seed": sampled[0].seed, "confidence": sampled[0].confidence}
        samples = sum(result.samples or 0 for result in sampled)
        estimate = Estimate([], at, {"samples": samples, **details})
    rising = sorted(flows.union(*(result._units for result in results)))
    listed = set(rising[:: len(rising) // _MOST_LEVELS + 1])
    nothing = Masses([], []), Masses([], [])
    return _ByLevel(method, *nothing, stopped_by, estimate=estimate, column=column, listed=listed)


def between(worse: Result, better: Result, share: float, stopped_by: Stop | None) -> Outcome:
    """F lies between theirs. An estimate is interpolated, `share` of the way to the better."""

    def column(key: str, levels: Sequence[int]) -> Numbers:
        if key not in ENDS:
            return column_of(worse if key in PESSIMISTIC else better, key, levels)
        low, high = (column_of(result, key, levels) for result in (worse, better))
        return (1 - share) * low + share * high

    method = "sample" if worse.samples or better.samples else worse.method
    return outcome_from(method, column, [worse, better], set(), stopped_by)


@dataclass(frozen=True, kw_only=True)
class _ByLevel(Outcome):
    """Known by its ranges at each level, and not by two distributions."""

    column: Column
    listed: set[int]

    def flows(self) -> set[int]:
        return self.listed

    def ranges(self, levels: Sequence[int]) -> Ranges:
        return Ranges(*(self.column(key, levels).tolist() for key in Ranges._fields))
