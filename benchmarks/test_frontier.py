"""The sweep where exact answers take seconds.

If MFNCLI_BASELINE holds the path of another version's `mfncli`, that is timed beside this one.
"""

import json
import os
import statistics
import subprocess

import pytest

from cases import complete, grid
from measuring import MFNCLI, measure

THREE, FIVE = [0.05, 0.15, 0.8], [0.05, 0.1, 0.15, 0.3, 0.4]
BASELINE = os.environ.get("MFNCLI_BASELINE")

# A network, its options, and one R_d as version 0.1 gives it.
SECONDS_LONG = {
    "grid7x7-three": (grid(7, 7, THREE), [], 3, 0.757859065983129),
    "grid6x6-five": (grid(6, 6, FIVE), [], 5, 0.562613103370679),
    "k9-three": (complete(9, THREE), [], 11, 0.9560252777395566),
    "grid12x12-two": (grid(12, 12, [0.1, 0.9]), ["-d", "1"], 1, 0.9756616302703546),
}
FARTHEST = {"grid8x8-three": grid(8, 8, THREE), "k8-five": complete(8, FIVE)}


def solve(program, folder, description, *options):
    path = folder / "network.json"
    path.write_text(json.dumps(description))
    command = [program, "solve", path, "--format=json", *options]
    return json.loads(subprocess.run(command, capture_output=True, check=False).stdout)


def least_seconds(program, folder, name, rounds):
    description, options, demand, expected = SECONDS_LONG[name]
    runs = [solve(program, folder, description, "--method=sweep", *options) for _ in range(rounds)]
    for run in runs:
        (level,) = (level for level in run["levels"] if level["d"] == demand)
        assert (run["status"], level["R"]) == ("exact", pytest.approx(expected, abs=1e-11))
    return min(run["seconds"] for run in runs)


def test_beside_the_baseline(benchmark, report, tmp_path):
    def time_each():
        return {name: least_seconds(MFNCLI, tmp_path, name, rounds=3) for name in SECONDS_LONG}

    gains = []
    for name, seconds in measure(benchmark, time_each, rounds=1)[1].items():
        report(name, f"{seconds:.2f} s")
        if BASELINE:
            gains.append(least_seconds(BASELINE, tmp_path, name, rounds=2) / seconds)
            report("  against the baseline", f"{gains[-1]:.1f} times")
    if gains:
        report("their geometric mean", f"{statistics.geometric_mean(gains):.1f} times", "2")


@pytest.mark.parametrize("name", FARTHEST)
def test_farthest(benchmark, report, tmp_path, name):
    _, found = measure(benchmark, lambda: solve(MFNCLI, tmp_path, FARTHEST[name]), rounds=1)
    sampling = "--method=sample", "--samples=2000000", "--confidence=0.99999"
    estimate = solve(MFNCLI, tmp_path, FARTHEST[name], *sampling)
    assert found["status"] == "exact"
    for level, estimated in zip(found["levels"], estimate["levels"], strict=True):
        assert estimated["ci_low"] <= level["R"] <= estimated["ci_high"]
    report(name, f"{found['seconds']:.1f} s", "60 s")
