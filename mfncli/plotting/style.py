"""What the pictures share. Colours differ in lightness too, so that they work in grey."""

from __future__ import annotations

from typing import Any

from matplotlib.figure import Figure

from mfncli.rendering.terminal import printable

DARK = "#1b3a6b"
LIGHT = "#a9c4e8"
FAINT = "#e3e3e3"


def literal(text: str, most: int = 60) -> str:
    """A user's text, which Matplotlib would take for a formula if it had dollar signs."""
    text = printable(text)
    return (text if len(text) <= most else text[: most - 1] + "\N{HORIZONTAL ELLIPSIS}").replace(
        "$", r"\$"
    )


def new_figure(title: str, width: float, height: float) -> Figure:
    figure = Figure(figsize=(width, height), layout="constrained")
    figure.suptitle(title)
    return figure


def tidy(axes: Any) -> None:
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color=FAINT, linewidth=0.6)
    axes.set_axisbelow(True)
