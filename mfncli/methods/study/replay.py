"""Exact answers for all scenarios, from one record of the sweep."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mfncli.engine import _core
from mfncli.engine.run import Run, Stop
from mfncli.methods import whole
from mfncli.methods.outcome import Masses, Outcome
from mfncli.methods.study.family import Family

Groundworks = defaultdict[int | None, _core.Groundwork]  # by level, or None for all together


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


def replay(family: Family, seconds: float, groundwork: Groundworks, run: Run) -> Replayed:
    """If the record can be made in `seconds`, as many scenarios as there is time for."""
    union, count = family.union, family.count
    if settled := whole.settled("sweep", union):
        flows, everywhere = settled.low.flows, np.ones(count, bool)
        return Replayed(flows, np.ones((count, 1)), everywhere, settled.all_levels, True, None)
    levels = union.open_levels()
    if not union.blueprint.rule:
        return _replay_at(family, levels, seconds, groundwork[None], run)
    if not levels or not all(map(union.kernel.can_sweep, levels)):
        return nothing(family)._replace(stopped_by="width")
    return _replay_each_level(family, levels, seconds, groundwork, run)


def _replay_at(
    family: Family, levels: list[int], seconds: float, groundwork: _core.Groundwork, run: Run
) -> Replayed:
    union = family.union
    found = family.tables.solve(union.kernel, levels, seconds, groundwork, run.control)
    done = np.array(found.done, bool)
    stopped_by = None if done.all() else run.reason(found.obstacle)
    if not done.any():
        return nothing(family)._replace(is_recorded=found.recorded, stopped_by=stopped_by)
    masses = np.asarray(found).reshape(family.count, -1)
    return Replayed(found.flows, masses, done, union.levels is None, True, stopped_by)


def _replay_each_level(
    family: Family, levels: list[int], seconds: float, groundwork: Groundworks, run: Run
) -> Replayed:
    """Under a rule each level has a record of its own. The masses are as in `Masses.of_tails`."""
    met, missed = np.zeros((2, family.count, len(levels) + 2))
    met[:, 0] = missed[:, -1] = 1
    done, stopped_by = np.ones(family.count, bool), None
    for column, level in enumerate(levels, 1):
        share = min(1, 2 / (len(levels) + 1 - column))
        its = _replay_at(family, [level], share * seconds, groundwork[level], run.part(share))
        if not its.done.any():
            return its
        is_met = np.array(its.flows) >= level
        met[:, column], missed[:, column] = (its.masses[:, at].sum(1) for at in (is_met, ~is_met))
        done, stopped_by = done & its.done, stopped_by or its.stopped_by
    masses = np.where(missed[:, 1:] < met[:, :-1], np.diff(missed), -np.diff(met)).clip(0)
    flows = [family.union.kernel.least_flow, *levels]
    return Replayed(flows, masses, done, False, True, stopped_by)
