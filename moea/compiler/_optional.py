"""Loading the compiler extensions. One is used only if it can be imported and has passed its self-check.

Otherwise moea falls back to plain numba, which gives the same results, and prints one line about it. That line and a
check that has passed are not repeated until moea or a library changes. The environment variable MOEA_PLAIN names
extensions to switch off, separated by commas.
"""

import contextlib
import functools
import importlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numba

from moea.compiler._stamps import LIBRARIES, NUMBA_VERSION, STAMP_OF_COMPILER, cache_folder, digest

FALLBACKS = {
    "cache": "kernels are compiled anew in each process",
    "loading": "a process sets up the whole compiler to load a kernel",
    "turns": "processes that start together each compile",
    "borrowing": "kernels count references to their arguments",
    "inlining": "small kernels are called like any other",
    "linking": "a loop takes twice as long to compile",
    "loop": "runs go through Python between their kernels",
    "stopwatch": "a study's seconds include compiling",
}
SWITCHED_OFF = frozenset(os.environ.get("MOEA_PLAIN", "").replace(",", " ").split())
_REPORTED = "MOEA_PLAIN_REPORTED"  # in the environment, so that workers do not repeat it
_failed: set[str] = set()

if _unknown := sorted(SWITCHED_OFF - FALLBACKS.keys()):
    print(f"moea: MOEA_PLAIN names {_unknown[0]!r}, which is none of {', '.join(FALLBACKS)}", file=sys.stderr)


def extension(name: str) -> Any:
    """Return the module of that name in `extensions`, or None if it cannot be used."""
    return None if name in _failed or name in SWITCHED_OFF or numba.config.DISABLE_JIT else _checked(name)


@contextlib.contextmanager
def disabled_on_error(name: str) -> Iterator[None]:
    """If the block raises an error, report it and stop using the extension. The error is not raised again."""
    try:
        yield
    except Exception as error:
        _failed.add(name)
        reported = os.environ.get(_REPORTED, "").split()
        cause = f"{type(error).__name__}: {error}".splitlines()[0]
        if name not in reported and not _has_marker(name, "reported"):
            os.environ[_REPORTED] = " ".join([*reported, name])
            _set_marker(name, "reported")
            print(
                f"moea: {name} cannot be used with numba {NUMBA_VERSION} here ({cause}), so {FALLBACKS[name]}; "
                "results are the same",
                file=sys.stderr,
            )


@functools.cache
def _checked(name: str) -> Any:
    with disabled_on_error(name):
        module = importlib.import_module(f"moea.compiler.extensions.{name}")
        if not _has_marker(name, "passed"):
            if not module.works():
                raise RuntimeError("its self-check failed")
            _set_marker(name, "passed")
        return module
    return None


def _marker(name: str, event: str) -> Path | None:
    """Return the empty file that records an event for this version of moea and its libraries."""
    stamp = digest(STAMP_OF_COMPILER, repr((LIBRARIES, sys.version)).encode()).hex()[:16]
    return (folder := cache_folder()) and folder / f"{name}-{stamp}.{event}"


def _has_marker(name: str, event: str) -> bool:
    return os.path.exists(_marker(name, event) or "")  # noqa: PTH110 (it raises nothing)


def _set_marker(name: str, event: str) -> None:
    if marker := _marker(name, event):
        with contextlib.suppress(OSError):
            marker.touch()
