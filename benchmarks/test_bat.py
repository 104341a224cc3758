"""BAT on the paper's twelve, beside a plain loop."""

import json
import os
import subprocess

import pytest

import mfncli
from measuring import HERE, MFNCLI, measure, run_measuring_memory, timed, worst_error

TWELVE = mfncli.load_suite(HERE / "twelve.yaml")
NETWORK = {entry.id: entry for entry in TWELVE.entries}
# The baseline would need most of an hour for all twelve. Its rate is taken on these, which are
# small, and so its fastest.
BASELINE_IDS = [2, 3, 4]


@pytest.fixture(scope="module")
def baseline_rate(tmp_path_factory):
    program = tmp_path_factory.mktemp("baseline") / "baseline"
    compiler = os.environ.get("CXX", "c++")
    flags = ["-O3", "-std=c++17", "-march=native"]
    subprocess.run([compiler, *flags, HERE / "baseline.cpp", "-o", program], check=True)
    seconds = vectors = 0
    for entry in map(NETWORK.get, BASELINE_IDS):
        network = entry.network
        text = f"{network.n} {network.m} " + " ".join(f"{e.tail} {e.head}" for e in network.edges)
        took, output = timed(
            lambda text=text: subprocess.check_output(program, input=text.encode())
        )
        r = list(map(float, output.split()))
        assert all(abs(sum(r[int(d) :]) - value) < 1e-12 for d, value in entry.expect.items())
        seconds, vectors = seconds + took, vectors + 5**network.m
    return vectors / seconds


def test_the_twelve(benchmark, report, baseline_rate):
    seconds, results = measure(benchmark, lambda: mfncli.run_suite(TWELVE), rounds=20)
    error = max(worst_error(NETWORK[row.id], row.result) for row in results.rows)
    assert error <= 1e-12
    rate = sum(row.result.vectors for row in results.rows) / seconds
    report("baseline, vectors a second", f"{baseline_rate:.3g}")
    report("the twelve", f"{seconds:.3f} s", "about 0.1 s")
    report("the twelve, vectors covered a second", f"{rate:.3g}")
    report("the twelve, against the baseline", f"{rate / baseline_rate:,.0f} times", "30,000")
    report("the twelve, worst error", f"{error:.0e}", "1e-12")


def test_vector_by_vector(benchmark, report, baseline_rate):
    entry = NETWORK[9]

    def solve(threads):
        return mfncli.solve(entry.network, method="bat", block=0, threads=threads)

    one, _ = timed(lambda: solve(1), rounds=2)
    two, result = measure(benchmark, lambda: solve(2), rounds=2)
    assert worst_error(entry, result) <= 1e-12
    rate = result.vectors_from_x_fc / two
    report("--block 0, vectors a second", f"{rate:.3g}")
    report("--block 0, against the baseline", f"{rate / baseline_rate:.1f} times", "8")
    report("--block 0, two threads against one", f"{one / two:.2f} times ({one:.1f} s)", "1.7")


def test_blocks_on_two_threads(benchmark, report):
    """Network 6 with four of its edges doubled: 5^18 vectors."""
    edges = [(edge.tail, edge.head) for edge in NETWORK[6].network.edges]
    network = mfncli.Network(edges + edges[::4], states=[0.2] * 5)
    one, _ = timed(lambda: mfncli.solve(network, method="bat", threads=1), rounds=2)
    two, result = measure(benchmark, lambda: mfncli.solve(network, method="bat", threads=2), 2)
    assert abs(result.R - mfncli.solve(network, method="sweep").R).max() <= 1e-12
    report("blocks, two threads against one", f"{one / two:.2f} times ({one:.1f} s)", "1.7")


def test_peak_memory(benchmark, report):
    arguments = "suite", HERE / "twelve.yaml", "--format=json"
    _, (output, peak) = measure(benchmark, lambda: run_measuring_memory(*arguments), rounds=1)
    assert [result["failures"] for result in json.loads(output)["results"]] == [[]] * 12
    report("the twelve, peak memory", f"{peak:.0f} MB", "300 MB")


def test_whole_process(benchmark, report, tmp_path):
    path = tmp_path / "bridge.yaml"
    path.write_text(mfncli.example("bridge"))
    seconds, output = measure(
        benchmark, lambda: subprocess.check_output([MFNCLI, "solve", path]), 10
    )
    assert b"0.9604198125" in output
    report("mfncli solve bridge.yaml, whole process", f"{seconds:.3f} s", "0.3 s")
