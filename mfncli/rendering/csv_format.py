"""The CSV format."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator

from mfncli.rendering.report import Figure, Report
from mfncli.rendering.terminal import printable

_FORMULA_STARTS = ("=", "+", "-", "@")


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "true" if value else "false"
    if not isinstance(value, str) or isinstance(value, Figure):
        return value
    # A spreadsheet takes a cell that starts with an apostrophe as text, never as a formula.
    text = printable(value)
    return "'" + text if text.lstrip().startswith(_FORMULA_STARTS) else text


def write(report: Report) -> Iterator[str]:
    line = io.StringIO()
    writer = csv.writer(line, lineterminator="\n")
    for record in report.records:
        writer.writerow(map(_cell, record))
        yield line.getvalue()
        line.seek(0)
        line.truncate()
