"""Checkpoints and clusters, for the commands that take them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from mfncli.cli import options
from mfncli.cli.console import complain
from mfncli.engine.allowance import Allowance

OPTIONS = options.together(
    options.file_option("--checkpoint", help="Keep the finished work here, and carry on from it."),
    click.option(
        "--scheduler", metavar="local|ADDRESS", help="Spread the work over a Dask cluster."
    ),
)


@contextmanager
def client(scheduler: str | None, threads: str | None) -> Iterator[Any]:
    if scheduler is None:
        yield None
        return
    from mfncli.engine.cluster import connect

    with connect(scheduler, Allowance.of(threads=threads).threads) as connected:
        if not connected.nthreads():
            complain("warning", "the scheduler has no workers yet; waiting for some")
        yield connected
