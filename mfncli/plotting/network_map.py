"""A network's edges, nodes, supplies and demands, shaded by importance."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from mfncli.model.network import Network
from mfncli.plotting import style
from mfncli.plotting.layout import Places
from mfncli.plotting.shading import Shading
from mfncli.rendering import figures

_MOST_UNCROWDED = 150
_MOST_ARROWS = 300
_INK = "#444444"
# Areas, in square points: the most for one marker, and for all those of a kind together.
_LARGEST_MARKER = 260
_ALL_MARKERS = 5000
_LEAST_SUPPLY, _LEAST_DEMAND = 30, 1.5  # a supply has a colour to show


def is_crowded(places: Places) -> bool:
    return len(places.nodes) > _MOST_UNCROWDED


def plain_terminals(network: Network) -> tuple[tuple[str, ...], ...]:
    """The sources, sinks and terminals, but for those that are drawn as supplies or demands.

    With commodities, the last are the nodes that are both a source and a sink.
    """
    if network.commodities:
        sources = dict.fromkeys(its.source for its in network.commodities)
        sinks = dict.fromkeys(its.sink for its in network.commodities)
        return (
            tuple(node for node in sources if node not in sinks),
            tuple(node for node in sinks if node not in sources),
            tuple(node for node in sources if node in sinks),
        )
    return (
        () if network.supplies else network.sources,
        () if network.demands else network.sinks,
        network.terminals,
    )


def draw(axes: Any, network: Network, places: Places, shading: Shading) -> list[Any]:
    """Returns the middle of each component but the risks."""
    at = places.nodes
    fineness = max(min(_MOST_UNCROWDED / len(at), 1) ** 0.5, 0.45)
    middles = _draw_edges(axes, network, at, shading, fineness)
    limited = [at[node.name] for node in network.nodes if node.states]
    first_supply = network.m + len(limited)
    _mark(axes, at.values(), s=min(28, 900 / len(at)), color=_INK, linewidths=fineness**3, zorder=3)
    _mark(
        axes,
        limited,
        s=70 * fineness**3,
        c=shading.colours[network.m : first_supply],
        edgecolors=_INK,
        linewidths=fineness,
        zorder=4,
    )
    sources, sinks, terminals = ([at[node] for node in nodes] for nodes in plain_terminals(network))
    key = []
    if sources:
        key.append(_draw_terminals(axes, "source", sources, "^", 150))
    if network.supplies:
        key.append(_draw_supplies(axes, network, places, shading, first_supply))
    if sinks:
        key.append(_draw_terminals(axes, "sink", sinks, "s", 130))
    if network.demands:
        key.append(_draw_demands(axes, network.demands, at, fineness))
    if terminals:
        role = "source and sink" if network.commodities else "terminal"
        key.append(_draw_terminals(axes, role, terminals, "D", 110))
    axes.legend(handles=key, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.08)
    axes.set_axis_off()
    return [*middles, *limited, *places.supplies]


def _draw_edges(
    axes: Any, network: Network, at: Mapping[str, Any], shading: Shading, fineness: float
) -> list[Any]:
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
    colours, widths = shading.colours, (0.8 + 3.7 * shading.shades) * fineness
    order = np.argsort(shading.values[: network.m], kind="stable")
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
        size = 11 * fineness + 2 * widths[i]
        arrow = {"arrowstyle": "-|>", "color": colours[i], "mutation_scale": size}
        axes.annotate("", curves[i][8], curves[i][7], arrowprops=arrow)
    return [curve[5] for curve in curves]


def _draw_terminals(axes: Any, role: str, spots: Sequence[Any], marker: str, area: float) -> Line2D:
    share = min(12 / len(spots), 1) ** 0.75
    _mark(
        axes,
        spots,
        s=area * share,
        marker=marker,
        facecolors="white",
        edgecolors="black",
        linewidths=1.6 * share**0.5,
        zorder=3.5,
        gid=role,
    )
    return _entry(role, marker, "white", "black")


def _draw_supplies(
    axes: Any, network: Network, places: Places, shading: Shading, first: int
) -> Line2D:
    """Each on a stalk from its node, as on a one-line diagram."""
    supplies, spots = network.supplies, places.supplies
    stalks = [(places.nodes[each.node], spot) for each, spot in zip(supplies, spots, strict=True)]
    axes.add_collection(LineCollection(stalks, colors=_INK, linewidths=0.6))
    amounts = [each.states.capacities[-1] for each in supplies]
    order = np.argsort(shading.values[first : first + len(supplies)], kind="stable")
    _mark(
        axes,
        spots[order],
        s=_areas(amounts, _LEAST_SUPPLY)[order],
        c=shading.colours[first:][order],
        marker="^",
        edgecolors="black",
        linewidths=0.7,
        zorder=4,
        gid="supply",
    )
    return _entry(_sized("supply", amounts), "^", "white", "black")


def _draw_demands(
    axes: Any, demands: Mapping[str, Decimal], at: Mapping[str, Any], fineness: float
) -> Line2D:
    amounts = list(demands.values())
    _mark(
        axes,
        [at[node] for node in demands],
        s=_areas(amounts, _LEAST_DEMAND),
        marker="s",
        facecolors=style.LIGHT,
        edgecolors=style.DARK,
        linewidths=0.8 * fineness**2,
        zorder=2.5 if fineness == 1 else 1.5,  # thousands of them would hide the edges
        gid="demand",
    )
    return _entry(_sized("demand", amounts), "s", style.LIGHT, style.DARK)


def _areas(amounts: Sequence[Decimal], least: float) -> Any:
    """In proportion to the amounts. One with no limit is as large as can be."""
    sizes = np.array(amounts, dtype=float)
    shares = np.minimum(sizes / (sizes[np.isfinite(sizes)].max(initial=0) or 1), 1)
    return np.maximum(shares * min(_LARGEST_MARKER, _ALL_MARKERS / max(shares.sum(), 1)), least)


def _sized(kind: str, amounts: Sequence[Decimal]) -> str:
    least, most = (
        "no limit" if end.is_infinite() else figures.amount(float(end))
        for end in (min(amounts), max(amounts))
    )
    return f"{kind}: {most}" if least == most else f"{kind}: {least} to {most}, by area"


def _mark(axes: Any, spots: Iterable[Any], **look: Any) -> None:
    axes.scatter(*np.reshape(list(spots), (-1, 2)).T, **look)


def _entry(label: str, marker: str, fill: str, outline: str) -> Line2D:
    return Line2D([], [], ls="", marker=marker, ms=8.5, mfc=fill, mec=outline, label=label)
