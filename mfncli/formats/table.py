"""Edge tables: one edge a row, under a header that may have a title above it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice

from mfncli.errors import InputError, quoted
from mfncli.formats import columns
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.located import Fields, Place, Text, fields_at, text_at
from mfncli.model import limits, validation
from mfncli.model.attributes import EDGE_FIELDS, field_name, known_attributes

Row = tuple[int, Sequence[str]]  # its number in the file, and its cells

_ROWS_ABOVE_HEADER = 100
_NOT_NUMBERS = ("from", "to", "name", "directed", "states")
_MARKS = {"point": ".", "comma": ","}
_GROUP_OR_DECIMALS = re.compile(r"\+?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_DECIMALS = re.compile(r"\+?[0-9]*([.,])[0-9]+(?:[eE][+-]?[0-9]+)?\s*%?")
_WHOLE_WITH_COMMA = re.compile(r"([0-9]+),00?")


class Number(Text):
    """A cell that a spreadsheet stored as a number, so its point is surely a decimal point."""

    __slots__ = ()


def is_blank(cells: Sequence[str]) -> bool:
    return not "".join(cells).strip()


def find_header(rows: Iterator[Row], options: ReadOptions) -> Row | None:
    """Reads up to the first row that names both ends of the edges."""
    pairs = columns.end_names(options.columns)
    for row in islice((row for row in rows if not is_blank(row[1])), _ROWS_ABOVE_HEADER):
        names = set(map(field_name, row[1]))
        if any(set(pair) <= names for pair in pairs):
            return row
    return None


def no_header(rows: Iterable[Row], options: ReadOptions, at: Place) -> InputError:
    """`rows` are the first few, of which the fullest is likeliest to be meant as the header."""
    tail, head = (quoted(options.columns.get(end, end)) for end in columns.ENDS)
    fullest = max(rows, key=lambda row: sum(bool(cell.strip()) for cell in row[1]), default=None)
    if fullest is None or is_blank(fullest[1]):
        return InputError("the table is empty", at)
    return InputError(
        f"no header row has both {tail} and {head}; row {fullest[0]} has "
        f"{columns.listed(fullest[1])}. "
        'Name the columns with --column "from=HEADER" --column "to=HEADER"',
        at,
    )


def column_letters(position: int) -> str:
    higher, letter = divmod(position, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + letter)


def read_table(
    header: Row,
    rows: Iterable[Row],
    options: ReadOptions,
    place: Callable[[int, str | None], Place],
    doubt_points: bool,
) -> Reading:
    """`place` takes a row's number and a column's letters.

    `doubt_points` says that the table may come from where 1.000 is a thousand.
    """
    header_number, headers = header
    positions = columns.match_fields(
        headers, options.columns, place(header_number, None), with_ends=True
    )
    letters = {field: column_letters(position) for field, position in positions.items()}
    edges: list[Fields] = []
    for number, cells in rows:
        if is_blank(cells) or cells == headers or _is_comment(cells, positions):
            continue
        if len(edges) == limits.EDGES:
            raise validation.too_many_edges(place(number, None))
        edge = fields_at(place(number, None))
        for field, position in positions.items():
            if position < len(cells) and (text := cells[position].strip()):
                cell = edge[field] = Number(text) if type(cells[position]) is Number else Text(text)
                cell.place = place(number, letters[field])
        edges.append(edge)

    _settle_decimal_marks(
        edges, [f for f in positions if f not in _NOT_NUMBERS], options, doubt_points
    )
    _settle_whole_numbers(edges)
    if any(field not in (*columns.ENDS, *EDGE_FIELDS) for field in positions):
        edges = [known_attributes(edge, (*columns.ENDS, *EDGE_FIELDS)) for edge in edges]

    ignored = columns.unused(headers, positions)
    read_as = {
        field: f"column {letters[field]}, {quoted(headers[i].strip())}"
        for field, i in positions.items()
    }
    if ignored:
        read_as["ignored"] = columns.listed(ignored)
    return Reading(
        {"edges": edges}, read_as, columns.look_alikes(ignored, {*positions, *options.columns})
    )


def _is_comment(cells: Sequence[str], positions: Mapping[str, int]) -> bool:
    """A remark after a #. With both ends filled in, it is an edge whose first cell starts so."""
    ends = [positions[end] for end in columns.ENDS]
    return cells[0].startswith("#") and any(i >= len(cells) or not cells[i].strip() for i in ends)


def _settle_decimal_marks(
    edges: list[Fields], fields: list[str], options: ReadOptions, doubt_points: bool
) -> None:
    """Rewrites cells such as 1,000 and 1.000 whose meaning is certain, and refuses the rest."""
    marks: dict[str, set[str]] = {field: set() for field in fields}
    doubtful = []
    for edge in edges:
        for field in fields:
            cell = edge.get(field)
            if cell is None or isinstance(cell, Number) or cell.isdigit():
                continue
            if found := _GROUP_OR_DECIMALS.fullmatch(cell):
                doubtful.append((edge, field, found[1]))
            elif found := _DECIMALS.fullmatch(cell):
                marks[field].add(found[1])
    in_file = set().union(*marks.values())
    plain_points = "," not in in_file and ("." in in_file or not doubt_points)

    for edge, field, mark in doubtful:
        cell = edge[field]
        if options.decimal:
            is_decimal = mark == _MARKS[options.decimal]
        elif "availability" in field or (field not in EDGE_FIELDS and cell == f"1{mark}000"):
            is_decimal = True  # no probability is in the thousands
        elif marks[field] == {mark} or (mark == "." and plain_points):
            is_decimal = True
        else:
            raise InputError(
                f"{field} {quoted(cell)} is ambiguous: it may be {cell.replace(mark, '')} or "
                f"{float(cell.replace(mark, '.')):g}. Write it as one of those, or say which "
                "mark is the decimal one with --decimal point or --decimal comma",
                cell,
            )
        edge[field] = text_at(cell.replace(mark, "." if is_decimal else ""), cell.place)


def _settle_whole_numbers(edges: list[Fields]) -> None:
    """101,0 is node 101, unless other names show that commas are part of the naming."""
    with_comma = [(edge, end) for edge in edges for end in columns.ENDS if "," in edge.get(end, "")]
    if all(_WHOLE_WITH_COMMA.fullmatch(edge[end]) for edge, end in with_comma):
        for edge, end in with_comma:
            edge[end] = text_at(edge[end].partition(",")[0], edge[end].place)
