"""The report of `importance`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from mfncli.analyses.importance import Component, EstimatedComponent, Importance
from mfncli.model.components import Risk
from mfncli.model.jsonable import plain, time_field
from mfncli.model.naming import distinct_names
from mfncli.model.network import Network
from mfncli.rendering import figures
from mfncli.rendering.report import Column, Figure, Report
from mfncli.rendering.reports.reliability import CAUSES

_MEASURES = ("birnbaum", "improvement", "criticality")
_MOST_HITS_NAMED = 3


def component_places(network: Network) -> list[str]:
    """Where each component is, in the user's own names."""
    shown = {node.name: node.label or node.name for node in network.nodes}
    edges = [
        f"{shown[e.tail]} {'->' if e.directed else '-'} {shown[e.head]}" for e in network.edges
    ]
    nodes = [f"node {shown[node.name]}" for node in network.nodes if node.states]
    supplies = [f"supply at {shown[supply.node]}" for supply in network.supplies]
    names = distinct_names(network) if network.risks else []
    return edges + nodes + supplies + [_risk_place(risk, names) for risk in network.risks]


def _risk_place(risk: Risk, names: Sequence[str]) -> str:
    if not 0 < len(risk.hits) <= _MOST_HITS_NAMED:
        return f"risk to {figures.counted(len(risk.hits), 'component')}"
    return f"risk to {', '.join(names[i] for i in risk.hits)}"


def importance_report(found: Importance) -> Report:
    is_estimate = found.status == "estimated"
    places, ranking = component_places(found.network), found.ranking()
    ranked = [(rank, places[i], found.components[i]) for rank, i in enumerate(ranking, 1)]
    d = figures.amount(found.d)
    ranges = [f"{figures.percent(found.confidence or 0)} interval"] * is_estimate
    headers = ("component", "where", "Birnbaum", *ranges, "improvement", "criticality")
    keys = ["rank", "name", "where", *_MEASURES, "capacity", "R", "status"]
    records: list[list[Any]] = [keys + ["birnbaum_low", "birnbaum_high"] * is_estimate]
    records += [
        [rank, part.name, place, *part[1:4], plain(capacity), value, found.status, *_interval(part)]
        for rank, place, part in ranked
        for capacity, value in part.conditional
    ]
    on_each: dict[str, Any] = {**time_field(found.at)}
    if found.failures_per_year is not None:
        on_each["failures_per_year"] = found.failures_per_year
        on_each["mean_outage_hours"] = found.mean_outage_hours
    commodities = len(found.network.commodities)
    on_each.update(figures.conditions_field(found.limits, commodities))
    records = [records[0] + list(on_each), *[[*row, *on_each.values()] for row in records[1:]]]
    name = found.network.name + figures.when(found.at, found.limits, commodities)
    return Report(
        title=f"{name}: what each component matters to R_{d}",
        columns=[Column("rank", right=True), *map(Column, headers)],
        rows=[[Figure(rank), part.name, place, *_measures(part)] for rank, place, part in ranked],
        notes=list(_importance_notes(found, d)),
        records=records,
        data=found.to_dict(),
    )


def _measures(part: Component) -> list[Figure]:
    interval = _interval(part)
    digits = 2 if interval else 6
    shown = [Figure("-") if its is None else figures.probability(its, digits) for its in part[1:4]]
    if interval:
        shown.insert(1, figures.interval(interval[0], interval[1], 2))
    return shown


def _interval(part: Component) -> list[float]:
    return [part.birnbaum_low, part.birnbaum_high] if isinstance(part, EstimatedComponent) else []


def _how_often(found: Importance, d: str) -> Iterator[str]:
    if found.failures_per_year is None:
        return
    label, digits = ("", 6) if found.status == "exact" else (" (estimated)", 2)
    often, hours = found.failures_per_year, found.mean_outage_hours
    yield f"Failures a year, when F falls below {d}{label}: {_rounded(often, digits)}"
    if hours is not None:
        yield f"Mean outage{label}: {_rounded(hours, digits)} hours"


def _rounded(value: float, digits: int) -> str:
    """120, not 1.2e+02."""
    return f"{float(f'{value:.{digits}g}'):g}"


def _importance_notes(found: Importance, d: str) -> Iterator[str]:
    took = f"in {figures.seconds(found.seconds)} s"
    if found.status == "exact":
        yield f"R_{d} = {figures.probability(found.R)}, Q_{d} = {figures.probability(found.Q)}"
        yield from _how_often(found, d)
        yield f"Exact, by {found.method}, {took}."
    elif found.Q_interval:
        yield (
            f"Q_{d} is in {figures.interval(*found.Q_interval)}, at "
            f"{figures.percent(found.confidence or 0)}."
        )
        yield from _how_often(found, d)
        yield (
            f"Not exact: estimated from {found.samples:,} samples, {took}. "
            "Small values, and the order of close ones, are uncertain."
        )
    if found.stopped_by:
        yield (
            f"Cut short by "
            f"{CAUSES[found.stopped_by]}{'' if found.components else ', with no answer'}."
        )
    if found.components and found.network.risks:
        yield "A risk is at its worst, the capacity 0, when it happens."
    if found.components:
        yield "JSON and CSV also give R for each state of each component."
