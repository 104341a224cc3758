"""The names by which a study finds components."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from mfncli.errors import InputError, quoted, suggestion
from mfncli.model import values
from mfncli.model.constraints import Constraints
from mfncli.model.naming import distinct_names
from mfncli.model.network import Network
from mfncli.model.options import options_of


class ComponentNames:
    """A component goes by its name and by its place, such as ``a3``, ``101/2`` or ``node 7``."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._places = [f"edge a{i + 1}" for i in range(network.m)]
        self._places += [
            f"supply {node}/{position}" if position else f"node {node}"
            for node, position in network._at_nodes
        ]
        self._places += [f"risk {risk.name}" for risk in network.risks]
        self._bearers: dict[str, list[int]] = defaultdict(list)
        self._in_any_case: dict[str, set[int]] = defaultdict(set)
        rows = zip(network.components, distinct_names(network), self._places, strict=True)
        for index, ((name, _), distinct, place) in enumerate(rows):
            for spelling in dict.fromkeys([name, distinct, place.partition(" ")[2], place]):
                self._bearers[spelling].append(index)
                self._in_any_case[spelling.casefold()].add(index)

    def __iter__(self) -> Iterator[str]:
        return (name for name, _ in self._network.components)

    def bearers(self, given: str) -> list[int]:
        if not given.strip():
            return []
        name = values.label(given, "the name")
        return (
            self._bearers.get(name)
            or self._bearers.get(values.node_name(given, "the name"))
            or sorted(self._in_any_case.get(name.casefold(), ()))
        )

    def place(self, index: int) -> str:
        return self._places[index]

    def find(self, given: str, others: tuple[str, ...] = ()) -> int:
        """The index into `Network.components`. `others` are names that may have been meant."""
        found, name = self.bearers(given), quoted(given.strip())
        if len(found) > 1:
            first, second = (self._places[index] for index in found[:2])
            raise InputError(
                f"{name} fits both {first} and {second}; write {first!r} or {second!r}"
            )
        if found:
            return found[0]
        if any(node.name == given.strip() for node in self._network.nodes):
            raise InputError(
                f"node {name} has no distribution to change; give it a capacity in the network, "
                "which may be inf, or name one of its supplies"
            )
        if (option := given.strip().lower().replace("-", "_")) in options_of(Constraints):
            raise InputError(
                f"there is no component or risk {name}, and a study changes only probabilities; "
                f"to compare values of {option}, write a suite with one entry for each"
            )
        hint = suggestion(given.strip(), [*others, *self])
        hint = hint or (f"; the other columns are {' and '.join(others)}" if others else "")
        raise InputError(f"there is no component or risk {name}{hint}")
