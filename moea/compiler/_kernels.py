"""The decorators that mark what is compiled. They apply numba's `njit`, with whichever extensions work.

`fastmath` is off, because kernels meet infinities. Without fused operations, their sums and products also have the same
bits on every processor and under NUMBA_DISABLE_JIT=1. Powers, `exp`, `sin` and the like come from the platform, and may
differ.
"""

import functools
import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import is_jitted, overload, register_jitable

from moea.compiler._optional import SWITCHED_OFF, extension
from moea.compiler._stamps import LIBRARIES, stamp_of, stamp_of_steps

Function = TypeVar("Function", bound=Callable[..., Any])


def _options_of(name: str) -> dict[str, Any]:
    return getattr(extension(name), "OPTIONS", {})


_OPTIONS = {"error_model": "numpy"} | _options_of("turns") | _options_of("borrowing")
STEP_OPTIONS = _OPTIONS | {"forceinline": True}  # passing an array takes seven words or more
if _linking := extension("linking"):
    STEP_OPTIONS |= _linking.options_for_steps(_OPTIONS.get("pipeline_class"))
_INNER_OPTIONS = _options_of("inlining")
_MADE_WITH = LIBRARIES, tuple(sorted({*_OPTIONS, *_INNER_OPTIONS, *SWITCHED_OFF}))

in_python = numba.objmode


def kernel(function: Function) -> Function:
    """Compile a function when it is first called, and cache its machine code on disk."""
    return _jit(function)


def inner_kernel(function: Function) -> Function:
    """Compile a kernel that other kernels call in their loops.

    It is inlined, and the references to its array arguments are not counted. It may neither allocate nor return an
    array.
    """
    return _jit(function, **_INNER_OPTIONS)


def kernel_with_python(function: Function) -> Function:
    """Compile a kernel that has an `in_python` block. Such a block takes some microseconds, and holds the GIL."""
    return _jit(function, nogil=False)


def step(function: Function) -> Function:
    """Mark a plain Python function that joins kernels together.

    Called from Python, it stays Python and can be followed in a debugger. Called from a compiled run, it is compiled
    with that run. So it must keep to what numba accepts, and should leave loops over points to kernels.
    """
    return cast(Function, register_jitable(**STEP_OPTIONS)(function))


def only_in_python(function: Function) -> Function:
    """Mark a function that only a user's algorithm needs. A compiled run skips calls to it."""
    overload(function, jit_options=STEP_OPTIONS, strict=False)(lambda *arguments: lambda *arguments: None)
    return function


@functools.cache
def kernel_of_steps(function: Function, module_name: str = "") -> Function:
    """Compile a function that calls the steps of a module, by default its own. Its cache depends on their source."""
    return function if is_jitted(function) else _jit(function, stamp_of_steps(module_name or function.__module__))


def stamped_kernel(function: Function, stamp: bytes) -> Function:
    """Compile a kernel whose cache also depends on other source code, of which `stamp` is the digest."""
    return _jit(function, stamp)


def _jit(function: Function, further_stamp: bytes = b"", **options: bool) -> Function:
    compiled = numba.njit(**_OPTIONS | {"nogil": True} | options)(function)
    cache, turns = extension("cache"), extension("turns")
    if cache:
        cache.enable_cache(compiled, stamp_of(function.__module__) + further_stamp, _MADE_WITH)
        if loading := extension("loading"):
            loading.enable_fast_loading(compiled)
    if turns:
        turns.compile_under_lock(compiled, cache.is_cached if cache else lambda *_: False, lambda: _listeners[-1]())
    return cast(Function, compiled)


@functools.cache
def announce_compiling() -> None:
    """Tell the user that kernels are being compiled, once in a process."""
    print("moea: compiling kernels for this machine; later calls reuse them", file=sys.stderr)


_listeners: list[Callable[[], None]] = [announce_compiling]


def report_compiling_to(listener: Callable[[], None]) -> None:
    """Call `listener` in place of `announce_compiling`. A worker uses this to tell its coordinator."""
    _listeners.append(listener)


def is_a_worker() -> bool:
    return len(_listeners) > 1
