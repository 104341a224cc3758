"""Reports of solved networks and suites."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from mfncli.render import figures
from mfncli.render.report import Column, Figure, Report, records_of
from mfncli.result import Result
from mfncli.scale import plain
from mfncli.suite import SuiteResult, SuiteRow

_CAUSES = {
    "time": "the time limit",
    "memory": "the memory limit",
    "levels": "the limit on distinct flow values",
    "width": "the limit on the frontier's width",
    "interrupt": "an interrupt",
}
_PAPER_LEVELS = (1, 2, 3, 4)
_SUITE_DIGITS = 9
_SUITE_VECTOR_LENGTH = 20


def result_report(result: Result) -> Report:
    data = result.to_dict()
    levels = data["levels"]
    sizes = f"{figures.counted(result.n, 'node')}, {figures.counted(result.m, 'edge')}"
    notes = []
    if result.expected_flow is not None:
        notes.append(f"Expected flow: {result.expected_flow:.12g}")
    notes.append(_verdict(result))
    columns, rows = (_exact_table if result.status == "exact" else _bounded_table)(levels)
    return Report(
        title=f"{result.name}: {sizes}, d_max = {figures.amount(result.d_max)}",
        columns=[Column("d", "d", right=True), *columns],
        rows=([figures.amount(level["d"]), *row] for level, row in zip(levels, rows, strict=True)),
        notes=notes,
        records=records_of([{**level, "status": result.status} for level in levels]),
        data=data,
    )


def _verdict(result: Result) -> str:
    took = f"by {result.method}, in {figures.seconds(result.seconds)} s"
    if result.stopped_by is None:
        return f"Exact, {took}."
    return f"Not exact: certain bounds {took}, cut short by {_CAUSES[result.stopped_by]}."


_Table = tuple[list[Column], Iterable[Sequence[str]]]


def _exact_table(levels: list[dict[str, Any]]) -> _Table:
    keys = ["R", "Q"] if levels[0]["r"] is None else ["r", "R", "Q"]
    signs = {"r": ("=", "="), "R": (">=", r"\geq"), "Q": ("<", "<")}
    columns = [
        Column(f"{key}_d = Pr(F {signs[key][0]} d)", rf"{key}_d = \Pr(F {signs[key][1]} d)")
        for key in keys
    ]
    return columns, ([figures.probability(level[key]) for key in keys] for level in levels)


def _bounded_table(levels: list[dict[str, Any]]) -> _Table:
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


def suite_report(suite: SuiteResult, *, all_levels: bool = False) -> Report:
    """The paper's Table 7."""
    results = [row.result for row in suite.rows]
    demands: Sequence[float] = _PAPER_LEVELS
    if all_levels:
        demands = sorted({level["d"] for result in results for level in result.levels} - {0})
    with_vectors = any(result.vectors is not None for result in results)
    plain_run = all(result.method == "bat" and result.status == "exact" for result in results)

    columns = {
        "id": Column("ID", right=True),
        "n": Column("n", "n", right=True),
        "m": Column("m", "m", right=True),
        "d_max": Column("d_max", r"d_{\max}", right=True),
        "method": None if plain_run else Column("method"),
        "status": None if plain_run else Column("status"),
        "x_fc": Column("X_FC", "X_{FC}") if with_vectors else None,
        "seconds": Column("T", "T", right=True),
        "vectors": Column("N", "N", right=True) if with_vectors else None,
        "vectors_from_x_fc": Column("N_FC", "N_{FC}", right=True) if with_vectors else None,
    }
    if any(result.demand is None for result in results):
        for d in map(plain, demands):
            columns[f"r_{d}"] = Column(f"r_{d}", f"r_{{{d}}}")
    for d in sorted({plain(result.demand) for result in results if result.demand is not None}):
        columns[f"R_{d}"] = Column(f"R_{d}", f"R_{{{d}}}")

    shown = {key: column for key, column in columns.items() if column}
    cells = [_suite_cells(row, demands) for row in suite.rows]
    return Report(
        title=suite.name,
        columns=list(shown.values()),
        rows=[[row[key][1] if key in row else Figure("-") for key in shown] for row in cells],
        notes=_suite_notes(suite),
        records=[
            list(columns),
            *([row[key][0] if key in row else None for key in columns] for row in cells),
        ],
        data=suite.to_dict(),
    )


def _suite_cells(row: SuiteRow, demands: Sequence[float]) -> Mapping[str, tuple[Any, str]]:
    """Each value of a row, for CSV and for people."""
    result = row.result
    cells: dict[str, tuple[Any, str]] = {
        "id": (row.id, str(row.id)),
        "n": (result.n, Figure(result.n)),
        "m": (result.m, Figure(result.m)),
        "d_max": (plain(result.d_max), figures.amount(result.d_max)),
        "method": (result.method, result.method),
        "status": (result.status, result.status),
        "seconds": (result.seconds, figures.seconds(result.seconds)),
    }
    if result.vectors is not None and result.vectors_from_x_fc is not None:
        whole = None if result.x_fc is None else figures.vector(result.x_fc)
        cells["x_fc"] = whole, figures.short_vector(result.x_fc, _SUITE_VECTOR_LENGTH)
        for key in ("vectors", "vectors_from_x_fc"):
            cells[key] = (figures.count(getattr(result, key)),) * 2
    key, listed = ("r", demands) if result.demand is None else ("R", [result.demand])
    for d in listed:
        value = result.level(d)[key]
        if value is not None:
            cells[f"{key}_{plain(d)}"] = value, figures.probability(value, _SUITE_DIGITS)
    return cells


def _suite_notes(suite: SuiteResult) -> list[str]:
    total = sum(row.result.seconds for row in suite.rows)
    notes = [f"T is the time to solve, in seconds: {figures.seconds(total)} in all."]
    for row in suite.rows:
        result = row.result
        if result.stopped_by:
            level = result.levels[:2][-1]
            notes.append(
                f"{row.id}: cut short by {_CAUSES[result.stopped_by]}; R_{level['d']} is in "
                f"{figures.interval(level['lower'], level['upper'])}. The JSON has every level."
            )
        notes += [f"{row.id}: FAILED: {failure}" for failure in row.failures]
    return notes
