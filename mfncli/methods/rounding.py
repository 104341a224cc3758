"""Certain bounds from sweeps with every capacity rounded down, and then up.

Real capacities make thousands of distinct cut tables, and round ones few. The bounds are narrow
at a level that is well clear of the values that F often takes, and wide at those values.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run
from mfncli.methods import sweep, whole
from mfncli.methods.method import Method
from mfncli.methods.outcome import Masses, Outcome
from mfncli.model.question import Topic

_FIRST_STEPS = 10  # up to the highest level


def _units(top: int) -> Iterator[int]:
    """Round numbers, falling to 1."""
    for power in range(len(str(top)), -1, -1):
        for unit in (5 * 10**power, 2 * 10**power, 10**power):
            if unit * _FIRST_STEPS <= top or unit == 1:
                yield unit


def _swept(problem: Problem, unit: int, up: bool, run: Run) -> tuple[Outcome, Masses]:
    """What the sweep found, and the side of it that holds for the problem itself."""
    blueprint = problem.blueprint.with_capacities(lambda size: (size + up * (unit - 1)) // unit)
    levels = problem.levels and sorted({-(-level // unit) for level in problem.levels})
    found = sweep.solve(problem.variant(blueprint, levels), run)
    side, least, most = (
        found.high if up else found.low,
        problem.kernel.least_flow,
        problem.kernel.most_flow,
    )
    masses: dict[int, float] = {}
    for flow, chance in zip(*side, strict=True):
        held = min(max(flow * unit, least), most)
        masses[held] = masses.get(held, 0.0) + chance
    return found, Masses(list(masses), list(masses.values()))


def solve(problem: Problem, run: Run) -> Outcome:
    """Finer and finer, while the sweeps stay exact."""
    best = whole.settled("rounding", problem) or whole.unknown("rounding", problem, run)
    for unit in _units(max(problem.open_levels(), default=problem.kernel.most_flow)):
        if best.exact or run.control.should_stop():
            break
        if unit == 1:
            return replace(
                sweep.solve(problem, run).joined(best, problem.levels), method="rounding"
            )
        down, low = _swept(problem, unit, False, run.part(0.5))
        up, high = _swept(problem, unit, True, run)
        stopped_by = down.stopped_by or up.stopped_by
        found = Outcome("rounding", low, high, stopped_by, problem.levels is None)
        best = found.joined(best, problem.levels)
        if stopped_by:
            return best
    return best if best.exact else replace(best, stopped_by=run.reason())


METHOD = Method({Topic.RELIABILITY, Topic.TERMINALS, Topic.RISKS}, solve)
