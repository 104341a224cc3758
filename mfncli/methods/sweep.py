"""Reductions, then a sweep over what they leave."""

from __future__ import annotations

import math
from functools import partial

from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run
from mfncli.methods import whole
from mfncli.methods.conditionals import Conditionals
from mfncli.methods.method import Method
from mfncli.methods.outcome import Outcome
from mfncli.model.question import Topic


class Sweeper:
    """Sweeps one problem any number of times, and reduces and orders it only for the first.

    A sweep that is sent to a cluster's worker starts afresh there.
    """

    def __init__(self, problem: Problem, run: Run) -> None:
        self._problem = problem
        self._run = run
        self._groundwork = _core.Groundwork()

    def sweep(self, exact_seconds: float = math.inf, bounding_share: float = 1) -> Outcome:
        """Exact if that takes at most `exact_seconds`, or else bounds from a share of the rest."""
        enclose = partial(_by_sweep, exact_seconds, bounding_share, self._groundwork)
        return whole.solve("sweep", enclose, self._problem, self._run)


def _by_sweep(
    exact_seconds: float,
    bounding_share: float,
    groundwork: _core.Groundwork,
    kernel: _core.Problem,
    level: int | None,
    control: _core.Control,
) -> _core.Enclosure:
    return _core.solve_by_sweep(kernel, level, exact_seconds, bounding_share, groundwork, control)


def solve(problem: Problem, run: Run) -> Outcome:
    return Sweeper(problem, run).sweep()


def condition(problem: Problem, run: Run, time_share: float = 1) -> Conditionals:
    """One pass forward, within a share of the time left, and one backward."""
    assert problem.level is not None
    seconds = time_share * run.control.seconds_left()
    found = _core.find_conditionals(problem.kernel, problem.level, seconds, run.control)
    if not found.exact:
        return Conditionals("sweep", stopped_by=run.reason(found.obstacle))
    given = [[(each.met, each.missed) for each in part] for part in found.given]
    return Conditionals("sweep", (found.overall.met, found.overall.missed), given)


METHOD = Method({Topic.RELIABILITY, Topic.IMPORTANCE}, solve, condition)
