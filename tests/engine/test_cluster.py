"""Against a real scheduler and real workers, all on 127.0.0.1."""

import _thread
import json
import os
import random
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from distributed import Client

import mfncli
from cases import FIFTHS, RARE, bits, complete, grid, priced_grid, utility
from mfncli import InputError, Network, solve

DASK = [sys.executable, "-m", "dask"]
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
BAT = Network(**grid(3, 3, [0.11, 0.19, 0.3, 0.4])), {"method": "bat", "block": 0}
SAMPLE = Network(**grid(3, 3, RARE)), {"method": "sample", "tolerance": 2e-3}
REPAIR = (
    Network(**utility(random.Random(1), 30, 45, 12, 15)),
    {"method": "sample", "samples": 99_000},
)
LIMITS = (
    Network(**priced_grid(random.Random(1), 3, 3, FIFTHS)),
    {"method": "sample", "samples": 5_000, "budget": 70, "max_hops": 5, "demand": 3},
)


@contextmanager
def running(*arguments):
    with subprocess.Popen(
        [
            *DASK,
            *arguments,
            "--no-dashboard",
            "--dashboard-address=127.0.0.1:0",
            "--host=127.0.0.1",
        ],
        **QUIET,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def worker(address, folder, *more):
    return running(
        "worker", address, "--nthreads=1", "--no-nanny", f"--local-directory={folder}", *more
    )


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("dask"), free_port()
    address = f"tcp://127.0.0.1:{port}"
    with (
        running("scheduler", f"--port={port}"),
        worker(address, folder),
        worker(address, folder),
        Client(address, timeout=60, set_as_default=False) as connected,
    ):
        connected.wait_for_workers(2, timeout=60)
        yield connected


@pytest.mark.parametrize(
    ("network", "options"), [BAT, SAMPLE, REPAIR, LIMITS], ids=["bat", "sample", "repair", "limits"]
)
def test_the_same_bits_as_one_machine(client, network, options):
    assert bits(solve(network, **options, client=client)) == bits(solve(network, **options))


def test_a_suite_goes_to_the_workers(client, run, request):
    path = request.config.rootpath / "benchmarks" / "twelve.yaml"
    arguments = "suite", path, "--method=bat", "--method=sweep", "--format=json"
    there, here = (
        json.loads(run(*arguments, *more).stdout)["results"]
        for more in (["--scheduler", client.scheduler.address], [])
    )
    assert [row["levels"] for row in there] == [row["levels"] for row in here]
    assert min(client.run(lambda dask_worker: dask_worker.state.executed_count).values()) > 0


def test_limits_and_checkpoints_work_through_it(client, tmp_path):
    network, path = Network(**grid(3, 3, FIFTHS)), tmp_path / "run.ckpt"
    options = {"method": "bat", "block": 0, "checkpoint": path, "client": client}
    seen = []
    result = solve(network, **options, time_limit=1, progress=seen.append)
    assert (result.stopped_by, bool(seen)) == ("time", True)
    done = json.loads(path.read_text())["pages"][0]["jobs"]["Bat"]["done"]
    with pytest.raises(mfncli.Interrupted) as raised:
        solve(network, **options, progress=lambda _: _thread.interrupt_main())
    assert raised.value.result.upper[1] <= result.upper[1] < 1
    assert json.loads(path.read_text())["pages"][0]["jobs"]["Bat"]["done"] >= done > 0


def test_an_interrupt_frees_workers_that_are_sweeping(client, save):
    suite = mfncli.load_suite(save("suite.json", {"networks": [grid(7, 7, FIFTHS)] * 2}))
    ticks = iter(range(10**6))
    with pytest.raises(mfncli.Interrupted) as raised:
        mfncli.run_suite(
            suite,
            method="sweep",
            client=client,
            progress=lambda _: next(ticks) == 8 and _thread.interrupt_main(),
        )
    assert [row.result.stopped_by for row in raised.value.result.rows] == ["interrupt"] * 2
    assert solve(BAT[0], method="bat", client=client, time_limit=30).status == "exact"


def test_a_killed_worker_costs_only_its_task(client, tmp_path):
    network, options = SAMPLE[0], {"method": "sample", "samples": 3_000_000}
    with worker(client.scheduler.address, tmp_path) as doomed:
        client.wait_for_workers(3, timeout=60)
        result = solve(
            network,
            **options,
            client=client,
            progress=lambda at: at.fraction > 0.15 and doomed.kill(),
        )
        assert doomed.poll() is not None
    assert bits(result) == bits(solve(network, **options))


def test_a_worker_with_another_version_is_refused(client):
    def set_version(version):
        import mfncli.version

        mfncli.version.__version__ = version

    client.run(set_version, "0.0.1")
    try:
        with pytest.raises(InputError, match=r"has mfncli 0\.0\.1"):
            solve(BAT[0], client=client)
    finally:
        client.run(set_version, mfncli.__version__)


def test_a_worker_with_another_python_is_refused(client, monkeypatch):
    versions = client.get_versions()
    next(iter(versions["workers"].values()))["host"]["python"] = "3.9.1.final.0"
    monkeypatch.setattr(client, "get_versions", lambda: versions)
    with pytest.raises(InputError, match=r"has Python 3\.9, and this is Python 3\.1"):
        solve(BAT[0], client=client)


def test_a_scheduler_that_does_not_answer(run, bridge, monkeypatch):
    monkeypatch.setattr("mfncli.engine.cluster._CONNECT_SECONDS", 0.5)
    assert (
        "doesn't answer"
        in run("solve", bridge, f"--scheduler=tcp://127.0.0.1:{free_port()}", code=2).stderr
    )


def test_a_local_cluster(save):
    path = save("net.json", complete(5, FIFTHS))
    program = Path(sys.executable).with_name("mfncli")
    done = subprocess.run(
        [
            program,
            "solve",
            path,
            "--method=bat",
            "--block=0",
            "--scheduler=local",
            "--threads=2",
            "--format=json",
        ],
        capture_output=True,
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert (
        json.loads(done.stdout)["levels"] == solve(mfncli.load(path), method="bat", block=0).levels
    )


def test_terminals_reach_the_workers(client):
    ring = mfncli.Network([(1, 2), (2, 3), (3, 1)], states=[0.5, 0.5], terminals="all")
    options = {"method": "sample", "samples": 50_000}
    spread = mfncli.solve(ring, client=client, **options)
    assert spread.levels == mfncli.solve(ring, **options).levels
    assert spread.reliability(1) == pytest.approx(0.5, abs=0.02)


def test_nothing_heavy_is_imported_without_need(bridge):
    command = [sys.executable, "-X", "importtime", "-m", "mfncli", "solve", bridge]
    log = subprocess.run(command, capture_output=True, text=True, check=True, env=os.environ).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "click" in imported
    assert not imported & {
        "dask",
        "distributed",
        "matplotlib",
        "networkx",
        "numpy",
        "python_calamine",
    }
