"""Shortfalls by sampling: each sample is followed down all the loads."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction

from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run
from mfncli.methods import shortfalls
from mfncli.methods.sampling import Samples
from mfncli.methods.shortfalls import NEGLIGIBLE, Figure, Shortfalls
from mfncli.model.loads import Loads

_USUAL_WIDTH = 0.005  # beside the value
_LEAST_ROUNDED_SIZE = 10_000
_WORTH_A_WARNING = 1e-10  # beside the greatest load


class _Ladder:
    """The loads as whole `sizes`. At each, a demand is the size times its whole `base`.

    Where the digits of both don't fit the kernel, they are rounded down and the capacities up, so
    that a tie is still met. A shortfall is then too small by at most `error`. A load that rounding
    leaves with few digits isn't sampled.
    """

    def __init__(self, problem: Problem, loads: Loads) -> None:
        demands, shares = shortfalls.demands_of(problem), shortfalls.shares_of(problem, loads)
        total, room = sum(demands), shortfalls.room_of(problem)
        highest = total * max([Fraction(1), *shares])
        factor = Fraction(math.lcm(*(share.denominator for share in shares)))
        coarseness, is_rounded = Fraction(1), highest * factor > room
        if is_rounded:
            coarseness = max(Fraction(total, math.isqrt(room)), Fraction(math.gcd(*demands)))
            factor = Fraction(math.floor(room / highest)) or room / highest

        def size_of(share: Fraction) -> int | None:
            size = math.floor(share * factor * coarseness)
            return None if is_rounded and share and size < _LEAST_ROUNDED_SIZE else size

        self.bases = [math.floor(demand / coarseness) for demand in demands]
        self.peak = size_of(Fraction(1))
        self.hours = Counter({self.peak or 0: 0})
        self.left_out: dict[Fraction, int] = {}
        for share, count in shares.items():
            if (size := size_of(share)) is None:
                self.left_out[share] = count
            else:
                self.hours[size] += count
        self.sizes = sorted(self.hours)
        at_top = [base * self.sizes[-1] for base in self.bases]
        self.blueprint = shortfalls.rescaled(problem.blueprint, factor, at_top)
        self.unit = float(Fraction(problem.scale.exact_amount(1)) / factor)
        lost = highest * factor - sum(at_top) + sum(self.bases) + len(self.blueprint.components)
        self.error = float(lost) * self.unit if is_rounded else 0.0
        self.is_rough = is_rounded and lost > _WORTH_A_WARNING * highest * factor

    def figures(self, found: list[_core.Interval], demand: float) -> list[Figure]:
        """In the user's units, and wide enough for what rounding lost."""
        lolp, shortfall, lole, eens = (
            Figure(its.value * unit, its.low * unit, its.high * unit)
            for its, unit in zip(found, (1, self.unit) * 2, strict=True)
        )
        if self.peak is None:
            lolp, shortfall = Figure.between(0, 1), Figure.between(0, demand)
        hours = lolp.high * sum(self.left_out.values())
        energy = lolp.high * demand * sum(share * n for share, n in self.left_out.items())
        return [
            lolp,
            shortfall._replace(high=shortfall.high + self.error * lolp.high),
            lole._replace(high=lole.high + hours),
            eens._replace(high=eens.high + self.error * lole.high + energy),
        ]


def estimate(problem: Problem, loads: Loads, certain: Shortfalls, run: Run) -> Shortfalls:
    """Sample until each range is small beside its value. A certain range that is narrower stays."""
    ladder, tuning = _Ladder(problem, loads), run.tuning
    hours = [ladder.hours[size] for size in ladder.sizes]
    asked = ladder.bases, ladder.sizes, hours, ladder.sizes.index(ladder.peak or 0)
    blueprint = ladder.blueprint
    try:
        samples = Samples(
            _core.LoadSampling, blueprint, blueprint.build(), asked, tuning.samples, run
        )
    except _core.Stopped as stopped:
        return replace(certain, stopped_by=run.reason(stopped.args[0]))
    most = [figure.high for figure in shortfalls.unknown(problem, loads).figures]

    def best() -> tuple[Figure, ...]:
        found = ladder.figures(samples.job.estimate(samples.tally, samples.z), most[1])
        return tuple(map(_narrower, found, certain.figures))

    def is_enough() -> bool:
        if tuning.samples is not None or not samples.tally.done:
            return False
        excess = max(
            (each.high - each.low) / max(_USUAL_WIDTH * each.value, NEGLIGIBLE * its, 1e-300)
            for each, its in zip(best(), most, strict=True)
        )
        run.control.progress = 1 / max(excess, 1) ** 2
        return excess <= 1

    stopped_by = samples.advance(run, is_enough)
    if not samples.tally.done or best() == certain.figures:
        return replace(certain, stopped_by=stopped_by)
    sampling = {"samples": samples.count, "seed": tuning.seed, "confidence": tuning.confidence}
    warning = (
        f"the demands and loads have too many digits, so sampling may take a shortfall below "
        f"{ladder.error:.1g} for none"
    )
    return Shortfalls("sample", best(), False, stopped_by, sampling, (warning,) * ladder.is_rough)


def _narrower(sampled: Figure, certain: Figure) -> Figure:
    low, high = max(sampled.low, certain.low), min(sampled.high, certain.high)
    if low > high or (low, high) == certain[1:]:
        return certain
    return Figure(min(max(sampled.value, low), high), low, high)
