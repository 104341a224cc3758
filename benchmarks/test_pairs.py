"""All pairs at once, against a loop over `solve`."""

import os

import networkx as nx
import pytest

import mfncli
from measuring import measure, timed

STATES = {"two states": ([0.01, 0.99], 1), "three states": ([0.05, 0.15, 0.8], 2)}


def backbone():
    """Of Geant2012's size, 40 nodes and 61 edges: a mesh of near neighbours, and eight leaves."""
    graph = nx.connected_watts_strogatz_graph(32, 4, 0.15, seed=1)
    graph.remove_edges_from([edge for edge in graph.edges if sum(edge) % 4 == 0][:11])
    return [*graph.edges, *((4 * i, 32 + i) for i in range(8))]


def geant():
    if "MFNCLI_GEANT" not in os.environ:
        pytest.skip("set MFNCLI_GEANT to the path of the Topology Zoo's Geant2012.graphml")
    network = mfncli.load(os.environ["MFNCLI_GEANT"], terminals="all", states=[0, 1])
    return [(edge.tail, edge.head) for edge in network.edges]


@pytest.mark.parametrize("kind", STATES)
@pytest.mark.parametrize("make", [backbone, geant])
def test_against_a_loop(benchmark, report, make, kind):
    edges, (states, demand) = make(), STATES[kind]
    network = mfncli.Network(edges, states=states, terminals="all")
    seconds, pairs = measure(benchmark, lambda: mfncli.pairs(network, demand).pairs, 5)
    alone = [mfncli.Network(edges, states=states, source=p.source, sink=p.sink) for p in pairs]
    loop, results = timed(lambda: [mfncli.solve(each, demand=demand) for each in alone])
    expected = [result.level(demand)["Q"] for result in results]
    assert [pair.Q for pair in pairs] == pytest.approx(expected, rel=1e-12, abs=0)
    report(
        f"{make.__name__}, {kind}: {len(pairs)} pairs against a loop",
        f"{loop / seconds:.0f} times ({seconds:.3f} s)",
        "5",
    )
