"""XML through expat, with no entities and a limit on nesting."""

from __future__ import annotations

import re
from xml.parsers import expat

from mfncli.errors import InputError, quoted
from mfncli.formats.source import Source
from mfncli.located import Place
from mfncli.model import limits

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]{1,40})["']""")


def xml_text(source: Source) -> str:
    declared = _DECLARED_ENCODING.match(source.data)
    encoding = declared[1].decode() if declared else "utf-8"
    if encoding.lower().startswith(("utf", "us-ascii")):
        return source.text()
    try:
        return source.data.decode(encoding)
    except (LookupError, ValueError):
        raise InputError(f"the file isn't in the encoding that it declares, {encoding}") from None


class XmlParser:
    """A subclass handles `start` and `end`, and keeps the open elements in `open`."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.open: list[str] = []
        self.characters: list[str] = []
        self._skipped_lines = 0
        self._expat = expat.ParserCreate()
        self._expat.buffer_text = True
        self._expat.StartElementHandler = self.start
        self._expat.EndElementHandler = self.end
        self._expat.CharacterDataHandler = self.characters.append
        self._expat.EntityDeclHandler = self._expat.SkippedEntityHandler = self._refuse_entity

    def start(self, tag: str, given: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        raise NotImplementedError

    def parse(self, text: str) -> None:
        document = text.lstrip()
        self._skipped_lines = text.count("\n", 0, len(text) - len(document))
        try:
            self._expat.Parse(document, True)
        except expat.ExpatError as error:
            place = self.source.place(error.lineno + self._skipped_lines)
            raise InputError(f"not valid XML: {expat.ErrorString(error.code)}", place) from None

    def enter(self, tag: str) -> str:
        """Open an element, and return its name without a prefix."""
        if len(self.open) == limits.NESTING:
            raise InputError(
                f"elements nest deeper than the limit of {limits.NESTING}", self.here()
            )
        self.open.append(name := tag.rpartition(":")[2])
        return name

    def line(self) -> int:
        return self._expat.CurrentLineNumber + self._skipped_lines

    def here(self) -> Place:
        return self.source.place(self.line())

    def required(self, given: dict[str, str], name: str) -> str:
        if name not in given:
            raise InputError(f"<{self.open[-1]}> has no {name}", self.here())
        return given[name]

    def _refuse_entity(self, name: str, *details: object) -> None:
        raise InputError(f"XML entities such as {quoted(name)} aren't expanded", self.here())
