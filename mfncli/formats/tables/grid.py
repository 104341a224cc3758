"""The cells of a table, from text or from a sheet, and the search for its header."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from operator import itemgetter

from mfncli.errors import InputError, quoted
from mfncli.formats.attributes.names import Headers, field_name, listed, state_of, uncommented
from mfncli.located import Place, Text

Cells = Sequence[str]
Keys = tuple[str, ...]  # the headers by which a table is known

ROWS_ABOVE_HEADER = 100
SPACES = " "

_COMMENT = re.compile(r"\s*(#|%|//)")
_NUMBER = re.compile(r"\s*[+-]?(([0-9][0-9.,]*|[.,][0-9]+)([eE][+-]?[0-9]+)?\s*%?|(?i:inf))\s*")


class Number(Text):
    """A cell that a spreadsheet stored as a number, so its point is surely a decimal point."""

    __slots__ = ()


@dataclass
class Grid:
    rows: list[Cells]  # none is blank
    numbers: Sequence[int]  # of the rows, in the file
    place: Callable[[int, int | None], Place]  # of a row's number, or its cell at a position
    separator: str | None = None  # of text
    read_as: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    # Refuses what a sheet would misread in these rows and columns, or returns warnings of it.
    check_cells: Callable[[Collection[int], Collection[int]], list[str]] = lambda rows, columns: []
    # The rows whose cells in these columns all come from merging with the row above.
    repeats: Callable[[Collection[int]], list[int]] = lambda columns: []
    has_header: bool = True
    is_quoted: Callable[[int], bool] = lambda number: False  # the first cell of that row

    def where(self, index: int) -> str:
        """A row, in words."""
        return f"{'row' if self.separator is None else 'line'} {self.numbers[index]}"


def is_blank(cells: Cells) -> bool:
    return not "".join(cells).strip()


def is_comment(cells: Cells) -> bool:
    return _COMMENT.match(cells[0]) is not None


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def column_of(rows: Sequence[Cells], position: int) -> list[str]:
    try:
        return list(map(itemgetter(position), rows))
    except IndexError:
        return [cells[position] if position < len(cells) else "" for cells in rows]


def column_letters(position: int) -> str:
    higher, letter = divmod(position, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + letter)


def header_cells(rows: Sequence[Cells], index: int, separator: str | None) -> list[str]:
    """A row as a header, without the mark that makes a comment of it."""
    first, *rest = rows[index]
    below = rows[index + 1] if index + 1 < len(rows) else ()
    if separator == SPACES and first in ("#", "%", "//") and len(below) <= len(rest):
        return rest
    return [uncommented(first), *rest]


def keys_in(headers: Cells, choices: Iterable[Keys]) -> Keys | None:
    known = Headers(headers)
    return next((keys for keys in choices if all(map(known.find, keys))), None)


def find_header(
    rows: Sequence[Cells], separator: str | None, ranks: Sequence[Sequence[Keys]]
) -> int | None:
    """The first row with the keys of the first rank that any has; at a pinch, a comment."""
    first_rows = range(min(len(rows), ROWS_ABOVE_HEADER))
    for choices in ranks:
        for index in sorted(first_rows, key=lambda index: is_comment(rows[index])):
            headers = header_cells(rows, index, separator)
            if keys_in(headers, choices) and (
                separator != SPACES or _heads(headers, rows[index + 1 : index + 6], choices)
            ):
                return index
    return None


def _heads(headers: Cells, rows: Sequence[Cells], choices: Sequence[Keys]) -> bool:
    """Between spaces, any sentence with "from" and "to" in it has the makings of a header."""
    if any(keys_in(cells, choices[:1]) and cells != headers for cells in rows[:2]):
        return False
    if keys_in(headers[:2], choices):
        return True
    least = sum(state_of(field_name(header)) is None for header in headers)
    return any(least <= len(cells) <= len(headers) + 1 for cells in rows)


def no_header(grid: Grid, keys: Keys, fields: Keys, at: Place) -> InputError:
    """Of the first rows, the fullest is likeliest to be meant as the header."""
    filled = [sum(bool(cell.strip()) for cell in cells) for cells in grid.rows[:20]]
    if not filled:
        return InputError("the table is empty", at)
    fullest = filled.index(max(filled))
    numbers = sum(map(is_number, grid.rows[-1]))
    matrix = "; a matrix needs the same labels beside it as above it, or none" * (
        numbers > 2 and len(keys) > 1
    )
    flags = " ".join(f'--column "{field}=HEADER"' for field in fields)
    return InputError(
        f"no header row has {'both ' * (len(keys) == 2)}{' and '.join(map(quoted, keys))}; row "
        f"{grid.numbers[fullest]} has {listed(grid.rows[fullest])}. "
        f"Name the columns with {flags}{matrix}",
        at,
    )
