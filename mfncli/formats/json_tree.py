"""JSON as text, lists and mappings: quickly, or with the place of each for a message."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from mfncli.errors import InputError, quoted
from mfncli.formats.source import Source
from mfncli.located import Fields, Items, Place, fields_at, text_at
from mfncli.model import limits

_TOKEN = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"|[\[\]{}]|[^\s\[\]{}:,"]+')
_WORDS = {"null": None, "true": "true", "false": "false"}


class _RepeatedKey(Exception):
    pass


def _mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise _RepeatedKey
    return fields


def read_json(source: Source, text: str, with_places: bool) -> Any:
    """Numbers stay text, to keep their digits. Raises `json.JSONDecodeError` if it isn't JSON."""
    try:
        tree = json.loads(
            text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_mapping
        )
    except (_RepeatedKey, RecursionError):
        with_places = True
    return _located(source, text) if with_places else tree


def _tokens(source: Source, text: str) -> Iterator[tuple[str, Place]]:
    line, counted, place = 1, 0, source.place(1)
    for match in _TOKEN.finditer(text):
        if breaks := text.count("\n", counted, counted := match.start()):
            line += breaks
            place = source.place(line)
        yield match[0], place


def _located(source: Source, text: str) -> Any:
    """For text that is JSON, at least as far as its first repeated key or too deep a nesting."""
    stack: list[tuple[Items, str]] = [(Items(), "")]
    for token, place in _tokens(source, text):
        if token in "[{":
            if len(stack) > limits.NESTING:
                cause = f"lists and mappings nest deeper than the limit of {limits.NESTING}"
                raise InputError(cause, place)
            stack.append((Items(), token))
            stack[-1][0].place = place
        elif token in "]}":
            items, opening = stack.pop()
            stack[-1][0].append(items if opening == "[" else _fields(items))
        else:
            value = json.loads(token) if token[0] == '"' else _WORDS.get(token, token)
            stack[-1][0].append(None if value is None else text_at(value, place))
    return stack[0][0][0]


def _fields(items: Items) -> Fields:
    fields = fields_at(items.place)
    for key, value in zip(items[::2], items[1::2], strict=True):
        if key in fields:
            first = next(known for known in fields if known == key)
            cause = f"the key {quoted(key)} is repeated (first on line {first.place.where})"
            raise InputError(cause, key)
        fields[key] = value
    return fields
