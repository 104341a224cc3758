"""From what a method found to the levels of a result."""

from __future__ import annotations

import math
import operator
from itertools import pairwise

from mfncli.analyses.result import Result, Status
from mfncli.engine.lowering import Problem
from mfncli.methods.outcome import Estimate, Outcome

Columns = dict[str, list[float]]

# An inexact result can't tell which flow values occur, so it lists them all where they are few.
_FEW_LEVELS = 50


def tabulate(problem: Problem, outcome: Outcome, seconds: float) -> Result:
    network, scale, demand = problem.network, problem.scale, problem.question.demand
    if demand is None:
        levels = _listed_levels(outcome, problem.kernel.most_flow)
        columns = {"d": [scale.amount(level) for level in levels]}
    else:
        levels, columns = [scale.level(demand)], {"d": [float(demand)]}
    columns["lower"], columns["Q_upper"] = outcome.low.tails(levels)
    columns["upper"], columns["Q_lower"] = outcome.high.tails(levels)

    status: Status = "bounded"
    method, details, expected_flow = outcome.method, outcome.details, None
    if outcome.exact:
        status = "exact"
        columns["R"], columns["Q"] = columns["lower"], columns["Q_upper"]
        if outcome.all_levels:
            is_a_level = math.isclose(scale.amount(levels[-1]), columns["d"][-1], rel_tol=1e-12)
            columns["r"] = outcome.low.at(levels) if is_a_level else [0.0]
            expected_flow = scale.amount(math.fsum(map(operator.mul, *outcome.low)))
    else:
        _order_ends(columns)
        if outcome.estimate and _add_estimate(
            columns, outcome.estimate, levels, method == "sample"
        ):
            status, method, details = "estimated", "sample", outcome.estimate.details
            if demand is None:
                columns["r"] = _masses(columns["R"], columns["Q"])
                expected_flow = math.fsum(map(operator.mul, columns["d"], columns["r"]))

    return Result(
        name=network.name,
        n=network.n,
        m=network.m,
        d_max=network.d_max,
        method=method,
        status=status,
        stopped_by=outcome.stopped_by,
        seconds=seconds,
        demand=None if demand is None else float(demand),
        expected_flow=expected_flow,
        _scale=scale,
        _units=levels,
        _columns=columns,
        **details,
    )


def _listed_levels(outcome: Outcome, top: int) -> list[int]:
    if not outcome.exact and top <= _FEW_LEVELS:
        return list(range(top + 1))
    sampled = outcome.estimate.flows if outcome.estimate else ()
    return sorted({0, top, *outcome.low.flows, *outcome.high.flows, *sampled})


def _order_ends(columns: Columns) -> None:
    """Bounds that all but meet may have crossed by rounding."""
    for low, high in (("lower", "upper"), ("Q_lower", "Q_upper")):
        ends = columns[low], columns[high]
        columns[low], columns[high] = list(map(min, *ends)), list(map(max, *ends))


def _add_estimate(columns: Columns, estimate: Estimate, levels: list[int], always: bool) -> bool:
    """Add the estimate, held within the certain bounds, unless it tells no more than they do."""
    found = estimate.at(levels)
    widths = map(operator.sub, columns["Q_upper"], columns["Q_lower"])
    if not always and all(
        level.missed.high - level.missed.low >= width
        for level, width in zip(found, widths, strict=True)
    ):
        return False
    for key, prefix, side in (("R", "", "met"), ("Q", "Q_", "missed")):
        values, lows, highs = (
            columns.setdefault(name, []) for name in (key, f"{prefix}ci_low", f"{prefix}ci_high")
        )
        for level, least, most in zip(
            found, columns[f"{prefix}lower"], columns[f"{prefix}upper"], strict=True
        ):
            interval = getattr(level, side)
            low, high = max(interval.low, least), min(interval.high, most)
            # An interval that misses the bounds is one of the few that are wrong.
            low, high = (low, high) if low < high else (least, most)
            values.append(min(max(interval.value, low), high))
            lows.append(low)
            highs.append(high)
    return True


def _masses(reliability: list[float], unreliability: list[float]) -> list[float]:
    """Differences of whichever of R and Q is smaller, and so has more digits to give."""
    steps = pairwise([*zip(reliability, unreliability, strict=True), (0.0, 1.0)])
    return [
        max(next_q - q if next_q < r else r - next_r, 0.0) for (r, q), (next_r, next_q) in steps
    ]
