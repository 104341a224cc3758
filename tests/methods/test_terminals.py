"""The least flow between any two of many terminals."""

import math
import os
import random

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import mfncli
from cases import assert_bounds_hold, assert_exact, bits, complete, descriptions, grid, near, tangle
from mfncli import Network, solve
from oracle import Oracle, reliability


def with_terminals(description, rng):
    edges = description["edges"]
    nodes = sorted({edge[end] for edge in edges for end in ("from", "to")}, key=str)
    limits = {
        node: {key: value for key, value in part.items() if key not in ("supply", "demand")}
        for node, part in description["nodes"].items()
    }
    count = rng.choice([2, 3, 3, 4, len(nodes)])
    terminals = "all" if count >= len(nodes) else rng.sample(nodes, count)
    return {"edges": edges, "nodes": limits, "terminals": terminals}


def among(description, terminals):
    return Network(description["edges"], states=description["states"], terminals=terminals)


@given(descriptions(most_vectors=60), st.randoms(), st.sampled_from(["sweep", "boxes", "rounding"]))
@pytest.mark.slow
def test_agrees_with_brute_force(description, rng, method):
    description = with_terminals(description, rng)
    oracle = Oracle(description)
    assume(oracle.d_max() < math.inf)
    distribution, network = oracle.distribution(), Network(**description)
    assert_exact(solve(network, method=method), distribution)
    demand = rng.choice(sorted(distribution))
    assert solve(network, method=method, demand=float(demand)).R[0] == near(
        reliability(distribution, demand)
    )


@pytest.mark.parametrize("seed", range(int(os.environ.get("MFNCLI_TEST_SEEDS", "8"))))
def test_cuts_partitions_flows_and_samples_agree_on_larger_networks(seed):
    rng = random.Random(seed)
    for _ in range(12):
        description = with_terminals(tangle(rng, most_vectors=20_000), rng)
        if rng.random() < 0.6:
            for edge in description["edges"]:
                edge["directed"] = False
        network = Network(**description)
        by_flows, by_cuts = solve(network, method="boxes"), solve(network, method="sweep")
        sampled = solve(network, method="sample", samples=2000, confidence=1 - 1e-9)
        for level in by_flows.levels:
            assert by_cuts.level(level["d"])["r"] == near(level["r"])
            guess = sampled.level(level["d"])
            assert (guess["ci_low"] or guess["lower"]) - 1e-12 <= level["R"]
            assert level["R"] <= (guess["ci_high"] or guess["upper"]) + 1e-12
        for level in by_flows.levels[1:2]:
            (alone,) = solve(network, method="sweep", demand=level["d"]).levels
            assert (alone["R"], alone["Q"]) == (near(level["R"]), near(level["Q"]))


@pytest.mark.parametrize("count", range(3, 10))
def test_complete_graphs_follow_gilberts_recurrence(count):
    connected = {}
    for n in range(1, count + 1):
        apart = (
            math.comb(n - 1, k - 1) * connected[k] * 0.75 ** (k * (n - k)) for k in range(1, n)
        )
        connected[n] = 1 - sum(apart)
    result = solve(among(complete(count, [0.75, 0.25]), "all"), demand=1)
    assert (result.status, result.R[0]) == ("exact", near(connected[count], 10))


def test_a_ring_keeps_its_digits():
    ring = {"edges": [(i, (i + 1) % 50) for i in range(50)], "states": ["1e-9", "0.999999999"]}
    assert solve(among(ring, "all")).Q.tolist() == [0, near(1225e-18, 6), near(50e-9, 6)]


@pytest.mark.parametrize("seed", range(8))
def test_importance_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    description = with_terminals(tangle(rng, most_vectors=40), rng) | {"terminals": [0, 1, 2]}
    description["edges"] += [{"from": 2, "to": end, "states": {0: 0.25, 9: 0.75}} for end in (0, 1)]
    oracle, network = Oracle(description), Network(**description)
    vectors, demand = list(oracle.vectors()), oracle.d_max()
    exact = mfncli.importance(network, float(demand))
    sampled = mfncli.importance(
        network, float(demand), method="sample", samples=3000, confidence=1 - 1e-9
    )
    for i, states in enumerate(oracle.states):
        worst, best = (
            sum(chance for x, chance, flow in vectors if x[i] == c and flow >= demand) / states[c]
            for c in (min(states), max(states))
        )
        assert exact.components[i].birnbaum == pytest.approx(float(best - worst), abs=1e-13)
        guess = sampled.components[i]
        low, high = (getattr(guess, f"birnbaum_{end}", guess.birnbaum) for end in ("low", "high"))
        assert low - 1e-12 <= best - worst <= high + 1e-12


@pytest.mark.parametrize("demand", [None, 1])
@pytest.mark.slow
def test_auto_is_honest_under_any_time_limit(demand):
    network = among(
        grid(5 if demand is None else 11, 11 if demand else 5, [0.05, 0.15, 0.8]), [1, 5, 13, 25]
    )
    truth = solve(network, demand=demand)
    for share in (1e-3, 0.1, 0.5):
        assert_bounds_hold(solve(network, demand=demand, time_limit=share * truth.seconds), truth)


def test_samples_have_the_same_bits_at_any_thread_count():
    network = among(grid(12, 12, [0.02, 0.08, 0.9]), "all")
    one, two = (bits(solve(network, method="sample", samples=9000, threads=n)) for n in (1, 2))
    assert one == two
