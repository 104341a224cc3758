import csv
import json
import os
from pathlib import Path

import pytest

import mfncli
from cases import BRIDGE_R, FIFTHS, complete, near


def test_solve_prints_the_contract(run, bridge):
    result = json.loads(run("solve", bridge, "--method", "bat", "--format", "json").stdout)
    levels = result.pop("levels")
    assert result.pop("seconds") > 0
    assert result == {
        "name": "bridge",
        "n": 4,
        "m": 5,
        "d_max": 4,
        "method": "bat",
        "status": "exact",
        "stopped_by": None,
        "expected_flow": near(sum(BRIDGE_R[1:])),
        "x_fc": [1, 0, 0, 1, 0],
        "vectors": 243,
        "vectors_from_x_fc": 215,
    }
    assert [level["R"] for level in levels] == [near(value) for value in BRIDGE_R]
    assert levels[0] == {
        **{"d": 0, "r": near(0.00755275), "R": 1, "Q": 0, "lower": 1, "upper": 1},
        **{"Q_lower": 0, "Q_upper": 0},
        **dict.fromkeys(["ci_low", "ci_high", "Q_ci_low", "Q_ci_high"]),
    }


@pytest.mark.parametrize("states", ["0.25,0,0.75", "0,25;0;0,75", "0:25%,2:75%", "[0.25 0 0.75]"])
def test_options_override_the_file(run, states):
    text = "{edges: [[a, b], [c, d]], source: a, sink: d, states: [0.5, 0.5]}"
    terminals = ["--source=a", "--source=c", "--sink=b", "--sink=d"]
    done = run("solve", "-", *terminals, "--states", states, "-d", 3, "--format=csv", input=text)
    (row,) = csv.DictReader(done.stdout.splitlines())
    assert (row["d"], row["R"], row["status"]) == ("3", "0.5625", "exact")


def test_the_suite_table_fits_80_columns(run):
    lines = run("suite", "-", input=mfncli.example("twelve")).stdout.splitlines()
    assert max(map(len, lines)) <= 80
    assert lines[2].split() == ["ID", "n", "m", "d_max", "X_FC", "T", "N", "N_FC"]
    assert ["1", "0.16384", "0.20896", "0.2144", "0.1776"] in [line.split() for line in lines]


def test_all_levels(run, save):
    path = save("suite.yaml", {"networks": [{"edges": [[1, 2]], "states": {0: 0.5, 7.5: 0.5}}]})
    (row,) = csv.DictReader(run("suite", path, "--all-levels", "--format=csv").stdout.splitlines())
    assert row["r_7.5"] == "0.5"


def test_a_failed_expectation_exits_1(run, save):
    path = save(
        "suite.yaml", {"networks": [{"edges": [[1, 2]], "states": [0, 1], "expect": {1: 0.5}}]}
    )
    assert "R_1 is 1.0, expected 0.5" in run("suite", path, code=1).stderr


def test_a_limit_exits_3_with_bounds(run, save):
    path = save("big.json", complete(9, FIFTHS))
    done = run("solve", path, "--method=bat", "--time-limit=0.05", code=3)
    assert "Not exact" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "gone.yaml"], "gone.yaml: can't read it"),
        (["solve", "."], "can't read it"),
        (["solve", "bridge.yaml", "--sink=9"], "--sink: the sink '9' is not a node"),
        (["solve", "bridge.yaml", "--states=0.5,0.6"], "--states: the probabilities add up to 1.1"),
        (["solve", "bridge.yaml", "--time-limit=nan"], "--time-limit"),
        (["solve", "bridge.yaml", "-o", "bridge.yaml"], "reads or writes that file already"),
        (["solve", "bridge.yaml", "-o", "no/such/folder.csv"], "folder doesn't exist"),
        (["suite", "bridge.yaml"], "not a suite"),
        (["flow", "bridge.yaml", "--vector=1,1"], "--vector: the vector has 2"),
        (["example", "brige"], "did you mean 'bridge'"),
    ],
)
def test_bad_input_exits_2_with_one_message(run, bridge, arguments, message):
    done = run(*arguments, code=2)
    assert done.stdout == ""
    assert done.stderr.count("\n") == 1
    assert message in done.stderr


def test_warnings_go_to_standard_error(run):
    text = "{edges: [[2, 1]], directed: yes, states: [0, 1]}"
    done = run("solve", "-", "--format=json", input=text)
    assert json.loads(done.stdout)["d_max"] == 0
    assert done.stderr.startswith("warning: the sink can't be reached")


def test_info_flow_and_trace(run, bridge):
    info = json.loads(run("info", bridge, "--format=json").stdout)
    assert (info["d_max"], info["vectors_from_x_fc"], info["minimum_cut"]) == (4, 215, ["a1", "a2"])
    assert (info["reduced"], info["method"]) == (
        {"cores": 1, "nodes": 4, "edges": 5, "width": 2},
        "sweep",
    )
    flow = json.loads(run("flow", bridge, "--vector=1,1,1,2,0", "--format=json").stdout)
    assert (flow["flow"], flow["probability"]) == (2, near(71.25e-6))
    assert [part["flow"] for part in flow["components"]] == [1, 1, -1, 2, 0]
    trace = json.loads(run("trace", bridge, "--limit=28", "--format=json").stdout)["vectors"]
    assert trace[-1] == {
        "i": 28,
        "vector": [1, 0, 0, 2, 0],
        "probability": near(1.875e-6),
        "flow": 1,
    }


def test_an_output_file_takes_its_format_from_its_name(run, bridge):
    assert run("solve", bridge, "-o", "result.json").stdout == ""
    assert json.loads(Path("result.json").read_text())["d_max"] == 4
    assert sorted(os.listdir()) == ["bridge.yaml", "result.json"]


@pytest.mark.parametrize("name", mfncli.example_names())
def test_every_example_runs(run, name):
    text = run("example", name).stdout
    assert name in run("suite" if "networks:" in text else "solve", "-", input=text).stdout
    assert name in run("example").stdout
