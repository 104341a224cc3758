"""Jobs cut into tasks, whose results are added up in a fixed order."""

from __future__ import annotations

from collections.abc import Iterator

from mfncli import _core
from mfncli._core import Tally, TaskResult
from mfncli.run import Run, Stop

_WAVE_SECONDS = 0.5
_MOST_TASKS_A_THREAD = 1024


class _Blocked(Exception):
    def __init__(self, obstacle: _core.Obstacle) -> None:
        self.obstacle = obstacle


def _run_here(job: _core.Job, first: int, run: Run) -> Iterator[TaskResult]:
    """The results from task `first` on, made on this machine's threads in waves."""
    threads = run.settings.threads
    each = 4
    while first < job.tasks and not run.control.should_stop():
        started = run.control.elapsed()
        batch = job.run(first, min(each * threads, job.tasks - first), run.control)
        results, obstacle = batch.results, batch.obstacle
        took = run.control.elapsed() - started
        yield from results
        if obstacle != _core.Obstacle.NONE:
            raise _Blocked(obstacle)
        first += len(results)
        # Threads wait for each other at the end of a wave, so waves shouldn't be short.
        if took < _WAVE_SECONDS:
            each = min(2 * each, _MOST_TASKS_A_THREAD)


def run_tasks(job: _core.Job, run: Run) -> tuple[Tally, Stop | None]:
    """Add up a job's tasks. Also returns what cut them short, if anything did."""
    tally = Tally(job.columns)
    try:
        for result in _run_here(job, tally.done, run):
            tally.add(result)
            run.control.progress = tally.done / job.tasks
            if len(tally) > _core.MOST_LEVELS and tally.done < job.tasks:
                return tally, "levels"
    except _Blocked as blocked:
        return tally, run.reason(blocked.obstacle)
    return tally, None if tally.done == job.tasks else run.reason()
