"""The sweep on networks far past enumeration."""

import json

import pytest

import mfncli
from cases import FIFTHS, grid
from measuring import HERE, entries, measure, run_measuring_memory, timed, worst_error

REACH = entries("reach")


def sweep(network, **options):
    return mfncli.solve(network, method="sweep", **options)


@pytest.mark.parametrize("name", REACH)
def test_reach(benchmark, report, name):
    entry = REACH[name]
    seconds, result = measure(benchmark, lambda: sweep(entry.network), rounds=3)
    assert result.status == "exact"
    if entry.expect:
        assert worst_error(entry, result) <= 1e-11
    else:
        estimate = mfncli.solve(entry.network, method="sample", samples=10**6, confidence=0.99999)
        assert all((estimate.ci_low <= result.R) & (estimate.ci_high >= result.R))
    report(name, f"{seconds:.3f} s", "" if entry.expect else "60 s")


def test_each_of_the_twelve(benchmark, report):
    twelve = entries("twelve").values()

    def solve_each():
        return [timed(lambda entry=entry: sweep(entry.network), rounds=5) for entry in twelve]

    _, runs = measure(benchmark, solve_each, rounds=1)
    assert max(map(worst_error, twelve, [result for _, result in runs])) <= 1e-12
    report(
        "the slowest of the twelve, by sweep",
        f"{1000 * max(run[0] for run in runs):.1f} ms",
        "10 ms",
    )


def test_time_grows_with_length(benchmark, report):
    short, _ = timed(lambda: sweep(REACH["grid3x100-five"].network), rounds=5)
    network = mfncli.Network(**grid(3, 1000, FIFTHS))
    long, result = measure(benchmark, lambda: sweep(network), rounds=3)
    # Past the ends, each further column multiplies R_1 by the same factor.
    r50, r100 = (sweep(mfncli.Network(**grid(3, n, FIFTHS)), demand=1).R[0] for n in (50, 100))
    assert result.R[1] == pytest.approx(r100 * (r100 / r50) ** 18, rel=1e-9)
    report("a 3x1000 grid against 3x100", f"{long / short:.1f} times", "12")


def test_one_level(benchmark, report):
    entry = REACH["grid6x6-three"]
    every, _ = timed(lambda: sweep(entry.network), rounds=3)
    one, result = measure(benchmark, lambda: sweep(entry.network, demand=3), rounds=3)
    assert abs(result.R[0] - entry.expect[3]) <= 1e-11
    report("grid6x6-three, -d 3 against all levels", f"{every / one:.1f} times as fast")


def test_peak_memory(benchmark, report):
    arguments = "suite", HERE / "reach.yaml", "--format=json"
    _, (output, peak) = measure(benchmark, lambda: run_measuring_memory(*arguments), rounds=1)
    assert {result["status"] for result in json.loads(output)["results"]} == {"exact"}
    report("all of reach.yaml, peak memory", f"{peak:.0f} MB", "1 GB")


@pytest.mark.parametrize(("name", "demand"), [("grid4x8-five", 4), ("grid6x6-three", 3)])
def test_importance(benchmark, report, name, demand):
    entry = REACH[name]
    one, _ = timed(lambda: sweep(entry.network, demand=demand), rounds=3)
    every, found = measure(benchmark, lambda: mfncli.importance(entry.network, demand), rounds=3)
    for part, (_, states) in zip(found.components, entry.network.components, strict=True):
        total = sum(
            p * value for p, (_, value) in zip(states.probabilities, part.conditional, strict=True)
        )
        assert abs(total - entry.expect[demand]) <= 1e-11
    report(f"{name}, importance against one solve", f"{every / one:.1f} times", "4")
