"""GEXF, which Gephi writes."""

from __future__ import annotations

from mfncli.errors import InputError, quoted
from mfncli.formats.graphs.graph_file import Attributes, GraphFile
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source
from mfncli.formats.xml_parser import XmlParser, xml_text
from mfncli.model import limits, validation

_EDGE_TYPES = {"directed": True, "undirected": False, "mutual": False}
_TIMES = ("start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals")


def read(source: Source, options: ReadOptions) -> Reading:
    text = xml_text(source)
    if text.count("<edge ") > limits.EDGES:
        raise validation.too_many_edges(source.place())
    parser = _Parser(source)
    parser.parse(text)
    if parser.directed is None:
        raise InputError("there is no <graph> in it")
    if parser.changes_in_time:
        parser.graph.warnings.append("the graph changes over time; all its parts are read at once")
    return parser.graph.reading(parser.directed, options)


class _Parser(XmlParser):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.graph = GraphFile(source.place)
        self.directed: bool | None = None
        self.changes_in_time = False
        self._titles: dict[tuple[str, str], str] = {}  # by class and id
        self._defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
        self._class = self._title = ""  # of the open <attributes> and <attribute>
        self._owners: list[tuple[str, Attributes, Attributes]] = []  # with what they were given

    def start(self, tag: str, given: dict[str, str]) -> None:
        name = self.enter(tag)
        self.characters.clear()
        if name == "attvalue" and self._owners:
            self._note_value(given)
        elif name in ("node", "edge"):
            self._start_part(name, given)
        elif name == "position" and self._owners:
            for axis in given.keys() & {"x", "y"}:
                self._owners[-1][1].setdefault(axis, given[axis])
        elif name == "attributes":
            self._class = given.get("class", "node")
        elif name == "attribute":
            key = self.required(given, "id")
            self._title = self._titles[self._class, key] = given.get("title", key)
        elif name == "graph":
            if self.directed is not None:
                raise InputError("a second graph starts here; a file must hold one", self.here())
            self.directed = self._is_directed(given.get("defaultedgetype", "undirected"))
        elif name == "spell":
            self.changes_in_time = True

    def end(self, tag: str) -> None:
        name = self.open.pop()
        if name in ("node", "edge"):
            self._owners.pop()
        elif name == "default" and self._class in self._defaults:
            self._defaults[self._class][self._title] = "".join(self.characters)

    def _is_directed(self, kind: str) -> bool:
        if kind.strip().lower() not in _EDGE_TYPES:
            cause = f"an edge's type is directed, undirected or mutual, not {quoted(kind)}"
            raise InputError(cause, self.here())
        return _EDGE_TYPES[kind.strip().lower()]

    def _start_part(self, name: str, given: dict[str, str]) -> None:
        attributes: Attributes = {key: given[key] for key in ("label", "weight") if key in given}
        attributes.update(self._defaults[name])
        self.changes_in_time |= not given.keys().isdisjoint(_TIMES)
        self._owners.append((name, attributes, {}))
        if name == "node":
            self.graph.add_node(self.required(given, "id"), attributes, self.line())
            return
        if "type" in given:
            attributes["directed"] = str(self._is_directed(given["type"]))
        tail, head = self.required(given, "source"), self.required(given, "target")
        self.graph.add_edge(tail, head, attributes, self.line())

    def _note_value(self, given: dict[str, str]) -> None:
        kind, attributes, own = self._owners[-1]
        key = given.get("id") or self.required(given, "for")
        title, value = self._titles.get((kind, key), key), self.required(given, "value")
        if own.setdefault(title, value) != value:
            raise InputError(f"{quoted(title)} has several values, as over time", self.here())
        attributes[title] = value
