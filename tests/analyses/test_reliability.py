import _thread
import multiprocessing
import sys

import pytest

import mfncli
from cases import BRIDGE_EDGES, FIFTHS, complete, grid
from mfncli import InputError, Network, solve

GAPPED = Network([(1, 2)], states={0: 0.25, 10: 0.25, 40: 0.5})


@pytest.mark.parametrize(
    ("demand", "r", "reliability"), [(0, 0.25, 1), (7, 0, 0.75), (10, 0.25, 0.75), (41, 0, 0)]
)
def test_any_demand(demand, r, reliability):
    for level in solve(GAPPED).level(demand), *solve(GAPPED, method="bat", demand=demand).levels:
        assert (level["d"], level["r"], level["R"]) == (demand, r, reliability)
        assert level["Q"] == level["Q_lower"] == 1 - reliability


def test_a_result_for_one_demand_answers_no_other():
    with pytest.raises(InputError, match="demand 10 alone"):
        solve(GAPPED, demand=10).reliability(40)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "guess"},
        {"threads": 0},
        {"time_limit": -1},
        {"memory_limit": "lots"},
        {"memory_limit": 2},
        {"demand": float("nan")},
        {"block": 21},
    ],
)
def test_bad_options(options):
    with pytest.raises(InputError):
        solve(GAPPED, **options)


def test_an_interrupt_carries_the_result_so_far():
    network = Network(**complete(9, FIFTHS))
    with pytest.raises(mfncli.Interrupted) as raised:
        solve(network, method="bat", progress=lambda _: _thread.interrupt_main())
    assert (raised.value.result.status, raised.value.result.stopped_by) == ("bounded", "interrupt")


def test_an_error_in_the_progress_callback_ends_the_run():
    with pytest.raises(ZeroDivisionError):
        solve(Network(**complete(9, FIFTHS)), method="bat", time_limit=0, progress=lambda _: 1 / 0)


def solve_on_threads():
    solve(Network(**grid(3, 3, [0.2, 0.3, 0.5])), method="bat", block=0, threads=2)


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_child_can_use_threads():
    solve_on_threads()
    child = multiprocessing.get_context("fork").Process(target=solve_on_threads, daemon=True)
    child.start()
    child.join(60)
    assert child.exitcode == 0


def test_arrays_are_read_only():
    with pytest.raises(ValueError, match="read-only"):
        solve(Network(BRIDGE_EDGES, states=FIFTHS)).R[0] = 0
