"""Scenarios one at a time, each within its share of the time."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace

from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run, Stop
from mfncli.methods import auto, bat, ruled, sample, sweep, whole
from mfncli.methods.outcome import Outcome
from mfncli.methods.registry import DEFAULT_METHOD, METHODS
from mfncli.methods.study.family import Family

_LEAST_FOR_AUTO = 1.0  # seconds. With less, trying each method in turn leaves none the time
_LEAST_FOR_RARE, _RARE_SHARE = 0.15, 0.3
_LEAST_BY_CLOCK = 0.05  # with less, a task of the usual size is too long, so samples are counted
_FEWEST_SAMPLES = 64
_OVERDRAFT = 3  # how many shares one scenario may take, at the cost of the later ones


def exactly(problem: Problem, run: Run) -> Outcome:
    """Gives up as soon as an exact answer is out of reach."""
    if problem.blueprint.rule:
        return ruled.exactly(problem, run)
    by_bat = auto.bat_seconds(problem, run.control.seconds_left())
    seconds = run.control.seconds_left() if by_bat is None else max(by_bat, 0.01)
    found = sweep.Sweeper(problem).sweep(run, seconds, 0)
    return found if found.exact or by_bat is None else bat.solve(problem, run)


class Singly:
    """`exact_seconds` is what one exact answer takes, and `obstacle` what kept a record from it."""

    def __init__(self, family: Family, method: str, exact_seconds: float, obstacle: Stop) -> None:
        self._family, self._method = family, method
        self._exact_seconds, self._obstacle = exact_seconds, obstacle
        self._samples = 4.0 * _FEWEST_SAMPLES

    def solve(self, rows: Sequence[int], run: Run) -> Iterator[tuple[int, Problem, Outcome]]:
        """The time that the caller takes over each answer counts toward its share."""
        for done, row in enumerate(_spread_out(rows)):
            if run.control.should_stop():
                return
            started, share = run.control.elapsed(), run.control.seconds_left() / (len(rows) - done)
            try:
                problem = self._family.problem(row, run)
            except _core.Stopped:
                return
            found = self._solve(problem, share, run)
            if (
                found.method == "sample"
                and not (found.exact or found.estimate)
                and run.control.should_stop()
            ):
                return  # it was begun too late to say anything
            yield row, problem, found
            if share < _LEAST_BY_CLOCK:
                growth = min(max(0.9 * share / (run.control.elapsed() - started), 0.25), 2)
                self._samples = min(max(self._samples * growth, _FEWEST_SAMPLES), 1e9)

    def _solve(self, problem: Problem, share: float, run: Run) -> Outcome:
        if self._method not in (DEFAULT_METHOD, "sample"):
            return METHODS[self._method].solve(problem, run.part(1, share))
        if self._method == DEFAULT_METHOD:
            if self._exact_seconds < share:
                found = exactly(problem, run.part(0.7, _OVERDRAFT * share))
                if found.exact:
                    return found
                self._exact_seconds *= 2
                share = min(share, run.control.seconds_left())
            if share >= _LEAST_FOR_AUTO:
                return auto.solve(problem, run.part(1, share))
        has_goal = run.tuning.samples is not None or run.tuning.tolerance is not None
        if has_goal or math.isinf(share) or share >= _LEAST_FOR_AUTO:
            return sample.solve(problem, run.part(1, max(share, _LEAST_BY_CLOCK)))
        return whole.settled("sample", problem) or self._sample(problem, share, run)

    def _sample(self, problem: Problem, share: float, run: Run) -> Outcome:
        """At least one task, even if that takes more than the share."""
        own = run.part(1, share)
        if share < _LEAST_BY_CLOCK:
            run = copy(run)
            run.tuning = replace(run.tuning, samples=int(self._samples))
        try:
            sampler = sample.Sampler(problem, run)
        except _core.Stopped as stopped:
            return whole.unknown("sample", problem, run, stopped.args[0])
        sampler.main.advance(run, lambda: sampler.main.tally.done > 0)
        if share >= _LEAST_FOR_RARE and sampler.may_add_rare:
            sampler.main.advance(own.part(1 - _RARE_SHARE))
            sampler.add_rare(own)
        sampler.main.advance(own)
        bounds = replace(whole.unknown("sample", problem, run), all_levels=problem.levels is None)
        return sampler.added_to(bounds, "interrupt" if run.interrupted else self._obstacle)


def _spread_out(rows: Sequence[int]) -> list[int]:
    """The ends and then ever finer, so that a curve that is cut short has points all along it."""
    digits = len(rows).bit_length()
    inner = sorted(range(len(rows) - 1), key=lambda i: f"{i:0{digits}b}"[::-1])
    return [*rows[-1:], *(rows[i] for i in inner)]
