import decimal
import math
import pickle

import networkx as nx
import numpy as np
import pytest

from cases import BRIDGE_EDGES, assert_exact, bits, near
from mfncli import InputError, Network, solve
from oracle import Oracle

HALVES = [0.5, 0.5]


def edge(**fields):
    return [{"from": 1, "to": 2, **fields}]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"edges": edge(states=[0.5, 0.4])}, r"edge a1 \(1 to 2\).*add up to 0.9,.*--normalize"),
        ({"edges": edge(states=[0, 0]), "normalize": True}, "add up to 0"),
        ({"edges": edge(states=[-0.5, 1.5])}, "negative"),
        ({"edges": edge(states=[math.nan, 1])}, "NaN"),
        ({"edges": edge(states={"1": 0.5, "1.0": 0.5})}, "repeated"),
        ({"edges": edge(capacity=-1)}, "negative"),
        ({"edges": edge(capacity=True)}, "must be a number"),
        ({"edges": edge(capacity="1e999999")}, "outside"),
        ({"edges": edge(capacity="1,000")}, "ambiguous"),
        ({"edges": edge(capacity=math.inf)}, r"unbounded.*a1"),
        ({"edges": edge(capacity=1, availability=99)}, "write 99%"),
        ({"edges": edge(capacity=1, availability=1, unavailability=0)}, "not both"),
        ({"edges": edge(capacity=1, states=HALVES)}, "not both"),
        ({"edges": edge(capacity=1, repair_hours=3)}, "go together"),
        ({"edges": edge(capacity=1, units=0)}, "whole number"),
        ({"edges": edge(capacity=1, units=10**9)}, "whole number"),
        ({"edges": edge(states=[0.1] * 10, units=9000)}, "too many sums"),
        ({"edges": edge(availability=0.5)}, "needs a capacity"),
        ({"edges": edge(capasity=1)}, "did you mean 'capacity'"),
        ({"edges": edge(capacity=1, directed="maybe")}, "true or false"),
        ({"edges": edge()}, "no distribution"),
        ({"edges": [(1, 2, 3)], "states": HALVES}, "two ends"),
        ({"edges": [{"from": 1}], "states": HALVES}, "'to' is missing"),
        ({"edges": []}, "no edges"),
        ({"edges": [("a", "b")], "states": HALVES}, "no source is given"),
        ({"edges": [(1, 2)], "states": HALVES, "sink": 1}, "both source and sink"),
        ({"edges": [("s", "town")], "states": HALVES, "source": "s", "sink": "Town"}, "'town'"),
        ({"edges": [(1, 2)], "states": HALVES, "nodes": {3: {"capacity": 1}}}, "on no edge"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(InputError, match=message):
        Network(**arguments)


def test_normalize():
    assert solve(Network(edge(states=[1, 3]), normalize=True)).R.tolist() == [1, 0.75]


def test_an_unreachable_sink_is_an_answer():
    network = Network([(2, 1)], states=HALVES, directed=True)
    assert "can't be reached" in network.warnings[0]
    assert solve(network).reliability(1) == 0


def test_decimals_add_up_exactly():
    network = Network(edge(capacity=0.1, availability=0.5) + edge(capacity=0.2, availability=0.5))
    result = solve(network)
    assert result.d.tolist() == [0, 0.1, 0.2, 0.3]
    assert result.reliability(0.3) == result.reliability(0.1 + 0.2) == 0.25
    assert result.reliability(0.30001) == 0
    assert result.reliability(1e-30) == 0.75


def test_rounding_warns_unless_it_is_float_noise():
    assert Network(edge(capacity=0.1 + 0.2)).warnings == ()
    assert "0.333333333333" in Network(edge(capacity=1 / 3)).warnings[0]


@pytest.mark.parametrize(
    "fields", [{"capacity": 2.5, "availability": 0.9}, {"states": [0.2, 0.3, 0.5]}]
)
def test_units(fields):
    description = {"edges": edge(**fields, units=6), "source": 1, "sink": 2}
    assert_exact(solve(Network(**description)), Oracle(description).distribution())


def test_small_probabilities_keep_their_digits():
    network = Network(edge(capacity=1, availability="0.999999999999999") * 2)
    assert solve(network).Q.tolist() == [0, near(1e-30), near(2e-15)]


def test_failure_rates():
    result = solve(Network(edge(capacity=5, failures_per_year=2, repair_hours=120)))
    assert result.Q[1] == near(240 / 9000)


def test_a_unique_label_names_a_terminal():
    nodes = {"a": {"label": "Oslo"}, "b": {"label": "X"}, "c": {"label": "X"}}
    arguments = {"edges": [("a", "b"), ("b", "c")], "states": HALVES, "nodes": nodes}
    assert Network(**arguments, source="Oslo", sink="c").sources == ("a",)
    with pytest.raises(InputError, match="label of 2 nodes"):
        Network(**arguments, source="a", sink="X")


def test_numpy_arguments():
    from_arrays = Network(np.array(BRIDGE_EDGES), states=np.array([0.1, 0.9]), sink=np.int64(4))
    assert bits(solve(from_arrays)) == bits(solve(Network(BRIDGE_EDGES, states=[0.1, 0.9])))


def test_from_networkx():
    graph = nx.MultiDiGraph()
    graph.add_edge((0, 0), "m", capacity=2, availability=0.5, colour="red")
    graph.add_edge((0, 0), "m", p0=0.5, p1=0.5)
    graph.add_edge("m", "t")
    graph.add_edge("t", (0, 0))
    graph.nodes["m"].update(capacity=2, availability=0.5)
    network = Network.from_networkx(graph, source=(0, 0), sink="t", states={9: 1})
    assert solve(network).R.tolist() == [1, 0.375, 0.25]


def test_pickling():
    network = Network(BRIDGE_EDGES, states=HALVES)
    result = solve(network)
    assert bits(solve(pickle.loads(pickle.dumps(network)))) == bits(result)
    assert bits(pickle.loads(pickle.dumps(result))) == bits(result)


def test_names_that_look_alike_are_warned_of():
    network = Network(
        [("s", "Town"), ("town", "t"), ("s", "t")], source="s", sink="t", states=HALVES
    )
    assert network.warnings == ("'Town' and 'town' look alike, but are two nodes",)


def test_a_callers_decimal_precision_changes_nothing():
    with decimal.localcontext(decimal.Context(prec=3)):
        result = solve(Network(edge(capacity=1234.5, availability=0.98765, units=2)))
        assert result.d.tolist() == [0, 1234.5, 2469]
        assert result.level(1234.5)["Q"] == near(0.01235**2)


def test_a_demand_keeps_its_digits_beside_a_huge_capacity():
    result = solve(Network(edge(states={1: 0.75, 70_000_000_003: 0.25})))
    assert (result.reliability(1), result.reliability(1.01)) == (1, 0.25)
    assert solve(Network(edge(capacity=1 / 3))).reliability(1 / 3) == 1


@pytest.mark.parametrize("huge", [2**63, 1e20, 999_999_999_999, 1.7976931348623157e308])
def test_a_stand_in_for_no_limit_leaves_the_rest_their_digits(huge):
    small = [{"from": 2, "to": 3, "capacity": c, "availability": 0.5} for c in (0.25, 2.5)]
    network = Network([*edge(capacity=huge, availability=0.5, units=2), *small])
    result = solve(network)
    assert (result.d.tolist(), network.warnings) == ([0, 0.25, 2.5, 2.75], ())
    assert result.R.tolist() == [1, 0.75 * 0.75, 0.75 * 0.5, 0.75 * 0.25]


def test_a_huge_capacity_that_can_flow_may_not_swamp_the_rest():
    with pytest.raises(InputError, match="too large beside 3"):
        Network(edge(capacity=1e20, availability=0.5) + edge(capacity=3))
