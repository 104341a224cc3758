import math
import random

import numpy as np
import pytest

from cases import (
    FIFTHS,
    RARE,
    assert_bounds_hold,
    assert_covers_as_claimed,
    bits,
    complete,
    grid,
    tangle,
)
from mfncli import Network, solve
from oracle import Oracle, reliability


def misses(result, truth):
    """For each level that isn't certain, whether Q's interval misses it."""
    pairs = [(result.level(level["d"]), level["Q"]) for level in truth.levels]
    return [
        not found["Q_ci_low"] * (1 - 1e-9) <= q <= found["Q_ci_high"] * (1 + 1e-9)
        for found, q in pairs
        if q
    ]


@pytest.mark.parametrize(
    ("description", "samples"),
    [
        (grid(3, 3, FIFTHS), 30),
        (grid(3, 3, FIFTHS), 3000),
        (grid(3, 4, RARE), 3000),
        (complete(5, [0.001, 0.999]), 200),
    ],
)
@pytest.mark.slow
def test_intervals_cover_as_often_as_they_claim(description, samples):
    network = Network(**description)
    truth = solve(network, method="sweep")
    results = [
        solve(network, method="sample", samples=samples, seed=seed, confidence=0.9)
        for seed in range(120)
    ]
    missed = [misses(result, truth) for result in results]
    assert_covers_as_claimed(missed, 0.9)
    if samples > 1000:
        assert np.mean(missed) > 0.02, "the intervals are far wider than they need be"


@pytest.mark.slow
def test_every_modelling_feature():
    rng = random.Random(5)
    missed = []
    for seed in range(60):
        description = tangle(rng, most_vectors=300)
        distribution = Oracle(description).distribution()
        result = solve(Network(**description), method="sample", samples=20_000, seed=seed)
        for flow in distribution:
            level, truth = result.level(float(flow)), float(reliability(distribution, flow))
            missed.append(
                not level["ci_low" if level["ci_low"] else "lower"] - 1e-12
                <= truth
                <= (level["ci_high"] or level["upper"]) + 1e-12
            )
    assert len(missed) > 150
    assert np.mean(missed) < 0.03


@pytest.mark.parametrize("limited", [False, True])
@pytest.mark.slow
def test_rare_failures_are_estimated_without_bias(limited):
    nodes = {node: {"capacity": 5, "unavailability": 1e-9} for node in range(1, 17) if limited}
    network = Network(**grid(4, 4, RARE), nodes=nodes)
    truth = solve(network, method="sweep")
    result = solve(network, method="sample", samples=100_000)
    assert truth.Q[1] < 1e-7
    assert result.Q[1:] == pytest.approx(truth.Q[1:], rel=0.08, abs=0)
    assert all(result.Q_ci_high[1:] < 1.2 * result.Q_ci_low[1:])


def test_one_rare_level():
    network = Network(**complete(6, [1e-6, 1 - 1e-6]))
    (level,) = solve(network, method="sample", demand=1, samples=20_000, confidence=0.9999).levels
    assert 1.5e-30 < level["Q_ci_low"] <= 2e-30 <= level["Q_ci_high"] < 2.5e-30


def test_an_interval_has_width_even_if_nothing_was_seen():
    result = solve(Network([(1, 2)] * 30, states=[0.9, 0.1]), method="sample", samples=1000)
    assert result.R[-1] == 0
    assert result.ci_high[-1] >= 1 - 0.005 ** (1 / 1000)


def test_a_seed_and_a_count_give_the_same_bits_at_any_thread_count():
    network = Network(**grid(4, 4, RARE))
    one, two, five = (
        bits(solve(network, method="sample", samples=50_001, seed=3, threads=n)) for n in (1, 2, 5)
    )
    assert one == two == five
    assert (one["samples"], one["status"], one["stopped_by"]) == (50_001, "estimated", None)
    assert one["levels"] != solve(network, method="sample", samples=50_001, seed=4).levels


def test_a_tolerance_stops_it():
    network = Network(**grid(3, 3, FIFTHS))
    one, two = (solve(network, method="sample", tolerance=0.005, threads=n) for n in (1, 2))
    assert 0.004 < max(one.ci_high - one.ci_low) <= 0.005
    assert bits(one) == bits(two)
    assert math.isclose(sum(one.r), 1)


def test_auto_takes_bat_where_a_wide_network_has_few_random_edges():
    sure = [{"from": u, "to": v, "capacity": 1} for u, v in complete(24, None)["edges"]]
    result = solve(
        Network(
            [*sure, *[(1, node) for node in range(2, 8)], *[(24, node) for node in range(8, 12)]],
            states=[0.5, 0.5],
        )
    )
    assert (result.method, result.status) == ("bat", "exact")
    assert result.reliability(27) == pytest.approx(22 / 64 / 16)


@pytest.mark.parametrize("share", [1e-4, 0.1, 0.5, 1.2])
@pytest.mark.slow
def test_auto_is_honest_under_any_time_limit(share):
    network = Network(**grid(5, 5, FIFTHS))
    truth = solve(network, method="sweep")
    result = solve(network, time_limit=share * truth.seconds, confidence=0.999999)
    assert_bounds_hold(result, truth)
    assert (result.status == "exact") == (result.stopped_by is None)
    assert result.status != "estimated" or not any(misses(result, truth))


def test_auto_holds_its_estimate_within_certain_bounds():
    network = Network(**grid(7, 7, [0.2, 0.3, 0.5]))
    truth = solve(network, method="sweep")
    result = solve(network, memory_limit="1M", samples=50_000, confidence=0.9999)
    assert (result.status, result.method, result.stopped_by) == ("estimated", "sample", None)
    assert_bounds_hold(result, truth)
    assert not any(misses(result, truth))
    assert all(
        (result.lower <= result.ci_low)
        & (result.ci_low <= result.R)
        & (result.ci_high >= result.R)
        & (result.ci_high <= result.upper)
    )


def test_auto_samples_what_is_too_wide_to_sweep():
    result = solve(Network(**grid(60, 60, [0.05, 0.15, 0.8])), samples=500)
    assert result.status == "estimated"
    assert result.ci_low[4] <= 0.3758 <= result.ci_high[4]  # what grids tend to as they grow
