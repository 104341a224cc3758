"""The indirect method: all d-MPs, then a sum of disjoint products."""

from __future__ import annotations

from mfncli.engine.run import Run
from mfncli.methods import whole
from mfncli.methods.outcome import Outcome
from mfncli.model.network import Network


def solve(network: Network, level: int | None, run: Run) -> Outcome:
    return whole.solve("dmp", "solve_by_paths", network, level, run)
