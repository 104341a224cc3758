"""What is asked of a network."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from enum import Enum

from mfncli.model import values
from mfncli.model.network import Network
from mfncli.model.options import Option, ValueType, option


class Topic(Enum):
    """What a method may be able to answer. The value names it in a refusal."""

    RELIABILITY = "reliability"
    IMPORTANCE = "importance"


@dataclass(frozen=True)
class Question:
    """The network brings its terminals, and the options say at which levels."""

    network: Network
    topic: Topic = Topic.RELIABILITY
    demand: Decimal | None = option(
        Option(
            ValueType(lambda value: values.number(value, "the demand")),
            "D",
            "Solve for this level alone.",
            "-d",
        ),
        default=None,
    )

    @property
    def topics(self) -> set[Topic]:
        """All that a method must take, to answer this."""
        return {self.topic}
