"""Reports of d-MPs and d-MCs, listed or counted."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

from mfncli.errors import CutShort
from mfncli.model.jsonable import number_field, plain
from mfncli.model.naming import distinct_names
from mfncli.model.network import Network
from mfncli.rendering import figures
from mfncli.rendering.report import Column, Figure, Report
from mfncli.rendering.reports.reliability import CAUSES


class Listing:
    """Vectors as they are shown, with their counts and anything that cut them short."""

    def __init__(
        self, demands: Sequence[Decimal], vectors_of: Callable[[Decimal], Iterable[Sequence[float]]]
    ) -> None:
        self.counts = dict.fromkeys(demands, 0)
        self.stopped_by: str | None = None
        self._vectors_of = vectors_of

    def of(self, d: Decimal) -> Iterator[Sequence[float]]:
        try:
            for vector in self._vectors_of(d) if not self.stopped_by else ():
                self.counts[d] += 1
                yield vector
        except CutShort as cut:
            self.stopped_by = cut.stopped_by


def _shortfall_notes(stopped_by: str | None) -> list[str]:
    return [f"Cut short by {CAUSES[stopped_by]}: there may be more."] if stopped_by else []


def vectors_report(network: Network, kind: str, listing: Listing, one_demand: bool) -> Report:
    names = [name for name, _ in network.components]
    counts, counted, demands = listing.counts, listing.of, list(listing.counts)

    def level(d: Decimal) -> dict[str, Any]:
        vectors = (list(map(number_field, vector)) for vector in counted(d))
        return {"d": plain(d), "kind": kind, "vectors": vectors, "count": lambda: counts[d]}

    def total() -> Iterator[str]:
        yield f"{figures.counted(sum(counts.values()), 'vector')}."
        yield from _shortfall_notes(listing.stopped_by)

    data: dict[str, Any] = {"name": network.name, "components": names}
    if one_demand:
        data.update(level(demands[0]))
    else:
        data.update(_all_levels(kind, map(level, demands), lambda: sum(counts.values())))
    data["stopped_by"] = lambda: listing.stopped_by
    return Report(
        title=f"{network.name}: d-{kind.upper()}s",
        columns=[Column("d", "d", right=True), Column("X", "X")],
        rows=(
            [figures.amount(float(d)), figures.vector(vector)]
            for d in demands
            for vector in counted(d)
        ),
        notes=total(),
        streamed=True,
        records=chain(
            [["d", *distinct_names(network)]],
            ([plain(d), *map(plain, vector)] for d in demands for vector in counted(d)),
        ),
        data=data,
    )


def _all_levels(kind: str, levels: Iterable[Any], count: object) -> dict[str, Any]:
    return {"d": None, "kind": kind, "levels": levels, "count": count}


def counts_report(
    network: Network,
    kind: str,
    counts: Mapping[float, int],
    one_demand: bool,
    stopped_by: str | None,
) -> Report:
    levels = [{"d": plain(d), "kind": kind, "count": count} for d, count in counts.items()]
    total = sum(counts.values())
    return Report(
        title=f"{network.name}: d-{kind.upper()}s",
        columns=[Column("d", "d", right=True), Column("count", right=True)],
        rows=[[figures.amount(d), Figure(count)] for d, count in counts.items()],
        notes=[f"{figures.counted(total, 'vector')} in all."] * (not one_demand)
        + _shortfall_notes(stopped_by),
        records=[["d", "count"], *([plain(d), count] for d, count in counts.items())],
        data={
            "name": network.name,
            **(levels[0] if one_demand else _all_levels(kind, levels, total)),
            "stopped_by": stopped_by,
        },
    )
