"""The cores and memory that this process may use, inside a container too."""

import math
import os
import re
from pathlib import Path

_CGROUP = Path("/sys/fs/cgroup")
_MEMINFO = Path("/proc/meminfo")


def _numbers(*paths: Path, after: str = "") -> list[int]:
    try:
        return [int(word) for path in paths for word in re.findall(after + r"\s*(-?\d+)", path.read_text())]
    except OSError:
        return []


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    older = _CGROUP / "cpu/cpu.cfs_quota_us", _CGROUP / "cpu/cpu.cfs_period_us"
    quota = _numbers(_CGROUP / "cpu.max") or _numbers(*older)
    return min(cores, math.ceil(quota[0] / quota[1])) if len(quota) == 2 and min(quota) > 0 else cores


def _available_memory() -> float:
    if kibibytes := _numbers(_MEMINFO, after="MemAvailable:"):
        return 1024 * kibibytes[0]
    try:
        import psutil  # only macOS, Windows and the like need it, and only for a batch

        return psutil.virtual_memory().available
    except (ImportError, OSError):
        return math.inf


def usable_memory() -> float:
    """In bytes; infinite where the system does not say."""
    limits = _numbers(_CGROUP / "memory.max") + _numbers(_CGROUP / "memory/memory.limit_in_bytes")
    return min([_available_memory(), *limits])
