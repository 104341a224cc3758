"""One outcome from several, each of which speaks of some of the levels alone."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from itertools import accumulate

from mfncli.engine.lowering import Problem
from mfncli.methods.outcome import Masses, Outcome


def gathered(problem: Problem, found: Mapping[int, Outcome]) -> Outcome:
    """`found` has an outcome for each open level. At most one of them has an estimate."""
    parts = {id(outcome): outcome for outcome in found.values()}.values()
    if len(parts) == 1:
        return next(iter(parts))
    levels = sorted(found)
    at = {id(part): part.ranges(levels) for part in parts}
    lower, upper, q_lower, q_upper = (
        [at[id(found[level])][column][i] for i, level in enumerate(levels)] for column in range(4)
    )
    flows = [problem.kernel.least_flow, *levels]
    # What holds at one level holds, on one side, at all those below or above it.
    low = Masses.of_tails(
        flows,
        [1.0, *list(accumulate(lower[::-1], max))[::-1]],
        [0.0, *list(accumulate(q_upper[::-1], min))[::-1]],
    )
    inexact = [part for part in parts if not part.exact]
    if not inexact:
        [(method, _)] = Counter(outcome.method for outcome in found.values()).most_common(1)
        return Outcome(method, low, low, all_levels=False)
    high = Masses.of_tails(flows, [1.0, *accumulate(upper, min)], [0.0, *accumulate(q_lower, max)])
    last = inexact[-1]
    return Outcome(last.method, low, high, last.stopped_by, False, estimate=last.estimate)
