"""The indirect method: all d-MPs, then a sum of disjoint products."""

from __future__ import annotations

from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run
from mfncli.methods import whole
from mfncli.methods.method import Method
from mfncli.methods.outcome import Outcome
from mfncli.model.question import Topic


def solve(problem: Problem, run: Run) -> Outcome:
    return whole.solve("dmp", _by_paths, problem, run)


def _by_paths(kernel: _core.Problem, levels: list[int], control: _core.Control) -> _core.Enclosure:
    return _core.solve_by_paths(kernel, levels[0] if len(levels) == 1 else None, control)


METHOD = Method({Topic.RELIABILITY}, solve)
