"""F as the user's own function."""

import gc
import math
import os
import random
import signal
import subprocess
import sys
import time
import weakref
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import mfncli
from cases import assert_bounds_hold, assert_exact, bits, grid, near, tangle, utility
from mfncli import InputError, Network, solve, study
from mfncli.engine import _core
from mfncli.engine.lowering import Problem
from mfncli.model.question import Question
from oracle import Oracle, reliability

SEEDS = range(int(os.environ.get("MFNCLI_TEST_SEEDS", "8")))
THREE = [0.1, 0.2, 0.7]


class Counted:
    def __init__(self, function):
        self.function, self.vectors = function, []

    def __call__(self, x):
        self.vectors.append(x)
        return self.function(x)

    def calls(self):
        assert len(set(self.vectors)) == len(self.vectors)
        return len(self.vectors)


def parallel(count, states=THREE):
    return Network([(1, 2)] * count, states=states)


def paths_of(description):
    """The maximum flow over undirected edges of whole capacities."""
    steps = {}
    for i, (u, v) in enumerate(description["edges"]):
        steps.setdefault(u, []).append((v, 2 * i))
        steps.setdefault(v, []).append((u, 2 * i + 1))

    def count(x):
        room, total = [capacity for capacity in x for _ in range(2)], 0
        while True:
            paths, queue = {description["source"]: ()}, [description["source"]]
            for u in queue:
                for v, arc in steps[u]:
                    if room[arc] and v not in paths:
                        paths[v] = (*paths[u], arc)
                        queue.append(v)
            if description["sink"] not in paths:
                return total
            for arc in paths[description["sink"]]:
                room[arc] -= 1
                room[arc ^ 1] += 1
            total += 1

    return count


def random_monotone(rng, oracle):
    """The sum or the best of some rewards, each for meeting a few thresholds."""
    own = oracle.states[: len(oracle.arcs)]
    rewards = []
    for _ in range(rng.randint(1, 8)):
        places = rng.sample(range(len(own)), rng.randint(1, 3))
        rewards.append((rng.randint(1, 9), [(i, float(rng.choice([*own[i]]))) for i in places]))
    join = rng.choice([sum, max])
    return lambda x: join(n * all(x[i] >= least for i, least in needs) for n, needs in rewards)


def brute_force(description, function):
    oracle, chances = Oracle(description), Counter()
    oracle.flow_between = lambda source, sink, x: function(tuple(map(float, x)))
    for _, chance, value in oracle.vectors():
        chances[value] += chance
    return chances


def with_risks(description, rng):
    names = [f"edge a{i + 1}" for i in range(len(description["edges"]))] + ["node 1"]
    risks = [
        {"name": f"r{i}", "probability": rng.choice([0.1, 0.5, 0, 1]), "hits": rng.sample(names, 2)}
        for i in range(2)
    ]
    return {**description, "risks": risks}


@pytest.mark.parametrize("seed", SEEDS)
def test_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    for description in (
        tangle(rng, most_vectors=150),
        with_risks(tangle(rng, most_vectors=50), rng),
        with_risks(utility(rng, nodes=3, edges=3, plants=2, towns=1), rng),
    ):
        function = random_monotone(rng, Oracle(description))
        network, truth = Network(**description), brute_force(description, function)
        counted = Counted(function)
        assert_exact(solve(network, criterion=counted), truth)
        assert counted.calls()
        demands = sorted({rng.choice([*truth]), rng.randint(1, 12) - 0.5})
        found = solve(network, criterion=function, demand=demands)
        assert found.R.tolist() == [near(reliability(truth, demand)) for demand in demands]


@pytest.mark.parametrize("method", ["auto", "boxes"])
def test_the_scenarios_of_a_study_share_their_calls(method):
    def described(first):
        edges = [
            {"from": 1, "to": 2, "states": states} for states in (first, *[{1: 0.5, 3: 0.5}] * 3)
        ]
        risks = [{"name": "flood", "probability": 0.1, "hits": ["edge a1", "edge a2"]}]
        return {"edges": edges, "source": 1, "sink": 2, "risks": risks}

    def function(x):
        return int(min(x[0] + x[1], 2 * x[2] + x[3]))

    rows, counted = (
        [{2: 0.5, 5: 0.5}, {0: 0.25, 1: 0.75}, {4: 1}, {2: 0.1, 5: 0.9}],
        Counted(function),
    )
    scenarios = [{"a1": states} for states in rows]
    found = study(
        Network(**described(rows[0])), scenarios=scenarios, criterion=counted, method=method
    )
    for states, result in zip(rows, found.results, strict=True):
        assert_exact(result, brute_force(described(states), function))
    assert counted.calls()


def test_importance_in_two_out_of_three():
    edges = [{"from": 1, "to": 2, "states": [1 - p, p]} for p in (0.5, 0.75, 0.875)]
    found = mfncli.importance(Network(edges), 1, criterion=lambda x: sum(x) >= 2)
    # An edge decides when just one of the other two works.
    assert [part.birnbaum for part in found.components] == [near(0.3125), near(0.5), near(0.5)]


def test_the_vector_is_in_the_users_units():
    edges = [{"from": 1, "to": 2, "capacity": 0.25}, {"from": 2, "to": 3, "capacity": math.inf}]
    risks = [{"name": "flood", "probability": 0.5, "hits": ["a2"]}]
    counted = Counted(min)
    solve(Network(edges, nodes={2: {"capacity": 1500}}, risks=risks), criterion=counted)
    assert counted.vectors == [(0.25, math.inf, 1500), (0.25, 0, 1500)]
    assert {type(capacity) for x in counted.vectors for capacity in x} == {float}


def test_a_maximum_flow_takes_few_calls():
    description = grid(3, 3, THREE)
    network, every, one = Network(**description), *(Counted(paths_of(description)) for _ in "ab")
    found, plain = solve(network, criterion=every), solve(network)
    assert found.d.tolist() == plain.d.tolist()
    assert found.r == pytest.approx(plain.r, rel=1e-12)
    assert found.expected_flow == near(plain.expected_flow)
    assert solve(network, criterion=one, demand=2).R[0] == near(plain.R[2])
    assert one.calls() < 900 < every.calls() < 1600  # of 531,441


@pytest.mark.parametrize(
    ("count", "function", "most"),
    [(30, min, 100), (30, max, 700), (12, lambda x: sum(x) > 20, 2500)],
)
def test_calls_follow_the_minimal_and_maximal_vectors(count, function, most):
    counted = Counted(function)
    assert solve(parallel(count), criterion=counted).status == "exact"
    assert counted.calls() < most


def test_a_value_for_every_vector():
    counted = Counted(lambda x: sum(capacity * 3**i for i, capacity in enumerate(x)))
    found = solve(parallel(6), criterion=counted)
    assert len(found.d) == counted.calls() == 3**6
    assert found.expected_flow == near(1.6 * (3**6 - 1) / 2)


def test_sampling_learns_the_paths_of_a_reliable_network():
    description = grid(6, 6, [0.02, 0.98])
    network, counted = Network(**description), Counted(paths_of(description))
    found = solve(network, criterion=counted, method="sample", samples=20_000, demand=1)
    assert found.ci_low[0] <= solve(network, demand=1).R[0] <= found.ci_high[0]
    assert counted.calls() < 2500


def test_samples_list_the_values_that_occur():
    network, options = parallel(7), {"criterion": sum, "method": "sample", "samples": 3000}
    found, truth = solve(network, **options), solve(network)
    assert set(found.d) <= set(truth.d)
    assert found.expected_flow == pytest.approx(truth.expected_flow, rel=0.02)
    assert bits(solve(network, threads=3, **options)) == bits(found)


def test_threads_take_turns_and_share_what_they_learn():
    def sampled(threads):
        inside = []

        def function(x):
            inside.append(x)
            time.sleep(0)
            assert [inside.pop()] == [x, *inside]
            return sum(x)

        counted, control = Counted(function), _core.Control(threads, 60, 2**30)
        problem = Problem(Question(parallel(6), criterion=counted))
        job = _core.RepairSampling(problem.kernel, [], 1, None, control)
        results = job.run(0, 30, control).results
        assert counted.calls()
        return [result.__getstate__() for result in results]

    assert sampled(4) == sampled(1)


@pytest.mark.parametrize(
    "kind", [bool, int, Fraction, Decimal, np.bool_, np.uint8, np.float32, np.float64, np.array]
)
def test_any_real_number_will_do(kind):
    found = solve(parallel(2), criterion=lambda x: kind(int(min(x) > 0)))
    assert found.d.tolist() == [0, 1]
    assert found.R[1] == near(0.81)


@pytest.mark.parametrize("size", [1e-30, 1, 1e30])
def test_noise_neither_splits_a_value_nor_falls(size):
    def noisy(x):
        return (x[0] * 0.1 + x[1] * 0.1 + x[2] * 0.1 - 1e-16 * (x[3] + 1)) * size

    found = solve(parallel(4), criterion=noisy)
    assert found.d == pytest.approx([0.1 * i * size for i in range(7)], rel=1e-12, abs=0)
    assert solve(parallel(4), criterion=noisy, demand=0.1 * 6 * size).R[0] == near(0.7**3)


def test_noise_may_tip_the_rounding():
    found = solve(parallel(2), criterion=lambda x: x[0] * 1.000000000005 - 1e-15 * (x[1] - 1))
    assert found.reliability(0.5) == near(0.9)


def test_a_demand_that_is_just_met():
    found = solve(parallel(1), criterion=lambda x: x[0] / 3, demand=[1 / 3, 2 / 3])
    assert found.R.tolist() == [near(0.9), near(0.7)]
    assert solve(parallel(1), criterion=lambda x: np.float32(0.7 * x[0]), demand=1.4).R[0] == 0.7


@pytest.mark.parametrize("bad", [None, math.nan, math.inf, -1, "1", 1j, [1], Decimal("sNaN")])
def test_anything_else_is_refused(bad):
    with pytest.raises(InputError, match=r"must return a finite .* at \(a1=1, a2=2\)"):
        solve(parallel(2), criterion=lambda x: bad if x == (1, 2) else sum(x))
    with pytest.raises(InputError, match="must return a finite"):
        solve(parallel(20), criterion=lambda x: bad)


def test_a_long_vector_is_abridged():
    with pytest.raises(InputError, match=r"None at \(a7=1\), with any others at their best"):
        solve(parallel(50), criterion=lambda x: None if (x[6], sum(x)) == (1, 99) else min(x))
    with pytest.raises(InputError, match=r"0 at \(a1=0, .*, and 38 more\) and -100 at \(a1=2, "):
        solve(parallel(50), criterion=lambda x: -sum(x))


@pytest.mark.parametrize("states", [THREE, [0.25] * 4])
@pytest.mark.parametrize("demand", [None, 1, 50])
@pytest.mark.parametrize(
    "function",
    [
        lambda x: x[0] % 2,
        lambda x: x[0] == 1,
        lambda x: sum(x) % 2,
        lambda x: 0 < max(x) < 2,
        lambda x: 20 - sum(x),
        lambda x: sum(x) - 2 * x[4] + 6,
        lambda x: 1e200 if x[0] == 1 else 1,
    ],
)
def test_a_blatant_fall_is_never_answered(function, demand, states):
    with pytest.raises(InputError, match=r"falls as a capacity rises.*monotone"):
        solve(parallel(5, states), criterion=function, demand=demand)


def test_a_fall_shows_where_the_vectors_differ():
    with pytest.raises(
        InputError, match=r"is 3\.5 at \(a\d=1\) and 3 at \(a\d=2\), with the other"
    ):
        solve(parallel(3), criterion=lambda x: 3.5 if x == (0, 1, 1) else sum(x))


@pytest.mark.parametrize("kind", [KeyError, StopIteration, KeyboardInterrupt, MemoryError])
@pytest.mark.parametrize("call", [1, 4, 60])
@pytest.mark.parametrize(
    "ask",
    [
        lambda function: solve(parallel(5), criterion=function),
        lambda function: solve(parallel(5), criterion=function, method="sample"),
        lambda function: study(parallel(5), criterion=function, vary="all=0.5:0.9:2"),
    ],
)
def test_its_exceptions_are_passed_on(ask, call, kind):
    error = kind()

    def failing(x):
        if len(counted.vectors) == call:
            raise error
        return sum(x)

    counted = Counted(failing)
    with pytest.raises(kind) as raised:
        ask(counted)
    assert raised.value is error
    assert error.__context__ is None
    assert raised.traceback[-1].name == "failing"
    assert counted.calls() == call


def test_it_may_call_mfncli():
    def nested(x):
        return solve(parallel(1), criterion=lambda y: y[0] * sum(x)).d_max / 2

    assert solve(parallel(3), criterion=nested).expected_flow == near(4.8)


def test_nothing_keeps_it_alive():
    function = Counted(sum)
    alive, result = weakref.ref(function), solve(parallel(3), criterion=function)
    del function
    assert alive() is None
    assert result.status == "exact"

    function = Counted(sum)
    alive, function.study = (
        weakref.ref(function),
        study(parallel(3), criterion=function, vary="all=0.5:0.9:2"),
    )
    del function
    gc.collect()
    assert alive() is None


@pytest.mark.parametrize("method", ["boxes", "sample"])
def test_a_slow_function_ends_in_time(method):
    network, counted = parallel(12), Counted(lambda x: time.sleep(0.01) or sum(x))
    found = solve(network, criterion=counted, method=method, time_limit=0.15)
    assert found.stopped_by == "time"
    assert counted.calls() <= 22
    assert_bounds_hold(found, solve(network))


def test_ctrl_c_keeps_what_is_known():
    def interrupting(x):
        if len(counted.vectors) == 100:
            os.kill(os.getpid(), signal.SIGINT)
        time.sleep(0.01 * (len(counted.vectors) >= 100))
        return sum(x)

    network, counted = parallel(12), Counted(interrupting)
    with pytest.raises(mfncli.Interrupted) as raised:
        solve(network, criterion=counted)
    assert_bounds_hold(raised.value.result, solve(network))


def test_what_cannot_go_with_it(tmp_path):
    with pytest.raises(InputError, match=r"checkpoint: .* still the same"):
        solve(parallel(2), criterion=sum, checkpoint=tmp_path / "run.ckpt")
    assert not any(tmp_path.iterdir())
    with pytest.raises(InputError, match="can't go with a client"):
        solve(parallel(2), criterion=sum, client=object())


@pytest.mark.slow
def test_it_is_imported_only_when_given():
    code = "import mfncli, sys; mfncli.solve(mfncli.Network([(1, 2)], states=[0.5, 0.5])); "
    code += "sys.exit('mfncli.engine.rules' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
