"""GML, as in Himsolt's report: nested lists of keys and values.

NetworkX's reader refuses parallel edges and repeated labels, which most real files have.
"""

from __future__ import annotations

import html
import re
from array import array
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from mfncli.errors import InputError, blaming, quoted
from mfncli.formats.attributes.nodes import node_field
from mfncli.formats.graphs.graph_file import Attributes, GraphFile
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source
from mfncli.located import Place
from mfncli.model import distributions, limits, validation, values

_TOKEN = re.compile(r'[^\s\[\]"#]+|"[^"]*"|#[^\n]*|\S')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z][A-Za-z0-9]{1,30});")
_EDGE_START = re.compile(r"\bedge\s*\[")
_INTEGER = re.compile(r"[+-]?[0-9]{1,30}")
_NETWORKX_LIST_MARK = "_networkx_list_start"


class _List(list[tuple[str, Any]]):
    """Pairs of a key and its value, which is text or another list."""

    __slots__ = ("mark",)
    mark: int  # the index of its key among the tokens


class _Tokens:
    def __init__(self, source: Source, text: str) -> None:
        self._source = source
        self._text = text
        self.all = _TOKEN.findall(text)
        if "#" in text:
            self.all = [token for token in self.all if token[0] != "#"]

    @cached_property
    def _lines(self) -> array[int]:
        lines, line, counted = array("i"), 1, 0
        for match in _TOKEN.finditer(self._text):
            line += self._text.count("\n", counted, counted := match.start())
            if match[0][0] != "#":
                lines.append(line)
        return lines

    def place(self, index: int) -> Place:
        return self._source.place(self._lines[index])


def read(source: Source, options: ReadOptions) -> Reading:
    text = source.text()
    if (
        text.count("edge") > limits.EDGES
        and sum(1 for _ in _EDGE_START.finditer(text)) > limits.EDGES
    ):
        raise validation.too_many_edges(source.place())
    tokens = _Tokens(source, text)
    graphs = [value for key, value in _parse(tokens) if key.lower() == "graph"]
    if len(graphs) != 1 or not isinstance(graphs[0], _List):
        others = [tokens.place(each.mark) for each in graphs[1:2] if isinstance(each, _List)]
        raise InputError("a GML file must hold one `graph [ ... ]`", *others)

    graph = GraphFile(tokens.place)
    directed = False
    for key, value in graphs[0]:
        kind = key.lower()
        if kind == "directed":
            with blaming(tokens.place(graphs[0].mark) if values.as_flag(value) is None else None):
                directed = values.flag(value, "directed")
        elif kind == "edge" or kind == "node":
            if not isinstance(value, _List):
                raise InputError(f"{kind} must be a list in [ ]", tokens.place(graphs[0].mark))
            attributes = _attributes(value, kind, tokens)
            keys = ("source", "target") if kind == "edge" else ("id",)
            ends = [attributes.pop(key, None) for key in keys]
            if ends == [None]:
                continue  # the report lets a node that is on no edge do without an id
            for key, end in zip(keys, ends, strict=True):
                if not isinstance(end, str):
                    raise InputError(f"the {kind} needs one {key}", tokens.place(value.mark))
            if kind == "edge":
                graph.add_edge(str(ends[0]), str(ends[1]), attributes, value.mark)
            else:
                graph.add_node(str(ends[0]), attributes, value.mark)
    _match_integers(graph)
    return graph.reading(directed, options)


def _parse(tokens: _Tokens) -> _List:
    lists = [current := _List()]
    stream: Iterator[tuple[int, str]] = enumerate(tokens.all)
    for index, key in stream:
        if key == "]" and len(lists) > 1:
            lists.pop()
            current = lists[-1]
            continue
        if not key.isalpha() and not _KEY.fullmatch(key):
            cause = f"{quoted(key)} stands where a key should"
            raise InputError(f"not valid GML: {cause}", tokens.place(index))
        _, value = next(stream, (0, "]"))
        if value[0] not in '"[]':
            current.append((key, value))
        elif value == "[":
            if len(lists) > limits.NESTING:
                cause = f"lists nest deeper than the limit of {limits.NESTING}"
                raise InputError(cause, tokens.place(index))
            current.append((key, current := _List()))
            current.mark = index
            lists.append(current)
        elif len(value) == 1:
            cause = "has no value" if value == "]" else "has a quote that isn't closed"
            raise InputError(f"not valid GML: {quoted(key)} {cause}", tokens.place(index))
        elif "&" in value:
            current.append((key, _ENTITY.sub(lambda entity: html.unescape(entity[0]), value[1:-1])))
        else:
            current.append((key, value[1:-1]))
    if len(lists) > 1:
        raise InputError("not valid GML: this [ is never closed", tokens.place(current.mark))
    return lists[0]


def _attributes(pairs: _List, kind: str, tokens: _Tokens) -> Attributes:
    """A key that is repeated gives a list, which is how NetworkX writes one."""
    attributes: Attributes = {}
    for key, value in pairs:
        if type(value) is _List:
            _note_list(attributes, key, value, kind, tokens)
        elif key not in attributes:
            attributes[key] = [] if value == _NETWORKX_LIST_MARK else value
        elif isinstance(attributes[key], list):
            attributes[key].append(value)
        else:
            attributes[key] = [attributes[key], value]
    return attributes


def _note_list(attributes: Attributes, key: str, pairs: _List, kind: str, tokens: _Tokens) -> None:
    if key == "graphics":
        for axis, value in pairs if kind == "node" else ():
            if axis in ("x", "y"):
                attributes.setdefault(axis, value)
    elif key == "lifetime":
        for part, value in pairs:
            if type(value) is not _List:
                attributes.setdefault(f"lifetime_{part}", value)
    elif node_field(key) in distributions.KEYS:
        hint = f"; write p0, p1, ... straight into the {kind}" * (node_field(key) == "states")
        raise InputError(f"{key} can't be a list in [ ]{hint}", tokens.place(pairs.mark))


def _match_integers(graph: GraphFile) -> None:
    """An id is an integer, so 01 and +1 are 1."""
    if not graph.nodes.keys() >= {*graph.tails, *graph.heads}:
        by_value = {int(name): name for name in graph.nodes if _INTEGER.fullmatch(name)}
        for ends in (graph.tails, graph.heads):
            for i, end in enumerate(ends):
                if end not in graph.nodes and _INTEGER.fullmatch(end):
                    ends[i] = by_value.get(int(end), end)
