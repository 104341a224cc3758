import json
import os
import random
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import mfncli
from cases import FIFTHS, RARE, bits, complete, grid, priced_grid, utility
from mfncli import InputError, Network, solve
from mfncli.engine import checkpoint

BAT = grid(3, 3, [0.11, 0.19, 0.3, 0.4]), {"method": "bat", "block": 0}
SAMPLE = grid(3, 3, RARE), {"method": "sample", "samples": 400_000, "seed": 7}
REPAIR = utility(random.Random(1), 30, 45, 12, 15), {"method": "sample", "samples": 150_000}
BUDGET = (
    priced_grid(random.Random(1), 4, 4, FIFTHS),
    {"method": "sample", "samples": 60_000, "budget": 100, "demand": 4},
)


@pytest.mark.parametrize(
    ("description", "options"),
    [BAT, SAMPLE, REPAIR, BUDGET],
    ids=["bat", "sample", "repair", "budget"],
)
def test_short_runs_add_up_to_the_same_bits(tmp_path, description, options):
    network, path = Network(**description), tmp_path / "run.ckpt"
    whole = solve(network, **options)
    runs, limit = [], whole.seconds / 4
    while not runs or runs[-1].stopped_by:
        runs.append(
            solve(network, **options, checkpoint=path, time_limit=limit, threads=1 + len(runs) % 3)
        )
        limit *= 1.2
    assert len(runs) > 1
    assert bits(runs[-1]) == bits(whole) == bits(solve(network, **options, checkpoint=path))


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_a_killed_suite_carries_on(run, save, number):
    slow = {**grid(3, 3, FIFTHS), "method": "bat", "block": 0}
    slow["edges"][0] = {"from": 1, "to": 2, "states": [0.4, 0.3, 0.3]}
    path = save("suite.json", {"networks": [complete(4, FIFTHS), slow]})
    command = [
        sys.executable,
        "-m",
        "mfncli",
        "suite",
        path,
        "--checkpoint=run.ckpt",
        "--threads=1",
    ]

    def saved():
        return (
            json.loads(Path("run.ckpt").read_text())["pages"]
            if os.path.exists("run.ckpt")
            else [{}, {}]
        )

    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None and not saved()[1].get("jobs"):
            time.sleep(0.02)
        process.send_signal(number)
    first, second = saved()
    assert first["answer"]
    assert 0 < second["jobs"]["Bat"]["done"] < second["jobs"]["Bat"]["tasks"]
    results = json.loads(run("suite", path, "--checkpoint=run.ckpt", "--format=json").stdout)[
        "results"
    ]
    assert results[0]["seconds"] == first["seconds"]
    assert results[1]["levels"][1]["R"] == pytest.approx(
        solve(mfncli.load_suite(path).entries[1].network).R[1], rel=1e-13
    )


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text[:-40], "damaged"),
        (lambda text: text.replace("0.00755", "0.00756"), "checksum"),
        (lambda text: text.replace('"version":1', '"version":2'), "version 2"),
        (lambda text: "", "not a checkpoint"),
        (lambda text: "[1]", "not a checkpoint"),
    ],
)
def test_a_damaged_file_is_refused_and_left_alone(run, bridge, save, spoil, message):
    run("solve", bridge, "--checkpoint=run.ckpt")
    save("run.ckpt", spoiled := spoil(Path("run.ckpt").read_text()))
    assert message in run("solve", bridge, "--checkpoint=run.ckpt", code=2).stderr
    assert Path("run.ckpt").read_text() == spoiled


@pytest.mark.parametrize("change", ["--sink=3", "--method=bat", "-d2", "--seed=1"])
def test_another_problems_file_is_refused(run, bridge, change):
    run("solve", bridge, "--checkpoint=run.ckpt")
    before = Path("run.ckpt").read_bytes()
    assert "another problem" in run("solve", bridge, change, "--checkpoint=run.ckpt", code=2).stderr
    assert Path("run.ckpt").read_bytes() == before


@pytest.mark.parametrize(
    ("change", "cost"),
    [({"budget": 4}, 2), ({"max_hops": 1}, 2), ({"whole_units": True}, 2), ({}, 3)],
)
def test_other_limits_or_costs_make_another_problem(tmp_path, change, cost):
    def ask(cost, **options):
        edges = [{"from": 1, "to": 2, "cost": cost}, {"from": 2, "to": 3}]
        network = Network(edges, states=FIFTHS)
        return solve(network, **{"budget": 5, "demand": 2, **options}, checkpoint=tmp_path / "run")

    assert bits(ask(2)) == bits(ask(2))
    with pytest.raises(InputError, match="another problem"):
        ask(cost, **change)


def test_a_full_disk_spoils_nothing(tmp_path, monkeypatch):
    (description, options), path = BAT, tmp_path / "run.ckpt"
    solve(Network(**description), **options, checkpoint=path, time_limit=0.02)
    before = path.read_bytes()

    def no_space(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", no_space)
    monkeypatch.setattr(checkpoint, "_LEAST_SECONDS_APART", 0)
    with pytest.raises(InputError, match=r"run\.ckpt: can't write it: no space left"):
        solve(Network(**description), **options, checkpoint=path)
    assert (path.read_bytes(), os.listdir(tmp_path)) == (before, ["run.ckpt"])


@pytest.mark.parametrize(("name", "case"), [("bat", BAT), ("sample", SAMPLE), ("repair", REPAIR)])
def test_checkpoints_of_format_1_still_carry_on(request, tmp_path, name, case):
    """This fails if a change cuts the tasks differently, which needs a new format version."""
    stored = request.path.parent.parent / "stored" / f"{name}-1.ckpt"
    (job,) = json.loads(stored.read_text())["pages"][0]["jobs"].values()
    assert 0 < job["done"] < job["tasks"]
    network, options = Network(**case[0]), case[1]
    path = shutil.copy(stored, tmp_path)
    assert bits(solve(network, **options, checkpoint=path)) == bits(solve(network, **options))
