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
    name = style.literal(result.name) + figures.when(result.at, result.limits, result._commodities)
    known = f"{result.status} at the points" if result._is_listed else result.status
    figure = style.new_figure(f"{name} ({known})", 9.5, 4)
    left, right = figure.subplots(1, 2)
    (_listed_levels if result._is_listed else _all_levels)(left, right, result)
    for axes in (left, right):
        _demand_axis(axes, result.d)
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
    if left.get_legend_handles_labels()[0]:
        left.legend(loc="lower left", frameon=False)
    return figure


def _interval_name(result: Result) -> str:
    return f"{figures.percent(result.confidence or 0)} interval"


def _has_bounds(result: Result) -> bool:
    """Whether they tell more than that a probability lies between 0 and 1."""
    return bool(result.Q_lower.any() or (result.Q_upper < 1)[result.d > 0].any())


def _all_levels(left: Any, right: Any, result: Result) -> None:
    if result.status == "estimated":
        if _has_bounds(result):
            _outline(left, result.d, result.lower, result.upper, _BOUNDS)
            _outline(right, result.d, result.Q_lower, result.Q_upper, _BOUNDS)
        band = _interval_name(result)
        _staircase(left, result.d, result.R, result.ci_low, result.ci_high, band)
        _staircase(right, result.d, result.Q, result.Q_ci_low, result.Q_ci_high, band)
    else:
        _staircase(left, result.d, result.R, result.lower, result.upper, _BOUNDS)
        _staircase(right, result.d, result.Q, result.Q_lower, result.Q_upper, _BOUNDS)


def _listed_levels(left: Any, right: Any, result: Result) -> None:
    """Between two listed levels, all that is known is that R doesn't rise and Q doesn't fall."""
    d, is_estimate = result.d, result.status == "estimated"
    sides = (
        (left, result.R, (result.lower, result.upper), (result.ci_low, result.ci_high)),
        (right, result.Q, (result.Q_lower, result.Q_upper), (result.Q_ci_low, result.Q_ci_high)),
    )
    is_marked = len(d) <= _MOST_MARKED
    look = {"color": style.DARK, "rasterized": len(d) > _MOST_AS_VECTORS}
    for axes, value, bounds, interval in sides:
        low, high = interval if is_estimate else bounds
        _between(axes, d, low, high)
        if result.status != "exact":
            name = _interval_name(result) if is_estimate else _BOUNDS
            axes.vlines(
                d, low, high, linewidth=3 if is_marked else 1, alpha=0.5, label=name, **look
            )
        if result.status == "bounded" or (is_estimate and _has_bounds(result)):
            name = _BOUNDS if is_estimate else "_"  # which a legend leaves out
            axes.plot([*d, *d], np.concatenate(bounds), "_", label=name, **look)
        axes.plot(d, value, "o", markersize=5 if is_marked else 2, **look)


def _between(axes: Any, d: Any, low: Any, high: Any) -> None:
    """A box over each gap, which holds the ranges at both its ends."""
    if len(d) > 1:
        axes.fill_between(
            np.repeat(d, 2)[1:-1],
            np.repeat(np.minimum(low[:-1], low[1:]), 2),
            np.repeat(np.maximum(high[:-1], high[1:]), 2),
            color=style.LIGHT,
            alpha=0.5,
            label="range between levels",
            rasterized=len(d) > _MOST_AS_VECTORS,
        )


def _staircase(axes: Any, d: Any, value: Any, low: Any, high: Any, band: str) -> None:
    """A level's value holds for every demand since the level before, so the line is a staircase."""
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


def _demand_axis(axes: Any, d: Any) -> None:
    style.tidy(axes)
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
