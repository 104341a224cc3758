"""The parts of a validated network."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from itertools import repeat
from typing import Any, TypeVar

from mfncli.model.values import ARITHMETIC, INFINITY

_Part = TypeVar("_Part")


@dataclass(frozen=True, slots=True)
class Distribution:
    """The capacities that a component can take, rising, and their probabilities.

    States that can't occur are left out. A capacity may be ``Decimal("Infinity")``.
    """

    capacities: tuple[Decimal, ...]
    probabilities: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class Edge:
    """An edge from `tail` to `head`. Its `name` is ``a1``, ``a2``, ... unless it was given one."""

    name: str
    tail: str
    head: str
    directed: bool
    states: Distribution


@dataclass(frozen=True, slots=True)
class Supply:
    """What a plant can put in at a `node`. Its `name` is ``101/1``, ... unless it was given one."""

    name: str
    node: str
    states: Distribution


@dataclass(frozen=True, slots=True)
class Node:
    """A node. `states` limits the flow through it; `label` and `position` are for display.

    It takes no more than its `demand`.
    """

    name: str
    states: Distribution | None = None
    label: str | None = None
    position: tuple[float, float] | None = None
    demand: Decimal | None = None
    supplies: tuple[Supply, ...] = ()


@dataclass(frozen=True, slots=True)
class Risk:
    """An event that takes all that it `hits` to capacity 0.

    Those are indices into `Network.components`, rising.
    """

    name: str
    probability: float
    hits: tuple[int, ...]

    @property
    def states(self) -> Distribution:
        """As a component: the capacity 0 if it happens, and otherwise no limit."""
        spared = float(ARITHMETIC.subtract(1, Decimal(repr(self.probability))))
        states = {Decimal(0): self.probability, INFINITY: spared}
        possible = {capacity: chance for capacity, chance in states.items() if chance}
        return Distribution(tuple(possible), tuple(possible.values()))


@dataclass(frozen=True, slots=True)
class Commodity:
    """Goods to send from `source` to `sink`. Each unit of them takes `weight` of a capacity.

    Its `name` is ``k1``, ``k2``, ... unless it was given one.
    """

    name: str
    source: str
    sink: str
    demand: Decimal
    weight: Decimal = Decimal(1)


def in_bulk(kind: type[_Part], count: int, **fields: Iterable[Any]) -> list[_Part]:
    """Parts made a field at a time, which is four times as fast as a frozen class's `__init__`."""
    parts = list(map(object.__new__, repeat(kind, count)))
    for name, column in fields.items():
        deque(map(getattr(kind, name).__set__, parts, column), maxlen=0)
    return parts
