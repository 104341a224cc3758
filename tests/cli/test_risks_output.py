"""What the commands show of risks."""

import json
import math

import pytest

import mfncli
from mfncli.analyses.importance import Component
from mfncli.rendering import FORMATS

NETWORK = {
    "edges": [{"from": 1, "to": 2, "capacity": 2}, {"from": 1, "to": 2, "capacity": 3}],
    "nodes": {1: {"supply": 9}},
    "risks": [
        {"name": "flood", "probability": 0.25, "hits": ["a2"]},
        {"name": "fire", "probability": 0.5, "hits": [2, "1/1"]},
    ],
}


@pytest.mark.parametrize(
    ("risks", "flow", "probability"),
    [("inf,inf", 5, 0.375), ("0,inf", 2, 0.125), ("inf,0", 0, 0.375)],
)
def test_flow_takes_a_coordinate_for_each_risk(save, run, risks, flow, probability):
    command = "flow", save("n.json", NETWORK), "--vector", f"2,3,inf,9,{risks}"
    data = json.loads(run(*command, "--format", "json").stdout)
    assert (data["flow"], data["probability"]) == (flow, probability)
    assert [each["to"] for each in data["components"]] == ["2", "2", None, "1", None, None]
    assert run(*command).stdout.count("(risk)") == 2


def test_info(save, run):
    net = save("n.json", NETWORK)
    data = json.loads(run("info", net, "--format", "json").stdout)
    assert (data["d_min"], data["d_max"], data["vectors"]) == (0, 5, 4)
    assert data["minimum_cut"] == ["a1", "a2"]
    assert "fire (0.5) hits 2, 1/1" in run("info", net).stdout
    assert "risks.1.hits,a2" in run("info", net, "--format", "csv").stdout


@pytest.mark.parametrize("command", ["trace", "vectors", "pairs -d 1"])
def test_what_needs_independence_refuses(save, run, command):
    net = save("n.json", {"edges": NETWORK["edges"], "risks": NETWORK["risks"][:1]})
    assert "this network has risks" in run(*command.split(), net, code=2).output


def test_importance_marks_them(tmp_path):
    network = mfncli.Network(**NETWORK)
    sure = [Component(name, 0, 0, 0, ((1, 0.375),)) for name, _ in network.components[:4]]
    found = mfncli.Importance(
        network=network,
        d=5,
        R=0.375,
        Q=0.625,
        status="exact",
        method="sweep",
        stopped_by=None,
        seconds=0,
        components=(
            *sure,
            Component("flood", 0.5, 0.125, 0.4, ((0, 0), (math.inf, 0.5))),
            Component("fire", 0.75, 0.375, 0.8, ((0, 0), (math.inf, 0.75))),
        ),
    )
    for kind in FORMATS.keys() - {"json"}:
        assert "risk to a2" in mfncli.render(found, kind)
    parts = json.loads(mfncli.render(found, "json"))["components"]
    assert [part.get("risk", False) for part in parts] == [False] * 4 + [True] * 2
    mfncli.plot(found, tmp_path / "risks.png")
