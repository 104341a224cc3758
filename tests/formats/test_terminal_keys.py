"""Terminals in files, graphs and suites, and what overrides what."""

import json

import jsonschema
import networkx as nx
import pytest

import mfncli
from mfncli import InputError, Network

LINE = {"states": [0.1, 0.9], "edges": [[1, 2], [2, 3], [3, 4]]}
AMOUNTS = {"1": {"supply": 5, "label": "dam"}, "3": {"Demand": 2}}
SURE = [0, 1]


def ends(network):
    return network.sources, network.sinks, network.terminals


def many(names):
    return (), (), tuple(names)


def node_link(own, **node_three):
    nodes = [{"id": 1}, {"id": 2}, {"id": 3, **node_three}, {"id": 4}]
    links = [{"source": tail, "target": head} for tail, head in LINE["edges"]]
    return {"graph": {"states": SURE, **own}, "nodes": nodes, "links": links}


@pytest.mark.parametrize("terminals", ["all", ["all", 3], [4, 1, 2]])
@pytest.mark.parametrize("name", ["copy.yaml", "copy.json"])
def test_round_trips(save, terminals, name):
    network = Network([*LINE["edges"], (4, "all")], states=SURE, terminals=terminals)
    mfncli.save(network, name)
    assert ends(mfncli.load(name)) == ends(network)
    assert ends(Network.from_networkx(network.to_networkx())) == ends(network)
    jsonschema.validate(json.loads(mfncli.dumps(network, "json")), mfncli.schema("network"))


def test_a_graph_of_our_own_needs_no_warning(save):
    graph = Network(**LINE, terminals=[2, 4]).to_networkx()
    assert Network.from_networkx(graph).warnings == ()
    assert ends(Network.from_networkx(graph, source=2)) == (("2",), ("4",), ())
    assert ends(mfncli.load(save("g.json", nx.node_link_data(graph, edges="links")))) == many("24")


def test_tuples_name_a_grids_nodes():
    network = Network.from_networkx(nx.grid_2d_graph(2, 2), terminals=[(0, 0), (1, 1)], states=SURE)
    assert network.terminals == ("(0, 0)", "(1, 1)")


def test_arguments_override_a_file_both_ways(save):
    plain = save("plain.json", {**LINE, "source": 2, "sink": 3})
    assert ends(mfncli.load(plain, terminals=[1, 4])) == many("14")
    whole = save("whole.json", {**LINE, "terminals": "all"})
    assert ends(mfncli.load(whole, source=2, sink=3)) == (("2",), ("3",), ())
    assert ends(mfncli.load(whole, terminals=[1, 4])) == many("14")


def test_terminals_override_supplies_and_demands_with_a_warning(save):
    network = mfncli.load(save("n.json", {**LINE, "nodes": AMOUNTS}), terminals=["dam", 4])
    assert ends(network) == many("14")
    assert network.warnings == ("the supplies and demands are ignored, since terminals are given",)
    assert ends(mfncli.load(save("copy.yaml", mfncli.dumps(network)))) == many("14")


def test_tables_override_terminals_only_if_they_bring_amounts(save):
    whole = save("whole.json", {**LINE, "terminals": "all"})
    limits = save("limits.csv", "node,capacity,availability\n2,1,0.5\n")
    assert len(mfncli.load(whole, nodes=limits).terminals) == 4
    network = mfncli.load(whole, nodes=save("demands.csv", "node,demand\n3,1\n"))
    assert ends(network) == (("1",), ("3",), ())
    assert "the terminals are ignored" in network.warnings[0]
    supplied = save("n.json", {**LINE, "nodes": AMOUNTS})
    assert ends(mfncli.load(supplied, nodes=limits, terminals=[2, 4])) == many("24")


def test_both_in_one_place_are_refused(save):
    text = "states: [0, 1]\nterminals: all\nsink: 2\nedges: [[1, 2]]\n"
    with pytest.raises(InputError, match=r"both\.yaml, line 3: .* can't go with a sink"):
        mfncli.load(save("both.yaml", text))
    with pytest.raises(InputError, match=r"n\.json, line 1: .* the supply at node '1'"):
        mfncli.load(save("n.json", {**LINE, "nodes": AMOUNTS, "terminals": "all"}))
    plain, graph = save("plain.json", LINE), save("g.json", node_link({}, load=3))
    for path, more in (
        (plain, {"source": 1}),
        (plain, {"nodes": save("demands.csv", "node,demand\n3,1\n")}),
        (plain, {"supplies": save("plants.csv", "node,capacity,availability\n3,1,0.5\n")}),
        (graph, {"columns": {"nodes.demand": "load"}}),
    ):
        with pytest.raises(InputError, match="can't go with"):
            mfncli.load(path, terminals="all", **more)


def test_a_suites_entry_overrides_its_file_and_that_the_defaults(save):
    save("bare.json", LINE)
    save("plain.json", {**LINE, "source": 2, "sink": 3})
    save("many.json", {**LINE, "terminals": [2, 4]})
    save("plants.csv", "node,capacity,availability\n3,1,0.5\n")

    def found(defaults, entry):
        suite = {"defaults": defaults, "networks": [entry]}
        jsonschema.validate(suite, mfncli.schema("suite"))
        return ends(mfncli.load_suite(save("suite.json", suite)).entries[0].network)

    three, plain = {"terminals": [1, 2, 3]}, {"source": 2, "sink": 3}
    between = (("2",), ("3",), ())
    assert found(three, {"file": "bare.json"}) == found(three, LINE) == many("123")
    assert found(three, {"file": "plain.json"}) == found(three, {**LINE, **plain}) == between
    assert found(plain, {"file": "many.json"}) == many("24")
    assert found(plain, {**LINE, **three}) == many("123")
    assert found({}, {"file": "plain.json", **three}) == many("123")
    assert found({}, {"file": "many.json", **plain}) == between
    assert found({"supplies": "plants.csv"}, {"file": "many.json"}) == many("24")
    assert found(three, {**LINE, "supplies": "plants.csv"}) == (("3",), ("4",), ())
    with pytest.raises(InputError, match="can't go with a source"):
        found({**three, **plain}, LINE)


def test_a_graphs_amounts_stay_unread(save):
    network = mfncli.load(save("g.json", node_link({}, demand=3)), terminals=[1, 2])
    assert ends(network) == many("12")
    assert network.warnings == ("the nodes' 'demand' is ignored, since terminals are given",)


@pytest.mark.parametrize(
    ("own", "expected", "warning"),
    [
        ({"terminals": [2, 3]}, many("23"), "pass --source 1 --sink 4"),
        ({"terminals": [2, 3], "sink": 2}, (("1",), ("2",), ()), "it has a sink too"),
        ({"terminals": 2}, (("1",), ("4",), ()), "neither 'all' nor a list"),
        ({"terminals": []}, (("1",), ("4",), ()), "it is empty"),
    ],
)
def test_a_graphs_own_terminals(save, own, expected, warning):
    network = mfncli.load(save("g.json", node_link(own)))
    assert ends(network) == expected
    assert warning in network.warnings[0]
    chosen = mfncli.load("g.json", source=3, sink=1)
    assert (ends(chosen), chosen.warnings) == ((("3",), ("1",), ()), ())


def test_dimacs(save):
    path = save("n.max", "p max 2 2\nn 1 s\na 1 2 5\na 2 1 3\n")
    network = mfncli.load(path, terminals="all", availability=1)
    assert (network.d_max, network.warnings) == (3, ())


def test_tntp_zones_that_are_terminals_send_flow(save):
    links = [(1, 4, 5), (2, 4, 5), (1, 3, 9), (2, 3, 9)]
    rows = "".join(f"{a} {b} {c} ;\n{b} {a} {c} ;\n" for a, b, c in links)
    path = save("n.tntp", f"<FIRST THRU NODE> 4\n<END OF METADATA>\n{rows}")
    assert mfncli.load(path, terminals=[1, 2], availability=1).d_max == 5
    assert "pass through" in mfncli.load(path, terminals="all", availability=1).warnings[0]
