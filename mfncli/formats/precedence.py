"""Which holds, where one place gives terminals or commodities and another what they replace.

The places are the layers of a description, from a suite's defaults up to the command line. The
highest one that speaks wins. What one layer says against itself is left for `Network` to refuse.
So is what lies over commodities: they are a question of their own, and are never set aside.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any

from mfncli.located import Null, fields_at, place_of

Layers = Sequence[Mapping[str, Any]]
ENDS = ("source", "sink")
AMOUNTS = ("supply", "demand")


def rank(layers: Layers, *keys: str) -> int:
    """Of the highest layer that has any of the keys, or -1."""
    found = (i for i, layer in enumerate(layers) for key in keys if layer.get(key) is not None)
    return max(found, default=-1)


def merged(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """Without any source, sink or terminals that lie under what takes their place."""
    whole = {key: value for layer in layers for key, value in layer.items()}
    commodities = rank(layers, "commodities")
    if commodities >= 0:
        under = [key for key in (*ENDS, "terminals") if rank(layers, key) < commodities]
        return {key: value for key, value in whole.items() if key not in under}
    terminals = rank(layers, "terminals")
    if rank(layers, *ENDS) > terminals:
        whole.pop("terminals", None)
        return whole
    overridden = [end for end in ENDS if rank(layers, end) < terminals]
    return {key: value for key, value in whole.items() if key not in overridden}


def stand_in(given: Mapping[str, Any]) -> str | None:
    """The key that takes the place of source and sink, if any does."""
    return next((key for key in ("commodities", "terminals") if given.get(key) is not None), None)


def amounts(nodes: object) -> dict[tuple[Any, str], Any]:
    """The supplies and demands of a ``nodes`` that has not been checked yet."""
    return {
        (name, key): value
        for name, node in (nodes.items() if isinstance(nodes, Mapping) else ())
        for key, value in (node.items() if isinstance(node, Mapping) else ())
        if _is_amount(key) and value is not None and not isinstance(value, Null)
    }


def without_amounts(nodes: Any) -> Any:
    bare = copy(nodes) if isinstance(nodes, dict) else dict(nodes)
    for name, _ in amounts(nodes):
        kept = {key: value for key, value in nodes[name].items() if not _is_amount(key)}
        bare[name] = fields_at(place_of(nodes[name]), kept)
    return bare


def _is_amount(key: object) -> bool:
    return str(key).strip().lower() in AMOUNTS
