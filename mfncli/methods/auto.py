"""The quickest exact answer, or else the narrowest honest one in the time given."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from operator import itemgetter

from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run
from mfncli.errors import InputError
from mfncli.methods import (
    bat,
    rounding,
    ruled,
    sampled_importance,
    sampled_shortfalls,
    shortfalls,
    sweep,
)
from mfncli.methods.boxes import Boxes
from mfncli.methods.conditionals import Conditionals
from mfncli.methods.method import ANY_F, Method
from mfncli.methods.outcome import Outcome
from mfncli.methods.sample import Sampler, is_all_tails
from mfncli.methods.shortfalls import Shortfalls
from mfncli.model.loads import Loads
from mfncli.model.question import Topic

_MOST_BAT_DIGITS = 64
_LONGEST_BAT = 3600.0
_LEAST_SWEEP_SECONDS = 0.25  # so that a slow moment doesn't change the method for a small network
_ATTEMPTS_SHARE = 0.3  # of the time limit, at most, for the easy levels under a rule
_EXACT_SHARE = 0.7  # of the time limit, for an exact sweep
_FORWARD_SHARE = 0.55  # of the time limit, for the forward pass of importance
_SWEEP_SHARE = 0.85  # for all of the first sweep, whatever its guesses
_FIRST_BOUNDS_SHARE = 0.12  # of the time then left
_TRIAL_SHARE, _MOST_TRIAL_SECONDS = 0.05, 3.0  # to see what another method gives
_GAIN_FROM_MORE_TIME = 5  # the least that bounds tend to narrow by, given the rest of the time
_SWEEPS_MAY_GAIN = 14  # times more than that, as they often do
_SHARE_FOR_LIKELY_BOUNDS = 0.92
_USEFUL_BOUNDS = 0.05  # these are worth having beside a narrower estimate
_SHARE_FOR_WIDER_BOUNDS = 0.6
_RARE_SHARE = 0.25
_EARLY_SECONDS = 0.4
_LEAST_TO_ROUND = 100
_LONG_TABLE, _WRITING_SECONDS = 1000, 0.4

_AGREEMENT = 1e-12  # bounds as close as this are the answer


def bat_seconds(problem: Problem, time_limit: float) -> float | None:
    """The most that BAT should take, if that is well within the limit."""
    digits = sum(len(states.capacities) > 1 for _, states in problem.network.components)
    if digits > _MOST_BAT_DIGITS or not problem.blueprint.is_one_plain_flow:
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


class _EarlyEstimate:
    """Draws a first sample beside a sweep that has taken a while, in case that never ends."""

    def __init__(self, problem: Problem, run: Run) -> None:
        self._problem, self._run, self._part = problem, run, run.part()
        self._sampler: Sampler | None = None
        delay = min(_EARLY_SECONDS, run.control.seconds_left() / 4)
        self._timer = threading.Timer(max(delay, 0), self._draw)
        self._timer.daemon = True

    def _draw(self) -> None:
        with suppress(_core.Stopped, InputError):  # which the run then meets itself
            sampler = self._sampler = Sampler(self._problem, self._part)
            sampler.main.advance(self._part, lambda: sampler.main.tally.done > 0)

    def start(self) -> None:
        # A user's criterion is never swept, and its exceptions must reach the caller.
        if not self._run.cluster and self._problem.question.criterion is None:
            self._timer.start()

    def stop(self, *, at_once: bool) -> None:
        self._timer.cancel()
        if at_once:
            self._part.control.end_part()
        if self._timer.is_alive():
            self._timer.join()

    def sampler(self) -> Sampler | None:
        with suppress(_core.Stopped):
            return self._sampler or Sampler(self._problem, self._run)
        return None


class _Bounds:
    """The certain bounds of all the methods tried, and the one that is worth more time."""

    def __init__(self, problem: Problem, boxes: Boxes | None = None) -> None:
        self._problem = problem
        self._sweeper = sweep.sweeper_for(problem)
        self._boxes = boxes or Boxes(problem)
        # A small network's rare failures are worth more work, however narrow its bounds.
        self._enough = 0 if is_all_tails(problem) else _AGREEMENT
        self._narrowers: list[tuple[float, Callable[[Run], Outcome]]] = []

    def first(self, run: Run) -> Outcome:
        """Exact, if that is within reach."""
        problem, control = self._problem, run.control
        # A sweep is nearly always quicker. BAT wins where a wide network has few random components.
        if (seconds := bat_seconds(problem, control.seconds_left())) is not None:
            found = self._sweeper.sweep(run, _sweep_allowance(seconds), 0)
            if found.exact or control.should_stop():
                return found
            if (found := bat.solve(problem, run)).exact or control.should_stop():
                return found
        found = self._sweeper.sweep(
            run.part(_SWEEP_SHARE),
            _EXACT_SHARE * control.seconds_left(),
            _FIRST_BOUNDS_SHARE,
            self._enough,
        )
        if not found.exact and found.stopped_by == "time":
            narrow = partial(self._sweeper.sweep, exact_seconds=0, enough=self._enough)
            self._narrowers.append((found.width(problem.levels), narrow))
        return found

    def try_others(self, found: Outcome, run: Run) -> Outcome:
        problem = self._problem
        others: list[Callable[[Run], Outcome]] = [partial(self._boxes.narrow, enough=self._enough)]
        if (
            problem.levels
            and problem.kernel.most_flow > _LEAST_TO_ROUND
            and not problem.blueprint.rule
        ):
            others.append(partial(rounding.solve, problem))
        for narrow in others:
            if self.are_enough(found) or run.control.should_stop():
                break
            other = narrow(run.part(_TRIAL_SHARE, _MOST_TRIAL_SECONDS))
            if other.stopped_by == "time":
                self._narrowers.append((other.width(problem.levels), narrow))
            found = found.joined(other, problem.levels)
        return found

    def are_enough(self, found: Outcome) -> bool:
        return found.exact or (0 < self._enough >= found.width(self._problem.levels))

    def promise(self) -> float:
        """How narrow they should be, given the rest of the time."""
        return min((width for width, _ in self._narrowers), default=1) / _GAIN_FROM_MORE_TIME

    def narrow(self, found: Outcome, run: Run) -> Outcome:
        if not self._narrowers or self.are_enough(found) or run.control.should_stop():
            return found
        _, narrow = min(self._narrowers, key=itemgetter(0))
        return found.joined(narrow(run), self._problem.levels)


def solve(problem: Problem, run: Run) -> Outcome:
    if not problem.blueprint.rule:
        return _solve(problem, _Bounds(problem), run)
    attempts = ruled.Attempts(problem)
    found = attempts.make(run.part(_ATTEMPTS_SHARE))
    if not found.exact and not run.control.should_stop():
        listed = ruled.with_listed_levels(problem, run.part(_ATTEMPTS_SHARE))
        found = _solve(attempts.rest, _Bounds(attempts.rest, attempts.boxes), run)
        found = found if found.exact else replace(found, others=found.others + listed)
    # What is too wide for a sweep is, for boxes, only a matter of time.
    return attempts.completed(
        replace(found, stopped_by="time") if found.stopped_by == "width" else found
    )


def _solve(problem: Problem, bounds: _Bounds, whole_run: Run) -> Outcome:
    # A long table takes a while to make, and the answer is due when the time is up.
    is_long = problem.levels is None and problem.kernel.most_flow > _LONG_TABLE
    run = whole_run.part(1, _time_less_writing(whole_run)) if is_long else whole_run
    early = _EarlyEstimate(problem, run)
    early.start()
    is_done = True
    try:
        found = bounds.first(run)
        is_done = bounds.are_enough(found)
    finally:
        early.stop(at_once=is_done)
    found = bounds.try_others(found, run)
    if bounds.are_enough(found):
        return replace(found, stopped_by=None)
    sampler = early.sampler()
    if sampler is None:
        found = bounds.narrow(found, run)
        return replace(found, stopped_by="interrupt") if run.interrupted else found
    run.control.progress = 0

    if run.tuning.samples is not None or run.tuning.tolerance is not None:
        return sampler.added_to(found, sampler.reach_goal(run))
    if math.isinf(run.allowance.time_limit):
        return sampler.added_to(found, sampler.reach_goal(run) or found.stopped_by)

    sampler.main.advance(run.part(_TRIAL_SHARE))
    interval = sampler.widths()[0] * math.sqrt(_TRIAL_SHARE)  # given all the time
    if bounds.promise() < interval:
        found = bounds.narrow(found, run)
    elif found.method == "sweep" and bounds.promise() < _SWEEPS_MAY_GAIN * interval:
        found = bounds.narrow(found, run.part(_SHARE_FOR_LIKELY_BOUNDS))
    elif not sampler.is_from_scratch and bounds.promise() < _USEFUL_BOUNDS:
        found = bounds.narrow(found, run.part(_SHARE_FOR_WIDER_BOUNDS))
    if bounds.are_enough(found):
        return replace(found, stopped_by=None)
    if sampler.may_add_rare:
        sampler.main.advance(run.part(1 - _RARE_SHARE))
        sampler.add_rare(run)
    sampler.main.advance(run)
    return sampler.added_to(found, "interrupt" if run.interrupted else found.stopped_by)


def _time_less_writing(run: Run) -> float:
    left = run.control.seconds_left()
    return left - min(0.05 * left, _WRITING_SECONDS)


def condition(problem: Problem, run: Run) -> Conditionals:
    if problem.blueprint.rule:
        exact = ruled.condition(problem, run.part(_SWEEP_SHARE))
    else:
        exact = sweep.condition(problem, run.part(_SWEEP_SHARE), _FORWARD_SHARE / _SWEEP_SHARE)
    if exact.overall:
        return exact
    estimate = sampled_importance.condition(problem, run)
    if not estimate.overall:
        return replace(estimate, method="auto")
    return replace(estimate, stopped_by=estimate.stopped_by or exact.stopped_by)


def weigh(problem: Problem, loads: Loads, run: Run) -> Shortfalls:
    def bound(problem: Problem, run: Run) -> Outcome:
        bounds = _Bounds(problem)
        return bounds.try_others(bounds.first(run), run)

    found = shortfalls.bound(problem, loads, bound, run.part(_SWEEP_SHARE), by_each_load=False)
    if found.exact or shortfalls.is_settled(found, problem, loads):
        return replace(found, stopped_by=None)
    return sampled_shortfalls.estimate(problem, loads, found, run)


METHOD = Method(
    {Topic.RELIABILITY, Topic.IMPORTANCE, Topic.ADEQUACY, *ANY_F},
    solve,
    condition,
    weigh,
)
