"""The costs, lead times and lengths of edges, by column."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Literal

from mfncli.errors import InputError
from mfncli.located import Place

Measure = Literal["cost", "lead_time", "length"]
MEASURES: tuple[Measure, ...] = ("cost", "lead_time", "length")

Amounts = list[Decimal | None]  # one for each edge, or None where it has no value


class Measures:
    """These have been checked. A reader may give a subclass, which checks each when it is used."""

    def __init__(self, known: Mapping[str, Amounts]) -> None:
        self._known = dict(known)
        self.way_out = "give them the key {field!r}"
        self.place: Place | None = None  # to blame for what no edge has
        # What a file has that looks like one but isn't read.
        self.unread_at_edges: Mapping[Measure, Sequence[str]] = {}  # headers
        self.unread_at_nodes: Mapping[Measure, Sequence[str]] = {}  # such as "n.csv: 'cost'"

    def get(self, field: Measure) -> Amounts | None:
        """None if no edge has a value."""
        if field not in self._known:
            self._known[field] = self._read(field)
        amounts = self._known[field]
        return amounts if any(amount is not None for amount in amounts) else None

    def readable(self) -> tuple[dict[str, Amounts], dict[str, InputError]]:
        """All that some edge has; and what is wrong with those that can't be read."""
        found: dict[str, Amounts] = {}
        faults: dict[str, InputError] = {}
        for field in MEASURES:
            try:
                if amounts := self.get(field):
                    found[field] = amounts
            except InputError as error:
                faults[field] = error
        return found, faults

    def advice(self, field: Measure) -> str:
        """How to give the edges one."""
        return self.way_out.format(field=field)

    def _read(self, field: Measure) -> Amounts:
        return []


def in_words(field: Measure) -> str:
    return field.replace("_", " ")


def basis_of(field: Measure) -> str:
    """To follow it in a message."""
    return " for each unit of flow" * (field == "cost")
