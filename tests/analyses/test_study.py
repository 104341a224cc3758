"""Studies, against the oracle's answer for each scenario."""

import copy
import math
import os
import random
import signal
import subprocess
import sys
from collections import Counter
from fractions import Fraction

import pytest

import mfncli
from cases import (
    BRIDGE_EDGES,
    assert_bounds_hold,
    assert_exact,
    bits,
    complete,
    grid,
    near,
    tangle,
    utility,
)
from mfncli.methods.study import choice, replay, singly
from oracle import Oracle, exact, reliability, states_of

SEEDS = range(int(os.environ.get("MFNCLI_TEST_SEEDS", 5)))
THREE = [0.05, 0.15, 0.8]


def parts(description):
    """Each component's description, by a name that a column may have."""
    found = {f"a{i + 1}": edge for i, edge in enumerate(description["edges"])}
    for name, node in description.get("nodes", {}).items():
        if "states" in node:
            found[f"node {name}"] = node
        found.update({f"{name}/{i + 1}": each for i, each in enumerate(node.get("supply", ()))})
    return found


def change(part, rng):
    """Changes a description as a cell does, and returns the cell."""
    own = states_of({**part, "units": 1})
    working = {capacity: chance for capacity, chance in own.items() if capacity}
    for key in ("capacity", "availability", "unavailability", "states"):
        part.pop(key, None)
    if rng.random() < 0.6:
        cell = rng.choice(["0", "1", "0.3", 0.95, "0.999999999999", "1e-9"])
        up, total = exact(cell), sum(working.values())
        part["states"] = {0: 1 - up, **{c: up * Fraction(p) / total for c, p in working.items()}}
        return cell
    part.pop("units", None)
    capacities = rng.sample(sorted({0, 1, 7, *map(float, own)}), min(len(own), 3))
    chances = {1: [1], 2: [0.25, 0.75], 3: [0.125, 0.5, 0.375]}[len(capacities)]
    part["states"] = states = dict(zip(capacities, chances, strict=True))
    return rng.choice([states, ",".join(f"{c}:{p}" for c, p in states.items())])


def described(kind, rng):
    if kind == "utility":
        description = utility(rng, nodes=4, edges=4, plants=2, towns=2)
        description["edges"][0]["units"] = 2
        return description
    description = tangle(rng, 16 if kind == "risks" else 64)
    if kind == "risks":
        names = [f"edge a{i + 1}" for i in range(len(description["edges"]))]
        description["risks"] = [
            {"name": name, "probability": rng.choice([0, 0.2]), "hits": rng.sample(names, 4)}
            for name in ("flood", "fire")
        ]
    if kind == "terminals":
        ends = sorted({str(edge["from"]) for edge in description["edges"]} & set("0123456789"))
        terminals = list(map(int, rng.sample(ends, min(3, len(ends)))))
        return {"edges": description["edges"], "terminals": terminals}
    return description


def random_study(kind, seed):
    rng = random.Random(seed)
    description = described(kind, rng)
    rows, truths = [], []
    for _ in range(3):
        changed = copy.deepcopy(description)
        chosen = rng.sample(sorted(parts(changed)), rng.randint(1, 3))
        rows.append({name: change(parts(changed)[name], rng) for name in chosen})
        for risk in changed.get("risks", ()):
            rows[-1][risk["name"]] = risk["probability"] = rng.choice([0, 0.3, 0.3, 1e-9, 1])
        rows[-1]["weight"] = rng.randint(1, 5)
        truths.append(Oracle(changed).distribution())
    mixture, total = Counter(), sum(row["weight"] for row in rows)
    for row, truth in zip(rows, truths, strict=True):
        mixture.update({flow: p * Fraction(row["weight"], total) for flow, p in truth.items()})
    return mfncli.Network(**description), rows, [*truths, mixture]


@pytest.fixture
def no_record(monkeypatch):
    def refuse(family, *_):
        return replay.nothing(family)._replace(stopped_by="memory")

    monkeypatch.setattr(replay, "replay", refuse)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", ["tangle", "utility", "terminals", "risks"])
def test_against_the_oracle(kind, seed):
    network, rows, truths = random_study(kind, seed)
    for method in ("auto",) if network.terminals else ("auto", "bat"):
        each = mfncli.study(network, scenarios=rows, method=method)
        for result, truth in zip([*each.results, each.mixture], truths, strict=True):
            assert_exact(result, truth)
            assert result.d_max == float(max(truth))
    flows = [float(flow) for flow in sorted(truths[-1])]
    for demands in ([flows[-1]], [flows[len(flows) // 2]], [*flows[1:3], flows[-1] + 1]):
        found = mfncli.study(network, scenarios=rows, demand=demands)
        for result, truth in zip([*found.results, found.mixture], truths, strict=True):
            assert list(result.d) == demands
            for level in result.levels:
                assert level["R"] == near(reliability(truth, level["d"]))
                assert level["Q"] == near(1 - reliability(truth, level["d"]))


@pytest.mark.parametrize("kind", ["tangle", "utility", "terminals"])
def test_a_loop_stands_in_for_a_record_that_does_not_fit(no_record, kind):
    network, rows, truths = random_study(kind, 1)
    found = mfncli.study(network, scenarios=rows)
    for result, truth in zip([*found.results, found.mixture], truths, strict=True):
        assert_exact(result, truth)


def both_ways(description):
    edges = [pair for u, v in description["edges"] for pair in [(u, v), (v, u)]]
    return {**description, "edges": edges, "directed": True}


@pytest.mark.parametrize(
    "description",
    [
        grid(5, 5, THREE),
        grid(4, 4, [0.1, 0.9]),
        complete(6, THREE),
        both_ways(grid(3, 3, THREE)),
        {"edges": BRIDGE_EDGES, "states": [0.05] * 20},
    ],
    ids=["distances", "partitions", "twins", "opposite arcs", "many states"],
)
def test_edges_that_were_alike_are_told_apart(description):
    rng, count = random.Random(1), len(description["states"])

    def states():
        shares = [rng.random() for _ in range(count)]
        return [share / sum(shares) for share in shares]

    rows = [{f"a{i + 1}": states() for i in range(len(description["edges"]))} for _ in range(37)]
    network = mfncli.Network(**description)
    found = mfncli.study(network, scenarios=rows, threads=3)
    for row in (0, 17, 36):
        pairs = zip(description["edges"], rows[row].values(), strict=True)
        edges = [{"from": u, "to": v, "states": own} for (u, v), own in pairs]
        alone = mfncli.solve(mfncli.Network(**{**description, "edges": edges}))
        assert found.results[row].r == pytest.approx(alone.r, rel=1e-12, abs=0)
    # Other threads, and other lanes.
    for count in (37, 3):
        again = mfncli.study(network, scenarios=rows[:count], threads=1)
        assert list(map(bits, again.results)) == list(map(bits, found.results[:count]))


def ageing():
    life = {"shape": 1.5, "scale": 10}
    edges = [{"from": u, "to": v, "capacity": 2, "lifetime": life} for u, v in BRIDGE_EDGES]
    edges[0].update(units=3, availability=0.9)
    edges[1] = {"from": 1, "to": 3, "states": THREE, "lifetime": {"scale": 4}}
    return edges


def test_over_time():
    network = mfncli.Network(ageing())
    found = mfncli.study(network, at="0:30:4")
    assert found.ids == ("0", "10", "20", "30")
    assert found.mixture is found.weights is None
    for time, result in zip(found.ids, found.results, strict=True):
        alone = mfncli.solve(network, at=time)
        assert (list(result.d), result.at) == (list(alone.d), alone.at)
        assert result.r == pytest.approx(alone.r, rel=1e-12, abs=0)
    assert bits(mfncli.study(network, at=[10]).results[0]) == bits(
        mfncli.study(network, at=10).results[0]
    )


@pytest.mark.parametrize("edge", [0, 2])
def test_a_lifetime_multiplies_an_availability(edge):
    found = mfncli.study(mfncli.Network(ageing()), at=5, vary={f"a{edge + 1}": [0.5, 1]})
    for availability, result in zip([0.5, 1], found.results, strict=True):
        edges = ageing()
        edges[edge]["availability"] = availability
        alone = mfncli.solve(mfncli.Network(edges), at=5)
        assert result.r == pytest.approx(alone.r, rel=1e-12, abs=0)


def test_all_leaves_out_what_only_joins_things_up():
    edges = [{"from": 1, "to": 2, "capacity": 5}, {"from": 2, "to": 3, "capacity": math.inf}]
    found = mfncli.study(mfncli.Network(edges), vary="all=0:100%:3", demand="max")
    assert [result.reliability(5) for result in found.results] == [0, 0.5, 1]
    assert [result.d_max for result in found.results] == [0, 5, 5]


def test_small_probabilities_keep_their_digits():
    network = mfncli.Network([(1, 2)] * 3, states=[0.5, 0.5])
    found = mfncli.study(network, vary={"all": ["0.99999999999999999999", 1e-30]})
    assert found.results[0].level(1)["Q"] == near(1e-60)
    assert found.results[1].level(3)["R"] == near(1e-90)


def test_capacities_that_rounding_merges():
    rows = [{"a1": {1: 0.5, "1.00000000000001": 0.25, 0: 0.25}}, {"a1": 1}]
    for method in ("auto", "bat"):
        found = mfncli.study(mfncli.Network([(1, 2)], states=[0, 1]), scenarios=rows, method=method)
        assert [result.reliability(1) for result in found.results] == [0.75, 1]


def test_estimates_and_their_mixture_cover_the_truth():
    network = mfncli.Network(**grid(4, 4, THREE))
    rows = [{"a1": a, "a2": a, "weight": w} for a, w in [(0.5, 1), (0.9, 3), (0.2, 0)]]
    for levels in ({}, {"demand": [1, 3], "reliability": 0.5}):
        truth = mfncli.study(network, scenarios=rows, **levels)
        found = mfncli.study(
            network, scenarios=rows, method="sample", samples=5000, confidence=0.9999, **levels
        )
        assert (found.status, found.mixture.status) == ("estimated", "estimated")
        assert found.mixture.samples == 10_000
        assert found.mixture.firm_flow == truth.mixture.firm_flow
        pairs = zip([*found.results, found.mixture], [*truth.results, truth.mixture], strict=True)
        for result, known in pairs:
            assert (result.ci_low <= known.R).all()
            assert (result.ci_high >= known.R).all()
            assert (result.ci_high - result.ci_low < 0.1).all()


@pytest.mark.parametrize("count", [3, 2000])
def test_every_scenario_has_a_range_past_exact_reach(count):
    rows = [{"a1": 0.5 + i / count / 2, "weight": 1} for i in range(count)]
    found = mfncli.study(mfncli.Network(**grid(14, 14, THREE)), scenarios=rows, time_limit=0.5)
    assert found.stopped_by
    assert len(found.results) == count
    for result in (*found.results[::97], found.mixture):
        assert result.status != "exact"
        assert (result.lower <= result.upper).all()


def test_what_is_left_out_widens_the_mixture(monkeypatch):
    network, rows, _ = random_study("utility", 0)
    truth, whole = mfncli.study(network, scenarios=rows), choice.begin

    def begin(family, method, run):
        found, singly = whole(family, method, run)
        found.done[1] = False
        run.control.end_part()
        return found, singly

    monkeypatch.setattr(choice, "begin", begin)
    found = mfncli.study(network, scenarios=rows)
    assert [result.status for result in found.results] == ["exact", "bounded", "exact"]
    assert (found.status, found.stopped_by, found.mixture.status) == ("bounded", "time", "bounded")
    assert_bounds_hold(found.mixture, truth.mixture)
    assert max(found.mixture.upper - found.mixture.lower) == near(found.weights[1], 9)


@pytest.mark.parametrize("method", ["bat", "sample"])
@pytest.mark.parametrize("curve", [{"at": "0:20:9"}, {"at": 3, "vary": "all=1:0.2:9"}])
def test_a_point_that_is_left_out_lies_between_its_neighbours(monkeypatch, method, curve):
    network = mfncli.Network(ageing())
    truth = mfncli.study(network, **curve)
    monkeypatch.setattr(singly, "_spread_out", lambda rows: rows[::2])
    found = mfncli.study(network, **curve, method=method, samples=2000, confidence=0.9999)
    assert found.status == {"bat": "bounded", "sample": "estimated"}[method]
    for result, known in zip(found.results[1::2], truth.results[1::2], strict=True):
        assert (result.status, result.stopped_by) == (found.status, "time")
        assert_bounds_hold(result, known)
        level = result.level(2)
        low, high = level["ci_low"] or level["lower"], level["ci_high"] or level["upper"]
        assert low < known.reliability(2) < high < low + 0.7


def test_ctrl_c():
    network, seen = mfncli.Network(**grid(14, 14, THREE)), []

    def interrupt(progress):
        seen.append(progress.fraction)
        signal.raise_signal(signal.SIGINT)

    with pytest.raises(mfncli.Interrupted) as caught:
        mfncli.study(network, vary="all=0.9:1:5", progress=interrupt)
    found = caught.value.result
    assert (found.stopped_by, len(found.results)) == ("interrupt", 5)
    assert 0 <= seen[0] < 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "takes one of"),
        ({"vary": "a1=0:1:2", "scenarios": []}, "takes one of"),
        ({"vary": "a1=0:1:2", "at": "0:1:2"}, "takes one of"),
        ({"at": "0:1:2"}, "has a lifetime"),
        ({"vary": "0:1:2"}, "name one component"),
        ({"vary": "a1=0:1"}, "write A:B:N"),
        ({"vary": "a1=0:1:1"}, "from 2 to"),
        ({"vary": "a1=90:99:3"}, "write 90%"),
        ({"vary": "a9=0:1:3"}, "no component or risk 'a9'"),
        ({"vary": "2=0:1:3"}, "node '2' has no distribution"),
        ({"scenarios": [{"a1": [0.5, 0.6]}]}, "scenario 1: a1: the probabilities add up to 1.1"),
        ({"scenarios": {"a1": [0.5, [-1, 2]]}}, "scenario 2: a1: probability is negative"),
        ({"scenarios": [{"a1": {"inf": 1}}, {"a4": {"inf": 1}}]}, "unbounded"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(mfncli.InputError, match=message):
        mfncli.study(mfncli.Network(BRIDGE_EDGES, states=THREE), **options)


def test_only_a_study_imports_its_modules():
    code = "import sys, mfncli.cli.main; print(*sorted(sys.modules))"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    own = [name for name in loaded if any(w in name for w in ("study", "scenario", "numpy"))]
    assert own == []


def ageing_pumps(units=3):
    pumps = {"from": 1, "to": 2, "capacity": 15, "units": units, "lifetime": {"scale": 350}}
    return mfncli.Network([pumps])


def test_a_curve_from_time_0_shows_the_levels_that_ageing_brings():
    shown = mfncli.render(mfncli.study(ageing_pumps(), at="0:500:30"))
    assert all(f"Q_{level}" in shown or f"R_{level}" in shown for level in (15, 30, 45))


def test_the_availability_of_many_ageing_units_keeps_its_digits():
    found = mfncli.study(ageing_pumps(), vary={"a1": ["0.5", "0.999999999999"]}, at="1e-9")
    for result, rest in zip(found.results, (0.5, 1e-12), strict=True):
        down = rest + (1 - rest) * -math.expm1(-1e-9 / 350)
        assert result.level(15)["Q"] == near(down**3)


def test_a_range_that_would_use_up_the_time_is_refused(monkeypatch):
    monkeypatch.setattr("mfncli.model.scenarios._SECONDS_TO_JUDGE", 0.01)
    with pytest.raises(mfncli.InputError, match="ask for fewer, or raise --time-limit"):
        mfncli.study(ageing_pumps(200), at="0:500:100000", time_limit=1)
