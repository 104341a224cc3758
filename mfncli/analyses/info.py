"""A network as it was understood, and how hard it is to solve."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from mfncli.analyses.flows import extreme_flow, weakest_pair
from mfncli.engine import _core
from mfncli.engine.allowance import DEFAULT_TIME_LIMIT, Allowance
from mfncli.engine.lowering import Problem, lower
from mfncli.engine.watch import interruptibly
from mfncli.methods import auto
from mfncli.methods.bat import vector_counts
from mfncli.model.jsonable import count_field, number_field, plain
from mfncli.model.naming import demand_name, distinct_names
from mfncli.model.network import Network, check_network
from mfncli.model.question import Question
from mfncli.model.variants import ageing

_SURVEY_SECONDS = 5


class Reduced(NamedTuple):
    cores: int
    nodes: int
    edges: int
    width: int | None


@dataclass(frozen=True, kw_only=True)
class Info:
    """A network as understood.

    Attributes
    ----------
    network : Network
    d_min : float
        The flow with every component at its least capacity.
    x_fc : tuple of float or None
        The first connected vector, as capacities.
    vectors, vectors_from_x_fc : int
        N and N_FC. With terminals, risks or commodities there is no X_FC, and N_FC is None too.
    minimum_cut : tuple of str
        The components and demands of a minimum cut, with all at their largest capacities. Empty
        with commodities, whose flow no one cut decides.
    weakest_pair : tuple of str or None
        With terminals, the two that this cut parts.
    reduced : tuple or None
        What the reductions leave to be swept: `cores`, their `nodes` and `edges`, and the `width`
        of the frontier, which is None past the limit. None if finding out took too long, and with
        commodities.
    method : str
        The method that ``auto`` is likely to end with, under the default limits.
    read_as : mapping
        For a table or graph file, which column or attribute gave each field.
    """

    network: Network
    d_min: float
    x_fc: tuple[float, ...] | None
    vectors: int
    vectors_from_x_fc: int | None
    minimum_cut: tuple[str, ...]
    weakest_pair: tuple[str, str] | None = None
    reduced: Reduced | None
    method: str
    read_as: Mapping[str, str]

    def to_dict(self) -> dict[str, Any]:
        """What ``--format json`` prints."""
        network, from_x_fc = self.network, self.vectors_from_x_fc
        names, lifetimes = distinct_names(network) if network.risks else [], len(ageing(network))
        risks = [
            {"name": its.name, "probability": its.probability, "hits": [names[i] for i in its.hits]}
            for its in network.risks
        ]
        measures, faults = network._measures.readable()
        unreadable = {field: str(fault) for field, fault in faults.items()}
        counts = {field: sum(each is not None for each in its) for field, its in measures.items()}
        commodities = network._described_commodities(plain)
        return {
            "name": network.name,
            "n": network.n,
            "m": network.m,
            "directed_edges": sum(edge.directed for edge in network.edges),
            **({"edges_with": counts} if counts else {}),
            **({"unreadable": unreadable} if unreadable else {}),
            "limited_nodes": sum(node.states is not None for node in network.nodes),
            "supplies": len(network.supplies),
            **({"lifetimes": lifetimes} if lifetimes else {}),
            **({"risks": risks} if risks else {}),
            "demand": plain(sum(network.demands.values())) if network.demands else None,
            "source": list(network.sources),
            "sink": list(network.sinks),
            **({"terminals": list(network.terminals)} if network.terminals else {}),
            **({"commodities": commodities} if commodities else {}),
            "d_min": plain(self.d_min),
            "d_max": plain(network.d_max),
            "x_fc": None if self.x_fc is None else list(map(number_field, self.x_fc)),
            "vectors": count_field(self.vectors),
            "vectors_from_x_fc": None if from_x_fc is None else count_field(from_x_fc),
            "minimum_cut": list(self.minimum_cut),
            **({"weakest_pair": list(self.weakest_pair)} if self.weakest_pair else {}),
            "reduced": self.reduced and self.reduced._asdict(),
            "method": self.method,
            "read_as": dict(self.read_as),
            "warnings": list(network.warnings),
        }


def info(network: Network) -> Info:
    """Describe a network: its sizes, X_FC, a minimum cut, and how hard it is to solve."""
    if check_network(network).commodities:
        return _of_commodities(network)
    problem = Problem(Question(network))
    solution = extreme_flow(network, largest=True)
    least = (
        extreme_flow(network, largest=False).value if network.risks else problem.kernel.least_flow
    )
    names = dict(enumerate(distinct_names(network)))
    first_demand = len(solution.flows) - len(network.demands)
    names.update(enumerate(map(demand_name, network.demands), first_demand))
    reduced, method = _survey(problem)
    return Info(
        reduced=reduced,
        method=method,
        network=network,
        d_min=problem.scale.amount(least),
        minimum_cut=tuple(names[i] for i in solution.cut),
        weakest_pair=weakest_pair(network, solution),
        read_as=network._origin,
        **(_count_alone(network) if network.terminals or network.risks else vector_counts(problem)),
    )


def _of_commodities(network: Network) -> Info:
    """The sweep and its reductions are for one flow, so there is nothing to survey."""
    scale, _, kernel, _ = lower(network)
    return Info(
        network=network,
        d_min=scale.amount(kernel.least_flow),
        minimum_cut=(),
        reduced=None,
        method="boxes",
        read_as=network._origin,
        **_count_alone(network),
    )


def _count_alone(network: Network) -> dict[str, Any]:
    sizes = Counter(len(states.capacities) for _, states in network.components)
    count = math.prod(size**times for size, times in sizes.items())
    return {"x_fc": None, "vectors": count, "vectors_from_x_fc": None}


def _survey(problem: Problem) -> tuple[Reduced | None, str]:
    allowance = Allowance(time_limit=_SURVEY_SECONDS)
    try:
        found = interruptibly(partial(_core.survey, problem.kernel), allowance)
    except _core.Stopped:
        found = None
    reduced = None if found is None else Reduced(found.cores, found.nodes, found.edges, found.width)
    return reduced, auto.likely_method(
        problem, found.seconds if found else math.inf, DEFAULT_TIME_LIMIT
    )
