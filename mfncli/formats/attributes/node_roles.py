"""Supplies, demands, mean times and lifetimes of a graph's nodes, where they can't be mistaken."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from mfncli.formats.attributes.lifetimes import settle_node_lifetimes
from mfncli.formats.attributes.names import LIFETIME_FIELDS
from mfncli.formats.attributes.records import as_number
from mfncli.formats.reading import ReadOptions
from mfncli.located import place_of, text_at
from mfncli.model import values

_Nodes = Collection[dict[str, Any]]
_OTHER_WAYS = {"states", "availability", "unavailability", "failures_per_year"}


def settle_nodes(
    described: Mapping[str, dict[str, Any]], fields: Collection[str], options: ReadOptions
) -> Iterator[str]:
    """Changes the descriptions in place, and yields the warnings."""
    nodes = described.values()
    if "demand" in fields:
        yield from _settle_negative_demands(nodes, options)
    for field, role, usual in (("supply", "source", 1), ("demand", "sink", len(nodes))):
        if field in fields and field not in options.node_columns:
            cells = [node[field] for node in nodes if field in node]
            if cells and not any(map(_may_be_an_amount, cells)):
                _drop(nodes, field)
                yield f"the nodes' {field!r} is ignored, since none is a number above 0"
            elif cells and not options.terminals_pick and are_counted(described):
                yield (
                    f"the nodes' {field!r} takes the place of node {usual} as the {role}; to keep "
                    f"that, pass --{role} {usual}"
                )
    if "mttf_hours" in fields and "mttf_hours" not in options.node_columns:
        _drop([node for node in nodes if not _OTHER_WAYS.isdisjoint(node)], "mttf_hours")
        if bare := [node for node in nodes if "mttf_hours" in node and "repair_hours" not in node]:
            _drop(bare, "mttf_hours")
            yield "the nodes' 'mttf_hours' is ignored where no repair_hours goes with it"
    if any(field in fields for field in LIFETIME_FIELDS):
        yield from settle_node_lifetimes(nodes, options)


def are_counted(names: Collection[str]) -> bool:
    """Such a graph has terminals by default."""
    return all(str(number) in names for number in range(1, len(names) + 1))


def _drop(nodes: _Nodes, field: str) -> None:
    for node in nodes:
        node.pop(field, None)


def _may_be_an_amount(cell: object) -> bool:
    if isinstance(cell, Mapping) or values.is_sequence(cell):
        return True
    number = as_number(cell)
    return any(map(str.isdigit, str(cell))) if number is None else number > 0


def _settle_negative_demands(nodes: _Nodes, options: ReadOptions) -> Iterator[str]:
    feeding = [
        node
        for node in nodes
        if str(node.get("demand")).strip().startswith("-") and "supply" not in node
    ]
    if not feeding:
        return
    is_asked_for = options.terminals_pick or "demand" in options.node_columns
    if options.given.get("source") is not None and not is_asked_for:
        _drop(feeding, "demand")
        yield "negative demands are ignored, since a source is given"
        return
    for node in feeding:
        place, amount = place_of(node), str(node.pop("demand")).strip()[1:]
        if as_number(amount) != 0:
            node["supply"] = text_at(amount, place) if place else amount
    yield "negative demands are read as supplies, as in NetworkX"
