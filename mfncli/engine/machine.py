"""What the machine, or the container on it, has to give."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from pathlib import Path

_CGROUPS = Path("/sys/fs/cgroup")
_MEMORY_IF_UNKNOWN = 8 * 2**30
_PROCESS_IF_UNKNOWN = 64 * 2**20


def _read(path: Path) -> str:
    try:
        return path.read_text()
    except OSError:
        return ""


def _cgroup_settings(controller: str, file: str) -> Iterator[list[str]]:
    """The words in a file of this process's control group and of each group above it."""
    for line in _read(Path("/proc/self/cgroup")).splitlines():
        _, controllers, group = line.split(":", 2)
        if controller in controllers.split(","):
            own = Path(group.lstrip("/"))
            for folder in (own, *own.parents):
                if words := _read(_CGROUPS / controller / folder / file).split():
                    yield words


def processors() -> int:
    """The threads to use by default."""
    asked = os.environ.get("OMP_NUM_THREADS", "").split(",")[0]
    if asked.isdecimal() and int(asked) > 0:
        return int(asked)
    counts = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()]
    for quota, period in _cgroup_settings("", "cpu.max"):
        if quota.isdecimal():
            counts.append(math.ceil(int(quota) / int(period)))
    return min(count or 1 for count in counts)


def memory() -> int:
    """The bytes of memory that this process could have."""
    try:
        sizes = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    except (AttributeError, ValueError, OSError):
        sizes = [_MEMORY_IF_UNKNOWN]
    settings = [
        *_cgroup_settings("", "memory.max"),
        *_cgroup_settings("memory", "memory.limit_in_bytes"),
    ]
    return min(sizes + [int(words[0]) for words in settings if words[0].isdecimal()])


def memory_in_use() -> int:
    pages = _read(Path("/proc/self/statm")).split()
    return int(pages[1]) * os.sysconf("SC_PAGE_SIZE") if pages else _PROCESS_IF_UNKNOWN
