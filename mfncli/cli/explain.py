"""The commands that explain an answer: `importance` and `vectors`."""

from __future__ import annotations

from itertools import islice
from typing import Any

import click

import mfncli
from mfncli.analyses.vectors import KINDS
from mfncli.cli import exit_codes, options
from mfncli.cli.answering import answer, check_files
from mfncli.cli.output import Output
from mfncli.model import values
from mfncli.model.question import Topic
from mfncli.rendering.reports.importance import importance_report
from mfncli.rendering.reports.vectors import counts_report, vectors_report


@click.command()
@options.reads_network()
@options.of(
    mfncli.importance,
    demand={"required": True, "help": "The demand to meet."},
    method=options.method(Topic.IMPORTANCE),
)
@options.PLOT
@options.writes_report
def importance(network: mfncli.Network, output: Output, plot: str | None, **settings: Any) -> None:
    """Rank the components by what they matter to a demand."""
    check_files([], output.path, plot)
    found = answer(
        lambda progress: mfncli.importance(network, progress=progress, **options.given(settings)),
        lambda found: output.show(importance_report(found)),
        plot,
    )
    if found.stopped_by:
        raise click.exceptions.Exit(exit_codes.CUT_SHORT)


@click.command()
@options.reads_network()
@options.of(mfncli.count_vectors, demand={"help": "By default, every level."})
@click.option(
    "--kind",
    type=click.Choice(KINDS, case_sensitive=False),
    default="mp",
    help="mp (the default): minimal with F >= D. mc: maximal with F <= D.",
)
@click.option("--count", is_flag=True, help="Count them without listing them.")
@options.limit("Stop after this many vectors of each level.")
@options.writes_report
def vectors(
    network: mfncli.Network,
    demand: str | None,
    kind: str,
    count: bool,
    limit: int | None,
    threads: Any,
    output: Output,
) -> None:
    """List or count the d-MPs or d-MCs."""
    one_demand = demand is not None
    if count:
        counts = mfncli.count_vectors(network, demand, kind, limit=limit, threads=threads)
        output.show(counts_report(network, kind, counts, one_demand))
        return
    demands = (
        [float(values.number(demand, "the demand"))]
        if one_demand
        else mfncli.vector_levels(network, kind)
    )
    output.show(
        vectors_report(
            network,
            kind,
            demands,
            lambda d: islice(mfncli.vectors(network, d, kind), limit),
            one_demand,
        )
    )
