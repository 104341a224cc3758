"""What the machine, or the container on it, has to give."""

from __future__ import annotations

import math
import os
import sys
from collections.abc import Iterator
from pathlib import Path

_CGROUPS = Path("/sys/fs/cgroup")
_OWN_CGROUPS = Path("/proc/self/cgroup")
_ENVIRONMENT = Path("/proc/self/environ")  # as it was when the process began
_DASKS_MARK = "MALLOC_TRIM_THRESHOLD_"  # which Dask sets along with the threads
_ASKED_AT_IMPORT = "" if _DASKS_MARK in os.environ else os.environ.get("OMP_NUM_THREADS", "")
_MEMORY_IF_UNKNOWN = 8 * 2**30
_PROCESS_IF_UNKNOWN = 64 * 2**20


def _read(path: Path) -> str:
    try:
        return path.read_text(errors="replace").strip()
    except OSError:
        return ""


def _cgroup_folders(controller: str) -> Iterator[Path]:
    """Of this process's control group and of each group above it. Version 2 has no controller."""
    for line in _read(_OWN_CGROUPS).splitlines():
        _, controllers, group = line.split(":", 2)
        if controller in controllers.split(","):
            own = Path(group.lstrip("/"))
            for mount in dict.fromkeys([controllers, controller]):
                yield from (_CGROUPS / mount / folder for folder in (own, *own.parents))


def _threads_asked() -> str:
    """Dask's local cluster sets OMP_NUM_THREADS to 1 for its workers, and leaves it so here."""
    asked = os.environ.get("OMP_NUM_THREADS", "")
    if asked == "1" and "distributed.nanny" in sys.modules and _DASKS_MARK in os.environ:
        at_start = dict(pair.partition("=")[::2] for pair in _read(_ENVIRONMENT).split("\0"))
        if _DASKS_MARK not in at_start:
            return _ASKED_AT_IMPORT or at_start.get("OMP_NUM_THREADS", "")
    return asked


def _cpu_quotas() -> Iterator[tuple[str, str]]:
    """Microseconds that may be used, and in how many."""
    for folder in _cgroup_folders(""):
        quota, _, period = _read(folder / "cpu.max").partition(" ")
        yield quota, period
    for folder in _cgroup_folders("cpu"):
        yield _read(folder / "cpu.cfs_quota_us"), _read(folder / "cpu.cfs_period_us")


def processors() -> int:
    """The threads to use by default."""
    asked = _threads_asked().split(",")[0].strip()
    if asked.isdecimal() and int(asked) > 0:
        return int(asked)
    counts = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()]
    for quota, period in _cpu_quotas():
        if quota.isdecimal() and period.isdecimal() and int(period):
            counts.append(math.ceil(int(quota) / int(period)))
    return min(count or 1 for count in counts)


def memory() -> int:
    """The bytes of memory that this process could have."""
    try:
        sizes = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    except (AttributeError, ValueError, OSError):
        sizes = [_MEMORY_IF_UNKNOWN]
    files = [
        folder / name for folder in _cgroup_folders("") for name in ("memory.max", "memory.high")
    ]
    files += [folder / "memory.limit_in_bytes" for folder in _cgroup_folders("memory")]
    return min(sizes + [int(text) for text in map(_read, files) if text.isdecimal()])


def memory_in_use() -> int:
    pages = _read(Path("/proc/self/statm")).split()
    return int(pages[1]) * os.sysconf("SC_PAGE_SIZE") if pages else _PROCESS_IF_UNKNOWN
