"""The parts of a validated network."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal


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
class Node:
    """A node. `states` limits the flow through it; `label` and `position` are for display."""

    name: str
    states: Distribution | None = None
    label: str | None = None
    position: tuple[float, float] | None = None
