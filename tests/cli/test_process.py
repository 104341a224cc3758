"""What shows only in a real process: signals, pipes and terminals."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from cases import FIFTHS, complete, grid

pty = pytest.importorskip("pty")
MFNCLI = [sys.executable, "-m", "mfncli"]


@pytest.fixture
def endless(save):
    return save("endless.json", complete(9, FIFTHS))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_prints_bounds_and_a_terminal_sees_progress(endless, number):
    ours, theirs = pty.openpty()
    command = [*MFNCLI, "solve", endless, "--method=bat", "--format=json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=theirs) as process:
        os.close(theirs)
        seen = b""
        while b"left" not in seen:
            seen += os.read(ours, 1000)
        process.send_signal(number)
        result = json.load(process.stdout)
    os.close(ours)
    assert (process.returncode, result["status"], result["stopped_by"]) == (
        130,
        "bounded",
        "interrupt",
    )


def test_a_closed_pipe_ends_quietly(endless):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*MFNCLI, "trace", endless], **pipes) as process:
        assert process.stdout.readline() == b"endless\n"
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


def test_an_interrupted_write_leaves_the_old_file(endless, save):
    save("out.csv", "old")
    with subprocess.Popen([*MFNCLI, "trace", endless, "-o", "out.csv"]) as process:
        while process.poll() is None and not any(p.stat().st_size for p in Path().glob(".out*")):
            time.sleep(0.01)
        process.terminate()
    assert process.returncode == 130
    assert Path("out.csv").read_text() == "old"
    assert sorted(os.listdir()) == [endless, "out.csv"]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_one_message(bridge):
    with open("/dev/full", "w") as full:
        done = subprocess.run([*MFNCLI, "solve", bridge], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert done.stderr == b"error: can't write to standard output: No space left on device\n"


@pytest.mark.parametrize("method", ["bat", "sweep"])
def test_the_same_bits_without_vector_instructions(save, method):
    command = [
        *MFNCLI,
        "solve",
        save("net.json", grid(3, 3, [0.1, 0.2, 0.3, 0.4])),
        "--method",
        method,
        "--format=csv",
    ]
    plain, usual = (
        subprocess.check_output(command, env={**os.environ, "MFNCLI_SIMD": simd})
        for simd in ("baseline", "")
    )
    assert plain == usual


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak from /proc")
@pytest.mark.parametrize("megabytes", [40, 45])
def test_the_memory_limit_holds_for_the_whole_process(save, megabytes):
    code = (
        "import mfncli, sys;"
        "network = mfncli.load(sys.argv[1]);"
        f"result = mfncli.solve(network, method='sweep', memory_limit='{megabytes}M');"
        "print(result.stopped_by, open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    stopped_by, peak = subprocess.check_output(
        [sys.executable, "-c", code, save("net.json", grid(7, 7, [0.25] * 4))], text=True
    ).split()
    assert stopped_by == "memory"
    assert int(peak) < megabytes * 1024
