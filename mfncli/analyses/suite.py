"""Many networks in one run."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from mfncli.analyses.reliability import find_result
from mfncli.analyses.request import OPTIONS, make_request
from mfncli.analyses.result import Result
from mfncli.engine.run import Progress
from mfncli.engine.session import Session
from mfncli.errors import InputError, blamed
from mfncli.formats.suite_file import read_suite
from mfncli.methods.registry import check_method
from mfncli.model.constraints import Constraints
from mfncli.model.jsonable import plain
from mfncli.model.options import options_of
from mfncli.model.question import Topic
from mfncli.model.suite import Suite, SuiteEntry
from mfncli.model.variants import ageing

SUITE_TIME_LIMIT = 3600  # for each network, as in the paper
_AGREEMENT = 1e-10


@dataclass(frozen=True)
class SuiteRow:
    id: int | str
    method: str  # as asked for
    result: Result
    failures: tuple[str, ...]


@dataclass(frozen=True)
class SuiteResult:
    """The answers to a suite.

    Attributes
    ----------
    name : str
    rows : tuple
        Each has the network's `id`, the `method` asked for, its `result`, and `failures`: a
        sentence for each expected value or other method that the result contradicts.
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


def load_suite(path: str | os.PathLike[str], *, normalize: bool = False) -> Suite:
    """Read a suite and all its networks, from standard input if `path` is ``"-"``.

    Raises
    ------
    InputError
        With the file, the place and the cause.
    """
    return read_suite(path, OPTIONS, normalize)


def run_suite(
    suite: Suite,
    *,
    method: str | Sequence[str] | None = None,
    progress: Callable[[Progress], None] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    client: Any = None,
    **options: Any,
) -> SuiteResult:
    """Solve each network of a suite, and hold the results against what it expects.

    The arguments are those of `solve`, and override the suite's own. With several methods, each
    network has a row for each, and the methods must agree. With `demand` or `step`, only those
    levels are solved and checked. The time limit is for each row, an hour by default; one that runs
    out of time doesn't stop the others.

    Raises
    ------
    Interrupted
        On Ctrl-C. Its `result` holds the rows so far.
    """
    if not isinstance(suite, Suite):
        raise InputError(
            f"a Suite is needed, not a {type(suite).__name__}: read one with "
            "mfncli.load_suite(path), or solve one network with mfncli.solve(network)"
        )
    for key in options.keys() - OPTIONS.keys():
        raise TypeError(f"run_suite() got an unexpected keyword argument {key!r}")
    methods = tuple(
        dict.fromkeys(map(check_method, [method] if isinstance(method, str) else method or ()))
    )
    entries, requests = [], []
    some_have_lifetimes = any(ageing(entry.network) for entry in suite.entries)
    for entry in suite.entries:
        chosen = {"time_limit": SUITE_TIME_LIMIT, **entry.options, **options}
        chosen["expected"] = tuple(_expected_levels(entry))
        has_lifetimes = bool(ageing(entry.network))
        if some_have_lifetimes and not has_lifetimes:  # the suite's time is for the others
            chosen.pop("at", None)
        network = entry.network
        may_be_refused = any([network.terminals, network.risks, network.commodities, has_lifetimes])
        may_be_refused |= not chosen.keys().isdisjoint([*options_of(Constraints), "step"])
        for override in [{"method": name} for name in methods] or [{}]:
            entries.append(entry)
            # The options are sound, but may not suit this network.
            with _blaming_entry(entry) if may_be_refused else nullcontext():
                requests.append(make_request(entry.network, Topic.RELIABILITY, chosen | override))

    def gather(results: Mapping[int, Result]) -> SuiteResult:
        rows: list[SuiteRow] = []
        for position, result in results.items():
            entry = entries[position]
            rivals = [row for row in rows[-len(methods) :] if row.id == entry.id] if methods else []
            failures = [*_unexpected(entry, result), *_disagreements(result, rivals)]
            rows.append(SuiteRow(entry.id, requests[position].method, result, tuple(failures)))
        return SuiteResult(suite.name, tuple(rows))

    return Session(requests, find_result, progress, checkpoint, client).answer_all(gather)


@contextmanager
def _blaming_entry(entry: SuiteEntry) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        # The entry's line would be wrong beside the name of another file.
        raise blamed(error, None if error.file else entry.options, f"network {entry.id}") from None


def _expected_levels(entry: SuiteEntry) -> list[Decimal]:
    return [Decimal(repr(demand)) for demand in entry.expect]


def unchecked_levels(entry: SuiteEntry, result: Result) -> list[Decimal]:
    """Those that the entry expects, and that a demand or a step has left out."""
    return [level for level in _expected_levels(entry) if not result._answers(level)]


def _possible_range(level: Mapping[str, Any]) -> tuple[float, float]:
    """Where R must lie. A sampled interval is doubled, so that chance alone won't fail a suite."""
    if level["ci_low"] is None:
        return level["lower"], level["upper"]
    low, high = 2 * level["ci_low"] - level["R"], 2 * level["ci_high"] - level["R"]
    return max(low, level["lower"]), min(high, level["upper"])


def _described(low: float, high: float) -> str:
    return f"{low!r}" if low == high else f"between {low!r} and {high!r}"


def _unexpected(entry: SuiteEntry, result: Result) -> Iterator[str]:
    for demand, expected in entry.expect.items():
        if result._answers(Decimal(repr(demand))):
            low, high = _possible_range(result.level(demand))
            if not low - entry.expect_within <= expected <= high + entry.expect_within:
                yield f"R_{plain(demand)} is {_described(low, high)}, expected {expected!r}"


def _disagreements(result: Result, rivals: Sequence[SuiteRow]) -> Iterator[str]:
    for rival in rivals:
        for demand in sorted({*result._columns["d"], *rival.result._columns["d"]}):
            ours, theirs = (_possible_range(each.level(demand)) for each in (result, rival.result))
            if max(ours[0], theirs[0]) > min(ours[1], theirs[1]) + _AGREEMENT:
                yield (
                    f"R_{plain(demand)} is {_described(*ours)} by {result.method}, but "
                    f"{_described(*theirs)} by {rival.method}"
                )
                break
