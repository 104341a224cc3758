"""The costs, lead times or lengths of a network's edges, for a question that needs them."""

from __future__ import annotations

from decimal import Decimal

from mfncli.errors import InputError
from mfncli.model.measure_table import Measure, in_words
from mfncli.model.network import Network

_ZERO = Decimal(0)


def edge_measures(network: Network, field: Measure, needed_by: str) -> list[Decimal]:
    """One for each edge, and 0 where it has none. `needed_by` is such as ``--budget``."""
    measures = network._measures
    amounts = measures.get(field)
    if amounts is None:
        what = in_words(field)
        raise InputError(
            f"{needed_by} needs the edges' {what}s, and no edge has one; {measures.advice(field)}",
            measures.place,
        )
    return [amount or _ZERO for amount in amounts]
