"""Budgets, deadlines, lengths, hops, commodities and whole units, against an oracle of paths."""

import math
import os
import random
from decimal import Decimal
from fractions import Fraction

import pytest

import mfncli
from cases import bits, near, priced_grid
from limit_cases import COMBINATIONS, examples, limited
from mfncli import Network, solve
from oracle import reliability
from path_oracle import PathOracle

ROUNDS = max(int(os.environ.get("MFNCLI_TEST_SEEDS", "8")) // 8, 1)
SWEPT = [
    {"budget": True},
    {"budget": True, "whole_units": True},
    {"deadline": True},
    {"deadline": True, "whole_units": True, "decimals": False},
    {"deadline": True, "paths": 1},
    {"deadline": True, "paths": 1, "whole_units": True},
]
THIRDS = [0.05, 0.15, 0.8]
NONE = dict.fromkeys(COMBINATIONS[0], False) | {"paths": "any"}


def named(combination):
    return "+".join(key if on is True else f"{key}{on}" for key, on in combination.items() if on)


def written(flow):
    return str(Decimal(flow.numerator) / flow.denominator)


def demands_of(distribution, rng):
    """Some values that F takes, a hair above each, and between them."""
    flows = sorted(map(Fraction, distribution))
    taken = {flows[-1], *rng.sample(flows, min(len(flows), 3))}
    above = {flow * (1 + Fraction(1, 10**9)) for flow in taken}
    return sorted({*taken, *above, Fraction(round(flows[-1] * 3), 4)})


def assert_levels(result, demands, distribution):
    assert result.status == "exact"
    for level, demand in zip(result.levels, demands, strict=True):
        assert level["R"] == near(reliability(distribution, demand))
        assert level["Q"] == near(1 - reliability(distribution, demand))


def assert_importance(found, oracle, vectors, demand):
    for i, (part, states) in enumerate(zip(found.components, oracle.states, strict=True)):
        for (_, met), (capacity, chance) in zip(part.conditional, states.items(), strict=True):
            total = sum(p for x, p, flow in vectors if x[i] == capacity and flow >= demand)
            assert met == near(total / chance, 11)


@pytest.mark.parametrize("turn", range(ROUNDS))
@pytest.mark.parametrize("combination", COMBINATIONS, ids=named)
@pytest.mark.slow
def test_every_combination_agrees_with_the_oracle(combination, turn):
    rng = random.Random(f"{named(combination)} {turn}")
    description, options = limited(rng, most_vectors=36 if turn == 0 else 100, **combination)
    distribution = PathOracle(description, **options).distribution()
    network, demands = Network(**description), demands_of(distribution, rng)

    found = solve(network, demand=map(written, demands), **options)
    assert_levels(found, demands, distribution)
    assert found.d_max == near(max(distribution), 11)

    firm = solve(network, reliability=0.4321, **options).firm_flow
    assert firm == near(max(d for d in distribution if reliability(distribution, d) >= 0.4321), 11)


@pytest.mark.parametrize("turn", range(2 * ROUNDS))
@pytest.mark.parametrize("combination", SWEPT, ids=named)
def test_the_sweep_and_the_boxes_agree_with_the_oracle(combination, turn):
    rng = random.Random(f"swept {named(combination)} {turn}")
    apart = {"terminals": False, **({"demands": False} if "deadline" in combination else {})}
    description, options = limited(rng, **NONE | apart | combination)
    oracle = PathOracle(description, **options)
    vectors, distribution = list(oracle.vectors()), oracle.distribution()
    network, demands = Network(**description), demands_of(distribution, rng)
    for method in ("sweep", "boxes"):
        found = solve(network, demand=map(written, demands), method=method, **options)
        assert_levels(found, demands, distribution)
    demand = Fraction(rng.choice([flow for flow in distribution if flow]))
    found = mfncli.importance(network, written(demand), method="sweep", **options)
    assert_importance(found, oracle, vectors, demand)


@pytest.mark.parametrize("turn", range(2 * ROUNDS))
@pytest.mark.parametrize("limit", ["max_length", "max_hops"])
def test_the_sweep_takes_short_paths_where_one_is_enough(limit, turn):
    rng = random.Random(f"short {limit} {turn}")
    description, options = limited(rng, **NONE | {limit: True, "terminals": False})
    oracle = PathOracle(description, **options)
    demands = [part["demand"] for part in description.get("nodes", {}).values() if "demand" in part]
    least = Fraction(str(min(*demands, *(c for its in oracle.states for c in its if c))))
    found = solve(Network(**description), demand=written(least), method="sweep", **options)
    assert_levels(found, [least], oracle.distribution())


@pytest.mark.parametrize("seed", range(10 * ROUNDS))
def test_importance_samples_and_studies_take_any_limits(seed):
    rng = random.Random(seed)
    description, options = limited(rng, most_vectors=36, **rng.choice(COMBINATIONS))
    oracle, network = PathOracle(description, **options), Network(**description)
    vectors, distribution = list(oracle.vectors()), oracle.distribution()
    demand = Fraction(rng.choice([flow for flow in distribution if flow]))
    truth = reliability(distribution, demand)
    exact = mfncli.importance(network, written(demand), **options)
    assert (exact.status, exact.R) == ("exact", near(truth))
    assert_importance(exact, oracle, vectors, demand)

    sampled = {"method": "sample", "samples": 1500, "confidence": 1 - 1e-9, **options}
    level = solve(network, demand=written(demand), **sampled).levels[0]
    low, high = level["ci_low"] or level["lower"], level["ci_high"] or level["upper"]
    assert low - 1e-12 <= truth <= high + 1e-12
    assert high - low < 0.2
    guessed = mfncli.importance(network, written(demand), **sampled)
    for guess, part in zip(guessed.components, exact.components, strict=True):
        assert getattr(guess, "birnbaum_low", 0) - 1e-12 <= part.birnbaum
        assert part.birnbaum <= getattr(guess, "birnbaum_high", 0) + 1e-12
        for (_, met), (_, known) in zip(guess.conditional, part.conditional, strict=True):
            assert met == pytest.approx(known, abs=0.12)

    edge = rng.randrange(len(description["edges"]))
    rows = [{0: 0.25, 1: 0.75}, {1: 0.5, 3: 0.5}]
    demands = sorted({demand, Fraction(1)})
    scenarios = [{f"a{edge + 1}": row} for row in rows]
    study = mfncli.study(network, scenarios=scenarios, demand=map(written, demands), **options)
    for row, result in zip(rows, study.results, strict=True):
        edges = list(description["edges"])
        ways = ("capacity", "availability", "units")
        edges[edge] = {key: edges[edge][key] for key in edges[edge] if key not in ways}
        edges[edge]["states"] = row
        changed = PathOracle({**description, "edges": edges}, **options).distribution()
        assert_levels(result, demands, changed)
        assert result.d_max == near(max(changed), 11)


@pytest.mark.parametrize(("name", "case"), examples().items(), ids=examples())
def test_the_examples_have_their_known_values(name, case):
    found = solve(Network(**case["network"]), demand=case["d"], **case["options"])
    assert found.status == "exact"
    assert found.R[0] == pytest.approx(case["R"], abs=1e-12)


@pytest.mark.parametrize("seed", range(12 * ROUNDS))
@pytest.mark.usefixtures("slow_d_max")
def test_numbers_as_demands_need_no_d_max(seed):
    rng = random.Random(f"no d_max {seed}")
    wanted = rng.choice(COMBINATIONS) if seed % 2 else NONE | rng.choice(SWEPT)
    description, options = limited(rng, most_vectors=36, **wanted)
    oracle, network = PathOracle(description, **options), Network(**description)
    vectors, distribution = list(oracle.vectors()), oracle.distribution()
    demands = [*demands_of(distribution, rng), 3 * max(distribution)]
    asked = {"demand": list(map(written, demands)), **options}
    found = solve(network, **asked)
    assert_levels(found, demands, distribution)
    assert found.to_dict()["d_max"] == near(max(distribution), 9)  # since a demand passes it
    for demand in demands:
        cut_off = solve(network, demand=written(demand), **options)
        assert_levels(cut_off, [demand], distribution)
        assert math.isnan(cut_off.d_max) or cut_off.d_max == near(max(distribution), 9)
    sampled = solve(network, method="sample", samples=300, confidence=1 - 1e-9, **asked)
    for level, demand in zip(sampled.levels, demands, strict=True):
        low, high = level["ci_low"] or level["lower"], level["ci_high"] or level["upper"]
        assert low - 1e-12 <= reliability(distribution, demand) <= high + 1e-12
    for demand in (demands[0], demands[-1]):
        found = mfncli.importance(network, written(demand), **options)
        assert_importance(found, oracle, vectors, demand)


def test_one_commodity_is_swept_between_its_own_ends():
    edges = [{"from": 1, "to": 2, "lead_time": 1}, {"from": 2, "to": 3, "lead_time": 1}]
    goods = [{"source": 3, "sink": 2, "demand": 3, "weight": 2}]
    found = solve(Network(edges, states=[0.1, 0.2, 0.7], commodities=goods), deadline=4)
    assert (found.method, found.d_max, found.R[0]) == ("sweep", 3, near(0.7))


@pytest.mark.parametrize("most", [9, 5000])
@pytest.mark.parametrize(("limit", "times", "demand"), [("budget", 8, 3), ("deadline", 4, 4)])
def test_the_sweep_agrees_with_the_boxes_on_wider_frontiers(limit, times, demand, most):
    network = Network(**priced_grid(random.Random(most), 3, 3 + (most == 9), THIRDS, most))
    asked = {limit: times * most, "demand": demand * (most // 2 if limit == "deadline" else 1)}
    swept, boxed = (solve(network, method=method, **asked) for method in ("sweep", "boxes"))
    assert swept.status == boxed.status == "exact"
    assert 0 < swept.R[0] == near(boxed.R[0])
    assert swept.R[0] < solve(network, demand=demand).R[0] or limit == "deadline"


@pytest.mark.parametrize("method", ["sweep", "boxes", "sample"])
@pytest.mark.parametrize("limits", [{"budget": 70}, {"deadline": 30}])
def test_the_same_bits_on_any_threads(method, limits):
    network = Network(**priced_grid(random.Random(1), 3, 3, THIRDS))
    asked = {"method": method, "demand": 3, **limits, "samples": 9000}
    assert bits(solve(network, threads=1, **asked)) == bits(solve(network, threads=3, **asked))


@pytest.mark.parametrize("method", ["sweep", "boxes"])
def test_bounds_hold_when_a_run_is_cut_short(method):
    network = Network(**priced_grid(random.Random(2), 5, 5, THIRDS))
    asked = {"budget": 130, "demand": 3}
    whole = solve(network, method="sweep", **asked)
    cuts = [solve(network, method=method, time_limit=whole.seconds / n, **asked) for n in (2, 10)]
    assert (whole.status, cuts[-1].status) == ("exact", "bounded")
    for cut in cuts:
        assert cut.lower[0] - 1e-14 <= whole.R[0] <= cut.upper[0] + 1e-14
