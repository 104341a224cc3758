"""The ways to give a component's distribution, read into one form."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from mfncli.errors import InputError, blaming
from mfncli.located import Fields
from mfncli.model import limits, values
from mfncli.model.components import Distribution

KEYS = (
    "states",
    "capacity",
    "availability",
    "unavailability",
    "failures_per_year",
    "repair_hours",
    "units",
)

_HOURS_A_YEAR = 8760
_SUM_TOLERANCE = Decimal("1e-9")
# Sums this near 1 are left alone, so that a network written out and read back keeps its bits.
_FLOAT_NOISE = Decimal("5e-16")
_MOST_CONVOLUTION_TERMS = 5_000_000

_States = dict[Decimal, Decimal]


class DistributionReader:
    """Reads the distributions of one network. Components described alike share one object."""

    def __init__(self, states: object, availability: object, normalize: bool) -> None:
        self._normalize = normalize
        self._known: dict[object, Distribution] = {}
        self._tables: dict[int, tuple[object, _States]] = {}
        self._state_count = 0
        self._default = states
        if states is not None:
            self._table(states)
        self._availability = (
            None if availability is None else values.probability(availability, "availability")
        )

    def of_edge(self, fields: Mapping[str, Any]) -> Distribution:
        return self._read(fields, self._default, self._availability)

    def of_node(self, fields: Mapping[str, Any]) -> Distribution | None:
        return self._read(fields, None, None) if any(key in fields for key in KEYS) else None

    def _read(
        self, fields: Mapping[str, Any], default: object, availability: Decimal | None
    ) -> Distribution:
        units = 1
        if "units" in fields:
            units = values.whole(fields["units"], "units", 1, limits.UNITS)
        given = [key for key in KEYS[:-1] if key in fields]
        identity: object
        if given and given[0] != "states":
            states = _two_states(fields, given, availability)
            identity = (
                *map(str, states),
                *map(str, states.values()),
                units,
            )  # Decimals hash slowly
        elif len(given) > 1:
            raise InputError(f"give either states or {given[1]}, not both", fields[given[1]])
        elif given or default is not None:
            states = self._table(fields["states"] if given else default)
            # Long tables are told apart by identity, so that one used by every edge stays cheap.
            identity = (
                (*states.items(), units) if given and len(states) < 20 else (id(states), units)
            )
        else:
            raise InputError(
                "no distribution: give it states or a capacity, "
                "give all edges a default with states (--states), "
                "or name a file's own columns with --column"
            )
        known = self._known.get(identity)
        if known is None:
            known = self._known[identity] = self._finish(_sum_of_units(states, units))
        return known

    def _table(self, given: object) -> _States:
        """The states of a list or mapping, read once however many edges point to it."""
        if id(given) not in self._tables:
            self._tables[id(given)] = given, _read_table(given, self._normalize)
        return self._tables[id(given)][1]

    def _finish(self, states: _States) -> Distribution:
        self._state_count += len(states)
        if self._state_count > limits.ALL_STATES:
            raise InputError(f"the network has more than the limit of {limits.ALL_STATES:,} states")
        capacities = tuple(sorted(states))
        return Distribution(capacities, tuple([float(states[c]) for c in capacities]))


def _read_table(given: object, normalize: bool) -> _States:
    if isinstance(given, Mapping):
        pairs = list(given.items())
    elif isinstance(given, str):
        with blaming(given):
            return _read_table(_parse_states(given), normalize)
    elif values.is_sequence(given):
        pairs = list(enumerate(values.sequence(given, "states")))
    else:
        raise InputError(
            "states must be a list of probabilities or a mapping of capacity: probability", given
        )
    if len(pairs) > limits.STATES:
        raise InputError(f"{len(pairs):,} states are past the limit of {limits.STATES:,}", given)
    states: _States = {}
    for key, chance in pairs:
        capacity = Decimal(key) if type(key) is int and 0 <= key < 2**63 else values.capacity(key)
        if capacity in states:
            raise InputError(f"the capacity {key} is repeated", key, given)
        states[capacity] = values.number(chance, "probability", percent=True)
    total = sum(states.values(), Decimal(0))
    if not total or (abs(total - 1) > _SUM_TOLERANCE and not normalize):
        hint = "; mend them, or pass --normalize to rescale them" if total else ""
        raise InputError(f"the probabilities add up to {float(total):.12g}, not 1{hint}", given)
    if abs(total - 1) <= _FLOAT_NOISE:
        return {capacity: chance for capacity, chance in states.items() if chance}
    return {capacity: chance / total for capacity, chance in states.items() if chance}


def _parse_states(text: str) -> list[str] | dict[str, str]:
    """ "0.1,0.9" or "0:0.1,40:0.9", as an option or a table's cell gives them."""
    parts = values.split_list(text)
    if ":" not in text:
        return parts
    pairs = {capacity: chance for capacity, _, chance in (part.partition(":") for part in parts)}
    if len(pairs) < len(parts) or not all(pairs.values()):
        raise InputError("write each state once, as CAPACITY:PROBABILITY")
    return pairs


def _two_states(fields: Mapping[str, Any], given: list[str], default: Decimal | None) -> _States:
    if given[0] != "capacity":
        raise InputError(f"{given[0]} needs a capacity to go with it", fields[given[0]])
    capacity = values.capacity(fields["capacity"])
    ways = given[1:]
    if not ways:
        up = Decimal(1) if default is None or capacity.is_infinite() else default
        down = 1 - up
    elif ways == ["availability"]:
        up = values.probability(fields["availability"], "availability")
        down = 1 - up
    elif ways == ["unavailability"]:
        down = values.probability(fields["unavailability"], "unavailability")
        up = 1 - down
    elif ways == ["failures_per_year", "repair_hours"]:
        hours = values.number(fields[ways[0]], ways[0]) * values.number(fields[ways[1]], ways[1])
        down, up = hours / (_HOURS_A_YEAR + hours), _HOURS_A_YEAR / (_HOURS_A_YEAR + hours)
    elif len(ways) == 1:
        raise InputError("failures_per_year and repair_hours go together", fields[ways[0]])
    else:
        raise InputError(f"give either {ways[0]} or {ways[1]}, not both", fields[ways[1]])
    if not capacity or not up:
        return {Decimal(0): Decimal(1)}
    return {Decimal(0): down, capacity: up} if down else {capacity: up}


def _sum_of_units(unit: _States, units: int) -> _States:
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
        sums: _States = defaultdict(Decimal)
        for capacity, chance in total.items():
            for more, its_chance in unit.items():
                sums[capacity + more] += chance * its_chance
        total = sums
    return total


def has_capacity_alone(fields: Fields) -> bool:
    """Whether the fields give a capacity and say nothing of how likely it is."""
    return "capacity" in fields and fields.keys().isdisjoint(KEYS[2:-1])
