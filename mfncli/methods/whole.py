"""What the methods that aren't cut into tasks have in common: `sweep` and `dmp`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from mfncli.engine import _core
from mfncli.engine.run import Run
from mfncli.methods.outcome import Masses, Outcome
from mfncli.model.network import Network


def settled(method: str, network: Network, level: int | None) -> Outcome | None:
    """The answer, where the least and the most that can flow already give it."""
    problem = network._problem
    least, most = problem.least_flow, problem.most_flow
    if least < most and (level is None or least < level <= most):
        return None
    certain = Masses([least], [1.0])
    return Outcome(method, certain, certain, all_levels=least == most)


def unknown(
    method: str, network: Network, run: Run, obstacle: _core.Obstacle = _core.Obstacle.NONE
) -> Outcome:
    problem = network._problem
    low, high = Masses([problem.least_flow], [1.0]), Masses([problem.most_flow], [1.0])
    return Outcome(method, low, high, run.reason(obstacle))


def _enclose(
    problem: _core.Problem, name: str, *arguments: Any
) -> tuple[Masses, Masses | None, _core.Obstacle]:
    function: Callable[..., _core.Enclosure] = getattr(_core, name)
    found = function(problem, *arguments)
    return Masses(*found.low), None if found.exact else Masses(*found.high), found.obstacle


def solve(
    method: str, function: str, network: Network, level: int | None, run: Run, *more: Any
) -> Outcome:
    """Call a function of the kernel, here or on one of a cluster's workers."""
    if answer := settled(method, network, level):
        return answer
    arguments: tuple[Any, ...] = function, level, *more
    if run.cluster and run.cluster.takes_whole_networks:
        from mfncli.engine.remote import WholeCall

        found = run.cluster.run_whole(WholeCall(_enclose, network._blueprint, arguments), run)
    else:
        found = _enclose(network._problem, *arguments, run.control)
    if found is None:
        return unknown(method, network, run)
    low, high, obstacle = found
    return Outcome(method, low, high or low, run.reason(obstacle) if high else None, level is None)
