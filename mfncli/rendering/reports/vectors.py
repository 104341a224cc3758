"""Reports of d-MPs and d-MCs, listed or counted."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from mfncli.model.jsonable import number_field, plain
from mfncli.model.network import Network
from mfncli.rendering import figures
from mfncli.rendering.report import Column, Figure, Report


def vectors_report(
    network: Network,
    kind: str,
    demands: Sequence[float],
    vectors_of: Callable[[float], Iterable[Sequence[float]]],
    one_demand: bool,
) -> Report:
    names = [name for name, _ in network.components]
    counts = dict.fromkeys(demands, 0)

    def counted(d: float) -> Iterator[Sequence[float]]:
        for vector in vectors_of(d):
            counts[d] += 1
            yield vector

    def level(d: float) -> dict[str, Any]:
        vectors = (list(map(number_field, vector)) for vector in counted(d))
        return {"d": plain(d), "kind": kind, "vectors": vectors, "count": lambda: counts[d]}

    def total() -> Iterator[str]:
        yield f"{figures.counted(sum(counts.values()), 'vector')}."

    data: dict[str, Any] = {"name": network.name, "components": names}
    if one_demand:
        data.update(level(demands[0]))
    else:
        data.update(_all_levels(kind, map(level, demands), lambda: sum(counts.values())))
    return Report(
        title=f"{network.name}: d-{kind.upper()}s",
        columns=[Column("d", "d", right=True), Column("X", "X")],
        rows=(
            [figures.amount(d), figures.vector(vector)] for d in demands for vector in counted(d)
        ),
        notes=total(),
        streamed=True,
        records=chain(
            [["d", *names]],
            ([plain(d), *map(plain, vector)] for d in demands for vector in counted(d)),
        ),
        data=data,
    )


def _all_levels(kind: str, levels: Iterable[Any], count: object) -> dict[str, Any]:
    return {"d": None, "kind": kind, "levels": levels, "count": count}


def counts_report(
    network: Network, kind: str, counts: Mapping[float, int], one_demand: bool
) -> Report:
    levels = [{"d": plain(d), "kind": kind, "count": count} for d, count in counts.items()]
    total = sum(counts.values())
    return Report(
        title=f"{network.name}: d-{kind.upper()}s",
        columns=[Column("d", "d", right=True), Column("count", right=True)],
        rows=[[figures.amount(d), Figure(count)] for d, count in counts.items()],
        notes=[] if one_demand else [f"{figures.counted(total, 'vector')} in all."],
        records=[["d", "count"], *([plain(d), count] for d, count in counts.items())],
        data={
            "name": network.name,
            **(levels[0] if one_demand else _all_levels(kind, levels, total)),
        },
    )
