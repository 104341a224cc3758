"""Many networks in one run."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mfncli.errors import Interrupted
from mfncli.network import Network
from mfncli.result import Result
from mfncli.run import Progress
from mfncli.scale import plain
from mfncli.solving import solve

DEFAULT_TIME_LIMIT = 3600  # for each network, as in the paper


@dataclass(frozen=True)
class SuiteEntry:
    """A network of a suite, the options to solve it with, and the values of R that it expects."""

    id: int | str
    network: Network
    options: Mapping[str, Any]
    expect: Mapping[float, float]
    expect_within: float
    file: Path | None = None


@dataclass(frozen=True)
class Suite:
    """What a suite file holds. Each of `entries` has an `id` and a `network`."""

    name: str
    entries: tuple[SuiteEntry, ...]


@dataclass(frozen=True)
class SuiteRow:
    id: int | str
    result: Result
    failures: tuple[str, ...]


@dataclass(frozen=True)
class SuiteResult:
    """The answers to a suite.

    Attributes
    ----------
    name : str
    rows : tuple
        Each has the network's `id`, its `result`, and `failures`: a sentence for each expected
        value that the result contradicts.
    """

    name: str
    rows: tuple[SuiteRow, ...]

    @property
    def passed(self) -> bool:
        """Whether no row has failures."""
        return not any(row.failures for row in self.rows)

    def to_dict(self) -> dict[str, Any]:
        """What ``--format json`` prints."""
        results = [
            {"id": row.id, **row.result.to_dict(), "failures": list(row.failures)}
            for row in self.rows
        ]
        return {"name": self.name, "results": results}


def run_suite(
    suite: Suite, *, progress: Callable[[Progress], None] | None = None, **options: Any
) -> SuiteResult:
    """Solve each network of a suite, and hold the results against what it expects.

    `options` are those of `solve`, and override the suite's own. The time limit is for each
    network, an hour by default; one that runs out of time doesn't stop the others.

    Raises
    ------
    Interrupted
        On Ctrl-C. Its `result` holds the rows so far.
    """
    rows: list[SuiteRow] = []
    try:
        for entry in suite.entries:
            chosen = {"time_limit": DEFAULT_TIME_LIMIT, **entry.options, **options}
            try:
                rows.append(_row(entry, solve(entry.network, progress=progress, **chosen)))
            except Interrupted as interrupted:
                rows.append(_row(entry, interrupted.result))
                raise
    except KeyboardInterrupt:
        raise Interrupted(SuiteResult(suite.name, tuple(rows))) from None
    return SuiteResult(suite.name, tuple(rows))


def possible_range(level: Mapping[str, Any]) -> tuple[float, float]:
    """Where R must lie, by one row of a result."""
    return level["lower"], level["upper"]


def _row(entry: SuiteEntry, result: Result) -> SuiteRow:
    failures = []
    for demand, expected in entry.expect.items():
        if result.demand is not None and demand != result.demand:
            continue
        low, high = possible_range(result.level(demand))
        if not low - entry.expect_within <= expected <= high + entry.expect_within:
            found = f"{low!r}" if low == high else f"between {low!r} and {high!r}"
            failures.append(f"R_{plain(demand)} is {found}, expected {expected!r}")
    return SuiteRow(entry.id, result, tuple(failures))
