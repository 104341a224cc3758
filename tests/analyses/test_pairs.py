import _thread
import itertools
import math
import os
import pickle
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mfncli
from cases import (
    CAPACITY_SETS,
    FIFTHS,
    assert_covers_as_claimed,
    complete,
    distributions,
    grid,
    near,
    tangle,
)
from mfncli import InputError, Network, pairs
from oracle import Oracle, exact, reliability, states_of

SEEDS = int(os.environ.get("MFNCLI_TEST_SEEDS", 25))


def bare(description):
    return {key: value for key, value in description.items() if key not in ("source", "sink")}


def names_in(description):
    ends = [end for edge in description["edges"] for end in (edge["from"], edge["to"])]
    return list(dict.fromkeys([*ends, *description.get("nodes", ())]))


def assert_as_the_oracle_says(description, terminals, demands):
    network = Network(**description, terminals=terminals)
    found = {demand: pairs(network, demand) for demand in demands}
    both_ways = any(edge.get("directed") for edge in description["edges"])
    choose = itertools.permutations if both_ways else itertools.combinations
    for row, (source, sink) in enumerate(choose(terminals, 2)):
        truth = Oracle({**description, "source": source, "sink": sink}).distribution()
        for demand in demands:
            pair, met = found[demand].pairs[row], reliability(truth, demand)
            assert pair[:3] == (str(source), str(sink), "exact")
            assert (near(met), near(1 - met)) == (pair.R, pair.Q)
            assert (pair.lower, pair.upper, pair.Q_upper) == (pair.R, pair.R, pair.Q)
    assert {(each.status, each.stopped_by, len(each.pairs)) for each in found.values()} == {
        ("exact", None, row + 1)
    }


@st.composite
def questions(draw):
    capacities = draw(st.sampled_from(CAPACITY_SETS))
    directions = draw(st.sampled_from([[False], [False, False, True], [True]]))
    count, room = draw(st.integers(3, 6)), 24

    def component():
        nonlocal room
        part = draw(distributions(capacities, min(room, 3)))
        room //= len(states_of(part))
        return part

    node = st.integers(0, count - 1)
    nodes = {name: component() for name in draw(st.lists(node, max_size=2, unique=True))}
    ring = [(i, (i + 1) % count) for i in range(draw(st.integers(count - 1, count)))]
    ends = draw(st.permutations(ring + draw(st.lists(st.tuples(node, node), max_size=4))))
    edges = [
        {"from": u, "to": v, "directed": draw(st.sampled_from(directions)), **component()}
        for u, v in ends
    ]
    # A leaf that can fail keeps the flow between all of the terminals finite.
    edges.append({"from": 0, "to": "leaf", "states": {capacities[1]: 1}})
    others = draw(st.permutations(range(count)))[draw(st.sampled_from([0, 0, 1, count - 1])) :]
    amounts = st.lists(st.sampled_from(capacities), min_size=1, max_size=2)
    demand = float(sum(map(exact, draw(amounts))))
    return {"edges": edges, "nodes": nodes}, [*others, "leaf"], {capacities[1], demand}


@given(questions())
def test_every_pair_is_exact(question):
    assert_as_the_oracle_says(*question)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_tangled_networks(seed):
    rng = random.Random(seed)
    description = bare(tangle(rng, 16))
    names = names_in(description)
    terminals = rng.sample(names, min(len(names), rng.choice([3, 7, 9])))
    capacities = sorted({c for edge in description["edges"] for c in edge["states"] if c})
    demands = {capacities[0], capacities[-1], float(exact(capacities[0]) + exact(capacities[-1]))}
    assert_as_the_oracle_says(description, terminals, demands)


def test_both_ways_between_nodes_that_leave_a_sweep_together():
    edges = [
        {"from": 2, "to": 5, "states": {0: 0.9, 1: 0.1}},
        {"from": 8, "to": 5, "capacity": 3},
        {"from": 2, "to": 8, "capacity": 3, "directed": True},
    ]
    assert_as_the_oracle_says({"edges": edges}, [2, 5, 8], [3, 4])


@pytest.mark.parametrize("down", [0.3, 1e-9])
def test_connectivity_with_nodes_that_fail(down):
    ends = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (3, 4)]
    edges = [{"from": u, "to": v, "capacity": 1, "unavailability": 1e-7} for u, v in ends]
    nodes = {node: {"capacity": 1, "unavailability": down} for node in (0, 3)}
    assert_as_the_oracle_says({"edges": edges, "nodes": nodes}, list(range(5)), [1])


def test_parts_that_are_apart_and_demands_past_every_capacity():
    edges = [
        {"from": u, "to": v, "capacity": capacity, "availability": 0.9}
        for u, v, capacity in [(0, 1, math.inf), (1, 2, math.inf), (0, 2, 1), (3, 4, 2)]
    ]
    description = {"edges": edges, "nodes": {5: {}}}
    assert_as_the_oracle_says(description, list(range(6)), [0, 1, 1e200])


@pytest.mark.parametrize(("demand", "one_way"), [(1, 0), (2, 0), (3, 0.3), (1, 0.3)])
def test_each_pair_is_what_solve_gives_at_any_thread_count(demand, one_way):
    rng = random.Random(demand)
    edges = [
        {"from": u, "to": v, "directed": rng.random() < one_way}
        for u, v in grid(4, 5, None)["edges"]
    ]
    nodes = {node: {"states": {0: 0.1, 3: 0.9}} for node in (6, 20)}
    description = {"edges": edges, "nodes": nodes, "states": [0.05, 0.15, 0.8]}
    found, again = (pairs(Network(**description), demand, threads=n) for n in (1, 3))
    assert found.pairs == again.pairs
    for pair in rng.sample(found.pairs, 25):
        alone = Network(**description, source=pair.source, sink=pair.sink)
        level = mfncli.solve(alone, demand=demand).level(demand)
        assert (near(level["R"]), near(level["Q"])) == (pair.R, pair.Q)


def with_too_wide_a_block(description):
    """Ties two nodes together by a clique that is too wide to sweep, and all but never fails."""
    clique = itertools.combinations([f"k{i}" for i in range(52)], 2)
    ends = [*clique, (0, "k0"), ("k1", 1)]
    wide = [{"from": u, "to": v, "states": {0: 0.5, 2: 0.5}} for u, v in ends[:-2]]
    ties = [{"from": u, "to": v, "states": {0: 0.3, 2: 0.7}} for u, v in ends[-2:]]
    same = {"from": 0, "to": 1, "states": {0: 0.51, 2: 0.49}}
    edges = description["edges"]
    return {**description, "edges": edges + wide + ties}, {**description, "edges": [*edges, same]}


@pytest.mark.parametrize("directed", [False, True])
def test_estimates_cover_the_truth(directed, monkeypatch):
    monkeypatch.setattr("mfncli.methods.pairs._MOST_SAMPLES", 4000)
    edges = [
        {"from": u, "to": v, "directed": directed and u == 2, "states": [0.1, 0.3, 0.6]}
        for u, v in [(0, 2), (2, 1), (2, 3), (3, 1)]
    ]
    edges.append({"from": 3, "to": 4, "states": {0: 0.1, 2: 0.9}})
    wide, same = with_too_wide_a_block({"edges": edges, "nodes": {2: {"states": {1: 0.2, 2: 0.8}}}})
    network, missed = Network(**wide, terminals=range(5)), []
    runs = [pairs(network, 2, seed=seed, time_limit=None) for seed in range(2)]
    for pair_of_each in zip(*(found.pairs for found in runs), strict=True):
        ends = {"source": int(pair_of_each[0].source), "sink": int(pair_of_each[0].sink)}
        truth = float(reliability(Oracle({**same, **ends}).distribution(), 2))
        for pair in pair_of_each:
            assert pair.lower - 1e-12 <= truth <= pair.upper + 1e-12
            if pair.status == "estimated":
                assert pair.Q_ci_low <= pair.Q <= pair.Q_ci_high
                missed.append([not pair.ci_low <= truth <= pair.ci_high])
            elif pair.status == "exact":
                assert near(truth) == pair.R
    assert len(missed) >= 4
    assert_covers_as_claimed(missed, 0.99)
    assert (runs[0].stopped_by, runs[0].samples) == ("width", 4000)
    assert runs[0].pairs[-1].status == "exact"  # the bridge
    assert runs[0].pairs != runs[1].pairs
    assert runs[0].pairs == pairs(network, 2, threads=3, time_limit=None).pairs


def test_a_memory_limit_leaves_answers_that_hold(monkeypatch):
    monkeypatch.setattr("mfncli.methods.pairs._MOST_SAMPLES", 1000)
    network = Network(**bare(complete(9, [0.2, 0.3, 0.5])), terminals=[1, 2, 3])
    truth = mfncli.solve(Network(**complete(9, [0.2, 0.3, 0.5])), demand=7).reliability(7)
    found = pairs(network, 7, memory_limit="1M", time_limit=None)
    assert found.stopped_by == "memory"
    assert all(p.status != "exact" and p.lower <= truth <= p.upper for p in found.pairs)


def test_with_no_time_every_pair_is_bounded():
    found = pairs(Network(**grid(4, 4, FIFTHS)), 2, time_limit=1e-9)
    assert (found.status, found.stopped_by, len(found.pairs)) == ("bounded", "time", 120)
    assert {pair[2:7] for pair in found.pairs} == {("bounded", None, None, 0, 1)}


def test_an_interrupt_carries_the_pairs_so_far():
    description = complete(10, FIFTHS)
    network = Network([*description["edges"], (10, 11)], states=FIFTHS)
    with pytest.raises(mfncli.Interrupted) as raised:
        pairs(network, 4, progress=lambda _: _thread.interrupt_main())
    found = raised.value.result
    assert (found.status, found.stopped_by) == ("bounded", "interrupt")
    assert found.pairs[-1][:4] == ("10", "11", "exact", near(0.2))


def test_the_matrix_has_sources_in_rows():
    edges = [{"from": 1, "to": 2, "directed": True}, (2, 3)]
    found = pickle.loads(pickle.dumps(pairs(Network(edges, states=[0.5, 0.5]), 1)))
    expected = [[math.nan, 0.5, 0.25], [0, math.nan, 0.5], [0, 0.5, math.nan]]
    np.testing.assert_equal(found.matrix(), expected)
    both = pairs(Network([(1, 2), (2, 3)], states=[0.5, 0.5]), 1).matrix("Q")
    np.testing.assert_equal(both[2], [0.75, 0.5, math.nan])
    with pytest.raises(InputError, match="a pair's numbers are R, Q"):
        found.matrix("status")


PATH = Network([(1, 2), (2, 3)], states=[0.5, 0.5])
STAND_IN = [{"from": 1, "to": 2, "capacity": 1e15}, {"from": 2, "to": 3, "capacity": 1.5}]


@pytest.mark.parametrize(
    ("network", "demand", "cause"),
    [
        (PATH, "max", "its own d_max"),
        (PATH, "50%", "its own d_max"),
        (PATH, [1, 2], "one demand"),
        (PATH, None, "one demand"),
        (PATH, -1, "demand"),
        ("bridge.yaml", 1, "a Network is needed"),
        (Network([(1, 2)], states=FIFTHS, nodes={2: {"demand": 1}}), 1, "no supplies or demands"),
        (Network(STAND_IN), 2e15, "taken as unlimited"),
    ],
)
def test_refusals(network, demand, cause):
    with pytest.raises(InputError, match=cause):
        pairs(network, demand)


def test_too_many_pairs_are_refused():
    edges = [(i, i + 1) for i in range(1, 1001)]
    with pytest.raises(InputError, match="1,001,000 pairs, more than the limit of 1,000,000"):
        pairs(Network(edges, states=FIFTHS, directed=True), 1)
    with pytest.raises(InputError, match="memory limit is too low"):
        pairs(Network(edges, states=FIFTHS), 1, memory_limit="1M")
