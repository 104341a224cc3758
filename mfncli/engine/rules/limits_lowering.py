"""From a budget, a deadline, limits on paths and commodities to whole numbers."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from mfncli.engine import _core
from mfncli.engine.blueprint import Blueprint, draw_up
from mfncli.engine.rules.limits_rule import LimitsRule
from mfncli.engine.rules.prices import Prices, in_proportion, within_limit
from mfncli.engine.rules.terms import Commodity
from mfncli.engine.scale import Grains, Loss, count_in
from mfncli.errors import InputError
from mfncli.model import limits
from mfncli.model.constraints import Constraints
from mfncli.model.measures import edge_measures
from mfncli.model.network import Network, refuse_stand_ins
from mfncli.model.values import INFINITY

FLOW_DIGITS = 15  # of the most that F could be
_MOST_BUDGET = 10**36  # which no flow can cost
_MOST_EASED = Decimal("1e-7")  # the share of a demand that a rounded capacity or deadline may ease
_MOST_WEIGHT, _MOST_PER = 10**22, 10**36  # so that the kernel's products fit 128 bits


class OutOfRange(InputError):
    """A grain and the capacities' unit are too far apart."""


class Lowering:
    """Its methods need the `ARITHMETIC` context."""

    def __init__(self, network: Network, constraints: Constraints) -> None:
        self._network, self._asked = network, constraints
        self._costs = self._times = self._lengths = Prices([0] * network.m)
        if constraints.budget is not None:
            self._costs = in_proportion(edge_measures(network, "cost", "--budget"), "cost")
        if constraints.deadline is not None:
            lead_times = edge_measures(network, "lead_time", "--deadline")
            self._times = within_limit(lead_times, constraints.deadline)
        if constraints.max_length is not None:
            lengths = within_limit(
                edge_measures(network, "length", "--max-length"), constraints.max_length
            )
            if sum(lengths.each) > (lengths.limit or 0):
                self._lengths = lengths
        hops = constraints.max_hops
        self._max_hops = hops if hops is not None and hops < min(network.n - 1, network.m) else None
        self._tops = [states.capacities[-1] for _, states in network.components]
        self._tops += network.demands.values()
        self._most = sum((top for top in self._tops if top.is_finite()), Decimal(0)) or Decimal(1)
        # Under a deadline a demand is an amount, and holds no rate back.
        self._is_cut = (
            constraints.deadline is None
            or not network.demands
            or network._route(Decimal.is_infinite, past_demands=True) is None
        )
        if not self._is_cut:
            refuse_stand_ins(network, "a deadline")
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

    @property
    def counts_whole(self) -> bool:
        """Whether each path delivers a whole amount."""
        asked = self._asked
        return asked.whole_units and (asked.deadline is None or asked.budget is not None)

    @cached_property
    def _shares(self) -> Prices:
        demands = [each.demand for each in self._network.commodities]
        return in_proportion(demands, "commodity's demand")

    def _flow_per_capacity(self) -> Decimal:
        """The most F that one unit of capacity can make up."""
        most = self._asked.deadline or Decimal(1)
        if goods := self._network.commodities:
            most *= sum(each.demand for each in goods) / min(e.demand * e.weight for e in goods)
        return most

    @cached_property
    def most_flow(self) -> Decimal:
        """A bound on F, by the sum of all capacities and by those at the sources."""
        network, time = self._network, self._asked.deadline or 1
        around: defaultdict[str, Decimal] = defaultdict(Decimal)
        for edge in network.edges:
            for end in (edge.tail, edge.head):
                around[end] += edge.states.capacities[-1]
        bounds = [self._most * self._flow_per_capacity()] if self._is_cut else []
        if goods := network.commodities:
            total = sum(each.demand for each in goods)
            bounds += [around[e.source] * time * total / (e.demand * e.weight) for e in goods]
        elif demands := network.demands:
            bounds.append(sum(demands.values(), Decimal(0)))
        elif supplies := network.supplies:
            bounds.append(time * sum((s.states.capacities[-1] for s in supplies), Decimal(0)))
        else:
            sources = network.terminals[:1] or network.sources
            bounds.append(time * sum(map(around.__getitem__, sources), Decimal(0)))
        return min(filter(None, bounds))

    def first_exponent(self) -> int:
        exponent = self.most_flow.adjusted() + 1 - FLOW_DIGITS
        is_one_unit = self._asked.deadline is None and not self._network.commodities
        return min(exponent, self._network._precision.exponent) if is_one_unit else exponent

    def grains(self, exponent: int) -> Grains:
        return Grains(exponent, tuple(loss for loss in self._losses() if min(loss) > 0))

    def _losses(self) -> Iterator[Loss]:
        """So that 1/3 meets a demand of 1/3, although each is rounded in its own way."""
        precision, deadline = self._network._precision, self._asked.deadline
        if precision.warning:
            moved = (1 - new / given for given, new in precision.changes.items() if new)
            share = min(max(moved, default=Decimal(0)), _MOST_EASED)
            half_step = Decimal(5).scaleb(precision.exponent - 1)
            yield Loss(share, half_step * max(self._flow_per_capacity(), Decimal(1)))
        if deadline and self._times.limit and not self._asked.whole_units:
            dropped = deadline - Decimal(self._times.limit).scaleb(self._times.exponent)
            yield Loss(_MOST_EASED, self.most_flow * dropped / deadline)
        if goods := self._network.commodities:
            kept = Decimal(sum(self._shares.each)).scaleb(self._shares.exponent)
            yield Loss(1 - kept / sum(each.demand for each in goods), INFINITY)

    def blueprint(self, grains: Grains) -> Blueprint:
        network, asked = self._network, self._asked
        is_timed = asked.deadline is not None
        # With neither a deadline nor commodities, a grain of flow takes one unit of capacity.
        step = network._precision.exponent if is_timed or network.commodities else grains.exponent
        whole = 10 ** max(-grains.exponent, 0) if self.counts_whole else 0
        weights, per = self._weights(
            Fraction(10) ** (grains.exponent - step - self._times.exponent)
        )
        floor = whole if whole and not is_timed and weights == [per] else 1

        def units(capacity: Decimal) -> int:
            count = count_in(capacity, step) if capacity.is_finite() else _core.UNLIMITED
            return _core.UNLIMITED if count >= _core.UNLIMITED else count - count % floor

        blueprint = draw_up(network, units)
        quotas: list[tuple[int, int]] = []
        if is_timed and network.demands:
            blueprint, quotas = _with_quotas(blueprint, network, grains)
            quotas = [(component, size - size % (whole or 1)) for component, size in quotas]
        deadline, tick = self._deadline()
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
            commodities=self._commodities(blueprint, weights),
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

    def _weights(self, per_unit: Fraction) -> tuple[list[int], int]:
        """Each commodity's, and what they are over.

        `per_unit` is the capacity that a grain takes at a weight and a gain of 1.
        """
        given = [each.weight for each in self._network.commodities] or [Decimal(1)]
        counted = in_proportion(given, "weight")
        per_unit *= Fraction(10) ** counted.exponent
        weights = [weight * per_unit.numerator for weight in counted.each]
        if max(weights) > _MOST_WEIGHT or per_unit.denominator > _MOST_PER:
            raise OutOfRange(
                "the capacities, demands, weights and deadline are too far apart in size: "
                "give them in other units"
            )
        return weights, per_unit.denominator

    def _commodities(self, blueprint: Blueprint, weights: list[int]) -> list[Commodity]:
        goods = self._network.commodities
        if not goods:
            return [Commodity(blueprint.source, blueprint.sink, 1, weights[0])]
        index = {node.name: i for i, node in enumerate(self._network.nodes)}
        shares = self._shares.each
        common = math.gcd(*shares)
        return [
            Commodity(index[its.source], index[its.sink], share // common, weight)
            for its, share, weight in zip(goods, shares, weights, strict=True)
        ]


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
