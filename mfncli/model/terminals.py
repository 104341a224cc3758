"""Finding the nodes that the sources and sinks name, or the terminals."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from mfncli.errors import InputError, quoted, suggestion
from mfncli.model import values
from mfncli.model.components import Node

ALL = "all"


def means_all(given: object) -> bool:
    """One terminal is never enough, so the bare word can't mean a node of that name."""
    return isinstance(given, str) and given.strip().lower() == ALL


class GraphNodes(dict[Any, Any]):
    """The `nodes` of a graph file, whose ids may be its writer's and not the user's."""

    other_names: Mapping[str, Mapping[str, str]]  # by attribute, then by id


class Terminals:
    """An id wins. Where none matches, another name does if only one node has it.

    Supplies stand in for the source, and demands for the sink. Terminals that are given beside
    them pick those that count. A list of `terminals` stands in for all of these, and so do
    `commodities`, whose ends are left for `find`.
    """

    def __init__(
        self,
        source: object,
        sink: object,
        terminals: object,
        nodes: Mapping[str, Node],
        described: object,
        commodities: object = None,
    ) -> None:
        self._nodes = nodes
        self._can_rename = isinstance(described, GraphNodes)
        self._other_names = (
            described.other_names
            if isinstance(described, GraphNodes)
            else {"label": {name: node.label for name, node in nodes.items() if node.label}}
        )
        self._bearers: dict[str, dict[str, str]] = {}  # by other name: the node, and the attribute
        for attribute, names in self._other_names.items():
            for node, name in names.items():
                self._bearers.setdefault(name, {}).setdefault(node, attribute)
        self._given_as_ids: list[str] = []
        supplied = [name for name, node in nodes.items() if node.supplies]
        wanting = [name for name, node in nodes.items() if node.demand]
        self.sources: tuple[str, ...] = ()
        self.sinks: tuple[str, ...] = ()
        self.terminals: tuple[str, ...] = ()
        ends = {"a source": source, "a sink": sink}
        if commodities is not None:
            rule = "commodities have their own sources, sinks and demands"
            _refuse_beside(rule, commodities, {**ends, "terminals": terminals}, supplied, wanting)
            return
        if terminals is not None:
            rule = "terminals stand in for source and sink"
            _refuse_beside(rule, terminals, ends, supplied, wanting)
            self.terminals = self._find_many(terminals)
            return
        self.sources = self._pick(source, "source", "1", supplied, "supply")
        self.sinks = self._pick(sink, "sink", str(len(nodes)), wanting, "demand")
        if not (supplied or wanting) and (both := set(self.sources).intersection(self.sinks)):
            cause = f"node {quoted(min(both))} is both source and sink"
            raise InputError("; ".join([cause, *self.warnings()]), sink, source)

    def find(self, given: object, role: str) -> str:
        name = values.node_name(given, f"the {role}")
        if name in self._nodes:
            self._given_as_ids.append(name)
            return name
        bearers = self._bearers.get(name) or self._bearers.get(values.label(given, role))
        if not bearers:
            hint = suggestion(name, [*self._nodes, *self._bearers])
            raise InputError(f"the {role} {quoted(name)} is not a node of the network{hint}", given)
        first = next(iter(bearers.values()))
        found = [node for node, attribute in bearers.items() if attribute == first]
        if len(found) > 1:
            raise InputError(
                f"the {role} {quoted(name)} is the {first} of {len(found)} nodes; "
                f"name one by its id: {', '.join(found[:10])}",
                given,
            )
        return found[0]

    def nodes_called(self, name: str) -> list[str]:
        """All that a name may mean. A graph file's ids may be its writer's, so there none wins."""
        others = list(self._bearers.get(name, ()))
        if name not in self._nodes:
            return others
        return list(dict.fromkeys([name, *others])) if self._can_rename else [name]

    def warnings(self) -> Iterator[str]:
        for name in dict.fromkeys(self._given_as_ids):
            for node, attribute in self._bearers.get(name, {}).items():
                if node != name:
                    hint = f"; to go by that, pass --node-names {attribute}" * self._can_rename
                    yield (
                        f"the terminal {name!r} is the node with that id, not node {node!r}, "
                        f"which has that {attribute}{hint}"
                    )
                    break

    def _pick(
        self, given: object, role: str, usual: str, able: list[str], what: str
    ) -> tuple[str, ...]:
        if able and given is None:
            return tuple(able)
        names = self._find_all(given, role, usual)
        for name in sorted(set(names) - set(able)) if able else ():
            raise InputError(
                f"the {role} {quoted(name)} has no {what}. Where nodes have one, a {role} only "
                "picks among those",
                given,
            )
        return names

    def _find_all(self, given: object, role: str, usual: str) -> tuple[str, ...]:
        nodes = self._nodes
        if given is None:
            if not nodes or any(str(number) not in nodes for number in range(1, len(nodes) + 1)):
                others = f", or give nodes a {'supply' if role == 'source' else 'demand'}"
                raise InputError(
                    f"no {role} is given: name it with --{role} or the key {role!r}{others}"
                )
            given = usual
        # A tuple that is a node's own name, as on a NetworkX grid, is that node and not a list.
        if not values.is_sequence(given) or (isinstance(given, tuple) and str(given) in nodes):
            return (self.find(given, role),)
        names = dict.fromkeys(self.find(item, role) for item in values.sequence(given, role))
        if not names:
            raise InputError(f"the list of {role}s is empty", given)
        return tuple(names)

    def _find_many(self, given: object) -> tuple[str, ...]:
        if means_all(given):
            items, names = [], tuple(self._nodes)
        elif values.is_sequence(given):
            items = values.sequence(given, "terminals")
            if len(items) == 1 and means_all(items[0]):
                raise InputError(
                    "in a list, 'all' is one node's name; for every node pass --all-terminals, or "
                    "write terminals: all",
                    given,
                    *items,
                )
            names = tuple(dict.fromkeys(self.find(item, "terminal") for item in items))
            if isinstance(given, set | frozenset):  # whose order changes from run to run
                names = tuple(sorted(names))
        else:
            raise InputError(
                f"terminals must be 'all' or a list of two nodes or more, not {quoted(given)}",
                given,
            )
        if len(names) < 2:
            found = f"there is only {quoted(names[0])}" if names else "the list is empty"
            cause = f"two different terminals or more are needed, and {found}"
            raise InputError("; ".join([cause, *self.warnings()]), given, *items)
        return names


def _refuse_beside(
    rule: str, own: object, others: Mapping[str, object], supplied: list[str], wanting: list[str]
) -> None:
    """`own` is what stands in for the `others`, and for any supplies and demands."""
    for what, given in others.items():
        if given is not None:
            items = given if isinstance(given, list) else []
            cause = f"{rule}, so they can't go with {what}; give one or the other"
            raise InputError(cause, given, *items, own)
    for what, names in (("supply", supplied), ("demand", wanting)):
        if names:
            items = own if isinstance(own, list) else []
            raise InputError(
                f"{rule}, so they can't go with the {what} at node {quoted(names[0])}; give one or "
                "the other",
                own,
                *items,
            )
