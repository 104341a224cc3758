"""Whether to record the sweep, or to take the scenarios one at a time."""

from __future__ import annotations

import math

from mfncli.engine import _core
from mfncli.engine.run import Run
from mfncli.methods.registry import DEFAULT_METHOD
from mfncli.methods.study import replay
from mfncli.methods.study.family import Family
from mfncli.methods.study.replay import Replayed
from mfncli.methods.study.singly import Singly, exactly

# Shares of the time left.
_RANGES_SHARE = 0.2
_QUICK_SHARE, _MOST_QUICK_SECONDS = 0.15, 1.0
_TRIAL_SHARE = 0.12
_RECORD_SHARE = 0.45
_REPLAY_SHARE = 0.85  # the rest is for any scenarios that it doesn't reach
_LOOP_MARGIN = 1.5


def begin(family: Family, method: str, run: Run) -> tuple[Replayed, Singly]:
    """What a record gives, and the way to solve the rest."""
    family.find_ranges(run.part(_RANGES_SHARE))
    if method not in (DEFAULT_METHOD, "sweep") or family.union.blueprint.rule:
        return replay.nothing(family), Singly(family, method, math.inf, "time")
    groundwork, control = _core.Groundwork(), run.control
    seconds = min(_QUICK_SHARE * control.seconds_left(), _MOST_QUICK_SECONDS)
    found = replay.replay(family, seconds, groundwork, run.part(_REPLAY_SHARE))
    each = math.inf
    if not (found.is_recorded and found.stopped_by != "memory") and not control.should_stop():
        # One scenario may be far easier than their union: it has fewer states, and its symmetries.
        started = control.elapsed()
        try:
            trial = exactly(family.problem(family.count // 2, run), run.part(_TRIAL_SHARE))
        except _core.Stopped:
            return found, Singly(family, method, each, "time")
        each = control.elapsed() - started if trial.exact else math.inf
        seconds = _seconds_for_record(family.count * each, control.seconds_left())
        if found.stopped_by == "time" and trial.stopped_by in (None, "time"):
            found = replay.replay(family, seconds, groundwork, run.part(_REPLAY_SHARE))
    return found, Singly(family, method, each, found.stopped_by or "time")


def _seconds_for_record(loop: float, left: float) -> float:
    """Where a loop would be exact in time, a record may neither take longer nor crowd it out."""
    if _LOOP_MARGIN * loop < left:
        return min(loop / 2, left - _LOOP_MARGIN * loop)
    return _RECORD_SHARE * left
