"""The report of `adequacy`."""

from __future__ import annotations

from collections.abc import Iterator

from mfncli.analyses.adequacy import FIGURES, Adequacy
from mfncli.rendering import figures
from mfncli.rendering.report import Column, Report, records_of
from mfncli.rendering.reports.reliability import CAUSES

# The meanings are short enough for the longest figures to fit in 80 columns.
_ROWS = {
    "lolp": ("LOLP", "Pr(F < D)"),
    "shortfall": ("shortfall", "the mean of D - F"),
    "lole": ("LOLE", "hours of shortfall"),
    "eens": ("EENS", "sum of shortfalls"),
}
_RANGE_DIGITS = 6


def adequacy_report(found: Adequacy) -> Report:
    data = found.to_dict()
    ranges = {
        "bounded": ["certain bounds"],
        "estimated": [f"{figures.percent(found.confidence or 0)} interval"],
    }.get(found.status, [])
    rows = []
    for key in filter(data.__contains__, FIGURES):
        name, meaning = _ROWS[key]
        value, low, high = data[key], data[f"{key}_low"], data[f"{key}_high"]
        shown = [figures.interval(low, high, _RANGE_DIGITS)] if ranges else []
        rows.append([name, figures.estimate(value, low, high), *shown, meaning])
    hours = f", {figures.counted(found.hours, 'hour')}" if found.hours else ""
    demand = figures.amount(found.demand)
    return Report(
        title=f"{found.name}{figures.when(found.at)}: total demand D = {demand}{hours}",
        columns=list(map(Column, ("figure", "value", *ranges, "meaning"))),
        rows=rows,
        notes=list(_notes(found)),
        records=records_of([data]),
        data=data,
    )


def _notes(found: Adequacy) -> Iterator[str]:
    took = f"in {figures.seconds(found.seconds)} s"
    if found.status == "exact":
        yield f"Exact, by {found.method}, {took}."
    elif found.status == "estimated":
        yield f"Not exact: estimated from {found.samples:,} samples, seed {found.seed}, {took}."
    else:
        yield f"Not exact: certain bounds, by {found.method}, {took}."
    if found.stopped_by:
        yield f"Cut short by {CAUSES[found.stopped_by]}."
