"""Mean times to failure and rates by length, which many files have beside a way to fail."""

from __future__ import annotations

from mfncli.formats.attributes.records import Draft

_OTHER_WAYS = ("availability", "unavailability", "failures_per_year", "states")


def read_rates(draft: Draft, by_length: bool = True) -> None:
    """Under its own name, each is read only where there is a repair time and nothing else."""
    rates = ("mttf_hours", "failures_per_km_year")[: 1 + by_length]
    for rate in rates:
        position = draft.free_column(rate)
        if position is None or "repair_hours" not in draft.cells:
            continue
        others = [draft.cells[key] for key in (*_OTHER_WAYS, *rates) if key in draft.cells]
        needed = [
            repair is not None and all(cells[row] is None for cells in others)
            for row, repair in enumerate(draft.cells["repair_hours"])
        ]
        if any(needed):
            draft.read(rate, position)
            _keep_where(draft, rate, needed)
        else:
            draft.pass_over(position)
    per_km = draft.cells.get("failures_per_km_year")
    if per_km and (position := draft.free_column("length")) is not None:
        draft.read("length", position)
    if "length" in draft.cells:
        _keep_where(
            draft, "length", [rate is not None for rate in per_km or [None] * len(draft.rows)]
        )


def _keep_where(draft: Draft, field: str, needed: list[bool]) -> None:
    pairs = zip(draft.cells[field], needed, strict=True)
    draft.cells[field] = [cell if is_needed else None for cell, is_needed in pairs]
