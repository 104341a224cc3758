"""Adjacency and capacity matrices: a row for each tail, and a column for each head."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

from mfncli.errors import InputError, blaming
from mfncli.formats.attributes.names import ENDS, squashed
from mfncli.formats.attributes.records import MISSING, Draft, Records
from mfncli.formats.reading import Reading, ReadOptions
from mfncli.formats.tables.body import is_total
from mfncli.formats.tables.grid import Cells, Grid, is_comment, is_number
from mfncli.formats.tables.numbers import settle_numbers
from mfncli.located import Place
from mfncli.model import limits, validation, values
from mfncli.model.edge_table import EdgeTable

_MOST_TITLE_ROWS = 3
_WIDEST_LIST = 4  # a square of numbers that is wider is a matrix, whatever is on its diagonal


class _Layout(NamedTuple):
    rows: Sequence[int]  # their indices in the grid
    offset: int  # of the first entry in a row
    tails: Sequence[str]
    heads: Sequence[str]
    is_labelled: bool = True

    def nodes(self) -> list[str]:
        return list(dict.fromkeys([*self.tails, *self.heads]))


def read(grid: Grid, options: ReadOptions, may_lack_labels: bool) -> Reading | None:
    """None if the table is no matrix."""
    if len(grid.rows) > len(grid.rows[-1]) + 100 or not options.columns.keys().isdisjoint(ENDS):
        return None
    rows = [i for i, cells in enumerate(grid.rows) if len(cells) > 1 and not is_comment(cells)]
    if rows and _has_totals(grid, rows):
        kept = [cells[: len(_trimmed(grid.rows[rows[-1]])) - 1] for cells in grid.rows[: rows[-1]]]
        remark = "the last row and column of the matrix are skipped, as totals"
        return read(
            replace(grid, rows=kept, warnings=[*grid.warnings, remark]), options, may_lack_labels
        )
    layouts = (_labelled(grid, rows[i:]) for i in range(_MOST_TITLE_ROWS + 1))
    layout = next(filter(None, layouts), None)
    if layout is None and may_lack_labels and not any(options.columns.values()):
        layout = _unlabelled(grid, rows) or _pivoted(grid, rows)
    if layout is None:
        return None
    if options.columns.keys() - {"capacity"} or options.columns.get("capacity"):
        raise InputError("the table is a matrix of capacities, which has no use for --column")
    return _reading(grid, layout, options)


def _trimmed(cells: Cells) -> list[str]:
    texts = [cell.strip() for cell in cells]
    while texts and not texts[-1]:
        texts.pop()
    return texts


def _has_totals(grid: Grid, rows: list[int]) -> bool:
    top, bottom = _trimmed(grid.rows[rows[0]]), _trimmed(grid.rows[rows[-1]])
    return len(rows) > 3 and len(top) == len(bottom) and is_total(top[-1]) and is_total(bottom[0])


def _pivoted(grid: Grid, rows: list[int]) -> _Layout | None:
    """With a row only for each node that is a tail, and a column only for each head."""
    if len(rows) < 3:
        return None
    corner, *heads = _trimmed(grid.rows[rows[0]])
    body = [grid.rows[i] for i in rows[1:]]
    tails = [cells[0].strip() for cells in body]
    if corner and squashed(corner) not in ("from", "source", "tail", "u"):
        return None
    if not all([*heads, *tails]) or len({*heads}) < len(heads) or len({*tails}) < len(tails):
        return None
    if not all(_is_no_edge(cell) or is_number(cell) for cells in body for cell in cells[1:]):
        return None
    names = [[values.node_name(name, "a name") for name in side] for side in (tails, heads)]
    is_shared = 2 * len({*names[0]} & {*names[1]}) >= min(map(len, names))
    return (
        _Layout(rows[1:], 1, names[0], names[1])
        if is_shared and (corner or not all(map(is_number, heads)))
        else None
    )


def _is_no_edge(cell: str) -> bool:
    return cell.strip() in MISSING or not cell.strip().strip("0.,eE+")


def _labelled(grid: Grid, rows: list[int]) -> _Layout | None:
    if len(rows) < 3:
        return None
    top, body = _trimmed(grid.rows[rows[0]]), [grid.rows[i] for i in rows[1:]]
    heads = top[len(top) - len(body) :]
    lead = next(i for i, cell in enumerate(body[0]) if cell.strip())
    tails = [cells[lead].strip() if lead < len(cells) else "" for cells in body]
    if len(top) < len(body) or len(top) > len(body) + lead + 1 or not all([*heads, *tails]):
        return None
    if len(top) == len(body) and max(map(len, body)) == len(body):
        return None
    # With a number in the corner, the first row and column are entries that happen to agree.
    if len(top) > len(body) and is_number(top[lead]):
        return None
    names = [[values.node_name(name, "a name") for name in side] for side in (tails, heads)]
    # R puts a letter before a header that is a number.
    if set(names[0]) == {name[1:] for name in heads if name[0] in "XV"}:
        names[1] = [name[1:] for name in heads]
    if set(names[0]) != set(names[1]) or len(set(names[0])) < len(body):
        return None
    return _Layout(rows[1:], lead + 1, names[0], names[1])


def _unlabelled(grid: Grid, rows: list[int]) -> _Layout | None:
    """A square of numbers, which may have the names of the nodes above it."""
    size = len(_trimmed(grid.rows[rows[-1]])) if rows else 0
    body = [_trimmed(grid.rows[i]) for i in rows[-size:]]
    if size < 2 or len(rows) - size not in (0, 1) or any(len(cells) != size for cells in body):
        return None
    if not all(_is_no_edge(cell) or is_number(cell) for cell in set().union(*body)):
        return None
    diagonal = [cells[i] for i, cells in enumerate(body)]
    if size <= _WIDEST_LIST and not all(map(_is_no_edge, diagonal)):
        return None
    if len(rows) == size:
        numbers = [str(number) for number in range(1, size + 1)]
        return _Layout(rows, 0, numbers, numbers, is_labelled=False)
    names = _trimmed(grid.rows[rows[0]])
    if len(set(names)) != size or len(names) != size or not all(names):
        return None
    if all(map(is_number, names)) and names not in (
        [str(first + i) for i in range(size)] for first in (0, 1)
    ):
        return None
    return _Layout(rows[1:], 0, names, names)


def _entries(grid: Grid, layout: _Layout, options: ReadOptions) -> Draft:
    """A row for each entry that isn't blank or 0."""
    size, offset = len(layout.heads), layout.offset
    spots = []
    for i, index in enumerate(layout.rows):
        cells = grid.rows[index]
        if len(_trimmed(cells)) > offset + size:
            cause = f"the row of the matrix has more than {size} entries"
            raise InputError(cause, grid.place(grid.numbers[index], None))
        blanks = set(filter(_is_no_edge, set(cells[offset:])))
        spots += [(i, j) for j, cell in enumerate(cells[offset:]) if cell not in blanks]
        if len(spots) > 2 * limits.EDGES + size:
            raise validation.too_many_edges(grid.place(grid.numbers[index], None))

    def column(position: int) -> list[Any]:
        if position == 2:
            return [_stripped(grid.rows[layout.rows[i]][offset + j]) for i, j in spots]
        return [layout.heads[j] if position else layout.tails[i] for i, j in spots]

    def place(row: int, position: int | None) -> Place:
        return grid.place(grid.numbers[layout.rows[spots[row][0]]], offset + spots[row][1])

    origins = "the row of a matrix", "its column", "its entry"
    records = Records((*ENDS, "capacity"), len(spots), column, place, origins.__getitem__)
    draft = Draft(records, {"from": 0, "to": 1, "capacity": 2}, options)
    numbers = {grid.numbers[index] for index in layout.rows}
    draft.warnings += [*grid.warnings, *grid.check_cells(numbers, range(offset + size))]
    settle_numbers(draft, grid.separator == ";", (), grid.place(grid.numbers[0], None))
    return draft


def _stripped(cell: str) -> str:
    return cell.strip() if type(cell) is str else cell


def _reading(grid: Grid, layout: _Layout, options: ReadOptions) -> Reading:
    draft = _entries(grid, layout, options)
    texts = draft.cells["capacity"]
    amounts = draft.take("capacity", values.capacity)
    draft.cells["capacity"] = texts
    ends = list(zip(draft.cells["from"], draft.cells["to"], strict=True))
    entries = {
        pair: amount
        for pair, amount in zip(ends, amounts, strict=True)
        if amount and len({*pair}) > 1
    }
    with blaming(grid.place(grid.numbers[layout.rows[0]], None)):
        directed = _is_directed(entries, layout, options.directed)
    order = {name: i for i, name in enumerate(layout.nodes())}
    draft.keep_rows(
        [
            row
            for row, (tail, head) in enumerate(ends)
            if (tail, head) in entries
            and (directed or (head, tail) not in entries or order[tail] < order[head])
        ]
    )
    if len(draft.rows) > limits.EDGES:
        raise validation.too_many_edges(draft.place(limits.EDGES, None))
    only_ones = set(entries.values()) == {1}
    if "capacity" in options.columns or (only_ones and "states" in options.given):
        del draft.cells["capacity"], draft.positions["capacity"]
    elif values.INFINITY in entries.values():
        draft.warnings.append("inf in the matrix is read as no limit; write 0 for no edge")
    if not layout.is_labelled:
        draft.warnings.append(
            f"the matrix has no labels, so its nodes are numbered 1 to {len(order)}, not from 0"
        )
    description = {
        "edges": EdgeTable(len(draft.rows), draft.cells, draft.place),
        "nodes": {name: {} for name in layout.nodes()},
        "directed": directed,
    }
    return Reading(description, draft.read_as(), draft.warnings)


def _is_directed(
    entries: dict[tuple[str, str], Decimal], layout: _Layout, stated: bool | None
) -> bool:
    unlike = next(
        (pair for pair, amount in entries.items() if entries.get(pair[::-1]) != amount), None
    )
    if stated or unlike is None:
        return bool(stated)
    order = {name: i for i, name in enumerate(layout.nodes())}
    if len({order[tail] < order[head] for tail, head in entries}) == 1 or {*layout.tails} != {
        *layout.heads
    }:
        if stated is None:
            raise InputError(
                "only one triangle or part of the matrix is filled in: pass --undirected if it "
                "stands for both, or else --directed"
            )
        return False
    if stated is False:
        raise InputError(
            f"the matrix isn't symmetric, as at {unlike[0]} and {unlike[1]}, so its edges "
            "are directed: leave out --undirected"
        )
    return True
