"""From a budget, a deadline, limits on paths and commodities to whole numbers."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import NamedTuple

from mfncli.engine import _core
from mfncli.engine.blueprint import Blueprint, draw_up
from mfncli.engine.rules.limits_rule import LimitsRule
from mfncli.engine.rules.terms import Commodity
from mfncli.engine.scale import Grains, count_in
from mfncli.errors import InputError
from mfncli.model import limits
from mfncli.model.constraints import Constraints
from mfncli.model.edge_table import by_distinct
from mfncli.model.measures import edge_measures
from mfncli.model.network import Network
from mfncli.model.precision import SIGNIFICANT_DIGITS
from mfncli.model.values import ARITHMETIC

_FLOW_DIGITS = 15  # of the most that F could be; at least SIGNIFICANT_DIGITS of d_max are kept
_MOST_REFINEMENTS = 3
_MOST_BUDGET = 10**36  # which no flow can cost
_MOST_MOVED = Decimal("1e-6")  # the share by which rounding may change a cost, share or weight


class _Prices(NamedTuple):
    """By edge, and their limit, in units of ten to the `exponent`."""

    each: list[int]
    limit: int | None = None
    exponent: int = 0


def lower_limits(
    network: Network, constraints: Constraints, seconds: float
) -> tuple[Grains, Blueprint, _core.Problem] | None:
    """None where no limit can bind, so that F is the maximum flow."""
    ends = time.monotonic() + seconds
    with localcontext(ARITHMETIC):
        lowering = _Lowering(network, constraints)
        if not lowering.binds():
            return None
        exponent = lowering.first_exponent()
        for _ in range(_MOST_REFINEMENTS):
            grains = Grains(exponent)
            blueprint = lowering.blueprint(grains)
            kernel = _built(blueprint, ends - time.monotonic())
            digits = len(str(kernel.most_flow))
            if not kernel.most_flow or digits >= SIGNIFICANT_DIGITS:
                break
            exponent -= _FLOW_DIGITS - digits
    return grains, blueprint, kernel


def _built(blueprint: Blueprint, seconds: float) -> _core.Problem:
    try:
        return blueprint.build(seconds)
    except _core.Stopped:
        raise InputError(
            "the time limit is too short to find even d_max, the flow with everything up"
        ) from None


class _Lowering:
    def __init__(self, network: Network, constraints: Constraints) -> None:
        self._network, self._asked = network, constraints
        self._costs = self._times = self._lengths = _Prices([0] * network.m)
        if constraints.budget is not None:
            self._costs = _proportions(edge_measures(network, "cost", "--budget"), "cost")
        if constraints.deadline is not None:
            lead_times = edge_measures(network, "lead_time", "--deadline")
            self._times = _within(lead_times, constraints.deadline)
        if constraints.max_length is not None:
            lengths = _within(
                edge_measures(network, "length", "--max-length"), constraints.max_length
            )
            if sum(lengths.each) > (lengths.limit or 0):
                self._lengths = lengths
        hops = constraints.max_hops
        self._max_hops = hops if hops is not None and hops < min(network.n - 1, network.m) else None
        self._tops = [states.capacities[-1] for _, states in network.components]
        self._tops += network.demands.values()
        self._most = sum((top for top in self._tops if top.is_finite()), Decimal(0)) or Decimal(1)
        if len(network.terminals) > limits.TERMINALS_UNDER_LIMITS:
            raise InputError(
                f"under limits every pair of terminals is routed on its own, so there may be "
                f"{limits.TERMINALS_UNDER_LIMITS} of them, not {len(network.terminals):,}"
            )

    def binds(self) -> bool:
        asked, network = self._asked, self._network
        if self._has_routes or asked.deadline is not None:
            return True
        if asked.budget is not None and self._dearest_flow() > asked.budget:
            return True
        sizes = {size for _, states in network.components for size in states.capacities}
        sizes.update(network.demands.values())
        return asked.whole_units and any(size != size.to_integral_value() for size in sizes)

    @property
    def _has_routes(self) -> bool:
        """Whether more than a flow's size and cost counts, so that it must be kept as paths."""
        is_limited = self._lengths.limit is not None or self._max_hops is not None
        return is_limited or bool(self._network.commodities)

    def _dearest_flow(self) -> Decimal:
        pairs = zip(self._costs.each, self._tops, strict=False)
        total = sum((cost * min(top, self._most) for cost, top in pairs), Decimal(0))
        return total.scaleb(self._costs.exponent)

    def first_exponent(self) -> int:
        """By a bound on F."""
        most, goods = self._most * max(self._asked.deadline or 1, 1), self._network.commodities
        if goods:
            most *= sum(each.demand for each in goods) / min(e.demand * e.weight for e in goods)
        exponent = most.adjusted() + 1 - _FLOW_DIGITS
        is_one_unit = self._asked.deadline is None and not goods
        return min(exponent, self._network._precision.exponent) if is_one_unit else exponent

    def blueprint(self, grains: Grains) -> Blueprint:
        network, asked = self._network, self._asked
        is_timed = asked.deadline is not None
        # With one commodity and no deadline, a grain of flow takes one unit of capacity.
        step = network._precision.exponent if is_timed or network.commodities else grains.exponent
        counts_whole = asked.whole_units and (not is_timed or asked.budget is not None)
        whole = 10 ** max(-grains.exponent, 0) if counts_whole else 0
        floor = whole if whole and not (is_timed or network.commodities) else 1

        def units(capacity: Decimal) -> int:
            count = count_in(capacity, step) if capacity.is_finite() else _core.UNLIMITED
            return _core.UNLIMITED if count >= _core.UNLIMITED else count - count % floor

        blueprint = draw_up(network, units)
        quotas: list[tuple[int, int]] = []
        if is_timed and network.demands:
            blueprint, quotas = _with_quotas(blueprint, network, grains)
            quotas = [(component, size - size % (whole or 1)) for component, size in quotas]
        deadline, tick = self._deadline()
        per_unit = Fraction(10) ** (grains.exponent - step - self._times.exponent)
        commodities, per = self._commodities(blueprint, per_unit)
        others = [0] * (len(blueprint.components) - network.m)
        budget = asked.budget
        terms = LimitsRule(
            costs=self._costs.each + others,
            lead_times=self._times.each + others,
            lengths=self._lengths.each + others,
            edges=network.m,
            budget=None
            if budget is None
            else min(count_in(budget, grains.exponent + self._costs.exponent), _MOST_BUDGET),
            deadline=deadline,
            max_length=self._lengths.limit,
            max_hops=self._max_hops,
            paths=asked.paths or 0,
            tick=tick,
            whole=min(whole, _core.UNLIMITED),
            commodities=commodities,
            per=per,
            quotas=quotas if len(quotas) > 1 else [],
            ceiling=min(sum(size for _, size in quotas), _core.UNLIMITED)
            if quotas
            else _core.UNLIMITED,
        )
        return blueprint._replace(rule=terms)

    def _deadline(self) -> tuple[int | None, int]:
        """And the tick. Where all lead times are whole, rounding the deadline rounds every gain."""
        times = self._times
        if times.limit is None or not self._asked.whole_units:
            return times.limit, 0
        tick = min(10 ** max(-times.exponent, 0), times.limit + 1)
        if any(time % tick for time in times.each if time <= times.limit):
            return times.limit, tick
        return times.limit - times.limit % tick, 0

    def _commodities(self, blueprint: Blueprint, per_unit: Fraction) -> tuple[list[Commodity], int]:
        """`per_unit` is the capacity that a grain takes at a weight and a gain of 1."""
        goods = self._network.commodities
        if not goods:
            only = Commodity(blueprint.source, blueprint.sink, 1, per_unit.numerator)
            return [only], per_unit.denominator
        index = {node.name: i for i, node in enumerate(self._network.nodes)}
        shares = _proportions([each.demand for each in goods], "commodity's demand").each
        weights = _proportions([each.weight for each in goods], "weight")
        per_unit *= Fraction(10) ** weights.exponent
        common = math.gcd(*shares)
        return [
            Commodity(
                index[its.source], index[its.sink], share // common, weight * per_unit.numerator
            )
            for its, share, weight in zip(goods, shares, weights.each, strict=True)
        ], per_unit.denominator


def _with_quotas(
    blueprint: Blueprint, network: Network, grains: Grains
) -> tuple[Blueprint, list[tuple[int, int]]]:
    """Under a deadline a demand holds the amount that arrives, and leaves the rate free."""
    first = len(blueprint.components) - len(network.demands)
    components = blueprint.components[:first]
    components += [
        (*part[:3], len(blueprint.distributions)) for part in blueprint.components[first:]
    ]
    distributions = [*blueprint.distributions, [(_core.UNLIMITED, 1.0)]]
    quotas = list(enumerate(map(grains.level_within, network.demands.values()), first))
    return blueprint._replace(components=components, distributions=distributions), quotas


def _coarsest(counts: list[int], exponent: int) -> tuple[list[int], int]:
    """The same amounts, in the largest power of ten that divides them all."""
    digits = str(math.gcd(*counts))
    zeros = len(digits) - len(digits.rstrip("0")) if digits != "0" else 0
    return [count // 10**zeros for count in counts], exponent + zeros


def _proportions(amounts: Sequence[Decimal], what: str) -> _Prices:
    """To twelve digits of the largest, and never more than they are."""
    largest = max(amounts)
    exponent = largest.adjusted() + 1 - SIGNIFICANT_DIGITS if largest else 0

    def count(amount: Decimal) -> int:
        counted = count_in(amount, exponent)
        if amount - Decimal(counted).scaleb(exponent) > _MOST_MOVED * amount:
            raise InputError(
                f"the {what} {largest} is too large beside {amount}: "
                f"they keep {SIGNIFICANT_DIGITS} digits of the largest"
            )
        return counted

    counts, exponent = _coarsest(by_distinct(amounts, count), exponent)
    return _Prices(counts, None, exponent)


def _within(amounts: Sequence[Decimal], limit: Decimal) -> _Prices:
    """To twelve digits of the limit. Rounding never puts a sum past it."""
    exponent = limit.adjusted() + 1 - SIGNIFICANT_DIGITS
    most = count_in(limit, exponent)
    counts = by_distinct(
        amounts, lambda amount: count_in(amount, exponent) if limit or not amount else 1
    )
    (most, *fitting), exponent = _coarsest(
        [most, *(n if n <= most else 0 for n in counts)], exponent
    )
    each = [own if n == 0 or own else most + 1 for n, own in zip(counts, fitting, strict=True)]
    return _Prices(each, most, exponent)
