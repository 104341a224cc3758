"""Mean times to failure and rates by length, which many files have beside a way to fail."""

from __future__ import annotations

import re
from itertools import compress

from mfncli.errors import quoted
from mfncli.formats.attributes.records import Draft

_OTHER_WAYS = ("availability", "unavailability", "failures_per_year", "states")
# A field's unit, and the others that its header may name.
_UNITS = {
    "length": ("km", re.compile(r"(?<![a-z])(m|met(er|re)s?|mi|miles?|ft|feet)(?![a-z])")),
    "mttf_hours": ("hours", re.compile(r"(?<![a-z])(y|yrs?|years?|d|days?|months?)(?![a-z])")),
    "failures_per_km_year": ("failures a km and year", re.compile(r"100|mile")),
}


def read_rates(draft: Draft, by_length: bool = True) -> None:
    """Under its own name, each is read only where there is a repair time and nothing else."""
    rates = ("mttf_hours", "failures_per_km_year")[: 1 + by_length]
    settled = [*_OTHER_WAYS, *draft.state_fields(), *filter(draft.is_settled, rates)]
    for rate in rates:
        position = draft.free_column(rate)
        if position is None:
            continue
        others = [draft.cells[key] for key in settled if key in draft.cells]
        needed = [all(cells[row] is None for cells in others) for row in range(len(draft.rows))]
        repairs = draft.cells.get("repair_hours", ())
        if any(repair is not None for repair in compress(repairs, needed)):
            draft.read(rate, position)
            _keep_where(draft, rate, needed)
        elif any(cell is not None for cell in compress(draft.records.column(position), needed)):
            header = quoted(draft.records.headers[position].strip())
            draft.pass_over(
                position,
                f"{header} is ignored, since no repair time goes with it; give one, or name its "
                f'column with --column "{draft.options.table}repair_hours=HEADER"',
            )
        elif repairs:
            draft.pass_over(position)
    per_km = draft.cells.get("failures_per_km_year")
    if per_km and (position := draft.free_column("length")) is not None:
        draft.read("length", position)
    if "length" in draft.cells:
        _keep_where(
            draft, "length", [rate is not None for rate in per_km or [None] * len(draft.rows)]
        )
    for field, (unit, other_units) in _UNITS.items():
        if any(draft.cells.get(field, ())):
            header = draft.records.headers[draft.positions[field]].strip()
            if other_units.search(header.casefold()):
                draft.warnings.append(f"{quoted(header)} is read as {unit}; convert it if it isn't")


def _keep_where(draft: Draft, field: str, needed: list[bool]) -> None:
    pairs = zip(draft.cells[field], needed, strict=True)
    draft.cells[field] = [cell if is_needed else None for cell, is_needed in pairs]
