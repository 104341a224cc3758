"""A network under other distributions: at a time, or with some components changed."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from dataclasses import replace
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext

from mfncli.errors import InputError
from mfncli.model import values
from mfncli.model.components import Distribution, Edge
from mfncli.model.distributions import LONG_TABLE
from mfncli.model.lifetimes import read_time
from mfncli.model.makeup import Makeup, distribution_of, makeup_of
from mfncli.model.network import Network, check_network

Number = Decimal | float | str

NO_LIFETIMES = "a time is given, but no component has a lifetime, so it would change nothing"

# The chance that all of many young units have failed must not underflow: the rest follow from it.
_WIDE = Context(prec=values.ARITHMETIC.prec, Emin=MIN_EMIN, Emax=MAX_EMAX)


def makeup(network: Network, index: int) -> Makeup:
    """Of one of `Network.components` that is no risk."""
    if index < network.m:
        return network._makeups.of_edge(index)
    return network._makeups.at_nodes[network._at_nodes[index - network.m]]


def ageing(network: Network) -> list[int]:
    """The indices of the components that have a lifetime."""
    makeups = network._makeups
    found = sorted(i for i, its in makeups.edges.items() if its.lifetime)
    if any(its.lifetime for its in makeups.at_nodes.values()):
        places = enumerate(network._at_nodes, network.m)
        found += [i for i, place in places if makeups.at_nodes[place].lifetime]
    return found


def aged(network: Network, time: Number) -> Network:
    """With every lifetime worked out at that time; the network itself if it has none.

    The lifetimes stay with it, so it can be aged again, to any time.
    """
    when = read_time(time)
    changes: dict[int, Distribution] = {}
    known: dict[object, Distribution] = {}
    for index in ageing(network):
        its = makeup(network, index)
        unit = tuple(its.unit.items()) if len(its.unit) < LONG_TABLE else id(its.unit)
        key = unit, its.units, its.lifetime
        if key not in known:
            known[key] = _worked_out(network, its, when)
        changes[index] = known[key]
    if not changes:
        return network
    variant = _changed(network, changes)
    variant._time = when
    return variant


def at_time(network: Network, time: Number | None) -> Network:
    """As `aged`, for a user's question: a time and lifetimes each need the other."""
    indices = ageing(check_network(network))
    if time is None:
        if indices and network._time is None:
            raise no_time(network, indices[0])
        return network
    if not indices:
        raise InputError(NO_LIFETIMES, time)
    return aged(network, time)


def time_of(network: Network) -> float | None:
    """That it was aged to."""
    return None if network._time is None else float(network._time)


def with_states(network: Network, changes: Mapping[int, Distribution]) -> Network:
    """With other distributions for some of `Network.components`, by index.

    Those no longer have units, rates or lifetimes. A risk happens as often as its capacity is 0.
    Only a capacity that the component didn't have is checked, and may be an `InputError`.
    """
    variant = _changed(network, changes)
    makeups = variant._makeups = copy(network._makeups)
    makeups.edges, makeups.at_nodes = dict(makeups.edges), dict(makeups.at_nodes)
    for index, states in changes.items():
        if index < network.m:
            makeups.edges[index] = makeup_of(states)
        elif index < _first_risk(network):
            makeups.at_nodes[network._at_nodes[index - network.m]] = makeup_of(states)
    return variant


def with_availability(
    network: Network, index: int, availability: Number, time: Number | None = None
) -> Distribution:
    """The states of a component if each of its units had that availability.

    That is Pr(capacity > 0) of a unit when new, and a lifetime multiplies it: at `time`, or else at
    the time that the network was aged to. For a risk it is the probability that it happens.
    """
    if index >= _first_risk(network):
        probability = float(values.probability(availability, "probability"))
        return replace(network.risks[index - _first_risk(network)], probability=probability).states
    its, when = makeup(network, index), network._time if time is None else read_time(time)
    if its.lifetime and when is None:
        raise no_time(network, index)
    with localcontext(_WIDE):
        its = its.with_availability(values.probability(availability, "availability"))
    return _worked_out(network, its, when)


def working_unit(network: Network, index: int) -> Distribution:
    """One unit of a component with an availability of 1, at the time the network was aged to."""
    with localcontext(_WIDE):
        its = makeup(network, index).with_availability(Decimal(1))
    return _worked_out(network, its._replace(units=1), network._time)


def without_risks(network: Network) -> Network:
    """Its other components keep their indices."""
    if not network.risks:
        return network
    variant = _changed(network, {})
    variant.risks, variant._hit_names = (), ()
    return variant


def no_time(network: Network, index: int) -> InputError:
    kind = "edge" if index < network.m else "node"
    if index >= network.m and network._at_nodes[index - network.m][1]:
        kind = "supply"
    return InputError(
        f"{kind} {network.components[index][0]} has a lifetime, so a time is needed: pass --at T "
        "(the key or argument 'at'), in the unit of the lifetimes' scales"
    )


def _first_risk(network: Network) -> int:
    return len(network.components) - len(network.risks)


def _worked_out(network: Network, its: Makeup, time: Decimal | None) -> Distribution:
    with localcontext(_WIDE):
        return network._precision.rounded(distribution_of(its.unit_at(time), its.units))


def _changed(network: Network, changes: Mapping[int, Distribution]) -> Network:
    edges, risks, first_risk = list(network.edges), list(network.risks), _first_risk(network)
    nodes = {node.name: node for node in network.nodes}
    has_new_capacities = False
    for index, states in changes.items():
        if index >= first_risk:
            chance = 0.0 if states.capacities[0] else states.probabilities[0]
            risks[index - first_risk] = replace(risks[index - first_risk], probability=chance)
            continue
        before = network.components[index][1].capacities
        if states.capacities != before and not {0, *before}.issuperset(states.capacities):
            has_new_capacities = True
        if index < network.m:
            edge = edges[index]
            edges[index] = Edge(edge.name, edge.tail, edge.head, edge.directed, states)
            continue
        name, position = network._at_nodes[index - network.m]
        if position:
            supplies = list(nodes[name].supplies)
            supplies[position - 1] = replace(supplies[position - 1], states=states)
            nodes[name] = replace(nodes[name], supplies=tuple(supplies))
        else:
            nodes[name] = replace(nodes[name], states=states)
    variant = copy(network)
    vars(variant).pop("components", None)
    variant.edges, variant.nodes, variant.risks = tuple(edges), tuple(nodes.values()), tuple(risks)
    if has_new_capacities:
        with localcontext(values.ARITHMETIC):
            variant._settle_capacities(None)
    return variant
