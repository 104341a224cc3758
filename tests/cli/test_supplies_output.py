"""What the commands show of supplies and demands."""

import csv
import json

import pytest

from mfncli.rendering import FORMATS

COMMANDS = ["info", "flow --vector 10,6,0", "trace", "vectors -d 8", "importance -d 8", "adequacy"]


@pytest.fixture
def show(save, run):
    """Two plants named U, of which one is beyond a line from the town."""
    files = [
        save("e.csv", "from,to,capacity,availability\ndam,town,10,0.9\n"),
        *("--nodes", save("n.csv", "node,MW\ndam,1\ntown,7\n"), "--column", "nodes.demand=MW"),
        "--supplies",
        save("s.csv", "node,name,capacity,availability\ndam,U,6,0.8\ntown,U,4,0.5\n"),
    ]

    def invoke(command, kind="json", code=0):
        done = run(*command.split(), *files, "--format", kind, code=code)
        if code:
            return done.output
        if kind == "csv":
            return list(csv.DictReader(done.stdout.splitlines()))
        return json.loads(done.stdout) if kind == "json" else done.stdout

    return invoke


@pytest.mark.parametrize("kind", FORMATS)
def test_every_format(show, kind):
    assert all(show(command, kind) for command in COMMANDS)


def test_info(show):
    found = show("info")
    assert (found["supplies"], found["demand"], found["d_max"], found["vectors"]) == (2, 8, 8, 8)
    assert found["minimum_cut"] == ["demand at dam", "demand at town"]
    assert found["read_as"]["nodes.demand"] == "column B, 'MW'"


def test_flow(show):
    found = show("flow --vector 0,6,4")
    assert (found["flow"], found["probability"]) == (5, pytest.approx(0.1 * 0.8 * 0.5))
    assert found["minimum_cut"] == ["a1", "U (town/1)", "demand at dam"]
    assert [each["flow"] for each in found["demands"]] == [1, 4]
    assert "town (4 of 7)" in show("flow --vector 0,6,4", "table")
    last = show("flow --vector 0,6,4", "csv")[-1]
    assert (last["name"], last["capacity"], last["flow"]) == ("demand at town", "7", "4")
    assert "U (dam/1) never has the capacity 4" in show("flow --vector 0,4,6", code=2)


def test_trace(show):
    for row in show("trace", "csv"):
        line, far, near = (int(row[name]) for name in ("a1", "U (dam/1)", "U (town/1)"))
        assert int(row["flow"]) == (min(far + near, 8) if line else min(far, 1) + near)


def test_vectors(show):
    assert sorted(show("vectors -d 5")["vectors"]) == [[0, 6, 4], [10, 6, 0]]
    assert show("vectors -d 8", "csv") == [
        {"d": "8", "a1": "10", "U (dam/1)": "6", "U (town/1)": "4"}
    ]


def test_importance(show):
    found = {row["where"]: float(row["birnbaum"]) for row in show("importance -d 8", "csv")}
    expected = {"dam - town": 0.8 * 0.5, "supply at dam": 0.9 * 0.5, "supply at town": 0.9 * 0.8}
    assert found == pytest.approx(expected)


def test_adequacy_takes_the_decimal_mark_for_the_load(save, run):
    town = "nodes: {town: {demand: 900, supply: {capacity: 1000, availability: 0.9}}}"
    files = save("town.yaml", town), "--load", save("load.csv", "load\n900\n1,200\n")
    assert "ambiguous" in run("adequacy", *files, code=2).output
    found = json.loads(run("adequacy", *files, "--decimal", "point", "--format", "json").stdout)
    assert found["lole"] == pytest.approx(0.1 + 1)
    assert "already" in run("adequacy", *files, "-o", "load.csv", code=2).output
