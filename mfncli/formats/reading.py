"""What a reader is told, and what it gives back."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from mfncli.errors import quoted
from mfncli.model.measure_table import Measure


@dataclass(frozen=True)
class ReadOptions:
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # field: the file's own name for it
    node_columns: Mapping[str, str] = field(default_factory=dict)
    table: str = ""  # what --column puts before the fields: nothing for edges, or such as "nodes."
    known_nodes: Collection[str] = ()  # the network's, for a table of nodes or supplies
    decimal: str | None = None  # "point" or "comma"
    node_names: str | None = None
    # What the user has said of the network itself, which settles what some files leave open.
    directed: bool | None = None
    given: Mapping[str, Any] = field(default_factory=dict)
    overrides: Mapping[str, Any] = field(default_factory=dict)  # those of `given` over the file's
    commodity_table: Reading | None = None  # read first, since a reader may go by its nodes
    terminals_pick: bool = False  # so a graph's supplies and demands are read beside them
    lifetimes_meant: bool = False  # so a graph's are read beside other ways to fail
    with_places: bool = False  # for a reader that is quicker without them


@dataclass
class Reading:
    description: dict[str, Any]  # arguments for a Network
    read_as: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    # In mfncli's own files an edge with only a capacity never fails. Elsewhere that is a guess.
    own_format: bool = False
    unread_at_nodes: dict[Measure, list[str]] = field(default_factory=dict)  # as in `Measures`

    def note_unread_at_nodes(self, owner: str, headers: Mapping[Measure, Sequence[str]]) -> None:
        """`owner` is what a message puts before a header, such as ``the nodes'``."""
        for measure, its in headers.items():
            subjects = self.unread_at_nodes.setdefault(measure, [])
            subjects += [f"{owner} {quoted(header)}" for header in its]
