"""The sweep lets twins, and a pair of opposite arcs, stand for each other."""

import itertools
import os
import random

import pytest

import mfncli
from cases import assert_exact, complete, grid, near
from mfncli import Network, solve
from oracle import Oracle

SEEDS = range(int(os.environ.get("MFNCLI_TEST_SEEDS", "12")))
KINDS = [{0: 0.3, 2: 0.7}, {0: 0.4, 2: 0.6}, {0: 0.3, 3: 0.7}, {1: 0.3, 2: 0.7}]


def nearly_symmetric(rng, count, most_random):
    """Nodes of a few classes, with like edges between like classes, and an exception or two."""
    classes = ["s", *(rng.choice("aab") for _ in range(count - 2)), rng.choice("st")]
    rules = {
        pair: (rng.choice(KINDS), rng.choice(["link"] * 4 + ["arc", "both"]))
        for pair in itertools.product("abst", repeat=2)
    }
    edges = []
    for u, v in itertools.combinations(range(count), 2):
        states, way = rules[tuple(sorted((classes[u], classes[v])))]
        if rng.random() < 0.06:
            states = rng.choice(KINDS)
        ends = [(u, v), (v, u)] if way == "both" else [(u, v)]
        edges += [
            {"from": a, "to": b, "states": states, "directed": way != "link"} for a, b in ends
        ]
    limit = {"states": {1: 0.2, 4: 0.8}}
    nodes = {v: limit for v in range(count) if classes[v] == "a"} if rng.random() < 0.3 else {}
    for edge in edges[: max(0, len(edges) + len(nodes) - most_random)]:
        edge["states"] = {1: 1}
    return {"edges": edges, "nodes": nodes, "source": 0, "sink": count - 1}


@pytest.mark.parametrize("seed", SEEDS)
def test_agrees_with_brute_force(seed):
    description = nearly_symmetric(random.Random(seed), 5, most_random=9)
    assert_exact(solve(Network(**description), method="sweep"), Oracle(description).distribution())


@pytest.mark.parametrize("seed", SEEDS)
def test_agrees_with_bat_on_larger_networks(seed):
    rng = random.Random(seed)
    for _ in range(5):
        network = Network(**nearly_symmetric(rng, rng.choice([6, 7]), most_random=19))
        by_bat, by_sweep = solve(network, method="bat"), solve(network, method="sweep")
        for level in by_bat.levels:
            assert by_sweep.level(level["d"])["r"] == near(level["r"])
        level = rng.choice(by_bat.levels)
        assert solve(network, method="sweep", demand=level["d"]).Q[0] == near(level["Q"])


@pytest.mark.parametrize("terminals", ["all", [1, 2, 3]])
def test_twins_among_many_terminals(terminals):
    description = {
        "edges": complete(5, None)["edges"],
        "states": [0.4, 0.6],
        "terminals": terminals,
    }
    assert_exact(solve(Network(**description), method="sweep"), Oracle(description).distribution())


def test_importance_tells_twins_apart():
    description = complete(5, [0.4, 0.6])
    given = [[0, 0] for _ in description["edges"]]
    for vector, chance, flow in Oracle(description).vectors():
        for sums, capacity in zip(given, vector, strict=True):
            sums[capacity] += chance * (flow >= 2)
    found = mfncli.importance(Network(**description), demand=2, method="sweep")
    assert {row.name: row.birnbaum for row in found.components} == {
        f"a{number}": near(up / 0.6 - down / 0.4) for number, (down, up) in enumerate(given, 1)
    }


def test_a_complete_network_takes_little_memory():
    result = solve(Network(**complete(8, [0.05, 0.15, 0.8])), method="sweep", memory_limit="8M")
    assert result.status == "exact"


def both_ways(description):
    arcs = [arc for u, v in description["edges"] for arc in ([u, v], [v, u])]
    return {**description, "edges": arcs, "directed": True}


def test_opposite_arcs_cost_no_more_than_links():
    description = grid(6, 6, [0.05, 0.15, 0.8])
    result = solve(Network(**both_ways(description)), method="sweep", memory_limit="4M")
    assert result.status == "exact"
    assert result.R.tolist() == [near(value) for value in solve(Network(**description)).R]


def test_opposite_arcs_are_not_links_among_many_terminals():
    ring = both_ways({"edges": [[1, 2], [2, 3], [3, 1]], "states": [0.3, 0.7], "terminals": "all"})
    assert_exact(solve(Network(**ring), method="sweep"), Oracle(ring).distribution())
