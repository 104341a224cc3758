"""A network as the kernel's problem: integer capacities, one source and one sink."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from typing import NamedTuple

from mfncli.engine import _core
from mfncli.engine.scale import Scale
from mfncli.model.components import Distribution
from mfncli.model.levels import listed_levels
from mfncli.model.network import Network, check_network
from mfncli.model.question import Question


class Blueprint(NamedTuple):
    """A kernel problem as plain data, which can be hashed, or sent to another process.

    The components are the edges, the limited nodes, the supplies and the risks, then any arcs that
    join the sources, and last the demands, or else any arcs that join the sinks.
    """

    nodes: int
    source: int
    sink: int
    components: list[tuple[int, int, int, int]]  # kind, tail, head, index into `distributions`
    distributions: list[list[tuple[int, float]]]
    terminals: tuple[int, ...] = ()  # if there are any, the source and the sink are on no edge
    risks: tuple[tuple[int, tuple[int, ...]], ...] = ()  # each one's component, and those it hits

    def build(self) -> _core.Problem:
        return _core.Problem(*self)

    def identity(self) -> tuple[object, ...]:
        """Without the last fields where they are empty, as in checkpoints from before them."""
        return tuple(self if self.risks else self[:-1] if self.terminals else self[:-2])

    def with_capacities(
        self, change: Callable[[int], int], unlimited: int = _core.UNLIMITED
    ) -> Blueprint:
        """Each finite capacity changed, by a function that never falls."""
        distributions = []
        for states in self.distributions:
            merged: dict[int, float] = {}
            for capacity, chance in states:
                new = unlimited if capacity == _core.UNLIMITED else change(capacity)
                merged[new] = merged.get(new, 0.0) + chance
            distributions.append(list(merged.items()))
        return self._replace(distributions=distributions)

    def given(self, struck: Iterable[int]) -> Blueprint:
        """With no risks left, and these components at 0."""
        components = list(self.components)
        for i in (*struck, *(own for own, _ in self.risks)):
            components[i] = (*components[i][:3], len(self.distributions))
        distributions = [*self.distributions, [(0, 1.0)]]
        return self._replace(components=components, distributions=distributions, risks=())

    @property
    def is_one_plain_flow(self) -> bool:
        """Whether F is one maximum flow, over components that are independent."""
        return not (self.terminals or self.risks)

    def states(self, component: int) -> list[tuple[int, float]]:
        return self.distributions[self.components[component][3]]


class Lowered(NamedTuple):
    scale: Scale
    blueprint: Blueprint
    kernel: _core.Problem


class Problem:
    """A question in the kernel's terms.

    `demands` are those listed, or None for all levels. `levels` are the same in units, where a
    method may confine itself to them, and `level` is the only one if there is just one.
    """

    def __init__(self, question: Question) -> None:
        self.question = question
        self.network = question.network
        self.scale, self.blueprint, self.kernel = lower(question.network)
        d_max = self.scale.exact_amount(self.kernel.most_flow)
        self.demands = listed_levels(question.demand, question.step, d_max) or None
        self.levels: list[int] | None = None
        if self.demands and question.reliability is None:
            self.levels = sorted(set(map(self.scale.level, self.demands)))
        self.level = self.levels[0] if self.levels and len(self.demands or ()) == 1 else None

    def open_levels(self) -> list[int]:
        """Those of `levels` that the least and the most that can flow don't settle."""
        least, most = self.kernel.least_flow, self.kernel.most_flow
        return [level for level in self.levels or () if least < level <= most]

    def variant(self, blueprint: Blueprint, levels: list[int] | None = None) -> Problem:
        """With other capacities, in units of their own, to which `scale` doesn't apply."""
        variant = copy(self)
        variant.blueprint, variant.kernel, variant.levels = blueprint, blueprint.build(), levels
        variant.level = levels[0] if levels and len(levels) == 1 else None
        return variant


_lowered: dict[int, Lowered] = {}  # by the network's `id`, since a subclass may define equality


def lower(network: Network) -> Lowered:
    """Worked out once, and kept for as long as the network lives."""
    if id(check_network(network)) not in _lowered:
        distinct = {id(states): states for _, states in network.components}.values()
        capacities = {capacity for states in distinct for capacity in states.capacities}
        demands = map(network._precision.round, network.demands.values())
        scale = Scale(network._precision, [*capacities, *demands])
        blueprint = _blueprint(network, scale)
        _lowered[id(network)] = Lowered(scale, blueprint, blueprint.build())
        weakref.finalize(network, _lowered.pop, id(network), None)
    return _lowered[id(network)]


def find_d_max(network: Network) -> float:
    scale, _, kernel = lower(network)
    return scale.amount(kernel.most_flow)


def _blueprint(network: Network, scale: Scale) -> Blueprint:
    nodes, edges, sources, sinks = network.nodes, network.edges, network.sources, network.sinks
    index = {node.name: i for i, node in enumerate(nodes)}
    distributions = [[(_core.UNLIMITED, 1.0)]]
    unlimited = 0
    numbered: dict[int, int] = {}

    def number(states: Distribution) -> int:
        if id(states) not in numbered:
            numbered[id(states)] = len(distributions)
            capacities = map(scale.units, states.capacities)
            distributions.append(list(zip(capacities, states.probabilities, strict=True)))
        return numbered[id(states)]

    components = [
        (_core.ARC if e.directed else _core.LINK, index[e.tail], index[e.head], number(e.states))
        for e in edges
    ]
    components += [(_core.NODE, i, i, number(n.states)) for i, n in enumerate(nodes) if n.states]

    def stands_alone(terminals: Sequence[str]) -> bool:
        return len(terminals) == 1 and nodes[index[terminals[0]]].states is None

    count, supplies = len(nodes), network.supplies
    components += [(_core.ARC, count, index[s.node], number(s.states)) for s in supplies]
    count += bool(supplies)
    risks = tuple(enumerate((risk.hits for risk in network.risks), len(components)))
    for own, _ in risks:
        components.append((_core.NODE, count, count, number(network.components[own][1])))
        count += 1
    if network.terminals:
        terminals = tuple(sorted(index[name] for name in network.terminals))
        return Blueprint(count + 2, count, count + 1, components, distributions, terminals, risks)
    source, sink = len(nodes) if supplies else index[sources[0]], index[sinks[0]]
    if not supplies and not stands_alone(sources):
        source, count = count, count + 1
        components += [(_core.ARC, source, index[name], unlimited) for name in sources]
    if demands := network.demands:
        sink, count = count, count + 1
        for name, demand in demands.items():
            components.append((_core.ARC, index[name], sink, len(distributions)))
            distributions.append([(scale.units(network._precision.round(demand)), 1.0)])
    elif not stands_alone(sinks):
        sink, count = count, count + 1
        components += [(_core.ARC, index[name], sink, unlimited) for name in sinks]
    return Blueprint(count, source, sink, components, distributions, risks=risks)
