"""mfncli's own network files, in YAML or JSON."""

from __future__ import annotations

from mfncli.errors import InputError
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source
from mfncli.formats.tree import read_tree
from mfncli.model import key_advice, limits, validation, values

KEYS = (
    "name",
    "source",
    "sink",
    "terminals",
    "commodities",
    "directed",
    "states",
    "availability",
    "edges",
    "nodes",
    "risks",
)
SCHEMA_KEY = "$schema"  # how a JSON file tells an editor what it is


def read(source: Source, options: ReadOptions) -> Reading:
    tree = read_tree(source, options.with_places)
    if _is_another_programs(tree):
        from mfncli.formats.graphs.json_graphs import read_graph

        return read_graph(tree, options)
    if isinstance(tree, dict) and "networks" in tree:
        raise InputError("this is a suite, not a network; run it with `mfncli suite`", tree)
    if isinstance(tree, dict) and isinstance(tree.get("to", tree.get("target")), dict):
        raise InputError('this is a table by columns; have pandas write it with orient="records"')
    if isinstance(tree, dict):
        tree.pop(SCHEMA_KEY, None)
    fields = values.keyed(tree, "a network file", KEYS, key_advice.for_network)
    if "edges" not in fields and "nodes" in fields:  # supplies and demands at one node need none
        fields["edges"] = []
    if "edges" not in fields:
        raise InputError("the key 'edges' is missing", tree)
    if isinstance(fields["edges"], list) and len(fields["edges"]) > limits.EDGES:
        raise validation.too_many_edges(source.place("under 'edges'"))
    return Reading(fields, own_format=True)


def _is_another_programs(tree: object) -> bool:
    """In our files ``nodes`` is a mapping, and no edge has a ``target``."""
    if isinstance(tree, list):
        return bool(tree) and isinstance(tree[0], dict)
    if not isinstance(tree, dict):
        return False
    edges = tree.get("edges")
    first = edges[0] if isinstance(edges, list) and edges else None
    is_node_link = (
        isinstance(first, dict) and "target" in first and isinstance(tree.get("nodes"), list)
    )
    return is_node_link or not tree.keys().isdisjoint(["links", "elements", "adjacency"])
