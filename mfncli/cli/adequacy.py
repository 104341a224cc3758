"""The command `adequacy`."""

from __future__ import annotations

from typing import Any

import click

import mfncli
from mfncli.cli import exit_codes, options
from mfncli.cli.answering import answer
from mfncli.cli.console import complain
from mfncli.cli.output import Output
from mfncli.model.question import Topic
from mfncli.rendering.reports.adequacy import adequacy_report


@click.command()
@options.reads_network()
@options.file_option(
    "--load", help="A value for each hour: the total demand, or a share of it if none is above 1."
)
@options.of(mfncli.adequacy, method=options.method(Topic.ADEQUACY))
@options.writes_report
def adequacy(network: mfncli.Network, output: Output, **settings: Any) -> None:
    """Find how often the demands go unmet: LOLP, LOLE and EENS."""

    def show(found: mfncli.Adequacy) -> None:
        for warning in found.warnings:
            complain("warning", warning)
        output.show(adequacy_report(found))

    settings["decimal"] = click.get_current_context().params["decimal"]
    found = answer(
        lambda progress: mfncli.adequacy(network, progress=progress, **options.given(settings)),
        show,
        None,
    )
    if found.stopped_by:
        raise click.exceptions.Exit(exit_codes.CUT_SHORT)
