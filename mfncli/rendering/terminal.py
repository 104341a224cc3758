"""The table format, for a terminal."""

from __future__ import annotations

import shutil
import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from mfncli.rendering.report import Column, Figure, Report

_GAP = "  "
_STREAMED_ROWS_TO_MEASURE = 250
_INVISIBLE = {"Cc", "Cs", "Zl", "Zp"}
_DIRECTION_OVERRIDES = set("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def printable(text: str) -> str:
    """Text that can't move the cursor, set a colour or break a line."""
    if isinstance(text, Figure) or text.isprintable():
        return text
    return "".join(
        ascii(char)[1:-1]
        if unicodedata.category(char) in _INVISIBLE or char in _DIRECTION_OVERRIDES
        else char
        for char in text
    )


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(char) else 2 if unicodedata.east_asian_width(char) in "WF" else 1
        for char in text
    )


def write(report: Report) -> Iterator[str]:
    room = max(shutil.get_terminal_size().columns, 40)
    if report.title:
        yield printable(report.title) + "\n"
    if report.facts:
        yield "\n"
        yield from _facts(report.facts, room)
    if report.columns:
        yield from _table(report, room)
    for position, note in enumerate(report.notes):
        if position == 0:
            yield "\n"
        yield textwrap.fill(printable(note), room, break_on_hyphens=False) + "\n"


def _facts(facts: Sequence[tuple[str, str]], room: int) -> Iterator[str]:
    indent = max(len(label) for label, _ in facts) + len(_GAP)
    for label, value in facts:
        lines = textwrap.wrap(printable(value), max(room - indent, 20), break_on_hyphens=False)
        yield printable(label).ljust(indent) + ("\n" + " " * indent).join(lines) + "\n"


def _table(report: Report, room: int) -> Iterator[str]:
    columns = report.columns
    rows = ([printable(cell) for cell in row] for row in report.rows)
    header = [printable(column.header) for column in columns]
    first_rows = list(islice(rows, _STREAMED_ROWS_TO_MEASURE if report.streamed else None))
    widths = [max(map(_width, cells)) for cells in zip(header, *first_rows, strict=True)]
    if report.streamed:
        widths[0] += 4 * (len(first_rows) == _STREAMED_ROWS_TO_MEASURE)  # room for a count to grow
    whole = [list(range(len(columns)))]
    for panel in whole if report.streamed else _panels(widths, room, report.naming_columns):
        yield "\n"
        for row in chain([header, ["-" * width for width in widths]], first_rows, rows):
            yield _GAP.join([_padded(row[i], widths[i], columns[i]) for i in panel]).rstrip() + "\n"


def _panels(widths: list[int], room: int, leading: int) -> list[list[int]]:
    """The columns in groups that fit side by side, each led by so many of the first."""
    lead = sum(widths[:leading]) + len(_GAP) * (leading - 1)
    panels, used = [list(range(leading))], lead
    for i, width in enumerate(widths[leading:], leading):
        if used + len(_GAP) + width > room and len(panels[-1]) > leading:
            panels.append(list(range(leading)))
            used = lead
        panels[-1].append(i)
        used += len(_GAP) + width
    return panels


def _padded(cell: str, width: int, column: Column) -> str:
    padding = " " * (width - _width(cell))
    return padding + cell if column.right else cell + padding
