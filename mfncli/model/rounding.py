"""Rounding a network's capacities, without letting a stand-in for "unlimited" swamp the rest."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import TypeVar

from mfncli.errors import InputError
from mfncli.model.components import Distribution, Edge, Node, Supply
from mfncli.model.precision import SIGNIFICANT_DIGITS, Precision

_Part = TypeVar("_Part", Edge, Node, Supply)
FindRoute = Callable[[Callable[[Decimal], bool]], list[Edge] | None]

_GAP = 1000  # a stand-in is at least this many times the next capacity below it
_MOST_GAPS_TRIED = 8
# Rounding beside a capacity this large may not move an ordinary one by more than this share.
_LEAST_STAND_IN = Decimal("1e9")
_LEAST_ORDINARY = _MOST_MOVED = Decimal("1e-3")


def find_precision(
    distributions: Sequence[Distribution],
    capacities: Collection[Decimal],
    route: FindRoute | None,
    where: str,
) -> Precision:
    """`distributions` has one for each component, and `capacities` holds all that they take.

    `where` says where the flow runs, for a message. Without a `route` no finite capacity is taken
    as unlimited: the argument from cuts holds only for one flow.
    """
    precision = Precision(capacities)
    if not precision.warning:
        return precision
    rising = sorted(each for each in capacities if each and each.is_finite())
    gaps = [(low, high) for low, high in pairwise(rising) if high >= _GAP * low]
    for low, high in gaps[-_MOST_GAPS_TRIED:]:
        # With no route of huge capacities alone, some cut has none, and F is at most this sum.
        most = sum(min(states.capacities[-1], low) for states in distributions)
        if route and high > most and route(high.__le__) is None:
            precision = Precision(capacities, unlimited=high)
            break
    if precision.largest >= _LEAST_STAND_IN:
        if route:
            why = f"this much can flow {where}. Lower it to the largest demand that matters"
        else:
            why = "with commodities only .inf is taken as no limit. Write that, or lower it"
        _refuse_swamping(precision, why)
    return precision


def _refuse_swamping(precision: Precision, why: str) -> None:
    for given, rounded in precision.changes.items():
        is_ordinary = rounded.is_finite() and given >= _LEAST_ORDINARY
        if is_ordinary and abs(given - rounded) > _MOST_MOVED * given:
            raise InputError(
                f"the capacity {precision.largest} is too large beside {given}: flows keep "
                f"{SIGNIFICANT_DIGITS} digits, and {why}"
            )


def round_parts(parts: Sequence[_Part], new: Mapping[int, Distribution]) -> tuple[_Part, ...]:
    """`new` holds what each distribution was rounded to, by its `id`."""
    return tuple(
        part
        if new.get(id(part.states)) is part.states
        else replace(part, states=new[id(part.states)])
        for part in parts
    )


def round_node(node: Node, new: Mapping[int, Distribution], precision: Precision) -> Node:
    if node.supplies or node.demand:
        demand = precision.changes.get(node.demand) if node.demand else None
        # A huge demand that can never be met stays as it is, since the shortfall counts from it.
        demand = demand if demand and demand.is_finite() else node.demand
        node = replace(node, demand=demand, supplies=round_parts(node.supplies, new))
    return round_parts([node], new)[0]
