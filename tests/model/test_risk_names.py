"""How risks are described, and what their hits name."""

from decimal import Decimal

import pytest

from mfncli import Distribution, InputError, Network, Risk

INF = Decimal("Infinity")
EDGES = [(1, 2), {"from": 2, "to": 3, "name": "tie"}, {"from": 1, "to": 3, "name": "3"}]
NODES = {1: {"supply": [{"name": "U", "capacity": 1}, {"name": "U", "capacity": 2}]}}


def with_risks(*risks):
    usual = {"name": "flood", "probability": 0.1, "hits": ["a1"]}
    return Network(EDGES, states=[0.5, 0.5], nodes=NODES, risks=[usual | risk for risk in risks])


def test_risks_are_the_last_components():
    network = with_risks(
        {"hits": ["1/2", 2, "tie", "a2", "a1"]},
        {"name": "never", "probability": 0, "hits": "node 3"},
        {"name": "always", "probability": "100%", "hits": ["a3"]},
    )
    assert network.risks == (
        Risk("flood", 0.1, (0, 1, 3, 6)),
        Risk("never", 0, (4,)),
        Risk("always", 1, (2,)),
    )
    assert network.components[3] == ("2", Distribution((INF,), (1,)))
    assert network.components[7:] == (
        ("flood", Distribution((0, INF), (0.1, 0.9))),
        ("never", Distribution((INF,), (1,))),
        ("always", Distribution((0,), (1,))),
    )


@pytest.mark.parametrize(
    ("risks", "message"),
    [
        ([{}, {}], "risk flood: another risk has that name"),
        ([{"name": "tie"}], r"edge a2 \(2 to 3\), named 'tie' has that name"),
        ([{"name": None}], "risk 1: 'name' is missing"),
        ([{"probability": 2}], "risk flood: probability 2 is above 1"),
        ([{"hits": []}], "hits nothing"),
        ([{"hits": [[1, 2]]}], "a hit must be a name"),
        ([{"hits": ["tye"]}], "no edge, node or supply 'tye'; did you mean 'tie'"),
        ([{"hits": [3]}], "fits both edge a3 .* and node 3; write 'a3' or 'node 3'"),
        ([{"hits": ["U"]}], "fits both supply 1/1, .* supply 1/2, .*; write '1/1' or '1/2'"),
        ([{"hit": ["a1"]}], "did you mean 'hits'"),
    ],
)
def test_a_bad_risk_is_named(risks, message):
    with pytest.raises(InputError, match=message):
        with_risks(*risks)
