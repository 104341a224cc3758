"""A network with terminals: what it takes, refuses and warns of."""

import math

import pytest

import mfncli
from mfncli import InputError, Network

RING = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]


def ring(**keys):
    return Network(RING, states=[0.1, 0.9], **keys)


def path(*capacities, **keys):
    edges = [{"from": i, "to": i + 1, "capacity": c} for i, c in enumerate(capacities, 1)]
    return Network(edges, availability=0.5, **keys)


def test_terminals_take_the_place_of_source_and_sink():
    network = ring(terminals=["c", "a", "c"])
    assert (network.terminals, network.sources, network.sinks) == (("c", "a"), (), ())
    assert ring(terminals="all").terminals == ("a", "b", "c", "d")
    assert ring(terminals={"d", "b", "a"}).terminals == ("a", "b", "d")
    assert ring(source="a", sink="c").terminals == ()


def test_a_label_names_a_terminal():
    assert ring(terminals=["Oslo", "c"], nodes={"a": {"label": "Oslo"}}).terminals == ("a", "c")


def test_a_node_may_be_named_all():
    edges = [("all", "b"), ("b", "c")]
    assert Network(edges, states=[0, 1], terminals=["all", "b"]).terminals == ("all", "b")
    assert Network(edges, states=[0, 1], terminals="all").terminals == ("all", "b", "c")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"terminals": []}, "the list is empty"),
        ({"terminals": ["a", "a"]}, "two different terminals or more .* only 'a'"),
        ({"terminals": ["a", "Oslo"], "nodes": {"a": {"label": "Oslo"}}}, "only 'a'"),
        ({"terminals": "a"}, "'all' or a list of two nodes or more, not 'a'"),
        ({"terminals": {"a": 1, "b": 2}}, "not a mapping"),
        ({"terminals": ["all"]}, "--all-terminals"),
        ({"terminals": ["a", "bb"]}, "the terminal 'bb' is not a node .* did you mean 'b'"),
        ({"terminals": "all", "source": "a"}, "can't go with a source"),
        ({"terminals": "all", "sink": "a"}, "can't go with a sink"),
        ({"terminals": "all", "nodes": {"a": {"supply": 1}}}, "the supply at node 'a'"),
        ({"terminals": "all", "nodes": {"b": {"demand": 1}}}, "the demand at node 'b'"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(InputError, match=message):
        ring(**keys)


def test_the_flow_is_unbounded_only_if_every_pairs_is():
    with pytest.raises(InputError, match=r"unbounded.* all the terminals"):
        path(math.inf, math.inf, 3, terminals=[1, 2, 3])
    assert path(math.inf, math.inf, 3, terminals="all").d_max == 3
    assert path(math.inf, math.inf, terminals="all", nodes={3: {"capacity": 7}}).d_max == 7
    one_way = [{"from": 1, "to": 2, "capacity": math.inf}, {"from": 2, "to": 1, "capacity": 4}]
    assert Network(one_way, directed=True, terminals="all").d_max == 4


def test_a_huge_capacity_stands_in_for_no_limit_unless_it_joins_every_pair():
    network = path(1e20, 0.25, terminals="all")
    assert (network.d_max, network.warnings) == (0.25, ())
    assert mfncli.solve(network).reliability(0.25) == 0.25
    with pytest.raises(InputError, match=r"too large beside 0\.25.* between any two terminals"):
        path(1e20, 0.25, terminals=[1, 2])


@pytest.mark.parametrize(
    ("keys", "apart"),
    [
        ({"terminals": "all", "nodes": {4: {}}}, "'1' can't be reached from '4'"),
        ({"terminals": [1, 3], "directed": True}, "'1' can't be reached from '3'"),
        ({"terminals": [3, 1], "directed": True}, "'1' can't be reached from '3'"),
        ({"terminals": [1, 3], "nodes": {2: {"capacity": 0}}}, "'3' can't be reached from '1'"),
        ({"terminals": [1, 3], "nodes": {1: {"capacity": 0}}}, "'3' can't be reached from '1'"),
    ],
)
def test_terminals_that_never_meet_get_a_warning(keys, apart):
    network = path(1, 1, **keys)
    (warning,) = network.warnings
    assert apart in warning
    assert network.d_max == 0


def test_a_directed_ring_needs_every_arc():
    network = ring(terminals=["a", "b"], directed=True)
    assert network.warnings == ()
    assert mfncli.solve(network).reliability(1) == pytest.approx(0.9**4)


def test_a_terminals_own_limit_counts():
    network = ring(terminals="all", nodes={"c": {"capacity": 1, "availability": 0.5}})
    assert network.d_max == 1
    assert mfncli.solve(network).reliability(1) == pytest.approx(0.5 * (0.9**4 + 0.4 * 0.9**3))
