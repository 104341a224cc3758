"""What the methods that aren't cut into tasks have in common: `sweep` and `dmp`."""

from __future__ import annotations

from collections.abc import Callable

from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.engine.recipes import WholeCall
from mfncli.engine.run import Run
from mfncli.methods.outcome import Masses, Outcome

_Enclose = Callable[[_core.Problem, int | None, _core.Control], _core.Enclosure]


def settled(method: str, problem: Problem) -> Outcome | None:
    """The answer, where the least and the most that can flow already give it."""
    least, most, level = problem.kernel.least_flow, problem.kernel.most_flow, problem.level
    if least < most and (level is None or least < level <= most):
        return None
    certain = Masses([least], [1.0])
    return Outcome(method, certain, certain, all_levels=least == most)


def unknown(
    method: str, problem: Problem, run: Run, obstacle: _core.Obstacle = _core.Obstacle.NONE
) -> Outcome:
    low, high = (
        Masses([problem.kernel.least_flow], [1.0]),
        Masses([problem.kernel.most_flow], [1.0]),
    )
    return Outcome(method, low, high, run.reason(obstacle))


def _as_masses(
    kernel: _core.Problem, enclose: _Enclose, level: int | None, control: _core.Control
) -> tuple[Masses, Masses | None, _core.Obstacle]:
    found = enclose(kernel, level, control)
    return Masses(*found.low), None if found.exact else Masses(*found.high), found.obstacle


def solve(method: str, enclose: _Enclose, problem: Problem, run: Run) -> Outcome:
    """Call `enclose` here, or pickle it for one of a cluster's workers."""
    if answer := settled(method, problem):
        return answer
    level = problem.level
    if run.cluster and run.cluster.takes_whole_networks:
        call = WholeCall(_as_masses, problem.blueprint, (enclose, level))
        found = run.cluster.run_whole(call, run)
    else:
        found = _as_masses(problem.kernel, enclose, level, run.control)
    if found is None:
        return unknown(method, problem, run)
    low, high, obstacle = found
    return Outcome(method, low, high or low, run.reason(obstacle) if high else None, level is None)
