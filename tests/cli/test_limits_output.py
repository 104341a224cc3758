"""What the commands print and refuse under budgets, deadlines and other limits."""

import csv
import json
from pathlib import Path

import pytest

from cases import near

# Two edges side by side: one is cheap and slow, the other dear and quick.
ROADS = """\
source: port
sink: city
states: [0.1, 0.2, 0.7]
edges:
  - {from: port, to: city, cost: 1, lead_time: 3}
  - {from: port, to: city, cost: 4, lead_time: 1}
"""
# For 5, two units go on the cheap edge alone, or one on each.
TWO_FOR_FIVE = 0.7 + 0.2 * 0.9


@pytest.fixture
def roads(save):
    return save("roads.yaml", ROADS)


def solved(run, *arguments):
    return json.loads(run(*arguments, "--format=json").stdout)


def test_the_default_levels_are_a_grid_and_d_max(run, roads):
    found = solved(run, "solve", roads, "--budget=5")
    assert (found["limits"], found["d_max"], found["expected_flow"]) == ({"budget": 5}, 2.75, None)
    expected = {0: 1, 1: 0.99, 2: TWO_FOR_FIVE, 2.75: 0.7 * 0.9}
    assert {level["d"]: level["R"] for level in found["levels"]} == pytest.approx(expected)


def test_a_firm_flow_may_lie_between_the_listed_levels(run, roads):
    found = solved(run, "solve", roads, "--budget=5", "-d2", "--reliability=0.95")
    assert (found["firm_flow"], found["levels"][0]["R"]) == (1.25, near(TWO_FOR_FIVE))


def test_the_title_names_the_limits(run, roads):
    printed = run("solve", roads, "--deadline=4", "--paths=1", "--whole-units").stdout
    assert printed.startswith("roads (deadline 4, one path, whole units): ")
    assert "d_max = 6" in printed


@pytest.mark.parametrize("limit", ["--budget=0", "--deadline=0", "--deadline=1", "--max-hops=0"])
def test_it_is_said_when_nothing_fits(run, roads, limit):
    assert "Nothing gets through within these limits" in run("solve", roads, limit).stdout
    assert solved(run, "solve", roads, limit, "-d1")["levels"][0]["R"] == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve --paths=1", "so it needs --deadline"),
        ("solve --deadline=4 --paths=3", "must be any, 1 or 2, not '3'"),
        ("solve --budget=5 --budget=12", "give --budget once"),
        ("solve --budget=-1", "--budget: the budget is negative: -1"),
        ("solve --max-hops=1.5", "must be a whole number"),
        ("solve --max-length=3", "roads.yaml: --max-length needs the edges' lengths"),
        ("solve --budget=5 --method=bat", "not 'bat', which works on one maximum flow"),
        ("solve --budget=5 --method=dmp", "not 'dmp', which works on one maximum flow"),
        ("solve --budget=5 --method=rounding", "not 'rounding', which works on one maximum flow"),
        ("solve --budget=5 --deadline=4 --method=sweep", "It follows one limit"),
        ("solve --budget=5 --reliability=0.9 --method=sweep", "finds no firm flow"),
        ("study --vary=budget=5:15:3", "values of budget, write a suite with one entry for each"),
        ("study --vary=max-hops=1:3:3", "values of max_hops, write a suite"),
        ("adequacy --budget=5 --load=roads.yaml", "adequacy scales one maximum flow"),
        ("pairs --deadline=4 -d1", "pairs shares its work between maximum flows"),
        ("vectors --whole-units -d1", "the vectors of the maximum flow"),
    ],
)
def test_refusals(run, roads, arguments, message):
    assert message in run(*arguments.split(), roads, code=2).stderr


def test_a_negative_cost_has_its_place(run, save):
    path = save("roads.yaml", ROADS.replace("cost: 4", "cost: -4"))
    message = "roads.yaml, line 6: edge a2 (port to city): cost is negative: -4"
    assert message in run("solve", path, "--budget=5", code=2).stderr


def test_each_entry_of_a_suite_has_its_own_limits(run, save, roads):
    entries = [
        {"name": "cheap", "file": roads, "budget": 5, "demand": 2},
        {"name": "quick", "file": roads, "deadline": 3, "demand": 3},
        {"name": "free", "file": roads, "demand": 2},
    ]
    rows = solved(run, "suite", save("suite.json", {"networks": entries}))["results"]
    expected = TWO_FOR_FIVE, 0.7, TWO_FOR_FIVE + 0.1 * 0.7
    assert [row["levels"][0]["R"] for row in rows] == list(map(near, expected))


COMMANDS = [["solve"], ["importance", "-d2"], ["study", "--vary=all=0.5:1:2"]]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda each: each[0])
def test_every_output_names_the_limits_and_commodities(run, save, command):
    edges = [{"from": "a", "to": "b", "cost": 1}]
    goods = [{"source": "a", "sink": "b", "demand": 1}, {"source": "b", "sink": "a", "demand": 1}]
    path = save("link.json", {"edges": edges, "states": [0.1, 0.2, 0.7], "commodities": goods})
    words = "2 commodities, budget 5"
    assert run(*command, path, "--budget=5", "--plot=out.svg").stdout.startswith(f"link ({words})")
    assert words in Path("out.svg").read_text()
    rows = csv.DictReader(run(*command, path, "--budget=5", "--format=csv").stdout.splitlines())
    assert {row["limits"] for row in rows} == {words}


@pytest.mark.parametrize(
    "how", ["--format=table", "--format=csv", "--format=markdown", "--method=auto --method=boxes"]
)
def test_a_suite_names_the_limits_where_there_are_some(run, save, roads, how):
    arguments = "suite", save("suite.json", {"networks": [{"file": roads}]}), *how.split()
    assert "limits" not in run(*arguments).stdout
    assert "budget 5" in run(*arguments, "--budget=5").stdout


@pytest.mark.parametrize(
    ("keys", "d", "truth", "levels"),
    [
        # Both edges are needed: the cheap one whole, and half a unit on the other.
        ({"budget": 5}, 2.5, 0.7 * 0.9, [0, 1, 2, 2.5, 2.75]),
        ({"budget": 5, "reliability": 0.9}, 2.5, 0.7 * 0.9, [0, 1, 2, 2.5, 2.75]),
        ({"budget": 5}, 9, 0, [0, 1, 2, 2.75, 9]),
        ({"commodities": [{"source": "port", "sink": "city", "demand": 1}]}, 4, 0.49, [1, 4]),
    ],
)
def test_a_suite_solves_the_levels_that_it_expects(run, save, roads, keys, d, truth, levels):
    def suite(expected):
        return save("suite.json", {"networks": [{"file": roads, **keys, "expect": {d: expected}}]})

    (row,) = solved(run, "suite", suite(truth))["results"]
    assert [level["d"] for level in row["levels"]] == levels
    assert f"R_{d} is " in run("suite", suite(truth + 0.005), code=1).stderr


@pytest.mark.parametrize("keys", [{"demand": 2}, {"step": 2}, {"demand": 2, "budget": 5}])
def test_a_suite_warns_of_what_its_levels_leave_unchecked(run, save, roads, keys):
    path = save("suite.json", {"networks": [{"file": roads, **keys, "expect": {1: 0.5, 3: 0.5}}]})
    assert "not checked, since only the levels of the demand" in run("suite", path).stderr
    assert run("suite", path).stderr.endswith(": R_1 and 1 more\n")


def test_a_suite_warns_of_an_edge_with_no_cost(run, save):
    roads = save("roads.yaml", ROADS.replace(" cost: 4,", ""))
    path = save("suite.json", {"networks": [{"file": roads}]})
    assert "network 1: 1 of 2 edges has no cost" in run("suite", path, "--budget=1").stderr
    assert not run("suite", path).stderr


def test_importance_names_its_method(run, roads):
    # A sweep follows one limit, and here are two.
    assert "Exact, by boxes" in run("importance", roads, "--budget=5", "--deadline=4", "-d2").stdout


@pytest.mark.parametrize(
    ("levels", "skips"),
    # F may be 1.25 under the budget, and is 0, 1, 2, 3 or 4 without it.
    [("--budget=5", True), ("--step=2", True), ("--step=1", False), ("-d2", False)],
)
def test_a_grid_that_skips_values_of_the_flow_shows_no_masses(run, roads, levels, skips):
    arguments = "solve", roads, levels, "--reliability=0.95"
    printed = run(*arguments).stdout
    assert ("r_d" not in printed, "F also takes values" in printed) == (skips, skips)
    assert solved(run, *arguments)["levels"][0]["r"] is not None


def test_a_suite_with_differing_levels_has_a_row_for_each(run, save, roads):
    entries = [{"id": "free", "file": roads}, {"id": "cheap", "file": roads, "budget": 5}]
    path = save("suite.json", {"networks": entries})
    _, networks, levels, _ = run("suite", path).stdout.split("\n\n")
    assert "R_" not in networks
    assert [line.split() for line in levels.splitlines()[2:]] == [
        ["free", "1", "0.99", "0.04"],
        ["free", "2", "0.95", "0.18"],
        ["free", "3", "0.77", "0.28"],
        ["free", "4", "0.49", "0.49"],
        ["cheap", "1", "0.99", "-"],
        ["cheap", "2", "0.88", "-"],
        ["cheap", "2.75", "0.63", "-"],
    ]
    assert "| cheap | 2.75 | 0.63 | - |" in run("suite", path, "--format=markdown").stdout
    free, cheap = csv.DictReader(run("suite", path, "--format=csv").stdout.splitlines())
    assert (float(free["R_2.75"]), float(cheap["R_2.75"])) == (near(0.77), near(0.63))
    sampled = run("suite", path, "--method=sample", "--samples=100").stdout.split("\n\n")[-2]
    assert all(line.endswith("estimated") for line in sampled.splitlines()[2:])


def test_a_suite_with_the_same_levels_has_a_column_for_each(run, save, roads):
    path = save("suite.json", {"networks": [{"file": roads}] * 2})
    header = run("suite", path, "--step=2").stdout.splitlines()[2]
    assert header.split()[-3:] == ["T", "R_2", "R_4"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("paths: 1", "suite.yaml, line 3: network 2: --paths 1 says"),
        ("step: 1e-9", "suite.yaml, line 3: network 2: a step of"),
        ("max_length: 3", "roads.yaml: network 2: --max-length needs"),
    ],
)
def test_an_entry_whose_options_are_refused_has_its_place(run, save, roads, keys, message):
    path = save("suite.yaml", f"networks:\n- {{file: {roads}}}\n- {{file: {roads}, {keys}}}\n")
    assert message in run("suite", path, code=2).stderr


def test_importance_takes_the_commodities_own_demand(run, save, roads):
    goods = save("goods.csv", "source,sink,demand\nport,city,3\ncity,port,1\n")
    found = solved(run, "importance", roads, "--commodities", goods)
    assert (found["d"], found["R"]) == (4, near(0.49))
    assert "needs one demand" in run("importance", roads, code=2).stderr
