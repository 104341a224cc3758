"""Boxes, rounding and the sweep's passes: exact when they end, and never wrong before."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cases import assert_bounds_hold, assert_exact, bits, descriptions, grid, near, tangle, utility
from mfncli import Network, solve
from mfncli.engine import _core
from mfncli.engine.allowance import Allowance
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run
from mfncli.methods import rounding, sweep
from mfncli.methods.outcome import Masses
from mfncli.model.question import Question
from oracle import Oracle, reliability


@given(descriptions(), st.sampled_from(["boxes", "rounding"]))
@pytest.mark.slow
def test_agrees_with_brute_force(description, method):
    assert_exact(solve(Network(**description), method=method), Oracle(description).distribution())


@pytest.mark.parametrize("method", ["boxes", "rounding"])
@pytest.mark.parametrize("seed", range(10))
def test_a_few_levels_agree_with_brute_force(method, seed):
    rng = random.Random(seed)
    description = tangle(rng, 300) if seed % 2 else utility(rng, 5, 6, 2)
    distribution = Oracle(description).distribution()
    demands = rng.sample(sorted(distribution), min(1 + seed % 3, len(distribution)))
    result = solve(Network(**description), method=method, demand=map(float, demands))
    assert [(level["R"], level["Q"]) for level in result.levels] == [
        (near(reliability(distribution, d)), near(1 - reliability(distribution, d)))
        for d in sorted(demands)
    ]


def tails(distribution, problem):
    levels = list(range(problem.kernel.most_flow + 1))
    return levels, [float(reliability(distribution, problem.scale.exact_amount(n))) for n in levels]


@pytest.mark.parametrize("seed", range(6))
def test_each_step_on_the_way_encloses_the_truth(seed):
    description = utility(random.Random(seed), 5, 6)
    problem, run = Problem(Question(Network(**description))), Run("", Allowance())
    levels, truth = tails(Oracle(description).distribution(), problem)
    boxes = _core.FlowBoxes(problem.kernel, [], run.control)
    plans = [_core.BoxPlan(mass, mass < 1e-4) for mass in (0.05, 1e-3, 1e-5)]
    searches = [boxes.search(plan, run.control) for plan in plans]
    assert searches[0].open > searches[-1].open
    pairs = [(Masses(*each.flow.low), Masses(*each.flow.high)) for each in searches]
    pairs += [[rounding._swept(problem, unit, up, run)[1] for up in (0, 1)] for unit in (7, 50)]
    for low, high in pairs:
        for lower, known, upper in zip(
            low.tails(levels)[0], truth, high.tails(levels)[0], strict=True
        ):
            assert lower - 1e-13 <= known <= upper + 1e-13


def test_boxes_have_the_same_bits_at_any_thread_count():
    network = Network(**grid(3, 4, [0.1, 0.2, 0.7]))
    one, two = (solve(network, method="boxes", threads=n) for n in (1, 2))
    assert bits(one) == bits(two)
    assert one.R.tolist() == [near(value) for value in solve(network, method="sweep").R]


@pytest.mark.parametrize("method", ["boxes", "rounding", "sweep"])
@pytest.mark.slow
def test_bounds_hold_under_any_time_limit(method):
    network = Network(**utility(random.Random(3), 14, 24, 7, 8))
    truth = solve(network, method="sweep")
    for share in (1e-3, 0.05, 0.4):
        result = solve(network, method=method, time_limit=share * truth.seconds)
        assert_bounds_hold(result, truth)
        assert (result.status == "exact") == (result.stopped_by is None)


def test_passes_of_the_likeliest_tables_enclose_the_truth():
    problem = Problem(Question(Network(**grid(6, 6, [0.01, 0.04, 0.95]))))
    run = Run("", Allowance(time_limit=0.1))
    truth = sweep.solve(problem, Run("", Allowance()))
    found = sweep.Sweeper(problem).sweep(run, exact_seconds=0)
    levels = list(range(5))
    for lower, known, upper in zip(
        found.ranges(levels).lower,
        truth.ranges(levels).lower,
        found.ranges(levels).upper,
        strict=True,
    ):
        assert lower - 1e-13 <= known <= upper + 1e-13


def test_boxes_keep_the_digits_of_a_rare_state_between_likely_ones():
    edges = [
        {"from": 1, "to": 2, "states": {0: "0.5", 1: "1e-12", 2: "0.499999999999"}},
        {"from": 2, "to": 3, "states": {0: 0.5, 2: 0.5}},
        {"from": 1, "to": 3, "states": {0: 0.5, 5: 0.5}},
    ]
    assert solve(Network(edges), method="boxes").level(1)["r"] == near(2.5e-13)
