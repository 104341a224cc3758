"""The network, coloured by Birnbaum importance, beside the ranking."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

from mfncli.analyses.importance import Importance
from mfncli.model.network import Network
from mfncli.plotting import layout, style
from mfncli.rendering import figures
from mfncli.rendering.reports.importance import component_places

_RANKED = 12
_MOST_NODES_NAMED = 25
_MOST_ARROWS = 300
_DECADES = 5
# From light to dark all the way, and never as light as the paper.
_COLOURS = ListedColormap(colormaps["YlOrRd"](np.linspace(0.3, 1, 256)))
_OFFSETS = [
    (x * reach, y * reach)
    for reach in (9, 17, 27)
    for x, y in (
        (0, 1),
        (0, -1),
        (1, 0),
        (-1, 0),
        (0.8, 0.8),
        (-0.8, 0.8),
        (0.8, -0.8),
        (-0.8, -0.8),
    )
]


def draw(found: Importance) -> Figure:
    network = found.network
    title = f"{style.literal(network.name)}: what matters to $R_{{{figures.amount(found.d)}}}$"
    figure = style.new_figure(
        title + ("" if found.status == "exact" else f" ({found.status})"), 11.5, 5.6
    )
    map_axes, rank_axes = figure.subplots(1, 2, width_ratios=[5, 2])
    values = np.array(
        [part.birnbaum for part in found.components] or [0.0] * len(network.components)
    )
    greatest = values.max(initial=0) or 1.0
    least = max(values[values > 0].min(initial=greatest), greatest / 10**_DECADES)
    scale = (
        LogNorm(least, greatest, clip=True) if greatest > 300 * least else Normalize(0, greatest)
    )
    shades = np.asarray(scale(np.clip(values, scale.vmin, None)))

    at = layout.positions(network)
    spots = _draw_network(map_axes, network, at, shades, values > 0)
    figure.colorbar(
        ScalarMappable(scale, _COLOURS),
        ax=map_axes,
        location="bottom",
        shrink=0.5,
        aspect=35,
        label="Birnbaum importance",
    )
    ranked = [i for i in found.ranking()[:_RANKED] if values[i] > 0]
    _draw_ranking(rank_axes, network, ranked, values, shades)

    terminals = {*network.sources, *network.sinks}
    names = {node.name: node.label or node.name for node in network.nodes if node.name in at}
    labels = [(names[node], at[node], {"fontweight": "bold"}) for node in sorted(terminals)]
    labels += [
        (network.components[i][0], spots[i], {"color": style.DARK, "fontstyle": "italic"})
        for i in ranked
    ]
    if len(names) <= _MOST_NODES_NAMED:
        labels += [(name, at[node], {}) for node, name in names.items() if node not in terminals]
    _place_labels(figure, map_axes, labels, at.values())
    return figure


def _draw_network(
    axes: Any, network: Network, at: Mapping[str, Any], shades: Any, matters: Any
) -> list[Any]:
    """Returns the middle of each component."""
    seen: Counter[frozenset[str]] = Counter()
    along = np.linspace(0, 1, 11)[:, None]
    curves = []
    for edge in network.edges:
        start, end = at[edge.tail], at[edge.head]
        # Parallel edges bow out to either side in turn.
        count = seen[pair := frozenset((edge.tail, edge.head))]
        seen[pair] += 1
        bow = min((count + 1) // 2, 3) * (-1) ** (count + (edge.tail < edge.head)) * 0.5
        sideways = np.array([start[1] - end[1], end[0] - start[0]])
        curves.append(start + along * (end - start) + bow * along * (1 - along) * sideways)
    colours = np.where(matters[:, None], _COLOURS(shades), 0.82 * np.array([1, 1, 1, 1 / 0.82]))
    widths = 0.8 + 3.7 * shades
    order = np.argsort(shades[: network.m], kind="stable")
    axes.add_collection(
        LineCollection(
            [curves[i] for i in order],
            colors=colours[order],
            linewidths=widths[order],
            capstyle="round",
        )
    )
    directed = [i for i, edge in enumerate(network.edges) if edge.directed]
    for i in directed if len(directed) <= _MOST_ARROWS else ():
        arrow = {"arrowstyle": "-|>", "color": colours[i], "mutation_scale": 11 + 2 * widths[i]}
        axes.annotate("", curves[i][8], curves[i][7], arrowprops=arrow)

    def mark(nodes: Iterable[str], **look: Any) -> None:
        axes.scatter(*np.array([at[node] for node in nodes]).reshape(-1, 2).T, **look)

    limited = [node.name for node in network.nodes if node.states]
    mark(at, s=min(28, 900 / len(at)), color="#444444", zorder=3)
    mark(limited, s=70, c=colours[network.m :], edgecolors="#444444", zorder=4)
    hollow = {"facecolors": "white", "edgecolors": "black", "linewidths": 1.6, "zorder": 3.5}
    for role, terminals, marker, size in (
        ("source", network.sources, "^", 150),
        ("sink", network.sinks, "s", 130),
    ):
        mark(terminals, s=size, marker=marker, label=role, **hollow)
    axes.legend(
        loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False, markerscale=0.7
    )
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.08)
    axes.set_axis_off()
    return [curve[5] for curve in curves] + [at[node] for node in limited]


def _draw_ranking(axes: Any, network: Network, ranked: list[int], values: Any, shades: Any) -> None:
    places = component_places(network)
    names = [
        f"{style.literal(network.components[i][0], 20)}: {style.literal(places[i], 32)}"
        for i in ranked
    ]
    bars = axes.barh(range(len(ranked)), values[ranked], color=_COLOURS(shades[ranked]), height=0.7)
    axes.bar_label(bars, fmt="%.3g", padding=3, fontsize=8)
    axes.set_yticks(range(len(ranked)), names, fontsize=9)
    axes.set(xticks=[], ylim=(max(len(ranked), 8) - 0.4, -0.6), xmargin=0.3)
    axes.set_title("Birnbaum importance", fontsize=10, loc="left")
    axes.spines[["top", "right", "bottom", "left"]].set_visible(False)
    axes.tick_params(length=0)


def _place_labels(
    figure: Figure, axes: Any, labels: list[tuple[str, Any, dict[str, Any]]], nodes: Iterable[Any]
) -> None:
    """Each label takes the first free place around its spot, and is left out if there is none."""
    canvas: Any = FigureCanvasAgg(figure)
    figure.draw_without_rendering()
    renderer = canvas.get_renderer()
    dots = axes.transData.transform(np.array(list(nodes)))
    taken: list[Bbox] = []
    for text, spot, look in labels:
        label = axes.annotate(
            style.literal(text, 24),
            spot,
            (0, 0),
            textcoords="offset points",
            fontsize=9,
            zorder=5,
            in_layout=False,
            path_effects=[withStroke(linewidth=2.5, foreground="white")],
            **look,
        )
        for x, y in _OFFSETS:
            label.set(
                position=(x, y),
                ha=("right", "center", "left")[int(np.sign(x)) + 1],
                va=("top", "center", "bottom")[int(np.sign(y)) + 1],
            )
            box = label.get_window_extent(renderer).padded(2)
            if (
                not box.count_overlaps(taken)
                and not box.padded(2).count_contains(dots)
                and figure.bbox.contains(box.x0, box.y0)
            ):
                taken.append(box)
                break
        else:
            label.remove()
