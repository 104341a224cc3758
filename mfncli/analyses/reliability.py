"""From a network to its result."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

from mfncli.analyses.result import Result
from mfncli.analyses.session import Request, Session
from mfncli.engine.run import Progress
from mfncli.engine.settings import Settings
from mfncli.errors import Interrupted
from mfncli.methods import check_method
from mfncli.model.network import Network


def solve(
    network: Network,
    *,
    method: str = "auto",
    demand: float | str | None = None,
    threads: int | None = None,
    time_limit: float | None = 60,
    memory_limit: int | str | None = None,
    block: int | None = None,
    seed: int = 0,
    samples: int | None = None,
    tolerance: float | None = None,
    confidence: float = 0.99,
    progress: Callable[[Progress], None] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    client: Any = None,
) -> Result:
    """Find the probability that a network carries each demand.

    A limit that cuts the run short is no error: see the result's `status` and `stopped_by`.

    Parameters
    ----------
    network
    method : {"auto", "bat", "sweep", "sample", "dmp"}
        ``auto`` gives the quickest exact answer, or else the narrowest bounds or estimate.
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
    settings = Settings.checked(
        {
            "demand": demand,
            "threads": threads,
            "time_limit": time_limit,
            "memory_limit": memory_limit,
            "block": block,
            "seed": seed,
            "samples": samples,
            "tolerance": tolerance,
            "confidence": confidence,
        }
    )
    session = Session(
        [Request(network, check_method(method), settings)], progress, checkpoint, client
    )
    (result,) = session.solve_all()
    assert result is not None
    if session.watch.interrupted:
        raise Interrupted(result)
    return result
