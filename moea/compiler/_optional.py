"""The rule for every trick: it is used only if it can be set up and has passed its self-check.

Otherwise the plain way is taken, which gives the same bits, and one line says so. Until this package or a library
changes, that line is not repeated, and a check that has passed is not made again. The variable MOEA_PLAIN names tricks
to do without, with commas between.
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
    "uniforms": "random numbers are drawn one by one",
    "loop": "runs go through Python between their kernels",
    "stopwatch": "a study's seconds include compiling",
}
SWITCHED_OFF = frozenset(os.environ.get("MOEA_PLAIN", "").replace(",", " ").split())
_REPORTED = "MOEA_PLAIN_REPORTED"  # in the environment, so that workers do not repeat it
_failed: set[str] = set()

if _unknown := sorted(SWITCHED_OFF - FALLBACKS.keys()):
    print(f"moea: MOEA_PLAIN names {_unknown[0]!r}, which is none of {', '.join(FALLBACKS)}", file=sys.stderr)


def extension(name: str) -> Any:
    """The module of that name in `tricks`, or None if the plain way must be taken."""
    return None if name in _failed or name in SWITCHED_OFF or numba.config.DISABLE_JIT else _checked(name)


@contextlib.contextmanager
def disabled_on_error(name: str) -> Iterator[None]:
    """An error in the block ends the block, and the use of the trick."""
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
