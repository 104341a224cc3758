"""The report of `info`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from mfncli.analyses.info import Info, Reduced
from mfncli.engine._core import WIDEST_FRONTIER
from mfncli.rendering import figures
from mfncli.rendering.report import Figure, Report
from mfncli.rendering.reports.flows import pair_facts

_MOST_SHOWN = 10  # of risks, and of commodities


def info_report(info: Info) -> Report:
    network, data = info.network, info.to_dict()
    labels = {node.name: f"{node.name} ({node.label})" for node in network.nodes if node.label}
    ends = {"source": network.sources, "sink": network.sinks, "terminals": network.terminals}
    counts = [("N", figures.count(info.vectors))]
    if info.vectors_from_x_fc is not None:
        first = ("X_FC", figures.short_vector(info.x_fc))
        counts = [first, *counts, ("N_FC", figures.count(info.vectors_from_x_fc))]
    facts = [
        ("nodes", f"{network.n} ({data['limited_nodes']} limited)"),
        ("edges", f"{network.m} ({data['directed_edges']} directed)"),
        *_measure_facts(data),
        *(
            (role, figures.listing([labels.get(name, name) for name in names]))
            for role, names in ends.items()
            if names
        ),
        *_commodity_facts(data.get("commodities", []), labels),
        *([("supplies", Figure(data["supplies"]))] if data["supplies"] else []),
        *([("lifetimes", Figure(data["lifetimes"]))] if "lifetimes" in data else []),
        *_risk_facts(data.get("risks", [])),
        *([("total demand", Figure(data["demand"]))] if data["demand"] else []),
        ("d_min", figures.amount(info.d_min)),
        ("d_max", figures.amount(network.d_max)),
        *pair_facts(network, info.weakest_pair),
        *([] if network.commodities else [("minimum cut", figures.listing(info.minimum_cut))]),
        *counts,
        *([] if network.commodities else _reduction_facts(info.reduced)),
        ("auto would take", info.method),
        *(
            (field if field not in ("from", "to") else f"edge {field}", origin)
            for field, origin in info.read_as.items()
        ),
        *(("warning", warning) for warning in network.warnings),
    ]
    return Report(
        title=network.name,
        facts=facts,
        records=[("field", "value"), *_flattened(data)],
        data=data,
    )


def _measure_facts(data: dict[str, Any]) -> Iterator[tuple[str, str]]:
    if counts := data.get("edges_with"):
        shares = {field: "all" if n == data["m"] else f"{n:,}" for field, n in counts.items()}
        yield "edges have", ", ".join(f"{field} ({share})" for field, share in shares.items())
    for field, fault in data.get("unreadable", {}).items():
        yield f"unreadable {field}", fault


def _commodity_facts(
    commodities: list[dict[str, Any]], labels: dict[str, str]
) -> Iterator[tuple[str, str]]:
    if len(commodities) > _MOST_SHOWN:
        yield "commodities", f"{len(commodities):,}, of which JSON and CSV show all"
    for its in commodities[:_MOST_SHOWN]:
        source, sink = (labels.get(its[end], its[end]) for end in ("source", "sink"))
        weight = f", weight {figures.amount(its['weight'])}" * (its["weight"] != 1)
        demand = figures.amount(its["demand"])
        yield "commodity", f"{its['name']}: {demand} from {source} to {sink}{weight}"


def _risk_facts(risks: list[dict[str, Any]]) -> Iterator[tuple[str, str]]:
    if len(risks) > _MOST_SHOWN:
        yield "risks", f"{len(risks):,}, of which JSON and CSV show all"
    for risk in risks[:_MOST_SHOWN]:
        chance, hits = figures.probability(risk["probability"]), figures.listing(risk["hits"])
        yield "risk", f"{risk['name']} ({chance}) hits {hits}"


def _reduction_facts(reduced: Reduced | None) -> Iterator[tuple[str, str]]:
    if reduced is None:
        yield "reductions leave", "not known: finding out took too long"
    elif not reduced.cores:
        yield "reductions leave", "nothing to sweep"
    else:
        sizes = (
            f"{figures.counted(reduced.nodes, 'node')} and {figures.counted(reduced.edges, 'edge')}"
        )
        yield "reductions leave", f"{sizes}, in {figures.counted(reduced.cores, 'core')}"
        yield (
            "frontier width",
            f"over {WIDEST_FRONTIER}" if reduced.width is None else Figure(reduced.width),
        )


def _flattened(data: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in data.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        elif key in ("risks", "commodities") and isinstance(value, list):
            for position, item in enumerate(value, 1):
                yield from _flattened(item, f"{key}.{position}.")
        else:
            yield prefix + key, ", ".join(map(str, value)) if isinstance(value, list) else value
