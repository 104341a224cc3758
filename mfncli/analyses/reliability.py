"""From a network to its result."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from typing import Any

from mfncli.analyses.request import make_request
from mfncli.analyses.result import Result
from mfncli.analyses.tabulation import tabulate
from mfncli.engine.allowance import DEFAULT_TIME_LIMIT
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Progress, Run
from mfncli.engine.session import Request, Session
from mfncli.engine.tuning import DEFAULT_CONFIDENCE, DEFAULT_SEED
from mfncli.methods import bat, whole
from mfncli.methods.outcome import Masses, Outcome
from mfncli.methods.registry import DEFAULT_METHOD, METHODS
from mfncli.model.network import Network
from mfncli.model.question import Criterion, Topic


def solve(
    network: Network,
    *,
    method: str = DEFAULT_METHOD,
    demand: float | str | Iterable[float | str] | None = None,
    step: float | str | None = None,
    reliability: float | str | None = None,
    at: float | str | None = None,
    budget: float | str | None = None,
    deadline: float | str | None = None,
    paths: int | str | None = None,
    max_length: float | str | None = None,
    max_hops: int | None = None,
    whole_units: bool = False,
    criterion: Criterion | None = None,
    threads: int | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    memory_limit: int | str | None = None,
    block: int | None = None,
    seed: int = DEFAULT_SEED,
    samples: int | None = None,
    tolerance: float | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
    progress: Callable[[Progress], None] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    client: Any = None,
) -> Result:
    """Find the probability that a network carries each demand.

    A limit that cuts the run short is no error: see the result's `status` and `stopped_by`.

    Parameters
    ----------
    network
    method : {"auto", "bat", "sweep", "sample", "dmp", "boxes", "rounding"}
        ``auto`` gives the quickest exact answer, or else the narrowest bounds or estimate.
    demand
        Solve for this level alone, or for these. ``"max"`` is d_max, and ``"90%"`` a share of it.
        By default all levels; under limits a round grid; with commodities their demands' sum.
    step
        Solve for the levels 0, `step`, twice that, and so on, and d_max.
    reliability
        Also find the result's `firm_flow`: the largest d whose R_d is at least this.
    at
        The time, in the unit of the lifetimes' scales. A network with lifetimes needs it, and any
        other refuses it.
    budget
        The most that the flow may cost, by each edge's ``cost`` for a unit.
    deadline
        F is what arrives by then. A path of ``lead_time`` L, used at rate x, delivers x (T - L).
    paths : {"any", 1, 2}
        Under a deadline: any routing, the best path, or the best one or two that share no edge.
    max_length, max_hops
        Only paths within this ``length``, and of at most so many edges, carry flow.
    whole_units
        Each path carries a whole amount. Under a deadline T - L is rounded down instead, and with a
        budget as well what each path delivers is whole.
    criterion
        Your own F: a function of a tuple of capacities, one for each of `Network.components` but
        the risks. It returns a number of at least 0, which must not fall as a capacity rises.
    threads
        By default, all that the machine has. The result's bits don't depend on it.
    time_limit
        In seconds; 0 or None for none.
    memory_limit
        For the whole process, in bytes or as ``"2G"``. By default, half of the machine's.
    block
        For ``bat``: the digits in a block, or 0 for the paper's vector-by-vector loop.
    seed, samples
        For sampling. Together they fix the result's bits.
    tolerance
        For sampling: stop once no interval is wider.
    confidence
        Of the intervals.
    progress
        Called about ten times a second.
    checkpoint
        A file that keeps the finished work. The same call carries on from it.
    client : dask.distributed.Client
        Spread the tasks of ``bat`` and of sampling over its workers.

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
    request = make_request(network, Topic.RELIABILITY, locals())
    return Session([request], find_result, progress, checkpoint, client).answer()


def find_result(request: Request, run: Run) -> Result:
    problem, page = request.problem, run.page
    if page and page.answer:
        return tabulate(problem, _restored(page.answer, problem), page.seconds)
    if page:
        page.start(run.control)
    if problem.is_out_of_time:
        outcome = whole.unknown("boxes", problem, run)
    else:
        outcome = METHODS[request.method].solve(problem, run)
    seconds = run.control.elapsed()
    if page:
        page.finish(_stored(outcome) if outcome.exact else None)
        seconds = page.seconds
    return tabulate(problem, outcome, seconds)


def _stored(outcome: Outcome) -> dict[str, Any]:
    return {"method": outcome.method, "all_levels": outcome.all_levels, **outcome.low._asdict()}


def _restored(answer: dict[str, Any], problem: Problem) -> Outcome:
    masses = Masses(answer["flows"], answer["probabilities"])
    has_counts = answer["method"] == "bat" and not problem.blueprint.risks
    details = bat.vector_counts(problem) if has_counts else {}
    return Outcome(answer["method"], masses, masses, None, answer["all_levels"], details)
