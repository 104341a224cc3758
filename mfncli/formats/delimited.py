"""CSV and TSV, with whichever delimiter the header row has."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from mfncli.errors import InputError
from mfncli.formats import table
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source, lines_of
from mfncli.located import Place
from mfncli.model import limits, validation

_DELIMITERS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar"}


def read(source: Source, options: ReadOptions) -> Reading:
    text = source.text()
    for delimiter in _DELIMITERS:
        with suppress(InputError):
            if header := table.find_header(rows := _rows(source, text, delimiter), options):
                break
    else:
        first_rows: list[table.Row] = []
        for delimiter in _DELIMITERS:
            with suppress(InputError):
                first_rows += islice(_rows(source, text, delimiter), 20)
        raise table.no_header(first_rows, options, source.place())

    if text.count("\n") > limits.EDGES:
        filled = (
            row
            for row in _rows(source, text, delimiter)
            if row[0] > header[0] and not table.is_blank(row[1])
        )
        for number, _ in islice(filled, limits.EDGES, None):
            raise validation.too_many_edges(source.place(number))

    def place(line: int, column: str | None) -> Place:
        return Place(source.name, f"line {line}, column {column}" if column else line)

    rows = _within(header[1], rows, source, delimiter)
    reading = table.read_table(header, rows, options, place, doubt_points=delimiter == ";")
    reading.read_as["delimiter"] = _DELIMITERS[delimiter]
    return reading


def _rows(source: Source, text: str, delimiter: str) -> Iterator[table.Row]:
    # Spaces after a closing quote are no part of CSV, but people type them.
    trailing = re.compile(f'(?<=[^"]") +(?={re.escape(delimiter)}|$)')
    lines = (trailing.sub("", line) if '" ' in line else line for line in lines_of(text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"a quote isn't closed properly ({error})", source.place(line)) from None


def _within(
    headers: Sequence[str], rows: Iterator[table.Row], source: Source, delimiter: str
) -> Iterator[table.Row]:
    """Refuses a row that runs past the header: its cells may have slipped under the wrong ones."""
    named = max(i for i, header in enumerate(headers, 1) if header.strip())
    for number, cells in rows:
        if len(cells) > named and not cells[0].startswith("#"):
            spare = cells[named:] if len(cells) > len(headers) else ()
            if not table.is_blank(spare):
                hint = (
                    "; a number with a decimal comma needs quotes here" if delimiter == "," else ""
                )
                raise InputError(
                    f"the row has {len(cells)} cells, and the header {named}{hint}",
                    source.place(number),
                )
        yield number, cells
