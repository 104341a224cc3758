import json
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mfncli
from cases import FIFTHS, RARE, descriptions, grid, near, tangle
from mfncli import Network
from oracle import Oracle


def assert_importance_agrees(description, choose):
    oracle = Oracle(description)
    vectors = list(oracle.vectors())
    demand = choose(sorted({flow for _, _, flow in vectors} | {oracle.d_max() + 1}))
    missed = sum(chance for _, chance, flow in vectors if flow < demand)
    found = mfncli.importance(Network(**description), float(demand))
    assert (found.status, found.R, found.Q) == ("exact", near(1 - missed), near(missed))
    for i, (part, states) in enumerate(zip(found.components, oracle.states, strict=True)):
        given_state = {
            c: sum(chance for x, chance, flow in vectors if x[i] == c and flow >= demand) / p
            for c, p in states.items()
        }
        best, worst = given_state[max(states)], given_state[min(states)]
        assert part.conditional == tuple(
            (float(c), near(value)) for c, value in given_state.items()
        )
        close = {"rel": 1e-9, "abs": 1e-13 * float(min(best, 1 - worst))}
        assert part.birnbaum == pytest.approx(float(best - worst), **close)
        assert part.improvement == pytest.approx(float(best - (1 - missed)), **close)
        below = sum(chance for x, chance, flow in vectors if x[i] < max(states) and flow < demand)
        assert part.criticality == (near(below / missed) if missed else None)


@given(descriptions(), st.data())
@pytest.mark.slow
def test_agrees_with_brute_force(description, data):
    assert_importance_agrees(description, lambda demands: data.draw(st.sampled_from(demands)))


@pytest.mark.parametrize("seed", range(25))
def test_through_every_reduction(seed):
    rng = random.Random(seed)
    assert_importance_agrees(
        tangle(rng, most_vectors=300), lambda demands: rng.choice(demands[1:-1] or demands)
    )


@pytest.mark.parametrize(
    ("description", "demand"), [(grid(4, 6, FIFTHS), 5), (grid(8, 8, [0.3, 0.7]), 1)]
)
def test_a_large_sweep_agrees_with_fixing_the_state(description, demand):
    one, two = (mfncli.importance(Network(**description), demand, threads=n) for n in (1, 2))
    assert one.components == two.components
    edges = list(description["edges"])
    edges[17] = {"from": edges[17][0], "to": edges[17][1], "states": [1]}
    fixed = mfncli.solve(Network(**{**description, "edges": edges}), demand=demand)
    assert one.components[17].conditional[0] == (0, near(fixed.R[0]))


@pytest.mark.parametrize(("states", "demand"), [(FIFTHS, 3), (RARE, 2)])
@pytest.mark.slow
def test_an_estimate_is_near_the_exact_answer(states, demand):
    network = Network(**grid(3, 3, states), nodes={5: {"states": {1: states[0], 4: 1 - states[0]}}})
    exact = mfncli.importance(network, demand)
    found = mfncli.importance(network, demand, method="sample", samples=150_000, confidence=0.9999)
    assert (found.status, found.stopped_by) == ("estimated", None)
    assert found.Q_interval[0] <= exact.Q <= found.Q_interval[1]
    for measure in ("birnbaum", "improvement", "criticality"):
        expected = [getattr(part, measure) for part in exact.components]
        assert [getattr(part, measure) for part in found.components] == pytest.approx(
            expected, abs=0.06 * max(expected)
        )


def test_past_the_limits_the_answer_is_a_labelled_estimate(run, save):
    path = save("net.json", grid(6, 7, FIFTHS))
    found = json.loads(
        run(
            "importance",
            path,
            "-d4",
            "--memory-limit=1M",
            "--samples=20000",
            "--format=json",
            code=3,
        ).stdout
    )
    assert (found["status"], found["stopped_by"]) == ("estimated", "memory")
    birnbaum = [part["birnbaum"] for part in found["components"]]
    assert birnbaum.index(max(birnbaum)) in (0, 1, len(birnbaum) - 1, len(birnbaum) - 6)


def test_the_table_is_ranked_and_the_json_is_in_file_order(run):
    text = mfncli.example("waterworks")
    found = json.loads(run("importance", "-", "-d20", "--format=json", input=text).stdout)
    assert [part["name"] for part in found["components"]][::8] == ["intake", "plant"]
    assert found["components"][7]["conditional"] == [{"capacity": "inf", "R": near(found["R"])}]
    rows = [
        line.split()
        for line in run("importance", "-", "-d20", input=text).stdout.splitlines()[4:13]
    ]
    assert [float(row[-3]) for row in rows] == sorted(
        (float(row[-3]) for row in rows), reverse=True
    )
