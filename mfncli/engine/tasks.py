"""Jobs cut into tasks, whose results are added up in a fixed order.

This one loop serves threads, checkpoints and clusters, which is why they all give the same bits.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing

from mfncli.engine import _core
from mfncli.engine.recipes import Recipe, Results
from mfncli.engine.run import Run, Stop

_WAVE_SECONDS = 0.4
_MOST_TASKS_A_THREAD = 1024


class Tasks:
    """A job, and the sum of its first tasks."""

    def __init__(self, recipe: Recipe, job: _core.Job, run: Run, label: str = "") -> None:
        """`label` tells jobs of one kind apart in a checkpoint."""
        self._name = recipe.kind + label
        self._recipe = recipe
        self._job = job
        saved = run.page.tally(self._name, job) if run.page else None
        self.tally = _core.Tally(job.columns, 0, [], []) if saved is None else saved

    def advance(
        self,
        run: Run,
        enough: Callable[[], bool] = lambda: False,
        wave_seconds: float = _WAVE_SECONDS,
    ) -> Stop | None:
        """Add tasks until they run out or are `enough`. Returns anything that cut them short."""
        tally, total = self.tally, self._job.tasks
        first = tally.done
        if first == total or enough():
            return None
        if run.cluster:
            results = run.cluster.run_tasks(self._recipe, first, total, run)
        else:
            results = self._run_here(run, first, wave_seconds)
        try:
            with closing(results):
                for result in results:
                    tally.add(result)
                    if run.page:
                        run.page.note_tally(self._name, self._job, tally)
                    run.control.progress = (tally.done - first) / (total - first)
                    if tally.done == total or enough():
                        return None
                    if len(tally) > _core.MOST_LEVELS:
                        return "levels"
        except _core.Stopped as stopped:
            return run.reason(stopped.args[0])
        return run.reason()

    def _run_here(self, run: Run, first: int, wave_seconds: float) -> Results:
        """The results from task `first` on, made on this machine's threads in waves."""
        job, control = self._job, run.control
        each = 1
        while first < job.tasks and not control.should_stop():
            started = control.elapsed()
            batch = job.run(first, min(each * run.allowance.threads, job.tasks - first), control)
            results, took = batch.results, control.elapsed() - started
            yield from results
            if batch.obstacle != _core.Obstacle.NONE:
                raise _core.Stopped(batch.obstacle)
            first += len(results)
            # Threads wait for each other at the end of a wave, so waves shouldn't be short.
            if took < wave_seconds or (each < 8 and took < 8 * wave_seconds):
                each = min(2 * each, _MOST_TASKS_A_THREAD)
