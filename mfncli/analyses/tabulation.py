"""From what a method found to the levels of a result."""

from __future__ import annotations

import math
import operator
from decimal import Decimal
from itertools import accumulate, compress, islice

from mfncli.analyses.result import Result, Status
from mfncli.engine.lowering import Problem
from mfncli.methods.outcome import Masses, Outcome
from mfncli.model.values import ARITHMETIC
from mfncli.model.variants import time_of

Columns = dict[str, list[float]]

# An inexact result can't tell which flow values occur, so it lists them all where they are few.
_FEW_LEVELS = 50
_MOST_BOUNDED_LEVELS = 10_000  # past that the likeliest are listed, each with its span
_ROUNDING = 1e-12  # so that 0.9 x 0.9 meets a reliability of 0.81


def tabulate(problem: Problem, outcome: Outcome, seconds: float) -> Result:
    network, scale, demands = problem.network, problem.scale, problem.demands
    if demands is None:
        levels = _listed_levels(outcome, problem.kernel.most_flow)
        amounts = [scale.amount(level) for level in levels]
    else:
        levels, amounts = list(map(scale.level, demands)), list(map(float, demands))
    columns = {"d": amounts, **_chances(outcome, levels, spans=demands is None)}

    status: Status = "bounded"
    method, details, expected_flow = outcome.method, outcome.details, None
    if outcome.exact:
        status = "exact"
        if outcome.all_levels:
            columns["r"] = [
                mass if math.isclose(scale.amount(level), d, rel_tol=1e-12) else 0.0
                for mass, level, d in zip(outcome.low.at(levels), levels, amounts, strict=True)
            ]
            for i, demand in enumerate(demands or ()):
                if (within := scale.level_within(demand)) > levels[i]:  # the demand was eased
                    columns["r"][i] = outcome.low.between(levels[i], within)
            expected_flow = scale.amount(math.fsum(map(operator.mul, *outcome.low)))
    elif outcome.estimate and "R" in columns:
        status, method, details = "estimated", "sample", outcome.estimate.details
        if demands is None:
            columns["r"] = Masses.of_tails(levels, columns["R"], columns["Q"]).probabilities
            expected_flow = math.fsum(map(operator.mul, amounts, columns["r"]))

    reliability = problem.question.reliability
    return Result(
        name=network.name,
        n=network.n,
        m=network.m,
        d_max=problem.d_max,
        at=time_of(network),
        limits=problem.question.constraints.given(),
        method=method,
        status=status,
        stopped_by=outcome.stopped_by,
        seconds=seconds,
        demand=amounts[0] if demands and len(demands) == 1 else None,
        firm_flow=None if reliability is None else _firm_flow(problem, outcome, reliability),
        _commodities=len(network.commodities),
        _firm_reliability=reliability,
        _is_listed=demands is not None,
        _is_by_hand=bool(problem.question.demand) and problem.question.step is None,
        expected_flow=expected_flow,
        _scale=scale,
        _units=levels,
        _columns=columns,
        **details,
    )


def _chances(outcome: Outcome, levels: list[int], spans: bool = False) -> Columns:
    """R and Q, as far as they are known, and their ranges.

    With `spans`, each range holds for every demand since the level before, too.
    """
    columns: Columns = outcome.ranges(levels)._asdict()
    if outcome.exact:
        return {**columns, "R": columns["lower"], "Q": columns["Q_upper"]}
    starts = [0, *(level + 1 for level in levels[:-1])] if spans else levels
    if starts != levels:
        at_starts = outcome.ranges(starts)
        columns.update(upper=at_starts.upper, Q_lower=at_starts.Q_lower)
    _order_ends(columns)
    if outcome.estimate:
        found = outcome.estimate.at(levels)
        for row, first in zip(
            found, outcome.estimate.at(starts) if starts != levels else (), strict=False
        ):
            row[2], row[4] = max(row[2], first[2]), min(row[4], first[4])
        _add_estimate(columns, found, outcome.method == "sample")
    return columns


def _firm_flow(problem: Problem, outcome: Outcome, reliability: Decimal) -> float:
    """By the low end of R's range; or near 1 by the high end of Q's, which has the digits."""
    levels = sorted({*_listed_levels(outcome, problem.kernel.most_flow), problem.kernel.least_flow})
    columns = _chances(outcome, levels)
    if reliability < Decimal("0.5"):
        least = float(reliability) * (1 - _ROUNDING)
        holds = [low >= least for low in columns.get("ci_low", columns["lower"])]
    else:
        most = float(ARITHMETIC.subtract(1, reliability)) * (1 + _ROUNDING)
        holds = [high <= most for high in columns.get("Q_ci_high", columns["Q_upper"])]
    return problem.scale.amount(max(compress(levels, holds), default=0))


def _listed_levels(outcome: Outcome, top: int) -> list[int]:
    if not outcome.exact and top <= _FEW_LEVELS:
        return list(range(top + 1))
    flows = outcome.flows()
    if not outcome.exact and len(flows) > _MOST_BOUNDED_LEVELS:
        chances = (
            pair
            for pairs in outcome.pairs
            for masses in pairs
            for pair in zip(*masses, strict=True)
        )
        likeliest = dict.fromkeys(flow for flow, _ in sorted(chances, key=lambda pair: -pair[1]))
        flows = set(islice(likeliest, _MOST_BOUNDED_LEVELS))
    return sorted({0, top, *flows, *(outcome.estimate.flows if outcome.estimate else ())})


def _order_ends(columns: Columns) -> None:
    """Bounds that all but meet may have crossed by rounding."""
    for low, high in (("lower", "upper"), ("Q_lower", "Q_upper")):
        ends = columns[low], columns[high]
        columns[low], columns[high] = list(map(min, *ends)), list(map(max, *ends))


def _add_estimate(columns: Columns, found: list[list[float]], always: bool) -> None:
    """Add the estimate, held within the certain bounds, unless it tells no more than they do."""
    widths = map(operator.sub, columns["Q_upper"], columns["Q_lower"])
    if not always and all(
        row[5] - row[4] >= width for row, width in zip(found, widths, strict=True)
    ):
        return
    for key, prefix, first in (("R", "", 0), ("Q", "Q_", 3)):
        values, lows, highs = (
            columns.setdefault(name, []) for name in (key, f"{prefix}ci_low", f"{prefix}ci_high")
        )
        for row, least, most in zip(
            found, columns[f"{prefix}lower"], columns[f"{prefix}upper"], strict=True
        ):
            value, low, high = row[first : first + 3]
            low, high = max(low, least), min(high, most)
            # An interval that misses the bounds is one of the few that are wrong.
            low, high = (low, high) if low < high else (least, most)
            values.append(min(max(value, low), high))
            lows.append(low)
            highs.append(high)
    # Where two estimators meet, chance could make Q fall from one level to the next.
    columns["Q"], columns["R"] = (
        list(accumulate(columns["Q"], max)),
        list(accumulate(columns["R"], min)),
    )
    columns["Q_ci_high"] = list(map(max, columns["Q_ci_high"], columns["Q"]))
    columns["ci_low"] = list(map(min, columns["ci_low"], columns["R"]))
