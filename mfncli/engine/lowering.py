"""A network as the kernel's problem: integer capacities, one source and one sink."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from mfncli.engine import _core
from mfncli.engine.scale import Scale
from mfncli.model.components import Distribution, Edge, Node


class Blueprint(NamedTuple):
    """A kernel problem as plain data, which can be hashed, or sent to another process.

    The components are the edges, then the limited nodes, then any arcs that join the terminals.
    """

    nodes: int
    source: int
    sink: int
    components: list[tuple[int, int, int, int]]  # kind, tail, head, index into `distributions`
    distributions: list[list[tuple[int, float]]]

    def build(self) -> _core.Problem:
        return _core.Problem(*self)

    def states(self, component: int) -> list[tuple[int, float]]:
        return self.distributions[self.components[component][3]]


def lower(
    nodes: Sequence[Node],
    edges: Sequence[Edge],
    sources: Sequence[str],
    sinks: Sequence[str],
    scale: Scale,
) -> Blueprint:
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

    count = len(nodes)
    source, sink = index[sources[0]], index[sinks[0]]
    if not stands_alone(sources):
        source, count = count, count + 1
        components += [(_core.ARC, source, index[name], unlimited) for name in sources]
    if not stands_alone(sinks):
        sink, count = count, count + 1
        components += [(_core.ARC, index[name], sink, unlimited) for name in sinks]
    return Blueprint(count, source, sink, components, distributions)
