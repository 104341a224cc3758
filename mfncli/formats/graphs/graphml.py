"""GraphML.

NetworkX's reader loses the order of the edges and their lines, and refuses a graph with both
directed and undirected edges, which the format allows.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import chain

from mfncli.errors import InputError, quoted
from mfncli.formats.graphs.graph_file import Attributes, GraphFile
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source
from mfncli.formats.xml_parser import XmlParser, xml_text
from mfncli.model import limits, validation

_REFUSED = {
    "hyperedge": "a hyperedge has no meaning in a flow network",
    "locator": "a locator points to another file, which won't be opened",
}
_ANONYMOUS = re.compile(r"(d|k|key|[vne]_?)?[0-9]+")  # an id that says nothing, such as d7
_YED_LABELS = ("NodeLabel", "EdgeLabel")
_OWN = "\0"  # before the name of an attribute that no key gives, so that no key's id can be it


def read(source: Source, options: ReadOptions) -> Reading:
    text = xml_text(source)
    if text.count("<edge ") > limits.EDGES:
        raise validation.too_many_edges(source.place())
    parser = _Parser(source)
    parser.parse(text)
    return parser.reading(options)


@dataclass(slots=True)
class _Key:
    name: str
    domain: str
    default: str | None = None


class _Parser(XmlParser):
    """Data is kept by its key's id until the end, since keys may come late or not at all."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._graph = GraphFile(source.place)
        self._keys: dict[str, _Key] = {}
        self._key = ""  # of the open <key> or <data>
        self._owners: list[tuple[dict[str, str], Attributes, int]] = []  # open nodes and edges
        self._edge_defaults: list[bool | None] = []  # of the open graphs
        self._directed: bool | None = None
        self._graph_line = 0
        self._data_depth = 0  # elements that other programs put inside <data> aren't GraphML's
        self._arrows: set[tuple[bool, bool]] = set()  # as yEd draws them, at the tail and the head

    def start(self, tag: str, given: dict[str, str]) -> None:
        name = self.enter(tag)
        if self._data_depth:
            self._start_foreign(name, given)
        elif name == "data":
            self._key, self._data_depth = self.required(given, "key"), len(self.open)
        elif name == "edge" or name == "node":
            if not self._edge_defaults:
                raise InputError(f"<{name}> is outside any <graph>", self.here())
            for key in ("id",) if name == "node" else ("source", "target"):
                self.required(given, key)
            self._owners.append((given, {}, self.line()))
        elif name == "key":
            self._key = self.required(given, "id")
            self._keys[self._key] = _Key(given.get("attr.name", self._key), given.get("for", "all"))
        elif name == "default":
            self._data_depth = len(self.open)
        elif name == "graph":
            self._start_graph(given)
        elif name in _REFUSED:
            raise InputError(_REFUSED[name], self.here())
        self.characters.clear()

    def _start_foreign(self, name: str, given: dict[str, str]) -> None:
        if self.open[-2] in _YED_LABELS:  # its text comes before its other elements
            self._note_label()
        if name == "Arrows":
            self._arrows.add((given.get("source", "none") != "none", given.get("target") != "none"))

    def _start_graph(self, given: dict[str, str]) -> None:
        if self._graph_line and not self._edge_defaults:
            raise InputError("a second graph starts here; a file must hold one", self.here())
        default = given.get("edgedefault", "").strip().lower()
        if default not in ("directed", "undirected", ""):
            raise InputError('edgedefault must be "directed" or "undirected"', self.here())
        outer = self._edge_defaults[-1] if self._edge_defaults else None
        self._edge_defaults.append(default == "directed" if default else outer)
        self._directed = self._edge_defaults[0]
        self._graph_line = self._graph_line or self.line()

    def end(self, tag: str) -> None:
        depth, name = len(self.open), self.open.pop()
        if depth == self._data_depth:
            self._data_depth = 0
            self._note_data(name, "".join(self.characters))
        elif self._data_depth:
            if name in _YED_LABELS:
                self._note_label()
            self.characters.clear()
        elif name == "edge":
            given, data, line = self._owners.pop()
            if "directed" in given:
                data[_OWN + "directed"] = given["directed"]
            elif self._edge_defaults[-1] != self._directed:
                data[_OWN + "default"] = str(self._edge_defaults[-1])
            self._graph.add_edge(given["source"], given["target"], data, line)
        elif name == "node":
            given, data, line = self._owners.pop()
            self._graph.add_node(given["id"], data, line)
        elif name == "graph":
            self._edge_defaults.pop()

    def _note_label(self) -> None:
        if self._owners and (text := "".join(self.characters).strip()):
            self._owners[-1][1].setdefault(_OWN + "label", text)

    def _note_data(self, element: str, text: str) -> None:
        parent = self.open[-1] if self.open else None
        if element == "default" and parent == "key":
            self._keys[self._key].default = text
        elif element == "data" and (parent == "edge" or parent == "node"):
            first = self._owners[-1][1].setdefault(self._key, text)
            if first is not text and first.strip() != text.strip():
                raise InputError(f"{quoted(self._name(self._key))} is given twice", self.here())

    def _name(self, key: str) -> str:
        return self._keys[key].name if key in self._keys else key

    def _name_attributes(self, items: Collection[Attributes], domain: str) -> None:
        names = {key: self._name(key) for key in dict.fromkeys(chain.from_iterable(items))}
        for key in names:
            if _ANONYMOUS.fullmatch(key) and key not in self._keys:
                self._graph.warnings.append(f"the key {key!r} isn't declared, so it has no name")
        are_plain = len(set(names.values())) == len(names) and _OWN not in "".join(names)
        defaults = {
            key.name: key.default
            for key in reversed(self._keys.values())
            if key.default is not None and key.domain in (domain, "all")
        }
        for data in items:
            named = (
                {names[key]: text for key, text in data.items()}
                if are_plain
                else self._merged(data, names)
            )
            data.clear()
            data.update({**defaults, **named} if defaults else named)

    def _merged(self, data: Attributes, names: dict[str, str]) -> Attributes:
        """NetworkX declares an attribute once for each type that it has."""
        named: Attributes = {}
        for key, text in data.items():
            if key[:1] != _OWN and str(named.setdefault(names[key], text)).strip() != text.strip():
                raise InputError(f"{quoted(names[key])} is given twice")
        for own, name in (("label", "label"), ("default", "directed")):
            if _OWN + own in data:
                named.setdefault(name, data[_OWN + own])
        if _OWN + "directed" in data:
            named["directed"] = data[_OWN + "directed"]
        return named

    def reading(self, options: ReadOptions) -> Reading:
        graph = self._graph
        if not self._graph_line:
            raise InputError("there is no <graph> in it")
        self._name_attributes(graph.nodes.values(), "node")
        self._name_attributes(graph.edges, "edge")
        if options.directed is None and self._directed and self._arrows - {(False, True)}:
            graph.warnings.append(
                "the file says that its edges are directed, and they are read so, though some are "
                "drawn with no arrow or one the other way; pass --directed or --undirected"
            )
        reading = graph.reading(self._directed, options)
        says = reading.description["edges"].columns.get("directed", [None] * len(graph.edges))
        if self._directed is None and options.directed is None and None in says:
            raise InputError(
                "<graph> has no edgedefault to say whether its edges are directed; pass --directed "
                "or --undirected",
                self.source.place(self._graph_line),
            )
        return reading
