"""Reports of `importance` and `vectors`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from mfncli.analyses.importance import Importance
from mfncli.engine.scale import plain
from mfncli.model.jsonable import number_field
from mfncli.model.network import Network
from mfncli.rendering import figures
from mfncli.rendering.report import Column, Figure, Report
from mfncli.rendering.reports.reliability import CAUSES

_MEASURES = ("birnbaum", "improvement", "criticality")


def component_places(network: Network) -> list[str]:
    """Where each component is, in the user's own names."""
    shown = {node.name: node.label or node.name for node in network.nodes}
    edges = [
        f"{shown[e.tail]} {'->' if e.directed else '-'} {shown[e.head]}" for e in network.edges
    ]
    return edges + [f"node {shown[node.name]}" for node in network.nodes if node.states]


def importance_report(found: Importance) -> Report:
    digits = 6 if found.status == "exact" else 2
    places, ranking = component_places(found.network), found.ranking()
    ranked = [(rank, places[i], found.components[i]) for rank, i in enumerate(ranking, 1)]
    d = figures.amount(found.d)
    return Report(
        title=f"{found.network.name}: what each component matters to R_{d}",
        columns=[
            Column("rank", right=True),
            *map(Column, ("component", "where", "Birnbaum", "improvement", "criticality")),
        ],
        rows=[
            [
                Figure(rank),
                part.name,
                place,
                *(
                    Figure("-") if value is None else figures.probability(value, digits)
                    for value in part[1:4]
                ),
            ]
            for rank, place, part in ranked
        ],
        notes=list(_importance_notes(found, d)),
        records=[
            ["rank", "name", "where", *_MEASURES, "capacity", "R", "status"],
            *(
                [rank, part.name, place, *part[1:4], plain(capacity), value, found.status]
                for rank, place, part in ranked
                for capacity, value in part.conditional
            ),
        ],
        data=found.to_dict(),
    )


def _importance_notes(found: Importance, d: str) -> Iterator[str]:
    took = f"in {figures.seconds(found.seconds)} s"
    if found.status == "exact":
        yield f"R_{d} = {figures.probability(found.R)}, Q_{d} = {figures.probability(found.Q)}"
        yield f"Exact, by sweep, {took}."
    elif found.Q_interval:
        yield (
            f"Q_{d} is in {figures.interval(*found.Q_interval)}, at "
            f"{figures.percent(found.confidence or 0)}."
        )
        yield (
            f"Not exact: estimated from {found.samples:,} samples, {took}. "
            "Small values, and the order of close ones, are uncertain."
        )
    if found.stopped_by:
        yield (
            f"Cut short by "
            f"{CAUSES[found.stopped_by]}{'' if found.components else ', with no answer'}."
        )
    if found.components:
        yield "JSON and CSV also give R for each state of each component."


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
