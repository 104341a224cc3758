"""A graph's own attributes, read as the keys of a network file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from mfncli.formats import precedence
from mfncli.formats.attributes.node_roles import are_counted
from mfncli.formats.graphs.graph_file import GraphFile
from mfncli.formats.precedence import ENDS
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.model import values
from mfncli.model.networkx_graphs import LIFETIMES_MEANT, TERMINALS_PICK
from mfncli.model.terminals import means_all
from mfncli.model.validation import COMMODITY_NEEDS

GRAPH_KEYS = ("name", *ENDS, "terminals", "states", "availability")
_ROLES = (*ENDS, "terminals", "commodities")


def read_with_keys(
    graph: GraphFile, directed: bool | None, options: ReadOptions, own: Mapping[str, Any]
) -> tuple[Reading, dict[str, Any]]:
    """Also gives the keys among `own`. Those that say where flow runs count as given."""
    keys = {key: own[key] for key in GRAPH_KEYS if key in own}
    # `to_networkx` writes an empty source and sink beside terminals, and so leaves no doubt.
    empty = [end for end in ENDS if isinstance(keys.get(end), list) and not keys[end]]
    doubt = _doubt(keys, empty)
    for key in ["terminals"] if doubt or keys.get("terminals") is None else empty:
        keys.pop(key, None)
    unheeded = _doubt_commodities(own.get("commodities"), keys, empty, options)
    if unheeded is None:
        keys = {key: its for key, its in keys.items() if key not in empty}
        keys["commodities"] = own["commodities"]
    stated = {key: keys[key] for key in _ROLES if keys.get(key) is not None}
    given = precedence.merged(options.given, stated, options.overrides)
    picks = values.as_flag(own.get(TERMINALS_PICK)) is True
    meant = values.as_flag(own.get(LIFETIMES_MEANT)) is True
    if "availability" in keys:
        given = {"availability": keys["availability"], **given}
    if has_risks := _are_risks(own.get("risks")):
        keys["risks"] = own["risks"]
        graph.order_by_keys()  # since a hit may name an edge by its place
    options = replace(options, given=given, terminals_pick=picks, lifetimes_meant=meant)
    reading = graph.reading(directed, options)
    if not has_risks and isinstance(own.get("risks"), str | list | dict) and own["risks"]:
        reading.warnings.append("the graph's 'risks' is ignored, since it is no list with 'hits'")
    if unheeded:
        reading.warnings.append(f"the graph's 'commodities' is ignored, since {unheeded}")
    if precedence.rank([options.overrides], *_ROLES) < 0:
        nodes, stand_in = reading.description["nodes"], precedence.stand_in(keys)
        if doubt:
            reading.warnings.append(f"the graph's 'terminals' is ignored, since {doubt}")
        elif stand_in and not empty and are_counted(nodes):
            reading.warnings.append(
                f"the graph's {stand_in!r} takes the place of nodes 1 and {len(nodes)} as source "
                f"and sink; to keep those, pass --source 1 --sink {len(nodes)}"
            )
    return reading, keys


def _are_risks(given: object) -> bool:
    """And not another program's attribute of that name."""
    return isinstance(given, list | tuple) and any(
        isinstance(item, Mapping) and "hits" in item for item in given
    )


def _doubt_commodities(
    given: object, keys: Mapping[str, Any], empty: list[str], options: ReadOptions
) -> str | None:
    """Why ``commodities`` may be another program's attribute; empty where it surely is."""
    if not (isinstance(given, list | tuple) and any(isinstance(item, Mapping) for item in given)):
        return ""
    if len(empty) == len(ENDS):
        return None
    if not any(isinstance(item, Mapping) and item.keys() >= {*COMMODITY_NEEDS} for item in given):
        return "none has a source, a sink and a demand"
    if precedence.rank([options.given, keys], *ENDS, "terminals") >= 0:
        return "a source, a sink or terminals are given"
    return None


def _doubt(keys: Mapping[str, Any], empty: list[str]) -> str | None:
    """Why ``terminals`` may be another program's attribute, which must not disturb the rest."""
    terminals = keys.get("terminals")
    if terminals is None:
        return None
    if not (means_all(terminals) or values.is_sequence(terminals)):
        return "it is neither 'all' nor a list"
    if isinstance(terminals, list) and not terminals:
        return "it is empty"
    ends = [end for end in ENDS if keys.get(end) is not None and end not in empty]
    return f"it has a {ends[0]} too" if ends else None
