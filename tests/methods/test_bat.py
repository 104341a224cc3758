import math
import random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mfncli
from cases import (
    BRIDGE_R,
    FIFTHS,
    assert_exact,
    bits,
    complete,
    descriptions,
    grid,
    near,
)
from mfncli import Network, solve
from oracle import Oracle


@given(descriptions(), st.sampled_from([None, 0, 1, 2, 3, 20]))
@pytest.mark.slow
def test_agrees_with_brute_force(description, block):
    result = solve(Network(**description), method="bat", block=block)
    assert_exact(result, Oracle(description).distribution())


@given(descriptions())
def test_x_fc_is_the_first_connected_vector(description):
    vectors = list(Oracle(description).vectors())
    first = next((i for i, (_, _, flow) in enumerate(vectors) if flow), len(vectors))
    result = solve(Network(**description), method="bat")
    assert result.vectors == len(vectors)
    assert result.vectors_from_x_fc == len(vectors) - first
    assert result.x_fc == (tuple(map(float, vectors[first][0])) if vectors[first:] else None)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_x_fc_past_any_machine_number(seed, directed):
    edges = grid(12, 50, None)["edges"]
    random.Random(seed).shuffle(edges)
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_weighted_edges_from((u, v, 2**i) for i, (u, v) in enumerate(edges))
    length = nx.dijkstra_path_length(graph, 1, 600)
    found = mfncli.info(Network(edges, states=[0.5, 0.5], directed=directed))
    assert found.x_fc == tuple(length >> i & 1 for i in range(len(edges)))
    assert found.vectors_from_x_fc == 2 ** len(edges) - length


def test_the_bridge(bridge):
    result = solve(mfncli.load(bridge), method="bat")
    assert result.R.tolist() == [near(value) for value in BRIDGE_R]
    assert (result.x_fc, result.vectors, result.vectors_from_x_fc) == ((1, 0, 0, 1, 0), 243, 215)


def test_the_twelve(save):
    suite = mfncli.load_suite(save("twelve.yaml", mfncli.example("twelve")))
    assert all(len(entry.expect) >= 8 and entry.expect_within <= 1e-12 for entry in suite.entries)
    results = mfncli.run_suite(suite)
    assert results.passed
    assert sum(row.result.vectors for row in results.rows) == 21_487_112_500


def parallel_paths(count, states):
    edges = [edge for i in range(count) for edge in (("s", i), (i, "t"))]
    return Network(edges, source="s", sink="t", states=states)


@pytest.mark.parametrize("block", [None, 0, 5])
def test_many_tasks_add_up_to_the_binomial(block):
    result = solve(parallel_paths(10, [0.1, 0.9]), method="bat", block=block)
    expected = [math.comb(10, k) * 0.81**k * 0.19 ** (10 - k) for k in range(11)]
    assert result.r.tolist() == [near(value) for value in expected]


def test_tables_past_their_budget_fold_early():
    rng = random.Random(1)
    edges = [
        {"from": u, "to": v, "states": dict.fromkeys([0, *rng.sample(range(1, 999), 3)], 0.25)}
        for u, v in complete(5, None)["edges"]
    ]
    by_blocks, by_vectors = (solve(Network(edges), method="bat", block=k) for k in (None, 0))
    assert by_blocks.R.tolist() == [near(value) for value in by_vectors.R]


@pytest.mark.parametrize("block", [0, 4])
def test_the_same_bits_at_any_thread_count(block):
    network = Network(**grid(3, 3, [0.11, 0.37, 0.52]))
    one, *more = (bits(solve(network, method="bat", block=block, threads=n)) for n in (1, 2, 7))
    assert more == [one, one]


@pytest.mark.parametrize("block", [None, 0])
def test_a_time_limit_leaves_certain_bounds(block):
    result = solve(parallel_paths(30, [0.999, 0.001]), method="bat", block=block, time_limit=0.7)
    assert (result.status, result.stopped_by) == ("bounded", "time")
    assert all(level["R"] is None for level in result.levels)
    assert result.lower[1] <= 1 - (1 - 1e-6) ** 30 <= result.upper[1] < 0.1


def test_too_little_memory_leaves_certain_bounds():
    result = solve(Network(**complete(7, FIFTHS)), method="bat", memory_limit="1M")
    assert (result.status, result.stopped_by) == ("bounded", "memory")
    assert result.lower[1] <= 0.999 <= result.upper[1]


@given(descriptions(), st.sampled_from([None, 0, 2]))
@pytest.mark.slow
def test_graphs_too_large_for_one_word_of_arcs(description, block):
    spur = [
        {"from": description["edges"][0]["to"], "to": f"x{i}", "capacity": 1} for i in range(33)
    ]
    network = Network(**{**description, "edges": description["edges"] + spur})
    assert_exact(solve(network, method="bat", block=block), Oracle(description).distribution())
