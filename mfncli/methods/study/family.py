"""The scenarios of a study as the kernel's problems."""

from __future__ import annotations

from contextlib import suppress
from copy import copy
from typing import NamedTuple, cast

import numpy as np

from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run
from mfncli.model.scenarios import Scenarios, Spread


class FlowRange(NamedTuple):
    least_flow: int
    most_flow: int


class Family:
    """`union` has every state that any scenario has, and sets the units and the levels for all."""

    def __init__(self, union: Problem, scenarios: Scenarios) -> None:
        self.count = len(scenarios.ids)
        self._spreads: dict[int, Spread] = {}  # by index into the blueprint's distributions
        blueprint = union.blueprint
        components, distributions = list(blueprint.components), list(blueprint.distributions)
        numbers: dict[int, int] = {}
        # A blueprint begins with the network's components. Each spread gets a distribution of its
        # own, since the one that it had may be shared with what doesn't change.
        for index, spread in scenarios.changes.items():
            if id(spread) not in numbers:
                numbers[id(spread)] = len(distributions)
                self._spreads[len(distributions)] = _rounded(spread, union, index)
                distributions.append(blueprint.states(index))
            components[index] = (*components[index][:3], numbers[id(spread)])
        self.union = copy(union)
        self.union.blueprint = blueprint._replace(
            components=components, distributions=distributions
        )
        whole_range = FlowRange(union.kernel.least_flow, union.kernel.most_flow)
        self.union.kernel = kernel = self.union.blueprint.build(flow_range=whole_range)
        self.tables = _core.Scenarios(
            kernel,
            self.count,
            {i: (its.states.ravel(), its.chances.ravel()) for i, its in self._spreads.items()},
        )
        self.ranges = [(kernel.least_flow, kernel.most_flow)] * self.count

    def find_ranges(self, run: Run) -> None:
        """Each scenario's least and most flow. Until they are found, the union's hold for all."""
        with suppress(_core.Stopped):
            self.ranges = self.tables.flow_ranges(self.union.kernel, run.control)

    def problem(self, row: int, run: Run) -> Problem:
        """One scenario, for any method. With a rule, this may raise `_core.Stopped`."""
        distributions = list(self.union.blueprint.distributions)
        for number, spread in self._spreads.items():
            all_states = distributions[number]
            own: dict[int, float] = {}
            for state, chance in zip(
                spread.states[row].tolist(), spread.chances[row].tolist(), strict=True
            ):
                if chance:
                    own[all_states[state][0]] = own.get(all_states[state][0], 0.0) + chance
            distributions[number] = sorted(own.items())
        problem = copy(self.union)
        problem.blueprint = problem.blueprint._replace(distributions=distributions)
        problem.kernel = self.tables.problem_of(self.union.kernel, row, run.control)
        return problem

    def outline(self, least: int, most: int) -> Problem:
        """Enough of a scenario to tabulate its answer, and much quicker to make."""
        problem = copy(self.union)
        problem.kernel = cast(_core.Problem, FlowRange(least, most))
        return problem


def _rounded(spread: Spread, union: Problem, index: int) -> Spread:
    """Rounding may have made one state of several."""
    kept = union.network.components[index][1].capacities
    if len(kept) == len(spread.capacities):
        return spread
    changes = union.network._precision.changes
    number = {capacity: i for i, capacity in enumerate(kept)}
    places = np.array([number[changes.get(each, each)] for each in spread.capacities], np.int32)
    return Spread(kept, places[spread.states], spread.chances)
