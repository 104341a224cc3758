"""A column of a scenario table: in each cell an availability, some states, or nothing.

Tables have tens of thousands of cells, so plain ones are read together. Any other, and any that
proves faulty, is read alone, as the same value would be in a network.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal, localcontext
from itertools import repeat
from typing import Any

import numpy as np

from mfncli.errors import InputError, blamed, quoted
from mfncli.model import values
from mfncli.model.components import Distribution
from mfncli.model.distributions import DistributionReader
from mfncli.model.network import Network
from mfncli.model.scenarios import (
    Availabilities,
    Block,
    Spread,
    blocks_of,
    is_risk,
    spread_of,
)

_SHARE = r"(?:0\.[0-9]{1,30}|[01](?:\.0{1,30})?|[1-9](?:\.[0-9]{1,30})?[eE]-0?[1-9][0-9]?)"
_PAIR = rf"[0-9]{{1,30}}(?:\.[0-9]{{1,30}})?:{_SHARE}"
_PLAIN = re.compile(rf"({_SHARE})|({_SHARE}(?:, ?{_SHARE})+)|({_PAIR}(?:,{_PAIR})*)")
_IN_PLAIN_LISTS = re.compile(r"[0-9.,eE -]*")
_AVAILABILITY, _LIST, _PAIRS = 1, 2, 3
_WITH_DECIMAL_COMMA = re.compile(r"\+?[0-9]*,[0-9]+([eE][+-]?[0-9]+)?\s*%?")
_LIKE_STATES = re.compile(r"[:;,\[({]|[0-9%]\s+[0-9.]")
_SUM_TOLERANCE = 0.9e-9  # a little short of a network's, which decides the close calls
_FLOAT_NOISE = 5e-16

Blame = Callable[[int], tuple[object, str]]  # a row's place, and the subject of an error there


def read_column(
    network: Network, index: int, cells: Sequence[Any], normalize: bool, blame: Blame
) -> Spread:
    """A blank is None. A text such as 0,9 is one number."""
    if not is_risk(network, index) and (block := _whole_column(cells)):
        return spread_of(len(cells), [block])
    blanks, odd = [], []
    shares: dict[int, str] = {}
    # By their capacities as given, or their count: some rows, and all their chances in one list.
    tables: dict[Any, tuple[list[int], list[Any]]] = defaultdict(lambda: ([], []))
    takes_states = not is_risk(network, index)
    for row, cell in enumerate(cells):
        if cell is None:
            blanks.append(row)
            continue
        cell = str(cell) if isinstance(cell, float) else cell
        plain = _PLAIN.fullmatch(cell) if isinstance(cell, str) else None
        kind = plain and plain.lastindex
        key: Any = None
        if kind == _AVAILABILITY:
            shares[row] = cell
            continue
        if kind == _LIST and not _WITH_DECIMAL_COMMA.fullmatch(cell):
            chances = cell.split(",")
            key = len(chances)
        elif kind == _PAIRS:
            parts = cell.replace(":", ",").split(",")
            key, chances = tuple(parts[::2]), parts[1::2]
        elif isinstance(cell, list | tuple | np.ndarray) and getattr(cell, "ndim", 1) == 1:
            key, chances = len(cell), cell
        elif isinstance(cell, dict):
            key, chances = tuple(cell), cell.values()
        if key and takes_states:
            rows, gathered = tables[key]
            rows.append(row)
            gathered.extend(chances)
        else:
            odd.append(row)

    blocks = [block for key, its in tables.items() for block in _sound_block(key, *its, odd)]
    reader = DistributionReader(None, None, normalize)
    states: dict[int, Distribution] = {}
    with localcontext(values.ARITHMETIC):
        for row in sorted(odd):
            cell = cells[row]
            try:
                if not _is_states(cell):
                    what = "availability" if takes_states else "probability"
                    shares[row] = str(values.probability(cell, what))
                elif takes_states:
                    states[row] = reader.of_edge({"states": cell})[0]
                else:
                    raise InputError(f"a risk takes one probability, not {quoted(cell)}")
            except InputError as error:
                raise blamed(error, *blame(row)) from None
    blocks += blocks_of(states.items())
    if shares:
        blocks += Availabilities(list(shares), list(shares.values())).of(network, index)
    if blanks:
        own = network.components[index][1]
        blocks.append(Block(blanks, own.capacities, np.array([own.probabilities])))
    return spread_of(len(cells), blocks)


def _whole_column(cells: Sequence[Any]) -> Block | None:
    """If it is as programs write it: sound lists of plain numbers, all as long."""
    if set(map(type, cells)) != {str} or not _IN_PLAIN_LISTS.fullmatch(text := ",".join(cells)):
        return None
    commas, *others = set(map(str.count, cells, repeat(",")))
    if others or not commas or (commas == 1 and not all(map(str.count, cells, repeat(".")))):
        return None
    odd: list[int] = []
    blocks = list(_sound_block(commas + 1, list(range(len(cells))), text.split(","), odd))
    return None if odd else blocks[0]


def _is_states(cell: object) -> bool:
    if isinstance(cell, str):
        return bool(_LIKE_STATES.search(cell)) and not _WITH_DECIMAL_COMMA.fullmatch(cell)
    return isinstance(cell, Mapping) or values.is_sequence(cell)


def _sound_block(key: Any, rows: list[int], given: list[Any], odd: list[int]) -> Iterator[Block]:
    """The rows that are beyond doubt. The rest are added to `odd`."""
    try:
        if bool in set(map(type, given)):
            raise TypeError
        capacities: list[Decimal] = list(
            map(values.capacity, range(key) if isinstance(key, int) else key)
        )
        chances = np.array(list(map(float, given))).reshape(len(rows), len(capacities))
    except (TypeError, ValueError, OverflowError):
        odd += rows
        return
    with np.errstate(invalid="ignore", over="ignore"):
        totals = chances.sum(axis=1, keepdims=True)
    excess = abs(totals - 1)
    is_sound = (excess[:, 0] < _SUM_TOLERANCE) & (chances >= 0).all(axis=1)
    is_sound &= len(set(capacities)) == len(capacities)
    numbers = np.array(rows)
    odd += numbers[~is_sound].tolist()
    if is_sound.any():
        scales = np.where(excess > _FLOAT_NOISE, totals, 1)[is_sound]
        yield Block(numbers[is_sound].tolist(), capacities, chances[is_sound] / scales)
