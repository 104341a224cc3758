import math
import os
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mfncli
from cases import (
    FIFTHS,
    assert_bounds_hold,
    assert_exact,
    bits,
    complete,
    descriptions,
    grid,
    near,
    tangle,
)
from mfncli import Network, solve
from oracle import Oracle, reliability


@given(descriptions())
@pytest.mark.slow
def test_agrees_with_brute_force(description):
    assert_exact(solve(Network(**description), method="sweep"), Oracle(description).distribution())


@given(descriptions(), st.data())
@pytest.mark.slow
def test_one_level_agrees_with_brute_force(description, data):
    distribution = Oracle(description).distribution()
    demand = float(data.draw(st.sampled_from(sorted(distribution)))) * data.draw(
        st.sampled_from([1, 0.99, 1.01])
    )
    demand = float(f"{demand:.12g}")
    (level,) = solve(Network(**description), method="sweep", demand=demand).levels
    assert level["R"] == near(reliability(distribution, demand))
    assert level["Q"] == near(1 - reliability(distribution, demand))


@pytest.mark.parametrize("seed", range(int(os.environ.get("MFNCLI_TEST_SEEDS", "12"))))
def test_agrees_with_bat_on_larger_networks(seed):
    rng = random.Random(seed)
    for _ in range(25):
        network = Network(**tangle(rng, most_vectors=200_000))
        by_bat, by_sweep = solve(network, method="bat"), solve(network, method="sweep")
        assert by_sweep.status == "exact"
        for level in by_bat.levels:
            assert by_sweep.level(level["d"])["r"] == near(level["r"])
        for level in by_bat.levels[1:2] + rng.sample(by_bat.levels, 1):
            (alone,) = solve(network, method="sweep", demand=level["d"]).levels
            assert (alone["R"], alone["Q"]) == (near(level["R"]), near(level["Q"]))


@pytest.mark.parametrize(
    ("mixed", "expected"),
    [
        (False, [0.9995939386196, 0.9766841116297, 0.67478489075095]),
        (True, [0.99959187784999, 0.97651712567163, 0.67269825584584]),
    ],
)
def test_layers_large_enough_for_joint_moves(mixed, expected):
    """No brute force reaches such layers. The values are from clips that move one node only."""
    edges = [
        {"from": u, "to": v, "directed": mixed and (u + v) % 7 == 0}
        for u, v in grid(6, 6, None)["edges"]
    ]
    nodes = {21: {"states": {1: 0.1, 5: 0.9}}} if mixed else {}
    network = Network(edges, nodes=nodes, source=8, sink=29, states=[0.05, 0.15, 0.8])
    assert solve(network, method="sweep").R[[2, 4, 6]].tolist() == [near(R) for R in expected]


@pytest.mark.parametrize("suite", ["twelve", "published"])
@pytest.mark.slow
def test_known_values(request, suite):
    loaded = mfncli.load_suite(request.config.rootpath / "benchmarks" / f"{suite}.yaml")
    results = mfncli.run_suite(loaded, method="sweep")
    assert all(entry.expect for entry in loaded.entries)
    assert [(row.result.status, row.failures) for row in results.rows] == [("exact", ())] * len(
        loaded.entries
    )


@pytest.mark.parametrize("count", range(1, 7))
def test_the_papers_table_8(count):
    parallel = Network([(1, 2)] * count, states=[0.1, 0.9])
    series = Network([(i, i + 1) for i in range(1, count + 1)], states=[0.1, 0.9])
    assert solve(parallel, method="sweep").Q[1] == near(0.1**count)
    assert solve(series, method="sweep").R[1] == near(0.9**count)


def test_long_chains_of_cores():
    def bridge(at):
        return [(at + u, at + v) for u, v in ((1, 2), (1, 3), (2, 3), (2, 4), (3, 4))]

    network = Network([edge for i in range(500) for edge in bridge(3 * i)], states=[0.01, 0.99])
    p = 0.99
    assert solve(network, method="sweep").R[1] == near(
        (2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5) ** 500, 11
    )


@pytest.mark.parametrize("limited", [False, True])
def test_partitions_agree_with_cut_tables(limited):
    nodes = {node: {"capacity": 2, "availability": 0.9} for node in range(1, 26) if limited}
    network = Network(**grid(5, 5, [0.2, 0.8]), nodes=nodes)
    by_tables = solve(network, method="sweep").Q[1]
    assert solve(network, method="sweep", demand=1).Q[0] == near(by_tables)


@pytest.mark.slow
def test_connectivity_on_a_frontier_too_wide_for_one_word():
    """The inner nodes are all but certainly connected, so each terminal needs just one edge."""
    count = 18
    edges = [(end, i) for i in range(count) for end in "st"]
    rng = random.Random(0)
    sure = [(i, j) for i in range(count) for j in range(i) if j == i - 1 or rng.random() < 0.97]
    rarely_down = [{"from": i, "to": j, "capacity": 1, "unavailability": 1e-30} for i, j in sure]
    network = Network(edges + rarely_down, source="s", sink="t", states=[0.9, 0.1])
    result = solve(network, method="sweep", demand=1, time_limit=0.5)
    assert result.lower[0] * (1 - 1e-11) <= (1 - 0.9**count) ** 2 <= result.upper[0] * (1 + 1e-11)


def test_tiny_probabilities_keep_twelve_digits():
    description = complete(5, ["0.00017", "0.99983"])
    distribution = Oracle(description).distribution()
    assert 1e-15 < distribution[0] < 2e-15
    assert_exact(solve(Network(**description), method="sweep"), distribution)


def test_the_order_and_names_of_the_file_do_not_matter():
    description = grid(4, 5, [0.1, 0.2, 0.7])
    expected = solve(Network(**description), method="sweep").R.tolist()
    for seed in range(3):
        rng = random.Random(seed)
        name = dict(zip(range(1, 21), rng.sample(range(100), 20), strict=True))
        edges = [rng.sample([name[u], name[v]], 2) for u, v in description["edges"]]
        rng.shuffle(edges)
        network = Network(edges, source=name[1], sink=name[20], states=description["states"])
        assert solve(network, method="sweep").R.tolist() == [near(value, 14) for value in expected]


@pytest.mark.parametrize("demand", [None, 1, 3])
def test_the_same_bits_at_any_thread_count(demand):
    network = Network(**grid(7, 7, [0.3, 0.7]) if demand == 1 else grid(4, 5, FIFTHS))
    one, *more = (bits(solve(network, method="sweep", demand=demand, threads=n)) for n in (1, 2, 5))
    assert more == [one, one]


def two_grids_and_a_shortcut():
    """Cores in series, in parallel and inside another core."""
    edges = grid(5, 5, None)["edges"]

    def between(source, sink, prefix):
        rename = {1: source, 25: sink}
        return [[rename.get(node, f"{prefix}{node}") for node in edge] for edge in edges]

    outer = [("s", "a"), ("s", "b"), ("a", "m"), ("b", "m"), ("s", "t")]
    return {
        "edges": outer + between("a", "b", "x") + between("m", "t", "y"),
        "source": "s",
        "sink": "t",
        "states": [0.05, 0.1, 0.15, 0.7],
    }


@pytest.mark.parametrize(
    ("description", "demand"),
    [
        (grid(6, 6, [0.05, 0.15, 0.8]), None),
        (grid(9, 9, [0.3, 0.7]), 1),
        (two_grids_and_a_shortcut(), None),
        (two_grids_and_a_shortcut(), 5),
    ],
)
@pytest.mark.slow
def test_bounds_hold_under_limits_of_every_size(description, demand):
    network = Network(**description)
    truth = solve(network, method="sweep", demand=demand)
    limits = [{"time_limit": truth.seconds * share} for share in (1e-4, 0.03, 0.1, 0.3, 0.6, 0.9)]
    results = [
        solve(network, method="sweep", demand=demand, **limit)
        for limit in [*limits, {"memory_limit": "1M"}]
    ]
    for result in results:
        assert_bounds_hold(result, truth)
        assert (result.status == "exact") == (result.stopped_by is None)
    assert results[0].status == "bounded"


def test_the_likeliest_tables_give_narrow_bounds_in_little_memory():
    network = Network(**grid(7, 7, [0.01, 0.04, 0.95]))
    result = solve(network, method="sweep", memory_limit="1M")
    assert (result.status, result.stopped_by) == ("bounded", "memory")
    assert_bounds_hold(result, solve(network, method="sweep"))
    assert max(result.upper - result.lower) < 1e-3


def test_a_frontier_too_wide_is_said_to_be():
    result = solve(Network(**grid(60, 60, FIFTHS)), method="sweep")
    assert (result.status, result.stopped_by) == ("bounded", "width")


def test_too_many_distinct_sums_are_said_to_be():
    edges = [{"from": 1, "to": 2, "capacity": 2**i, "availability": 0.5} for i in range(30)]
    result = solve(Network(edges), method="sweep")
    assert (result.status, result.stopped_by) == ("bounded", "levels")
    assert result.level(2**29)["lower"] <= 0.5 <= result.level(2**29)["upper"]
    assert math.isclose(solve(Network(edges), method="sweep", demand=8).Q[0], 2**-27)
