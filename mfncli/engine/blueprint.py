"""A network as the kernel's problem: integer capacities, one source and one sink."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple, Protocol

from mfncli.engine import _core
from mfncli.engine.scale import Scale
from mfncli.model.components import Distribution
from mfncli.model.network import Network


class Rule(Protocol):
    """Defines F anew."""

    def build(self, blueprint: Blueprint) -> _core.Rule: ...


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
    terminals: tuple[int, ...] = ()
    risks: tuple[tuple[int, tuple[int, ...]], ...] = ()  # each one's component, and those it hits
    rule: Rule | None = None
    top_level: int | None = None  # F is cut off here, where d_max took too long to find

    def build(
        self, seconds: float = math.inf, flow_range: tuple[int, int] | None = None
    ) -> _core.Problem:
        """Finds the least and the most flow, unless they are given.

        With a rule that may take long, and raises `_core.Stopped` after so many seconds.
        """
        rule = self.rule.build(self) if self.rule else None
        return _core.Problem(*self[:-2], rule, flow_range, seconds)

    def identity(self) -> tuple[object, ...]:
        """Without the last fields where they are empty, as in checkpoints from before them."""
        unused = 1 if self.rule else 2 if self.risks else 3 if self.terminals else 4
        return tuple(self[: len(self) - unused])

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
        return not (self.terminals or self.risks or self.rule)

    def states(self, component: int) -> list[tuple[int, float]]:
        return self.distributions[self.components[component][3]]


class Lowered(NamedTuple):
    scale: Scale  # of F; and without a rule, of capacities
    blueprint: Blueprint
    kernel: _core.Problem
    # The kernel's least and most flow are then only bounds, and no method may be run on it.
    is_out_of_time: bool = False


def draw_up(network: Network, units: Callable[[Decimal], int]) -> Blueprint:
    """With terminals or commodities, the source and the sink are on no edge."""
    nodes, edges, sources, sinks = network.nodes, network.edges, network.sources, network.sinks
    index = {node.name: i for i, node in enumerate(nodes)}
    distributions = [[(_core.UNLIMITED, 1.0)]]
    unlimited = 0
    numbered: dict[int, int] = {}

    def number(states: Distribution) -> int:
        if id(states) not in numbered:
            numbered[id(states)] = len(distributions)
            capacities = map(units, states.capacities)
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
    if network.terminals or network.commodities:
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
            distributions.append([(units(network._precision.round(demand)), 1.0)])
    elif not stands_alone(sinks):
        sink, count = count, count + 1
        components += [(_core.ARC, index[name], sink, unlimited) for name in sinks]
    return Blueprint(count, source, sink, components, distributions, risks=risks)
