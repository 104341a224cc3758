"""Reductions, then a sweep over what they leave."""

from __future__ import annotations

import math

from mfncli import _core
from mfncli.network import Network
from mfncli.outcome import Masses, Outcome
from mfncli.run import Run


def solve(
    network: Network,
    level: int | None,
    run: Run,
    exact_seconds: float = math.inf,
    bounding_share: float = 1,
) -> Outcome:
    """Exact if that takes at most `exact_seconds`, or else bounds from a share of the time left."""
    problem = network._problem
    if level is not None and not problem.least_flow < level <= problem.most_flow:
        settled = Masses([problem.least_flow], [1.0])
        return Outcome("sweep", settled, settled, all_levels=False)
    found = _core.solve_by_sweep(problem, level, exact_seconds, bounding_share, run.control)
    low = Masses(*found.low)
    if found.exact:
        return Outcome("sweep", low, low, all_levels=level is None)
    return Outcome("sweep", low, Masses(*found.high), run.reason(found.obstacle), level is None)
