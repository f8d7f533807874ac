"""How many CPUs this job may use, which on a cluster is fewer than the node has."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from pathlib import Path

# Slurm, PBS, Torque, LSF and Grid Engine. The first that is set counts.
_SCHEDULER_VARIABLES = (
    "SLURM_CPUS_PER_TASK",
    "SLURM_CPUS_ON_NODE",
    "NCPUS",
    "PBS_NUM_PPN",
    "LSB_DJOB_NUMPROC",
    "NSLOTS",
)
_CGROUPS = Path("/sys/fs/cgroup")
_MEMBERSHIP = Path("/proc/self/cgroup")


def allotted_cpus() -> int:
    """The least of the CPU affinity, the scheduler's grant and the container's quota."""
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    granted = (os.environ.get(name, "") for name in _SCHEDULER_VARIABLES)
    grant = [int(text) for text in granted if text.isdecimal() and int(text)][:1]
    return min([usable or 1, *grant, *_quotas()])


def _quotas() -> Iterator[int]:
    """Those of Linux's control groups. Other systems lack these files, and so have none."""
    pairs = [_words(_CGROUPS / "cpu/cpu.cfs_quota_us") + _words(_CGROUPS / "cpu/cpu.cfs_period_us")]
    groups = [Path(word[4:]) for word in _words(_MEMBERSHIP) if word.startswith("0::/")]
    for group in groups or [Path()]:
        pairs += [_words(_CGROUPS / level / "cpu.max") for level in (group, *group.parents)]
    for pair in pairs:
        if len(pair) == 2 and all(word.isdecimal() and int(word) for word in pair):
            yield math.ceil(int(pair[0]) / int(pair[1]))


def _words(path: Path) -> list[str]:
    try:
        return path.read_text().split()
    except OSError:
        return []
