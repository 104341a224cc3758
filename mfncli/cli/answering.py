"""The steps of a command that may run for long."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

import mfncli
from mfncli.cli.console import progress_bar
from mfncli.cli.output import check_target, input_files
from mfncli.plotting import check_can_plot

_Answer = TypeVar(
    "_Answer",
    mfncli.Result,
    mfncli.SuiteResult,
    mfncli.Importance,
    mfncli.Adequacy,
    mfncli.Pairs,
    mfncli.Study,
)


def check_files(
    inputs: Iterable[Path | None],
    output: str | None,
    plot: str | None,
    checkpoint: str | None = None,
) -> None:
    """Before the run: each file can be written, and none is an input or another of them."""
    if plot is not None:
        check_can_plot(plot)
    keep = [*input_files(), *inputs]
    for path in (checkpoint, plot, output):
        check_target(path, keep)
        keep.append(path)


def answer(
    find: Callable[[Callable[[mfncli.Progress], None] | None], _Answer],
    show: Callable[[_Answer], None],
    plot: str | None,
) -> _Answer:
    """Find an answer and show it; after Ctrl-C, show what was known by then."""
    try:
        with progress_bar() as progress:
            found = find(progress)
    except mfncli.Interrupted as interrupted:
        show(interrupted.result)
        raise
    try:
        show(found)
    finally:
        # Even if the reader of the table has closed its pipe.
        if plot is not None and not isinstance(found, mfncli.Adequacy):
            mfncli.plot(found, plot)
    return found
