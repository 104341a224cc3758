"""Certain bounds from the likeliest boxes of vectors, in ever deeper searches."""

from __future__ import annotations

import math
from dataclasses import replace

from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run
from mfncli.methods import whole
from mfncli.methods.conditionals import Conditionals
from mfncli.methods.method import ANY_F, Method
from mfncli.methods.outcome import Masses, Outcome
from mfncli.model.question import Topic

_FIRST_MASS = 1e-3
_USUAL_GROWTH = 0.7  # boxes, as a power of 1 over the least mass
_MOST_GROWTH = 8  # from one search to the next
_LEAST_GROWTH = 1.5  # that is worth starting again for
_FEW_BOXES = 5000  # below this, one thread is quicker
_SAFETY = 0.8
_FINISHES, _SLOW_GROWTH, _LITTLE_OPEN = 2, 5, 0.01


class Boxes:
    """Goes deeper each time that it is given more time."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._search: _core.FlowBoxes | None = None
        self._best: Outcome | None = None
        self._mass, self._boxes, self._seconds, self._power = 1.0, 1, 0.0, _USUAL_GROWTH
        # A maximum flow whose boxes could all be opened has a sweep that is far quicker.
        self._finishes, self._is_slowing = _FINISHES if problem.blueprint.rule else 0, False

    def narrow(self, run: Run, enough: float = 0) -> Outcome:
        """Until the bounds are exact or no wider than `enough`, or the run's time is used."""
        problem, obstacle = self._problem, _core.Obstacle.NONE
        if answer := whole.settled("boxes", problem):
            return answer
        if self._best and self._best.exact:
            return self._best
        try:
            if self._search is None:
                self._search = _core.FlowBoxes(problem.kernel, problem.open_levels(), run.control)
            while (mass := self._next_mass(run)) is not None:
                if self._finish(self._search, run):
                    break
                found = self._deepen(self._search, mass, run)
                if found.flow.exact or not found.finished or (enough and found.open <= enough):
                    break
        except _core.Stopped as stopped:
            obstacle = stopped.args[0]
        best = self._best or whole.unknown("boxes", problem, run)
        return best if best.exact else replace(best, stopped_by=run.reason(obstacle))

    def _next_mass(self, run: Run) -> float | None:
        """Where time is short, the last search is made to fill it."""
        if run.control.should_stop() or (self._best and self._mass == 0):
            return None
        if self._best is None:
            return _FIRST_MASS
        fitting = _SAFETY * run.control.seconds_left() / max(self._seconds, 1e-6)
        if fitting < _LEAST_GROWTH:
            return None
        # The steps don't depend on the clock until the last, so an exact answer has the same bits.
        growth = _MOST_GROWTH if fitting > 1.5 * _MOST_GROWTH else fitting
        mass = self._mass * float(growth ** (-1 / self._power))
        return mass if mass > 1e-300 else 0.0

    def _finish(self, search: _core.FlowBoxes, run: Run) -> bool:
        """Where growth has slowed, the next few searches would each open nearly all the boxes."""
        if not (self._finishes and self._is_slowing):
            return False
        self._finishes -= 1
        plan = _core.BoxPlan(0, self._boxes > _FEW_BOXES, most_boxes=_MOST_GROWTH * self._boxes)
        found = search.search(plan, run.part(0.5).control)
        if found.flow.exact:
            self._best = whole.outcome_of("boxes", found.flow, self._problem, run)
        return found.flow.exact

    def _deepen(self, search: _core.FlowBoxes, mass: float, run: Run) -> _core.BoxSearch:
        started = run.control.elapsed()
        found = search.search(_core.BoxPlan(mass, self._boxes > _FEW_BOXES), run.control)
        outcome = whole.outcome_of("boxes", found.flow, self._problem, run)
        if not found.finished and self._best:
            self._best = self._best.joined(outcome, self._problem.levels)
            return found
        if self._best and mass:
            power = math.log(found.boxes / self._boxes) / math.log(self._mass / mass)
            # Counts rise in steps, so a slow stretch is believed only by halves.
            self._power = min(max(power, self._power / 1.5, 0.02), 1.0)
        self._is_slowing = found.boxes < _SLOW_GROWTH * self._boxes and found.open < _LITTLE_OPEN
        self._best, self._mass, self._boxes = outcome, mass, found.boxes
        self._seconds = run.control.elapsed() - started
        return found


def solve(problem: Problem, run: Run) -> Outcome:
    return Boxes(problem).narrow(run)


def condition(problem: Problem, run: Run) -> Conditionals:
    """For a problem with a rule: from all of its boxes, or not at all."""
    try:
        search = _core.FlowBoxes(problem.kernel, problem.open_levels(), run.control)
        found = search.search(_core.BoxPlan(0, in_parallel=True, by_component=True), run.control)
    except _core.Stopped as stopped:
        return Conditionals("boxes", stopped_by=run.reason(stopped.args[0]))
    if not found.flow.exact:
        return Conditionals("boxes", stopped_by=run.reason())
    [met], [missed] = Masses(*found.flow.low).tails(problem.open_levels())
    given = [[(each.met, each.missed) for each in part] for part in found.given]
    return Conditionals("boxes", (met, missed), given)


METHOD = Method({Topic.RELIABILITY, *ANY_F}, solve)
