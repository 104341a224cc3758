"""Many scenarios at once, against a loop over `solve`."""

import csv
import json
import random

import pytest

import mfncli
from cases import grid
from measuring import measure, run_measuring_memory, timed

GRID = grid(6, 6, [0.05, 0.15, 0.8])
LOOPED = 100  # scenarios of the loop that are run; each takes as long as the next


def write_table(path, count):
    """Each scenario gives every edge three probabilities of its own."""
    rng = random.Random(count)

    def states():
        down, half = rng.randint(1, 100_000), rng.randint(1, 300_000)
        return ",".join(f"{share / 1e6:.6f}" for share in (down, half, 10**6 - down - half))

    rows = [[states() for _ in GRID["edges"]] for _ in range(count)]
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([[f"a{i + 1}" for i in range(len(rows[0]))], *rows])
    return rows


def network_of(row):
    edges = zip(GRID["edges"], row, strict=True)
    return mfncli.Network([{"from": u, "to": v, "states": states} for (u, v), states in edges])


def test_against_a_loop(benchmark, report, tmp_path):
    rows, network = write_table(path := tmp_path / "many.csv", 1000), mfncli.Network(**GRID)
    seconds, results = measure(benchmark, lambda: mfncli.study(network, scenarios=path).results, 5)
    alone = list(map(network_of, rows[:: len(rows) // LOOPED]))
    loop, expected = timed(lambda: list(map(mfncli.solve, alone)))
    for result, known in zip(results[:: len(rows) // LOOPED], expected, strict=True):
        assert result.status == "exact"
        for key in "rRQ":
            assert getattr(result, key) == pytest.approx(getattr(known, key), rel=1e-12, abs=0)
    times = loop * len(rows) / LOOPED / seconds
    report("6x6 grid: 1,000 scenarios against a loop", f"{times:.0f} times ({seconds:.2f} s)", "40")


def test_ten_times_the_scenarios(benchmark, report, tmp_path):
    network, few, many = mfncli.Network(**GRID), tmp_path / "few.csv", tmp_path / "many.csv"
    write_table(few, 1000)
    write_table(many, 10_000)
    short, _ = timed(lambda: mfncli.study(network, scenarios=few).results, 3)
    long, _ = measure(benchmark, lambda: mfncli.study(network, scenarios=many).results, 2)
    report("6x6 grid: 10,000 scenarios against 1,000", f"{long / short:.1f} times", "12")

    mfncli.save(network, path := tmp_path / "grid.yaml")
    output, megabytes = run_measuring_memory(
        "study", path, "--scenarios", many, "--memory-limit", "256M", "--format", "json"
    )
    assert [result["status"] for result in json.loads(output)["results"]] == ["exact"] * 10_000
    report("6x6 grid: 10,000 scenarios under --memory-limit 256M", f"{megabytes:.0f} MB", "268")
