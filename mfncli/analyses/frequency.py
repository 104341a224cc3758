"""How often F falls below a demand, where components fail and are repaired at known rates."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from decimal import Decimal, localcontext

from mfncli.methods.conditionals import Chances
from mfncli.model.components import Distribution
from mfncli.model.makeup import Makeup, distribution_of
from mfncli.model.network import Network
from mfncli.model.values import ARITHMETIC
from mfncli.model.variants import ageing, makeup

_ROUNDING = 1e-14


def gain(worse: Chances, better: Chances) -> float:
    """In R from one state to another, by whichever of the two chances has more digits to give."""
    greater, less = min((worse[1], better[1]), (better[0], worse[0]))
    return greater - less if greater - less > _ROUNDING * greater else 0.0


def failures_per_year(network: Network, given: Sequence[Sequence[Chances]]) -> float | None:
    """The sum over single units of Birnbaum importance x rate x availability.

    `given` has R and Q for each state of each component. With k of its units up, a component loses
    one at k times the rate, so its units' terms add up to the rate times the sum over k of
    k Pr(k) (R given k - R given k - 1). None unless all that can fail has a rate and a repair time.
    """
    if network.risks or ageing(network) or not given:
        return None
    terms, has_rates = [], False
    with localcontext(ARITHMETIC):
        for index, (_, states) in enumerate(network.components):
            its = makeup(network, index)
            rate = its.failures_per_year
            if len(states.capacities) > 1 and rate is None:
                return None
            # Repaired at once, it is never seen down, so what its failures do is not known.
            if rate and max(its.unit) and not its.unit[Decimal(0)]:
                return None
            has_rates |= rate is not None
            if rate and len(states.capacities) > 1:
                terms += [float(rate) * t for t in _losses(network, its, states, given[index])]
    return math.fsum(terms) if has_rates else None


def _losses(
    network: Network, its: Makeup, states: Distribution, given: Sequence[Chances]
) -> Iterator[float]:
    """k Pr(k) (R given k - R given k - 1), for each number k of units that are up."""
    chances = states.probabilities
    if len(chances) <= its.units:  # several numbers have one capacity: unlimited, or rounded
        size = max(its.unit)
        counts = {Decimal(0): its.unit[Decimal(0)], Decimal(1): its.unit[size]}
        chances = distribution_of(counts, its.units).probabilities
        totals = (network._precision.round(k * size) for k in range(1, its.units + 1))
        given = [given[0], *[given[bisect_left(states.capacities, total)] for total in totals]]
    return (k * chances[k] * gain(given[k - 1], given[k]) for k in range(1, len(chances)))
