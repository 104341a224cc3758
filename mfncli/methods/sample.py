"""Monte Carlo, with a weighted estimator for the rare levels."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from mfncli.engine import _core
from mfncli.engine.run import Run, Stop
from mfncli.engine.tasks import Recipe, Tasks
from mfncli.methods import whole
from mfncli.methods.outcome import Estimate, Outcome
from mfncli.model.network import Network

# With neither samples nor a tolerance given, sampling goes on until both of these are met.
USUAL_WIDTH = 1e-3
USUAL_WIDTH_BESIDE_Q = 0.015
WAVE_SECONDS = 0.1  # short, since what a wave does past the goal is lost


def normal_quantile(confidence: float) -> float:
    from statistics import NormalDist

    # Rounded up, so that the last bits of the system's logarithm decide nothing.
    return round(-NormalDist().inv_cdf((1 - confidence) / 2) + 5e-10, 9)


class Sampler:
    def __init__(self, network: Network, level: int | None, run: Run) -> None:
        """May raise `_core.Stopped`."""
        settings = run.settings
        recipe = Recipe(
            network._blueprint, "FlowSampling", (level, settings.seed, settings.samples)
        )
        self._job: _core.FlowSampling = recipe.make(network._problem, run.control)
        self._tasks = Tasks(recipe, self._job, run)
        self._run = run
        self._z = normal_quantile(settings.confidence)

    def widths(self) -> tuple[float, float]:
        """The widest interval so far, and the widest beside its Q."""
        return self._job.widths(self._tasks.tally, self._z)

    def advance(self, enough: Callable[[], bool]) -> Stop | None:
        return self._tasks.advance(enough, WAVE_SECONDS)

    def goal_is_met(self) -> bool:
        settings = self._run.settings
        if settings.tolerance is None and settings.samples is not None:
            return False
        widest, beside_q = self.widths()
        if settings.tolerance is None:
            excess = max(widest / USUAL_WIDTH, beside_q / USUAL_WIDTH_BESIDE_Q)
        else:
            excess = widest / settings.tolerance
        self._run.control.progress = max(self._run.control.progress, 1 / max(excess, 1) ** 2)
        return excess <= 1 and self._tasks.tally.done > 0

    def added_to(self, bounds: Outcome, stopped_by: Stop | None) -> Outcome:
        tally, settings = self._tasks.tally, self._run.settings
        if tally.done == 0:
            return replace(bounds, stopped_by=stopped_by)
        estimate = Estimate(
            tally.flows,
            lambda levels: self._job.estimate(tally, levels, self._z),
            {
                "samples": self._job.samples_in(tally.done),
                "seed": settings.seed,
                "confidence": settings.confidence,
            },
        )
        return replace(bounds, stopped_by=stopped_by, estimate=estimate)


def solve(network: Network, level: int | None, run: Run) -> Outcome:
    if answer := whole.settled("sample", network, level):
        return answer
    try:
        sampler = Sampler(network, level, run)
    except _core.Stopped as stopped:
        return whole.unknown("sample", network, run, stopped.args[0])
    stopped_by = sampler.advance(sampler.goal_is_met)
    bounds = replace(whole.unknown("sample", network, run), all_levels=level is None)
    return sampler.added_to(bounds, stopped_by)
