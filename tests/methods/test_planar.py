"""The sweep over the dual, which planar networks get where both terminals are on the outside."""

import os
import random

import numpy as np
import pytest
from scipy.spatial import ConvexHull, Delaunay

import mfncli
from cases import CAPACITY_SETS, CHANCES, assert_bounds_hold, assert_exact, grid, near
from mfncli import Network, solve
from oracle import Oracle

SEEDS = range(int(os.environ.get("MFNCLI_TEST_SEEDS", "12")))


def triangles(rng, count, most_vectors):
    """Random points joined by most edges of their triangulation, from one side to the other."""
    points = np.array([(rng.random(), rng.random()) for _ in range(count)])
    ends = {
        tuple(sorted((int(corners[i - 1]), int(corners[i]))))
        for corners in Delaunay(points).simplices
        for i in range(3)
    }
    source, sink = rng.sample(ConvexHull(points).vertices.tolist(), 2)
    kept = [pair for pair in sorted(ends) if rng.random() < 0.9 or {source, sink} & {*pair}]
    rng.shuffle(kept)
    capacities, room, edges = rng.choice(CAPACITY_SETS), most_vectors, []
    for pair in kept:
        radix = min(rng.choice([2, 2, 2, 3]), len(capacities), room)
        room //= radix
        chosen = rng.sample(capacities[1:], max(radix - 1, 1)) + [0] * (radix > 1)
        u, v = rng.sample(pair, 2)
        states = dict(zip(chosen, rng.choice(CHANCES[radix][:2]), strict=True))
        edges.append({"from": u, "to": v, "states": states, "directed": u == source or v == sink})
    return {"edges": edges, "source": source, "sink": sink}


@pytest.mark.parametrize("seed", SEEDS)
def test_agrees_with_brute_force(seed):
    description = triangles(random.Random(seed), 6, most_vectors=2000)
    assert_exact(solve(Network(**description), method="sweep"), Oracle(description).distribution())


@pytest.mark.parametrize("seed", SEEDS)
def test_agrees_with_bat_on_larger_networks(seed):
    rng = random.Random(seed)
    for _ in range(6):
        network = Network(**triangles(rng, rng.randint(8, 12), most_vectors=10**9))
        by_bat, by_sweep = solve(network, method="bat"), solve(network, method="sweep")
        assert by_sweep.status == "exact"
        for level in by_bat.levels:
            assert by_sweep.level(level["d"])["r"] == near(level["r"])
        level = rng.choice(by_bat.levels)
        (alone,) = solve(network, method="sweep", demand=level["d"]).levels
        assert (alone["R"], alone["Q"]) == (near(level["R"]), near(level["Q"]))


def by_cut_tables(description):
    """The same network with a node limit that can't matter, which rules out the dual."""
    limit = {"states": {1: 1e-200, 100: 1}}
    return Network(**description, nodes={8: limit})


@pytest.mark.parametrize("states", [[0.1, 0.2, 0.7], {0: 0.1, 3: 0.3, 5: 0.6}])
def test_distances_agree_with_cut_tables(states):
    description = grid(5, 5, states)
    expected = solve(by_cut_tables(description), method="sweep")
    result = solve(Network(**description), method="sweep")
    for level in result.levels:
        assert level["R"] == near(expected.level(level["d"])["R"])


def test_importance_agrees_with_cut_tables():
    description = grid(4, 5, [0.1, 0.2, 0.7])
    found, expected = (
        {
            row.name: row.birnbaum
            for row in mfncli.importance(network, demand=3, method="sweep").components
        }
        for network in (Network(**description), by_cut_tables(description))
    )
    assert found == {name: near(expected[name], 10) for name in found}


def test_a_grid_whose_edges_seldom_fall_to_zero_takes_little_memory():
    description = grid(8, 8, {1: 0.1, 2: 0.9})
    description["edges"][:2] = [{"from": 1, "to": v, "states": [0.1, 0.2, 0.7]} for v in (2, 9)]
    assert solve(Network(**description), method="sweep", memory_limit="4M").status == "exact"


def test_bounds_hold_where_some_edges_never_fail():
    description = grid(6, 7, [0.1, 0.2, 0.7])
    description["edges"] = [
        {"from": u, "to": v, "states": {1: 0.3, 2: 0.7}} if min(u, v) > 38 else [u, v]
        for u, v in description["edges"]
    ]
    network = Network(**description)
    truth = solve(network, method="sweep")
    for share in (0.1, 0.3, 0.6):
        assert_bounds_hold(solve(network, method="sweep", time_limit=share * truth.seconds), truth)


@pytest.mark.slow
def test_a_frontier_too_wide_for_cut_tables_is_swept():
    result = solve(Network(**grid(20, 20, [1e-9, 1e-9, 1 - 2e-9])), method="sweep", time_limit=3)
    assert result.stopped_by == "time"
    # The four edges at the two corners decide it, up to terms in 1e-18.
    assert result.lower[4] <= 1 - 8e-9 + 1e-15
    assert result.upper[4] >= 1 - 8e-9 - 1e-15
