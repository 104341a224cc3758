"""The commands that look without solving: `info`, `flow` and `trace`."""

from __future__ import annotations

from itertools import islice

import click

import mfncli
from mfncli.cli import options
from mfncli.cli.output import Output
from mfncli.errors import blaming
from mfncli.located import Place
from mfncli.model.values import split_list
from mfncli.model.variants import at_time
from mfncli.rendering.reports.flows import flow_report, trace_report
from mfncli.rendering.reports.info import info_report


@click.command()
@options.reads_network(needs_probabilities=False)
@options.writes_report
def info(network: mfncli.Network, output: Output) -> None:
    """Show a network as it was understood."""
    output.show(info_report(mfncli.info(network)))


@click.command()
@options.reads_network()
@click.option(
    "--vector",
    required=True,
    metavar="C1,C2,...",
    help="A capacity for each edge, then for each limited node and each supply, and last "
    "for each risk: 0 if it happens, or else inf.",
)
@options.of(mfncli.flow)
@options.writes_report
def flow(network: mfncli.Network, vector: str, at: str | None, output: Output) -> None:
    """Find the maximum flow for one capacity vector."""
    network = at_time(network, at)
    with blaming(Place(None, "--vector")):
        answer = mfncli.flow(network, split_list(vector))
    output.show(flow_report(answer))


@click.command()
@options.reads_network()
@options.of(mfncli.trace)
@options.limit("Stop after this many vectors.")
@options.writes_report
def trace(network: mfncli.Network, at: str | None, limit: int | None, output: Output) -> None:
    """List the BAT's vectors with Pr(X) and F(X).

    They come in the paper's order, from X_FC on.
    """
    network = at_time(network, at)
    output.show(trace_report(network, islice(mfncli.trace(network), limit)))
