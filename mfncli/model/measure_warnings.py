"""Warnings of costs, lead times and lengths that are missing, or are in a file but don't count."""

from __future__ import annotations

from collections.abc import Iterator

from mfncli.errors import InputError, quoted
from mfncli.model.constraints import Constraints
from mfncli.model.measure_table import MEASURES, Amounts, Measure, basis_of, in_words
from mfncli.model.network import Network

_MOST_NAMED = 5


def limit_warnings(network: Network, constraints: Constraints) -> list[str]:
    """For the limits in use. What makes one of them an error is left for the run to say."""
    limits: dict[Measure, object] = {
        "cost": constraints.budget,
        "lead_time": constraints.deadline,
        "length": constraints.max_length,
    }
    warnings: list[str] = []
    for field in (field for field, limit in limits.items() if limit is not None):
        warnings += _of_nodes(network, field)
        try:
            amounts = network._measures.get(field)
        except InputError:
            continue
        if amounts:
            warnings += [*_of_second_columns(network, field), *_of_blanks(network, field, amounts)]
    return warnings


def left_out_warnings(network: Network) -> list[str]:
    """For a network file that is written, and so can't warn of them when a limit comes."""
    faults = network._measures.readable()[1]
    warnings: list[str] = []
    for field in MEASURES:
        if field in faults:
            warnings.append(f"the edges' {field} is left out: {faults[field]}")
        else:
            warnings += [
                f"{quoted(header)} is left out; if it gives the edges' {in_words(field)}"
                f'{basis_of(field)}, pass --column "{field}={header}"'
                for header in network._measures.unread_at_edges.get(field, ())
            ]
        warnings += _of_nodes(network, field)
    return warnings


def _of_nodes(network: Network, field: Measure) -> Iterator[str]:
    for subject in network._measures.unread_at_nodes.get(field, ()):
        yield (
            f"{subject} is ignored, since only edges have a {in_words(field)}; put it on an edge "
            "in series with the node or the supply"
        )


def _of_second_columns(network: Network, field: Measure) -> Iterator[str]:
    for header in network._measures.unread_at_edges.get(field, ()):
        yield (
            f"{quoted(header)} is ignored, since an edge has just one {in_words(field)}"
            f'{basis_of(field)}; to read it instead, pass --column "{field}={header}"'
        )


def _of_blanks(network: Network, field: Measure, amounts: Amounts) -> Iterator[str]:
    names = [edge.name for edge, its in zip(network.edges, amounts, strict=True) if its is None]
    if not names:
        return
    has, counts = ("has", "counts") if len(names) == 1 else ("have", "count")
    more = f" and {len(names) - _MOST_NAMED:,} more" * (len(names) > _MOST_NAMED)
    yield (
        f"{len(names):,} of {network.m:,} edges {has} no {in_words(field)} and {counts} as "
        f"{'free' if field == 'cost' else 0}: {', '.join(names[:_MOST_NAMED])}{more}"
    )
