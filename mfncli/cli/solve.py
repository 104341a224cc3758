"""The command `solve`."""

from __future__ import annotations

from typing import Any

import click

import mfncli
from mfncli.cli import exit_codes, long_runs, options
from mfncli.cli.answering import answer, check_files
from mfncli.cli.output import Output
from mfncli.model.question import Topic
from mfncli.rendering.reports.reliability import result_report


@click.command()
@options.reads_network()
@options.of(mfncli.solve, method=options.method(Topic.RELIABILITY))
@long_runs.OPTIONS
@click.option("--all-levels", is_flag=True, help="Show every level in a table, not just some.")
@options.PLOT
@options.writes_report
def solve(
    network: mfncli.Network,
    all_levels: bool,
    output: Output,
    plot: str | None,
    scheduler: str | None,
    **settings: Any,
) -> None:
    """Find R_d for every demand d.

    NET is a network file, an edge table or a graph file, or - for standard input.
    """
    check_files([], output.path, plot, settings["checkpoint"])
    with long_runs.client(scheduler, settings["threads"]) as client:
        result = answer(
            lambda progress: mfncli.solve(
                network, progress=progress, client=client, **options.given(settings)
            ),
            lambda found: output.show(result_report(found), all_levels),
            plot,
        )
    if result.stopped_by:
        raise click.exceptions.Exit(exit_codes.CUT_SHORT)
