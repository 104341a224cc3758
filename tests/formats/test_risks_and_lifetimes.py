"""Risks and lifetimes in tables and graphs, and written out again."""

import json
import math

import jsonschema
import networkx as nx
import pytest

import mfncli
from mfncli import InputError, Network, Risk
from mfncli.model.variants import aged

LINES = "name,from,to,capacity,availability\nNorth line,1,2,5,0.9\ntie,2,3,5,0.9\nL3,1,3,5,0.9\n"
WHOLE = {
    "name": "whole",
    "sink": 3,
    "edges": [
        {"from": 2, "to": 3, "name": "x", "states": [0.1, 0.2, 0.7], "lifetime": {"scale": 5}},
        {"from": 1, "to": 2, "name": "x", "capacity": 2, "units": 2, "availability": 0.9},
        {"from": 2, "to": 3, "capacity": 3, "mttf_hours": 900, "repair_hours": 7},
        {"from": 1, "to": 3, "capacity": 1, "units": 2, "lifetime": {"shape": 2, "scale": 9}},
    ],
    "nodes": {
        1: {"supply": [{"capacity": 4, "unavailability": 0.25, "lifetime": {"scale": 7}}]},
        2: {"capacity": math.inf, "availability": 0.5, "lifetime": {"scale": 3}},
    },
    "risks": [{"name": "flood", "probability": 0.01, "hits": ["a2", "a4", 3, "1/1"]}],
}


def chances_at(network, time):
    return [p for _, states in aged(network, time).components for p in states.probabilities]


@pytest.mark.parametrize("kind", ["yaml", "json"])
def test_convert_keeps_what_components_are_made_of(save, kind):
    network = Network(**WHOLE)
    again = mfncli.load(save(f"net.{kind}", mfncli.dumps(network, kind)))
    assert (again.risks, aged(again, 2).components) == (network.risks, aged(network, 2).components)
    written = json.loads(mfncli.dumps(again, "json"))
    jsonschema.validate(written, mfncli.schema("network"))
    assert written["edges"][1:] == [
        {**edge, "from": str(edge["from"]), "to": str(edge["to"])} for edge in WHOLE["edges"][1:]
    ]


def test_networkx_keeps_them(save):
    network = Network(**WHOLE)
    graph = network.to_networkx()
    for again in (
        Network.from_networkx(graph),
        mfncli.load(save("g.json", nx.node_link_data(graph, edges="edges"))),
    ):
        assert (again.risks, again.warnings) == (network.risks, ())
        assert chances_at(again, 2) == pytest.approx(chances_at(network, 2))


def test_lifetime_columns_leave_other_ways_to_fail_alone(save):
    header = "from;to;capacity;availability;Lifetime scale;Lifetime shape\n"
    text = header + "1;2;5;;10;0,5\n2;3;5;0,9;20;\n"
    network = mfncli.load(save("e.csv", text))
    first, second = math.exp(-2), 0.9 * math.exp(-2)
    assert chances_at(network, 40)[1::2] == pytest.approx([first, 0.9])
    assert '--column "lifetime_scale=Lifetime scale"' in network.warnings[0]
    network = mfncli.load("e.csv", columns={"lifetime_scale": "Lifetime scale"})
    assert (chances_at(network, 40)[1::2], network.warnings) == (pytest.approx([first, second]), ())
    assert mfncli.solve(mfncli.load("e.csv", availability=0.5)).reliability(5) == 0.45


def test_a_column_like_a_lifetime_is_pointed_out(save):
    network = mfncli.load(save("e.csv", "from,to,capacity,availability,lifetime\n1,2,5,0.9,40\n"))
    assert '--column "lifetime_scale=lifetime"' in network.warnings[0]


def test_a_bad_lifetime_names_its_cell(save):
    with pytest.raises(InputError, match=r"e.csv, .*3.*scale must be a number, not 'old'"):
        mfncli.load(save("e.csv", "from,to,capacity,lifetime_scale\n1,2,5,4\n2,3,5,old\n"))


def test_lifetimes_of_nodes_and_supplies_in_tables(save):
    network = mfncli.load(
        save("e.csv", LINES),
        nodes=save("n.csv", "node,capacity,lifetime_scale\n2,9,1\n"),
        supplies=save("s.csv", "node,capacity,eta\n1,9,2\n"),
        columns={"supplies.lifetime_scale": "eta"},
    )
    assert chances_at(network, 1)[-3::2] == pytest.approx([math.exp(-1), math.exp(-0.5)])
    assert network.warnings == ()


@pytest.mark.parametrize(
    ("name", "write", "lifetime"),
    [
        ("g.graphml", nx.write_graphml, {"lifetime_scale": 2, "lifetime_shape": 2}),
        ("g.gml", nx.write_gml, {"lifetime": {"scale": 2, "shape": 2}}),
    ],
)
def test_lifetimes_in_graph_files(tmp_path, name, write, lifetime):
    graph = nx.Graph()
    graph.add_node("s", capacity=1, **lifetime)
    graph.add_node("t", capacity=1, availability=0.5, **lifetime)
    graph.add_edge("s", "t", capacity=1, **lifetime)
    write(graph, tmp_path / name)
    network = mfncli.load(tmp_path / name, source="s", sink="t")
    assert mfncli.solve(network, at=1).reliability(1) == pytest.approx(0.5 * math.exp(-0.5))
    assert "ignored for 1 node" in network.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        'name,probability,hits\nflood,0.01,"North line, a2, 3"\nfire,0.5,tie L3\n',
        "Risk;Probability;Hits\nflood;1%;North line|tie|node 3\nfire;0,5;tie,L3\n",
        "name,probability,hits\nflood,0.01,North line\nfire,0.5,a2;a3\nflood,,3\nflood,1%,tie\n",
    ],
)
def test_a_table_of_risks(save, text):
    network = mfncli.load(save("e.csv", LINES), risks=save("r.csv", text))
    assert network.risks == (Risk("flood", 0.01, (0, 1, 3)), Risk("fire", 0.5, (1, 2)))
    assert network.warnings == ()


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("flood,0.1,tie\nfire,0.1,a1; tye", r"r.csv, .*3.*risk fire: .* did you mean 'tie'"),
        ("flood,high,tie", r"r.csv, .*2.*probability must be a number"),
        ("flood,0.1,", r"r.csv, .*2.*hits is empty"),
        ("flood,0.1,tie,L3", r"r.csv, .*2"),
        ("flood,0.1,tie\nflood,0.2,L3", r"r.csv, .*3.*differ in probability"),
    ],
)
def test_a_bad_table_of_risks(save, rows, message):
    with pytest.raises(InputError, match=message):
        mfncli.load(save("e.csv", LINES), risks=save("r.csv", f"name,probability,hits\n{rows}\n"))


def test_a_table_adds_to_a_files_own_risks(save, run):
    net, table = (
        save("net.json", mfncli.dumps(Network(**WHOLE), "json")),
        "name,p,hits\nfire,0.5,a1\n",
    )
    options = "--risks", save("r.csv", table), "--column", "risks.probability=p"
    shown = json.loads(run("info", net, *options, "--format", "json").stdout)
    assert [risk["name"] for risk in shown["risks"]] == ["flood", "fire"]
    assert "already" in run("convert", net, *options, "-o", "r.csv", code=2).output
    entry = {"file": net, "risks": "r.csv", "columns": {"risks.probability": "p"}}
    suite = {"networks": [entry, {**WHOLE, "nodes": {1: {"supply": 1}}}]}
    loaded = mfncli.load_suite(save("s.json", suite))
    assert [len(each.network.risks) for each in loaded.entries] == [2, 1]
    jsonschema.validate({"networks": [entry]}, mfncli.schema("suite"))
