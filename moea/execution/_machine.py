"""The provenance of a result: the machine, the versions and the commit."""

import contextlib
import functools
import hashlib
import importlib.metadata
import json
import math
import os
import platform
import subprocess
from pathlib import Path

import numpy as np

import moea
from moea.fingerprints import PACKAGE, package_digest


@functools.cache
def processor() -> str:
    """Return the name of this machine's processor."""
    with contextlib.suppress(OSError, KeyError):
        fields = (line.partition(":") for line in Path("/proc/cpuinfo").read_text().splitlines())
        cpu = {name.strip(): value.strip() for name, _, value in fields}
        return f"{cpu['model name']} (family {cpu['cpu family']}, model {cpu['model']})"
    return platform.processor() or platform.machine()


def rounding_digest() -> str:
    """Return a digest of how numpy and the C library round the functions that problems and operators use."""
    x = np.linspace(0.001, 20, 2000)
    by_numpy = [x**0.8, np.exp(-x), np.log(x), np.sin(x), np.cos(x)]
    by_libm = [[v**0.8, math.exp(-v), math.log(v), math.sin(v), math.cos(v)] for v in x.tolist()]
    return hashlib.sha256(np.array(by_numpy).tobytes() + np.array(by_libm).tobytes()).hexdigest()


def cores() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def commit() -> str | None:
    """Return the commit of the checkout, marked if the package is modified, or the one that pip installed from."""
    with contextlib.suppress(OSError, subprocess.CalledProcessError, KeyError, ImportError):
        if (PACKAGE.parent / ".git").exists():
            git = ["git", "-C", str(PACKAGE)]
            head = subprocess.check_output([*git, "rev-parse", "HEAD"], text=True, stderr=subprocess.DEVNULL)
            edited = subprocess.check_output([*git, "status", "--porcelain", "."])
            return head.strip() + ("-modified" if edited else "")
        origin = importlib.metadata.distribution("moea").read_text("direct_url.json")
        return json.loads(origin or "{}")["vcs_info"]["commit_id"]
    return None


_version_of = functools.cache(importlib.metadata.version)


def provenance() -> dict[str, object]:
    """Return the versions, source and machine that a run or a report is made with."""
    libraries = ("numpy", "numba", "scipy", "moocore", "pandas", "matplotlib")
    versions = {name: _version_of(name) for name in libraries}
    return {
        "versions": {"moea": moea.__version__, "python": platform.python_version(), **versions},
        "commit": commit(),
        "source": package_digest(),
        "processor": processor(),
        "cores": cores(),
    }
