"""Lifetimes, and the time that goes with them."""

import json
import math

import pytest

import mfncli
from mfncli import InputError, Network
from mfncli.rendering import FORMATS
from oracle import Oracle, aged, reliability, shortfalls

PLANT = {
    "states": [0.1, 0.3, 0.6],
    "edges": [
        {"from": 1, "to": 2, "capacity": 2, "units": 2, "lifetime": {"shape": 1.5, "scale": 40}},
        {"from": 1, "to": 3, "units": 2, "lifetime": {"scale": 25}},
        {"from": 2, "to": 3, "capacity": 3, "availability": 0.9, "lifetime": {"scale": 60}},
    ],
    "nodes": {
        1: {"supply": [{"capacity": 3, "units": 2, "lifetime": {"shape": 0.7, "scale": 90}}]},
        2: {"capacity": 5, "lifetime": {"shape": 3, "scale": 30}},
        3: {"demand": 4},
    },
}
LINE = {"edges": [{"from": 1, "to": 2, "capacity": 1, "lifetime": {"scale": 10}}]}


@pytest.mark.parametrize("method", ["sweep", "bat"])
@pytest.mark.parametrize("time", [0, 1e-9, 12.5, 80])
def test_against_brute_force(method, time):
    exact = Oracle(aged(PLANT, time)).distribution()
    result = mfncli.solve(Network(**PLANT), at=time, method=method)
    assert result.at == time
    for d in range(1, 5):
        met = reliability(exact, d)
        level = result.level(d)
        expected = pytest.approx((float(met), float(1 - met)), rel=1e-12, abs=0)
        assert (level["R"], level["Q"]) == expected


def test_adequacy():
    found = mfncli.adequacy(Network(**PLANT), at=20)
    assert (found.lolp, found.shortfall) == pytest.approx(shortfalls(aged(PLANT, 20)))


@pytest.mark.parametrize(
    "command", ["solve", "importance -d 1", "pairs -d 1", "flow --vector 1", "trace"]
)
def test_a_time_and_a_lifetime_need_each_other(save, run, command):
    line, sure = save("line.json", LINE), save("sure.json", {"edges": [[1, 2]], "states": [0, 1]})
    assert (
        "edge a1 has a lifetime, so a time is needed" in run(*command.split(), line, code=2).output
    )
    assert "no component has a lifetime" in run(*command.split(), sure, "--at", 5, code=2).output
    assert "--at: the time is negative" in run(*command.split(), line, "--at", -5, code=2).output
    shown = {
        kind: run(*command.split(), line, "--at", 5, "--format", kind).stdout for kind in FORMATS
    }
    assert json.loads(shown["json"])["at"] == 5
    assert str(math.exp(-0.5))[:13] in shown["json"]
    assert "line at time 5" in shown["table"]


@pytest.mark.parametrize("command", ["info", "vectors", "convert"])
def test_no_time_is_needed_without_probabilities(save, run, command):
    run(command, save("line.json", LINE))


def test_a_suites_time_is_for_the_networks_that_age(save, run):
    sure = {"edges": [[1, 2]], "states": [0.5, 0.5]}
    suite = {"defaults": {"at": 10}, "networks": [LINE, {**LINE, "at": 20}, sure]}
    results = json.loads(run("suite", save("s.json", suite), "--format", "json").stdout)["results"]
    assert [each.get("at") for each in results] == [10, 20, None]
    found = [each["levels"][1]["R"] for each in results]
    assert found == pytest.approx([math.exp(-1), math.exp(-2), 0.5])
    for bad, message in (
        ({"networks": [sure, LINE]}, "network 2: edge a1 has a lifetime"),
        ({"networks": [LINE, {**sure, "at": 1}]}, "network 2: a time is given"),
        ({"defaults": {"at": 1}, "networks": [sure]}, "a time is given"),
    ):
        assert message in run("suite", save("bad.json", bad), code=2).output


def test_a_checkpoint_keeps_to_its_time(tmp_path):
    """At these two times the probabilities are the same floats."""
    network, path = Network(**LINE), tmp_path / "run.ckpt"
    mfncli.solve(network, at=1e6, checkpoint=path)
    assert mfncli.solve(network, at="1000000.0", checkpoint=path).at == 1e6
    with pytest.raises(InputError, match="another problem"):
        mfncli.solve(network, at=2e6, checkpoint=path)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"capacity": 1, "lifetime": 5}, "write lifetime: {scale"),
        ({"capacity": 1, "lifetime": {"shape": 2}}, "needs a scale"),
        ({"capacity": 1, "lifetime": {"scale": 0}}, "scale must be above 0"),
        ({"capacity": 1, "lifetime": {"scale": 1, "shap": 2}}, "did you mean 'shape'"),
        ({"lifetime": {"scale": 1}}, "lifetime needs a capacity or states"),
    ],
)
def test_a_bad_lifetime(fields, message):
    with pytest.raises(InputError, match=rf"edge a1 \(1 to 2\): .*{message}"):
        Network([{"from": 1, "to": 2, **fields}])
