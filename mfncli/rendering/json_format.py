"""The JSON format: one key a line, and one line for each row of a list."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from mfncli.rendering.report import Report

_encode = json.JSONEncoder(allow_nan=False).encode


def write(report: Report) -> Iterator[str]:
    yield from _mapping(report.data, "\n")
    yield "\n"


def _is_rows(value: object) -> bool:
    return isinstance(value, Iterator) or (
        isinstance(value, list) and bool(value) and isinstance(value[0], dict | list)
    )


def _mapping(data: Mapping[str, Any], newline: str) -> Iterator[str]:
    inner = newline + "  "
    for position, (key, value) in enumerate(data.items()):
        yield f"{',' if position else '{'}{inner}{_encode(key)}: "
        if _is_rows(value):
            yield from _rows(value, inner)
        else:
            yield _encode(value() if callable(value) else value)
    yield newline + "}"


def _rows(rows: Iterable[Any], newline: str) -> Iterator[str]:
    inner = newline + "  "
    opening = "["
    for row in rows:
        if isinstance(row, dict) and ("levels" in row or isinstance(row.get("vectors"), Iterator)):
            yield opening + inner
            yield from _mapping(row, inner)
        else:
            yield opening + inner + _encode(row)
        opening = ","
    yield "[]" if opening == "[" else newline + "]"
