"""How often and by how much the demands go unmet: at their own size, and over many loads."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple

from mfncli.engine.blueprint import Blueprint
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run, Stop
from mfncli.methods.outcome import Masses, Outcome
from mfncli.model.loads import Loads

_FLOAT_NOISE = 1e-14
NEGLIGIBLE = 1e-12  # beside the most that a figure could be
_ROOM = 2**59  # for all capacities together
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
    warnings: tuple[str, ...] = ()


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


def shares_of(problem: Problem, loads: Loads) -> dict[Fraction, int]:
    """The hours at each load, which is given as a share of the network's own demand."""
    whole = 1 if loads.are_shares else Fraction(sum(problem.network.demands.values()))
    return {Fraction(repr(load)) / whole: hours for load, hours in Counter(loads.amounts).items()}


def demands_of(problem: Problem) -> list[int]:
    """In the kernel's units."""
    unit = Fraction(problem.scale.exact_amount(1))
    return [max(round(Fraction(each) / unit), 1) for each in problem.network.demands.values()]


def room_of(problem: Problem) -> int:
    """The greatest total demand that the kernel can take."""
    return _ROOM // len(problem.blueprint.components)


def rescaled(blueprint: Blueprint, factor: Fraction, demands: Sequence[int]) -> Blueprint:
    """With these demands, and each capacity times the factor, rounded up."""
    top = sum(demands)
    scaled = blueprint.with_capacities(lambda size: min(math.ceil(size * factor), top), top)
    return _with_demands(scaled, demands)


def _at_load(problem: Problem, share: Fraction) -> tuple[Problem, int, float]:
    """The problem, its total demand and its unit. Any rounding leaves a tie met."""
    demands = [demand * share for demand in demands_of(problem)]
    most = Fraction(room_of(problem), sum(demands))
    factor = Fraction(min(share.denominator, math.floor(most))) if most >= 1 else most
    wholes = [math.floor(each * factor) for each in demands]
    variant = problem.variant(rescaled(problem.blueprint, factor, wholes))
    return variant, sum(wholes), float(Fraction(problem.scale.exact_amount(1)) / factor)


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
    seconds = (run.control.elapsed() - started) * len(set(loads.amounts))
    if not by_each_load:
        is_quick = outcome.exact and seconds <= _MOST_SECONDS_BY_EACH
        run = run.part(0.5, 2 * _MOST_SECONDS_BY_EACH if is_quick else 0)
    return _by_each_load(problem, loads, solve, found, run)


def _by_each_load(
    problem: Problem,
    loads: Loads,
    solve: Callable[[Problem, Run], Outcome],
    at_peak: Shortfalls,
    run: Run,
) -> Shortfalls:
    """From the highest down. A load that there is no time for is no worse than a higher one."""
    total, exact, stopped_by = _total(problem), at_peak.exact, at_peak.stopped_by
    worst = [1.0, math.inf]
    terms: list[list[tuple[float, float]]] = [[], []]
    for share, hours in sorted(shares_of(problem, loads).items(), reverse=True):
        if share <= 1:
            worst = [min(a, b.high) for a, b in zip(worst, at_peak.figures, strict=False)]
        if share == 1:
            figures = at_peak.figures[:2]
        elif share == 0:
            break
        elif run.control.should_stop():
            exact, stopped_by = False, stopped_by or run.reason()
            most = min(worst[1], worst[0] * total * share)
            figures = Figure.between(0, worst[0]), Figure.between(0, most)
        else:
            variant, demand, unit = _at_load(problem, share)
            outcome = solve(variant, run)
            figures = _Hours([demand * unit], 1).figures(outcome, unit)
            exact, stopped_by = exact and outcome.exact, stopped_by or outcome.stopped_by
        worst = [min(a, b.high) for a, b in zip(worst, figures, strict=True)]
        for its, figure in zip(terms, figures, strict=True):
            its.append((hours * figure.low, hours * figure.high))
    year = [
        Figure.between(*(math.fsum(term[end] for term in its) for end in (0, 1))) for its in terms
    ]
    return Shortfalls(at_peak.method, (*at_peak.figures[:2], *year), exact, stopped_by)


def is_settled(found: Shortfalls, problem: Problem, loads: Loads) -> bool:
    """Whether all its bounds all but meet."""
    most = unknown(problem, loads).figures
    return all(
        each.high - each.low <= NEGLIGIBLE * its.high
        for each, its in zip(found.figures, most, strict=True)
    )
