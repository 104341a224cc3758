"""What is asked of a network."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum
from functools import reduce
from typing import Any

from mfncli.errors import InputError, quoted
from mfncli.model import values
from mfncli.model.constraints import Constraints
from mfncli.model.levels import Demand, read_demands, read_step
from mfncli.model.lifetimes import read_time
from mfncli.model.network import Network, check_network, refuse_stand_ins
from mfncli.model.options import NUMBER_SCHEMA, PROBABILITY_SCHEMA, Option, ValueType, option


class Topic(Enum):
    """What a method may be able to answer. The value names it in a refusal."""

    RELIABILITY = "reliability"
    IMPORTANCE = "importance"
    ADEQUACY = "adequacy"
    TERMINALS = "a network with terminals"
    RISKS = "a network with risks"
    LIMITS = "a question with limits"
    COMMODITIES = "a network with commodities"
    CRITERION = "a criterion"


Criterion = Callable[[tuple[float, ...]], Any]


def _read_reliability(given: object) -> Decimal:
    reliability = values.probability(given, "the reliability")
    if not reliability:
        raise InputError("the reliability must be above 0", given)
    return reliability


_DEMAND = {"anyOf": [NUMBER_SCHEMA, {"const": "max"}]}
_DEMANDS = {"anyOf": [_DEMAND, {"type": "array", "items": _DEMAND, "minItems": 1}]}


@dataclass(frozen=True)
class Question:
    """The network brings its terminals, and the options say at which levels, and when.

    Constraints, or else a criterion, define F anew.
    """

    network: Network
    topic: Topic = Topic.RELIABILITY
    demand: tuple[Demand, ...] = option(
        Option(
            ValueType(read_demands, _DEMANDS),
            "D",
            "Solve for this level alone: a number, max, or a share of it such as 90%. "
            "May be repeated.",
            "-d",
            may_repeat=True,
        ),
        default=(),
    )
    step: Decimal | None = option(
        Option(ValueType(read_step), "S", "Solve for the levels 0, S, 2S, ... and d_max."),
        default=None,
    )
    reliability: Decimal | None = option(
        Option(
            ValueType(_read_reliability, PROBABILITY_SCHEMA),
            "P",
            "Also find the firm flow: the largest d with R_d >= P.",
        ),
        default=None,
    )
    at: Decimal | None = option(
        Option(ValueType(read_time), "T", "The time, for components that have a lifetime."),
        default=None,
    )

    constraints: Constraints = field(default_factory=Constraints)
    criterion: Criterion | None = None
    expected: tuple[Decimal, ...] = ()  # levels for a default list of them to hold too

    def __post_init__(self) -> None:
        check_network(self.network)
        if self.criterion is None:
            return
        if not callable(self.criterion):
            raise InputError(f"the criterion must be a function, not {quoted(self.criterion)}")
        others = [*self.constraints.given(), *["commodities"] * bool(self.network.commodities)]
        if others:
            raise InputError(f"a criterion is all of F, so it can't go with {others[0]}")
        refuse_stand_ins(self.network, "a criterion")

    @property
    def demands(self) -> tuple[Demand, ...]:
        """Those that were listed. For commodities the default is the sum of their own."""
        if self.demand or self.step is not None or not self.network.commodities:
            return self.demand
        amounts = (each.demand for each in self.network.commodities)
        return tuple(map(Demand, [reduce(values.ARITHMETIC.add, amounts), *self.expected]))

    @property
    def fixed_demands(self) -> list[Decimal]:
        """All the levels, if the question can be answered without d_max; or else none."""
        needs_d_max = self.step is not None or self.reliability is not None
        if needs_d_max or any(each.is_share for each in self.demands):
            return []
        return [each.amount for each in self.demands]

    @property
    def topics(self) -> set[Topic]:
        """All that a method must take, to answer this."""
        has = {
            Topic.TERMINALS: self.network.terminals,
            Topic.RISKS: self.network.risks,
            Topic.LIMITS: self.constraints.given(),
            Topic.COMMODITIES: self.network.commodities,
            Topic.CRITERION: self.criterion is not None,
        }
        return {self.topic, *filter(has.get, has)}
