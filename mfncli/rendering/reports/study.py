"""The report of a study."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from mfncli.analyses.result import LEVEL_FIELDS, Result
from mfncli.analyses.study import Study
from mfncli.model.jsonable import plain, time_field
from mfncli.model.scenarios import MIXTURE
from mfncli.rendering import figures
from mfncli.rendering.abridging import MOST_WHOLE
from mfncli.rendering.report import Column, Figure, Report
from mfncli.rendering.reports.reliability import CAUSES

_MOST_SIDE_BY_SIDE = 6  # levels
_MOST_ROWS_TO_ALIGN = 10_000  # more are streamed
_DIGITS = 7  # where there are many numbers to a row
_UNKNOWN = Figure("-")


def shown_levels(widest: Result, most: int = _MOST_SIDE_BY_SIDE) -> list[float]:
    """Those above 0, or some that are evenly spaced among them."""
    levels = [d for d in widest._columns["d"] if d] or [0.0]
    if len(levels) <= most:
        return levels
    return [levels[round(i * (len(levels) - 1) / (most - 1))] for i in range(most)]


def study_report(found: Study) -> Report:
    widest = found._answers.widest()
    levels = len(widest._units)
    on_each = {
        **time_field(_one_time(found, widest)),
        **figures.conditions_field(widest.limits, widest._commodities),
    }
    has_firm = widest.firm_flow is not None
    ranged = [Column("status"), Column("range")] * (found.status != "exact")
    name = found.name + shared_setting(found, widest)
    report = Report(
        title=f"{name}: {figures.counted(len(found.ids), 'scenario')}",
        columns=[
            *_naming_columns(found),
            Column("d", "d", right=True),
            Column("R_d", "R_d"),
            Column("Q_d", "Q_d"),
            *[Column("firm flow", right=True)] * has_firm,
            *ranged,
        ],
        naming_columns=len(_naming_columns(found)) + 1,
        rows=_level_rows(found),
        streamed=levels * len(found.ids) > _MOST_ROWS_TO_ALIGN,
        notes=_notes(found, widest),
        records=_records(found, has_firm, on_each),
        data=found._fields(),
    )
    if levels == 1 or levels * len(found.ids) <= MOST_WHOLE:
        return report
    return replace(report, abridged=lambda: _side_by_side(found, widest, report))


def shared_setting(found: Study, widest: Result) -> str:
    """What all scenarios have in common, to follow the name."""
    return figures.when(_one_time(found, widest), widest.limits, widest._commodities)


def _one_time(found: Study, widest: Result) -> float | None:
    """If all scenarios share one."""
    return None if found._axis and found._axis.key == "at" else widest.at


def _naming_columns(found: Study) -> list[Column]:
    first = Column(found._axis.label if found._axis else "scenario")
    return [first, *[Column("weight")] * bool(found.weights)]


def _named(found: Study) -> Iterator[tuple[list[str], Result]]:
    for row, result in enumerate(found._each()):
        name = Figure(found.ids[row]) if found._axis else found.ids[row]
        weight = [figures.probability(found.weights[row], 4)] if found.weights else []
        yield [name, *weight], result
    if found.mixture:
        yield [Figure(MIXTURE), Figure(1)], found.mixture


def _firm_flow(result: Result) -> list[Figure]:
    if result.firm_flow is None:
        return []
    amount = figures.amount(result.firm_flow)
    return [amount if result.status == "exact" else Figure(f"at least {amount}")]


def _range(level: Mapping[str, Any], key: str) -> tuple[float, float]:
    prefix = "Q_" * (key == "Q")
    ends = ("lower", "upper") if level["ci_low"] is None else ("ci_low", "ci_high")
    return level[prefix + ends[0]], level[prefix + ends[1]]


def _level_rows(found: Study) -> Iterator[Sequence[str]]:
    for names, result in _named(found):
        for level in result.levels:
            if result.status == "exact":
                cells = [figures.probability(level[key]) for key in "RQ"]
            elif result.status == "estimated":
                cells = [figures.estimate(level[key], *_range(level, key)) for key in "RQ"]
            else:
                cells = [_UNKNOWN, _UNKNOWN]
            row = [*names, figures.amount(level["d"]), *cells, *_firm_flow(result)]
            if found.status != "exact":
                # Of whichever of R and Q is smaller, and so has the digits.
                key = min("QR", key=lambda key: _range(level, key)[1])
                ends = Figure(f"{key}: {figures.interval(*_range(level, key), _DIGITS)}")
                row += [result.status, _UNKNOWN if result.status == "exact" else ends]
            yield row


def _side_by_side(found: Study, widest: Result, whole: Report) -> Report:
    """A row for each scenario, with Q at some levels: it has the digits that R would hide."""
    levels = shown_levels(widest)
    has_mean = found.status == "exact" and widest.expected_flow is not None

    def cell(result: Result, d: float) -> Figure:
        level = result.level(d)
        if result.status == "exact":
            return figures.probability(level["Q"], _DIGITS)
        return figures.interval(*_range(level, "Q"), _DIGITS)

    rows = (
        [
            *names,
            *[figures.probability(result.expected_flow or 0, _DIGITS)] * has_mean,
            *_firm_flow(result),
            *(cell(result, d) for d in levels),
            *[result.status] * (found.status != "exact"),
        ]
        for names, result in _named(found)
    )
    columns = [
        *_naming_columns(found),
        *[Column("expected flow")] * has_mean,
        *[Column("firm flow", right=True)] * (widest.firm_flow is not None),
        *(Column(f"Q_{d}", f"Q_{{{d}}}") for d in map(figures.amount, levels)),
        *[Column("status")] * (found.status != "exact"),
    ]
    note = "Q_d is Pr(F < d). --all-levels shows R_d and Q_d at every level."
    return replace(
        whole,
        columns=columns,
        naming_columns=1,
        rows=rows,
        streamed=len(found.ids) > _MOST_ROWS_TO_ALIGN,
        notes=chain([note], whole.notes),
    )


def _records(found: Study, has_firm: bool, on_each: Mapping[str, Any]) -> Iterator[list[Any]]:
    yield [*found._label(0), *LEVEL_FIELDS, "status", *["firm_flow"] * has_firm, *on_each]
    labels = (list(found._label(row).values()) for row in range(len(found.ids)))
    mixture = [([MIXTURE, 1], found.mixture)] if found.mixture else []
    for label, result in chain(zip(labels, found._each(), strict=True), mixture):
        firm = [] if result.firm_flow is None else [plain(result.firm_flow)]
        for level in result.levels:
            yield [*label, *level.values(), result.status, *firm, *on_each.values()]


def _notes(found: Study, widest: Result) -> Iterator[str]:
    took, answers = f"in {figures.seconds(found.seconds)} s", found._answers
    if widest.firm_flow is not None:
        yield f"The firm flow is the largest d with R_d >= {widest._firm_reliability}."
    if found.status == "exact":
        yield f"Exact, {took}."
        return
    counts = {status: count for status, count in sorted(answers.statuses.items()) if count}
    shares = ", ".join(f"{count:,} {status}" for status, count in counts.items())
    yield f"Not exact: of {figures.counted(len(found.ids), 'scenario')}, {shares}, {took}."
    if "bounded" in counts:
        yield "The range of a bounded scenario is certain."
    if "estimated" in counts:
        yield f"An estimate's range is a {figures.percent(answers.confidence)} interval."
    if found.stopped_by:
        yield f"Cut short by {CAUSES[found.stopped_by]}."
