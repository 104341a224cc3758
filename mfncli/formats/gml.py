"""GML, as in Himsolt's report: nested lists of keys and values.

NetworkX's reader refuses parallel edges and repeated labels, which most real files have.
"""

from __future__ import annotations

import html
import re
from collections.abc import Iterator

from mfncli.errors import InputError, quoted
from mfncli.formats.graph_file import GraphFile
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source
from mfncli.located import Fields, Items, Place, Text, fields_at, text_at
from mfncli.model import limits, validation, values

_TOKEN = re.compile(r'#[^\n]*|"[^"]*"|[^\s\[\]"#]+|\S')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z][A-Za-z0-9]{1,30});")
_EDGE_START = re.compile(r"\bedge\s*\[")
_NETWORKX_LIST_MARK = "_networkx_list_start"


def read(source: Source, options: ReadOptions) -> Reading:
    text = source.text()
    if (
        text.count("edge") > limits.EDGES
        and sum(1 for _ in _EDGE_START.finditer(text)) > limits.EDGES
    ):
        raise validation.too_many_edges(source.place())
    graphs = [value for key, value in _parse(source, text) if key.lower() == "graph"]
    if len(graphs) != 1 or not isinstance(graphs[0], Items):
        raise InputError("a GML file must hold one `graph [ ... ]`", *graphs[1:])

    graph = GraphFile()
    directed = False
    for key, value in graphs[0]:
        kind = key.lower()
        if kind == "directed":
            directed = values.flag(value, "directed")
        elif kind == "node":
            attributes = _attributes(value, kind)
            graph.add_node(_take(attributes, "id", kind), attributes)
        elif kind == "edge":
            attributes = _attributes(value, kind)
            graph.add_edge(
                _take(attributes, "source", kind), _take(attributes, "target", kind), attributes
            )
    return graph.reading(directed, options)


def _tokens(source: Source, text: str) -> Iterator[Text]:
    line, counted = 1, 0
    place = source.place(line)
    for match in _TOKEN.finditer(text):
        if breaks := text.count("\n", counted, counted := match.start()):
            line += breaks
            place = Place(source.name, line)
        token = Text(match[0])
        if token[0] != "#":
            token.place = place
            yield token


def _parse(source: Source, text: str) -> Items:
    """Pairs of a key and its value, which is text or more pairs."""
    lists = [Items()]
    tokens = _tokens(source, text)
    for key in tokens:
        if key == "]" and len(lists) > 1:
            lists.pop()
            continue
        if not key.isalpha() and not _KEY.fullmatch(key):
            raise InputError(f"not valid GML: {quoted(key)} stands where a key should", key)
        value = next(tokens, "]")
        if value in ("]", '"'):
            cause = "has no value" if value == "]" else "has a quote that isn't closed"
            raise InputError(f"not valid GML: {quoted(key)} {cause}", key)
        if value == "[":
            if len(lists) > limits.NESTING:
                raise InputError(f"lists nest deeper than the limit of {limits.NESTING}", key)
            inner = Items()
            inner.place = key.place
            lists[-1].append((key, inner))
            lists.append(inner)
        elif value.startswith('"'):
            plain = _ENTITY.sub(lambda entity: html.unescape(entity[0]), value[1:-1])
            lists[-1].append((key, text_at(plain, key.place)))
        else:
            lists[-1].append((key, value))
    if len(lists) > 1:
        raise InputError("not valid GML: this [ is never closed", lists[-1])
    return lists[0]


def _attributes(pairs: Items | Text, kind: str) -> Fields:
    """A key that is repeated gives a list, which is how NetworkX writes one."""
    if not isinstance(pairs, Items):
        raise InputError(f"{kind} must be a list in [ ]", pairs)
    attributes = fields_at(pairs.place)
    for key, value in pairs:
        if isinstance(value, Items):
            if kind == "node" and key == "graphics":
                for axis, coordinate in value:
                    if axis in ("x", "y"):
                        attributes.setdefault(axis, coordinate)
        elif key not in attributes:
            attributes[key] = [] if value == _NETWORKX_LIST_MARK else value
        elif isinstance(attributes[key], list):
            attributes[key].append(value)
        else:
            attributes[key] = [attributes[key], value]
    return attributes


def _take(attributes: Fields, key: str, kind: str) -> Text:
    value = attributes.pop(key, None)
    if not isinstance(value, Text):
        raise InputError(f"the {kind} needs one {key}", attributes)
    return value
