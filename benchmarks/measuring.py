"""What the benchmarks share."""

import subprocess
import sys
import time
from pathlib import Path

import mfncli

HERE = Path(__file__).parent
MFNCLI = str(Path(sys.executable).with_name("mfncli"))

# A child's peak memory starts at its parent's size, so a small process does the launching.
_LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:])
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)
"""


def timed(work, rounds=1):
    """The least time of some rounds, and the last answer."""
    times = []
    for _ in range(rounds):
        started = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - started)
    return min(times), answer


def measure(benchmark, work, rounds):
    """As `timed`, through pytest-benchmark."""
    answer = benchmark.pedantic(work, rounds=rounds)
    return benchmark.stats.stats.min, answer


def run_measuring_memory(*arguments):
    """The output of an mfncli command, and its peak memory in megabytes."""
    command = [sys.executable, "-c", _LAUNCHER, MFNCLI, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    peak = int(done.stderr.split()[-1])
    return done.stdout, peak * (1 if sys.platform == "darwin" else 1024) / 1e6


def worst_error(entry, result):
    """Against the values that a suite's entry expects."""
    return max(abs(result.reliability(d) - value) for d, value in entry.expect.items())


def entries(name):
    """The entries of one of the suites here, by id."""
    return {entry.id: entry for entry in mfncli.load_suite(HERE / f"{name}.yaml").entries}
