"""What runs on a cluster's workers. Each call takes one of a worker's threads."""

from __future__ import annotations

import math
import pickle
from typing import Any, NamedTuple

from mfncli.engine import _core, machine
from mfncli.engine.allowance import Allowance
from mfncli.engine.run import Run
from mfncli.engine.watch import Watch
from mfncli.errors import require

_JOBS_KEPT = 16
_SHARE_OF_WORKER_MEMORY = 0.7  # Dask pauses a worker at 0.8 of its limit, and ends it at 0.95

_jobs: dict[str, tuple[_core.Job, int]] = {}


class Batch(NamedTuple):
    results: list[_core.TaskResult]
    obstacle: _core.Obstacle
    seconds: float


def _start(memory_limit: int, seconds: float = math.inf) -> Run:
    worker = require("distributed", "cluster", "a cluster").get_worker()
    allowed = worker.memory_manager.memory_limit or machine.memory()
    in_use = machine.memory_in_use()
    share = in_use + max(_SHARE_OF_WORKER_MEMORY * allowed - in_use, 0) / worker.state.nthreads
    return Run(
        "", Allowance(threads=1, memory_limit=min(memory_limit, int(share)), time_limit=seconds)
    )


def run_batch(job_id: str, packed: bytes, first: int, count: int) -> Batch:
    known = _jobs.get(job_id)
    if known is None:
        recipe, memory_limit = pickle.loads(packed)
        try:
            known = (
                recipe.make(recipe.blueprint.build(), _start(memory_limit).control),
                memory_limit,
            )
        except _core.Stopped as stopped:
            return Batch([], stopped.args[0], 0)
        for old in list(_jobs)[:-_JOBS_KEPT]:
            _jobs.pop(old, None)
        _jobs[job_id] = known
    job, memory_limit = known
    control = _start(memory_limit).control
    batch = job.run(first, count, control)
    return Batch(batch.results, batch.obstacle, control.elapsed())


def run_whole(packed: bytes, stop_event: str) -> Any:
    call, memory_limit, seconds = pickle.loads(packed)
    stop = require("distributed", "cluster", "a cluster").Event(stop_event)
    watch = Watch(lambda progress: watch.interrupt() if stop.is_set() else None)
    with watch.over(_start(memory_limit, seconds)) as run:
        return watch.do(lambda: call.function(call.blueprint.build(), *call.arguments, run.control))
