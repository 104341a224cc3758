"""The report of a suite."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from mfncli.analyses.result import Result
from mfncli.analyses.suite import SuiteResult, SuiteRow
from mfncli.model.jsonable import known_field, plain
from mfncli.rendering import figures
from mfncli.rendering.report import Column, Figure, Report
from mfncli.rendering.reports.reliability import CAUSES

_PAPER_LEVELS = (1, 2, 3, 4)
_DIGITS = 9
_VECTOR_LENGTH = 20
_UNKNOWN = Figure("-")
_SIZES = {
    "id": Column("ID", right=True),
    "n": Column("n", "n", right=True),
    "m": Column("m", "m", right=True),
    "d_max": Column("d_max", r"d_{\max}", right=True),
}

_Cells = dict[str, tuple[Any, str]]  # each value for CSV, and for people


def suite_report(suite: SuiteResult, *, all_levels: bool = False) -> Report:
    """The paper's Table 7; or, for people, the methods side by side where there are several."""
    results = [row.result for row in suite.rows]
    demands: Sequence[float] = _PAPER_LEVELS
    if all_levels:
        demands = sorted({level["d"] for result in results for level in result.levels} - {0})
    listed = sorted({d for result in results for d in _listed(result)})
    columns, levels = _paper_columns(results), _level_columns(results, demands, listed)
    cells = [_cells(row, demands, listed) for row in suite.rows]
    firm = {"firm_flow": Column("firm flow", right=True)}
    firm = firm if any(result.firm_flow is not None for result in results) else {}
    keys = [*columns, *levels, *firm]
    records: list[Sequence[Any]] = [
        keys,
        *([row[key][0] if key in row else None for key in keys] for row in cells),
    ]
    shown = {key: column for key, column in columns.items() if column}
    notes, sequel = list(_notes(suite)), None
    if len({row.id for row in suite.rows}) < len(suite.rows):
        shown, cells = _side_by_side(suite.rows, cells)
    elif len(set(map(_listed, results))) > 1:  # columns of levels would be mostly gaps
        shown.update(firm)
        notes, sequel = [], replace(_levels_table(suite.rows, all_levels), notes=notes)
    else:
        if len(levels) > 1:
            levels.pop("R_0", None)  # which is always 1
        shown.update(levels | firm)
    return Report(
        title=suite.name,
        columns=list(shown.values()),
        rows=[[row[key][1] if key in row else _UNKNOWN for key in shown] for row in cells],
        notes=notes,
        sequel=sequel,
        records=records,
        data=suite.to_dict(),
    )


def _listed(result: Result) -> tuple[float, ...]:
    """The levels that a result is confined to, if it is."""
    return tuple(map(plain, result._columns["d"])) if result._is_listed else ()


def _question_columns(results: Sequence[Result]) -> dict[str, Column]:
    columns = dict(_SIZES)
    if any(result.at is not None for result in results):
        columns["at"] = Column("at", right=True)
    if any(result.limits or result._commodities for result in results):
        columns["limits"] = Column("limits")
    return columns


def _paper_columns(results: Sequence[Result]) -> dict[str, Column | None]:
    """None for a column that only CSV needs."""
    with_vectors = any(result.vectors is not None for result in results)
    as_in_paper = all(result.method == "bat" and result.status == "exact" for result in results)
    return {
        **_question_columns(results),
        "method": None if as_in_paper else Column("method"),
        "status": None if as_in_paper else Column("status"),
        "x_fc": Column("X_FC", "X_{FC}") if with_vectors else None,
        "seconds": Column("T", "T", right=True),
        "vectors": Column("N", "N", right=True) if with_vectors else None,
        "vectors_from_x_fc": Column("N_FC", "N_{FC}", right=True) if with_vectors else None,
    }


def _level_columns(
    results: Sequence[Result], demands: Sequence[float], listed: Sequence[float]
) -> dict[str, Column]:
    masses = () if all(result._is_listed for result in results) else map(plain, demands)
    named = [*(("r", d) for d in masses), *(("R", d) for d in listed)]
    return {f"{key}_{d}": Column(f"{key}_{d}", f"{key}_{{{d}}}") for key, d in named}


def _cells(row: SuiteRow, demands: Sequence[float], listed: Sequence[float]) -> _Cells:
    result = row.result
    cells: _Cells = {
        "id": (row.id, str(row.id)),
        "n": (result.n, Figure(result.n)),
        "m": (result.m, Figure(result.m)),
        "d_max": (known_field(result.d_max), figures.amount(result.d_max)),
        "method": (result.method, result.method),
        "status": (result.status, result.status),
        "seconds": (result.seconds, figures.seconds(result.seconds)),
    }
    if result.at is not None:
        cells["at"] = plain(result.at), figures.amount(result.at)
    if limits := figures.conditions(result.limits, result._commodities):
        cells["limits"] = limits, limits
    if result.vectors is not None:
        whole = None if result.x_fc is None else figures.vector(result.x_fc)
        cells["x_fc"] = whole, figures.short_vector(result.x_fc, _VECTOR_LENGTH)
        for key in ("vectors", "vectors_from_x_fc"):
            cells[key] = (figures.count(getattr(result, key)),) * 2
    if result.firm_flow is not None:
        cells["firm_flow"] = plain(result.firm_flow), figures.amount(result.firm_flow)
    known = {"R": _listed(result)} if result._is_listed else {"r": demands, "R": listed}
    for key, amounts in known.items():
        for d in amounts:
            level = result.level(d)
            if level[key] is not None:
                cells[f"{key}_{plain(d)}"] = level[key], _probability(result, level, key)
    return cells


def _levels_table(rows: Sequence[SuiteRow], all_levels: bool) -> Report:
    """A row for each network at each of its own levels."""
    has_masses = not all(row.result._is_listed for row in rows)
    has_statuses = any(row.result.status != "exact" for row in rows)
    lines = []
    for row in rows:
        result = row.result
        own = result._columns["d"] if result._is_listed or all_levels else _PAPER_LEVELS
        for d in [d for d in own if d] or own:
            level = result.level(d)
            cells = [str(row.id), figures.amount(d), _probability(result, level, "R")]
            if has_masses:
                cells.append(_UNKNOWN if result._is_listed else _probability(result, level, "r"))
            lines.append(cells + [result.status] * has_statuses)
    columns = [
        _SIZES["id"],
        Column("d", "d", right=True),
        Column("R_d", "R_d"),
        *[Column("r_d", "r_d")] * has_masses,
        *[Column("status")] * has_statuses,
    ]
    return Report(columns=columns, naming_columns=2, rows=lines)


def _probability(result: Result, level: Mapping[str, Any], key: str) -> Figure:
    if level[key] is None:
        return figures.interval(level["lower"], level["upper"], _DIGITS) if key == "R" else _UNKNOWN
    if result.status == "exact":
        return figures.probability(level[key], _DIGITS)
    if key == "R":
        return figures.estimate(level["R"], level["ci_low"], level["ci_high"])
    # r_d is the difference of this level and the next, and the higher Q has the wider interval.
    levels = [level, *[row for row in result.levels if row["d"] > level["d"]][:1]]
    margin = max(row["Q_ci_high"] - row["Q_ci_low"] for row in levels) / 2
    return figures.estimate(level[key], level[key] - margin, level[key] + margin)


def _side_by_side(
    rows: Sequence[SuiteRow], cells: list[_Cells]
) -> tuple[dict[str, Column], list[_Cells]]:
    columns = _question_columns([row.result for row in rows])
    columns.update({row.method: Column(f"T {row.method}", right=True) for row in rows})
    merged = []
    for _, group in groupby(zip(rows, cells, strict=True), lambda pair: pair[0].id):
        own_rows, own_cells = zip(*group, strict=True)
        times = {
            row.method: (
                None,
                figures.seconds(row.result.seconds) + "*" * (row.result.status != "exact"),
            )
            for row in own_rows
        }
        check = "FAILED" if any(row.failures for row in own_rows) else "agree"
        merged.append({**own_cells[0], **times, "check": (None, check)})
    return {**columns, "check": Column("check")}, merged


def _notes(suite: SuiteResult) -> Iterator[str]:
    compared = len({row.id for row in suite.rows}) < len(suite.rows)
    total = figures.seconds(sum(row.result.seconds for row in suite.rows))
    yield f"T is the time to solve, in seconds: {total} in all."
    if compared and any(row.result.status != "exact" for row in suite.rows):
        yield "A * marks an answer that isn't exact."
    for row in suite.rows:
        result = row.result
        subject = f"{row.id} by {row.method}" if compared else row.id
        if result.stopped_by:
            level = result.levels[:2][-1]
            yield (
                f"{subject}: cut short by {CAUSES[result.stopped_by]}; R_{level['d']} is for "
                f"certain in "
                f"{figures.interval(level['lower'], level['upper'])}. The JSON has every level."
            )
        yield from (f"{subject}: FAILED: {failure}" for failure in row.failures)
