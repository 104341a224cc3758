"""What the methods that aren't cut into tasks have in common: such as `sweep`."""

from __future__ import annotations

from collections.abc import Callable

from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.engine.recipes import WholeCall
from mfncli.engine.run import Run
from mfncli.methods.outcome import Masses, Outcome

_Found = tuple[Masses, Masses | None, _core.Obstacle]
_Enclose = Callable[[_core.Problem, list[int], _core.Control], _core.Enclosure]


def settled(method: str, problem: Problem) -> Outcome | None:
    """The answer, where the least and the most that can flow already give it."""
    least, most = problem.kernel.least_flow, problem.kernel.most_flow
    if least < most and (problem.levels is None or problem.open_levels()):
        return None
    certain = Masses([least], [1.0])
    return Outcome(method, certain, certain, all_levels=least == most and not problem.is_cut_off)


def outcome_of(method: str, found: _core.Enclosure, problem: Problem, run: Run) -> Outcome:
    return _outcome(method, _masses(found), problem, run)


def unknown(
    method: str, problem: Problem, run: Run, obstacle: _core.Obstacle = _core.Obstacle.NONE
) -> Outcome:
    low, high = (
        Masses([problem.kernel.least_flow], [1.0]),
        Masses([problem.kernel.most_flow], [1.0]),
    )
    return Outcome(method, low, high, run.reason(obstacle))


def _masses(found: _core.Enclosure) -> _Found:
    return Masses(*found.low), None if found.exact else Masses(*found.high), found.obstacle


def _outcome(method: str, found: _Found, problem: Problem, run: Run) -> Outcome:
    low, high, obstacle = found
    stopped_by = run.reason(obstacle) if high else None
    return Outcome(method, low, high or low, stopped_by, problem.levels is None)


def _enclosed(
    kernel: _core.Problem, enclose: _Enclose, levels: list[int], control: _core.Control
) -> _Found:
    return _masses(enclose(kernel, levels, control))


def solve(method: str, enclose: _Enclose, problem: Problem, run: Run) -> Outcome:
    """Call `enclose` here, or pickle it for one of a cluster's workers."""
    if answer := settled(method, problem):
        return answer
    levels = problem.open_levels()
    if run.cluster and run.cluster.takes_whole_networks:
        found = run.cluster.run_whole(
            WholeCall(_enclosed, problem.blueprint, (enclose, levels)), run
        )
    else:
        found = _enclosed(problem.kernel, enclose, levels, run.control)
    return unknown(method, problem, run) if found is None else _outcome(method, found, problem, run)
