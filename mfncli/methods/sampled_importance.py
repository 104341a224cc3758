"""Importance by sampling: by asking of each sample which components it hangs on."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import accumulate

from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run, Stop
from mfncli.methods.conditionals import Chances, Conditionals
from mfncli.methods.sampling import (
    MOST_COMPONENTS_FOR_RARE,
    USUAL_WIDTH,
    USUAL_WIDTH_BESIDE_Q,
    Samples,
)

_Job = Samples[_core.CriticalSampling] | Samples[_core.ImportanceSampling]

_FIRST_SHARE = 0.5  # of the time, where failures may be too rare to see
_RARE = 0.01
_FIRST_TASKS = 8


def condition(problem: Problem, run: Run) -> Conditionals:
    blueprint, kernel, count = problem.blueprint, problem.kernel, run.tuning.samples
    try:
        main = Samples(_core.CriticalSampling, blueprint, kernel, problem.level, count, run)
    except _core.Stopped as stopped:
        return Conditionals("sample", stopped_by=run.reason(stopped.args[0]))
    jobs: list[_Job] = [main]
    main.advance(run, lambda: main.tally.done >= _FIRST_TASKS)
    if (
        len(blueprint.components) <= MOST_COMPONENTS_FOR_RARE
        and blueprint.is_one_plain_flow
        and main.tally.done
        and _missed(main).value < _RARE
    ):
        with suppress(_core.Stopped):
            rare = Samples(
                _core.ImportanceSampling,
                blueprint,
                kernel,
                problem.level,
                count,
                run.part(_FIRST_SHARE),
            )
            if rare.job.is_weighted:
                jobs.append(rare)

    def is_enough() -> bool:
        missed = min(map(_missed, jobs), key=_width)
        return count is None and _width(missed) <= min(
            USUAL_WIDTH, USUAL_WIDTH_BESIDE_Q * missed.value / 2
        )

    stopped_by: Stop | None = None
    for job in jobs[::-1]:
        stopped_by = (
            job.advance(run if job is main else run.part(_FIRST_SHARE), is_enough) or stopped_by
        )
    if not main.tally.done:
        return Conditionals("sample", stopped_by=stopped_by or run.reason())
    return _conditionals(
        problem, [job for job in jobs if job.tally.done], None if is_enough() else stopped_by, run
    )


def _missed(samples: _Job) -> _core.Interval:
    return samples.job.missed(samples.tally, samples.z)


def _width(interval: _core.Interval) -> float:
    return interval.high - interval.low


def _conditionals(
    problem: Problem, jobs: list[_Job], stopped_by: Stop | None, run: Run
) -> Conditionals:
    missed = min(map(_missed, jobs), key=_width)
    found = zip(*(each.job.steps(each.tally, each.z) for each in jobs), strict=True)
    given, birnbaums = [], []
    for (_, states), (plain, *weighted) in zip(problem.network.components, found, strict=False):
        best = min(
            [plain, *filter(partial(_fits, plain), weighted)], key=lambda its: _width(its.total)
        )
        # Weighted draws can miss a whole cause, so they say nothing of the upper end.
        high = min(plain.total.high, missed.high / states.probabilities[0], 1.0)
        given.append(_given(states.probabilities, best.each, missed.value))
        birnbaums.append((best.total.value, best.total.low, max(high, min(best.total.high, 1.0))))
    sampling = {
        "Q_interval": (missed.low, missed.high),
        "samples": jobs[0].count,
        "confidence": run.tuning.confidence,
    }
    return Conditionals(
        "sample", (1 - missed.value, missed.value), given, stopped_by, sampling, birnbaums
    )


def _fits(plain: _core.Steps, weighted: _core.Steps) -> bool:
    return plain.total.low <= weighted.total.low <= weighted.total.high <= plain.total.high


def _given(probabilities: Sequence[float], steps: list[float], missed: float) -> list[Chances]:
    """`steps[s]` is the rise in R from the state before s."""
    saved = math.fsum(
        step * below for step, below in zip(steps[1:], accumulate(probabilities), strict=False)
    )
    chances = accumulate(steps[:0:-1], initial=max(missed - saved, 0.0))
    return [(1 - min(q, 1.0), min(q, 1.0)) for q in chances][::-1]
