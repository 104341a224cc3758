"""Exact answers for all scenarios, from one record of the sweep."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mfncli.engine import _core
from mfncli.engine.run import Run, Stop
from mfncli.methods import whole
from mfncli.methods.outcome import Masses, Outcome
from mfncli.methods.study.family import Family


class Replayed(NamedTuple):
    flows: list[int]
    masses: NDArray[np.float64]  # a row for each scenario, and a column for each flow
    done: NDArray[np.bool_]
    all_levels: bool
    is_recorded: bool
    stopped_by: Stop | None

    def outcome(self, masses: NDArray[np.float64]) -> Outcome:
        """Of one row, or of a mean of rows."""
        pairs = [pair for pair in zip(self.flows, masses.tolist(), strict=True) if pair[1]]
        found = Masses([flow for flow, _ in pairs], [mass for _, mass in pairs])
        return Outcome("sweep", found, found, all_levels=self.all_levels)


def nothing(family: Family) -> Replayed:
    count = family.count
    return Replayed([], np.zeros((count, 0)), np.zeros(count, bool), False, False, None)


def replay(family: Family, seconds: float, groundwork: _core.Groundwork, run: Run) -> Replayed:
    """If the record can be made in `seconds`, as many scenarios as there is time for."""
    union, count = family.union, family.count
    if settled := whole.settled("sweep", union):
        flows, everywhere = settled.low.flows, np.ones(count, bool)
        return Replayed(flows, np.ones((count, 1)), everywhere, settled.all_levels, True, None)
    found = family.tables.solve(union.kernel, union.open_levels(), seconds, groundwork, run.control)
    done = np.array(found.done, bool)
    stopped_by = None if done.all() else run.reason(found.obstacle)
    if not done.any():
        return nothing(family)._replace(is_recorded=found.recorded, stopped_by=stopped_by)
    masses = np.asarray(found).reshape(count, -1)
    return Replayed(found.flows, masses, done, union.levels is None, True, stopped_by)
