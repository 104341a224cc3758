"""The commands that solve: `solve` and `suite`."""

from __future__ import annotations

from typing import Any

import click

import mfncli
from mfncli.cli import exit_codes, options
from mfncli.cli.console import complain, progress_bar
from mfncli.cli.output import Output, check_target
from mfncli.render.results import result_report, suite_report

_DEMAND = options.text_option("-d", "--demand", metavar="D", help="Solve for this level alone.")


@click.command()
@options.reads_network()
@_DEMAND
@click.option("--method", type=options.METHOD_CHOICE, help="By default auto.")
@options.limits_run("By default 60")
@options.tunes_methods
@options.writes_report
def solve(network: mfncli.Network, output: Output, **settings: Any) -> None:
    """Find R_d for every demand d.

    NET is a network file, or - for standard input.
    """
    try:
        with progress_bar() as progress:
            result = mfncli.solve(network, progress=progress, **options.given(settings))
    except mfncli.Interrupted as interrupted:
        output.show(result_report(interrupted.result))
        raise
    output.show(result_report(result))
    if result.stopped_by:
        raise click.exceptions.Exit(exit_codes.CUT_SHORT)


@click.command()
@click.argument("net", metavar="SUITE", type=click.Path(allow_dash=True, readable=False))
@options.NORMALIZE
@_DEMAND
@click.option("--method", type=options.METHOD_CHOICE, help="Overrides the suite's own.")
@options.limits_run("For each network. By default the suite's own, or 3600")
@options.tunes_methods
@click.option("--all-levels", is_flag=True, help="Show r_d for every d, not just 1 to 4.")
@options.writes_report
def suite(net: str, normalize: bool, all_levels: bool, output: Output, **settings: Any) -> None:
    """Solve many networks and print the paper's table.

    SUITE is a suite file, or - for standard input. The exit code is 1 if a result contradicts what
    the suite expects.
    """
    loaded = mfncli.load_suite(net, normalize=normalize)
    check_target(output.path, [entry.file for entry in loaded.entries])
    for entry in loaded.entries:
        for warning in entry.network.warnings:
            complain("warning", f"network {entry.id}: {warning}")
    try:
        with progress_bar() as progress:
            result = mfncli.run_suite(loaded, progress=progress, **options.given(settings))
    except mfncli.Interrupted as interrupted:
        output.show(suite_report(interrupted.result, all_levels=all_levels))
        raise
    output.show(suite_report(result, all_levels=all_levels))
    for row in result.rows:
        for failure in row.failures:
            complain("failed", f"network {row.id}: {failure}")
    if not result.passed:
        raise click.exceptions.Exit(exit_codes.EXPECTATION_FAILED)
    if any(row.result.stopped_by for row in result.rows):
        raise click.exceptions.Exit(exit_codes.CUT_SHORT)
