"""Loading a cached kernel without initialising the compiler.

Before it looks in the cache, numba imports everything that it can compile, including scipy's linear algebra. That takes
a quarter of a short process's time. Machine code needs only the runtime that allocates memory, and numba initialises
the rest if it does have to compile.
"""

import functools
from types import SimpleNamespace
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys


def enable_fast_loading(compiled: Any) -> None:
    if isinstance(compiled._cache, FunctionCache):
        compiled._cache.load_overload = functools.partial(_load, compiled._cache)


def _load(cache: Any, signature: Any, context: Any) -> Any:
    rtsys.initialize(context)
    return cache._load_overload(signature, context)


def works() -> bool:
    """Return whether one kernel loads the code that another has saved."""

    def probe() -> int:
        return 1

    saved: dict[Any, Any] = {}
    kernels = [numba.njit(cache=True)(probe) for _ in range(2)]
    for compiled in kernels:
        compiled._cache._cache_file = SimpleNamespace(load=saved.get, save=saved.__setitem__)
        enable_fast_loading(compiled)
    return [compiled() for compiled in kernels] == [1, 1] and bool(kernels[1].stats.cache_hits)
