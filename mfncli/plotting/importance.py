"""The network, coloured by Birnbaum importance, beside the ranking."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from mfncli.analyses.importance import Importance
from mfncli.model.network import Network
from mfncli.plotting import layout, network_map, ranking, style
from mfncli.plotting.labels import Label, place_labels
from mfncli.plotting.shading import Shading
from mfncli.rendering import figures

_RANKED = 12
_MOST_NODES_NAMED = 25
_MOST_COMMODITIES_NAMED = 6


def draw(found: Importance) -> Figure:
    network = found.network
    name = style.literal(network.name) + figures.when(
        found.at, found.limits, len(network.commodities)
    )
    title = f"{name}: what matters to $R_{{{figures.amount(found.d)}}}$"
    figure = style.new_figure(
        title + ("" if found.status == "exact" else f" ({found.status})"), 11.5, 5.6
    )
    map_axes, rank_axes = figure.subplots(1, 2, width_ratios=[5, 2])
    values = np.array(
        [part.birnbaum for part in found.components] or [0.0] * len(network.components)
    )
    shading, places = Shading(values), layout.arrange(network)
    spots = network_map.draw(map_axes, network, places, shading)
    figure.colorbar(
        shading.key,
        ax=map_axes,
        location="bottom",
        shrink=0.5,
        aspect=35,
        label="Birnbaum importance",
        ticks=shading.ticks,
    )
    ranked = [i for i in found.ranking()[:_RANKED] if values[i] > 0]
    ranking.draw(rank_axes, found, ranked, shading)

    ranked = [i for i in ranked if i < len(spots)]  # a risk has no one place on the map
    terminals, others = _node_labels(network, places)
    look = {"color": style.DARK, "fontstyle": "italic"}
    outward = np.zeros((len(spots), 2))  # between a supply and its node, a name could be either's
    for i, supply in enumerate(network.supplies, len(spots) - len(places.supplies)):
        outward[i] = spots[i] - places.nodes[supply.node]
    parts = [Label(network.components[i][0], spots[i], look, outward[i]) for i in ranked]
    # A crowded map has no room between its nodes, so there a label may cover the dots.
    dots = [*places.nodes.values(), *places.supplies]
    kept_clear = [spots[i] for i in ranked] if network_map.is_crowded(places) else dots
    place_labels(figure, map_axes, [*terminals, *parts, *others], kept_clear)
    return figure


def _node_labels(network: Network, places: layout.Places) -> tuple[list[Label], list[Label]]:
    """Those of the terminals of each kind, where they are few; and the rest, likewise."""
    at = places.nodes
    names = {node.name: node.label or node.name for node in network.nodes if node.name in at}
    bold = {
        node
        for nodes in network_map.plain_terminals(network)
        if len(nodes) <= _MOST_NODES_NAMED
        for node in nodes
    }
    if len(network.commodities) <= _MOST_COMMODITIES_NAMED:
        for node in bold:
            own = [its.name for its in network.commodities if node in (its.source, its.sink)]
            names[node] += f" ({', '.join(own)})" * bool(own)
    rest = [node for node in names if node not in bold] if len(names) <= _MOST_NODES_NAMED else []
    return (
        [Label(names[node], at[node], {"fontweight": "bold"}) for node in sorted(bold)],
        [Label(names[node], at[node], {}) for node in rest],
    )
