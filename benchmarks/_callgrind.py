"""Counts the instructions of a call, in a process that runs under valgrind's callgrind."""

import collections
import contextlib
import os
import platform
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

MISSING = "counting instructions needs valgrind; install it with: sudo apt-get install valgrind"
_DUMP = "callgrind.out"


def is_installed() -> bool:
    return shutil.which("valgrind") is not None


def command(folder: Path) -> list[str]:
    """Return the command that precedes the interpreter. Two otherwise unused system calls delimit the count."""
    marks = ["--instr-atstart=no", "--zero-before=sched_yield", "--dump-before=getppid"]
    plain_dump = ["--compress-strings=no", "--compress-pos=no", "--separate-recs=1"]
    return ["valgrind", "-q", "--tool=callgrind", f"--callgrind-out-file={folder / _DUMP}", *marks, *plain_dump]


def variables() -> dict[str, str]:
    """Return the environment variables with which kernels are compiled for counting, and counted."""
    tunables = {
        "malloc.mmap_threshold": 2**17,  # which glibc would adapt to the earlier cases
        "cpu.x86_rep_movsb_threshold": 2**40,  # valgrind counts a copy by `rep` as an instruction a byte
        "cpu.x86_rep_stosb_threshold": 2**40,
    }
    repeatable = {
        "GLIBC_TUNABLES": ":".join(f"glibc.{name}={value}" for name, value in tunables.items()),
        "OPENBLAS_NUM_THREADS": "1",  # idle threads spin
        "PYTHONHASHSEED": "0",
    }
    if platform.machine() != "x86_64":
        return repeatable | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    import numpy as np

    extensions = np.show_config(mode="dicts")["SIMD Extensions"].get("found", [])
    without_avx512 = {  # which valgrind cannot run
        "NUMBA_CPU_NAME": "haswell",
        "NUMBA_CPU_FEATURES": "+avx2",
        "OPENBLAS_CORETYPE": "Haswell",
        "NPY_DISABLE_CPU_FEATURES": " ".join(name for name in extensions if re.match("AVX512|X86_V4", name)),
    }
    return repeatable | without_avx512


def count(call: Callable[[], object], folder: Path) -> dict[str, int]:
    """Return the instructions of each function and kernel, including inlined code but not the functions it calls."""
    _instrument("on")
    try:
        os.sched_yield()
        call()
        os.getppid()
    finally:
        _instrument("off")
    dumps = list(folder.glob(f"{_DUMP}.*"))
    texts = [dump.read_text(errors="replace") for dump in dumps]
    for dump in dumps:
        dump.unlink()
    if len(texts) != 1:
        raise RuntimeError(f"callgrind wrote {len(texts)} counts for one call; does the case call getppid?")
    return by_function(texts[0], _kernels_by_address())


def _instrument(state: str) -> None:
    """Switch counting "on" or "off". With it always on, loading the kernels would take minutes."""
    switch = ["vgdb", "--max-invoke-ms=0", f"--pid={os.getpid()}", "instrumentation", state]
    with subprocess.Popen(switch, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:  # valgrind listens only while the program runs
            pass
    if process.returncode:
        raise RuntimeError(f"valgrind's vgdb could not switch counting {state}")


def by_function(dump: str, kernels: dict[int, str]) -> dict[str, int]:
    """Return each function's count from a callgrind file, which names a function without a symbol by its address."""
    counts: collections.Counter[str] = collections.Counter()
    function, lines = "", iter(dump.splitlines())
    for line in lines:
        if line.startswith("fn=0x"):
            function = kernels.get(int(line[3:], 16), "code without a name")
        elif line.startswith("fn="):
            function = line[3:]
        elif line.startswith("calls="):
            next(lines)  # the cost of the call, which is the callee's
        elif line[:1].isdigit():
            counts[function] += sum(map(int, line.split()[1:2]))
    return dict(counts)


def _kernels_by_address() -> dict[int, str]:
    with contextlib.suppress(KeyError, AttributeError):  # this looks inside numba; counts are right without the names
        engine = sys.modules["numba.core.registry"].cpu_target.target_context.codegen()._engine
        return {engine.get_function_address(symbol): readable(symbol) for symbol in engine._defined_symbols}
    return {}


def readable(symbol: str) -> str:
    """Demangle a symbol: `_ZN4moea7sorting4_ens3ensB2v1...` becomes moea.sorting._ens.ens."""
    names, rest = [], symbol.removeprefix("_ZN")
    while length := re.match(r"\d+", rest):
        end = length.end() + int(length[0])
        names.append(rest[length.end() : end])
        rest = rest[end:]
    return ".".join(names) or symbol
