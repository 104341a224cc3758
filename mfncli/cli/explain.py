"""The commands that explain an answer: `importance` and `vectors`."""

from __future__ import annotations

from itertools import islice
from typing import Any

import click

import mfncli
from mfncli.analyses.vectors import KINDS, Search
from mfncli.cli import exit_codes, options
from mfncli.cli.answering import answer, check_files
from mfncli.cli.output import Output
from mfncli.model.question import Topic
from mfncli.rendering.reports.importance import importance_report
from mfncli.rendering.reports.vectors import Listing, counts_report, vectors_report


@click.command()
@options.reads_network()
@options.of(
    mfncli.importance,
    demand={
        "help": "The demand to meet: a number, max, or a share such as 90%. "
        "Required, except with commodities."
    },
    method=options.method(Topic.IMPORTANCE),
)
@options.PLOT
@options.writes_report
def importance(network: mfncli.Network, output: Output, plot: str | None, **settings: Any) -> None:
    """Rank the components by what they matter to a demand."""
    check_files([], output.path, plot)
    asked: dict[str, Any] = {"demand": None, **options.given(settings)}
    found = answer(
        lambda progress: mfncli.importance(network, progress=progress, **asked),
        lambda found: output.show(importance_report(found)),
        plot,
    )
    if found.stopped_by:
        raise click.exceptions.Exit(exit_codes.CUT_SHORT)


@click.command()
@options.reads_network()
@options.of(mfncli.count_vectors, demand={"help": "May be repeated. By default, every level."})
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
    kind: str,
    count: bool,
    limit: int | None,
    output: Output,
    **settings: Any,
) -> None:
    """List or count the d-MPs or d-MCs."""
    search = Search(network, kind, options.given(settings))
    one_demand = len(search.problem.demands or ()) == 1
    if count:
        try:
            counts, stopped_by = search.counts(limit), None
        except mfncli.CutShort as cut:
            counts, stopped_by = cut.result, cut.stopped_by
        output.show(counts_report(network, kind, counts, one_demand, stopped_by))
    else:
        listing = Listing(search.demands(), lambda d: islice(search.vectors(d), limit))
        output.show(vectors_report(network, kind, listing, one_demand))
        stopped_by = listing.stopped_by
    if stopped_by:
        raise click.exceptions.Exit(exit_codes.CUT_SHORT)
