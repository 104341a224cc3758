"""Monte Carlo, with a weighted estimator for the rare levels."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import accumulate

from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.engine.recipes import Recipe
from mfncli.engine.run import Run, Stop
from mfncli.engine.tasks import Tasks
from mfncli.methods import whole
from mfncli.methods.conditionals import Chances, Conditionals
from mfncli.methods.method import Method
from mfncli.methods.outcome import Estimate, Outcome
from mfncli.model.question import Topic

# With neither samples nor a tolerance given, sampling goes on until both of these are met.
_USUAL_WIDTH = 1e-3
_USUAL_WIDTH_BESIDE_Q = 0.015
_WAVE_SECONDS = 0.1  # short, since what a wave does past the goal is lost


def _normal_quantile(confidence: float) -> float:
    from statistics import NormalDist

    # Rounded up, so that the last bits of the system's logarithm decide nothing.
    return round(-NormalDist().inv_cdf((1 - confidence) / 2) + 5e-10, 9)


class Sampler:
    def __init__(self, problem: Problem, run: Run) -> None:
        """May raise `_core.Stopped`."""
        tuning = run.tuning
        recipe = Recipe(
            problem.blueprint, "FlowSampling", (problem.level, tuning.seed, tuning.samples)
        )
        self._job: _core.FlowSampling = recipe.make(problem.kernel, run.control)
        self._tasks = Tasks(recipe, self._job, run)
        self._run = run
        self._z = _normal_quantile(tuning.confidence)

    def widths(self) -> tuple[float, float]:
        """The widest interval so far, and the widest beside its Q."""
        return self._job.widths(self._tasks.tally, self._z)

    def advance(self, enough: Callable[[], bool]) -> Stop | None:
        return self._tasks.advance(enough, _WAVE_SECONDS)

    def goal_is_met(self) -> bool:
        tuning = self._run.tuning
        if tuning.tolerance is None and tuning.samples is not None:
            return False
        widest, beside_q = self.widths()
        if tuning.tolerance is None:
            excess = max(widest / _USUAL_WIDTH, beside_q / _USUAL_WIDTH_BESIDE_Q)
        else:
            excess = widest / tuning.tolerance
        self._run.control.progress = max(self._run.control.progress, 1 / max(excess, 1) ** 2)
        return excess <= 1 and self._tasks.tally.done > 0

    def added_to(self, bounds: Outcome, stopped_by: Stop | None) -> Outcome:
        tally, tuning = self._tasks.tally, self._run.tuning
        if tally.done == 0:
            return replace(bounds, stopped_by=stopped_by)
        estimate = Estimate(
            tally.flows,
            lambda levels: self._job.estimate(tally, levels, self._z),
            {
                "samples": self._job.samples_in(tally.done),
                "seed": tuning.seed,
                "confidence": tuning.confidence,
            },
        )
        return replace(bounds, stopped_by=stopped_by, estimate=estimate)


def solve(problem: Problem, run: Run) -> Outcome:
    if answer := whole.settled("sample", problem):
        return answer
    try:
        sampler = Sampler(problem, run)
    except _core.Stopped as stopped:
        return whole.unknown("sample", problem, run, stopped.args[0])
    stopped_by = sampler.advance(sampler.goal_is_met)
    bounds = replace(whole.unknown("sample", problem, run), all_levels=problem.level is None)
    return sampler.added_to(bounds, stopped_by)


def condition(problem: Problem, run: Run) -> Conditionals:
    """From sampled failures, and the components that could each have ended them."""
    tuning = run.tuning
    arguments = problem.level, tuning.seed, tuning.samples
    recipe = Recipe(problem.blueprint, "ImportanceSampling", arguments)
    try:
        job: _core.ImportanceSampling = recipe.make(problem.kernel, run.control)
    except _core.Stopped as stopped:
        return Conditionals("sample", stopped_by=run.reason(stopped.args[0]))
    tasks, z = Tasks(recipe, job, run), _normal_quantile(tuning.confidence)

    def enough() -> bool:
        missed = job.missed(tasks.tally, z)
        wanted = min(_USUAL_WIDTH, _USUAL_WIDTH_BESIDE_Q * missed.value / 2)
        return tuning.samples is None and missed.high - missed.low <= wanted

    stopped_by = tasks.advance(enough, _WAVE_SECONDS)
    if tasks.tally.done == 0:
        return Conditionals("sample", stopped_by=stopped_by or run.reason())
    missed = job.missed(tasks.tally, z)
    parts = zip(problem.network.components, job.rescues(tasks.tally), strict=False)
    given = [_given(states.probabilities, rescues, missed.value) for (_, states), rescues in parts]
    sampling = {
        "Q_interval": (missed.low, missed.high),
        "samples": job.samples_in(tasks.tally.done),
        "confidence": tuning.confidence,
    }
    return Conditionals("sample", (1 - missed.value, missed.value), given, stopped_by, sampling)


def _given(probabilities: Sequence[float], rescues: list[float], missed: float) -> list[Chances]:
    """`rescues[s]` counts the failures that rising to state s ends, from any lower state."""
    below = list(accumulate(probabilities))
    steps = [
        rescues[s] / below[s - 1] if rescues[s] else 0.0 for s in range(len(rescues) - 1, 0, -1)
    ]
    at_best = max(missed - math.fsum(rescues), 0.0)
    return [(1 - min(q, 1.0), min(q, 1.0)) for q in accumulate(steps, initial=at_best)][::-1]


METHOD = Method({Topic.RELIABILITY, Topic.IMPORTANCE}, solve, condition)
