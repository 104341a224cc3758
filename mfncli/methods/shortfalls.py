"""How often and by how much the demands go unmet: at their own size, and over many loads."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple

from mfncli.engine import _core
from mfncli.engine.lowering import Blueprint, Problem
from mfncli.engine.run import Run, Stop
from mfncli.methods.outcome import Masses, Outcome
from mfncli.methods.sampling import Samples
from mfncli.model.loads import Loads

_FLOAT_NOISE = 1e-14
_USUAL_WIDTH = 0.005  # beside the value
_NEGLIGIBLE = 1e-12  # beside the most that a figure could be
_ROOM = 2**59  # for all capacities together
_LEAST_STEPS = 10**7  # in a load as large as the demand
_EXACT_STEPS = 10**11
_MOST_SECONDS_BY_EACH = 2.0
_PEAK_SHARE, _MOST_PEAK_SECONDS = 0.2, 3.0  # where the hours will have to be sampled


class Figure(NamedTuple):
    value: float
    low: float
    high: float

    @classmethod
    def between(cls, low: float, high: float) -> Figure:
        return cls((low + high) / 2, min(low, high), max(low, high))


@dataclass(frozen=True)
class Shortfalls:
    """LOLP and the mean shortfall; then their sums over the hours. Amounts are the user's."""

    method: str
    figures: tuple[Figure, ...]
    exact: bool = False
    stopped_by: Stop | None = None
    sampling: dict[str, Any] = field(default_factory=dict)


class _Hours:
    """Loads as amounts, for a flow that doesn't depend on them."""

    def __init__(self, amounts: Sequence[float], scale: float) -> None:
        self._amounts, self._scale = amounts, scale
        self._from = list(accumulate(reversed(amounts), initial=0.0))[::-1]

    def unmet(self, masses: Masses, unit: float) -> tuple[float, float]:
        """The mean number of hours whose load is above F, and the mean sum by which it is."""
        amounts, sums, factor = self._amounts, self._from, unit / self._scale
        hours, energy = [], []
        for flow, chance in zip(*masses, strict=True):
            served = flow * factor
            first = bisect_right(amounts, served * (1 + _FLOAT_NOISE))
            if first == len(amounts):
                break
            hours.append(chance * (len(amounts) - first))
            energy.append(chance * (sums[first] - served * (len(amounts) - first)))
        return math.fsum(hours), math.fsum(energy) * self._scale

    def figures(self, outcome: Outcome, unit: float) -> tuple[Figure, Figure]:
        most = [self.unmet(low, unit) for low, _ in outcome.pairs]
        least = most if outcome.exact else [self.unmet(high, unit) for _, high in outcome.pairs]
        hours, energy = (
            Figure.between(max(a[i] for a in least), min(b[i] for b in most)) for i in (0, 1)
        )
        return hours, energy


def _total(problem: Problem) -> float:
    return float(sum(problem.network.demands.values()))


def _hours(problem: Problem, loads: Loads) -> _Hours:
    return _Hours(loads.amounts, _total(problem) if loads.are_shares else 1)


def unknown(problem: Problem, loads: Loads) -> Shortfalls:
    nothing = Masses([0], [1.0])
    most = (1.0, _total(problem), *_hours(problem, loads).unmet(nothing, 1))
    return Shortfalls("sample", tuple(Figure.between(0, each) for each in most))


def _with_demands(blueprint: Blueprint, demands: Sequence[int]) -> Blueprint:
    """The demands have the last distributions."""
    kept = blueprint.distributions[: -len(demands)]
    return blueprint._replace(distributions=[*kept, *([(demand, 1.0)] for demand in demands)])


class _Scaled:
    """The problem in a unit so fine that each demand is whole at each load, or all but."""

    def __init__(self, problem: Problem, loads: Loads) -> None:
        unit = Fraction(problem.scale.exact_amount(1))
        demands = [Fraction(demand) / unit for demand in problem.network.demands.values()]
        whole = 1 if loads.are_shares else sum(demands) * unit
        hours = {
            Fraction(repr(amount)) / whole: count
            for amount, count in Counter(loads.amounts).items()
        }
        room = _ROOM / (
            sum(demands) * max([Fraction(1), *hours]) * len(problem.blueprint.components)
        )
        steps = math.lcm(*(share.denominator for share in hours))
        coarser = 1 if steps <= room else math.ceil(_LEAST_STEPS / room)
        self.is_exact = steps <= room or room >= _EXACT_STEPS
        if steps > room:
            steps = 10 ** (len(str(max(int(room), _LEAST_STEPS))) - 1)
        self.unit = float(unit * coarser / steps)
        self.bases = [max(round(demand / coarser), 1) for demand in demands]
        self.hours: Counter[int] = Counter({steps: 0})
        for share, count in hours.items():
            self.hours[round(share * steps)] += count
        self.sizes, self.peak = sorted(self.hours), steps
        top = sum(self.bases) * self.sizes[-1]
        scaled = problem.blueprint.with_capacities(
            lambda size: min((size * steps + coarser // 2) // coarser, top)
        )
        self._blueprint = scaled._replace(
            distributions=[[(min(c, top), p) for c, p in states] for states in scaled.distributions]
        )

    def at(self, size: int) -> Blueprint:
        return _with_demands(self._blueprint, [base * size for base in self.bases])


def bound(
    problem: Problem,
    loads: Loads,
    solve: Callable[[Problem, Run], Outcome],
    run: Run,
    by_each_load: bool,
) -> Shortfalls:
    """Exactly, or within certain bounds, from a method that finds all levels.

    With one demand, F doesn't depend on the load but by being cut off at it, so one solve serves
    all hours. With more, each load takes its own, if `by_each_load` or if that is quick.
    """
    total, unit = _total(problem), problem.scale.amount(1)
    hours, is_single = _hours(problem, loads), len(problem.network.demands) == 1
    if is_single and loads.amounts:
        highest = loads.amounts[-1] * (total if loads.are_shares else 1)
        if highest > total:
            units = min(math.ceil(highest / unit) + 1, _ROOM)
            problem = problem.variant(_with_demands(problem.blueprint, [units]))
    is_shared = is_single or not loads.amounts
    started = run.control.elapsed()
    outcome = solve(
        problem, run if is_shared or by_each_load else run.part(_PEAK_SHARE, _MOST_PEAK_SECONDS)
    )
    peak = _Hours([total], 1).figures(outcome, unit)
    found = Shortfalls(
        outcome.method, (*peak, *hours.figures(outcome, unit)), outcome.exact, outcome.stopped_by
    )
    if is_shared:
        return found
    found = replace(
        found,
        figures=(*peak, *unknown(problem, loads).figures[2:]),
        exact=False,
        stopped_by=outcome.stopped_by or run.reason(),
    )
    seconds = (run.control.elapsed() - started) * len(set(loads.amounts))
    if by_each_load:
        return _by_each_load(problem, loads, solve, found, outcome.exact, run)
    if outcome.exact and seconds <= _MOST_SECONDS_BY_EACH:
        return _by_each_load(
            problem, loads, solve, found, True, run.part(0.5, 2 * _MOST_SECONDS_BY_EACH)
        )
    return found


def _by_each_load(
    problem: Problem,
    loads: Loads,
    solve: Callable[[Problem, Run], Outcome],
    found: Shortfalls,
    exact: bool,
    run: Run,
) -> Shortfalls:
    """From the highest down. A load that there is no time for is no worse than the last one."""
    scaled = _Scaled(problem, loads)
    if not scaled.is_exact:
        return replace(found, stopped_by="levels")
    lows: list[list[float]] = [[], []]
    highs: list[list[float]] = [[], []]
    last = Figure(1, 0, 1), Figure(0, 0, math.inf)
    stopped_by = None if exact else found.stopped_by
    for size in reversed([size for size in scaled.sizes if size and scaled.hours[size]]):
        demand = sum(scaled.bases) * size * scaled.unit
        if run.control.should_stop():
            stopped_by, last = (
                run.reason(),
                (Figure.between(0, last[0].high), Figure.between(0, min(last[1].high, demand))),
            )
        else:
            outcome = solve(problem.variant(scaled.at(size)), run)
            stopped_by, last = (
                stopped_by or outcome.stopped_by,
                _Hours([demand], 1).figures(outcome, scaled.unit),
            )
            exact &= outcome.exact
        for i, figure in enumerate(last):
            lows[i].append(scaled.hours[size] * figure.low)
            highs[i].append(scaled.hours[size] * figure.high)
    year = (
        Figure.between(math.fsum(low), math.fsum(high))
        for low, high in zip(lows, highs, strict=True)
    )
    return replace(
        found,
        figures=(*found.figures[:2], *year),
        exact=exact and not stopped_by,
        stopped_by=stopped_by,
    )


def is_settled(found: Shortfalls, problem: Problem, loads: Loads) -> bool:
    """Whether all its bounds all but meet."""
    most = unknown(problem, loads).figures
    return all(
        each.high - each.low <= _NEGLIGIBLE * its.high
        for each, its in zip(found.figures, most, strict=True)
    )


def estimate(problem: Problem, loads: Loads, certain: Shortfalls, run: Run) -> Shortfalls:
    """Sample until each range is small beside its value. A certain range that is narrower stays."""
    scaled, tuning = _Scaled(problem, loads), run.tuning
    blueprint = scaled.at(scaled.sizes[-1])
    asked = (
        scaled.bases,
        scaled.sizes,
        [scaled.hours[size] for size in scaled.sizes],
        scaled.sizes.index(scaled.peak),
    )
    try:
        samples = Samples(
            _core.LoadSampling, blueprint, blueprint.build(), asked, tuning.samples, run
        )
    except _core.Stopped as stopped:
        return replace(certain, stopped_by=run.reason(stopped.args[0]))

    def best() -> Shortfalls:
        found = samples.job.estimate(samples.tally, samples.z)
        units = (1, scaled.unit) * 2
        figures = tuple(map(_narrower, found, units, certain.figures))
        return replace(certain, figures=figures)

    def is_enough() -> bool:
        if tuning.samples is not None or not samples.tally.done:
            return False
        figures = best().figures
        excess = max(
            (each.high - each.low) / max(_USUAL_WIDTH * each.value, _NEGLIGIBLE * its, 1e-300)
            for each, its in zip(figures, most, strict=True)
        )
        run.control.progress = 1 / max(excess, 1) ** 2
        return excess <= 1

    most = [figure.high for figure in unknown(problem, loads).figures]
    stopped_by = samples.advance(run, is_enough)
    if not samples.tally.done or best().figures == certain.figures:
        return replace(certain, stopped_by=stopped_by)
    sampling = {"samples": samples.count, "seed": tuning.seed, "confidence": tuning.confidence}
    return replace(best(), method="sample", stopped_by=stopped_by, sampling=sampling)


def _narrower(interval: _core.Interval, unit: float, certain: Figure) -> Figure:
    low, high = max(interval.low * unit, certain.low), min(interval.high * unit, certain.high)
    if low > high or (low, high) == certain[1:]:
        return certain
    return Figure(min(max(interval.value * unit, low), high), low, high)
