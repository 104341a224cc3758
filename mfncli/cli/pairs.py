"""The command `pairs`."""

from __future__ import annotations

from typing import Any

import click

import mfncli
from mfncli.cli import exit_codes, options
from mfncli.cli.answering import answer, check_files
from mfncli.cli.output import Output
from mfncli.rendering.reports.pairs import pairs_report


@click.command()
@options.reads_network(for_pairs=True)
@options.of(mfncli.pairs, demand={"required": True, "help": "The demand to meet."})
@options.PLOT
@options.writes_report
def pairs(network: mfncli.Network, output: Output, plot: str | None, **settings: Any) -> None:
    """Find R for a demand between every two terminals, or nodes."""
    check_files([], output.path, plot)
    found = answer(
        lambda progress: mfncli.pairs(network, progress=progress, **options.given(settings)),
        lambda found: output.show(pairs_report(found)),
        plot,
    )
    if found.stopped_by:
        raise click.exceptions.Exit(exit_codes.CUT_SHORT)
