"""Compiling on a second core, which takes a second process because numba compiles one function at a time."""

import contextlib
import subprocess
import sys
from collections.abc import Callable, Iterator
from typing import Any

from moea.compiler._kernels import is_a_worker
from moea.compiler._optional import extension

_considered: set[Callable[[], None]] = set()


@contextlib.contextmanager
def compiling_in_background(precompile: Callable[[], None], unless_cached: Any) -> Iterator[None]:
    """Call `precompile` in another process while the block runs, so that its kernels reach the cache sooner.

    This happens at most once, and only if there is a second core and the kernel `unless_cached` has never been
    compiled. The block does not wait for the other process, which is ended with it.
    """
    helper = None
    if precompile not in _considered:
        _considered.add(precompile)
        if _would_help(unless_cached):
            helper = _started(precompile)
    try:
        yield
    finally:
        if helper:
            helper.kill()
            helper.wait()


def _would_help(kernel: Any) -> bool:
    cache = extension("cache")
    can_share_code = cache and extension("turns")
    if not can_share_code or is_a_worker() or getattr(sys, "frozen", False) or cache.has_entries(kernel):
        return False
    from loky import cpu_count  # which heeds the limits of a container or a batch system

    return cpu_count() > 1


def _started(function: Callable[[], None]) -> "subprocess.Popen[bytes] | None":
    program = (
        f"import gc, sys; gc.disable(); sys.path[:] = {list(map(str, sys.path))!r}; "
        f"from {function.__module__} import {function.__name__} as function; function()"
    )
    silent: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    with contextlib.suppress(OSError, TypeError):  # an embedded Python may have no executable
        return subprocess.Popen([sys.executable, "-c", program], **silent)
    return None
