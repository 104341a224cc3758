"""What a component is made of, which its distribution alone no longer tells."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from mfncli.errors import InputError
from mfncli.model import limits
from mfncli.model.components import Distribution, Node
from mfncli.model.lifetimes import Lifetime

HOURS_A_YEAR = 8760

_MOST_CONVOLUTION_TERMS = 5_000_000
_ZERO = Decimal(0)

States = dict[Decimal, Decimal]  # capacity: probability


class Makeup(NamedTuple):
    """Some units that are alike and independent, and whose capacities add up."""

    unit: States  # when new. Given by a capacity, it has both states even if one can't occur
    units: int = 1
    lifetime: Lifetime | None = None
    # The keys and values of its way to fail. None if it is given by its states.
    way: Mapping[str, Decimal] | None = None

    @property
    def failures_per_year(self) -> Decimal | None:
        """Of one unit while it works. None without a rate and a repair time."""
        way = self.way or {}
        if "mttf_hours" in way:
            return HOURS_A_YEAR / way["mttf_hours"]
        if "failures_per_km_year" in way:
            return way["failures_per_km_year"] * way["length"]
        return way.get("failures_per_year")

    def with_availability(self, availability: Decimal) -> Makeup:
        """The states above 0 keep their proportions. A unit that has none stays at 0."""
        working = {capacity: chance for capacity, chance in self.unit.items() if capacity}
        if not working:
            return self
        total = sum(working.values())
        unit = {
            capacity: availability * (chance / total) if total else availability
            for capacity, chance in working.items()
        }
        way = None if self.way is None else {"availability": availability}
        return self._replace(unit={_ZERO: 1 - availability, **unit}, way=way)

    def unit_at(self, time: Decimal | None) -> States:
        """The states that can occur. Only a lifetime needs a time."""
        unit = self.unit
        if self.lifetime:
            assert time is not None
            failed, lasting = self.lifetime.chances(time)
            down = unit.get(_ZERO, _ZERO)
            unit = {capacity: chance * lasting for capacity, chance in unit.items()}
            unit[_ZERO] = down + (1 - down) * failed
        return {capacity: chance for capacity, chance in unit.items() if chance}


@dataclass
class Makeups:
    """Those of a network. Most edges' are made only when asked for, to keep reading quick."""

    edges: dict[int, Makeup] = field(default_factory=dict)  # by index: all that have a lifetime
    other_edges: Callable[[int], Makeup] | None = None
    # By a node's name, and 0 for its own limit or from 1 for its supplies.
    at_nodes: dict[tuple[str, int], Makeup] = field(default_factory=dict)

    def of_edge(self, index: int) -> Makeup:
        if index in self.edges:
            return self.edges[index]
        assert self.other_edges is not None
        return self.other_edges(index)


def places_at_nodes(nodes: Collection[Node], sources: Iterable[str]) -> tuple[tuple[str, int], ...]:
    """The limited nodes, then the supplies that count, as `Makeups.at_nodes` knows them."""
    counted = set(sources)
    supplied = [node for node in nodes if node.name in counted]
    return (
        *[(node.name, 0) for node in nodes if node.states],
        *[(node.name, i) for node in supplied for i in range(1, len(node.supplies) + 1)],
    )


def makeup_of(states: Distribution) -> Makeup:
    """Of a component that is known only by its distribution."""
    return Makeup(dict(zip(states.capacities, map(Decimal, states.probabilities), strict=True)))


def distribution_of(unit: States, units: int) -> Distribution:
    states = _sum_of_units(unit, units)
    capacities = tuple(sorted(states))
    return Distribution(capacities, tuple([float(states[capacity]) for capacity in capacities]))


def _sum_of_units(unit: States, units: int) -> States:
    if units == 1:
        return unit
    if len(unit) == 2 and max(unit).is_finite():
        (low, down), (high, up) = sorted(unit.items())
        binomial, chance = {}, down**units
        for working in range(units + 1):
            binomial[low * (units - working) + high * working] = chance
            chance = chance * up * (units - working) / (down * (working + 1))
        return binomial
    total = unit
    # The number of sums grows by at least this much with each unit, so most refusals come at once.
    least_growth = sum(capacity.is_finite() for capacity in unit) - 1
    terms = 0
    for left in range(units - 1, 0, -1):
        terms += len(total) * len(unit)
        terms_to_come = (left - 1) * (len(total) + least_growth * left // 2) * len(unit)
        if terms + terms_to_come > _MOST_CONVOLUTION_TERMS or len(total) > limits.STATES:
            raise InputError(
                f"{units} units of {len(unit)} states each have too many sums to work out; "
                "give the states of their total"
            )
        sums: States = defaultdict(Decimal)
        for capacity, chance in total.items():
            for more, its_chance in unit.items():
                sums[capacity + more] += chance * its_chance
        total = sums
    return total
