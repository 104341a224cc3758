"""Reductions, then a sweep over what they leave."""

from __future__ import annotations

import math
from functools import partial
from itertools import filterfalse

from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run
from mfncli.errors import InputError
from mfncli.methods import shortfalls, whole
from mfncli.methods.by_level import gathered
from mfncli.methods.conditionals import Conditionals
from mfncli.methods.method import Method
from mfncli.methods.outcome import Outcome
from mfncli.methods.shortfalls import Shortfalls
from mfncli.model.jsonable import plain
from mfncli.model.loads import Loads
from mfncli.model.question import Topic

_EXACT_SHARE = 0.6  # of the time, to find the easy levels before the hard ones are bounded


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


class LevelSweeper:
    """For a problem with a rule, where each level is a sweep of its own, if it can be swept."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        levels = filter(problem.kernel.can_sweep, problem.open_levels())
        self._sweepers = {level: Sweeper(problem.at_levels([level])) for level in levels}
        self.exact: dict[int, Outcome] = {}

    def sweep(
        self,
        run: Run,
        exact_seconds: float = math.inf,
        bounding_share: float = 1,
        enough: float = 0,
    ) -> Outcome:
        """As `Sweeper.sweep`. The levels share the time, and those that are exact stay so."""
        problem = self._problem
        unknown = whole.unknown("sweep", problem, run, _core.Obstacle.WIDTH)
        if not problem.open_levels():
            return whole.settled("sweep", problem) or unknown
        found = dict.fromkeys(problem.open_levels(), unknown)
        waiting = [level for level in self._sweepers if level not in self.exact]
        for done, level in enumerate(waiting):
            # Most levels take far less than their share, so each may take that of two.
            share = min(1, (1 + (not bounding_share)) / (len(waiting) - done))
            its = self._sweepers[level].sweep(
                run.part(share), share * exact_seconds, bounding_share, enough
            )
            (self.exact if its.exact else found)[level] = its
        return gathered(problem, found | self.exact)


def sweeper_for(problem: Problem) -> Sweeper | LevelSweeper:
    return LevelSweeper(problem) if problem.blueprint.rule else Sweeper(problem)


def check(problem: Problem) -> None:
    if not problem.blueprint.rule or whole.settled("sweep", problem):
        return
    advice = "; use --method auto, boxes or sample"
    if problem.levels is None:
        raise InputError(
            f"under limits a sweep takes listed levels, and finds no firm flow{advice}"
        )
    refused = set(filterfalse(problem.kernel.can_sweep, problem.open_levels()))
    if refused:
        demand = next(d for d in problem.demands or () if problem.scale.level(d) in refused)
        raise InputError(
            f"a sweep can't take d = {plain(demand)} here. It follows one "
            "limit between a source and a sink: a budget or a deadline, with a flow of at most 100 "
            "times the capacities' common unit; a deadline with --paths 1; or a length or hops, "
            f"where any one path can carry d{advice}"
        )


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
    sweeper = sweeper_for(problem)
    if isinstance(sweeper, LevelSweeper) and len(problem.open_levels()) > 1:
        sweeper.sweep(run.part(_EXACT_SHARE), bounding_share=0)
    return sweeper.sweep(run)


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
    check,
)
