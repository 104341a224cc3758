"""What is asked of a network."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from enum import Enum

from mfncli.errors import InputError
from mfncli.model import values
from mfncli.model.levels import Demand, read_demands, read_step
from mfncli.model.lifetimes import read_time
from mfncli.model.network import Network, check_network
from mfncli.model.options import NUMBER_SCHEMA, PROBABILITY_SCHEMA, Option, ValueType, option


class Topic(Enum):
    """What a method may be able to answer. The value names it in a refusal."""

    RELIABILITY = "reliability"
    IMPORTANCE = "importance"
    ADEQUACY = "adequacy"
    TERMINALS = "a network with terminals"
    RISKS = "a network with risks"


def _read_reliability(given: object) -> Decimal:
    reliability = values.probability(given, "the reliability")
    if not reliability:
        raise InputError("the reliability must be above 0", given)
    return reliability


_DEMAND = {"anyOf": [NUMBER_SCHEMA, {"const": "max"}]}
_DEMANDS = {"anyOf": [_DEMAND, {"type": "array", "items": _DEMAND, "minItems": 1}]}


@dataclass(frozen=True)
class Question:
    """The network brings its terminals, and the options say at which levels, and when."""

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

    def __post_init__(self) -> None:
        check_network(self.network)

    @property
    def topics(self) -> set[Topic]:
        """All that a method must take, to answer this."""
        has = {Topic.TERMINALS: self.network.terminals, Topic.RISKS: self.network.risks}
        return {self.topic, *filter(has.get, has)}
