"""A network as a NetworkX graph."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from mfncli.errors import require
from mfncli.model.components import Distribution, Edge, Node
from mfncli.model.jsonable import plain
from mfncli.model.makeup import Makeup, Makeups, distribution_of
from mfncli.model.measure_table import Amounts

TERMINALS_PICK = "terminals_pick"  # a graph's attribute: its terminals pick supplies and demands
LIFETIMES_MEANT = "lifetimes_meant"  # and another: its lifetimes are read beside its states


def build_graph(
    nodes: Sequence[Node], edges: Sequence[Edge], makeups: Makeups, measures: Mapping[str, Amounts]
) -> Any:
    networkx = require("networkx", "networkx", "to_networkx")
    graph = (
        networkx.MultiDiGraph() if any(edge.directed for edge in edges) else networkx.MultiGraph()
    )
    for node in nodes:
        given = {
            "label": node.label,
            "pos": node.position,
            **(_distribution(node.states, makeups.at_nodes[node.name, 0]) if node.states else {}),
            "demand": node.demand and plain(node.demand),
            "supply": [
                {"name": each.name, **_distribution(each.states, makeups.at_nodes[node.name, i])}
                for i, each in enumerate(node.supplies, 1)
            ],
        }
        graph.add_node(node.name, **{key: value for key, value in given.items() if value})
    for key, edge in enumerate(edges):
        graph.add_edge(
            edge.tail,
            edge.head,
            key,
            name=edge.name,
            directed=edge.directed,
            **_distribution(edge.states, makeups.edges.get(key)),
            **{
                name: plain(its)
                for name, each in measures.items()
                if (its := each[key]) is not None
            },
        )
    if any(its.lifetime for its in (*makeups.edges.values(), *makeups.at_nodes.values())):
        graph.graph[LIFETIMES_MEANT] = True
    return graph


def _distribution(states: Distribution, makeup: Makeup | None) -> dict[str, Any]:
    if makeup is None or makeup.lifetime is None:
        return {"states": _table(states)}
    return {
        "states": _table(distribution_of(makeup.unit_at(Decimal(0)), 1)),
        "units": makeup.units,
        "lifetime": {key: plain(value) for key, value in makeup.lifetime._asdict().items()},
    }


def _table(states: Distribution) -> dict[float, float]:
    return dict(zip(map(plain, states.capacities), states.probabilities, strict=True))
