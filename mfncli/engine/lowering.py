"""A question in the kernel's terms."""

from __future__ import annotations

import math
import time
import weakref
from copy import copy
from decimal import Decimal

from mfncli.engine.blueprint import Blueprint, Lowered, draw_up
from mfncli.engine.scale import Scale
from mfncli.model.levels import Demand, listed_levels, round_step
from mfncli.model.network import Network, check_network
from mfncli.model.question import Question


class Problem:
    """`demands` are those listed, or None for all levels. `levels` are the same in units, where a
    method may confine itself to them, and `level` is the only one if there is just one.
    """

    def __init__(self, question: Question, seconds: float = math.inf) -> None:
        """`seconds` is the most that finding d_max may take."""
        self.question = question
        self.network = question.network
        started = time.monotonic()
        lowered = _lower_question(question, seconds)
        self.scale, self.blueprint, self.kernel, self.is_out_of_time = lowered
        # Under a rule, finding d_max is a part of the run, and of its time.
        self.seconds = time.monotonic() - started if self.blueprint.rule else 0.0
        self.demands = self._listed_demands() or None
        self.levels: list[int] | None = None
        if self.demands and question.reliability is None:
            self.levels = sorted(set(map(self.scale.level, self.demands)))
        self.level = self.levels[0] if self.levels and len(self.demands or ()) == 1 else None

    @property
    def is_cut_off(self) -> bool:
        """Whether F may pass the kernel's most flow, since d_max was not found in time."""
        return self.kernel.most_flow == self.blueprint.top_level

    @property
    def d_max(self) -> float:
        return math.nan if self.is_cut_off else self.scale.amount(self.kernel.most_flow)

    def open_levels(self) -> list[int]:
        """Those of `levels` that the least and the most that can flow don't settle."""
        least, most = self.kernel.least_flow, self.kernel.most_flow
        return [level for level in self.levels or () if least < level <= most]

    def at_levels(self, levels: list[int] | None) -> Problem:
        problem = copy(self)
        problem.levels = levels
        problem.level = levels[0] if levels and len(levels) == 1 else None
        return problem

    def variant(self, blueprint: Blueprint, levels: list[int] | None = None) -> Problem:
        """With other capacities, in units of their own, to which `scale` doesn't apply."""
        variant = self.at_levels(levels)
        variant.blueprint, variant.kernel = blueprint, blueprint.build()
        return variant

    def _listed_demands(self) -> list[Decimal]:
        """Under limits F takes too many values to list them all, so there a default steps in."""
        question, step = self.question, self.question.step
        d_max = self.scale.exact_amount(self.kernel.most_flow)
        if not question.demands and step is None and question.constraints.given():
            whole = Decimal(question.constraints.whole_units)
            step = round_step(d_max, max(_capacity_scale(self.network).exact_amount(1), whole))
            return listed_levels(list(map(Demand, question.expected)), step, d_max)
        return listed_levels(question.demands, step, d_max)


_lowered: dict[int, Lowered] = {}  # by the network's `id`, since a subclass may define equality


def lower(network: Network) -> Lowered:
    """With no limits. Worked out once, and kept for as long as the network lives."""
    if id(check_network(network)) not in _lowered:
        if network.commodities:
            lowered = _lower_question(Question(network), math.inf)
        else:
            scale = _capacity_scale(network)
            blueprint = draw_up(network, scale.units)
            lowered = Lowered(scale, blueprint, blueprint.build())
        _lowered[id(network)] = lowered
        weakref.finalize(network, _lowered.pop, id(network), None)
    return _lowered[id(network)]


def find_d_max(network: Network) -> float:
    lowered = lower(network)
    return lowered.scale.amount(lowered.kernel.most_flow)


def _capacity_scale(network: Network) -> Scale:
    distinct = {id(states): states for _, states in network.components}.values()
    capacities = {capacity for states in distinct for capacity in states.capacities}
    demands = map(network._precision.round, network.demands.values())
    return Scale(network._precision, [*capacities, *demands])


def _lower_question(question: Question, seconds: float) -> Lowered:
    network = question.network
    if question.criterion is not None:
        from mfncli.engine.rules.criterion import lower_criterion  # start-up time counts

        capacities = _capacity_scale(network)
        return lower_criterion(network, question.criterion, capacities, seconds)
    if question.constraints.given() or network.commodities:
        from mfncli.engine.rules.limits import lower_limits  # start-up time counts

        if found := lower_limits(question, seconds):
            return found
    return lower(network)
