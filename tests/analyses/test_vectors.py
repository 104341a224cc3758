import json
import math
import os
import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mfncli
from cases import FIFTHS, assert_bounds_hold, bits, complete, descriptions, grid, near, tangle
from mfncli import Network, solve
from mfncli.engine.lowering import Problem
from mfncli.methods.registry import METHODS
from mfncli.model.question import Question
from oracle import Oracle, reliability


def assert_vectors_agree(description):
    network, vectors = Network(**description), list(Oracle(description).neighbourhoods())
    values = sorted({flow for _, flow, _, _ in vectors})
    assert mfncli.vector_levels(network, "mp") == [float(flow) for flow in values if flow]
    assert mfncli.vector_levels(network, "mc") == [float(flow) for flow in values[:-1]]
    for demand in {
        0,
        *values[:: len(values) // 5 + 1],
        Fraction(values[-1], 2),
        values[-1],
        values[-1] + 1,
    }:
        paths = [x for x, flow, down, _ in vectors if max(down, default=-1) < demand <= flow]
        cuts = [x for x, flow, _, up in vectors if flow <= demand < min(up, default=math.inf)]
        for kind, found in (("mp", paths), ("mc", cuts)):
            expected = sorted(tuple(map(float, x)) for x in found)
            assert sorted(mfncli.vectors(network, float(demand), kind)) == expected
            assert mfncli.count_vectors(network, float(demand), kind) == {
                float(demand): len(expected)
            }


@given(descriptions())
@pytest.mark.slow
def test_vectors_agree_with_brute_force(description):
    assert_vectors_agree(description)


@pytest.mark.parametrize("seed", range(int(os.environ.get("MFNCLI_TEST_SEEDS", "6"))))
def test_vectors_of_larger_networks(seed):
    rng = random.Random(seed)
    assert_vectors_agree(tangle(rng, most_vectors=600))
    edges = [*rng.sample(complete(6, None)["edges"][1:-1], 7), (1, 2), (5, 6)]
    one_way = [
        {
            "from": u,
            "to": v,
            "directed": rng.random() < seed % 3 / 2,
            "states": rng.choice([[0.5, 0.5], [0.5, 0.5], [0.2, 0.3, 0.5]]),
        }
        for u, v in edges
    ]
    assert_vectors_agree(
        {
            "edges": one_way,
            "source": 1,
            "sink": 6,
            "nodes": {2: {"states": [0.5, 0.5]}} if seed % 4 == 1 else {},
        }
    )


@pytest.mark.parametrize(
    ("name", "total"),
    [
        ("lin_1995_example1", 11),
        ("niu_2020_fig1", 14),
        ("random_dag_n8_m16_s22", 291_839),
        ("random_cyclic_n8_m16_s22", 12_203),
        ("sndlib_nobel-us_n01_n04_s40", 461),
    ],
)
def test_published_counts(request, name, total):
    suite = mfncli.load_suite(request.config.rootpath / "benchmarks" / "published.yaml")
    (network,) = (entry.network for entry in suite.entries if entry.id == name)
    assert sum(mfncli.count_vectors(network).values()) == total


def test_self_avoiding_walks():
    """The minimal paths across a grid are counted by OEIS A007764."""
    assert mfncli.count_vectors(Network(**grid(5, 5, [0.5, 0.5])), 1) == {1: 8512}


@pytest.mark.parametrize("kind", ["mp", "mc"])
def test_vectors_stream(run, save, kind):
    path = save("big.json", grid(12, 12, FIFTHS))
    found = json.loads(
        run("vectors", path, "-d3", "--kind", kind, "--limit=50", "--format=json").stdout
    )
    assert (found["d"], found["kind"], found["count"]) == (3, kind, 50)
    assert len(set(map(tuple, found["vectors"]))) == 50
    network = mfncli.load(path)
    assert {mfncli.flow(network, vector).value for vector in found["vectors"]} == {3}


def test_every_level(run, bridge):
    listed = json.loads(run("vectors", bridge, "--format=json").stdout)
    counted = json.loads(run("vectors", bridge, "--count", "--format=json").stdout)
    assert [len(level.pop("vectors")) for level in listed["levels"]] == [
        level["count"] for level in counted["levels"]
    ]
    assert (listed["levels"], listed["count"]) == (counted["levels"], counted["count"])
    assert counted["levels"][0] == {"d": 1, "kind": "mp", "count": 4}


@given(descriptions(), st.booleans())
@pytest.mark.slow
def test_dmp_agrees_with_brute_force(description, one_level):
    distribution = Oracle(description).distribution()
    demand = float(sorted(distribution)[len(distribution) // 2]) if one_level else None
    result = solve(Network(**description), method="dmp", demand=demand)
    assert result.status == "exact"
    assert one_level or {float(flow) for flow in distribution} <= set(result.d)
    for level in result.levels:
        assert level["R"] == near(reliability(distribution, level["d"]))
        assert level["Q"] == near(1 - reliability(distribution, level["d"]))


def test_dmp_gives_the_same_bits_at_any_thread_count_and_bounds_when_cut_short():
    network = Network(**grid(3, 4, [0.1, 0.2, 0.3, 0.4]))
    one, two = (solve(network, method="dmp", threads=n) for n in (1, 2))
    assert bits(one) == bits(two)
    assert_bounds_hold(solve(network, method="dmp", time_limit=one.seconds / 10), one)


@pytest.mark.slow
def test_methods_side_by_side(run, request):
    path = request.config.rootpath / "benchmarks" / "twelve.yaml"
    lines = run("suite", path, "--method=bat", "--method=dmp", "--method=sweep").stdout.splitlines()
    assert lines[2].split() == [
        "ID",
        "n",
        "m",
        "d_max",
        "T",
        "bat",
        "T",
        "dmp",
        "T",
        "sweep",
        "check",
    ]
    assert [line.split()[-1] for line in lines[4:16]] == ["agree"] * 12


def test_methods_that_disagree_fail_a_suite(run, save, monkeypatch):
    other = Problem(Question(Network([(1, 2)], states=[0.4, 0.6])))
    wrong = METHODS["dmp"]._replace(solve=lambda _, run: METHODS["sweep"].solve(other, run))
    monkeypatch.setitem(METHODS, "dmp", wrong)
    path = save("suite.json", {"networks": [{"edges": [[1, 2]], "states": [0.5, 0.5]}]})
    assert "but 0.5 by bat" in run("suite", path, "--method=bat", "--method=dmp", code=1).stderr


@pytest.mark.parametrize("more", [["--count"], []])
def test_a_time_limit_leaves_whole_output_that_says_so(run, save, more):
    path = save("net.json", complete(12, FIFTHS))
    done = run("vectors", path, "-d", 20, "--time-limit=0.1", "--format=json", *more, code=3)
    found = json.loads(done.stdout)
    assert found["stopped_by"] == "time"
    assert found["count"] == len(found.get("vectors", range(found["count"])))
    with pytest.raises(mfncli.CutShort, match="time limit"):
        mfncli.count_vectors(mfncli.load(path), 20, time_limit=0.01, memory_limit="1G")
