"""A suite's times against its networks' sizes, for each method."""

from __future__ import annotations

from itertools import cycle

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from mfncli.analyses.suite import SuiteResult
from mfncli.plotting import style

_LOOKS = (("o", style.DARK), ("s", "#d9822b"), ("^", "#2a9d8f"), ("D", "#7a1f5c"), ("v", "#999999"))


def draw(suite: SuiteResult) -> Figure:
    figure = style.new_figure(style.literal(suite.name), 7, 4.2)
    axes = figure.subplots()
    style.tidy(axes)
    key = []
    for method, (marker, colour) in zip(
        dict.fromkeys(row.method for row in suite.rows), cycle(_LOOKS)
    ):
        results = [row.result for row in suite.rows if row.method == method]
        fills = [colour if result.status == "exact" else "white" for result in results]
        sizes, seconds = [result.m for result in results], [result.seconds for result in results]
        axes.scatter(sizes, seconds, marker=marker, facecolors=fills, edgecolors=colour, alpha=0.85)
        key.append(Line2D([], [], marker=marker, color=colour, linestyle="", label=method))
    if any(row.result.status != "exact" for row in suite.rows):
        key.append(
            Line2D(
                [],
                [],
                marker="o",
                color="black",
                markerfacecolor="white",
                linestyle="",
                label="not exact",
            )
        )
    axes.set(xlabel="edges", ylabel="time to solve, in seconds", yscale="log")
    edges = [row.result.m for row in suite.rows]
    if max(edges) > 20 * min(edges) > 0:
        axes.set_xscale("log")
    else:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    figure.legend(handles=key, loc="outside right center", frameon=False)
    return figure
