"""The Markdown format."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from mfncli.rendering.report import Figure, Report
from mfncli.rendering.terminal import printable

# An underscore inside a word starts no emphasis, so R_d can stay as it is.
_MARKUP = re.compile(r"[\\`*\[\]<>|&~$#@]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.")
_LIST_START = re.compile(r"^(\d*)([-+=.)])")


def _escaped(text: str) -> str:
    return text if isinstance(text, Figure) else _MARKUP.sub(r"\\\g<0>", printable(text))


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |\n"


def write(report: Report) -> Iterator[str]:
    if report.title:
        yield f"**{_escaped(report.title)}**\n"
    if report.facts:
        yield "\n" + _row(["field", "value"]) + _row([":--", ":--"])
        yield from (_row(map(_escaped, fact)) for fact in report.facts)
    if report.columns:
        yield "\n" + _row(_escaped(column.header) for column in report.columns)
        yield _row("--:" if column.right else ":--" for column in report.columns)
        yield from (_row(map(_escaped, row)) for row in report.rows)
    for note in report.notes:
        yield "\n" + _LIST_START.sub(r"\1\\\2", _escaped(note)) + "\n"
