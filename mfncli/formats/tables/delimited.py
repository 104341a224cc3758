"""Tables as text, with whichever separator the header row has, or else the other rows."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import accumulate, compress, pairwise

from mfncli.errors import InputError
from mfncli.formats.reading import ReadOptions
from mfncli.formats.source import Source, lines_of
from mfncli.formats.tables.grid import (
    ROWS_ABOVE_HEADER,
    SPACES,
    Cells,
    Grid,
    Keys,
    column_letters,
    find_header,
    is_blank,
    is_comment,
    is_number,
)
from mfncli.located import Place
from mfncli.model import limits

_ALIGNED = "  "  # two spaces or more, so that a name may have one in it
_NAMES = {
    ",": "comma",
    ";": "semicolon",
    "\t": "tab",
    "|": "bar",
    _ALIGNED: "spaces",
    SPACES: "spaces",
}
_WITHOUT_HEADER = ("\t", ";", "|", ",", _ALIGNED, SPACES)  # a comma may be a decimal mark
_WORD = re.compile(r'"((?:[^"\\]|\\.|"")*)"(?!\S)|(\S+)')
_GAP = re.compile(r"\s{2,}|\t")
_NUMPY_START = re.compile(r"# ([^\n\"]+)\n([0-9][-+.0-9e,; \t]*[0-9])\n")
_SEPARATOR = re.compile(r"[,;] *|\t| ")
_FIRST_ROWS = ROWS_ABOVE_HEADER + 10


def find_table(
    source: Source, options: ReadOptions, ranks: Sequence[Sequence[Keys]]
) -> tuple[Grid, int | None]:
    """The cells, and the index of the header if there is one."""
    text = _with_one_separator(source.text())
    with _cells_of_any_length():
        previews: dict[str, list[Cells]] = {}
        for separator in _NAMES:
            previews[separator] = rows = _first_rows(text, separator)
            header = find_header(rows, separator[0], ranks)
            if header is not None and (separator != _ALIGNED or _is_aligned(rows[header:])):
                return _grid(source, text, separator), header
        return _grid(source, text, _likeliest_separator(previews)), None


def _with_one_separator(text: str) -> str:
    """NumPy takes its header as a string, whose separator may not be that of the rows."""
    found = _NUMPY_START.match(text)
    if found and (marks := _SEPARATOR.findall(found[2])):
        names = _SEPARATOR.split(found[1].strip())
        if len(names) == len(marks) + 1:
            return f"# {marks[0].join(names)}{text[found.end(1) :]}"
    return text


@contextmanager
def _cells_of_any_length() -> Iterator[None]:
    """A column of geometries passes the csv module's limit, which is one for the whole process."""
    usual = csv.field_size_limit(limits.FILE_BYTES)
    try:
        yield
    finally:
        csv.field_size_limit(usual)


def _split(lines: Iterable[str], separator: str) -> Iterator[Cells]:
    if separator == SPACES:
        return map(_words, lines)
    if separator == _ALIGNED:
        return (_GAP.split(line.strip()) for line in lines)
    # Spaces after a closing quote are no part of CSV, but people type them.
    trailing = re.compile(f'(?<=[^"]") +(?={re.escape(separator)}|$)')
    lines = (trailing.sub("", line) if '" ' in line else line for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)


def _words(line: str) -> Cells:
    if '"' in line:
        return [
            bare or inner.replace('\\"', '"').replace('""', '"')
            for inner, bare in _WORD.findall(line)
        ]
    words = line.split()
    return words[: words.index("#", 1)] if "#" in words[1:] else words


def _first_rows(text: str, separator: str) -> list[Cells]:
    rows: list[Cells] = []
    with suppress(csv.Error):
        for cells in _split(lines_of(text), separator):
            if not is_blank(cells):
                rows.append(cells)
            if len(rows) == _FIRST_ROWS:
                break
    return rows


def _is_aligned(rows: Sequence[Cells]) -> bool:
    """Whether all are as wide, or else every space parts two cells."""
    filled = [cells for cells in rows if not is_comment(cells) and len(cells) > 1]
    return len(set(map(len, filled))) == 1 and not any(
        cell.startswith('"') or (" " in cell and all(map(is_number, cell.split())))
        for cells in filled
        for cell in cells
    )


def _likeliest_separator(previews: dict[str, list[Cells]]) -> str:
    bodies = {
        separator: [cells for cells in previews[separator] if not is_comment(cells)]
        for separator in _WITHOUT_HEADER
    }
    words = bodies[SPACES]
    if words and all(len(cells) > 1 and all(map(_is_bare_number, cells)) for cells in words):
        return SPACES
    for separator, rows in bodies.items():
        for width, count in Counter(map(len, rows[1:] or rows)).most_common(1):
            if (
                width > 1
                and 2 * count >= len(rows)
                and (separator != _ALIGNED or _is_aligned(rows))
            ):
                return separator
    return max(",;\t|", key=lambda separator: max(map(len, previews[separator][:20]), default=0))


def _is_bare_number(word: str) -> bool:
    return is_number(word) and not word.endswith(",")


def _grid(source: Source, text: str, separator: str) -> Grid:
    def place(line: int, position: int | None) -> Place:
        return source.place(
            line if position is None else f"line {line}, column {column_letters(position)}"
        )

    if text.count("\n") > limits.ROWS:
        raise InputError(f"there are more lines than the limit of {limits.ROWS:,}", source.place())
    lines = text.split("\n")
    rows, numbers = _all_rows(source, lines, separator)
    filled = list(map(str.strip, map("".join, rows)))
    return Grid(
        list(compress(rows, filled)),
        list(compress(numbers, filled)),
        place,
        separator[0],
        {"delimiter": _NAMES[separator]},
        is_quoted=lambda number: lines[number - 1].lstrip().startswith('"'),
    )


def _all_rows(
    source: Source, lines: list[str], separator: str
) -> tuple[list[Cells], Sequence[int]]:
    rows: list[Cells] = []
    has_quotes = separator[0] != SPACES and any('"' in line for line in lines)
    try:
        rows.extend(_split((line + "\n" for line in lines) if has_quotes else lines, separator))
    except csv.Error as error:
        line = 1 + sum(map(_height, rows))
        raise InputError(f"a quote isn't closed properly ({error})", source.place(line)) from None
    if len(rows) == len(lines):
        return rows, range(1, len(rows) + 1)
    numbers = list(accumulate(map(_height, rows), initial=1))
    for first, after in pairwise(numbers):
        if after - first > 1 and _are_two_rows(lines[first - 1], lines[first], separator):
            raise InputError(
                f"a quote here joins lines {first} to {after - 1} into one row, though they look "
                "like rows of their own; if it is a ditto mark or an inch sign, write it out",
                source.place(first),
            )
    return rows, numbers[:-1]


def _height(cells: Cells) -> int:
    return 1 + "".join(cells).count("\n")


def _are_two_rows(line: str, next_line: str, separator: str) -> bool:
    first, second = ([is_number(c) for c in each.split(separator)] for each in (line, next_line))
    return len(first) == len(second) > 2 and (first[2:-1] == second[2:-1] or first == second)
