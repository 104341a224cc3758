"""The paper's method: every vector from X_FC on."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.engine.recipes import Recipe
from mfncli.engine.run import Run
from mfncli.engine.tasks import Tasks
from mfncli.methods.method import Method
from mfncli.methods.outcome import Masses, Outcome
from mfncli.model.question import Topic


def solve(problem: Problem, run: Run) -> Outcome:
    kernel = problem.kernel
    recipe = Recipe(problem.blueprint, "Bat", (run.tuning.block,))
    job: _core.Bat = recipe.make(kernel, run.control)
    details = vector_counts(problem)
    tasks = Tasks(recipe, job, run)
    stopped_by, tally = tasks.advance(run), tasks.tally
    low = high = Masses(tally.flows, tally.column(0)).plus(0, job.skipped_mass())
    if stopped_by:
        uncovered = job.mass_from(tally.done)
        low, high = low.plus(kernel.least_flow, uncovered), high.plus(kernel.most_flow, uncovered)
    return Outcome("bat", low, high, stopped_by, details=details)


def first_connected_digits(problem: Problem) -> list[int] | None:
    """X_FC as the index of each component's state."""
    digits = _core.first_connected_vector(problem.kernel)
    return None if digits is None else digits[: len(problem.network.components)]


def vector_counts(problem: Problem) -> dict[str, Any]:
    """X_FC as capacities, the number of vectors N, and N_FC, which counts from X_FC on."""
    states = [distribution.capacities for _, distribution in problem.network.components]
    digits = first_connected_digits(problem)
    rank, count = _rank(digits or [0] * len(states), [len(capacities) for capacities in states])
    if digits is None:
        return {"x_fc": None, "vectors": count, "vectors_from_x_fc": 0}
    x_fc = tuple(float(capacities[i]) for capacities, i in zip(states, digits, strict=True))
    return {"x_fc": x_fc, "vectors": count, "vectors_from_x_fc": count - rank}


def _rank(digits: Sequence[int], radices: Sequence[int]) -> tuple[int, int]:
    """The value of a mixed-radix number and the count of all such, by halves to stay fast."""
    if len(digits) > 64:
        half = len(digits) // 2
        low, low_count = _rank(digits[:half], radices[:half])
        high, high_count = _rank(digits[half:], radices[half:])
        return low + low_count * high, low_count * high_count
    rank, count = 0, 1
    for digit, radix in zip(digits, radices, strict=True):
        rank, count = rank + digit * count, count * radix
    return rank, count


METHOD = Method({Topic.RELIABILITY}, solve)
