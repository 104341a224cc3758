"""The flows of single vectors: one that is given, or the BAT's in order."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mfncli.engine import _core
from mfncli.engine.lowering import Problem, lower
from mfncli.errors import InputError
from mfncli.methods.bat import first_connected_digits
from mfncli.model import values
from mfncli.model.components import Distribution
from mfncli.model.jsonable import number_field, plain, time_field
from mfncli.model.naming import demand_name, distinct_names
from mfncli.model.network import Network, refuse_commodities, refuse_risks, refuse_terminals
from mfncli.model.precision import Precision
from mfncli.model.question import Question
from mfncli.model.variants import at_time, time_of, without_risks


@dataclass(frozen=True, kw_only=True)
class Flow:
    """A maximum flow for one capacity vector X.

    Attributes
    ----------
    network : Network
    vector : tuple of float
        X, in the order of `Network.components`. A risk is 0 if it happens, and otherwise infinite.
        What it then hits carries nothing, whatever its own capacity.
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
    at : float or None
        The time, for a network with lifetimes.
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
    at: float | None = None

    def to_dict(self) -> dict[str, Any]:
        """What ``--format json`` prints."""
        edges, cut = self.network.edges, set(self.cut)
        names = [name for name, _ in self.network.components]
        supplies, apart = self.network.supplies, distinct_names(self.network)
        risks, struck = self.network.risks, _struck(self.network, self.vector)
        first_risk = len(names) - len(risks)
        fed = {i: supply.node for i, supply in enumerate(supplies, first_risk - len(supplies))}
        events = [
            {"name": risk.name, "happens": not capacity}
            for risk, capacity in zip(risks, self.vector[first_risk:], strict=True)
        ]
        demands = [
            {"node": node, "demand": plain(demand), "flow": plain(self.served[node])}
            for node, demand in self.network.demands.items()
        ]
        return {
            "name": self.network.name,
            **time_field(self.at),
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
                    "capacity": 0 if i in struck else number_field(self.vector[i]),
                    "flow": plain(self.flows[i]),
                    "in_cut": i in cut,
                }
                for i, name in enumerate(names)
            ],
            **({"demands": demands} if demands else {}),
            **({"risks": events} if events else {}),
        }


def flow(network: Network, vector: Iterable[float | str], *, at: float | str | None = None) -> Flow:
    """Find the maximum flow for one capacity for each of `Network.components`.

    A risk is 0 if it happens, and otherwise ``inf``. `at` is as for `solve`.

    Raises
    ------
    InputError
        If the vector has the wrong length, or a capacity that its component never takes.

    Examples
    --------
    >>> flow(Network([(1, 2), (2, 3)], states=[0.5, 0.25, 0.25]), [2, 1]).value
    1.0
    """
    refuse_commodities(network, "flow finds one flow and its minimum cut")
    network = at_time(network, at)
    bare = without_risks(network)
    scale, own = lower(bare).scale, len(bare.components)
    given = values.sequence(vector, "the vector")
    if len(given) != len(network.components):
        parts = "edge" if own == network.m else "edge, limited node and supply"
        parts += ", then for each risk (0 if it happens, or else inf)" * bool(network.risks)
        raise InputError(
            f"the vector has {len(given)} capacities, and needs {len(network.components)}: "
            f"one for each {parts}"
        )
    names = distinct_names(network)
    digits = [
        _state_index(value, name, states, network._precision)
        for value, name, (_, states) in zip(given, names, network.components, strict=True)
    ]
    capacities, probability = _describe_digits(network, digits)
    solution = _solve_digits(bare, digits[:own], _struck(network, capacities))
    first_demand, cut = len(solution.flows) - len(network.demands), set(solution.cut)
    served = solution.flows[first_demand:]
    return Flow(
        network=network,
        vector=capacities,
        value=scale.amount(solution.value),
        probability=probability,
        flows=(*map(scale.amount, solution.flows[:own]), *[0.0] * len(network.risks)),
        cut=tuple(i for i in solution.cut if i < own),
        cut_demands=tuple(node for i, node in enumerate(network.demands, first_demand) if i in cut),
        served=dict(zip(network.demands, map(scale.amount, served), strict=True)),
        weakest_pair=weakest_pair(network, solution),
        at=time_of(network),
    )


def extreme_flow(network: Network, *, largest: bool) -> _core.FlowSolution:
    """With all at their largest capacities, or their least. Its indices leave out the risks."""
    digits = [len(states.capacities) - 1 if largest else 0 for _, states in network.components]
    struck = _struck(network, _describe_digits(network, digits)[0]) if network.risks else ()
    return _solve_digits(without_risks(network), digits[: len(digits) - len(network.risks)], struck)


def _struck(network: Network, vector: Sequence[float]) -> set[int]:
    """What is hit by the risks that happen."""
    of_risks = zip(network.risks, vector[len(vector) - len(network.risks) :], strict=True)
    return {index for risk, capacity in of_risks if not capacity for index in risk.hits}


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


def _solve_digits(
    network: Network, digits: list[int], struck: Iterable[int] = ()
) -> _core.FlowSolution:
    _, blueprint, kernel, _ = lower(network)
    capacities = [blueprint.states(i)[digit][0] for i, digit in enumerate(digits)]
    capacities += [blueprint.states(i)[0][0] for i in range(len(digits), len(blueprint.components))]
    for index in struck:
        capacities[index] = 0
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


def trace(network: Network, *, at: float | str | None = None) -> Iterator[TraceStep]:
    """Yield the BAT's vectors in order, from X_FC on, as in the paper's Table 5.

    `at` is as for `solve`.

    Examples
    --------
    >>> [step.vector for step in trace(Network([(1, 2), (1, 2)], states=[0.5, 0.5]))]
    [(1.0, 0.0), (0.0, 1.0), (1.0, 1.0)]
    """
    for refuse in (refuse_terminals, refuse_commodities):
        refuse(network, "trace follows the BAT, which needs a source and a sink")
    refuse_risks(network, "trace gives each component a capacity of its own")
    return _steps(at_time(network, at))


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
