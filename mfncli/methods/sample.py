"""Monte Carlo: by repairing a flow around the failures, and by weighted draws for rare levels."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run, Stop
from mfncli.methods import sampled_importance, sampled_shortfalls, shortfalls, whole
from mfncli.methods.method import ANY_F, Method
from mfncli.methods.outcome import Estimate, Outcome
from mfncli.methods.sampling import (
    MOST_COMPONENTS_FOR_RARE,
    USUAL_WIDTH,
    USUAL_WIDTH_BESIDE_Q,
    Samples,
)
from mfncli.methods.shortfalls import Shortfalls
from mfncli.model.loads import Loads
from mfncli.model.question import Topic

# A small network of few levels is all tails, and a flow from scratch costs it little.
_MOST_LEVELS_FROM_SCRATCH = 64
_MOST_COMPONENTS_FROM_SCRATCH = 400
_MOST_COMPONENTS_FOR_ONE_RARE_LEVEL = 40_000
_REPAIRS_A_RARE_SAMPLE = 256

_Flows = Samples[_core.FlowSampling] | Samples[_core.RepairSampling]


def _starts_from_scratch(problem: Problem, run: Run) -> bool:
    if run.page and run.page.has_job("FlowSampling") and not run.page.has_job("RepairSampling"):
        return True
    return is_all_tails(problem) and problem.blueprint.is_one_plain_flow


def is_all_tails(problem: Problem) -> bool:
    is_small = len(problem.blueprint.components) <= _MOST_COMPONENTS_FROM_SCRATCH
    has_few_levels = problem.kernel.most_flow <= _MOST_LEVELS_FROM_SCRATCH
    return is_small and (has_few_levels or problem.blueprint.rule is not None)


class Sampler:
    def __init__(self, problem: Problem, run: Run) -> None:
        """May raise `_core.Stopped`."""
        self._problem, self._tuning = problem, run.tuning
        self._rare: Samples[_core.FlowSampling] | None = None
        self.is_from_scratch = _starts_from_scratch(problem, run)
        count = run.tuning.samples
        self.main: _Flows
        if not self.is_from_scratch:
            try:
                levels = problem.open_levels()
                self.main = Samples(
                    _core.RepairSampling, problem.blueprint, problem.kernel, levels, count, run
                )
                return
            except _core.Stopped as stopped:
                # Capacities that are too large to add up leave the other way.
                if (
                    stopped.args[0] != _core.Obstacle.LEVELS
                    or not problem.blueprint.is_one_plain_flow
                ):
                    raise
        self.is_from_scratch = True
        self.main = self._from_scratch(count, run)

    def _from_scratch(self, count: int | None, run: Run) -> Samples[_core.FlowSampling]:
        problem = self._problem
        return Samples(
            _core.FlowSampling, problem.blueprint, problem.kernel, problem.level, count, run
        )

    def widths(self, samples: _Flows | None = None) -> tuple[float, float]:
        """The widest interval so far, and the widest beside its Q."""
        samples = samples or self.main
        return samples.job.widths(samples.tally, samples.z) if samples.tally.done else (1.0, 1.0)

    @property
    def may_add_rare(self) -> bool:
        most = (
            MOST_COMPONENTS_FOR_RARE
            if self._problem.level is None
            else _MOST_COMPONENTS_FOR_ONE_RARE_LEVEL
        )
        blueprint = self._problem.blueprint
        return (
            not self.is_from_scratch
            and blueprint.is_one_plain_flow
            and len(blueprint.components) <= most
        )

    def add_rare(self, run: Run) -> Stop | None:
        """Weighted draws, for the levels whose failures the other samples have hardly seen."""
        if not self.may_add_rare or self.widths()[1] <= USUAL_WIDTH_BESIDE_Q:
            return None
        count = self._tuning.samples and self._tuning.samples // _REPAIRS_A_RARE_SAMPLE + 1
        try:
            rare = self._rare = self._from_scratch(count, run)
        except _core.Stopped as stopped:
            return run.reason(stopped.args[0])
        stopped_by = rare.advance(
            run, lambda: not count and self.widths(rare)[1] <= USUAL_WIDTH_BESIDE_Q
        )
        return None if stopped_by == "levels" else stopped_by

    def reach_goal(self, run: Run) -> Stop | None:
        stopped_by = self.main.advance(run, partial(self._goal_is_met, run))
        return stopped_by or (self.add_rare(run) if self._tuning.tolerance is None else None)

    def _goal_is_met(self, run: Run) -> bool:
        tuning = self._tuning
        if tuning.tolerance is None and tuning.samples is not None:
            return False
        widest, beside_q = self.widths()
        if tuning.tolerance is not None:
            excess = widest / tuning.tolerance
        elif self.may_add_rare:  # which take over below a Q of a few percent
            excess = max(
                widest / USUAL_WIDTH, min(beside_q / USUAL_WIDTH_BESIDE_Q, 4 * widest / USUAL_WIDTH)
            )
        else:
            excess = max(widest / USUAL_WIDTH, beside_q / USUAL_WIDTH_BESIDE_Q)
        run.control.progress = max(run.control.progress, 1 / max(excess, 1) ** 2)
        return excess <= 1 and self.main.tally.done > 0

    def _at(self, levels: list[int]) -> list[list[float]]:
        jobs = [each for each in (self.main, self._rare) if each and each.tally.done]
        found = [each.job.estimate(each.tally, levels, each.z) for each in jobs]
        return [min(rows, key=lambda row: row[5] - row[4]) for rows in zip(*found, strict=True)]

    def added_to(self, bounds: Outcome, stopped_by: Stop | None) -> Outcome:
        main, tuning = self.main, self._tuning
        if main.tally.done == 0:
            return replace(bounds, stopped_by=stopped_by)
        details = {"samples": main.count, "seed": tuning.seed, "confidence": tuning.confidence}
        flows = main.job.flows(main.tally)
        if self._rare:  # the flows that only it saw
            least = min(main.tally.flows, default=0)
            flows += [flow for flow in self._rare.tally.flows if flow < least][
                :: len(self._rare.tally) // 2000 + 1
            ]
        return replace(bounds, stopped_by=stopped_by, estimate=Estimate(flows, self._at, details))


def solve(problem: Problem, run: Run) -> Outcome:
    if answer := whole.settled("sample", problem):
        return answer
    try:
        sampler = Sampler(problem, run)
    except _core.Stopped as stopped:
        return whole.unknown("sample", problem, run, stopped.args[0])
    stopped_by = sampler.reach_goal(run)
    bounds = replace(whole.unknown("sample", problem, run), all_levels=problem.levels is None)
    return sampler.added_to(bounds, stopped_by)


def weigh(problem: Problem, loads: Loads, run: Run) -> Shortfalls:
    return sampled_shortfalls.estimate(problem, loads, shortfalls.unknown(problem, loads), run)


METHOD = Method(
    {Topic.RELIABILITY, Topic.IMPORTANCE, Topic.ADEQUACY, *ANY_F},
    solve,
    sampled_importance.condition,
    weigh,
)
