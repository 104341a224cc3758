"""Supplies and demands at nodes, and the rates that came with them."""

import json

import jsonschema
import networkx as nx
import pytest

import mfncli
from mfncli import InputError, Network

EDGES = [
    {"from": 1, "to": 2, "capacity": 10, "availability": 0.9},
    {"from": 2, "to": 3, "capacity": 10, "availability": 0.8},
]
PLANT = {"name": "G", "capacity": 6, "availability": 0.9, "units": 2}
NODES = {
    1: {"supply": [PLANT]},
    2: {"demand": 4},
    3: {"demand": 5, "supply": [{"capacity": 2, "unavailability": 0.5}]},
}
# Terminals; the most that can flow; and its probability.
CASES = [
    ({}, 9, 0.81 * 0.9 * 0.8),
    ({"sink": 2}, 4, 0.99 * 0.9),
    ({"source": 3}, 2, 0.5),
    ({"source": 3, "sink": 2}, 2, 0.5 * 0.8),
]


def top(network):
    return network.d_max, pytest.approx(mfncli.solve(network).level(network.d_max)["R"])


@pytest.mark.parametrize(("terminals", "most", "chance"), CASES)
def test_terminals_pick_what_counts_and_survive_writing(save, terminals, most, chance):
    network = Network(EDGES, nodes=NODES, **terminals)
    graph = network.to_networkx()
    copies = [
        *(mfncli.load(save(f"n.{kind}", mfncli.dumps(network, kind))) for kind in ("yaml", "json")),
        Network.from_networkx(graph),
        mfncli.load(save("graph.json", nx.node_link_data(graph, edges="links"))),
    ]
    for each in (network, *copies):
        assert top(each) == (most, chance)
        assert (each.components, each.demands) == (network.components, network.demands)
        assert not each.warnings


def test_either_may_be_used_alone():
    assert top(Network(EDGES, nodes={3: {"demand": 5}})) == (5, 0.9 * 0.8)
    assert top(Network(EDGES, nodes={1: {"supply": 7}}, sink=2)) == (7, 0.9)


def test_supplies_come_after_the_nodes_and_are_named_by_their_place():
    nodes = {1: {"supply": [5, PLANT, {"states": [0.5, 0.5]}]}, 2: {"capacity": 3}}
    names = [name for name, _ in Network(EDGES, nodes=nodes).components]
    assert names == ["a1", "a2", "2", "1/1", "G", "1/3"]


def test_the_networks_availability_is_not_a_supplys():
    network = Network([], nodes={1: {"supply": 5, "demand": 5}}, availability=0.5)
    assert top(network) == (5, 1)


@pytest.mark.parametrize(
    ("nodes", "terminals", "message"),
    [
        (NODES, {"sink": 1}, "the sink '1' has no demand"),
        (NODES, {"source": 2}, "the source '2' has no supply"),
        ({3: {"demand": 0}}, {}, "every demand is 0"),
        ({1: {"supply": 0}}, {}, "every supply is 0"),
        ({1: {"supply": []}}, {"source": 1}, "every supply is 0"),
        ({3: {"demand": -1}}, {}, "node 3: demand is negative"),
        ({1: {"supply": {"availability": 0.9}}}, {}, "supply 1/1: give it a capacity"),
        ({1: {"supply": 5, "availability": 0.9}}, {}, "For a supply that can fail"),
        ({1: {"supply": {"capacty": 5}}}, {}, "did you mean 'capacity'"),
        ({3: {"supply": ".inf"}}, {}, "unbounded"),
    ],
)
def test_refusals(nodes, terminals, message):
    with pytest.raises(InputError, match=message):
        Network(EDGES, nodes=nodes, **terminals)


@pytest.mark.parametrize("its", [{"demand": 1}, {"supply": 1}, {"demand": 1, "supply": 1}])
def test_a_misspelt_node_is_noticed(its):
    assert "is on no edge" in Network(EDGES, nodes={**NODES, 33: its}).warnings[0]


@pytest.mark.parametrize(
    ("rate", "down"),
    [
        ({"mttf_hours": 950}, 50 / 1000),
        ({"failures_per_km_year": 0.02, "length": 240}, 240 / 9000),
    ],
)
def test_rates(rate, down):
    edge = {"from": 1, "to": 2, "capacity": 1, "repair_hours": 50, **rate}
    for units in ({}, {"units": 1}):  # read by column, and row by row
        (found,) = Network([edge | units]).edges
        assert found.states.probabilities == pytest.approx((down, 1 - down))


@pytest.mark.parametrize(
    ("rate", "message"),
    [
        ({"mttf_hours": 950}, "go together"),
        ({"mttf_hours": 0, "repair_hours": 1}, "above 0"),
        ({"failures_per_km_year": 1, "repair_hours": 1}, "needs a length"),
        ({"mttf_hours": 1, "failures_per_year": 1, "repair_hours": 1}, "not both"),
        ({"mttf_hours": 1, "availability": 0.9}, "not both"),
    ],
)
def test_faulty_rates(rate, message):
    with pytest.raises(InputError, match=message):
        Network([{"from": 1, "to": 2, "capacity": 1, **rate}])


def test_the_schemas_take_the_keys():
    rate = {"capacity": 1, "repair_hours": 5}
    network = {
        "edges": [{"from": 1, "to": 2, "failures_per_km_year": 1, "length": 2, **rate}],
        "nodes": {"1": {"supply": [5, {"mttf_hours": 9, **rate}]}, "2": {"demand": 1, "supply": 1}},
    }
    written = json.loads(mfncli.dumps(Network(**network), "json"))
    for each in (network, written, {"nodes": network["nodes"]}):
        jsonschema.validate(each, mfncli.schema("network"))
    tables = {"nodes": "n.csv", "supplies": "s.csv", "columns": {"nodes.demand": "MW"}}
    jsonschema.validate({"defaults": tables, "networks": [network, tables]}, mfncli.schema("suite"))
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"nodes": {"1": {"supply": {"demand": 1}}}}, mfncli.schema("network"))
