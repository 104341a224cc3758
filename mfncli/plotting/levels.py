"""R_d and Q_d against d."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from mfncli.analyses.result import Result
from mfncli.plotting import style
from mfncli.rendering import figures

_MOST_MARKED = 40
_MOST_AS_VECTORS = 2000  # in a band, which SVG and PDF keep corner by corner
_BOUNDS = "certain bounds"


def draw(result: Result) -> Figure:
    name = style.literal(result.name) + figures.when(result.at, result.limits)
    figure = style.new_figure(f"{name} ({result.status})", 9.5, 4)
    left, right = figure.subplots(1, 2)
    if result.status == "estimated":
        band = f"{figures.percent(result.confidence or 0)} interval"
        if result.Q_lower.any() or (result.Q_upper < 1)[result.d > 0].any():
            _outline(left, result.d, result.lower, result.upper, _BOUNDS)
            _outline(right, result.d, result.Q_lower, result.Q_upper, _BOUNDS)
        _panel(left, result.d, result.R, result.ci_low, result.ci_high, band)
        _panel(right, result.d, result.Q, result.Q_ci_low, result.Q_ci_high, band)
    else:
        _panel(left, result.d, result.R, result.lower, result.upper, _BOUNDS)
        _panel(right, result.d, result.Q, result.Q_lower, result.Q_upper, _BOUNDS)
    left.set(ylabel=r"$R_d = \Pr(F \geq d)$", ylim=(-0.03, 1.03))
    right.set_ylabel(r"$Q_d = \Pr(F < d)$")
    shown = np.concatenate([result.Q, result.Q_lower, result.Q_upper, result.Q_ci_low])
    positive = (
        shown[shown > 0]
        if result.status != "estimated"
        else result.Q_ci_high[result.Q_ci_high > 0] / 2
    )
    right.set_ylim(min(positive.min(initial=1) / 3, 0.1), 1.5)
    right.set_yscale("log")
    if result.status != "exact":
        left.legend(loc="lower left", frameon=False)
    return figure


def _panel(axes: Any, d: Any, value: Any, low: Any, high: Any, band: str) -> None:
    """A level's value holds for every demand since the level before, so the line is a staircase."""
    style.tidy(axes)
    if (high > low).any():
        is_long = len(d) > _MOST_AS_VECTORS
        axes.fill_between(
            d, low, high, step="pre", color=style.LIGHT, label=band, rasterized=is_long
        )
        if len(d) <= _MOST_MARKED:
            axes.vlines(d, low, high, color=style.LIGHT, linewidth=4)
        if np.isnan(value).all():
            _outline(axes, d, low, high)
    axes.plot(
        d,
        value,
        drawstyle="steps-pre",
        color=style.DARK,
        marker="o" if len(d) <= _MOST_MARKED else None,
        markersize=5,
    )
    axes.set_xlabel("demand $d$")
    axes.xaxis.set_major_locator(
        MaxNLocator(nbins=7, steps=[1, 2, 5, 10], integer=bool((d == d.round()).all()))
    )


def _outline(axes: Any, d: Any, low: Any, high: Any, label: str | None = None) -> None:
    look = {"drawstyle": "steps-pre", "color": style.DARK, "linewidth": 1, "linestyle": "--"}
    if len(d) == 1:
        look["marker"] = "_"
    axes.plot(d, low, label=label, **look)
    axes.plot(d, high, **look)
