"""Warnings and progress, on standard error."""

from __future__ import annotations

import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from mfncli.engine.run import Progress
from mfncli.rendering.terminal import printable

_QUIET_SECONDS = 0.5
_BAR_WIDTH = 24
_CLEAR_LINE = "\r\x1b[K"


def complain(kind: str, message: str) -> None:
    print(f"{kind}: {printable(message)}", file=sys.stderr)


def _time_left(seconds: float) -> str:
    for unit, length, most in (
        ("s", 1, 100),
        ("min", 60, 100),
        ("h", 3600, 48),
        ("days", 86400, 365),
    ):
        if seconds < most * length:
            return f"{seconds / length:.0f} {unit} left"
    return "no end in sight"


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None] | None]:
    """A callback that draws a bar, on a terminal only and only for long runs."""
    if not sys.stderr.isatty():
        yield None
        return
    started = time.monotonic()
    drawn = False

    def draw(progress: Progress) -> None:
        nonlocal drawn
        if time.monotonic() - started < _QUIET_SECONDS:
            return
        bar = ("#" * int(progress.fraction * _BAR_WIDTH)).ljust(_BAR_WIDTH, "-")
        line = (
            f"{printable(progress.name)[:24]} [{bar}] {progress.fraction:4.0%}  "
            f"{_time_left(progress.seconds_left)}"
        )
        drawn = True
        sys.stderr.write(_CLEAR_LINE + line[: shutil.get_terminal_size().columns - 1])
        sys.stderr.flush()

    try:
        yield draw
    finally:
        if drawn:
            sys.stderr.write(_CLEAR_LINE)
            sys.stderr.flush()
