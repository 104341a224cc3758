"""Running a study: from its options to its scenarios, and from those to their results."""

from __future__ import annotations

import math
import time
from array import array
from bisect import bisect_left
from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np

from mfncli.analyses.by_level import between
from mfncli.analyses.mixture import Mixture
from mfncli.analyses.request import make_request
from mfncli.analyses.result import Result, Status
from mfncli.analyses.tabulation import tabulate
from mfncli.engine import machine
from mfncli.engine.allowance import Allowance
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Progress, Run, Stop
from mfncli.engine.watch import Watch
from mfncli.errors import InputError
from mfncli.methods.outcome import Masses, Outcome
from mfncli.methods.study import choice
from mfncli.methods.study.family import Family
from mfncli.model import scenario_ranges, values, variants
from mfncli.model.network import Network, check_network
from mfncli.model.question import Topic
from mfncli.model.scenarios import Scenarios

_WORKING_SHARE = 0.96  # of the time; the rest is for the mixture
_LEAST_SHARE = 0.1  # of the time limit, that is left however long the scenarios took to read
# Results that are solved one at a time are kept whole, in part of the memory that is free.
_KEPT_SHARE, _LEAST_KEPT = 0.4, 4 * 2**20
_BYTES_A_RESULT, _BYTES_A_LEVEL = 2000, 140
_OWN_OPTIONS = ("at", "vary", "scenarios")


def find_answers(
    network: Network, given: Mapping[str, Any], progress: Callable[[Progress], None] | None
) -> tuple[Answers, bool]:
    """And whether Ctrl-C cut them short."""
    started = time.monotonic()
    seconds = Allowance.of(time_limit=given["time_limit"]).time_limit
    scenarios = _scenarios(check_network(network), given, started + seconds)
    options = {key: value for key, value in given.items() if key not in _OWN_OPTIONS}
    request = make_request(scenarios.union(), Topic.RELIABILITY, options)
    if request.problem.is_out_of_time:
        raise InputError("the time limit is too short to route even one scenario's demand")
    family = Family(request.problem, scenarios)
    limit, reading = request.allowance.time_limit, time.monotonic() - started
    allowance = replace(request.allowance, time_limit=max(limit - reading, _LEAST_SHARE * limit))
    watch = Watch(progress)
    with watch.over(_StudyRun(network.name, allowance, request.tuning)) as run:
        answers = watch.do(lambda: Answers(scenarios, family, request.method, run))
    answers.seconds = time.monotonic() - started
    if answers.mixture:
        answers.mixture = replace(answers.mixture, seconds=answers.seconds)
    return answers, watch.interrupted


def _scenarios(network: Network, given: Mapping[str, Any], deadline: float) -> Scenarios:
    at, vary, table = (given[key] for key in _OWN_OPTIONS)
    kinds = [scenario_ranges.is_range(at), vary is not None, table is not None]
    if sum(kinds) > 1 or (at is None and not any(kinds)):
        raise InputError(
            "a study takes one of --at A:B:N, --vary NAME=A:B:N and --scenarios FILE; beside the "
            "last two, --at T sets one time for all"
        )
    if table is not None:
        from mfncli.formats.scenario_table import read_scenarios

        normalize = values.flag(given["normalize"], "normalize")
        network = variants.at_time(network, at)
        return read_scenarios(network, table, given["decimal"], normalize)
    if vary is not None:
        return scenario_ranges.over_availability(variants.at_time(network, at), vary, deadline)
    return scenario_ranges.over_time(network, at, deadline)


class _StudyRun(Run):
    """While scenarios are solved one at a time, the kernel knows only how far the latest is."""

    share_done: float | None = None

    def progress(self) -> Progress:
        if self.share_done is None:
            return super().progress()
        elapsed = self.control.elapsed()
        fraction = min(max(self.share_done, elapsed / self.allowance.time_limit), 1.0)
        left = elapsed * (1 - fraction) / fraction if fraction else math.inf
        return Progress(self.name, fraction, left)


class Answers:
    """Making one runs the study. Replayed scenarios stay rows of an array until they are read."""

    def __init__(self, scenarios: Scenarios, family: Family, method: str, run: Run) -> None:
        assert isinstance(run, _StudyRun)
        self.scenarios, self.seconds = scenarios._replace(changes={}), 0.0
        self._family, self._method = family, method
        self.confidence = run.tuning.confidence
        self._singles: dict[int, Result] = {}
        self._mixture = Mixture()
        room = max(
            _KEPT_SHARE * (run.allowance.memory_limit - machine.memory_in_use()), _LEAST_KEPT
        )
        working = run.part(_WORKING_SHARE)
        self._replayed, singly = choice.begin(family, method, working)
        done = self._replayed.done
        self._seconds_each = run.control.elapsed() / family.count
        rest, started = np.flatnonzero(~done).tolist(), run.control.elapsed()
        run.share_done = float(done.mean())
        for row, problem, outcome in singly.solve(rest, working):
            self._keep(row, problem, outcome, run.control.elapsed() - started)
            run.share_done += 1 / family.count
            started = run.control.elapsed()
            if (
                room := room - _BYTES_A_RESULT - _BYTES_A_LEVEL * len(self._singles[row]._units)
            ) < 0:
                break
        left_out = [row for row in rest if row not in self._singles]
        self._left_out_by: Stop | None = (
            ("memory" if room < 0 else run.reason()) if left_out else None
        )
        self._neighbours = self._find_neighbours(left_out)

        results = self._singles.values()
        self.statuses: dict[Status, int] = {
            "exact": int(done.sum()),
            "estimated": 0,
            "bounded": 0,
        }
        for row in left_out:
            near = (self._singles.get(each) for each in self._neighbours.get(row, ()))
            is_sampled = any(result and result.samples for result in near)
            self.statuses["estimated" if is_sampled else "bounded"] += 1
        for result in results:
            self.statuses[result.status] += 1
        stops = [self._left_out_by, *(result.stopped_by for result in results)]
        self.stopped_by: Stop | None = next(filter(None, stops), None)
        if "interrupt" in stops:
            self.stopped_by = "interrupt"
        self.mixture = None if scenarios.weights is None else self._mix(np.array(scenarios.weights))

    def result(self, row: int) -> Result:
        result, axis = self._result(row), self.scenarios.axis
        return replace(result, at=axis.points[row]) if axis and axis.key == "at" else result

    def _result(self, row: int) -> Result:
        if row in self._singles:
            return self._singles[row]
        replayed, (least, most) = self._replayed, self._family.ranges[row]
        problem = self._family.outline(least, most)
        if replayed.done[row]:
            return tabulate(problem, replayed.outcome(replayed.masses[row]), self._seconds_each)
        if row in self._neighbours:
            worse, better = self._neighbours[row]
            low, own, high = (self._merits[each] for each in (worse, row, better))
            share = (own - low) / (high - low)
            outcome = between(self._result(worse), self._result(better), share, self._left_out_by)
            return tabulate(problem, outcome, 0.0)
        ends = Masses([least], [1.0]), Masses([most], [1.0])
        return tabulate(problem, Outcome(self._method, *ends, self._left_out_by), 0.0)

    def widest(self) -> Result:
        """One that has the largest d_max and, of a few such, the most levels."""
        ranges = self._family.ranges
        top = max(most for _, most in ranges)
        rows = [row for row, (_, most) in enumerate(ranges) if most == top]
        some = dict.fromkeys((rows[0], rows[len(rows) // 2], rows[-1]))
        return max(map(self.result, some), key=lambda result: len(result._units))

    def _find_neighbours(self, left_out: list[int]) -> dict[int, tuple[int, int]]:
        """Along a curve, the nearest solved scenarios that are surely no better, and no worse."""
        if not (left_out and self.scenarios.axis):
            return {}
        self._merits = merits = self.scenarios.axis.merits()
        known = [row for row, its in self._singles.items() if its.status != "bounded"]
        known = sorted(
            [*known, *np.flatnonzero(self._replayed.done).tolist()], key=merits.__getitem__
        )
        rising, found = [merits[row] for row in known], {}
        for row in left_out:
            if (
                0 < (above := bisect_left(rising, merits[row])) < len(known)
                and merits[row] < rising[above]
            ):
                found[row] = known[above - 1], known[above]
        return found

    def _keep(self, row: int, problem: Problem, outcome: Outcome, seconds: float) -> None:
        result = self._singles[row] = _compact(tabulate(problem, outcome, seconds))
        weights = self.scenarios.weights
        if not (weights and weights[row]):
            return
        if outcome.exact:
            self._mixture.add_exact(weights[row], outcome)
            return
        if problem.demands and problem.levels is None:  # the firm flow needs the levels between
            problem = copy(problem)
            problem.demands = None
            result = _compact(tabulate(problem, outcome, seconds))
        self._mixture.add_inexact(weights[row], result)

    def _mix(self, weights: Any) -> Result:
        replayed, ranges = self._replayed, self._family.ranges
        if (shares := weights * replayed.done).any():
            # Each column is added up pairwise, in an order that no CPU or library changes.
            mean = np.array([(shares * column).sum() for column in replayed.masses.T])
            self._mixture.add_exact(1, replayed.outcome(mean))
        counted = np.flatnonzero(weights).tolist()
        for row in counted:
            if not replayed.done[row] and row not in self._singles:
                self._mixture.add_unknown(float(weights[row]), *ranges[row])
        least, most = zip(*(ranges[row] for row in counted), strict=True)
        problem = self._family.outline(min(least), max(most))
        return tabulate(problem, self._mixture.outcome(self.stopped_by), 0.0)


def _compact(result: Result) -> Result:
    columns = {key: array("d", column) for key, column in result._columns.items()}
    return replace(result, _columns=columns)
