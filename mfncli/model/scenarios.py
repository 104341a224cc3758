"""The scenarios of a study: for each component that changes, its distribution in each."""

from __future__ import annotations

import math
import time
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from mfncli.errors import InputError
from mfncli.model import limits, values, variants
from mfncli.model.components import Distribution
from mfncli.model.network import Network

MIXTURE = "mixture"  # its id in a table
_ZERO = Decimal(0)
_NEAR_ONE = 0.75
_MOST_UNITS_AT_ONCE = 100  # past this, a power may underflow where its term would not
_SECONDS_TO_JUDGE = 0.5

_T = TypeVar("_T")


class Block(NamedTuple):
    """Some scenarios that give a component the same capacities, and a row of chances for each."""

    rows: Sequence[int]
    capacities: Sequence[Decimal]
    chances: NDArray[np.float64]


class Spread(NamedTuple):
    """A component in every scenario. Each row is padded with chances of 0."""

    capacities: tuple[Decimal, ...]  # rising: all that occur in any scenario
    states: NDArray[np.int32]  # indices into those
    chances: NDArray[np.float64]


class Axis(NamedTuple):
    """What a study steps through."""

    key: str  # in JSON and CSV
    label: str
    points: Sequence[float]

    def merits(self) -> list[float]:
        """F never falls as these rise."""
        return [point if self.key == "availability" else -point for point in self.points]


class Scenarios(NamedTuple):
    network: Network  # whose distributions hold where nothing changes them
    ids: Sequence[str]
    changes: Mapping[int, Spread]  # by index into `Network.components`; some may be one object
    weights: Sequence[float] | None = None  # they add up to 1
    axis: Axis | None = None
    warnings: Sequence[str] = ()

    def union(self) -> Network:
        """The network with every state that any scenario has, all equally likely."""
        made = {
            id(spread): Distribution(own, (1 / len(own),) * len(own))
            for spread in self.changes.values()
            for own in [spread.capacities]
        }
        try:
            changes = {index: made[id(spread)] for index, spread in self.changes.items()}
            return variants.with_states(self.network, changes)
        except InputError as error:
            raise InputError(f"with every capacity that a scenario gives, {error.cause}") from None


def check_count(scenarios: int, chances: int = 0) -> None:
    if scenarios > limits.SCENARIOS:
        raise InputError(f"there are more scenarios than the limit of {limits.SCENARIOS:,}")
    if chances > limits.CELLS:
        raise InputError(
            f"the scenarios have more probabilities than the limit of {limits.CELLS:,}; "
            "split the study"
        )


def spread_of(count: int, blocks: Sequence[Block]) -> Spread:
    """Between them, the blocks hold each scenario once."""
    occurring = [
        [block.capacities[i] for i in np.flatnonzero(block.chances.sum(axis=0)).tolist()]
        for block in blocks
    ]
    capacities = tuple(sorted(set().union(*occurring)))
    number = {capacity: i for i, capacity in enumerate(capacities)}
    shape = count, max(len(block.capacities) for block in blocks)
    check_count(count, shape[0] * shape[1])
    states, chances = np.zeros(shape, np.int32), np.zeros(shape)
    for block in blocks:
        spots = np.asarray(block.rows), slice(len(block.capacities))
        states[spots] = [number.get(capacity, 0) for capacity in block.capacities]
        chances[spots] = block.chances
    return Spread(capacities, states, chances)


def blocks_of(by_row: Iterable[tuple[int, Distribution]]) -> list[Block]:
    alike = defaultdict(list)
    for row, states in by_row:
        alike[states.capacities].append((row, states.probabilities))
    return [
        Block([row for row, _ in its], capacities, np.array([chances for _, chances in its]))
        for capacities, its in alike.items()
    ]


def paced(items: Collection[_T], deadline: float) -> Iterator[_T]:
    """Refuses as soon as it is clear that working through the items would pass the deadline."""
    started = time.monotonic()
    for done, item in enumerate(items):
        took = time.monotonic() - started
        if took > _SECONDS_TO_JUDGE and started + took * len(items) / max(done, 1) > deadline:
            raise InputError(
                "working out the distributions of so many scenarios would use up the time limit; "
                "ask for fewer, or raise --time-limit"
            )
        yield item


class Availabilities:
    """Many, for some rows. Each text is a plain number from 0 to 1."""

    def __init__(self, rows: Sequence[int], texts: Sequence[str]) -> None:
        self._rows, self._texts = rows, texts
        self._given = given = np.array(list(map(float, texts)))
        # Near 1, the digits of what is left are in the text, and not in the float.
        self._rest, subtract, one = 1 - given, values.ARITHMETIC.subtract, Decimal(1)
        near = np.flatnonzero(given > _NEAR_ONE)
        self._rest[near] = [float(subtract(one, Decimal(texts[i]))) for i in near.tolist()]

    def of(self, network: Network, index: int, deadline: float = math.inf) -> list[Block]:
        """As `variants.with_availability`."""
        rows, texts = self._rows, self._texts
        if is_risk(network, index):
            chances = np.column_stack([self._given, self._rest])
            return [Block(rows, (_ZERO, values.INFINITY), chances)]
        units, unit = variants.makeup(network, index).units, variants.working_unit(network, index)
        states = {_ZERO: 0.0, **dict(zip(unit.capacities, unit.probabilities, strict=True))}
        check_count(len(rows), len(rows) * (len(states) + units - 1))
        chances = np.outer(self._given, list(states.values()))
        chances[:, 0] += self._rest
        if units == 1:
            return [Block(rows, tuple(states), chances)]
        sums = variants.with_availability(network, index, "0.5").capacities
        if len(states) == 2 and len(sums) == units + 1 <= _MOST_UNITS_AT_ONCE:
            working = np.arange(units + 1)
            ways = np.array([float(math.comb(units, count)) for count in range(units + 1)])
            down, up = chances[:, :1], chances[:, 1:]
            return [Block(rows, sums, ways * up**working * down ** working[::-1])]
        known = {
            text: variants.with_availability(network, index, text)
            for text in paced(set(texts), deadline)
        }
        return blocks_of(zip(rows, map(known.__getitem__, texts), strict=True))


def is_risk(network: Network, index: int) -> bool:
    return index >= len(network.components) - len(network.risks)
