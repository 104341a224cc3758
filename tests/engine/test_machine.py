import os
import subprocess
import sys
from pathlib import Path

import pytest

from mfncli.engine import machine

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc and control groups")
SHOW = "from mfncli.engine import machine; print(machine.processors())"


def processors(code=SHOW, **environment):
    inherited = {key: value for key, value in os.environ.items() if not key.startswith("OMP_")}
    inherited.pop("MALLOC_TRIM_THRESHOLD_", None)
    return int(subprocess.check_output([sys.executable, "-c", code], env=inherited | environment))


def test_binding_threads_does_not_lose_cores():
    assert processors(OMP_PROC_BIND="true") == processors(OMP_PLACES="cores") == processors()


def test_a_count_of_threads_with_spaces():
    assert processors(OMP_NUM_THREADS=" 7 , 2") == 7


def test_a_local_dask_cluster_does_not_lose_threads():
    cluster = (
        "from distributed import LocalCluster; LocalCluster(1, host='127.0.0.1', "
        "dashboard_address=None, scheduler_kwargs={'dashboard_address': '127.0.0.1:0'}).close();"
    )
    assert processors(cluster + SHOW, OMP_NUM_THREADS="5") == 5


@pytest.fixture
def groups(save, monkeypatch):
    monkeypatch.setattr(machine, "_CGROUPS", Path("groups"))
    monkeypatch.setattr(machine, "_OWN_CGROUPS", Path("own"))
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64))
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    os.mkdir("groups")
    return save


def test_the_quota_of_a_version_1_group(groups):
    groups("own", "3:cpu,cpuacct:/docker/abc\n")
    groups("groups/cpu,cpuacct/cpu.cfs_quota_us", "250000\n")
    groups("groups/cpu,cpuacct/cpu.cfs_period_us", "100000\n")
    assert machine.processors() == 3


def test_the_limits_of_a_version_2_group(groups):
    groups("own", "0::/job\n")
    groups("groups/job/cpu.max", "400000 100000\n")
    groups("groups/job/memory.max", "max\n")
    groups("groups/job/memory.high", "123456789\n")
    assert (machine.processors(), machine.memory()) == (4, 123456789)
