"""Other programs on the same problems, where they are installed (the `peers` extra)."""

import itertools
from functools import reduce

import pytest

import mfncli
from cases import grid
from measuring import entries, measure, timed, worst_error


@pytest.mark.parametrize("size", [8, 9, 10])
@pytest.mark.parametrize("terminals", ["two", "all"])
def test_graphillion(benchmark, report, terminals, size):
    graph_set = pytest.importorskip("graphillion").GraphSet
    description = grid(size, size, [0.1, 0.9])
    edges, nodes = description["edges"], [1, size * size]
    if terminals == "all":
        description = {"edges": edges, "states": [0.1, 0.9], "terminals": "all"}
        nodes = list(range(1, size * size + 1))
    network = mfncli.Network(**description)

    def theirs():
        graph_set.set_universe(edges, traversal="bfs")  # its fastest order on grids, by far
        return graph_set.reliability(dict.fromkeys(edges, 0.9), nodes)

    rival, expected = timed(theirs, rounds=2)
    seconds, result = measure(benchmark, lambda: mfncli.solve(network, demand=1), rounds=5)
    assert abs(result.R[0] - expected) <= 1e-11
    report(
        f"{size}x{size} grid, {terminals} terminals, -d 1, against Graphillion",
        f"{rival / seconds:.1f} times ({seconds:.3f} s)",
        "10" if terminals == "all" else "5",
    )


def least_of_all_cuts(relibmss, network):
    """Pr(F >= d) for each d, from a decision diagram of the least cut."""
    system = relibmss.MSS()
    variables = [system.defvar(edge.name, 5) for edge in network.edges]
    inner = [
        node.name for node in network.nodes if node.name not in (*network.sources, *network.sinks)
    ]
    cuts = []
    for chosen in itertools.product([False, True], repeat=len(inner)):
        side = {*network.sources, *itertools.compress(inner, chosen)}
        crossing = [
            x
            for x, e in zip(variables, network.edges, strict=True)
            if (e.tail in side) != (e.head in side)
        ]
        cuts.append(reduce(lambda a, b: a + b, crossing))
    diagram = system.getmdd(system.Min(cuts))
    chances = {edge.name: [0.2] * 5 for edge in network.edges}
    top = int(network.d_max)
    return {d: diagram.prob(chances, list(range(d, top + 1))) for d in range(1, top + 1)}


def test_relibmss(benchmark, report):
    relibmss = pytest.importorskip("relibmss")
    twelve = entries("twelve").values()
    rival, theirs = timed(lambda: [least_of_all_cuts(relibmss, entry.network) for entry in twelve])
    seconds, ours = measure(
        benchmark, lambda: [mfncli.solve(entry.network) for entry in twelve], rounds=5
    )
    for entry, found, result in zip(twelve, theirs, ours, strict=True):
        assert found == pytest.approx(entry.expect, abs=1e-12)
        assert worst_error(entry, result) <= 1e-12
    report("the twelve, against relibmss", f"{rival / seconds:.0f} times ({rival:.1f} s)")
