"""Exact answers under a rule. Sweeps and boxes are each quick where the other is not."""

from __future__ import annotations

from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run
from mfncli.methods import boxes, sweep
from mfncli.methods.by_level import gathered
from mfncli.methods.conditionals import Conditionals
from mfncli.methods.outcome import Masses, Outcome

_QUICK_SECONDS = 0.5  # for a level
_MOST_BOX_SECONDS = 60  # for all boxes at once, which can't tell how far they are


class Attempts:
    """Settles the levels that are easy, and keeps the problem of the `rest`."""

    def __init__(self, problem: Problem) -> None:
        self._problem = self.rest = problem
        self._swept: dict[int, Outcome] = {}
        self.boxes = boxes.Boxes(problem)

    def make(self, run: Run, *, is_quick: bool = True) -> Outcome:
        """What is known of the rest, after a sweep of each level and a search of the boxes."""
        seconds = _QUICK_SECONDS if is_quick else run.control.seconds_left()
        sweeper = sweep.LevelSweeper(self._problem)
        most = seconds * max(len(self._problem.open_levels()), 1)
        found = sweeper.sweep(run.part(0.7, most), bounding_share=0)
        if found.exact:
            return found
        if sweeper.exact:
            self._swept = sweeper.exact
            levels = [level for level in self._problem.open_levels() if level not in self._swept]
            self.rest = self._problem.at_levels(levels)
            self.boxes = boxes.Boxes(self.rest)
        # Where a longer sweep can follow, that is the likelier way.
        is_sweep_next = found.stopped_by == "time" and is_quick
        return self.boxes.narrow(run.part(1, seconds / 4 if is_sweep_next else seconds))

    def completed(self, rest: Outcome) -> Outcome:
        if not self._swept:
            return rest
        return gathered(self._problem, dict.fromkeys(self.rest.open_levels(), rest) | self._swept)


def with_listed_levels(problem: Problem, run: Run) -> tuple[tuple[Masses, Masses], ...]:
    """A firm flow needs all of F, which no sweep gives. The listed levels may still be swept."""
    if problem.levels is not None or not problem.demands:
        return ()
    listed = problem.at_levels(sorted(set(map(problem.scale.level, problem.demands))))
    if not (levels := listed.open_levels()):
        return ()
    found = sweep.LevelSweeper(listed).sweep(run, bounding_share=0)
    # Between two levels, F may be anything up to the next.
    tops = [*(level - 1 for level in levels), problem.kernel.most_flow]
    met, missed = found.high.tails([0, *levels])
    return ((found.low, Masses.of_tails(tops, met, missed)),)


def exactly(problem: Problem, run: Run) -> Outcome:
    attempts = Attempts(problem)
    found = attempts.completed(attempts.make(run))
    if found.exact or run.control.should_stop():
        return found
    attempts = Attempts(problem)
    return attempts.completed(attempts.make(run, is_quick=False))


def condition(problem: Problem, run: Run) -> Conditionals:
    assert problem.level is not None
    for sweep_seconds, box_seconds in ((_QUICK_SECONDS,) * 2, (float("inf"), _MOST_BOX_SECONDS)):
        if problem.kernel.can_sweep(problem.level):
            found = sweep.condition(problem, run.part(0.8, sweep_seconds), 0.65)
            if found.overall:
                return found
        if (found := boxes.condition(problem, run.part(0.5, box_seconds))).overall:
            break
    return found
