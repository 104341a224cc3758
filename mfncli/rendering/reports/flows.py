"""Reports of `flow` and `trace`."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

from mfncli.analyses.flows import Flow, TraceStep
from mfncli.model.jsonable import number_field, plain, time_field
from mfncli.model.naming import demand_name, distinct_names
from mfncli.model.network import Network
from mfncli.model.variants import time_of
from mfncli.rendering import figures
from mfncli.rendering.report import Column, Figure, Report, records_of


def pair_facts(network: Network, pair: tuple[str, str] | None) -> list[tuple[str, str]]:
    if pair is None:
        return []
    labels = {node.name: f"{node.name} ({node.label})" for node in network.nodes if node.label}
    return [("weakest pair", " to ".join(labels.get(name, name) for name in pair))]


def flow_report(flow: Flow) -> Report:
    data = flow.to_dict()
    pair = dict(zip(("source", "sink"), flow.weakest_pair or (), strict=False))
    short = [
        f"{each['node']} ({each['flow']} of {each['demand']})"
        for each in data.get("demands", ())
        if each["flow"] < each["demand"]
    ]
    demands = [
        {
            "name": demand_name(each["node"]),
            "from": each["node"],
            "to": None,
            "capacity": each["demand"],
            "flow": each["flow"],
            "in_cut": each["node"] in flow.cut_demands,
        }
        for each in data.get("demands", ())
    ]
    own = len(flow.vector) - len(flow.network.risks)
    happening = [each["name"] for each in data.get("risks", ()) if each["happens"]]
    return Report(
        title=flow.network.name + figures.when(flow.at),
        facts=[
            ("X", figures.short_vector(flow.vector)),
            ("F(X)", figures.amount(flow.value)),
            ("Pr(X)", figures.probability(flow.probability)),
            *([("risks that happen", figures.listing(happening))] if flow.network.risks else []),
            *pair_facts(flow.network, flow.weakest_pair),
            ("minimum cut", figures.listing(data["minimum_cut"])),
            *([("demands not met", figures.listing(short))] if flow.served else []),
        ],
        columns=[
            *map(Column, ("component", "from", "to")),
            Column("capacity", right=True),
            Column("flow", right=True),
        ],
        rows=[
            [
                row["name"],
                row["from"] or ("(supply)" if row["to"] else "(node)" if i < own else "(risk)"),
                row["to"] or "",
                Figure(row["capacity"]),
                Figure(row["flow"]),
            ]
            for i, row in enumerate(data["components"])
        ],
        notes=["A negative flow runs against the edge."] if min(flow.flows, default=0) < 0 else [],
        records=records_of(
            [*data["components"], *demands],
            F=data["flow"],
            probability=flow.probability,
            **pair,
            **time_field(flow.at),
        ),
        data=data,
    )


def trace_report(network: Network, steps: Iterable[TraceStep]) -> Report:
    names = [name for name, _ in network.components]
    return Report(
        title=network.name + figures.when(time_of(network)),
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
            [["i", *distinct_names(network), "probability", "flow"]],
            ([i, *map(plain, x), chance, plain(flow)] for i, x, chance, flow in steps),
        ),
        data={
            "name": network.name,
            **time_field(time_of(network)),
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
