"""The rows under a header, less those that are no data: comments, units, totals and rules."""

from __future__ import annotations

import re
from array import array
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import cache, cached_property
from itertools import chain, filterfalse

from mfncli.errors import InputError, quoted
from mfncli.formats.attributes.names import field_name, state_of
from mfncli.formats.attributes.records import MISSING, Records
from mfncli.formats.tables.grid import (
    SPACES,
    Cells,
    Grid,
    column_letters,
    column_of,
    header_cells,
    is_blank,
    is_comment,
    is_number,
)

_TOTAL = r"(?i:(grand |sub-? ?)?totals?|sum|summe|gesamt|totale|totaal|average|mean|all)\b|\u03a3"
_DITTO = r"""["\u3003\u201d\u201e]|''|-"-|(?i:ditto|do\.|idem)"""
_FENCE = r"```|~~~"
_RULE = re.compile(r"[-=:+_|\s]*[-=]{2}[-=:+_|\s]*|[:|\s]*-[-:|\s]*")
_SPOILT_NUMBER = re.compile(r"(?<![\w^/-])\d(?!/)|#[A-Z]")  # and no unit, such as m3/h or 1/a
_MAY_BE_ODD = re.compile(rf"\s*(#|%|//|[-=:+*_\[(]|{_FENCE}|{_TOTAL}|({_DITTO})\s*$)")


def is_total(label: str) -> bool:
    return re.fullmatch(_TOTAL, label.strip("*: ")) is not None


def is_rule(cells: Cells) -> bool:
    return _RULE.fullmatch("".join(cells)) is not None


def aligned_header(grid: Grid, index: int) -> list[str]:
    """R and pandas write a name before each row, and no header over those."""
    headers = header_cells(grid.rows, index, grid.separator)
    below = range(index + 1, min(index + 101, len(grid.rows)))
    sample = [i for i in below if not is_comment(grid.rows[i]) and len(grid.rows[i]) > 1]
    rows = [grid.rows[i] for i in sample]
    if not rows or any(len(cells) != len(headers) + 1 for cells in rows):
        return headers
    names = [cells[0].strip() for cells in rows]
    if len(set(names)) < len(names) or not any(cells[-1].strip() for cells in rows):
        return headers
    if all(grid.is_quoted(grid.numbers[i]) for i in (index, *sample)) and (
        grid.separator != "," or all(map(str.isdecimal, names))
    ):
        return ["", *headers]
    # Between commas, the spare cell may as well come from a decimal comma.
    are_counted = all(map(str.isdecimal, names))
    return ["", *headers] if are_counted and grid.separator != "," else headers


class Body:
    """`keys` holds the position of each field that no row can do without.

    `names` are known to be names, and `read` are the positions of all fields.
    """

    def __init__(
        self,
        grid: Grid,
        start: int,
        headers: Cells,
        keys: Mapping[str, int],
        names: Collection[str],
        read: Collection[int],
    ) -> None:
        self._grid = grid
        self._start = start
        self._headers = headers
        self._keys = keys
        self._names = names
        self._skipped: set[int] = set()
        self._commented: list[int] = []
        self._after_fence = False
        self.units: Cells = ()
        self.warnings: list[str] = []
        self._sort_out()
        if repeats := [i for i in grid.repeats(read) if i >= start]:
            self._skipped.update(repeats)
            self.warnings.append(f"{self._some(repeats)} skipped, as merged with the row above")
        self.indices: Sequence[int] = range(start, len(grid.rows))
        if self._skipped:
            self.indices = [i for i in self.indices if i not in self._skipped]

    def records(self) -> Records:
        grid, headers = self._grid, self._headers
        rows = [grid.rows[i] for i in self.indices]

        def column(position: int) -> list[str | None]:
            cells = column_of(rows, position)
            if grid.separator is not None:  # a sheet's come stripped
                cells = list(map(str.strip, cells))
            return [cell or None for cell in cells] if "" in cells else list(cells)

        return Records(
            headers,
            len(rows),
            column,
            lambda row, position: grid.place(grid.numbers[self.indices[row]], position),
            lambda position: (
                f"column {column_letters(position)}, {quoted(headers[position].strip())}"
            ),
            cache(lambda: array("i", map(grid.numbers.__getitem__, self.indices))),
        )

    def _sort_out(self) -> None:
        """Most rows need no closer look, and the distinct cells of a few columns show which do."""
        rows, width = self._grid.rows[self._start :], len(self._headers)
        odd = {0, *(i for i, cells in enumerate(rows) if len(cells) != width)} if rows else set()
        columns = {position: column_of(rows, position) for position in {0, *self._keys.values()}}
        texts = set(filterfalse(str.isdecimal, chain.from_iterable(columns.values())))
        marked = set(filter(_MAY_BE_ODD.match, texts))
        blank = {"", *filter(str.isspace, texts)}
        for position, cells in columns.items():
            is_key = position in self._keys.values()
            suspects = {*marked, *blank, self._headers[position]} if is_key else marked
            if not suspects.isdisjoint(cells):
                odd.update(i for i, cell in enumerate(cells) if cell in suspects)
        for index in sorted(self._start + i for i in odd):
            if self._is_no_data(index):
                self._skipped.add(index)
            elif is_comment(self._grid.rows[index]):
                self._commented.append(index)
            else:
                self._check(index)
        self._settle_comments(len(rows) - len(self._skipped))

    def _key_cells(self, cells: Cells) -> list[str]:
        """A header that is merged over two rows counts as a blank in the second."""
        found = [
            (cells[i] if i < len(cells) else "", self._headers[i]) for i in self._keys.values()
        ]
        is_header = self._grid.has_header and all(
            cell.strip() == header.strip() for cell, header in found
        )
        return ["" if is_header else cell.strip() for cell, _ in found]

    @cached_property
    def _uses(self) -> Counter[str]:
        """How often each name stands in a key's column."""
        rows = self._grid.rows[self._start :]
        return Counter(cell.strip() for i in self._keys.values() for cell in column_of(rows, i))

    def _is_no_data(self, index: int) -> bool:
        cells, keys = self._grid.rows[index], self._key_cells(self._grid.rows[index])
        first = next(cell.strip() for cell in cells if cell.strip()).strip("*") or "*"
        fits = len(cells) == len(self._headers)
        if is_rule(cells) or (self._after_fence and not fits):
            return True
        if not any(keys) and all(
            a.strip() in ("", b.strip()) for a, b in zip(cells, self._headers, strict=False)
        ):
            return True  # the header again
        if is_comment([first]):
            is_a_sentence = self._grid.separator == SPACES and not is_number(cells[-1])
            return not all(keys) or (is_a_sentence and not fits)
        if re.match(_FENCE, first):
            self._after_fence = True
            return self._skip(index, "a Markdown fence")
        if re.match(_TOTAL, first) and any(map(is_number, cells)):
            is_short = self._grid.separator == SPACES and not fits
            is_last = index == len(self._grid.rows) - 1 > self._start + 1
            is_last &= is_total(first)
            if not all(keys) or is_short or (is_last and self._names_nothing(keys)):
                return self._skip(index, "a row of totals")
        if index - len(self._skipped) == self._start and self._has_units(index, keys):
            self.units = cells
            return self._skip(index, "a row of units")
        return False

    def _names_nothing(self, keys: list[str]) -> bool:
        if len(keys) == 1 and (keys[0] in self._names or is_number(keys[0])):
            return False  # in a table of nodes, every name comes just once
        return all(not key or key in MISSING or self._uses[key] <= keys.count(key) for key in keys)

    def _has_units(self, index: int, keys: list[str]) -> bool:
        """Words where the next row has numbers."""
        cells, below = self._grid.rows[index], self._grid.rows[index + 1 : index + 3]
        if not below or any(is_number(cell) and cell.strip() != "1" for cell in cells):
            return False
        if self._grid.separator == SPACES and len(cells) < len(self._headers):
            return all(cell.startswith(("(", "[")) for cell in cells)
        words = [
            cell
            for i, (cell, next_cell) in enumerate(zip(cells, below[-1], strict=False))
            if i not in self._keys.values() and is_number(next_cell) and cell.strip() not in MISSING
        ]
        if len(keys) == 1 and any(map(_SPOILT_NUMBER.search, words)):
            return False
        return not is_blank(words) and not all(map(is_number, words)) and self._names_nothing(keys)

    def _skip(self, index: int, what: str) -> bool:
        self.warnings.append(f"{self._grid.where(index)} is skipped, as {what}")
        return True

    def _settle_comments(self, count: int) -> None:
        """A # may begin a name. It does where most rows have one, or the name comes again."""
        rows, others = self._grid.rows, [i for i in self._keys.values() if i]
        named = set(self._names)
        if self._commented and 0 in self._keys.values():
            named |= {cell.strip() for i in others for cell in column_of(rows[self._start :], i)}
        # Among names that are no numbers, #4 isn't a 4 that is commented out.
        if self._commented and sum(map(is_number, column_of(rows[self._start :], 0))) < count / 4:
            named.update(
                rows[i][0] for i in self._commented if re.fullmatch(r"#[0-9]+", rows[i][0])
            )
        doubtful = [i for i in self._commented if rows[i][0].strip() not in named]
        spaced = [i for i in doubtful if re.match(r"\s*(##|[#%]\s|#$|//)", rows[i][0])]
        are_names = 2 * (len(self._commented) - len(spaced)) > count - len(spaced)
        skipped = spaced if are_names else doubtful
        if len(skipped) == count:
            skipped = []
        self._skipped.update(skipped)
        for index in self._commented:
            if index not in self._skipped:
                self._check(index)
        if skipped:
            self.warnings.append(
                f"{self._some(skipped)} skipped, as commented out; if that is a name, "
                f"write it without the {rows[skipped[0]][0].strip()[0]}"
            )
        if (
            are_names
            and len(self._commented) < count
            and (kept := sorted({*doubtful} - {*skipped}))
        ):
            self.warnings.append(f"{self._some(kept)} read, and not taken for a comment")

    def _some(self, indices: list[int]) -> str:
        more = f" and {len(indices) - 1:,} more like it are" if indices[1:] else " is"
        return self._grid.where(indices[0]) + more

    def _check(self, index: int) -> None:
        grid, headers, cells = self._grid, self._headers, self._grid.rows[index]
        place = grid.place(grid.numbers[index], None)
        sizes = f"the row has {len(cells)} cells, and the header {len(headers)}"
        # Cells that run past the header may have slipped under the wrong ones.
        if grid.separator and len(cells) > len(headers):
            named = max(i for i, header in enumerate(headers, 1) if header.strip())
            if not is_blank(cells[named:]):
                hints = {
                    ",": "; a number with a decimal comma needs quotes here",
                    SPACES: "; a name with a space needs quotes here",
                }
                raise InputError(sizes + hints.get(grid.separator, ""), place)
        for (field, position), key in zip(self._keys.items(), self._key_cells(cells), strict=True):
            if not key:
                shown = quoted(", ".join(filter(None, map(str.strip, cells))))
                raise InputError(
                    f"the row {shown} has no {quoted(headers[position].strip())}. Give its "
                    f"{field!r} on every row; or, if it is a remark or a total, begin it with #",
                    place,
                )
            if re.fullmatch(_DITTO, key):
                raise InputError(
                    f"{field!r} is a quote or ditto mark; write the name out",
                    grid.place(grid.numbers[index], position),
                )
        left_out = headers[len(cells) :] if grid.separator == SPACES else ()
        if any(state_of(field_name(header)) is None for header in left_out):
            raise InputError(f"{sizes}; between spaces, write NA for an empty cell", place)
