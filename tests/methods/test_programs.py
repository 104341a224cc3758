"""Questions that take a search for paths or a solver, where floats or shortcuts would go wrong."""

import os
import random
import signal
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import pytest

import mfncli
from limit_cases import limited
from mfncli import InputError, Network
from mfncli.engine import _core
from mfncli.engine.rules.programs import guide, highs, integers, solver
from mfncli.model import limits
from oracle import reliability
from path_oracle import PathOracle


def goods(*ends, **fields):
    return [
        {"name": f"k{k}", "source": source, "sink": sink, "demand": 1, **fields}
        for k, (source, sink) in enumerate(ends)
    ]


def ring(states, **fields):
    """Two commodities cross. They fit in halves where they don't in whole units."""
    edges = [{"from": i, "to": (i + 1) % 4, "states": states, **fields} for i in range(4)]
    return {"edges": edges, "directed": False, "commodities": goods((0, 2), (1, 3))}


def k23(states):
    """With capacities of 1 every cut allows 4 in all, but only 3 fit."""
    edges = [{"from": hub, "to": node, "states": states} for hub in "uv" for node in "abc"]
    return {"edges": edges, "directed": False, "commodities": goods("ab", "bc", "ca", "uv")}


def grid(n, states, **rest):
    steps = [(i, i + 1) for i in range(n * n) if (i + 1) % n]
    steps += [(i, i + n) for i in range(n * n - n)]
    edges = [{"from": u, "to": v, "lead_time": 1, "states": states} for u, v in steps]
    return {"edges": edges, "directed": False, **rest}


def solve(description, **options):
    return mfncli.solve(Network(**description), **{"method": "boxes", **options})


def assert_as_oracle(description, **options):
    """At each value of F, to ten decimals, and just above it."""
    truth = PathOracle(description, **options).distribution()
    demands = [Decimal(int(flow * 10**10) + above) / 10**10 for flow in truth for above in (0, 1)]
    result = solve(description, demand=demands, **options)
    assert result.d_max == pytest.approx(max(truth), rel=1e-12)
    for demand in demands:
        assert result.level(demand)["R"] == pytest.approx(reliability(truth, Fraction(demand)))
    mean = sum(flow * chance for flow, chance in truth.items())
    assert solve(description, reliability=0.5, **options).expected_flow == pytest.approx(mean)


@pytest.fixture
def queries(monkeypatch):
    """The levels that reach the solver."""
    levels, decide = [], solver.Solver.__call__

    def count(self, query):
        levels.append(query.level)
        return decide(self, query)

    monkeypatch.setattr(solver.Solver, "__call__", count)
    return levels


def test_a_level_on_the_limit_is_met_and_a_hair_above_it_is_not():
    result = solve(k23({0: 0.5, 1: 0.5}), demand=["3", "3.00000000001"])
    assert result.d_max == 3
    assert list(result.R) == [0.5**6, 0]


def test_a_capacity_that_is_short_by_a_hair_is_too_small():
    assert list(solve(k23({0.99999999999: 0.5, 1: 0.5}), demand=3).R) == [0.5**6]


@pytest.mark.parametrize(("budget", "d_max"), [("0.8", 4), ("0.799999999", 2)])
def test_whole_units_that_are_over_the_budget_by_a_hair_do_not_fit(budget, d_max):
    assert solve(ring({2: 1}, cost=0.1), budget=budget, whole_units=True).d_max == d_max


@pytest.mark.parametrize("size", [1, 3, 1_000_000_001])
def test_an_odd_ring_loses_a_whole_unit_however_large(size):
    assert solve(ring({size: 1})).d_max == 2 * size
    assert solve(ring({size: 1}), whole_units=True).d_max == 2 * size - 2


@pytest.mark.parametrize("field", ["states", "cost", "weight", "demand"])
def test_a_billion_beside_one(field):
    description = k23({1: 1})
    for i, edge in enumerate(description["edges"]):
        edge |= {"cost": 1} | ({"states": {0: 0.5, 1: 0.5}} if i % 2 else {})
    part = description["commodities" if field in ("weight", "demand") else "edges"][0]
    part[field] = {1: 0.5, 10**9: 0.5} if field == "states" else 10**9
    assert_as_oracle(description, budget=7)


def test_two_paths_each_share_a_limited_node_and_a_budget():
    description = grid(3, {1: 1}, commodities=goods((0, 8), (2, 6)))
    description["nodes"] = {4: {"states": {0.5: 0.5, 2: 0.5}}}
    for i, edge in enumerate(description["edges"]):
        edge["cost"] = 1 + i % 3
    assert_as_oracle(description, deadline=5, paths=2, budget=15)


@pytest.mark.parametrize("seed", range(3))
def test_exact_pivots_need_no_help_from_floats(seed, monkeypatch):
    monkeypatch.setattr(guide.Guide, "find_basis", lambda *_: ([], []))
    force = {"commodities": True, "deadline": False, "whole_units": False}
    description, options = limited(random.Random(seed), 8, **force)
    assert_as_oracle(description, **options)


class Unhurried:
    """Stands for a query that has no time limit."""

    def check(self):
        pass

    def should_stop(self):
        return False

    def seconds_left(self):
        return 60


@pytest.mark.parametrize("count", [3, 10**9])
def test_the_last_digit_of_a_long_row_counts(count):
    def counts(spare):
        cheap, dear = 10**30 + 1, 10**30 + 3
        rows = [
            integers.Row({0: -1, 1: -1}, -2 * count),
            integers.Row({0: 1}, count),
            integers.Row({0: cheap, 1: dear}, count * (cheap + dear) + spare),
        ]
        return integers.find_counts(rows, [1, 1], [count, count - 1], Unhurried())

    assert counts(0) == [count, count]
    assert counts(-1) is None


def test_what_the_solver_finds_serves_other_vectors(queries):
    result = solve(k23({0: 0.1, 1: 0.2, 2: 0.7}), demand=4, method="sample", samples=5000)
    assert result.samples == 5000
    assert len(queries) < 100


def test_samples_do_not_depend_on_the_threads():
    description = k23({0: 0.1, 1: 0.2, 2: 0.7})
    options = {"demand": [3, 4], "method": "sample", "samples": 5000}
    one, many = (solve(description, threads=threads, **options) for threads in (1, 3))
    assert list(one.R) == list(many.R)


@pytest.mark.parametrize("paths", [1, 2])
def test_one_commodity_on_few_paths_needs_no_solver_or_list(paths, queries):
    result = solve(grid(12, {3: 1}, source=0, sink=143), deadline=100, paths=paths)
    assert result.d_max == paths * 3 * (100 - 22)
    assert not queries


def test_highs_is_loaded_only_when_needed():
    description = grid(2, [0.5, 0.5], source=0, sink=3)
    code = f"import mfncli, sys; mfncli.solve(mfncli.Network(**{description}), deadline=5, paths=1)"
    subprocess.run(
        [sys.executable, "-c", f"{code}; assert 'highspy' not in sys.modules"], check=True
    )


def test_whole_units_list_paths_only_past_a_limit_and_up_to_another(monkeypatch):
    monkeypatch.setattr(limits, "PROGRAM_ARCS", 3)
    assert solve(ring({3: 1}), whole_units=True).d_max == 4
    monkeypatch.setattr(limits, "LISTED_PATHS", 3)
    with pytest.raises(InputError, match=r"too many, over 3\..*without --whole-units"):
        solve(ring({3: 1}), whole_units=True)


@pytest.mark.parametrize("error", [KeyboardInterrupt, ZeroDivisionError])
def test_errors_pass_through_the_kernel(error, monkeypatch):
    def fail(*_):
        raise error

    monkeypatch.setattr(guide.Guide, "find_basis", fail)
    with pytest.raises(error):
        solve(k23({1: 1}))


def test_a_stop_in_the_solver_leaves_bounds_and_no_guess(queries, monkeypatch):
    description = k23({1: 0.2, 2: 0.8})
    truth = solve(description, demand=5).R[0]
    allowed, find_basis = len(queries) - 1, guide.Guide.find_basis
    queries.clear()

    def stop_at_last(*arguments):
        if len(queries) > allowed:
            raise _core.Stopped(_core.Obstacle.NONE)
        return find_basis(*arguments)

    monkeypatch.setattr(guide.Guide, "find_basis", stop_at_last)
    result = solve(description, demand=5)
    assert result.status == "bounded"
    assert result.lower[0] - 1e-12 <= truth <= result.upper[0] + 1e-12


CROWDED = grid(4, {3: 1}, commodities=goods((0, 15), (3, 12), (1, 14), (4, 11)))


def test_the_time_limit_ends_a_long_integer_program():
    with pytest.raises(InputError, match="time limit is too short to find d_max"):
        solve(CROWDED, deadline=20, paths=2, demand="50%", time_limit=0.3)


def test_a_small_demand_does_not_wait_for_d_max():
    found = solve(CROWDED, deadline=20, paths=2, demand=1, time_limit=1)
    assert (found.status, found.R[0], found.to_dict()["d_max"]) == ("exact", 1, None)


def test_a_demand_that_takes_too_long_is_left_open(monkeypatch):
    def run_out_of_time(*_):
        raise _core.Stopped(_core.Obstacle.NONE)

    monkeypatch.setattr(guide.Guide, "find_basis", run_out_of_time)
    asked = {"deadline": 20, "paths": 2, "demand": 150}
    found = solve(CROWDED, **asked)
    assert (found.status, found.stopped_by) == ("bounded", "time")
    assert (found.lower[0], found.upper[0]) == (0, 1)
    assert mfncli.importance(mfncli.Network(**CROWDED), **asked).status == "bounded"


def test_ctrl_c_ends_a_long_integer_program(monkeypatch):
    run = highs._run_until_stopped

    def press_ctrl_c_meanwhile(model, query):
        once = iter([signal.SIGINT])
        model.cbMipInterrupt.subscribe(lambda _: [os.kill(os.getpid(), each) for each in once])
        run(model, query)

    monkeypatch.setattr(highs, "_run_until_stopped", press_ctrl_c_meanwhile)
    with pytest.raises(KeyboardInterrupt):
        solve(CROWDED, deadline=20, paths=2, demand="max")
