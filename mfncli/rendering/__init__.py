"""Results as text. A report says what to show, and a format says how."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from mfncli.analyses.flows import Flow
from mfncli.analyses.importance import Importance
from mfncli.analyses.info import Info
from mfncli.analyses.result import Result
from mfncli.analyses.suite import SuiteResult
from mfncli.errors import InputError, quoted
from mfncli.rendering import csv_format, html, json_format, latex, markdown, terminal
from mfncli.rendering.report import Report
from mfncli.rendering.reports.flows import flow_report
from mfncli.rendering.reports.importance import importance_report
from mfncli.rendering.reports.info import info_report
from mfncli.rendering.reports.reliability import result_report
from mfncli.rendering.reports.suite import suite_report

FORMATS: dict[str, Callable[[Report], Iterator[str]]] = {
    "table": terminal.write,
    "json": json_format.write,
    "csv": csv_format.write,
    "markdown": markdown.write,
    "latex": latex.write,
}

_REPORTS: dict[type, Callable[[Any], Report]] = {
    Result: result_report,
    SuiteResult: suite_report,
    Info: info_report,
    Flow: flow_report,
    Importance: importance_report,
}


def render(answer: Result | SuiteResult | Info | Flow | Importance, format: str = "table") -> str:
    """What the command line prints for an answer.

    Parameters
    ----------
    answer
    format : {"table", "json", "csv", "markdown", "latex"}
    """
    if format not in FORMATS:
        raise InputError(f"unknown format {quoted(format)}; the formats are {', '.join(FORMATS)}")
    if type(answer) not in _REPORTS:
        raise TypeError(f"can't render a {type(answer).__name__}")
    return "".join(FORMATS[format](_REPORTS[type(answer)](answer)))


def as_html(answer: object) -> str:
    return "".join(html.write(_REPORTS[type(answer)](answer)))
