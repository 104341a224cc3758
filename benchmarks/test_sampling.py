"""Estimates, each within ten seconds and 2 GB."""

import random

import networkx as nx
import pytest

import mfncli
from cases import RARE, grid
from measuring import entries, measure, timed

REACH = entries("reach")
LIMITS = {"time_limit": 10, "memory_limit": "2G"}


def relative_margin(result):
    """Half the widest 99% interval, beside its Q."""
    return max((result.Q_ci_high - result.Q_ci_low)[1:] / result.Q[1:]) / 2


@pytest.mark.parametrize("name", ["rare-lattice", "rare-dodecahedron"])
def test_rare_failures(benchmark, report, name):
    network = REACH[name].network
    seconds, result = measure(
        benchmark, lambda: mfncli.solve(network, method="sample", **LIMITS), 1
    )
    error = max(abs(result.Q[1:] / mfncli.solve(network, method="sweep").Q[1:] - 1))
    assert error <= 2 * relative_margin(result)
    report(f"{name}, worst relative error of Q ({seconds:.0f} s)", f"{error:.2%}", "1%")
    report(f"{name}, widest 99% margin of Q", f"{relative_margin(result):.2%}")


def test_rare_failures_on_a_wide_grid(benchmark, report):
    network = mfncli.Network(**grid(12, 12, RARE))
    _, result = measure(benchmark, lambda: mfncli.solve(network, method="sample", **LIMITS), 1)
    # The corners decide, so a small grid has the same Q to four digits.
    error = max(abs(result.Q[1:] / mfncli.solve(REACH["rare-lattice"].network).Q[1:] - 1))
    assert error <= 2 * relative_margin(result)
    report("12x12 grid of rare failures, worst relative error of Q", f"{error:.2%}", "5%")
    report("12x12 grid of rare failures, widest 99% margin of Q", f"{relative_margin(result):.2%}")


def test_a_huge_grid(benchmark, report):
    network = mfncli.Network(**grid(100, 100, [0.05, 0.15, 0.8]))
    seconds, result = measure(benchmark, lambda: mfncli.solve(network, **LIMITS), 1)
    width = max(result.ci_high - result.ci_low)
    assert (
        max(
            abs(result.reliability(d) - value) for d, value in REACH["grid6x6-three"].expect.items()
        )
        <= width
    )
    report(f"100x100 grid, widest interval ({seconds:.1f} s)", f"{width:.1e}")


def test_plain_sampling(benchmark, report):
    entry = REACH["grid4x4-five"]
    graph, rng = nx.Graph((edge.tail, edge.head) for edge in entry.network.edges), random.Random(0)

    def one_sample():
        nx.set_edge_attributes(graph, {edge: rng.randrange(5) for edge in graph.edges}, "capacity")
        return nx.maximum_flow_value(graph, "1", "16")

    rival, flows = timed(lambda: [one_sample() for _ in range(1000)], rounds=2)
    seconds, result = measure(
        benchmark, lambda: mfncli.solve(entry.network, method="sample", samples=2 * 10**6), 2
    )
    assert abs(sum(flow >= 2 for flow in flows) / 1000 - entry.expect[2]) < 0.06
    assert abs(result.reliability(2) - entry.expect[2]) < 0.002
    rate = result.samples / seconds
    report("4x4 grid, samples a second", f"{rate:.3g}")
    report("4x4 grid, against a NetworkX loop", f"{rate * rival / 1000:,.0f} times", "100")
