"""The paper's method: every vector from X_FC on."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from mfncli.engine import _core
from mfncli.engine.blueprint import Blueprint
from mfncli.engine.lowering import Problem
from mfncli.engine.recipes import Recipe
from mfncli.engine.run import Run
from mfncli.engine.tasks import Tasks
from mfncli.methods import whole
from mfncli.methods.method import Method
from mfncli.methods.outcome import Masses, Outcome
from mfncli.model.question import Topic

_MOST_EVENTS = 2**16


def solve(problem: Problem, run: Run) -> Outcome:
    if problem.blueprint.risks:
        return _solve_each_event(problem, run)
    details = vector_counts(problem)
    return replace(_count_through(problem.blueprint, problem.kernel, run), details=details)


def _count_through(
    blueprint: Blueprint, kernel: _core.Problem, run: Run, label: str = ""
) -> Outcome:
    recipe = Recipe(blueprint, "Bat", (run.tuning.block,))
    job: _core.Bat = recipe.make(kernel, run.control)
    tasks = Tasks(recipe, job, run, label)
    stopped_by, tally = tasks.advance(run), tasks.tally
    low = high = Masses(tally.flows, tally.column(0)).plus(0, job.skipped_mass())
    if stopped_by:
        uncovered = job.mass_from(tally.done)
        low, high = low.plus(kernel.least_flow, uncovered), high.plus(kernel.most_flow, uncovered)
    return Outcome("bat", low, high, stopped_by)


def _solve_each_event(problem: Problem, run: Run) -> Outcome:
    """Once for each set of components that the risks can take down, the likeliest first."""
    events = _events(problem.blueprint)
    if events is None:
        return whole.unknown("bat", problem, run, _core.Obstacle.WIDTH)
    terms: list[dict[int, list[float]]] = [defaultdict(list), defaultdict(list)]
    stopped_by = None
    for number, (struck, chance) in enumerate(sorted(events.items(), key=lambda its: -its[1])):
        if stopped_by or (number and run.control.should_stop()):
            found = whole.unknown("bat", problem, run)
        else:
            blueprint = problem.blueprint.given(struck)
            found = _count_through(blueprint, blueprint.build(), run, f" {number}")
        stopped_by = stopped_by or found.stopped_by
        for by_flow, masses in zip(terms, (found.low, found.high), strict=True):
            for flow, probability in zip(*masses, strict=True):
                by_flow[flow].append(chance * probability)
    low, high = (Masses(sorted(its), [math.fsum(its[f]) for f in sorted(its)]) for its in terms)
    return Outcome("bat", low, high if stopped_by else low, stopped_by)


def _events(blueprint: Blueprint) -> dict[frozenset[int], float] | None:
    """The probability of each such set, unless they are too many."""
    events = {frozenset[int](): 1.0}
    for component, hits in blueprint.risks:
        before, events = events, defaultdict(float)
        for struck, so_far in before.items():
            for capacity, chance in blueprint.states(component):
                events[struck if capacity else struck.union(hits)] += so_far * chance
        if len(events) > _MOST_EVENTS:
            return None
    return events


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


METHOD = Method({Topic.RELIABILITY, Topic.RISKS}, solve)
