"""A heat map of the pairs."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, LogNorm, Normalize, to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from mfncli.analyses.pairs import Pairs
from mfncli.plotting import style
from mfncli.rendering import figures
from mfncli.rendering.reports.pairs import terminal_names

_MOST_NAMED = 60
_MOST_LINEAR_RATIO = 30
_DOTS_PER_INCH = 100  # at least, so that no row falls between two dots
# Darker is less reliable, and never as light as the paper.
_COLOURS = ListedColormap(colormaps["YlOrRd"](np.linspace(0.08, 1, 256)))
_ALWAYS, _NEVER, _UNKNOWN = style.LIGHT, "#222222", "#b0b0b0"


def draw(found: Pairs) -> Figure:
    d, count = figures.amount(found.d), len(found.terminals)
    name = style.literal(found.network.name) + figures.when(found.at)
    title = f"{name}: a demand of {d} between each pair"
    side = max(min(4.5 + 0.1 * count, 10), 2 + count / _DOTS_PER_INCH)
    figure = style.new_figure(
        title + ("" if found.status == "exact" else f" ({found.status})"), side + 1.3, side
    )
    axes = figure.subplots()
    order = _order(found)
    met, missed, most_met, most_missed, estimated = (
        found.matrix(name)[np.ix_(order, order)]
        for name in ("R", "Q", "upper", "Q_upper", "Q_ci_high")
    )
    always, never = most_missed == 0, most_met == 0
    bounded = np.isnan(met) & ~np.isnan(most_met) & ~always & ~never
    shaded = ~(np.isnan(met) | always | never)

    # Whichever of the two is small has the digits: R near 1 would all be one colour.
    shows_missed = not shaded.any() or np.median(missed[shaded]) <= 0.5
    values = missed if shows_missed else met
    key = _key(values[shaded], _COLOURS if shows_missed else _COLOURS.reversed())
    colours = np.ones((count, count, 4))
    colours[shaded] = key.to_rgba(values[shaded].clip(key.get_clim()[0]))
    kinds = [
        (always, _ALWAYS, "always met"),
        (never, _NEVER, "never met"),
        (bounded, _UNKNOWN, "bounds only"),
    ]
    for cells, colour, _ in kinds:
        colours[cells] = to_rgba(colour)
    axes.imshow(colours, interpolation="none")

    if shaded.any():
        label = f"$Q_{{{d}}}$ = Pr(F < {d})" if shows_missed else f"$R_{{{d}}}$"
        label += ", estimated in part" if (~np.isnan(estimated)).any() else ""
        figure.colorbar(key, ax=axes, shrink=0.7, aspect=30, label=label)
    if patches := [Patch(color=colour, label=text) for cells, colour, text in kinds if cells.any()]:
        figure.legend(handles=patches, loc="outside lower center", ncols=3, frameon=False)
    _name_terminals(axes, found, order)
    return figure


def _order(found: Pairs) -> Any:
    """Where they are too many to name, sorting them is what shows a pattern."""
    if len(found.terminals) <= _MOST_NAMED:
        return np.arange(len(found.terminals))
    missed = found.matrix("Q")
    missed = np.where(np.isnan(missed), found.matrix("Q_upper"), missed)
    return np.argsort(np.nansum(missed + missed.T, axis=0), kind="stable")


def _key(values: Any, colours: Any) -> ScalarMappable:
    positive = values[values > 0]
    least, greatest = (positive.min(), positive.max()) if positive.size else (0.0, 1.0)
    if least and greatest > _MOST_LINEAR_RATIO * least:
        return ScalarMappable(LogNorm(least, greatest), colours)
    is_flat = greatest - least <= 1e-9 * greatest  # or rounding errors would be drawn
    return ScalarMappable(Normalize(0 if is_flat else values.min(initial=least), greatest), colours)


def _name_terminals(axes: Any, found: Pairs, order: Any) -> None:
    shown = list(terminal_names(found).values())
    places = np.unique(np.linspace(0, len(order) - 1, _MOST_NAMED).round().astype(int))
    names = [style.literal(shown[order[place]], 24) for place in places]
    size = 9 if len(names) <= 30 else 7
    axes.set_xticks(places, names, fontsize=size, rotation=90 * (max(map(len, names)) > 2))
    axes.set_yticks(places, names, fontsize=size)
    note = "" if len(places) == len(order) else f" ({len(order):,}, the most reliable first)"
    axes.set(xlabel="sink" + note, ylabel="source" + note)
    axes.tick_params(length=2)
    axes.spines[:].set_visible(False)
