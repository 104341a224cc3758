import json
import random
from fractions import Fraction

import pytest

import mfncli
from cases import assert_covers_as_claimed, near, utility
from mfncli import InputError, Network
from oracle import exact, shortfalls

FIGURES = ("lolp", "shortfall", "lole", "eens")
SHARES = [1, 0.93, 0.93, 0.7, 0.512, 0.3, 0]


def truth_of(description, shares):
    hours = {share: shortfalls(description, share) for share in {1, *shares}}
    year = [sum(hours[share][i] for share in shares) for i in (0, 1)]
    return dict(zip(FIGURES, map(float, (*hours[1], *year)), strict=True))


def misses(found, truth):
    return [
        not getattr(found, f"{key}_low") * (1 - 1e-9)
        <= value
        <= getattr(found, f"{key}_high") * (1 + 1e-9)
        for key, value in truth.items()
    ]


@pytest.mark.parametrize("method", ["auto", "sweep"])
@pytest.mark.parametrize("in_shares", [True, False])
@pytest.mark.parametrize("towns", [1, 3])
def test_agrees_with_brute_force(method, in_shares, towns):
    description = utility(random.Random(towns), 4, 4, 2, towns)
    network = Network(**description)
    total = exact(sum(network.demands.values()))
    load = SHARES if in_shares else [300, 171.5, 100, 60, 2]
    shares = [exact(each) if in_shares else Fraction(exact(each)) / total for each in load]
    found = mfncli.adequacy(network, load, method=method)
    assert (found.status, found.demand, found.hours) == ("exact", total, len(load))
    for key, value in truth_of(description, shares).items():
        assert [getattr(found, key + end) for end in ("", "_low", "_high")] == [near(value, 10)] * 3


@pytest.mark.parametrize("seed", range(5))
def test_an_estimate_is_near_brute_force(seed):
    description = utility(random.Random(seed), 4, 5, 2)
    truth = truth_of(description, list(map(exact, SHARES)))
    found = mfncli.adequacy(
        Network(**description), SHARES, method="sample", samples=40_000, confidence=0.99999
    )
    assert not any(misses(found, truth))
    assert {key: getattr(found, key) for key in truth} == pytest.approx(truth, rel=0.05)


@pytest.mark.slow
def test_intervals_cover_as_often_as_they_claim():
    network = Network(**utility(random.Random(4), 9, 12, 6, 4))
    exact_figures = mfncli.adequacy(network, SHARES, method="sweep")
    truth = {key: getattr(exact_figures, key) for key in FIGURES}
    options = {"method": "sample", "samples": 3000, "confidence": 0.9}
    found = [mfncli.adequacy(network, SHARES, seed=seed, **options) for seed in range(40)]
    assert_covers_as_claimed([misses(each, truth) for each in found], 0.9)


def test_the_same_bits_at_any_thread_count():
    network = Network(**utility(random.Random(1), 20, 30, 9, 9))
    one, two = (
        mfncli.adequacy(network, SHARES, method="sample", samples=30_001, threads=n).to_dict()
        for n in (1, 2)
    )
    assert {**one, "seconds": 0} == {**two, "seconds": 0}


def test_a_load_that_is_just_met_is_no_loss():
    """As floats, 0.07 * 100 is above 7."""
    plant = {"states": {7: 0.25, 100: 0.75}}
    network = Network([], nodes={"town": {"demand": 100, "supply": plant}})
    assert mfncli.adequacy(network, [0.07, 0.08]).lole == 0.25


def test_a_run_cut_short_has_ranges_that_hold(run, save):
    description = utility(random.Random(3), 14, 24, 7, 8)
    truth = mfncli.adequacy(Network(**description))
    path = save("net.json", description)
    found = json.loads(run("adequacy", path, "--time-limit=1e-5", "--format=json", code=3).stdout)
    assert (found["status"], found["stopped_by"]) == ("bounded", "time")
    assert found["lolp_low"] <= truth.lolp <= found["lolp_high"]
    assert found["lolp"] == pytest.approx((found["lolp_low"] + found["lolp_high"]) / 2)


@pytest.mark.parametrize(
    ("demand", "load", "options", "message"),
    [
        (None, None, {}, "needs a demand"),
        (5, [], {}, "a value for each hour"),
        (5, [1, -2], {}, "load"),
        (5, [1, 2], {"decimal": "comma"}, "is for a load file"),
        (5, None, {"method": "bat"}, "adequacy has the methods auto, sweep, sample"),
    ],
)
def test_what_is_refused(demand, load, options, message):
    network = Network([(1, 2)], states=[0.5, 0.5], nodes={2: {"demand": demand}} if demand else {})
    with pytest.raises(InputError, match=message):
        mfncli.adequacy(network, load, **options)


@pytest.mark.parametrize("method", ["sweep", "sample"])
@pytest.mark.parametrize("demands", [(499, 1001), (1500 / 7, 9000 / 7)])
def test_long_decimals_leave_a_tie_met(method, demands):
    plants = [{"capacity": 1000}, {"capacity": 500, "availability": 0.5}]
    nodes = {"a": {"demand": demands[0], "supply": plants}, "b": {"demand": demands[1]}}
    network = Network([{"from": "a", "to": "b", "capacity": 5000}], nodes=nodes)
    load = [1000, 1000.01, 12.345678901234567]
    found = mfncli.adequacy(network, load, method=method, samples=20_000)
    assert found.status == {"sweep": "exact", "sample": "estimated"}[method]
    assert not any(misses(found, {"lole": 0.5, "eens": 0.005}) if method == "sample" else [])
    assert (found.lole, found.eens) == pytest.approx((0.5, 0.005), rel=0.02)


@pytest.mark.parametrize("method", ["auto", "sweep", "sample"])
@pytest.mark.parametrize(("demand", "load", "lole"), [(1e11, [3, 6], 1.5), (2, [1e25, 3], 1.5)])
def test_loads_far_from_the_demand(method, demand, load, lole):
    plant = {"capacity": 5.5, "availability": 0.5}
    nodes = {"a": {"demand": demand, "supply": plant}, "b": {"demand": demand}}
    network = Network([{"from": "a", "to": "b", "capacity": 9}], nodes=nodes)
    found = mfncli.adequacy(network, load, method=method, samples=1000)
    assert not any(misses(found, {"lole": lole}))
    assert method == "sample" or found.status == "exact"
