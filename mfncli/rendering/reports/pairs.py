"""The report of `pairs`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import chain

from mfncli.analyses.pairs import Pair, Pairs
from mfncli.model.jsonable import plain, time_field
from mfncli.rendering import figures
from mfncli.rendering.report import Column, Figure, Report
from mfncli.rendering.reports.reliability import CAUSES

_MOST_TERMINALS_TO_ALIGN = 150  # the rows of more are streamed


def terminal_names(found: Pairs) -> dict[str, str]:
    """Their labels, where those tell them apart."""
    labels = {node.name: node.label or node.name for node in found.network.nodes}
    shown = {name: labels[name] for name in found.terminals}
    bearers = Counter(shown.values())
    return {
        name: label if bearers[label] == 1 or label == name else f"{label} ({name})"
        for name, label in shown.items()
    }


def pairs_report(found: Pairs) -> Report:
    d, names = figures.amount(found.d), terminal_names(found)
    columns = [Column("source"), Column("sink")]
    columns += [Column(f"{key}_{d}", f"{key}_{{{d}}}") for key in "RQ"]
    if found.status != "exact":
        columns += [Column("status"), Column("range")]
    name, time = found.network.name + figures.when(found.at), time_field(found.at)
    return Report(
        title=f"{name}: R_{d} between {figures.counted(len(names), 'terminal')}",
        columns=columns,
        naming_columns=2,
        rows=(_cells(pair, names)[: len(columns)] for pair in found._rows()),
        streamed=len(names) > _MOST_TERMINALS_TO_ALIGN,
        notes=_notes(found, names),
        records=chain(
            [("d", *Pair._fields, *time)],
            ((plain(found.d), *p, *time.values()) for p in found._rows()),
        ),
        data={**found._summary(), "pairs": (pair._asdict() for pair in found._rows())},
    )


def _cells(pair: Pair, names: Mapping[str, str]) -> list[str]:
    ends, unknown = [names[pair.source], names[pair.sink]], Figure("-")
    if pair.R is None or pair.Q is None:
        return [
            *ends,
            unknown,
            unknown,
            pair.status,
            _range(pair.lower, pair.upper, pair.Q_lower, pair.Q_upper),
        ]
    if (
        pair.ci_low is None
        or pair.ci_high is None
        or pair.Q_ci_low is None
        or pair.Q_ci_high is None
    ):
        return [*ends, *map(figures.probability, (pair.R, pair.Q)), pair.status, unknown]
    met, missed = (pair.ci_low, pair.ci_high), (pair.Q_ci_low, pair.Q_ci_high)
    estimates = figures.estimate(pair.R, *met), figures.estimate(pair.Q, *missed)
    return [*ends, *estimates, pair.status, _range(*met, *missed)]


def _range(low: float, high: float, missed_low: float, missed_high: float) -> Figure:
    """Of whichever of R and Q is smaller, and so has the digits."""
    if high < missed_high:
        return Figure(f"R: {figures.interval(low, high)}")
    return Figure(f"Q: {figures.interval(missed_low, missed_high)}")


def _notes(found: Pairs, names: Mapping[str, str]) -> Iterator[str]:
    took = f"in {figures.seconds(found.seconds)} s"
    if found.status == "exact":
        weakest = min(found._rows(), key=_strength)
        way = "to" if found.directed else "and"
        ties = sum(_strength(pair) == _strength(weakest) for pair in found._rows()) - 1
        others = f", like {ties:,} more" * (ties > 0)
        yield f"Least reliable: {names[weakest.source]} {way} {names[weakest.sink]}{others}"
        yield f"Exact, by sweep, {took}."
        return
    counts = Counter(pair.status for pair in found._rows())
    shares = ", ".join(f"{count:,} {status}" for status, count in sorted(counts.items()))
    yield f"Not exact: of {figures.counted(counts.total(), 'pair')}, {shares}, {took}."
    if counts["bounded"]:
        yield "The range of a bounded pair is certain."
    if found.samples:
        confidence = figures.percent(found.confidence or 0)
        yield f"An estimate's range is a {confidence} interval, from {found.samples:,} samples."
    if found.stopped_by:
        yield f"Cut short by {CAUSES[found.stopped_by]}."


def _strength(pair: Pair) -> tuple[float, float]:
    """Rounded, so that the first of some pairs that are alike is named."""
    return -float(f"{pair.Q_upper:.9e}"), float(f"{pair.lower:.9e}")
