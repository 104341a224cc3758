"""The command `suite`."""

from __future__ import annotations

from typing import Any

import click

import mfncli
from mfncli.analyses.suite import SUITE_TIME_LIMIT, unchecked_levels
from mfncli.cli import exit_codes, long_runs, options
from mfncli.cli.answering import answer, check_files
from mfncli.cli.console import complain
from mfncli.cli.output import Output
from mfncli.model.constraints import Constraints
from mfncli.model.jsonable import plain
from mfncli.model.levels import comma_warnings
from mfncli.model.measure_warnings import limit_warnings
from mfncli.model.options import checked
from mfncli.model.question import Topic
from mfncli.rendering.reports.suite import suite_report


@click.command()
@click.argument("net", metavar="SUITE", type=click.Path(allow_dash=True, readable=False))
@options.NORMALIZE
@options.of(
    mfncli.solve,
    method={
        **options.method(Topic.RELIABILITY),
        "multiple": True,
        "help": "Overrides the suite's own. Repeat it to time methods side by side.",
    },
    time_limit={
        "help": f"For each network. By default the suite's own, or {SUITE_TIME_LIMIT}; 0 for none."
    },
)
@long_runs.OPTIONS
@click.option("--all-levels", is_flag=True, help="Show r_d for every d, not just 1 to 4.")
@options.PLOT
@options.writes_report
def suite(
    net: str,
    normalize: bool,
    all_levels: bool,
    output: Output,
    plot: str | None,
    scheduler: str | None,
    **settings: Any,
) -> None:
    """Solve many networks and print the paper's table.

    SUITE is a suite file, or - for standard input. The exit code is 1 if a result contradicts what
    the suite expects, or another method.
    """
    loaded = mfncli.load_suite(net, normalize=normalize)
    inputs = [path for entry in loaded.entries for path in (entry.file, *entry.tables)]
    check_files(inputs, output.path, plot, settings["checkpoint"])
    for entry in loaded.entries:
        commas = comma_warnings(entry.options.get("demand", ()))
        constraints = checked(Constraints, {**entry.options, **options.given(settings)})
        constraints.pop("paths", None)  # which the run refuses, if it has no deadline
        limits = limit_warnings(entry.network, Constraints(**constraints))
        for warning in (*entry.network.warnings, *limits, *commas):
            complain("warning", f"network {entry.id}: {warning}")
    with long_runs.client(scheduler, settings["threads"]) as client:
        result = answer(
            lambda progress: mfncli.run_suite(
                loaded, progress=progress, client=client, **options.given(settings)
            ),
            lambda found: output.show(suite_report(found, all_levels=all_levels)),
            plot,
        )
    entries = {entry.id: entry for entry in loaded.entries}
    for name, found in {row.id: row.result for row in result.rows}.items():
        if levels := unchecked_levels(entries[name], found):
            first, more = f"R_{plain(levels[0])}", f" and {len(levels) - 1} more" * bool(levels[1:])
            why = "only the levels of the demand or the step are solved"
            complain("warning", f"network {name}: not checked, since {why}: {first}{more}")
    for row in result.rows:
        for failure in row.failures:
            complain("failed", f"network {row.id}: {failure}")
    if not result.passed:
        raise click.exceptions.Exit(exit_codes.EXPECTATION_FAILED)
    if any(row.result.stopped_by for row in result.rows):
        raise click.exceptions.Exit(exit_codes.CUT_SHORT)
