"""A network at a time, and under other distributions."""

import math
import pickle
from decimal import Decimal

import pytest

import mfncli
from mfncli import Distribution, InputError, Network
from mfncli.model.variants import aged, with_availability, with_states

INF = Decimal("Infinity")


def one_edge(**fields):
    return Network([{"from": 1, "to": 2, **fields}])


def table(states):
    return dict(zip(states.capacities, states.probabilities, strict=True))


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"capacity": 5}, {0: 0.25, 5: 0.75}),
        ({"capacity": 5, "availability": 0}, {0: 0.25, 5: 0.75}),
        ({"capacity": 5, "availability": 0.9}, {0: 0.25, 5: 0.75}),
        ({"capacity": 5, "mttf_hours": 90, "repair_hours": 10}, {0: 0.25, 5: 0.75}),
        ({"capacity": 5, "availability": 1, "units": 2}, {0: 1 / 16, 5: 6 / 16, 10: 9 / 16}),
        ({"states": [0.4, 0.2, 0.4]}, {0: 0.25, 1: 0.25, 2: 0.5}),
        ({"states": [0, 1], "units": 2}, {0: 1 / 16, 1: 6 / 16, 2: 9 / 16}),
        ({"capacity": 0}, {0: 1}),
    ],
)
def test_an_availability_is_that_of_each_unit(fields, expected):
    network = pickle.loads(pickle.dumps(one_edge(**fields)))
    states = with_availability(network, 0, 0.75, None)
    assert table(states) == expected
    assert with_states(network, {0: states}).d_max == max(expected)


def test_a_lifetime_multiplies_the_availability():
    network = one_edge(capacity=5, availability=0.9, lifetime={"shape": 2, "scale": 10})
    lasting = math.exp(-0.25)
    for states, up in (
        (aged(network, 5).edges[0].states, 0.9),
        (aged(aged(network, 0), 5).edges[0].states, 0.9),
        (with_availability(network, 0, 0.5, 5), 0.5),
    ):
        assert table(states) == pytest.approx({0: 1 - up * lasting, 5: up * lasting}, rel=1e-14)
    with pytest.raises(InputError, match="edge a1 has a lifetime, so a time is needed"):
        with_availability(network, 0, 0.5, None)


def test_extreme_times_keep_their_digits_and_states():
    network = one_edge(capacity=1, lifetime={"scale": 1})
    assert table(aged(network, 0).edges[0].states) == {1: 1}
    assert table(aged(network, 1e-30).edges[0].states) == {0: 1e-30, 1: 1}
    assert table(aged(network, 1e300).edges[0].states) == {0: 1, 1: 0}
    many = one_edge(capacity=1, units=10_000, lifetime={"scale": 1})
    assert aged(many, 1e-200).edges[0].states.probabilities[-2:] == pytest.approx(
        (1e-196, 1), rel=1e-12, abs=0
    )


def test_changes_go_by_index_and_leave_the_network_alone():
    network = Network(
        [(1, 2)],
        states=[0.5, 0.5],
        nodes={1: {"supply": [1, 2]}, 2: {"capacity": 3}},
        risks=[{"name": "flood", "probability": 0.1, "hits": ["1/2"]}],
    )
    assert aged(network, 3) is network
    before, other = network.components, Distribution((Decimal(0), Decimal("0.5")), (0.25, 0.75))
    changed = with_states(network, {1: other, 3: other, 4: with_availability(network, 4, 0.25)})
    assert [states for _, states in changed.components] == [
        *(before[0][1], other, before[2][1], other),
        Distribution((0, INF), (0.25, 0.75)),
    ]
    assert changed.risks == (mfncli.Risk("flood", 0.25, (3,)),)
    assert network.components == before


def test_a_change_may_not_unbound_the_flow():
    network = one_edge(capacity="inf", availability=0)
    with pytest.raises(InputError, match="unbounded"):
        with_states(network, {0: with_availability(network, 0, 0.5)})
