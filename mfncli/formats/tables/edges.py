"""A table as a network: one edge a row, with a header or without, or a matrix."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from mfncli.errors import InputError, quoted
from mfncli.formats.attributes.edges import read_edges
from mfncli.formats.attributes.names import EDGE_FIELDS, ENDS, Headers, field_name
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.source import Source
from mfncli.formats.tables import matrix
from mfncli.formats.tables.bare_list import BareList
from mfncli.formats.tables.body import aligned_header
from mfncli.formats.tables.grid import Cells, Grid, Keys, is_comment, is_number, keys_in, no_header
from mfncli.formats.tables.table import Table
from mfncli.model import limits, validation

FindTable = Callable[[Source, ReadOptions, Sequence[Sequence[Keys]]], tuple[Grid, int | None]]

_USUAL_ENDS: list[Keys] = [ENDS, ("source", "target"), ("tail", "head")]
_RARER_ENDS: list[Keys] = [
    *[(f"from_{kind}", f"to_{kind}") for kind in ("node", "node_id", "bus", "id")],
    *[("u", "v"), ("src", "dst"), ("node1", "node2"), ("v1", "v2"), ("init_node", "term_node")],
    *[("start_node", "end_node"), ("origin", "destination")],
]


def read_network(source: Source, options: ReadOptions, find_table: FindTable) -> Reading:
    named = tuple(options.columns.get(end, end) for end in ENDS)
    ranks = [_USUAL_ENDS, _RARER_ENDS] if options.columns.keys().isdisjoint(ENDS) else [[named]]
    grid, header = find_table(source, options, ranks)
    if not grid.rows:
        raise InputError("the table is empty", source.place())
    reading = matrix.read(grid, options, may_lack_labels=header is None)
    if reading is None and header is not None:
        reading = _read_under_header(
            grid, header, [keys for rank in ranks for keys in rank], options
        )
    reading = reading or _read_without_header(grid, options)
    if reading is None:
        raise no_header(grid, named, ENDS, source.place())
    reading.read_as.update(grid.read_as)
    return reading


def _read_rows(grid: Grid, start: int, headers: Cells, ends: Keys, options: ReadOptions) -> Reading:
    if not all(end.strip() for end in ends):
        raise InputError("the ends of the edges can't be left unread")
    table = Table(grid, start, headers, dict(zip(ENDS, ends, strict=True)), EDGE_FIELDS, options)
    reading = read_edges(table.draft, set_aside=table.set_aside)
    if len(table.draft.rows) > limits.EDGES:
        raise validation.too_many_edges(table.draft.place(limits.EDGES, None))
    return reading


def _read_under_header(
    grid: Grid, index: int, choices: list[Keys], options: ReadOptions
) -> Reading | None:
    """None where the row that has the names of the ends turns out to be an edge."""
    headers = aligned_header(grid, index)
    ends = keys_in(headers, choices)
    assert ends is not None
    tail, head = (Headers(headers).find(end)[0] for end in ends)
    rows = BareList(grid, tail, head)
    above = [
        i
        for i in range(index)
        if len(grid.rows[i]) == len(headers) and not is_comment(grid.rows[i]) and rows.is_edge(i)
    ]
    has_fields = any(field_name(header) in (*ENDS, *EDGE_FIELDS) for header in headers)
    is_sure = (
        has_fields
        or is_comment(grid.rows[index])
        or (ends in _USUAL_ENDS and not above and not any(map(is_number, headers)))
    )
    if not is_sure and rows.is_edge(index):
        # pandas heads the columns of a plain array 0, 1, 2, ...
        counted = [header.strip() for header in headers if header.strip()]
        if len(headers) > 2 and counted == list(map(str, range(len(counted)))):
            grid.warnings.append(f"{grid.where(index)} is taken as the header, and not as an edge")
        elif ends == (str(tail + 1), str(head + 1)) or above or ends in _USUAL_ENDS:
            return None
        else:
            raise InputError(
                f"{quoted(ends[0])} and {quoted(ends[1])} look like the ends of an edge, and not "
                "like a header. In a list with no header, name the columns by number, as in "
                '--column capacity=3; or put the header "from,to,..." above it',
                grid.place(grid.numbers[index], None),
            )
    elif above:
        grid.warnings.append(
            f"{grid.where(above[0])} looks like an edge, but is above the header and isn't read"
        )
    return _read_rows(grid, index + 1, headers, ends, options)


def _read_without_header(grid: Grid, options: ReadOptions) -> Reading | None:
    """The columns go by their numbers, and the first two are the ends unless the user says."""
    ends = tuple(options.columns.get(end, str(number)) for number, end in enumerate(ENDS, 1))
    start = next((i for i, cells in enumerate(grid.rows) if not is_comment(cells)), None)
    if start is None:
        return None
    width = max(len(cells) for cells in grid.rows[start:] if not is_comment(cells))
    while width and not any("".join(cells[width - 1 : width]).strip() for cells in grid.rows):
        width -= 1
    headers = [str(number) for number in range(1, width + 1)]
    if not set(ends) <= set(headers):
        return None
    rows = BareList(grid, int(ends[0]) - 1, int(ends[1]) - 1)
    if not rows.is_edge(start):
        if options.columns.keys().isdisjoint(ENDS):
            return None
        grid.warnings.append(f"{grid.where(start)} is taken as the header, and not as an edge")
        start += 1
    rows.refuse_counts(start)
    for field, header in options.columns.items():
        if header.strip() and header not in headers:
            raise InputError(
                f"the list has no header, so name the column for {field} by its number, from 1 "
                f"to {width}, and not as {quoted(header)}"
            )
    unnamed = [header for header in headers if header not in ends]
    if unnamed and options.columns.keys() <= set(ENDS):
        raise InputError(
            f"the list has no header to say what column {unnamed[0]} is. If it is the capacity, "
            f"pass --column capacity={unnamed[0]}; to leave it unread, pass --column capacity="
            + ". If it is a matrix, make it square"
            * (width > 3),
            grid.place(grid.numbers[min(start, len(grid.rows) - 1)], None),
        )
    grid.has_header = False
    return _read_rows(grid, start, headers, ends, options)
