"""Importance by sampling: by asking of each sample which components it hangs on."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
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
        and not blueprint.terminals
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
            jobs += [rare] * rare.job.is_weighted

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
    """Each figure comes from the job that knows it best."""
    missed = min(map(_missed, jobs), key=_width)
    found = zip(*(each.job.steps(each.tally, each.z) for each in jobs), strict=True)
    steps = [min(its, key=lambda each: _width(each.total)) for its in found]
    parts = list(zip(problem.network.components, steps, strict=False))
    return Conditionals(
        "sample",
        (1 - missed.value, missed.value),
        [_given(states.probabilities, its.each, missed.value) for (_, states), its in parts],
        stopped_by,
        {
            "Q_interval": (missed.low, missed.high),
            "samples": jobs[0].count,
            "confidence": run.tuning.confidence,
        },
        [(its.total.value, its.total.low, min(its.total.high, 1.0)) for _, its in parts],
    )


def _given(probabilities: Sequence[float], steps: list[float], missed: float) -> list[Chances]:
    """`steps[s]` is the rise in R from the state before s."""
    saved = math.fsum(
        step * below for step, below in zip(steps[1:], accumulate(probabilities), strict=False)
    )
    chances = accumulate(steps[:0:-1], initial=max(missed - saved, 0.0))
    return [(1 - min(q, 1.0), min(q, 1.0)) for q in chances][::-1]
