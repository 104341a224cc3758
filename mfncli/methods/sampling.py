"""What the sampling methods share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, TypeVar

from mfncli.engine import _core
from mfncli.engine.blueprint import Blueprint
from mfncli.engine.recipes import Recipe
from mfncli.engine.run import Run, Stop
from mfncli.engine.tasks import Tasks

_Job = TypeVar("_Job", bound=_core.Sampling)

# With neither samples nor a tolerance given, sampling goes on until both of these are met.
USUAL_WIDTH = 1e-3
USUAL_WIDTH_BESIDE_Q = 0.015
# The draws for rare failures each take several flows from scratch, so large networks go without.
MOST_COMPONENTS_FOR_RARE = 1000

_WAVE_SECONDS = 0.1  # short, since what a wave does past the goal is lost


def normal_quantile(confidence: float) -> float:
    from statistics import NormalDist

    # Rounded up, so that the last bits of the system's logarithm decide nothing.
    return round(-NormalDist().inv_cdf((1 - confidence) / 2) + 5e-10, 9)


class Samples(Generic[_Job]):
    """A sampling job of the kernel, and its tally so far."""

    def __init__(
        self,
        kind: type[_Job],
        blueprint: Blueprint,
        kernel: _core.Problem,
        asked: object,
        count: int | None,
        run: Run,
    ) -> None:
        """May raise `_core.Stopped`."""
        recipe = Recipe(blueprint, kind.__name__, (asked, run.tuning.seed, count))
        self.job: _Job = recipe.make(kernel, run.control)
        # Under a rule, which levels are left for sampling depends on the clock.
        self._tasks = Tasks(recipe, self.job, run, f" {asked}" if blueprint.rule else "")
        self.tally = self._tasks.tally
        self.z = normal_quantile(run.tuning.confidence)

    @property
    def count(self) -> int:
        return self.job.samples_in(self.tally.done)

    def advance(self, run: Run, enough: Callable[[], bool] = lambda: False) -> Stop | None:
        return self._tasks.advance(run, enough, _WAVE_SECONDS)
