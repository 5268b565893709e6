"""Compiling each kernel once: not for every constant that is passed to it, and not in every process that misses the
cache at the same moment. Those take turns under a file lock."""

import contextlib
import functools
import hashlib
from collections.abc import Callable, Iterator
from typing import Any

import numba
from numba.core.compiler_lock import global_compiler_lock

from moea.compiler._stamps import cache_folder

OPTIONS = {"no_cfunc_wrapper": True}  # nor a second time for callers in C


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
    """A lock for each kernel, so that processes compile different ones side by side. No kernel calls itself, even
    through others, so the locks are always taken in one order."""
    with contextlib.ExitStack() as stack:
        if folder := cache_folder():
            with contextlib.suppress(RuntimeError, OSError, NotImplementedError):  # no locks on its file system
                from filelock import FileLock

                name = hashlib.sha256(f"{function.__module__}.{function.__qualname__}".encode()).hexdigest()[:16]
                stack.enter_context(FileLock(folder / f"{name}.lock", is_singleton=True))
        yield
