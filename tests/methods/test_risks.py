"""Risks that take several components down together."""

import math
import os
import random
from collections import Counter
from itertools import pairwise

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import mfncli
from cases import assert_bounds_hold, assert_exact, bits, descriptions, grid, near, tangle
from mfncli import InputError, Network, solve
from oracle import Oracle, reliability, shortfalls

SEEDS = range(int(os.environ.get("MFNCLI_TEST_SEEDS", "8")))


def with_risks(description, rng, most=3, chances=(0.1, 0.1, 0.5, 0.5, 1e-7, 0, 1)):
    edges, described = description["edges"], description.get("nodes", {})
    nodes = dict.fromkeys(edge[end] for edge in edges for end in ("from", "to"))
    names = [f"edge a{i + 1}" for i in range(len(edges))] * 3 + [f"node {n}" for n in nodes]
    for node, part in described.items():
        names += [f"supply {node}/{i + 1}" for i in range(len(part.get("supply", ())))] * 3
    risks = [
        {
            "name": f"risk{i}",
            "probability": rng.choice(chances),
            "hits": rng.choices(names, k=rng.choice([1, 2, 2, 3, 5])),
        }
        for i in range(rng.randint(1, most))
    ]
    return {**description, "risks": risks}


def among_terminals(description, rng):
    nodes = sorted({edge[end] for edge in description["edges"] for end in ("from", "to")}, key=str)
    limits = {n: part for n, part in description["nodes"].items() if "states" in part}
    limits = {
        n: {key: part[key] for key in part.keys() - {"supply", "demand"}}
        for n, part in limits.items()
    }
    terminals = rng.sample(nodes, min(rng.choice([2, 3, 20]), len(nodes)))
    return {"edges": description["edges"], "nodes": limits, "terminals": terminals}


@given(descriptions(most_vectors=40), st.randoms(), st.booleans())
@pytest.mark.slow
def test_agrees_with_brute_force(description, rng, many):
    description = among_terminals(description, rng) if many else description
    assume(Oracle(description).d_max() < math.inf)
    description = with_risks(description, rng)
    distribution, network = Oracle(description).distribution(), Network(**description)
    demand = rng.choice(sorted(distribution))
    for method in ["sweep", "boxes", "rounding", "auto"] + ["bat"] * (not many):
        assert_exact(solve(network, method=method), distribution)
        found = solve(network, method=method, demand=float(demand))
        assert found.R[0] == near(reliability(distribution, demand))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_methods_agree_on_larger_networks(seed):
    rng = random.Random(seed)
    for turn in range(12):
        description = tangle(rng, most_vectors=2000)
        many = turn % 3 == 0
        network = Network(
            **with_risks(among_terminals(description, rng) if many else description, rng, 6)
        )
        expected = solve(network, method="boxes" if many else "bat")
        others = [solve(network, method=method) for method in ("sweep", "boxes")]
        sampled = solve(network, method="sample", samples=2000, confidence=1 - 1e-9)
        for level in expected.levels:
            assert [each.level(level["d"])["R"] for each in others] == [near(level["R"])] * 2
            guess = sampled.level(level["d"])
            assert (guess["ci_low"] or guess["lower"]) - 1e-12 <= level["R"]
            assert level["R"] <= (guess["ci_high"] or guess["upper"]) + 1e-12
        for level in expected.levels[1:2]:
            assert solve(network, method="sweep", demand=level["d"]).Q[0] == near(level["Q"])


@pytest.mark.parametrize("seed", SEEDS)
def test_importance_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    for turn in range(4):
        description = tangle(rng, most_vectors=24)
        description = among_terminals(description, rng) if turn == 0 else description
        description = with_risks(description, rng, chances=(0.1, 0.5))
        oracle, network = Oracle(description), Network(**description)
        vectors = list(oracle.vectors())
        demand = max(rng.choice(vectors)[2] for _ in range(2))
        met = [Counter() for _ in oracle.states]
        for vector, chance, flow in vectors:
            for sums, capacity in zip(met, vector, strict=True):
                sums[capacity] += chance * (flow >= demand)
        exact = mfncli.importance(network, float(demand), method="sweep")
        options = {"method": "sample", "samples": 3000, "confidence": 1 - 1e-9}
        sampled = mfncli.importance(network, float(demand), **options)
        for i in (*range(network.m), *range(-len(network.risks), 0)):
            expected = [met[i][capacity] / chance for capacity, chance in oracle.states[i].items()]
            assert [R for _, R in exact.components[i].conditional] == list(map(near, expected))
            if sampled.status == "estimated":
                part = sampled.components[i]
                assert (
                    part.birnbaum_low - 1e-12
                    <= expected[-1] - expected[0]
                    <= part.birnbaum_high + 1e-12
                )


@pytest.mark.parametrize("seed", SEEDS)
def test_adequacy_agrees_with_brute_force(seed):
    plant = {"capacity": 6, "availability": 0.8}
    nodes = {
        1: {"supply": [plant, {"capacity": 3}]},
        2: {"demand": 4},
        3: {"demand": 5, "supply": [plant]},
    }
    edges = [{"from": u, "to": v, "states": {2: 0.3, 5: 0.7}} for u, v in ((1, 2), (2, 3), (1, 3))]
    description = with_risks(
        {"edges": edges, "nodes": nodes}, random.Random(seed), chances=(0.1, 0.3, 0.3, 1)
    )
    hours = [shortfalls(description, share) for share in (1, 0.5)]
    lole, eens = (float(sum(hour[i] for hour in hours)) for i in (0, 1))
    network = Network(**description)
    exact = mfncli.adequacy(network, [1, 0.5], method="sweep")
    assert (exact.status, exact.lole, exact.eens) == ("exact", near(lole), near(eens))
    found = mfncli.adequacy(network, [1, 0.5], method="sample", samples=50_000, confidence=1 - 1e-9)
    assert found.lole_low - 1e-12 <= lole <= found.lole_high + 1e-12
    assert found.eens_low - 1e-12 <= eens <= found.eens_high + 1e-12


def with_ducts(rows, columns, states):
    """The edges between two columns share a duct, and neighbouring ducts may flood together."""
    description = grid(rows, columns, states)
    ducts = [[] for _ in range(columns - 1)]
    for i, (u, v) in enumerate(description["edges"], 1):
        if v - u == rows and u % rows:
            ducts[(u - 1) // rows].append(f"a{i}")
    groups = [*ducts, *(a[:1] + b[-1:] for a, b in pairwise(ducts))]
    risks = [{"name": f"r{i}", "probability": 0.02, "hits": hits} for i, hits in enumerate(groups)]
    return Network(**description, risks=risks)


def test_the_cost_follows_the_open_risks_and_not_their_number():
    results = [solve(with_ducts(3, n, [0.05, 0.95]), method="sweep") for n in (60, 120, 180)]
    assert {result.status for result in results} == {"exact"}
    # Past the ends, each further column multiplies R by the same factor.
    short, middle, long = (result.R[1] for result in results)
    assert long == near(middle * middle / short, 9)


@pytest.mark.parametrize("states", [[0.1, 0.9], [0.05, 0.15, 0.8]])
def test_partitions_and_distances_agree_with_bat(states):
    network = with_ducts(3, 4, states)
    expected = solve(network, method="bat")
    assert solve(network, method="sweep").R.tolist() == list(map(near, expected.R))
    assert solve(network, method="sweep", demand=1).Q[0] == near(expected.Q[1])


def test_bounds_hold_and_the_bits_do_not_depend_on_threads():
    network = with_ducts(5, 6, [0.05, 0.15, 0.8])
    truth = solve(network, method="sweep", threads=1)
    assert bits(solve(network, method="sweep", threads=3)) == bits(truth)
    for method, seconds in (("sweep", truth.seconds / 4), ("boxes", 0.1), ("bat", 0.1)):
        assert_bounds_hold(solve(network, method=method, time_limit=seconds), truth)


def test_bat_resumes_across_events(tmp_path):
    network, path = with_ducts(3, 4, [0.05, 0.15, 0.8]), tmp_path / "run.ckpt"
    whole = solve(network, method="bat")
    for share in (0.3, 0.3):
        solve(network, method="bat", checkpoint=path, time_limit=share * whole.seconds)
    for _ in ("finishes", "reads the answer"):
        assert bits(solve(network, method="bat", checkpoint=path)) == bits(whole)


def test_a_method_that_takes_no_risks_names_those_that_do():
    with pytest.raises(InputError, match=r"risks has the methods auto, bat, sweep.*not 'dmp'"):
        solve(with_ducts(2, 3, [0.1, 0.9]), method="dmp")
