"""d-MPs and d-MCs."""

import pytest

import mfncli
from cases import FIFTHS, grid
from measuring import entries, measure, timed


def test_counting_paths(benchmark, report):
    network = entries("published")["random_dag_n8_m16_s22"].network
    seconds, counts = measure(benchmark, lambda: mfncli.count_vectors(network), rounds=10)
    assert sum(counts.values()) == 291_839
    report("the 291,839 d-MPs of random_dag_n8_m16_s22, counted", f"{seconds:.3f} s", "0.1 s")


@pytest.mark.parametrize(("kind", "few"), [("mp", 20_000), ("mc", 1000)])
def test_time_follows_the_output(benchmark, report, kind, few):
    network = mfncli.Network(**grid(6, 6, FIFTHS))
    short, _ = timed(lambda: mfncli.count_vectors(network, 3, kind, limit=few), rounds=2)
    long, counts = measure(
        benchmark, lambda: mfncli.count_vectors(network, 3, kind, limit=10 * few), 1
    )
    assert counts == {3: 10 * few}
    report(f"6x6 grid, ten times as many d-{kind.upper()}s", f"{long / short:.1f} times the time")
