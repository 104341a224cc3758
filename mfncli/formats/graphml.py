"""GraphML, through expat.

NetworkX's reader loses the order of the edges and their lines, and refuses a graph with both
directed and undirected edges, which the format allows.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from xml.parsers import expat

from mfncli.errors import InputError, quoted
from mfncli.formats.graph_file import GraphFile
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source
from mfncli.located import Fields, Place, Text, fields_at, text_at
from mfncli.model import limits, validation

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]{1,40})["']""")
_REFUSED = {
    "hyperedge": "a hyperedge has no meaning in a flow network",
    "locator": "a locator points to another file, which won't be opened",
}


def read(source: Source, options: ReadOptions) -> Reading:
    text = _text(source)
    if text.count("<edge ") > limits.EDGES:
        raise validation.too_many_edges(source.place())
    return _Parser(source).parse(text, options)


def _text(source: Source) -> str:
    declared = _DECLARED_ENCODING.match(source.data)
    encoding = declared[1].decode() if declared else "utf-8"
    if encoding.lower().startswith(("utf", "us-ascii")):
        return source.text()
    try:
        return source.data.decode(encoding)
    except (LookupError, ValueError):
        raise InputError(f"the file isn't in the encoding that it declares, {encoding}") from None


@dataclass(slots=True)
class _Key:
    name: str
    domain: str
    default: Text | None = None


@dataclass(slots=True)
class _Element:
    tag: str
    given: dict[str, str]  # its XML attributes
    place: Place
    data: Fields | None = None  # of a node or an edge


class _Parser:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._graph = GraphFile()
        self._keys: dict[str, _Key] = {}
        self._open: list[_Element] = []
        self._edge_defaults: list[bool] = []  # of the open graphs
        self._directed: bool | None = None
        self._characters: list[str] = []
        self._inside_data = 0  # elements that other programs put inside <data> aren't GraphML's
        self._skipped_lines = 0
        self._expat = expat.ParserCreate()
        self._expat.buffer_text = True
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._characters.append
        self._expat.EntityDeclHandler = self._expat.SkippedEntityHandler = self._refuse_entity

    def parse(self, text: str, options: ReadOptions) -> Reading:
        document = text.lstrip()
        self._skipped_lines = text.count("\n", 0, len(text) - len(document))
        try:
            self._expat.Parse(document, True)
        except expat.ExpatError as error:
            place = self._source.place(error.lineno + self._skipped_lines)
            raise InputError(f"not valid XML: {expat.ErrorString(error.code)}", place) from None
        if self._directed is None:
            raise InputError("there is no <graph> in it")
        return self._graph.reading(self._directed, options)

    def _here(self) -> Place:
        return self._source.place(self._expat.CurrentLineNumber + self._skipped_lines)

    def _refuse_entity(self, name: str, *details: object) -> None:
        raise InputError(f"XML entities such as {quoted(name)} aren't expanded", self._here())

    def _start(self, tag: str, given: dict[str, str]) -> None:
        if len(self._open) + self._inside_data == limits.NESTING:
            raise InputError(
                f"elements nest deeper than the limit of {limits.NESTING}", self._here()
            )
        self._characters.clear()
        if self._inside_data or (self._open and self._open[-1].tag in ("data", "default")):
            self._inside_data += 1
            return
        element = _Element(tag.rpartition(":")[2], given, self._here())
        if element.tag in ("node", "edge"):
            if not self._edge_defaults:
                raise InputError(f"<{element.tag}> is outside any <graph>", element.place)
            element.data = fields_at(element.place)
        elif element.tag == "key":
            key = _required(element, "id")
            self._keys[key] = _Key(given.get("attr.name", key), given.get("for", "all"))
        elif element.tag == "graph":
            self._start_graph(element)
        elif element.tag in _REFUSED:
            raise InputError(_REFUSED[element.tag], element.place)
        self._open.append(element)

    def _start_graph(self, element: _Element) -> None:
        if self._directed is not None and not self._edge_defaults:
            raise InputError("a second graph starts here; a file must hold one", element.place)
        default = element.given.get("edgedefault", "").strip().lower()
        if default not in ("directed", "undirected"):
            raise InputError('<graph> needs edgedefault="directed" or "undirected"', element.place)
        self._edge_defaults.append(default == "directed")
        self._directed = self._edge_defaults[0]

    def _end(self, tag: str) -> None:
        if self._inside_data:
            self._inside_data -= 1
            if tag.endswith(":NodeLabel"):  # how yEd labels a node
                self._note_label()
            self._characters.clear()
            return
        element = self._open.pop()
        parent = self._open[-1] if self._open else element
        if element.tag == "data" and parent.data is not None:
            self._note_data(element, parent.data)
        elif element.tag == "default" and parent.tag == "key":
            self._keys[parent.given["id"]].default = text_at(
                "".join(self._characters), element.place
            )
        elif element.tag == "graph":
            self._edge_defaults.pop()
        elif element.data is not None:
            self._finish(element, element.data)

    def _note_label(self) -> None:
        owner = self._open[-2].data if len(self._open) > 1 else None
        if owner is not None:
            owner.setdefault("label", "".join(self._characters))

    def _note_data(self, element: _Element, data: Fields) -> None:
        key = self._keys.get(element.given.get("key", ""))
        if key is None:
            raise InputError(
                f"the key {quoted(_required(element, 'key'))} isn't declared", element.place
            )
        text = text_at("".join(self._characters), element.place)
        if data.setdefault(key.name, text).strip() != text.strip():
            raise InputError(f"{quoted(key.name)} is given twice", text)

    def _finish(self, element: _Element, data: Fields) -> None:
        for key in self._keys.values():
            if key.default is not None and key.domain in (element.tag, "all"):
                data.setdefault(key.name, key.default)
        if element.tag == "node":
            self._graph.add_node(_required(element, "id"), data)
            return
        if "directed" in element.given:
            data["directed"] = _required(element, "directed")
        elif self._edge_defaults[-1] != self._directed:
            data.setdefault("directed", self._edge_defaults[-1])
        self._graph.add_edge(_required(element, "source"), _required(element, "target"), data)


def _required(element: _Element, name: str) -> Text:
    if name not in element.given:
        raise InputError(f"<{element.tag}> has no {name}", element.place)
    return text_at(element.given[name], element.place)
