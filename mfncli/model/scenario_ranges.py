"""Scenarios that step through times, or through availabilities."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from decimal import Context, Decimal, localcontext

from mfncli.errors import InputError, blaming, quoted
from mfncli.model import limits, values, variants
from mfncli.model.components import Distribution
from mfncli.model.jsonable import plain
from mfncli.model.lifetimes import read_time
from mfncli.model.network import Network
from mfncli.model.scenario_names import ComponentNames
from mfncli.model.scenarios import (
    Availabilities,
    Axis,
    Scenarios,
    Spread,
    blocks_of,
    check_count,
    is_risk,
    paced,
    spread_of,
)

_ALL = "all"
_SHOWN = Context(prec=12)


def is_range(given: object) -> bool:
    return ":" in given if isinstance(given, str) else values.is_sequence(given)


def over_time(network: Network, at: object, deadline: float) -> Scenarios:
    times = _points(at if is_range(at) else [at], read_time)
    if not variants.ageing(network):
        raise InputError(variants.NO_LIFETIMES, at)
    first = variants.aged(network, times[0])
    # Components that age alike share one distribution, at any time.
    leaders: dict[int, int] = {}
    leader_of = {
        i: leaders.setdefault(id(first.components[i][1]), i) for i in variants.ageing(network)
    }
    sizes = sum(len(network.components[i][1].capacities) for i in leaders.values())
    check_count(len(times), len(times) * sizes)
    found: dict[int, list[Distribution]] = {i: [] for i in leaders.values()}
    for time in paced(times, deadline):
        components = variants.aged(network, time).components
        for index, its in found.items():
            its.append(components[index][1])
    spreads = {i: spread_of(len(times), blocks_of(enumerate(its))) for i, its in found.items()}
    changes = {index: spreads[leader] for index, leader in leader_of.items()}
    return _along(first, changes, "at", "time", times)


def over_availability(network: Network, vary: object, deadline: float) -> Scenarios:
    name, given = _name_and_range(vary)
    with blaming(vary):
        is_all = name.casefold() == _ALL
        indices = _all(network) if is_all else [ComponentNames(network).find(name)]
        key = "probability" if is_risk(network, indices[0]) else "availability"
        points = _points(given, lambda point: values.probability(point, f"the {key}"))
    availabilities = Availabilities(range(len(points)), list(map(str, points)))
    known: dict[object, Spread] = {}
    changes, size = {}, 0
    for index in indices:
        likeness: object = index
        if is_all:
            its = variants.makeup(network, index).with_availability(Decimal(1))
            likeness = tuple(its.unit.items()), its.units, its.lifetime
        if likeness not in known:
            known[likeness] = spread_of(len(points), availabilities.of(network, index, deadline))
            check_count(len(points), size := size + known[likeness].chances.size)
        changes[index] = known[likeness]
    return _along(network, changes, key, f"{key} of {name}", points)


def _all(network: Network) -> list[int]:
    """But for risks, and for what has no limit and never fails, which only joins things up."""
    indices = [
        index
        for index, (_, states) in enumerate(network.components)
        if not is_risk(network, index) and states.capacities != (values.INFINITY,)
    ]
    if not indices:
        raise InputError("the network has no component whose availability could vary")
    return indices


def _name_and_range(vary: object) -> tuple[str, object]:
    if isinstance(vary, Mapping) and len(vary) == 1:
        ((name, given),) = vary.items()
        return values.label(name, "the name"), given
    name, equals, given = vary.rpartition("=") if isinstance(vary, str) else ("", "", "")
    if not (equals and name.strip()):
        raise InputError(
            f"name one component and its range, as in a1=0.9:1:11 or all=0.9:1:11, not "
            f"{quoted(vary)}",
            vary,
        )
    return values.label(name, "the name"), given


def _points(given: object, read: Callable[[object], Decimal]) -> list[Decimal]:
    """From A:B:N, or from a list."""
    if values.is_sequence(given):
        items = values.sequence(given, "the range")
        check_count(len(items))
        if not items:
            raise InputError("the range is empty")
        return list(map(read, items))
    with blaming(given), localcontext(values.ARITHMETIC):
        parts = str(given).split(":")
        if len(parts) != 3:
            raise InputError(f"write A:B:N for N values from A to B, not {quoted(given)}")
        first, last = read(parts[0]), read(parts[1])
        count = values.whole(parts[2], "N in A:B:N", 1 if first == last else 2, limits.SCENARIOS)
        return [first, *(first + (last - first) * i / (count - 1) for i in range(1, count))]


def _along(
    network: Network, changes: Mapping[int, Spread], key: str, label: str, points: list[Decimal]
) -> Scenarios:
    ids = [str(plain(_SHOWN.plus(point))) for point in points]
    if len(set(ids)) < len(set(points)):
        ids = [f"{point.normalize(values.ARITHMETIC):f}" for point in points]
    return Scenarios(network, ids, changes, axis=Axis(key, label, list(map(float, points))))
