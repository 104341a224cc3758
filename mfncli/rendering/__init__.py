"""Results as text. A report says what to show, and a format says how."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from importlib import import_module
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from mfncli.errors import InputError, quoted
from mfncli.rendering.report import Report

if TYPE_CHECKING:
    from mfncli.analyses.adequacy import Adequacy
    from mfncli.analyses.flows import Flow
    from mfncli.analyses.importance import Importance
    from mfncli.analyses.info import Info
    from mfncli.analyses.pairs import Pairs
    from mfncli.analyses.result import Result
    from mfncli.analyses.study import Study
    from mfncli.analyses.suite import SuiteResult


class Format(NamedTuple):
    module: str  # here, with a `write`
    extension: str | None  # that implies it
    is_for_screens: bool = False  # and so shows only some of many rows
    is_for_programs: bool = False

    def lines(self, report: Report, all_levels: bool = False) -> Iterator[str]:
        is_cut = self.is_for_screens and not all_levels
        write: Callable[[Report], Iterator[str]] = import_module(f"{__name__}.{self.module}").write
        lines = write(report.abridged() if is_cut and report.abridged else report)
        return (
            chain(lines, write(report.sequel))
            if report.sequel and not self.is_for_programs
            else lines
        )


FORMATS = {
    "table": Format("terminal", None, is_for_screens=True),
    "json": Format("json_format", ".json", is_for_programs=True),
    "csv": Format("csv_format", ".csv", is_for_programs=True),
    "markdown": Format("markdown", ".md", is_for_screens=True),
    "latex": Format("latex", ".tex"),
}

# By an answer's class, its module in `reports` and the function there.
_REPORTS = {
    "Result": ("reliability", "result_report"),
    "SuiteResult": ("suite", "suite_report"),
    "Info": ("info", "info_report"),
    "Flow": ("flows", "flow_report"),
    "Importance": ("importance", "importance_report"),
    "Adequacy": ("adequacy", "adequacy_report"),
    "Pairs": ("pairs", "pairs_report"),
    "Study": ("study", "study_report"),
}


def _report(answer: object, all_levels: bool = False) -> Report:
    kind = type(answer).__name__
    if kind not in _REPORTS:
        raise TypeError(f"can't render a {kind}")
    module, function = _REPORTS[kind]
    make: Callable[..., Report] = getattr(import_module(f"{__name__}.reports.{module}"), function)
    return make(answer, all_levels=all_levels) if kind == "SuiteResult" else make(answer)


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
    return "".join(FORMATS[format].lines(_report(answer, all_levels), all_levels))


def as_html(answer: object) -> str:
    return "".join(Format("html", None, True).lines(_report(answer)))
