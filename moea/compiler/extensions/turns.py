"""Compiling each kernel only once.

Processes that miss the cache at the same moment take turns under a file lock, so that the first compiles and the others
load its code. A kernel is also not compiled again for each constant that is passed to it.
"""

import contextlib
import functools
import hashlib
from collections.abc import Callable, Iterator
from typing import Any

import numba
from numba.core.compiler_lock import global_compiler_lock

from moea.compiler._stamps import cache_folder

OPTIONS = {"no_cfunc_wrapper": True}  # a wrapper for callers in C would take time to compile, and is never used


def compile_under_lock(compiled: Any, is_cached: Callable[[Any, Any], bool], announce: Callable[[], None]) -> None:
    numba_compile = compiled.compile

    def compile_once(argument_types: Any) -> Any:
        signature = tuple(numba.types.unliteral(argument) for argument in argument_types)
        with global_compiler_lock:
            if signature in compiled.overloads or is_cached(compiled, signature):
                return numba_compile(signature)
            announce()
            with _compile_lock(compiled.py_func):
                return numba_compile(signature)  # looks in the cache again, which another process may have filled

    compiled.compile = compile_once


def works() -> bool:
    announced: list[None] = []
    probe = numba.njit(**OPTIONS)(lambda number: number)
    compile_under_lock(probe, lambda *_: False, functools.partial(announced.append, None))
    return probe(1) == 1 and len(announced) == 1


@contextlib.contextmanager
def _compile_lock(function: Callable[..., Any]) -> Iterator[None]:
    """Hold the file lock of one kernel. Other processes can compile other kernels meanwhile.

    No kernel calls itself, even through others, so the locks are always taken in the same order and cannot deadlock.
    """
    with contextlib.ExitStack() as stack:
        if folder := cache_folder():
            with contextlib.suppress(RuntimeError, OSError, NotImplementedError):  # no locks on its file system
                from filelock import FileLock

                name = hashlib.sha256(f"{function.__module__}.{function.__qualname__}".encode()).hexdigest()[:16]
                stack.enter_context(FileLock(folder / f"{name}.lock", is_singleton=True))
        yield
