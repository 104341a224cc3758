"""The report of a solved network."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from mfncli.analyses.result import Result
from mfncli.model.jsonable import plain, time_field
from mfncli.rendering import figures
from mfncli.rendering.abridging import MOST_WHOLE, telling_rows
from mfncli.rendering.report import Column, Report, records_of

CAUSES = {
    "time": "the time limit",
    "memory": "the memory limit",
    "levels": "the limit on distinct flow values",
    "width": "the limit on a network's width, or on its risks",
    "interrupt": "an interrupt",
}
_WHAT_MORE_WOULD_BUY = {
    ("bounded", "time"): "More time would narrow the bounds, and may make them exact.",
    ("bounded", "memory"): "More memory would narrow the bounds, and may make them exact.",
    ("bounded", "levels"): "Ask for one demand with -d, or round the capacities.",
    ("bounded", "width"): "No limit would help: use --method auto or sample for an estimate.",
    ("estimated", "time"): "Four times the time would halve the intervals, or better.",
    (
        "estimated",
        "memory",
    ): "Four times the time halves the intervals; more memory may make it exact.",
    (
        "estimated",
        "levels",
    ): "For narrower intervals, ask for one demand with -d, or round the capacities.",
    (
        "estimated",
        "width",
    ): "Four times the time would halve the intervals; it can't be made exact.",
}
_INTERVAL_DIGITS = 7
_ROUNDING = 1e-12

_Table = tuple[list[Column], Iterable[Sequence[str]]]


def result_report(result: Result) -> Report:
    data = result.to_dict()
    levels = data["levels"]
    report = replace(
        _for_people(result, levels), records=records_of(levels, **_on_each(result)), data=data
    )
    if len(levels) <= MOST_WHOLE or result._is_by_hand:
        return report
    return replace(report, abridged=lambda: _abridged(result, levels))


def _on_each(result: Result) -> dict[str, Any]:
    firm = {} if result.firm_flow is None else {"firm_flow": plain(result.firm_flow)}
    limits = figures.conditions_field(result.limits, result._commodities)
    return {"status": result.status, **firm, **time_field(result.at), **limits}


def _for_people(result: Result, levels: list[dict[str, Any]], *notes: str) -> Report:
    sizes = f"{figures.counted(result.n, 'node')}, {figures.counted(result.m, 'edge')}"
    name = result.name + figures.when(result.at, result.limits, result._commodities)
    make_table = {"exact": _exact_table, "bounded": _bounded_table, "estimated": _estimated_table}
    columns, rows = make_table[result.status](result, levels)
    return Report(
        title=f"{name}: {sizes}, d_max = {figures.amount(result.d_max)}",
        columns=[Column("d", "d", right=True), *columns],
        rows=([figures.amount(level["d"]), *row] for level, row in zip(levels, rows, strict=True)),
        notes=[*notes, *_notes(result)],
    )


def _abridged(result: Result, levels: list[dict[str, Any]]) -> Report:
    missed = result._columns.get("Q") or result._columns["Q_upper"]
    rows = {*telling_rows(result._columns["d"], missed)}
    rows.update(i for i, level in enumerate(levels) if level["d"] == result.firm_flow)
    note = f"{len(rows)} of the {len(levels):,} levels are shown; --all-levels shows them all."
    return _for_people(result, [levels[i] for i in sorted(rows)], note)


def _skips_flows(result: Result) -> bool:
    """Whether the rows look like all of F's values, though its r_d show that it has others."""
    if result.status != "exact" or not result._is_listed or result._is_by_hand:
        return False
    return "r" in result._columns and math.fsum(result._columns["r"]) < 1 - _ROUNDING


def _notes(result: Result) -> Iterable[str]:
    took = f"in {figures.seconds(result.seconds)} s"
    if result.limits and not result.d_max:
        yield "Nothing gets through within these limits, even with every component at its best."
    if _skips_flows(result):
        yield "F also takes values that aren't among these levels."
    if result.firm_flow is not None:
        firm = (
            f"{'' if result.status == 'exact' else 'at least '}{figures.amount(result.firm_flow)}"
        )
        yield f"Firm flow, with R_d >= {result._firm_reliability}: {firm}"
    if result.status == "exact":
        if result.expected_flow is not None:
            yield f"Expected flow: {result.expected_flow:.12g}"
        yield f"Exact, by {result.method}, {took}."
        return
    if result.status == "estimated":
        yield f"Not exact: estimated from {result.samples:,} samples, seed {result.seed}, {took}."
    else:
        yield f"Not exact: certain bounds, by {result.method}, {took}."
    if result.stopped_by:
        yield f"Cut short by {CAUSES[result.stopped_by]}."
        if advice := _WHAT_MORE_WOULD_BUY.get((result.status, result.stopped_by)):
            yield advice


def _exact_table(result: Result, levels: list[dict[str, Any]]) -> _Table:
    keys = ["R", "Q"] if levels[0]["r"] is None or _skips_flows(result) else ["r", "R", "Q"]
    signs = {"r": ("=", "="), "R": (">=", r"\geq"), "Q": ("<", "<")}
    columns = [
        Column(f"{key}_d = Pr(F {signs[key][0]} d)", rf"{key}_d = \Pr(F {signs[key][1]} d)")
        for key in keys
    ]
    return columns, ([figures.probability(level[key]) for key in keys] for level in levels)


def _bounded_table(result: Result, levels: list[dict[str, Any]]) -> _Table:
    columns = [
        Column(f"{key}_d at {end}", rf"{key}_d \mbox{{ at {end}}}")
        for key in "RQ"
        for end in ("least", "most")
    ]
    return columns, (
        figures.bounds(level["lower"], level["upper"])
        + figures.bounds(level["Q_lower"], level["Q_upper"])
        for level in levels
    )


def _estimated_table(result: Result, levels: list[dict[str, Any]]) -> _Table:
    interval = Column(f"{figures.percent(result.confidence or 0)} interval")

    def cells(value: float, low: float, high: float) -> tuple[str, str]:
        return figures.estimate(value, low, high), figures.interval(low, high, _INTERVAL_DIGITS)

    return [Column("R_d", "R_d"), interval, Column("Q_d", "Q_d"), interval], (
        cells(level["R"], level["ci_low"], level["ci_high"])
        + cells(level["Q"], level["Q_ci_low"], level["Q_ci_high"])
        for level in levels
    )
