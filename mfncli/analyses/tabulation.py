"""From what a method found to the levels of a result."""

from __future__ import annotations

import math
import operator
from decimal import Decimal
from itertools import compress, pairwise

from mfncli.analyses.result import Result, Status
from mfncli.engine.lowering import Problem
from mfncli.methods.outcome import Estimate, Outcome
from mfncli.model.values import ARITHMETIC

Columns = dict[str, list[float]]

# An inexact result can't tell which flow values occur, so it lists them all where they are few.
_FEW_LEVELS = 50
_ROUNDING = 1e-12  # so that 0.9 x 0.9 meets a reliability of 0.81


def tabulate(problem: Problem, outcome: Outcome, seconds: float) -> Result:
    network, scale, demands = problem.network, problem.scale, problem.demands
    if demands is None:
        levels = _listed_levels(outcome, problem.kernel.most_flow)
        amounts = [scale.amount(level) for level in levels]
    else:
        levels, amounts = list(map(scale.level, demands)), list(map(float, demands))
    columns = {"d": amounts, **_chances(outcome, levels)}

    status: Status = "bounded"
    method, details, expected_flow = outcome.method, outcome.details, None
    if outcome.exact:
        status = "exact"
        if outcome.all_levels:
            columns["r"] = [
                mass if math.isclose(scale.amount(level), d, rel_tol=1e-12) else 0.0
                for mass, level, d in zip(outcome.low.at(levels), levels, amounts, strict=True)
            ]
            expected_flow = scale.amount(math.fsum(map(operator.mul, *outcome.low)))
    elif outcome.estimate and "R" in columns:
        status, method, details = "estimated", "sample", outcome.estimate.details
        if demands is None:
            columns["r"] = _masses(columns["R"], columns["Q"])
            expected_flow = math.fsum(map(operator.mul, amounts, columns["r"]))

    reliability = problem.question.reliability
    return Result(
        name=network.name,
        n=network.n,
        m=network.m,
        d_max=network.d_max,
        method=method,
        status=status,
        stopped_by=outcome.stopped_by,
        seconds=seconds,
        demand=amounts[0] if demands and len(demands) == 1 else None,
        firm_flow=None if reliability is None else _firm_flow(problem, outcome, reliability),
        _firm_reliability=None if reliability is None else float(reliability),
        _is_listed=demands is not None,
        _is_by_hand=demands is not None and problem.question.step is None,
        expected_flow=expected_flow,
        _scale=scale,
        _units=levels,
        _columns=columns,
        **details,
    )


def _chances(outcome: Outcome, levels: list[int]) -> Columns:
    """R and Q, as far as they are known, and their ranges."""
    columns: Columns = {}
    columns["lower"], columns["Q_upper"] = outcome.low.tails(levels)
    columns["upper"], columns["Q_lower"] = outcome.high.tails(levels)
    if outcome.exact:
        return {**columns, "R": columns["lower"], "Q": columns["Q_upper"]}
    _order_ends(columns)
    if outcome.estimate:
        _add_estimate(columns, outcome.estimate, levels, outcome.method == "sample")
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
    sampled = outcome.estimate.flows if outcome.estimate else ()
    return sorted({0, top, *outcome.low.flows, *outcome.high.flows, *sampled})


def _order_ends(columns: Columns) -> None:
    """Bounds that all but meet may have crossed by rounding."""
    for low, high in (("lower", "upper"), ("Q_lower", "Q_upper")):
        ends = columns[low], columns[high]
        columns[low], columns[high] = list(map(min, *ends)), list(map(max, *ends))


def _add_estimate(columns: Columns, estimate: Estimate, levels: list[int], always: bool) -> None:
    """Add the estimate, held within the certain bounds, unless it tells no more than they do."""
    found = estimate.at(levels)
    widths = map(operator.sub, columns["Q_upper"], columns["Q_lower"])
    if not always and all(
        level.missed.high - level.missed.low >= width
        for level, width in zip(found, widths, strict=True)
    ):
        return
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


def _masses(reliability: list[float], unreliability: list[float]) -> list[float]:
    """Differences of whichever of R and Q is smaller, and so has more digits to give."""
    steps = pairwise([*zip(reliability, unreliability, strict=True), (0.0, 1.0)])
    return [
        max(next_q - q if next_q < r else r - next_r, 0.0) for (r, q), (next_r, next_q) in steps
    ]
