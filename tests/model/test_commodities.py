import math
import random
from decimal import Decimal

import networkx as nx
import pytest

import mfncli
from mfncli import Commodity, InputError, Network
from mfncli.model import limits
from mfncli.model.routes import find_stranded

LINE = {"edges": [("a", "b"), ("b", "c")], "states": [0.1, 0.9]}


def goods(source="a", sink="c", demand=1, **more):
    return {"source": source, "sink": sink, "demand": demand, **more}


def test_they_stand_in_for_source_and_sink():
    given = [goods(demand=0.1), goods("Town", "a", name="oil", weight="2.5")]
    network = Network(**LINE, nodes={"c": {"label": "Town"}}, commodities=given)
    assert network.commodities == (
        Commodity("k1", "a", "c", Decimal("0.1")),
        Commodity("oil", "c", "a", Decimal(1), Decimal("2.5")),
    )
    assert network.sources == network.sinks == network.terminals == network.warnings == ()
    assert Network(**LINE, commodities=network.commodities).commodities == network.commodities


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"commodities": []}, "list of commodities is empty"),
        ({"commodities": goods()}, "must be a list"),
        ({"commodities": [goods(sink="z")]}, "commodity k1: the sink 'z' is not a node"),
        ({"commodities": [goods(sink="a")]}, "both its source and its sink"),
        ({"commodities": [goods(), goods(name="k1")]}, "another commodity has that name"),
        ({"commodities": [goods(wieght=2)]}, "did you mean 'weight'"),
        ({"commodities": [goods(demand=None)]}, "'demand' is missing"),
        ({"commodities": [goods(demand=0)]}, "demand must be above 0"),
        ({"commodities": [goods(demand=math.inf)]}, "demand can't be infinite"),
        ({"commodities": [goods(weight=0)]}, "weight must be above 0"),
        ({"commodities": [goods()] * (limits.COMMODITIES + 1)}, "limit of 10,000"),
        ({"sink": "c"}, "can't go with a sink"),
        ({"terminals": "all"}, "can't go with terminals"),
        ({"nodes": {"a": {"supply": 1}}}, "can't go with the supply at node 'a'"),
        ({"nodes": {"c": {"demand": 1}}}, "can't go with the demand at node 'c'"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(InputError, match=message):
        Network(**{**LINE, "commodities": [goods()], **keys})


def line_of(*capacities):
    return [{"from": i, "to": i + 1, "capacity": each} for i, each in enumerate(capacities)]


def test_the_flow_is_unbounded_only_if_that_of_each_is():
    edges = line_of(math.inf, math.inf, 5)
    assert not Network(edges, commodities=[goods(0, 2), goods(0, 3)]).warnings
    with pytest.raises(InputError, match=r"unbounded.*every commodity"):
        Network(edges, commodities=[goods(0, 2), goods(2, 1)])


def test_a_huge_capacity_is_not_taken_as_no_limit():
    edges = line_of(1e20, 5)
    assert Network(edges, source=0, sink=2).edges[0].states.capacities[-1].is_infinite()
    with pytest.raises(InputError, match=r"only \.inf is taken as no limit"):
        Network(edges, commodities=[goods(0, 2)])


def test_a_sink_out_of_reach_gets_a_warning():
    (warning,) = Network(**LINE, directed=True, commodities=[goods(), goods("c", "b")]).warnings
    assert warning.startswith("commodity k2 can't reach its sink 'b' from 'c', so R is 0")


def test_the_first_stranded_commodity_is_found():
    rng = random.Random(0)
    for seed in range(40):
        graph = nx.gnm_random_graph(6, 13, seed=seed, directed=True)
        given = [goods(*rng.sample(range(6), 2)) for _ in range(5)]
        network = Network.from_networkx(graph, states=[0.5, 0.5], commodities=given)
        ends = {its: (int(its.source), int(its.sink)) for its in network.commodities}
        first = next((its for its in ends if not nx.has_path(graph, *ends[its])), None)
        assert find_stranded(network.nodes, network.edges, network.commodities, bool) == first


@pytest.mark.parametrize(
    "ask",
    [
        mfncli.trace,
        mfncli.adequacy,
        mfncli.vector_levels,
        lambda network: mfncli.flow(network, [1, 1]),
        lambda network: mfncli.pairs(network, 1),
    ],
)
def test_questions_of_one_flow_refuse_them(ask):
    with pytest.raises(InputError, match="this network has commodities"):
        ask(Network(**LINE, commodities=[goods()]))
