"""One demand for every pair of terminals: sweeps where they fit, and else bounds and samples."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import NamedTuple

from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run, Stop
from mfncli.errors import InputError
from mfncli.methods.sampling import normal_quantile

_MOST_SAMPLES = 10_000_000  # for intervals within 0.001
# The answer is due when the time is up, and a long table takes a while to write.
_WRITING_SECONDS_A_PAIR, _MOST_WRITING_SHARE = 2e-5, 0.3


class PairTable(NamedTuple):
    numbers: Sequence[float]  # row by row, as `Row` in cpp/pairs/pairs.hpp has them
    estimated: int
    bounded: int
    samples: int
    stopped_by: Stop | None


def count_pairs(terminals: int, both_ways: bool) -> int:
    return terminals * (terminals - 1) // (1 if both_ways else 2)


def solve(problem: Problem, terminals: Sequence[str], both_ways: bool, run: Run) -> PairTable:
    assert problem.level is not None
    index = {node.name: i for i, node in enumerate(problem.network.nodes)}
    count = count_pairs(len(terminals), both_ways)
    left = run.control.seconds_left()
    part = run.part(
        1, max(left - _WRITING_SECONDS_A_PAIR * count, left * (1 - _MOST_WRITING_SHARE))
    )
    try:
        found = _core.solve_pairs(
            problem.kernel,
            len(problem.network.components),
            [index[name] for name in terminals],
            both_ways,
            problem.level,
            run.tuning.seed,
            _MOST_SAMPLES,
            normal_quantile(run.tuning.confidence),
            part.control,
        )
    except _core.Stopped:
        raise InputError(
            f"the memory limit is too low to hold the answers for {count:,} pairs; raise it, or "
            "name fewer terminals"
        ) from None
    stopped_by = run.reason(found.obstacle) if found.estimated or found.bounded else None
    numbers = array("d")  # which, unlike the kernel's table, can be pickled
    numbers.frombytes(memoryview(found).cast("B"))
    return PairTable(numbers, found.estimated, found.bounded, found.samples, stopped_by)
