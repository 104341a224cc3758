"""What checkpoints cost, and what a second worker brings."""

import time

import pytest

import mfncli
from cases import bits
from measuring import entries, measure, timed, worst_error
from mfncli.engine.checkpoint import Checkpoint

ENTRY = entries("twelve")[9]


def solve(**options):
    return mfncli.solve(ENTRY.network, method="bat", block=0, **options)


def test_checkpoints(benchmark, report, tmp_path, monkeypatch):
    """Times the saving itself: two whole runs differ by more than that from noise alone."""
    spent, save = [], Checkpoint.save

    def timed_save(checkpoint):
        started = time.perf_counter()
        save(checkpoint)
        spent.append(time.perf_counter() - started)

    monkeypatch.setattr(Checkpoint, "save", timed_save)
    seconds, result = measure(benchmark, lambda: solve(checkpoint=tmp_path / "run.ckpt"), rounds=1)
    assert worst_error(ENTRY, result) <= 1e-12
    report(
        f"saving {len(spent)} checkpoints, share of the run", f"{sum(spent) / seconds:.2%}", "2%"
    )


def test_two_workers(benchmark, report):
    pytest.importorskip("distributed")
    from mfncli.engine.cluster import connect

    with connect("local", 1) as client:
        one, expected = timed(lambda: solve(client=client))
    with connect("local", 2) as client:
        two, result = measure(benchmark, lambda: solve(client=client), rounds=1)
    assert bits(result) == bits(expected)
    assert worst_error(ENTRY, result) <= 1e-12
    report("two Dask workers against one", f"{one / two:.2f} times ({one:.1f} s)", "1.6")
