"""YAML as located text, lists and mappings.

PyYAML's own loaders read ``no`` as false, ``010`` as 8 and ``1e-3`` as text, let a repeated key
win silently, and forget line numbers. So this builds the tree from the parser's events, and leaves
each scalar as text for validation to read by its role.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import yaml

from mfncli.errors import InputError, quoted
from mfncli.formats.source import Source
from mfncli.located import Fields, Items, Null, Place, Text
from mfncli.model import limits

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_TAGS = {"str", "int", "float", "bool", "null", "seq", "map", "python/tuple"}
_MERGE_KEY = "<<"
_SURROGATE_PAIR = re.compile(r"(?<!\\)\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}")
_TABS_BEFORE_NOTHING = re.compile(r"(?m)^ *\t[ \t]*(?=#|$)")
_TAB_AFTER_DASH = re.compile(r"(?m)^( *-) *\t[ \t]*")
_STARTS = (yaml.SequenceStartEvent, yaml.MappingStartEvent)
_ENDS = (yaml.SequenceEndEvent, yaml.MappingEndEvent)


class _Merge(Text):
    """The merge key, as against a name that is written the same in quotes."""

    __slots__ = ()


_PLAIN_WORDS: dict[str, type[Text]] = {
    _MERGE_KEY: _Merge,
    **dict.fromkeys(["", "~", "null", "Null", "NULL"], Null),
}


def read_yaml(source: Source, text: str) -> Any:
    if text.lstrip().startswith("{"):
        # JSON may be indented by tabs and may escape a character in two halves; YAML may not.
        text = _SURROGATE_PAIR.sub(lambda pair: json.loads(f'"{pair[0]}"'), text.lstrip(" \t"))
    if "\t" in text:  # YAML allows these tabs, and its parser doesn't
        text = _TAB_AFTER_DASH.sub(r"\1 ", _TABS_BEFORE_NOTHING.sub("", text))
    try:
        if max(text.count("[") + text.count("{"), text.count("- ")) > limits.EDGES:
            _refuse_long_lists(_events(text), source)
        return _TreeBuilder(source).build(_events(text))
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, source) from None
    except yaml.YAMLError as error:
        found = re.search("[\0-\x08\x0b-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]", text)
        line = text.count("\n", 0, found.start()) + 1 if found else None
        cause = f"the control character {found[0]!r} isn't allowed" if found else str(error)
        raise InputError(cause, source.place(line)) from None


def _events(text: str) -> Iterator[Any]:
    return iter(_LOADER(text).get_event, None)


def _syntax_error(error: yaml.MarkedYAMLError, text: str, source: Source) -> InputError:
    lines = text.split("\n")
    line = min(error.problem_mark.line if error.problem_mark else 0, len(lines) - 1)
    cause = f"not valid YAML or JSON: {error.problem}"
    if error.context_mark and error.context_mark.line != line:
        cause += f" ({error.context} from line {error.context_mark.line + 1})"
    if "anchor" in (error.context or "") or "alias" in (error.context or ""):
        cause += "; the name of an anchor may have only letters, digits, - and _"
    elif lines[line].lstrip(" ").startswith("\t"):
        cause += "; indent with spaces, not tabs"
    elif "\t" in lines[line]:
        cause += "; the line has a tab, where a space may be needed"
    return InputError(cause, source.place(line + 1))


def _too_deep(place: Place) -> InputError:
    return InputError(f"lists and mappings nest deeper than the limit of {limits.NESTING}", place)


def _refuse_long_lists(events: Iterator[Any], source: Source) -> None:
    """A first pass that keeps nothing, so that refusing a huge file takes little memory."""
    room = [limits.EDGES]
    for event in events:
        kind = type(event)
        if kind in _ENDS:
            room.pop()
            continue
        room[-1] -= 1
        if room[-1] < 0:
            raise InputError(
                f"there are more edges or other items than the limit of {limits.EDGES:,}",
                source.place(event.start_mark.line + 1),
            )
        if kind in _STARTS:
            room.append(limits.EDGES if kind is yaml.SequenceStartEvent else 2 * limits.NODES)
            if len(room) > limits.NESTING + 1:
                raise _too_deep(source.place(event.start_mark.line + 1))


@dataclass(slots=True)
class _Open:
    """A list or mapping that has not ended yet."""

    start: Any
    place: Place
    values_before: int
    items: Items = field(default_factory=Items)


class _TreeBuilder:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._anchors: dict[str, tuple[Any, int]] = {}  # the value, and how many values it holds
        self._values = 0
        self._aliased = 0

    def build(self, events: Iterator[Any]) -> Any:
        stack: list[_Open] = []
        items = documents = Items()
        place = self._source.place(0)
        for event in events:
            kind = type(event)
            if kind in _ENDS:
                value = self._close(stack.pop())
                items = stack[-1].items if stack else documents
                items.append(value)
                continue
            if (line := event.start_mark.line + 1) != place.where:
                place = self._source.place(line)
            if kind is yaml.ScalarEvent:
                items.append(self._scalar(event, place))
            elif kind in _STARTS:
                if len(stack) == limits.NESTING:
                    raise _too_deep(place)
                stack.append(_Open(event, place, self._values))
                items = stack[-1].items
            elif kind is yaml.AliasEvent:
                items.append(self._alias(event.anchor, place))
        found = [document for document in documents if not isinstance(document, Null)]
        if not found:
            raise InputError("the file is empty", self._source.place())
        if len(found) > 1:
            raise InputError("a second YAML document starts here; a file holds one", found[1])
        return found[0]

    def _scalar(self, event: Any, place: Place) -> Text:
        text = (_PLAIN_WORDS.get(event.value, Text) if event.implicit[0] else Text)(event.value)
        text.place = place
        self._values += 1
        if event.anchor or event.tag:
            self._note(event, text, 1)
        return text

    def _close(self, opened: _Open) -> Items | Fields:
        is_list = type(opened.start) is yaml.SequenceStartEvent
        value = opened.items if is_list else _mapping(opened.items)
        value.place = opened.place
        self._values += 1
        if opened.start.anchor or opened.start.tag:
            self._note(opened.start, value, self._values - opened.values_before)
        return value

    def _note(self, event: Any, value: object, size: int) -> None:
        if event.tag and event.tag.removeprefix("tag:yaml.org,2002:") not in _TAGS:
            raise InputError(f"the YAML tag {quoted(event.tag)} isn't supported", value)
        if event.anchor:
            self._anchors[event.anchor] = value, size

    def _alias(self, anchor: str, place: Place) -> Any:
        if anchor not in self._anchors:
            raise InputError(f"the alias {quoted('*' + anchor)} has no finished anchor", place)
        value, size = self._anchors[anchor]
        self._values += size
        self._aliased += size
        if self._aliased > limits.ALIAS_VALUES:
            raise InputError(
                f"the aliases stand for more than the limit of {limits.ALIAS_VALUES:,} values",
                place,
            )
        return value


def _mapping(items: Items) -> Fields:
    fields = Fields()
    pairs = iter(items)
    for key, value in zip(pairs, pairs, strict=True):
        if not isinstance(key, str):
            raise InputError(f"a key must be a word or a number, not {quoted(key)}", key)
        if key in fields:
            first = next(known for known in fields if known == key)
            raise InputError(
                f"the key {quoted(key)} is repeated (first on line {first.place.where})", key
            )
        fields[key] = value
    if _MERGE_KEY in fields and any(type(key) is _Merge for key in fields):
        merged = fields.pop(_MERGE_KEY)
        for other in merged if isinstance(merged, list) else [merged]:
            if not isinstance(other, dict):
                raise InputError(f"{_MERGE_KEY} merges mappings, not {quoted(other)}", other)
            fields.update({key: value for key, value in other.items() if key not in fields})
    return fields
