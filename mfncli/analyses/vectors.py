"""The d-MPs and d-MCs: the vectors on the boundary between meeting a demand and missing it."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from mfncli.analyses.reliability import solve
from mfncli.analyses.request import make_request
from mfncli.engine import _core
from mfncli.engine.allowance import DEFAULT_TIME_LIMIT, Allowance
from mfncli.engine.run import STOPS
from mfncli.engine.watch import interruptibly
from mfncli.errors import CutShort, InputError, quoted
from mfncli.model import values
from mfncli.model.network import Network, refuse_commodities, refuse_risks, refuse_terminals
from mfncli.model.question import Topic

KINDS = ("mp", "mc")

_STATES_AT_A_TIME = 100_000
_NO_LIMIT = 2**63


def vectors(
    network: Network,
    demand: float | str,
    kind: str = "mp",
    *,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
) -> Iterator[tuple[float, ...]]:
    """Yield the d-MPs or d-MCs of a demand as they are found, each once.

    A d-MP (`kind` ``"mp"``) is a minimal vector with F >= d, and a d-MC (``"mc"``) is a maximal one
    with F <= d. A vector has a capacity for each of `Network.components`.

    Raises
    ------
    CutShort
        In place of the next vector, once a limit is reached. The clock starts at this call.

    Examples
    --------
    >>> sorted(vectors(Network([(1, 2), (1, 2)], states=[0.2, 0.3, 0.5]), 3))
    [(1.0, 2.0), (2.0, 1.0)]
    """
    search = Search(network, kind, locals())
    if len(search.problem.demands or ()) != 1:
        raise InputError("vectors needs one demand")
    return search.vectors(search.demands()[0])


def count_vectors(
    network: Network,
    demand: float | str | Iterable[float | str] | None = None,
    kind: str = "mp",
    *,
    limit: int | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
) -> dict[float, int]:
    """Count the d-MPs or d-MCs of some demands, or of each of `vector_levels`, by demand.

    With a `limit`, counting stops there for each demand.

    Raises
    ------
    CutShort
        If the time or the memory runs out. Its `result` holds the counts so far.
    """
    return Search(network, kind, locals()).counts(limit)


def vector_levels(network: Network, kind: str = "mp") -> list[float]:
    """The values that F takes: without 0 for d-MPs, and without d_max for d-MCs."""
    return list(map(float, Search(network, kind, {}).demands()))


class Search:
    """Any number of listings and counts on one network, under one clock."""

    def __init__(self, network: Network, kind: str, options: Mapping[str, Any]) -> None:
        if kind not in KINDS:
            raise InputError(f"the kind is mp or mc, not {quoted(kind)}")
        for refuse in (refuse_terminals, refuse_commodities):
            refuse(network, "d-MPs and d-MCs are found between a source and a sink")
        refuse_risks(network, "d-MPs and d-MCs give each component a capacity of its own")
        request = make_request(network, Topic.RELIABILITY, options, needs_probabilities=False)
        self.problem, self._allowance = request.problem, request.allowance
        self._paths = kind == "mp"
        self._deadline = time.monotonic() + self._allowance.time_limit

    def demands(self) -> list[Decimal]:
        """Those asked for, or else `vector_levels`."""
        if self.problem.demands:
            return self.problem.demands
        kernel = self.problem.kernel
        levels: Iterable[int] = range(kernel.least_flow, kernel.most_flow + 1)
        if not _core.has_unit_steps(kernel, kernel.most_flow):
            levels = [level for level in self._flow_values() if level >= kernel.least_flow]
        left_out = 0 if self._paths else kernel.most_flow
        return [self.problem.scale.exact_amount(level) for level in levels if level != left_out]

    def vectors(self, demand: Decimal) -> Iterator[tuple[float, ...]]:
        search = _core.VectorSearch(self.problem.kernel, self._level(demand), self._paths)
        components = self.problem.network.components
        capacities = [list(map(float, states.capacities)) for _, states in components]
        most, size = _STATES_AT_A_TIME // max(len(capacities), 1) + 1, 1
        try:
            while found := interruptibly(partial(search.take, size), self._left()):
                for states in found:
                    yield tuple(map(list.__getitem__, capacities, states))
                size = min(8 * size, most)
        except _core.Stopped as stopped:
            raise CutShort(STOPS[stopped.args[0]]) from None

    def counts(self, limit: int | None) -> dict[float, int]:
        most = _NO_LIMIT if limit is None else values.whole(limit, "the limit", 0, _NO_LIMIT)
        demands = self.demands()
        levels = list(map(self._level, demands))
        count = partial(_core.count_vectors, self.problem.kernel, levels, self._paths, most)
        found, obstacle = interruptibly(count, self._left())
        counts = dict(zip(map(float, demands), found, strict=True))
        if obstacle is not None:
            raise CutShort(STOPS[obstacle], counts)
        return counts

    def _left(self) -> Allowance:
        return replace(self._allowance, time_limit=max(self._deadline - time.monotonic(), 1e-9))

    def _flow_values(self) -> list[int]:
        left = self._left()
        seconds = min(left.time_limit, DEFAULT_TIME_LIMIT)
        result = solve(
            self.problem.network, method="sweep", **{**vars(left), "time_limit": seconds}
        )
        if result.status != "exact":
            raise InputError(
                "the network is too large to list all its flow values within the limits; "
                "give a demand with -d"
            )
        return result._units

    def _level(self, demand: Decimal) -> int:
        scale = self.problem.scale
        level = scale.level(demand) if self._paths else scale.level_within(demand)
        return min(level, self.problem.kernel.most_flow + 1)
