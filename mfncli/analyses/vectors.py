"""The d-MPs and d-MCs: the vectors on the boundary between meeting a demand and missing it."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from functools import partial

from mfncli.analyses.reliability import solve
from mfncli.engine import _core
from mfncli.engine.allowance import Allowance
from mfncli.engine.lowering import lower
from mfncli.engine.watch import interruptibly
from mfncli.errors import InputError, quoted
from mfncli.model import values
from mfncli.model.network import Network

KINDS = ("mp", "mc")

_STATES_AT_A_TIME = 100_000
_NO_LIMIT = 2**63


def vectors(network: Network, demand: float | str, kind: str = "mp") -> Iterator[tuple[float, ...]]:
    """Yield the d-MPs or d-MCs of a demand as they are found, each once.

    A d-MP (`kind` ``"mp"``) is a minimal vector with F >= d, and a d-MC (``"mc"``) is a maximal one
    with F <= d. A vector has a capacity for each of `Network.components`.

    Examples
    --------
    >>> sorted(vectors(Network([(1, 2), (1, 2)], states=[0.2, 0.3, 0.5]), 3))
    [(1.0, 2.0), (2.0, 1.0)]
    """
    level = _level(network, values.number(demand, "the demand"), kind)
    return _stream(network, _core.VectorSearch(lower(network).kernel, level, kind == "mp"))


def count_vectors(
    network: Network,
    demand: float | str | None = None,
    kind: str = "mp",
    *,
    limit: int | None = None,
    threads: int | None = None,
) -> dict[float, int]:
    """Count the d-MPs or d-MCs of a demand, or of each of `vector_levels`, by demand.

    With a `limit`, counting stops there for each demand.
    """
    demands = vector_levels(network, kind) if demand is None else [demand]
    amounts = [values.number(each, "the demand") for each in demands]
    levels = [_level(network, amount, kind) for amount in amounts]
    most = _NO_LIMIT if limit is None else values.whole(limit, "the limit", 0, _NO_LIMIT)
    problem, paths = lower(network).kernel, kind == "mp"
    allowance = Allowance.of(threads=threads)
    counts = interruptibly(partial(_core.count_vectors, problem, levels, paths, most), allowance)
    return dict(zip(map(float, amounts), counts, strict=True))


def vector_levels(network: Network, kind: str = "mp") -> list[float]:
    """The values that F takes: without 0 for d-MPs, and without d_max for d-MCs."""
    _check_kind(kind)
    scale, _, problem = lower(network)
    if _core.has_unit_steps(problem, problem.most_flow):
        levels = list(map(scale.amount, range(problem.least_flow, problem.most_flow + 1)))
    else:
        result = solve(network, method="sweep")
        if result.status != "exact":
            raise InputError(
                "the network is too large to list all its flow values; give a demand with -d"
            )
        least = scale.amount(problem.least_flow)
        levels = [d for d in result._columns["d"] if d >= least]
    return [d for d in levels if d] if kind == "mp" else levels[:-1]


def _check_kind(kind: str) -> None:
    if kind not in KINDS:
        raise InputError(f"the kind is mp or mc, not {quoted(kind)}")


def _level(network: Network, demand: Decimal, kind: str) -> int:
    _check_kind(kind)
    scale, _, problem = lower(network)
    level = scale.level(demand) if kind == "mp" else scale.level_within(demand)
    return min(level, problem.most_flow + 1)


def _stream(network: Network, search: _core.VectorSearch) -> Iterator[tuple[float, ...]]:
    capacities = [list(map(float, states.capacities)) for _, states in network.components]
    most, size = _STATES_AT_A_TIME // max(len(capacities), 1) + 1, 1
    allowance = Allowance()
    while found := interruptibly(partial(search.take, size), allowance):
        for states in found:
            yield tuple(map(list.__getitem__, capacities, states))
        size = min(8 * size, most)
