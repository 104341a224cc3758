"""From a network to its result."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from decimal import Decimal

from mfncli import settings, values
from mfncli.errors import Interrupted
from mfncli.methods import find_method
from mfncli.network import Network
from mfncli.outcome import Outcome
from mfncli.result import Result
from mfncli.run import Progress, Run

# An inexact result can't tell which flow values occur, so it lists them all where they are few.
_FEW_LEVELS = 50


def solve(
    network: Network,
    *,
    method: str = "auto",
    demand: float | str | None = None,
    threads: int | None = None,
    time_limit: float | None = 60,
    memory_limit: int | str | None = None,
    block: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Find the probability that a network carries each demand.

    A limit that cuts the run short is no error: see the result's `status` and `stopped_by`.

    Parameters
    ----------
    network
    method : {"auto", "bat"}
    demand
        Solve for this level alone.
    threads
        By default, all that the machine has. The result's bits don't depend on it.
    time_limit
        In seconds; 0 or None for none.
    memory_limit
        For the whole process, in bytes or as ``"2G"``. By default, half of the machine's.
    block
        For ``bat``: the digits in a block, or 0 for the paper's vector-by-vector loop.
    progress
        Called about ten times a second.

    Raises
    ------
    InputError
        If an option can't be used.
    Interrupted
        On Ctrl-C. Its `result` holds what was known by then.

    Examples
    --------
    >>> result = solve(Network([(1, 2), (1, 2)], states=[0.1, 0.9]))
    >>> result.status, result.R.round(12).tolist()
    ('exact', [1.0, 0.99, 0.81])
    """
    find_outcome = find_method(method)
    amount = None if demand is None else values.number(demand, "the demand")
    level = None if amount is None else network._scale.level(amount)
    run = Run(
        network.name,
        settings.Settings(
            threads=settings.check_threads(threads),
            seconds=settings.check_time_limit(time_limit),
            memory=settings.check_memory_limit(memory_limit),
            block=settings.check_block(block),
        ),
    )
    outcome = run.watch(lambda: find_outcome(network, level, run), progress)
    result = _result(network, amount, outcome, run.control.elapsed())
    if run.interrupted:
        raise Interrupted(result)
    return result


def _listed_levels(outcome: Outcome, top: int) -> list[int]:
    if not outcome.exact and top <= _FEW_LEVELS:
        return list(range(top + 1))
    return sorted({0, top, *outcome.low.flows, *outcome.high.flows})


def _result(network: Network, demand: Decimal | None, outcome: Outcome, seconds: float) -> Result:
    scale = network._scale
    if demand is None:
        levels = _listed_levels(outcome, network._problem.most_flow)
        columns = {"d": [scale.amount(level) for level in levels]}
    else:
        levels, columns = [scale.level(demand)], {"d": [float(demand)]}

    columns["lower"], columns["Q_upper"] = outcome.low.tails(levels)
    columns["upper"], columns["Q_lower"] = outcome.high.tails(levels)
    expected_flow = None
    if outcome.exact:
        columns["R"], columns["Q"] = columns["lower"], columns["Q_upper"]
        if outcome.all_levels:
            on_a_level = demand is None or math.isclose(
                scale.amount(levels[0]), demand, rel_tol=1e-12
            )
            columns["r"] = outcome.low.at(levels) if on_a_level else [0.0]
            expected_flow = scale.amount(math.fsum(map(operator.mul, *outcome.low)))

    return Result(
        name=network.name,
        n=network.n,
        m=network.m,
        d_max=network.d_max,
        method=outcome.method,
        status="exact" if outcome.exact else "bounded",
        stopped_by=outcome.stopped_by,
        seconds=seconds,
        demand=None if demand is None else float(demand),
        expected_flow=expected_flow,
        _scale=scale,
        _units=levels,
        _columns=columns,
        **outcome.details,
    )
