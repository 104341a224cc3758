"""Reductions, then a sweep over what they leave."""

from __future__ import annotations

import math
from functools import partial

from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run
from mfncli.methods import shortfalls, whole
from mfncli.methods.conditionals import Conditionals
from mfncli.methods.method import Method
from mfncli.methods.outcome import Outcome
from mfncli.methods.shortfalls import Shortfalls
from mfncli.model.loads import Loads
from mfncli.model.question import Topic


class Sweeper:
    """Sweeps one problem any number of times, and reduces and orders it only for the first.

    A sweep that is sent to a cluster's worker starts afresh there.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._groundwork = _core.Groundwork()

    def sweep(
        self,
        run: Run,
        exact_seconds: float = math.inf,
        bounding_share: float = 1,
        enough: float = 0,
    ) -> Outcome:
        """Exact if that takes at most `exact_seconds`, or else bounds from a share of the rest.

        It ends sooner if they are no wider than `enough`.
        """
        enclose = partial(_by_sweep, (exact_seconds, bounding_share, enough), self._groundwork)
        return whole.solve("sweep", enclose, self._problem, run)


def _by_sweep(
    budget: tuple[float, float, float],
    groundwork: _core.Groundwork,
    kernel: _core.Problem,
    levels: list[int],
    control: _core.Control,
) -> _core.Enclosure:
    top, top_only = max(levels, default=kernel.most_flow), len(levels) == 1
    return _core.solve_by_sweep(kernel, top, top_only, *budget, groundwork, control)


def solve(problem: Problem, run: Run) -> Outcome:
    return Sweeper(problem).sweep(run)


def condition(problem: Problem, run: Run, time_share: float = 1) -> Conditionals:
    """One pass forward, within a share of the time left, and one backward."""
    assert problem.level is not None
    seconds = time_share * run.control.seconds_left()
    found = _core.find_conditionals(problem.kernel, problem.level, seconds, run.control)
    if not found.exact:
        return Conditionals("sweep", stopped_by=run.reason(found.obstacle))
    given = [[(each.met, each.missed) for each in part] for part in found.given]
    return Conditionals("sweep", (found.overall.met, found.overall.missed), given)


def weigh(problem: Problem, loads: Loads, run: Run) -> Shortfalls:
    return shortfalls.bound(problem, loads, solve, run, by_each_load=True)


METHOD = Method(
    {
        Topic.RELIABILITY,
        Topic.IMPORTANCE,
        Topic.ADEQUACY,
        Topic.TERMINALS,
        Topic.RISKS,
        Topic.LIMITS,
    },
    solve,
    condition,
    weigh,
)
