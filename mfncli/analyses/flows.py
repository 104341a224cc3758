"""The flows of single vectors: one that is given, or the BAT's in order."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mfncli.engine import _core
from mfncli.engine.lowering import Problem, lower
from mfncli.errors import InputError
from mfncli.methods.bat import first_connected_digits
from mfncli.model import values
from mfncli.model.components import Distribution
from mfncli.model.jsonable import number_field, plain
from mfncli.model.naming import demand_name, distinct_names
from mfncli.model.network import Network, refuse_terminals
from mfncli.model.precision import Precision
from mfncli.model.question import Question


@dataclass(frozen=True, kw_only=True)
class Flow:
    """A maximum flow for one capacity vector X.

    Attributes
    ----------
    network : Network
    vector : tuple of float
        X, in the order of `Network.components`.
    value : float
        F(X).
    probability : float
        Pr(X).
    flows : tuple of float
        The flow on each component; negative where an undirected edge is used from head to tail.
    cut : tuple of int
        The indices of the components of a minimum cut.
    cut_demands : tuple of str
        The nodes whose demands that cut crosses too.
    served : mapping
        What each node with a demand gets.
    weakest_pair : tuple of str or None
        With terminals, two with the least flow from the first to the second. The flows and the cut
        are theirs.
    """

    network: Network
    vector: tuple[float, ...]
    value: float
    probability: float
    flows: tuple[float, ...]
    cut: tuple[int, ...]
    cut_demands: tuple[str, ...] = ()
    served: Mapping[str, float] = field(default_factory=dict)
    weakest_pair: tuple[str, str] | None = None

    def to_dict(self) -> dict[str, Any]:
        """What ``--format json`` prints."""
        edges, cut = self.network.edges, set(self.cut)
        names = [name for name, _ in self.network.components]
        supplies, apart = self.network.supplies, distinct_names(self.network)
        fed = {i: supply.node for i, supply in enumerate(supplies, len(names) - len(supplies))}
        demands = [
            {"node": node, "demand": plain(demand), "flow": plain(self.served[node])}
            for node, demand in self.network.demands.items()
        ]
        return {
            "name": self.network.name,
            "vector": list(map(number_field, self.vector)),
            "flow": plain(self.value),
            "probability": self.probability,
            **({"weakest_pair": list(self.weakest_pair)} if self.weakest_pair else {}),
            "minimum_cut": [*(apart[i] for i in self.cut), *map(demand_name, self.cut_demands)],
            "components": [
                {
                    "name": name,
                    "from": edges[i].tail if i < len(edges) else None,
                    "to": edges[i].head if i < len(edges) else fed.get(i),
                    "capacity": number_field(self.vector[i]),
                    "flow": plain(self.flows[i]),
                    "in_cut": i in cut,
                }
                for i, name in enumerate(names)
            ],
            **({"demands": demands} if demands else {}),
        }


def flow(network: Network, vector: Iterable[float | str]) -> Flow:
    """Find the maximum flow for one capacity for each of `Network.components`.

    Raises
    ------
    InputError
        If the vector has the wrong length, or a capacity that its component never takes.

    Examples
    --------
    >>> flow(Network([(1, 2), (2, 3)], states=[0.5, 0.25, 0.25]), [2, 1]).value
    1.0
    """
    scale = lower(network).scale
    given = values.sequence(vector, "the vector")
    if len(given) != len(network.components):
        parts = "edge" if len(network.components) == network.m else "edge, limited node and supply"
        raise InputError(
            f"the vector has {len(given)} capacities, and needs {len(network.components)}: "
            f"one for each {parts}"
        )
    names = distinct_names(network)
    digits = [
        _state_index(value, name, states, network._precision)
        for value, name, (_, states) in zip(given, names, network.components, strict=True)
    ]
    solution = _solve_digits(network, digits)
    capacities, probability = _describe_digits(network, digits)
    first_demand, cut = len(solution.flows) - len(network.demands), set(solution.cut)
    served = solution.flows[first_demand:]
    return Flow(
        network=network,
        vector=capacities,
        value=scale.amount(solution.value),
        probability=probability,
        flows=tuple(map(scale.amount, solution.flows[: len(digits)])),
        cut=tuple(i for i in solution.cut if i < len(digits)),
        cut_demands=tuple(node for i, node in enumerate(network.demands, first_demand) if i in cut),
        served=dict(zip(network.demands, map(scale.amount, served), strict=True)),
        weakest_pair=weakest_pair(network, solution),
    )


def weakest_pair(network: Network, solution: _core.FlowSolution) -> tuple[str, str] | None:
    if not network.terminals:
        return None
    return network.nodes[solution.source].name, network.nodes[solution.sink].name


def _state_index(value: object, name: str, states: Distribution, precision: Precision) -> int:
    capacity = precision.round(values.capacity(value, f"the capacity of {name}"))
    if capacity not in states.capacities:
        known = ", ".join(str(plain(state)) for state in states.capacities[:12])
        more = ", ..." if len(states.capacities) > 12 else ""
        raise InputError(f"{name} never has the capacity {value}; its states are {known}{more}")
    return states.capacities.index(capacity)


def _solve_digits(network: Network, digits: list[int]) -> _core.FlowSolution:
    _, blueprint, kernel = lower(network)
    capacities = [blueprint.states(i)[digit][0] for i, digit in enumerate(digits)]
    capacities += [blueprint.states(i)[0][0] for i in range(len(digits), len(blueprint.components))]
    return _core.solve_flow(kernel, capacities)


def _describe_digits(network: Network, digits: list[int]) -> tuple[tuple[float, ...], float]:
    chosen = [(states, i) for (_, states), i in zip(network.components, digits, strict=True)]
    return (
        tuple(float(states.capacities[i]) for states, i in chosen),
        math.prod(states.probabilities[i] for states, i in chosen),
    )


class TraceStep(NamedTuple):
    """One vector of the BAT: its place counting X_FC as 1, X as capacities, Pr(X) and F(X)."""

    i: int
    vector: tuple[float, ...]
    probability: float
    flow: float


def trace(network: Network) -> Iterator[TraceStep]:
    """Yield the BAT's vectors in order, from X_FC on, as in the paper's Table 5.

    Examples
    --------
    >>> [step.vector for step in trace(Network([(1, 2), (1, 2)], states=[0.5, 0.5]))]
    [(1.0, 0.0), (0.0, 1.0), (1.0, 1.0)]
    """
    refuse_terminals(network, "trace follows the BAT, which needs a source and a sink")
    return _steps(network)


def _steps(network: Network) -> Iterator[TraceStep]:
    problem = Problem(Question(network))
    digits = first_connected_digits(problem)
    if digits is None:
        return
    largest = [len(states.capacities) - 1 for _, states in network.components]
    count = 0
    while True:
        count += 1
        value = problem.scale.amount(_solve_digits(network, digits).value)
        yield TraceStep(count, *_describe_digits(network, digits), value)
        for i, digit in enumerate(digits):
            digits[i] = 0 if digit == largest[i] else digit + 1
            if digits[i]:
                break
        else:
            return
