"""Reductions, then a sweep over what they leave."""

from __future__ import annotations

import math

from mfncli.engine.run import Run
from mfncli.methods import whole
from mfncli.methods.outcome import Outcome
from mfncli.model.network import Network


def solve(
    network: Network,
    level: int | None,
    run: Run,
    exact_seconds: float = math.inf,
    bounding_share: float = 1,
) -> Outcome:
    """Exact if that takes at most `exact_seconds`, or else bounds from a share of the time left."""
    return whole.solve(
        "sweep", "solve_by_sweep", network, level, run, exact_seconds, bounding_share
    )
