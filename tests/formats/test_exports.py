"""Small files as other programs and people write them, with values worked out by brute force."""

import json
from pathlib import Path

import networkx as nx
import pytest

import mfncli

FOLDER = Path(__file__).with_name("exports")
CASES = json.loads((FOLDER / "cases.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_an_export(run, case):
    arguments = "solve", FOLDER / case["file"], "--format=json", *case["options"]
    done = run(*arguments, code=2 if "error" in case else 0)
    assert case.keys() & {"error", "warning", "R"}
    assert case.get("error", case.get("warning", "")) in done.stderr
    for d, expected in case.get("R", {}).items():
        levels = json.loads(done.stdout)["levels"]
        found = next(level["R"] for level in levels if level["d"] >= float(d))
        assert found == pytest.approx(expected, abs=1e-12)


def test_networkx_keeps_a_keys_default_with_the_graph():
    graph = nx.read_graphml(FOLDER / "key_default.graphml")
    network = mfncli.Network.from_networkx(graph, source="s", sink="t")
    assert (mfncli.solve(network).R[1], network.warnings) == (pytest.approx(0.9 * 0.8), ())
    graph.graph["node_default"] = {"capacity": 1, "availability": 0.5}
    network = mfncli.Network.from_networkx(graph, source="s", sink="t")
    assert mfncli.solve(network).R[1] == pytest.approx(0.9 * 0.8 * 0.5**3)


def test_a_graph_with_a_capacity_and_no_probability_is_warned_of():
    graph = nx.Graph([(1, 2, {"capacity": 3})])
    assert "never fail" in mfncli.Network.from_networkx(graph).warnings[0]
    assert mfncli.Network.from_networkx(graph, availability=1).warnings == ()
