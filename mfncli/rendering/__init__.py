"""Results as text. A report says what to show, and a format says how."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from mfncli.analyses.adequacy import Adequacy
from mfncli.analyses.flows import Flow
from mfncli.analyses.importance import Importance
from mfncli.analyses.info import Info
from mfncli.analyses.pairs import Pairs
from mfncli.analyses.result import Result
from mfncli.analyses.study import Study
from mfncli.analyses.suite import SuiteResult
from mfncli.errors import InputError, quoted
from mfncli.rendering import csv_format, json_format, latex, markdown, terminal
from mfncli.rendering.report import Report
from mfncli.rendering.reports.adequacy import adequacy_report
from mfncli.rendering.reports.flows import flow_report
from mfncli.rendering.reports.importance import importance_report
from mfncli.rendering.reports.info import info_report
from mfncli.rendering.reports.pairs import pairs_report
from mfncli.rendering.reports.reliability import result_report
from mfncli.rendering.reports.suite import suite_report


class Format(NamedTuple):
    write: Callable[[Report], Iterator[str]]
    extension: str | None  # that implies it
    is_for_screens: bool = False  # and so shows only some of many rows

    def lines(self, report: Report, all_levels: bool = False) -> Iterator[str]:
        is_cut = self.is_for_screens and not all_levels
        return self.write(report.abridged() if is_cut and report.abridged else report)


FORMATS = {
    "table": Format(terminal.write, None, is_for_screens=True),
    "json": Format(json_format.write, ".json"),
    "csv": Format(csv_format.write, ".csv"),
    "markdown": Format(markdown.write, ".md", is_for_screens=True),
    "latex": Format(latex.write, ".tex"),
}


def _study_report(found: Study) -> Report:
    from mfncli.rendering.reports.study import study_report  # start-up time counts

    return study_report(found)


_REPORTS: dict[type, Callable[[Any], Report]] = {
    Result: result_report,
    SuiteResult: suite_report,
    Info: info_report,
    Flow: flow_report,
    Importance: importance_report,
    Adequacy: adequacy_report,
    Pairs: pairs_report,
    Study: _study_report,
}


def render(
    answer: Result | SuiteResult | Info | Flow | Importance | Adequacy | Pairs | Study,
    format: str = "table",
    *,
    all_levels: bool = False,
) -> str:
    """What the command line prints for an answer.

    Parameters
    ----------
    answer
    format : {"table", "json", "csv", "markdown", "latex"}
    all_levels
        Show every level in a table for people, and not just some.
    """
    if format not in FORMATS:
        raise InputError(f"unknown format {quoted(format)}; the formats are {', '.join(FORMATS)}")
    if type(answer) not in _REPORTS:
        raise TypeError(f"can't render a {type(answer).__name__}")
    if isinstance(answer, SuiteResult):
        report = suite_report(answer, all_levels=all_levels)
    else:
        report = _REPORTS[type(answer)](answer)
    return "".join(FORMATS[format].lines(report, all_levels))


def as_html(answer: object) -> str:
    from mfncli.rendering import html  # only notebooks need it, and start-up time counts

    return "".join(Format(html.write, None, True).lines(_REPORTS[type(answer)](answer)))
