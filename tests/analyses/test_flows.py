from collections import Counter
from itertools import dropwhile

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mfncli
from cases import descriptions, near
from mfncli import InputError, Network
from oracle import Oracle, exact


@given(descriptions(most_vectors=50))
def test_trace_lists_every_vector_from_x_fc(description):
    expected = dropwhile(lambda step: step[2] == 0, Oracle(description).vectors())
    assert [step[1:] for step in mfncli.trace(Network(**description))] == [
        (tuple(map(float, x)), near(chance), float(flow)) for x, chance, flow in expected
    ]


@given(descriptions(most_vectors=10**6), st.data())
def test_a_flow_is_feasible_and_its_cut_proves_it(description, data):
    oracle, network = Oracle(description), Network(**description)
    x = [data.draw(st.sampled_from(list(states))) for states in oracle.states]
    found = mfncli.flow(network, map(float, x))
    met = sum(exact(network.demands[node]) for node in found.cut_demands)
    assert exact(found.value) == oracle.flow(x) == met + sum(x[i] for i in found.cut)
    assert oracle.flow([0 if i in found.cut else c for i, c in enumerate(x)]) <= met

    gain = Counter()
    for edge, flow, capacity in zip(network.edges, map(exact, found.flows), x, strict=False):
        assert (0 if edge.directed else -capacity) <= flow <= capacity
        gain[edge.head] += flow
        gain[edge.tail] -= flow
    first_supply = len(x) - len(network.supplies)
    for i, supply in enumerate(network.supplies, first_supply):
        assert 0 <= exact(found.flows[i]) <= x[i]
        gain[supply.node] += exact(found.flows[i])
    for node, demand in network.demands.items():
        assert gain[node] <= exact(demand)
    free = () if network.supplies else network.sources
    taken = {node: amount for node, amount in gain.items() if amount and node not in free}
    assert set(taken) <= set(network.sinks)
    assert min(taken.values(), default=0) >= 0
    if not set(free) & set(network.sinks):
        assert sum(taken.values()) == exact(found.value)


@pytest.mark.parametrize(
    ("vector", "message"), [([1, 1], "needs 5"), ([1, 1, 1, 3, 0], "a4 never has the capacity 3")]
)
def test_a_vector_must_be_one_of_the_network(bridge, vector, message):
    with pytest.raises(InputError, match=message):
        mfncli.flow(mfncli.load(bridge), vector)


def test_counts_too_long_for_json_are_null():
    chain = Network([(i, i + 1) for i in range(1, 15000)], states=[0.5, 0.5])
    found = mfncli.info(chain)
    assert (found.vectors, found.vectors_from_x_fc) == (2**14999, 1)
    assert '"vectors": null' in mfncli.render(found, "json")
    assert "e4515" in mfncli.render(found)
