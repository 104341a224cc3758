"""Sampling networks whose components are nearly always up."""

import random

import numpy as np
import pytest

import mfncli
from cases import assert_covers_as_claimed, bits, grid, near, utility
from mfncli import Network, solve
from oracle import Oracle, reliability


def covered(low, truth, high):
    return low * (1 - 1e-9) - 1e-15 <= truth <= high * (1 + 1e-9) + 1e-15


@pytest.mark.parametrize("listed", [False, True])
@pytest.mark.parametrize("case", range(3))
@pytest.mark.slow
def test_intervals_cover_as_often_as_they_claim(case, listed):
    description = utility(random.Random(case), 5, 7)
    network, distribution = Network(**description), Oracle(description).distribution()
    levels = sorted(distribution)[1::3]
    options = {"demand": list(map(float, levels))} if listed else {}
    missed = []
    for seed in range(40):
        result = solve(network, method="sample", samples=3000, seed=seed, confidence=0.9, **options)
        found = [(result.level(float(d)), 1 - reliability(distribution, d)) for d in levels]
        missed.append([not covered(its["Q_ci_low"], q, its["Q_ci_high"]) for its, q in found])
    assert_covers_as_claimed(missed, 0.9)


@pytest.mark.parametrize("seed", range(6))
def test_a_larger_network_agrees_with_the_sweep(seed):
    description = utility(random.Random(seed), 12, 17, 5, 6)
    description["nodes"][3].update(capacity=90, unavailability=0.01)
    network = Network(**description)
    result = solve(network, method="sample", samples=30_000, confidence=0.999999)
    for known in solve(network, method="sweep").levels:
        level = result.level(known["d"])
        assert covered(level["Q_ci_low"], known["Q"], level["Q_ci_high"])
    assert max(result.ci_high - result.ci_low) < 0.02


def test_single_failures_are_settled_and_not_sampled():
    """Plain sampling would need 1e13 samples for this."""
    edges = [{"from": i, "to": i + 1, "capacity": 500, "unavailability": 1e-9} for i in range(3)]
    nodes = {0: {"supply": 500}, **{i: {"demand": 33 * i + 1} for i in (1, 2, 3)}}
    result = solve(Network(edges, nodes=nodes), method="sample", samples=1000)
    assert (result.Q_ci_low[-1], result.Q_ci_high[-1]) == (near(3e-9, 4), near(3e-9, 4))


def test_a_seed_and_a_count_give_the_same_bits_at_any_thread_count():
    network = Network(**utility(random.Random(1), 30, 45, 12, 15))
    one, two, five = (
        bits(solve(network, method="sample", samples=60_001, seed=3, threads=n)) for n in (1, 2, 5)
    )
    assert one == two == five
    assert one["levels"] != solve(network, method="sample", samples=60_001, seed=4).levels


@pytest.mark.slow
def test_thousands_of_components():
    description = grid(40, 40, None)
    rng = random.Random(0)
    description["edges"] = [
        {
            "from": u,
            "to": v,
            "capacity": rng.randrange(900, 999) if 1 < u < 1560 else 101,
            "unavailability": 1e-4,
        }
        for u, v in description["edges"]
    ]
    result = solve(Network(**description), demand=1, samples=5000, method="sample")
    # Two edges at the source or two at the sink; any other cut has three.
    assert covered(result.Q_ci_low[0], 2e-8, result.Q_ci_high[0] + 1e-11)
    assert result.Q_ci_high[0] < 1e-4


@pytest.mark.slow
def test_auto_stops_where_the_bounds_agree():
    description = utility(random.Random(2), 40, 75, 6, 8)
    for edge in description["edges"]:
        edge.pop("states", None)
        edge.update(capacity=400, unavailability=1e-6)
    result = solve(Network(**description), memory_limit="1M", time_limit=600)
    assert (result.status, result.stopped_by) == ("bounded", None)
    assert max(result.upper - result.lower) <= 1e-12


@pytest.mark.parametrize("case", range(2))
@pytest.mark.slow
def test_birnbaums_intervals_cover_as_often_as_they_claim(case):
    network = Network(**utility(random.Random(case)))
    exact = mfncli.importance(network, "80%")
    missed = []
    for seed in range(40):
        found = mfncli.importance(
            network, "80%", method="sample", samples=2000, seed=seed, confidence=0.9
        )
        pairs = zip(found.components, exact.components, strict=True)
        missed.append([not covered(a.birnbaum_low, b.birnbaum, a.birnbaum_high) for a, b in pairs])
    assert_covers_as_claimed(missed, 0.9)
    assert np.mean(missed) > 0, "the intervals are far wider than they need be"


def test_a_component_that_hardly_ever_fails_gets_its_importance():
    edges = [
        {"from": "plant", "to": "town", "capacity": 100, "unavailability": 1e-7},
        {"from": "plant", "to": "town", "capacity": 100, "unavailability": 0.03},
    ]
    nodes = {"plant": {"supply": {"capacity": 100, "availability": 0.9}}, "town": {"demand": 99}}
    found = mfncli.importance(Network(edges, nodes=nodes), 99, method="sample", samples=50_000)
    cable = found.to_dict()["components"][0]
    assert 0.026 < cable["birnbaum_low"] <= 0.03 * 0.9 <= cable["birnbaum_high"] < 0.028


def test_weighted_draws_that_miss_a_cause_do_not_narrow_an_interval():
    plants = [{"capacity": 100, "unavailability": down} for down in (1e-15, 0.02, 0.002)]
    network = Network([], nodes={"town": {"demand": 150, "supply": plants}})
    first = mfncli.importance(network, 150, method="sample", samples=50_000).components[0]
    assert first.birnbaum_low <= 0.02 * 0.998 + 0.98 * 0.002 <= first.birnbaum_high
