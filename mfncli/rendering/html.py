"""HTML, for notebooks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from html import escape

from mfncli.rendering.report import Report
from mfncli.rendering.terminal import printable


def _text(text: str) -> str:
    # Notebooks take what stands between two dollar signs for a formula, unless a tag parts them.
    return escape(printable(text)).replace("$", "<span>$</span>")


def _row(tag: str, cells: Iterable[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{_text(cell)}</{tag}>" for cell in cells) + "</tr>\n"


def write(report: Report) -> Iterator[str]:
    yield f"<table>\n<caption>{_text(report.title)}</caption>\n<thead>"
    yield _row("th", (column.header for column in report.columns))
    yield "</thead>\n<tbody>\n"
    yield from (_row("td", row) for row in report.rows)
    yield "</tbody>\n</table>\n"
    yield from (f"<p>{_text(note)}</p>\n" for note in report.notes)
