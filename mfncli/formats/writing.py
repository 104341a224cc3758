"""A network as a network file."""

from __future__ import annotations

import json
import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

from mfncli.errors import InputError, quoted
from mfncli.files import atomic_write
from mfncli.model import limits
from mfncli.model.components import Distribution, Edge, Node
from mfncli.model.makeup import Makeup, Makeups
from mfncli.model.measure_table import Amounts
from mfncli.model.network import Network, check_network
from mfncli.model.terminals import ALL
from mfncli.model.values import ARITHMETIC

FORMATS = ("yaml", "json")

# What any YAML reader takes as the text or the whole number that it looks like.
_PLAIN = re.compile(
    r"(?!(?i:y|n|yes|no|on|off|true|false|null)$)[A-Za-z_]\w*|0|[1-9][0-9]{0,14}", re.ASCII
)
_LISTS = ("commodities", "edges", "risks")  # with a line for each item
_LEAST_PROBABILITY = 10.0**-limits.EXPONENT


class _Amount(Decimal):
    """A number that is no key, and so needs no quotes in JSON."""


def dumps(network: Network, format: str = "yaml") -> str:
    """The text of a network file, ``"yaml"`` or ``"json"``, that gives the same results.

    A table's or a graph's costs, lead times or lengths are left out if they can't be read.
    """
    if format not in FORMATS:
        raise InputError(f"a network file is yaml or json, not {quoted(format)}")
    description = describe(check_network(network))
    return "".join(_json(description) if format == "json" else _yaml(description))


def save(network: Network, path: str | os.PathLike[str]) -> None:
    """Write a network file, whole or not at all: JSON if the name ends so, or else YAML."""
    text = dumps(network, format_for(path))
    with atomic_write(path) as file:
        file.write(text.encode())


def format_for(path: str | os.PathLike[str]) -> str:
    return "json" if Path(path).suffix.lower() == ".json" else "yaml"


def describe(network: Network) -> dict[str, Any]:
    """The arguments for an equal Network."""
    directed = 2 * sum(edge.directed for edge in network.edges) > network.m
    description: dict[str, Any] = {"name": network.name}
    supplied = tuple(node.name for node in network.nodes if node.supplies)
    wanting = tuple(node.name for node in network.nodes if node.demand)
    for role, names, usual_names in (
        ("source", network.sources, supplied),
        ("sink", network.sinks, wanting),
    ):
        if names != usual_names:
            description[role] = names[0] if len(names) == 1 else list(names)
    if terminals := network.terminals:
        description["terminals"] = ALL if len(terminals) == network.n else list(terminals)
    if network.commodities:
        description["commodities"] = network._described_commodities(_Amount)
    description["directed"] = directed
    usual = None
    makeups = list(map(network._makeups.of_edge, range(network.m)))
    edges = list(zip(network.edges, makeups, strict=True))
    for states, count in Counter(e.states for e, its in edges if _is_plain(its)).most_common(1):
        if count > 1:
            usual, description["states"] = states, _states(states)
    measures, _ = network._measures.readable()
    description["edges"] = [
        _edge(edge, its, position, directed, usual, measures)
        for position, (edge, its) in enumerate(edges, 1)
    ]
    ends = {name for edge in network.edges for name in (edge.tail, edge.head)}
    nodes = {
        node.name: fields
        for node in network.nodes
        if (fields := _node(node, network._makeups)) or node.name not in ends
    }
    if nodes:
        description["nodes"] = nodes
    if network.risks:
        description["risks"] = network._described_risks()
    return description


def _is_plain(makeup: Makeup) -> bool:
    """Whether its states say all that there is to say."""
    return makeup.units == 1 and not makeup.lifetime and makeup.failures_per_year is None


def _distribution(states: Distribution, makeup: Makeup) -> dict[str, Any]:
    if _is_plain(makeup):
        return {"states": _states(states)}
    fields: dict[str, Any]
    if makeup.way is None:
        least = Decimal(1).scaleb(-limits.EXPONENT)
        unit = sorted(makeup.unit.items())
        fields = {"states": {capacity: _Amount(max(chance, least)) for capacity, chance in unit}}
    else:
        given = {"capacity": max(makeup.unit), **makeup.way}
        fields = {key: _Amount(its) if its.is_finite() else its for key, its in given.items()}
    if makeup.units > 1:
        fields["units"] = makeup.units
    if makeup.lifetime:
        fields["lifetime"] = {key: _Amount(its) for key, its in makeup.lifetime._asdict().items()}
    return fields


def _states(states: Distribution) -> dict[Decimal, float]:
    # A probability that has underflowed still marks a state that can occur.
    probabilities = [max(probability, _LEAST_PROBABILITY) for probability in states.probabilities]
    return dict(zip(states.capacities, probabilities, strict=True))


def _edge(
    edge: Edge,
    makeup: Makeup,
    position: int,
    directed: bool,
    usual: Distribution | None,
    measures: Mapping[str, Amounts],
) -> object:
    fields: dict[str, Any] = {"from": edge.tail, "to": edge.head}
    if edge.name != f"a{position}":
        fields["name"] = edge.name
    if edge.directed != directed:
        fields["directed"] = edge.directed
    if edge.states != usual or not _is_plain(makeup):
        fields.update(_distribution(edge.states, makeup))
    for key, amounts in measures.items():
        if (amount := amounts[position - 1]) is not None:
            fields.setdefault(key, _Amount(amount))
    return fields if len(fields) > 2 else [edge.tail, edge.head]


def _node(node: Node, makeups: Makeups) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    if node.label:
        fields["label"] = node.label
    if node.position:
        fields["x"], fields["y"] = node.position
    if node.states:
        fields.update(_distribution(node.states, makeups.at_nodes[node.name, 0]))
    if node.demand is not None:
        fields["demand"] = _Amount(node.demand)
    if node.supplies:
        fields["supply"] = [
            {"name": supply.name, **_distribution(supply.states, makeups.at_nodes[node.name, i])}
            for i, supply in enumerate(node.supplies, 1)
        ]
    return fields


def _quoted(text: str, as_json: bool) -> str:
    def escaped(char: str) -> str:
        if ord(char) <= 0xFFFF:
            return f"\\u{ord(char):04x}"
        return json.dumps(char)[1:-1] if as_json else f"\\U{ord(char):08x}"

    return "".join(
        char if char.isprintable() else escaped(char)
        for char in json.dumps(text, ensure_ascii=False)
    )


def _inline(value: object, as_json: bool) -> str:
    if isinstance(value, str):
        return value if not as_json and _PLAIN.fullmatch(value) else _quoted(value, as_json)
    if isinstance(value, Decimal):
        text = ".inf" if value.is_infinite() else f"{value.normalize(ARITHMETIC):f}"
        return f'"{text}"' if as_json and not isinstance(value, _Amount) else text
    if isinstance(value, list):
        return f"[{', '.join(_inline(item, as_json) for item in value)}]"
    if isinstance(value, dict):
        return f"{{{', '.join(_entry(key, item, as_json) for key, item in value.items())}}}"
    # YAML 1.1 wants a point in a number with an exponent.
    return re.sub(r"^(-?[0-9]+)e", r"\1.0e", json.dumps(value))


def _entry(key: object, value: object, as_json: bool) -> str:
    return f"{_inline(key, as_json)}: {_inline(value, as_json)}"


def _yaml(description: dict[str, Any]) -> Iterator[str]:
    for key, value in description.items():
        if key in _LISTS and value:
            yield f"{key}:\n" + "".join(f"  - {_inline(item, False)}\n" for item in value)
        elif key == "nodes":
            yield "nodes:\n" + "".join(
                f"  {_entry(name, node, False)}\n" for name, node in value.items()
            )
        else:
            yield _entry(key, value, False) + "\n"


def _json(description: dict[str, Any]) -> Iterator[str]:
    entries = []
    for key, value in description.items():
        if key in _LISTS:
            items = ",".join(f"\n    {_inline(item, True)}" for item in value)
            entries.append(f'"{key}": [{items}\n  ]')
        elif key == "nodes":
            entries.append(
                '"nodes": {'
                + ",".join(f"\n    {_entry(name, node, True)}" for name, node in value.items())
                + "\n  }"
            )
        else:
            entries.append(_entry(key, value, True))
    yield "{\n  " + ",\n  ".join(entries) + "\n}\n"
