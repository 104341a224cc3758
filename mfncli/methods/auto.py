"""The quickest exact answer, or else the narrowest honest one in the time given."""

from __future__ import annotations

import math
from dataclasses import replace

from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run
from mfncli.methods import bat, sample, sweep
from mfncli.methods.conditionals import Conditionals
from mfncli.methods.method import Method
from mfncli.methods.outcome import Outcome
from mfncli.model.question import Topic

_MOST_BAT_DIGITS = 64
_LONGEST_BAT = 3600.0
_LEAST_SWEEP_SECONDS = 0.25  # so that a slow moment doesn't change the method for a small network
_EXACT_SHARE = 0.7  # of the time limit, for an exact sweep
_FORWARD_SHARE = 0.55  # of the time limit, for the forward pass of importance
_FIRST_BOUNDS_SHARE = 0.12  # of the time then left
_TRIAL_SHARE = 0.08  # of the time then left, to see what sampling gives
_GAIN_FROM_LONGER_SWEEP = 5  # the least that bounds tend to narrow by, given the rest of the time


def bat_seconds(problem: Problem, time_limit: float) -> float | None:
    """The most that BAT should take, if that is well within the limit."""
    if (
        sum(len(states.capacities) > 1 for _, states in problem.network.components)
        > _MOST_BAT_DIGITS
    ):
        return None
    seconds = _core.Bat(problem.kernel, None).seconds()
    return seconds if seconds < min(time_limit / 2, _LONGEST_BAT) else None


def likely_method(problem: Problem, sweep_seconds: float, time_limit: float) -> str:
    """What `solve` should end with, by a guess at the time of a sweep."""
    seconds = bat_seconds(problem, time_limit)
    if seconds is not None:
        return "sweep" if sweep_seconds <= _sweep_allowance(seconds) else "bat"
    return "sweep" if sweep_seconds <= _EXACT_SHARE * time_limit else "sample"


def _sweep_allowance(seconds_for_bat: float) -> float:
    return max(seconds_for_bat / 4, _LEAST_SWEEP_SECONDS)


def solve(problem: Problem, run: Run) -> Outcome:
    control, level, sweeper = run.control, problem.level, sweep.Sweeper(problem, run)
    # A sweep is nearly always quicker. BAT wins where a wide network has few random components.
    if (seconds := bat_seconds(problem, control.seconds_left())) is not None:
        bounds = sweeper.sweep(_sweep_allowance(seconds), 0)
        if bounds.exact or control.should_stop():
            return bounds
        if (outcome := bat.solve(problem, run)).exact or control.should_stop():
            return outcome

    bounds = sweeper.sweep(_EXACT_SHARE * control.seconds_left(), _FIRST_BOUNDS_SHARE)
    if bounds.exact or control.should_stop():
        return bounds
    try:
        sampler = sample.Sampler(problem, run)
    except _core.Stopped:
        return replace(bounds, stopped_by="interrupt") if run.interrupted else bounds
    control.progress = 0

    has_goal = run.tuning.samples is not None or run.tuning.tolerance is not None
    if has_goal:
        return sampler.added_to(bounds, sampler.advance(sampler.goal_is_met))
    if math.isinf(run.allowance.time_limit):
        return sampler.added_to(bounds, sampler.advance(sampler.goal_is_met) or bounds.stopped_by)

    trial_ends = control.elapsed() + _TRIAL_SHARE * control.seconds_left()
    sampler.advance(lambda: control.elapsed() >= trial_ends)
    expected = sampler.widths()[0] * math.sqrt(_TRIAL_SHARE)
    width = bounds.width(level)
    if bounds.stopped_by == "time" and width < _GAIN_FROM_LONGER_SWEEP * expected:
        longer = sweeper.sweep()
        if longer.exact:
            return longer
        bounds = min(longer, bounds, key=lambda outcome: outcome.width(level))
    sampler.advance(lambda: False)
    return sampler.added_to(bounds, "interrupt" if run.interrupted else bounds.stopped_by)


def condition(problem: Problem, run: Run) -> Conditionals:
    exact = sweep.condition(problem, run, _FORWARD_SHARE)
    if exact.overall:
        return exact
    estimate = sample.condition(problem, run)
    if not estimate.overall:
        return replace(estimate, method="auto")
    return replace(estimate, stopped_by=estimate.stopped_by or exact.stopped_by)


METHOD = Method({Topic.RELIABILITY, Topic.IMPORTANCE}, solve, condition)
