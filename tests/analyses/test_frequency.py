"""How often and how long, against a Markov chain over single units."""

import csv
import itertools
import math

import numpy as np
import pytest

import mfncli
from oracle import Oracle

BRIDGE = [  # ends, capacity, units, failures a year, hours to repair
    (1, 2, 2, 2, 30, 50),
    (1, 3, 3, 1, 12, 200),
    (2, 3, math.inf, 2, 40, 100),
    (2, 4, 1, 3, 25, 80),
    (3, 4, 3, 1, 6, 300),
]
KEYS = ("from", "to", "capacity", "units", "failures_per_year", "repair_hours")
EDGES = [dict(zip(KEYS, row, strict=True)) for row in BRIDGE]


def by_markov_chain(demand):
    """The rate of steps from working to failed states, and the mean stay in the failed ones."""
    owners = [i for i, row in enumerate(BRIDGE) for _ in range(row[3])]
    states = list(itertools.product((0, 1), repeat=len(owners)))
    number = {state: i for i, state in enumerate(states)}
    rates = np.zeros((len(states),) * 2)
    oracle, works = Oracle({"edges": EDGES, "source": 1, "sink": 4}), []
    for state in states:
        vector = [0] * len(BRIDGE)
        for unit, (owner, is_up) in enumerate(zip(owners, state, strict=True)):
            _, _, capacity, _, rate, hours = BRIDGE[owner]
            vector[owner] += capacity if is_up else 0
            other = (*state[:unit], 1 - is_up, *state[unit + 1 :])
            rates[number[state], number[other]] = rate if is_up else 8760 / hours
        works.append(oracle.flow(vector) >= demand)
    balance = (rates - np.diag(rates.sum(axis=1))).T
    balance[0] = 1
    chances, up = np.linalg.solve(balance, np.eye(len(states))[0]), np.array(works)
    often = chances[up] @ rates[np.ix_(up, ~up)].sum(axis=1)
    return often, 8760 * chances[~up].sum() / often


@pytest.mark.parametrize("demand", [1, 3, 5])
def test_against_a_markov_chain(demand):
    found = mfncli.importance(mfncli.Network(EDGES), demand)
    expected = by_markov_chain(demand)
    assert (found.failures_per_year, found.mean_outage_hours) == pytest.approx(expected, rel=1e-9)


def test_an_estimate_says_so():
    found = mfncli.importance(mfncli.Network(EDGES), 3, method="sample", samples=50_000)
    expected = by_markov_chain(3)
    assert (found.failures_per_year, found.mean_outage_hours) == pytest.approx(expected, rel=0.05)
    assert "Mean outage (estimated)" in mfncli.render(found)


def test_every_kind_of_rate_and_component():
    """In series, with 2, 3 and 4 failures a year, and a part that never fails."""
    network = mfncli.Network(
        [
            {"from": 1, "to": 2, "capacity": 1, "repair_hours": 876}
            | {"failures_per_km_year": 0.5, "length": 4},
            {"from": 2, "to": 3, "capacity": 1},
        ],
        nodes={
            1: {"supply": {"capacity": 1, "mttf_hours": 2920, "repair_hours": 876}},
            2: {"capacity": 1, "failures_per_year": 4, "repair_hours": 876},
        },
    )
    found, up = mfncli.importance(network, 1), 1 / (1.2 * 1.3 * 1.4)
    assert found.to_dict()["failures_per_year"] == pytest.approx(9 * up)
    row = next(csv.DictReader(mfncli.render(found, "csv").splitlines()))
    assert float(row["mean_outage_hours"]) == pytest.approx(8760 * (1 - up) / (9 * up))
    never = mfncli.importance(network, 2)
    assert (never.failures_per_year, never.mean_outage_hours) == (0, None)


@pytest.mark.parametrize(
    ("other", "at"),
    [
        ({"availability": 0.9}, None),
        ({"failures_per_year": 1, "repair_hours": 0}, None),
        ({"failures_per_year": 1, "repair_hours": 1, "lifetime": {"scale": 1}}, 1),
    ],
)
def test_unknown_without_every_rate(other, at):
    network = mfncli.Network([*EDGES, {"from": 1, "to": 4, "capacity": 1, **other}])
    data = mfncli.importance(network, 3, at=at).to_dict()
    assert (data["failures_per_year"], data["mean_outage_hours"]) == (None, None)
