"""Reports of `info`, `flow` and `trace`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from mfncli.analyses.flows import Flow, TraceStep
from mfncli.analyses.info import Info, Reduced
from mfncli.engine._core import WIDEST_FRONTIER
from mfncli.engine.scale import plain
from mfncli.model.jsonable import number_field
from mfncli.model.network import Network
from mfncli.rendering import figures
from mfncli.rendering.report import Column, Figure, Report, records_of


def info_report(info: Info) -> Report:
    network, data = info.network, info.to_dict()
    labels = {node.name: f"{node.name} ({node.label})" for node in network.nodes if node.label}
    facts = [
        ("nodes", f"{network.n} ({data['limited_nodes']} limited)"),
        ("edges", f"{network.m} ({data['directed_edges']} directed)"),
        ("source", figures.listing([labels.get(name, name) for name in network.sources])),
        ("sink", figures.listing([labels.get(name, name) for name in network.sinks])),
        ("d_min", figures.amount(info.d_min)),
        ("d_max", figures.amount(network.d_max)),
        ("minimum cut", figures.listing(info.minimum_cut)),
        ("X_FC", figures.short_vector(info.x_fc)),
        ("N", figures.count(info.vectors)),
        ("N_FC", figures.count(info.vectors_from_x_fc)),
        *_reduction_facts(info.reduced),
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
        else:
            yield prefix + key, ", ".join(map(str, value)) if isinstance(value, list) else value


def flow_report(flow: Flow) -> Report:
    data = flow.to_dict()
    return Report(
        title=flow.network.name,
        facts=[
            ("X", figures.short_vector(flow.vector)),
            ("F(X)", figures.amount(flow.value)),
            ("Pr(X)", figures.probability(flow.probability)),
            ("minimum cut", figures.listing(data["minimum_cut"])),
        ],
        columns=[
            *map(Column, ("component", "from", "to")),
            Column("capacity", right=True),
            Column("flow", right=True),
        ],
        rows=[
            [
                row["name"],
                row["from"] or "(node)",
                row["to"] or "",
                Figure(row["capacity"]),
                Figure(row["flow"]),
            ]
            for row in data["components"]
        ],
        notes=["A negative flow runs against the edge."] if min(flow.flows, default=0) < 0 else [],
        records=records_of(data["components"], F=data["flow"], probability=flow.probability),
        data=data,
    )


def trace_report(network: Network, steps: Iterable[TraceStep]) -> Report:
    names = [name for name, _ in network.components]
    return Report(
        title=network.name,
        columns=[
            Column("i", "i", right=True),
            Column("X", "X"),
            Column("Pr(X)", r"\Pr(X)"),
            Column("F(X)", "F(X)", right=True),
        ],
        rows=(
            [Figure(i), figures.vector(x), figures.probability(chance), figures.amount(flow)]
            for i, x, chance, flow in steps
        ),
        streamed=True,
        records=chain(
            [["i", *names, "probability", "flow"]],
            ([i, *map(plain, x), chance, plain(flow)] for i, x, chance, flow in steps),
        ),
        data={
            "name": network.name,
            "components": names,
            "vectors": (
                {
                    "i": i,
                    "vector": list(map(number_field, x)),
                    "probability": chance,
                    "flow": plain(flow),
                }
                for i, x, chance, flow in steps
            ),
        },
    )
