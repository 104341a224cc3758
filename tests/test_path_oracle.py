"""The oracle that lists paths, and the networks made for it."""

import math
import random
from collections import Counter

import pytest

from cases import near
from limit_cases import COMBINATIONS, examples, limited
from oracle import Oracle, reliability
from path_oracle import PathOracle

EXAMPLES = examples()


def reliability_of(case):
    return reliability(PathOracle(case["network"], **case["options"]).distribution(), case["d"])


@pytest.mark.parametrize("name", ["deadline-kozyra-bridge", "hops-k4-h2"])
def test_published_values(name):
    assert reliability_of(EXAMPLES[name]) == near(EXAMPLES[name]["published"])


def test_lins_published_quickest_path():
    """To save vectors, an edge's states are merged where they suffice for the same paths."""
    case = EXAMPLES["deadline-lin2003-d8-t9"]
    oracle = PathOracle(case["network"], **case["options"])
    for i, states in enumerate(oracle.states):
        needs = [case["d"] * path.load for path in oracle.paths if i in path.uses]
        oracle.states[i] = merged = Counter()
        for capacity, chance in states.items():
            merged[max((need for need in needs if need <= capacity), default=0)] += chance
    assert reliability(oracle.distribution(), case["d"]) == near(case["published"])


@pytest.mark.parametrize(
    "name",
    [
        "budget-decimal",
        "budget-undo",
        "deadline-pair-avoids-quickest",
        "length-budget",
        "commodities-weights-whole",
        "commodities-ring-divisible",
        "commodities-ring-whole",
    ],
)
def test_values_from_another_program(name):
    assert reliability_of(EXAMPLES[name]) == near(EXAMPLES[name]["R"])


def test_without_limits_it_is_the_maximum_flow():
    rng = random.Random(1)
    budget_only = COMBINATIONS[0] | {"whole_units": False, "budget": True}
    for _ in range(6):
        description, _ = limited(rng, most_vectors=12, **budget_only)
        assert PathOracle(description).distribution() == Oracle(description).distribution()


def test_cases_have_the_limits_asked_for():
    rng = random.Random(2)
    for combination in COMBINATIONS[1::41]:
        description, options = limited(rng, most_vectors=12, **combination)
        oracle = PathOracle(description, **options)
        asked = {name for name, on in combination.items() if on not in (False, "any")}
        assert options.keys() | description.keys() & {"commodities"} == asked
        assert math.prod(map(len, oracle.states)) <= 12
        assert 0 < oracle.d_max() < math.inf
