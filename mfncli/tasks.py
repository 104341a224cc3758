"""Jobs cut into tasks, whose results are added up in a fixed order."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from mfncli import _core
from mfncli.run import Run, Stop

Flows = NDArray[np.int64]
Floats = NDArray[np.float64]
TaskResult = tuple[Flows, Floats]

_WAVE_SECONDS = 0.5
_MOST_TASKS_A_THREAD = 1024


class Tally:
    """The sum of a job's first `done` tasks: a row of numbers for each flow value."""

    def __init__(self, columns: int) -> None:
        self.done = 0
        self.flows: Flows = np.empty(0, np.int64)
        self.sums: Floats = np.empty((0, columns))
        self.errors: Floats = np.empty((0, columns))  # what rounding has left out of the sums

    @property
    def totals(self) -> Floats:
        return self.sums + self.errors

    def add(self, result: TaskResult) -> None:
        flows, terms = result
        rows: slice | NDArray[np.intp] = slice(None)
        if not np.array_equal(flows, self.flows):
            self._make_rows(flows)
            rows = np.searchsorted(self.flows, flows)
        before = self.sums[rows]
        after = before + terms
        taken = after - before
        self.errors[rows] += (before - (after - taken)) + (terms - taken)
        self.sums[rows] = after
        self.done += 1

    def _make_rows(self, flows: Flows) -> None:
        known = np.zeros(len(flows), bool)
        at = np.searchsorted(self.flows, flows)
        inside = at < len(self.flows)
        known[inside] = self.flows[at[inside]] == flows[inside]
        if not known.all():
            self.flows = np.insert(self.flows, at[~known], flows[~known])
            self.sums = np.insert(self.sums, at[~known], 0.0, axis=0)
            self.errors = np.insert(self.errors, at[~known], 0.0, axis=0)


class _Blocked(Exception):
    def __init__(self, obstacle: _core.Obstacle) -> None:
        self.obstacle = obstacle


def _run_here(job: _core.Job, first: int, run: Run) -> Iterator[TaskResult]:
    """The results from task `first` on, made on this machine's threads in waves."""
    threads = run.settings.threads
    each = 4
    while first < job.tasks and not run.control.should_stop():
        started = run.control.elapsed()
        results, obstacle = job.run(first, min(each * threads, job.tasks - first), run.control)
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
            if len(tally.flows) > _core.MOST_LEVELS and tally.done < job.tasks:
                return tally, "levels"
    except _Blocked as blocked:
        return tally, run.reason(blocked.obstacle)
    return tally, None if tally.done == job.tasks else run.reason()
