"""The components that matter most, as bars."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib.patheffects import withStroke
from matplotlib.ticker import LogLocator, NullLocator

from mfncli.analyses.importance import EstimatedComponent, Importance
from mfncli.plotting import style
from mfncli.plotting.shading import Shading
from mfncli.rendering import figures
from mfncli.rendering.reports.importance import component_places

_MOST_LINEAR_RATIO = 50  # beyond it, the least bar would be a sliver
_LEAST_ROWS = 8


def draw(axes: Any, found: Importance, ranked: list[int], shading: Shading) -> None:
    parts, places = [found.components[i] for i in ranked], component_places(found.network)
    rows, values = range(len(ranked)), shading.values[ranked]
    bars = axes.barh(rows, values, color=shading.colours[ranked], height=0.7)
    for bar, i in zip(bars, ranked, strict=True):
        if i >= len(places) - len(found.network.risks):
            bar.set(hatch="///", edgecolor="white", linewidth=0)
    title, ends = "Birnbaum importance", values
    if estimates := [part for part in parts if isinstance(part, EstimatedComponent)]:
        lows, ends = np.array([(part.birnbaum_low, part.birnbaum_high) for part in estimates]).T
        errors = np.maximum([values - lows, ends - values], 0)
        halo = [withStroke(linewidth=2, foreground="white")]  # to show on the darkest bars
        look = {"color": "black", "linewidth": 1, "capsize": 2.5, "path_effects": halo}
        axes.errorbar(values, rows, xerr=errors, fmt="none", **look)
        title += f"\nwith {figures.percent(found.confidence or 0)} intervals"
    for row, value, end in zip(rows, values, ends, strict=True):
        axes.annotate(
            f"{value:.{2 if estimates else 3}g}",
            (end, row),
            (4, 0),
            textcoords="offset points",
            va="center",
            fontsize=8,
        )
    names = [
        f"{style.literal(part.name, 20)}: {style.literal(places[i], 32)}"
        for i, part in zip(ranked, parts, strict=True)
    ]
    axes.set_yticks(rows, names, fontsize=9)
    axes.set(xticks=[], ylim=(max(len(ranked), _LEAST_ROWS) - 0.4, -0.6))
    axes.set_title(title, fontsize=10, loc="left")
    axes.spines[:].set_visible(False)
    axes.tick_params(length=0)
    if not ranked:
        why = "no component matters" if found.components else "no answer"
        axes.text(0, 0, why, fontsize=9, va="center")
    elif values.max() > _MOST_LINEAR_RATIO * values.min():
        _use_decades(axes, values.min(), ends.max())
    else:
        axes.set_xlim(0, 1.3 * ends.max())


def _use_decades(axes: Any, least: float, greatest: float) -> None:
    """The ticks show, since a bar's length no longer speaks for itself."""
    decades = math.log10(greatest) - math.log10(least)
    start = least / 10 ** max(0.08 * decades, 0.4) or least
    axes.set(xscale="log", xlim=(start, greatest * 10 ** (0.25 * decades)))
    ticks = np.asarray(LogLocator(numticks=6).tick_values(start, greatest))
    axes.set_xticks(ticks[(start <= ticks) & (ticks <= min(2 * greatest, 1))])
    axes.xaxis.set_minor_locator(NullLocator())
    axes.set_xlabel("log scale", fontsize=8)
    axes.tick_params(axis="x", labelsize=8)
    axes.grid(axis="x", color=style.FAINT, linewidth=0.6)
    axes.set_axisbelow(True)
