"""mfncli's own network files, in YAML or JSON."""

from __future__ import annotations

from mfncli.errors import InputError
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source
from mfncli.formats.yaml_tree import read_tree
from mfncli.model import values

KEYS = ("name", "source", "sink", "directed", "states", "availability", "edges", "nodes")
SCHEMA_KEY = "$schema"  # how a JSON file tells an editor what it is


def read(source: Source, options: ReadOptions) -> Reading:
    tree = read_tree(source)
    if isinstance(tree, dict) and "networks" in tree:
        raise InputError("this is a suite, not a network; run it with `mfncli suite`", tree)
    if isinstance(tree, dict):
        tree.pop(SCHEMA_KEY, None)
    fields = values.keyed(tree, "a network file", KEYS)
    if "edges" not in fields:
        raise InputError("the key 'edges' is missing", tree)
    return Reading(fields, own_format=True)
