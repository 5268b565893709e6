"""The `kernel` decorator: numba's `njit`, with the cache of `_cache.py`.

Processes that miss the cache together would all compile, so they take turns under a file lock. Where no cache folder is
writable, the kernel is compiled for each process.

There is no `fastmath`: kernels meet infinities, and without fused operations their sums and products have the same bits
on every processor and under NUMBA_DISABLE_JIT=1. Powers, `exp`, `sin` and the like are the platform's, and may not.
"""

import contextlib
import functools
import hashlib
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import is_jitted, register_jitable
from numpy.typing import NDArray

from moea.core._borrowing import BorrowingCompiler
from moea.core._cache import STAMP_OF_ALL_STEPS, give_cache, is_cached, stamp_of

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Function = TypeVar("Function", bound=Callable[..., Any])

STEP_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "pipeline_class": BorrowingCompiler}


def kernel(function: Function) -> Function:
    return _jit(function)


def inner_kernel(function: Function) -> Function:
    """A kernel that other kernels call in their loops: inlined, and spared the reference counting of its
    array arguments. It may neither allocate nor return an array."""
    return _jit(function, _nrt=False, forceinline=True)


def kernel_with_python(function: Function) -> Function:
    """A kernel with a `numba.objmode` block, which costs some microseconds a call and holds the interpreter's lock."""
    return _jit(function, nogil=False)


def step(function: Function) -> Function:
    """Plain Python that joins kernels together. Called from Python it stays Python, and can be stepped through
    in a debugger; called from a compiled run it is compiled with that run. So it keeps to what numba accepts,
    and leaves loops over points to kernels."""
    return cast(Function, register_jitable(**STEP_OPTIONS)(function))


@functools.cache
def kernel_of_steps(function: Function) -> Function:
    """A kernel from a function that calls steps, which may be anywhere: its cache is stamped with all their source."""
    return function if is_jitted(function) else _jit(function, STAMP_OF_ALL_STEPS)


def _jit(function: Function, stamp: bytes | None = None, **options: bool) -> Function:
    jit = numba.njit(**STEP_OPTIONS | {"nogil": True} | options)
    compiled = jit(function)
    if is_jitted(compiled):
        if not give_cache(compiled, stamp or stamp_of(function.__module__)):
            compiled = jit(function)
        compiled.compile = functools.partial(_compile, compiled, compiled.compile)
    return cast(Function, compiled)


def _compile(compiled: Any, numba_compile: Callable[[Any], Any], argument_types: Any) -> Any:
    # Without this, a kernel is compiled again for every constant that another kernel passes to it.
    signature = tuple(numba.types.unliteral(argument) for argument in argument_types)
    with global_compiler_lock:
        if signature in compiled.overloads or is_cached(compiled, signature):
            return numba_compile(signature)
        _listeners[-1]()
        with _turn_to_compile(compiled.py_func):
            return numba_compile(signature)  # looks in the cache again, which another process may have filled


@functools.cache
def announce_compiling() -> None:
    print("moea: compiling kernels for this machine; later calls reuse them", file=sys.stderr)


_listeners: list[Callable[[], None]] = [announce_compiling]


def report_compiling_to(listener: Callable[[], None]) -> None:
    """In place of the announcement: a worker tells its coordinator."""
    _listeners.append(listener)


@contextlib.contextmanager
def _turn_to_compile(function: Callable[..., Any]) -> Iterator[None]:
    """A lock for each kernel, so that processes compile different ones side by side. No kernel calls itself, even
    through others, so the locks are always taken in one order."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(RuntimeError, OSError, NotImplementedError):  # no cache, or no locks on it
            from filelock import FileLock

            name = hashlib.sha256(f"{function.__module__}.{function.__qualname__}".encode()).hexdigest()[:16]
            stack.enter_context(FileLock(_cache_folder() / f"{name}.lock", is_singleton=True))
        yield


@functools.cache
def _cache_folder() -> Path:
    return Path(numba.njit(cache=True)(lambda: None).stats.cache_path)
