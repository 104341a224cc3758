"""Risks as they are described, checked and tied to the components that they hit."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from mfncli.errors import InputError, blaming, quoted, suggestion
from mfncli.located import place_of, text_at
from mfncli.model import limits, values
from mfncli.model.components import Edge, Node, Risk
from mfncli.model.distributions import DistributionReader
from mfncli.model.makeup import places_at_nodes
from mfncli.model.terminals import Terminals
from mfncli.model.validation import RISK_KEYS

_SEPARATORS = re.compile(r"[,;|\n]")
_KINDS = ("edge", "node", "supply")

# An edge's index; or a node's name, with 0 for the node itself or from 1 for its supplies.
_Part = int | tuple[str, int]


class Cells(list[Any]):
    """A risk's hits as a table has them: each cell may list several."""


def read_risks(
    given: object,
    edges: Sequence[Edge],
    nodes: dict[str, Node],
    terminals: Terminals,
    reader: DistributionReader,
) -> tuple[tuple[Risk, ...], tuple[tuple[str, ...], ...]]:
    """The risks, and for each the names by which a network file would give its hits.

    Any of `nodes` that is hit and has no limit is given one that never binds.
    """
    items = values.sequence(given, "risks")
    if len(items) > limits.RISKS:
        raise InputError(f"there are more risks than the limit of {limits.RISKS:,}", given)
    names = _Names(edges, nodes, terminals)
    read: dict[str, tuple[object, float, list[_Part]]] = {}
    count = 0
    for position, item in enumerate(items, 1):
        with blaming(item, f"risk {position}"):
            fields = values.keyed(item, "it", RISK_KEYS)
            name = values.label(_needed(fields, "name"), "name")
        with blaming(item, f"risk {name}"):
            if name in read:
                raise InputError("another risk has that name", fields["name"])
            probability = values.probability(_needed(fields, "probability"), "probability")
            hits = _needed(fields, "hits")
            if values.is_sequence(hits) and not isinstance(hits, Cells):
                hits = values.sequence(hits, "hits")
            else:
                cells = hits if isinstance(hits, Cells) else [hits]
                hits = [hit for cell in cells for hit in names.split(cell)]
            if not hits:
                raise InputError("it hits nothing; list edges, nodes or supplies under 'hits'")
            if (count := count + len(hits)) > limits.HITS:
                raise InputError(f"the risks have more hits than the limit of {limits.HITS:,}")
            read[name] = item, float(probability), list(dict.fromkeys(map(names.find, hits)))
    for part in (part for _, _, parts in read.values() for part in parts):
        if isinstance(part, tuple) and not part[1] and not (node := nodes[part[0]]).states:
            unlimited = reader.of_node({"capacity": values.INFINITY}, node.name)
            nodes[node.name] = replace(node, states=unlimited)
    components = [*range(len(edges)), *places_at_nodes(nodes.values(), terminals.sources)]
    index = {part: i for i, part in enumerate(components)}
    risks = []
    for name, (item, chance, parts) in read.items():
        for part in filter(index.__contains__, names.bearers(name)):
            cause = f"risk {name}: {names.described(part)} has that name; give the risk another"
            raise InputError(cause, item)
        # A supply that the sources leave out is no component, and there is nothing to take from it.
        risks.append(Risk(name, chance, tuple(sorted(index[p] for p in parts if p in index))))
    return tuple(risks), tuple(tuple(map(names.own, parts)) for _, _, parts in read.values())


def _needed(fields: Mapping[str, Any], key: str) -> Any:
    if key not in fields:
        raise InputError(f"{key!r} is missing")
    return fields[key]


class _Names:
    """A part goes by its name and by its place. Where both are taken, ``node 7`` is the node."""

    def __init__(
        self, edges: Sequence[Edge], nodes: Mapping[str, Node], terminals: Terminals
    ) -> None:
        self._edges, self._nodes, self._terminals = edges, nodes, terminals
        self._parts: dict[str, list[_Part]] = defaultdict(list)
        at_nodes = [
            (name, i) for name, node in nodes.items() for i in range(len(node.supplies) + 1)
        ]
        parts: list[_Part] = [*range(len(edges)), *at_nodes]
        for part in parts:
            for name in dict.fromkeys(self._spellings(part)[:2]):
                self._parts[name].append(part)

    def bearers(self, name: str) -> list[_Part]:
        return self._parts.get(name, [])

    def split(self, given: object) -> list[object]:
        """Text that is no name may list several, as a table's cell does."""
        if not isinstance(given, str) or self._fitting(given):
            return [given]
        text = given.strip().strip("[]")
        names = [name for piece in _SEPARATORS.split(text) if (name := piece.strip())]
        if len(names) == 1 and not self._fitting(names[0]):
            words = names[0].split()
            if words[0] not in _KINDS and any(map(self._fitting, words)):
                names = words
        place = place_of(given)
        return [text_at(name, place) if place else name for name in names]

    def find(self, given: object) -> _Part:
        name = values.label(given, "a hit")
        found = self._fitting(given)
        if not found:
            hint = suggestion(name, self._parts)
            if self._terminals.terminals:
                hint = hint or "; with terminals, and for pairs, any supplies are set aside"
            raise InputError(f"there is no edge, node or supply {quoted(name)}{hint}", given)
        if len(found) > 1:
            first, second = map(self.described, found[:2])
            one, other = (self.own(part, but=name) for part in found[:2])
            more = f", and {len(found) - 2:,} more" * (len(found) > 2)
            raise InputError(
                f"{quoted(name)} fits both {first} and {second}{more}; write {one!r} or {other!r}",
                given,
            )
        return found[0]

    def own(self, part: _Part, but: str = "") -> str:
        """A name that fits nothing else."""
        *plain, with_kind = self._spellings(part)
        fitting = (name for name in plain if name != but and self._called(name) == [part])
        return next(fitting, with_kind)

    def described(self, part: _Part) -> str:
        name, place, with_kind = self._spellings(part)
        if isinstance(part, int):
            edge = self._edges[part]
            with_kind += f" ({edge.tail} to {edge.head})"
        return with_kind if name == place else f"{with_kind}, named {quoted(name)}"

    def _fitting(self, given: object) -> list[_Part]:
        name = values.label(given, "a hit")
        return self._called(name) or self._called(values.node_name(name, "")) or self._by_kind(name)

    def _called(self, name: str) -> list[_Part]:
        nodes = [(node, 0) for node in self._terminals.nodes_called(name)]
        return list(dict.fromkeys([*self.bearers(name), *nodes]))

    def _by_kind(self, name: str) -> list[_Part]:
        place = name.partition(" ")[2]
        return [part for part in self.bearers(place) if self._spellings(part)[2] == name]

    def _spellings(self, part: _Part) -> tuple[str, str, str]:
        """Its name, its place, and that after its kind."""
        if isinstance(part, int):
            return self._edges[part].name, f"a{part + 1}", f"edge a{part + 1}"
        node, i = part
        if not i:
            return node, node, f"node {node}"
        return self._nodes[node].supplies[i - 1].name, f"{node}/{i}", f"supply {node}/{i}"
