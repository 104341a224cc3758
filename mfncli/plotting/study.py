"""R_d and Q_d across a study, with a curve for each of some levels."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from mfncli.analyses.result import Result
from mfncli.analyses.study import Study
from mfncli.plotting import style
from mfncli.rendering import figures
from mfncli.rendering.reports.study import shared_setting, shown_levels

_MOST_MARKED = 40
_MOST_AS_VECTORS = 2000
_MARKERS = "osD^vP"


def draw(found: Study) -> Figure:
    widest = found._answers.widest()
    name = style.literal(found.name) + shared_setting(found, widest)
    figure = style.new_figure(f"{name} ({found.status})", 10.5, 4.2)
    panels = figure.subplots(1, 2)
    levels = shown_levels(widest)
    numbers = np.array([_numbers(result, levels) for result in found._each()])
    x = np.array(found._axis.points if found._axis else range(1, len(found.ids) + 1))
    order = np.argsort(x, kind="stable")
    colours = colormaps["viridis"](np.linspace(0.05, 0.8, len(levels)))
    mixture = found.mixture and _numbers(found.mixture, levels)
    # The scale comes first, since a log scale that finds no positive value complains.
    positive = numbers[:, :, 1][numbers[:, :, 1] > 0]
    panels[1].set_ylim(max(min(positive.min(initial=1) / 3, 0.1), 1e-300), 1.5)
    panels[1].set_yscale("log", nonpositive="mask" if found.status == "exact" else "clip")
    for side, axes in enumerate(panels):
        style.tidy(axes)
        for i, d in enumerate(levels):
            look = {"color": colours[i], "rasterized": len(x) > _MOST_AS_VECTORS}
            label = f"d = {figures.amount(d)}" if side == 0 else None
            _curve(axes, found, x[order], numbers[order, i, side], _MARKERS[i], label, look)
            if mixture and not np.isnan(mean := mixture[i][side][0]):
                axes.axhline(mean, color=colours[i], linestyle="--", linewidth=1)
        _name_x(axes, found)
    panels[0].set(ylabel=r"$R_d = \Pr(F \geq d)$", ylim=(-0.03, 1.03))
    panels[1].set_ylabel(r"$Q_d = \Pr(F < d)$")
    if mixture:
        panels[0].plot([], [], color="grey", linestyle="--", linewidth=1, label="mixture")
    if found.status != "exact":
        panels[0].plot([], [], color="grey", alpha=0.3, linewidth=6, label="range")
    figure.legend(loc="outside right center", frameon=False)
    return figure


def _numbers(result: Result, levels: list[float]) -> list[list[list[float]]]:
    """By level, for R and for Q: the value or NaN, and the ends of its range."""
    ends = ("ci_low", "ci_high") if result.status == "estimated" else ("lower", "upper")
    keys = [("R", *ends), ("Q", *(f"Q_{end}" for end in ends))]
    return [
        [[np.nan if row[key] is None else row[key] for key in side] for side in keys]
        for row in map(result.level, levels)
    ]


def _curve(
    axes: Any, found: Study, x: Any, numbers: Any, marker: str, label: str | None, look: Any
) -> None:
    """A table's scenarios have no order that a line could follow."""
    value, low, high = numbers.T
    is_marked = len(x) <= _MOST_MARKED
    if found.status != "exact":
        if found._axis:
            axes.fill_between(x, low, high, alpha=0.25, linewidth=0, **look)
        if is_marked or not found._axis:
            axes.vlines(x, low, high, alpha=0.3, linewidth=4 if is_marked else 1, **look)
    axes.plot(
        x,
        value,
        linestyle="-" if found._axis else "none",
        marker=marker if is_marked or not found._axis or np.isnan(value).any() else None,
        markersize=4.5 if is_marked else 1.5,
        label=label,
        **look,
    )


def _name_x(axes: Any, found: Study) -> None:
    axes.set_xlabel(style.literal(found._axis.label) if found._axis else "scenario")
    if found._axis:
        return
    if len(found.ids) > _MOST_MARKED:
        axes.xaxis.set_major_locator(MaxNLocator(nbins=7, integer=True))
        return
    names = [style.literal(name, 18) for name in found.ids]
    is_tight = sum(map(len, names)) + 2 * len(names) > 50
    axes.set_xticks(range(1, len(names) + 1), names, rotation=90 * is_tight)
