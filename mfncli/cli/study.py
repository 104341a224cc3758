"""The command `study`."""

from __future__ import annotations

from typing import Any

import click

import mfncli
from mfncli.cli import exit_codes, options
from mfncli.cli.answering import answer, check_files
from mfncli.cli.console import complain
from mfncli.cli.output import Output
from mfncli.errors import InputError
from mfncli.model.question import Topic


def _once(ctx: click.Context, option: click.Parameter, texts: tuple[str, ...]) -> Any:
    if len(texts) > 1:
        raise InputError(
            f"give {option.opts[0]} once; to change several things together, use one table, "
            "with --scenarios"
        )
    return options.located(ctx, option, texts[0] if texts else None)


_ONCE = {"multiple": True, "callback": _once}


@click.command()
@options.reads_network()
@click.option(
    "--vary",
    metavar="NAME=A:B:N",
    help="N availabilities from A to B, of a component or of all.",
    multiple=True,
    callback=_once,
)
@options.file_option(
    "--scenarios", help="A table: id, weight, and a column for each component that changes."
)
@options.of(
    mfncli.study,
    method=options.method(Topic.RELIABILITY),
    at={
        **_ONCE,
        "metavar": "A:B:N",
        "help": "N times from A to B. Beside --vary or --scenarios, one time for all.",
    },
    time_limit={"help": "For the whole study. By default 60; 0 for none."},
)
@click.option("--all-levels", is_flag=True, help="Show every level in a table, not just some.")
@options.PLOT
@options.writes_report
def study(
    network: mfncli.Network, all_levels: bool, output: Output, plot: str | None, **settings: Any
) -> None:
    """Solve over time, an availability, or a table of scenarios."""
    from mfncli.rendering.reports.study import study_report  # start-up time counts

    def show(found: mfncli.Study) -> None:
        for warning in found.warnings:
            complain("warning", warning)
        output.show(study_report(found), all_levels)

    check_files([], output.path, plot)
    reading = click.get_current_context().params
    settings.update(decimal=reading["decimal"], normalize=reading["normalize"])
    found = answer(
        lambda progress: mfncli.study(network, progress=progress, **options.given(settings)),
        show,
        plot,
    )
    if found.stopped_by:
        raise click.exceptions.Exit(exit_codes.CUT_SHORT)
