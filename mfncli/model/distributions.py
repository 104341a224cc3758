"""The ways to give a component's distribution, read into one form."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal, localcontext
from functools import partial
from itertools import repeat
from operator import itemgetter
from typing import Any

from mfncli.errors import InputError, blaming
from mfncli.model import limits, values
from mfncli.model.components import Distribution, in_bulk
from mfncli.model.edge_table import EdgeTable, as_text, by_distinct, convert
from mfncli.model.lifetimes import Lifetime, read_lifetime
from mfncli.model.makeup import HOURS_A_YEAR, Makeup, Makeups, States, distribution_of

RATES = ("failures_per_year", "mttf_hours", "failures_per_km_year")  # each with repair_hours
WAYS_TO_FAIL = ("availability", "unavailability", *RATES, "repair_hours")
KEYS = ("states", "capacity", *WAYS_TO_FAIL, "lifetime", "units")
# Tables with this many states are told apart by identity, so that one on every edge stays cheap.
LONG_TABLE = 20

_SUM_TOLERANCE = Decimal("1e-9")
# Sums this near 1 are left alone, so that a network written out and read back keeps its bits.
_FLOAT_NOISE = Decimal("5e-16")

_ZERO, _ONE = Decimal(0), Decimal(1)
_SURE = _ZERO, _ONE
_SHORT_SHARE = re.compile(r"0\.0{0,5}[1-9][0-9]{0,20}")  # so above 0 and below 1

_Read = tuple[Distribution, Makeup]
_Chances = tuple[Decimal, Decimal]  # of being down, and of being up


class NoDistribution(InputError):
    """A reader may know of a column that was meant to give it."""


class DistributionReader:
    """Reads the distributions of one network. Components described alike share one object.

    A checkpoint's fingerprint depends on which ones are shared, so that must stay as it is.
    """

    def __init__(self, states: object, availability: object, normalize: bool) -> None:
        self.makeups = Makeups()
        self._normalize = normalize
        self._known: dict[object, Distribution] = {}
        self._tables: dict[int, tuple[object, States]] = {}
        self._state_count = 0
        self._default = states
        if states is not None:
            self._table(states)
        up = _ONE if availability is None else values.probability(availability, "availability")
        self._usual_chances = 1 - up, up

    def of_edge(self, fields: Mapping[str, Any]) -> _Read:
        return self._read(fields, self._default, self._usual_chances)

    def of_node(self, fields: Mapping[str, Any], node: str, supply: int = 0) -> Distribution | None:
        """Of a node's own limit, or of its supply at that position, from 1."""
        if not any(key in fields for key in KEYS):
            return None
        states, self.makeups.at_nodes[node, supply] = self._read(fields, None, _SURE)
        return states

    def of_edges(self, table: EdgeTable) -> list[Distribution]:
        """As `of_edge` for each row. Its errors name no edge."""
        if table.columns.keys().isdisjoint(KEYS):
            states, makeup = self.of_edge({})
            self.makeups.other_edges = partial(_the_same, makeup)
            return [states] * table.count
        found = self._of_plain_edges(table)
        others = iter(self._row_by_row(table, [i for i, each in enumerate(found) if not each]))
        return [each or next(others) for each in found]

    def _of_plain_edges(self, table: EdgeTable) -> list[Distribution | None]:
        """Most edges are one unit that may be up or down. Those are made together, for speed."""
        columns = table.columns
        ways = {key: as_text(columns[key]) for key in WAYS_TO_FAIL if key in columns}
        if "failures_per_km_year" in ways and "length" in columns:
            ways["length"] = as_text(columns["length"])
        if "capacity" not in columns or None in ways.values():
            return [None] * table.count
        amounts = convert(columns["capacity"], _two_capacities, _two_capacities(0))
        chances, probabilities = _chances_by_row(ways, self._usual_chances)
        identities: list[Any] = list(zip(map(itemgetter(0), amounts), chances, strict=False))
        cells = {**ways, "capacity": columns["capacity"]}
        self.makeups.other_edges = partial(_plain_makeup, cells, self._usual_chances)
        for key in columns.keys() & {"states", "lifetime", "units"}:
            rows = zip(identities, columns[key], strict=True)
            identities = [each if cell is None else (None, None) for each, cell in rows]
        new = list(filter(all, dict.fromkeys(identities)))
        self._count(2 * len(new))
        made = in_bulk(
            Distribution,
            len(new),
            capacities=map(dict(amounts).__getitem__, map(itemgetter(0), new)),
            probabilities=map(probabilities.__getitem__, map(itemgetter(1), new)),
        )
        self._known = dict(zip(new, made, strict=True)) | self._known
        return list(map(self._known.get, identities))

    def _row_by_row(self, table: EdgeTable, rows: Sequence[int]) -> list[Distribution]:
        columns = [table.columns[key] for key in (*KEYS, "length") if key in table.columns]
        known: dict[tuple[object, ...], _Read] = {}
        found, makeups = [], self.makeups.edges
        for i in rows:
            key = tuple([cells[i] if type(cells[i]) is str else id(cells[i]) for cells in columns])
            states, makeups[i] = read = known.get(key) or self.of_edge(table.row(i))
            if len(states.capacities) < LONG_TABLE:
                known[key] = read
            found.append(states)
        return found

    def _read(self, fields: Mapping[str, Any], default: object, usual: _Chances) -> _Read:
        units = _units(fields["units"]) if "units" in fields else 1
        lifetime = read_lifetime(fields["lifetime"]) if "lifetime" in fields else None
        given = [key for key in KEYS[:-2] if key in fields]
        identity: object
        if given and given[0] != "states":
            if given[0] != "capacity":
                raise NoDistribution(f"{given[0]} needs a capacity to go with it", fields[given[0]])
            makeup = _two_states(fields, _SURE if lifetime else usual, units, lifetime)
            identity, unit = _identify_two_states(makeup)
        else:
            if len(given) > 1:
                raise InputError(f"give either states or {given[1]}, not both", fields[given[1]])
            if not given and default is None:
                if lifetime:
                    cause = "lifetime needs a capacity or states to go with it"
                    raise NoDistribution(cause, fields["lifetime"])
                raise NoDistribution(
                    "no distribution: give it states or a capacity, "
                    "give all edges a default with states (--states), "
                    "or name a file's own columns with --column"
                )
            unit = self._table(fields["states"] if given else default)
            makeup = Makeup(unit, units, lifetime)
            is_short = given and len(unit) < LONG_TABLE
            identity = (*unit.items(), units) if is_short else (id(unit), units)
        if lifetime:
            # Until a time is set. At its scale it has every state that it can have at any time.
            identity, unit = ("ageing", identity), makeup.unit_at(lifetime.scale)
        return self._shared(identity, unit, units), makeup

    def _shared(self, identity: object, unit: States, units: int) -> Distribution:
        if identity not in self._known:
            states = distribution_of(unit, units)
            self._count(len(states.capacities))
            self._known[identity] = states
        return self._known[identity]

    def _table(self, given: object) -> States:
        """The states of a list or mapping, read once however many edges point to it."""
        if id(given) not in self._tables:
            self._tables[id(given)] = given, _read_table(given, self._normalize)
        return self._tables[id(given)][1]

    def _count(self, states: int) -> None:
        self._state_count += states
        if self._state_count > limits.ALL_STATES:
            raise InputError(f"the network has more than the limit of {limits.ALL_STATES:,} states")


def _the_same(makeup: Makeup, index: int) -> Makeup:
    return makeup


def _plain_makeup(columns: Mapping[str, Any], usual: _Chances, index: int) -> Makeup:
    fields = {key: cells[index] for key, cells in columns.items() if cells[index] is not None}
    with localcontext(values.ARITHMETIC):
        return _two_states(fields, usual, 1, None)


def _two_states(
    fields: Mapping[str, Any], usual: _Chances, units: int, lifetime: Lifetime | None
) -> Makeup:
    capacity = values.capacity(fields["capacity"])
    chances = _chances(fields)
    down, up = chances or (_SURE if capacity.is_infinite() else usual)
    if "repair_hours" in fields:
        keys = [key for key in WAYS_TO_FAIL if key in fields]
        keys += ["length"] * ("failures_per_km_year" in fields)
        way = {key: values.number(fields[key], key) for key in keys}
    elif "unavailability" in fields:
        way = {"unavailability": down}
    else:
        way = {"availability": up} if chances or down else {}
    return Makeup({_ZERO: down, capacity: up} if capacity else {_ZERO: _ONE}, units, lifetime, way)


def _identify_two_states(makeup: Makeup) -> tuple[object, States]:
    """What it is shared by, and the states of a unit that can occur."""
    capacity, units = max(makeup.unit), makeup.units
    down, up = makeup.unit[_ZERO], makeup.unit[capacity]
    if not (capacity and up and down):
        only, chance = (capacity, up) if capacity and up else (_ZERO, _ONE)
        return (str(only), str(chance), None, units), {only: chance}
    identity = str(capacity), _as_key(down, up)  # Decimals hash slowly
    return identity if units == 1 else (identity, units), makeup.unit


def _read_table(given: object, normalize: bool) -> States:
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
    states: States = {}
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


def _units(given: object) -> int:
    return values.whole(given, "units", 1, limits.UNITS)


def _two_capacities(given: object) -> tuple[str | None, tuple[Decimal, ...]]:
    """Its text, or None if it is 0 or infinite; and the capacities of being down and up."""
    capacity = values.capacity(given)
    return str(capacity) if capacity and capacity.is_finite() else None, (_ZERO, capacity)


def _as_key(down: Decimal, up: Decimal) -> str:
    return str(up) if str(1 - up) == str(down) else f"{down} {up}"


def _chances_by_row(
    ways: Mapping[str, Any], usual: _Chances
) -> tuple[Iterable[str | None], dict[str, tuple[float, float]]]:
    """A key for each row, or None if it is sure to be up or down; and the chances, by key."""
    probabilities: dict[str, tuple[float, float]] = {}

    def key_of(cells: Iterable[Any]) -> str | None:
        given = {key: cell for key, cell in zip(ways, cells, strict=True) if cell is not None}
        down, up = _chances(given) or usual
        if not (down and up):
            return None
        probabilities[key := _as_key(down, up)] = float(down), float(up)
        return key

    if not ways:
        return repeat(key_of(())), probabilities
    if list(ways) != ["availability"]:
        return by_distinct(list(zip(*ways.values(), strict=True)), key_of), probabilities
    # Text such as 0.998 is its own key, and needs no Decimal for 1 less it to be exact.
    cells, others = ways["availability"], {}
    for cell in cells:
        if cell in probabilities or cell in others:
            continue
        if cell and _SHORT_SHARE.fullmatch(cell):
            whole = 10 ** (len(cell) - 2)
            probabilities[cell] = (whole - int(cell[2:])) / whole, float(cell)
        else:
            others[cell] = key_of([cell])
    return map(others.get, cells, cells), probabilities


def _chances(fields: Mapping[str, Any]) -> _Chances | None:
    """None if the fields give no way to fail."""
    ways = [key for key in WAYS_TO_FAIL if key in fields]
    if not ways:
        return None
    if ways == ["availability"]:
        up = values.probability(fields["availability"], "availability")
        return 1 - up, up
    if ways == ["unavailability"]:
        down = values.probability(fields["unavailability"], "unavailability")
        return down, 1 - down
    if len(ways) == 1:
        other = "failures_per_year" if ways == ["repair_hours"] else ways[0]
        raise NoDistribution(f"{other} and repair_hours go together", fields[ways[0]])
    if ways[0] not in RATES or ways[1] != "repair_hours":
        raise InputError(f"give either {ways[0]} or {ways[1]}, not both", fields[ways[1]])
    rate, out = (values.number(fields[way], way) for way in ways)
    if ways[0] == "mttf_hours":
        if not rate:
            raise InputError("mttf_hours must be above 0", fields["mttf_hours"])
        return out / (rate + out), rate / (rate + out)
    if ways[0] == "failures_per_km_year":
        if "length" not in fields:
            raise NoDistribution("failures_per_km_year needs a length, in km", fields[ways[0]])
        rate *= values.number(fields["length"], "length")
    hours = rate * out
    return hours / (HOURS_A_YEAR + hours), HOURS_A_YEAR / (HOURS_A_YEAR + hours)


def with_capacity_alone(table: EdgeTable) -> int | None:
    """The first edge that has a finite capacity, and says nothing of how likely it is."""
    ways = [table.columns[key] for key in (*WAYS_TO_FAIL, "lifetime") if key in table.columns]
    if any(None not in cells for cells in ways):
        return None
    for i, capacity in enumerate(table.columns.get("capacity", ())):
        if capacity is not None and all(cells[i] is None for cells in ways):
            with blaming(table.place(i, "capacity")):
                if values.capacity(capacity).is_finite():
                    return i
    return None
