"""The indirect method: all d-MPs, then a sum of disjoint products."""

from __future__ import annotations

from mfncli.methods import whole
from mfncli.network import Network
from mfncli.outcome import Outcome
from mfncli.run import Run


def solve(network: Network, level: int | None, run: Run) -> Outcome:
    return whole.solve("dmp", "solve_by_paths", network, level, run)
