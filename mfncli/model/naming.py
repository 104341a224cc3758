"""Names for lists that have nothing else to tell their items apart by."""

from __future__ import annotations

from collections import Counter

from mfncli.model.network import Network


def distinct_names(network: Network) -> list[str]:
    """Of the components. A supply whose name is another's too gets its place: ``U20 (101/2)``."""
    names = [name for name, _ in network.components]
    uses, counts = Counter(names), Counter[str]()
    supplies = network.supplies
    for index, supply in enumerate(supplies, len(names) - len(network.risks) - len(supplies)):
        counts[supply.node] += 1
        if uses[supply.name] > 1:
            names[index] = f"{supply.name} ({supply.node}/{counts[supply.node]})"
    return names


def demand_name(node: str) -> str:
    return f"demand at {node}"
