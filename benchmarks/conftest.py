"""Each benchmark checks its answer. A target is a figure in the summary, never an assertion."""

import pytest

_figures = []


@pytest.fixture
def report(benchmark):
    """Note a figure and its target, for the summary and the saved benchmark."""

    def note(what, figure, target=""):
        benchmark.extra_info[what] = figure
        _figures.append(f"{what:62} {figure:>24}  {target}")

    return note


def pytest_terminal_summary(terminalreporter):
    if _figures:
        terminalreporter.section("figures and targets")
        terminalreporter.write_line("\n".join(_figures))
