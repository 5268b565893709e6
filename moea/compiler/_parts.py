"""An algorithm's exchangeable parts, and a problem's functions.

A compiled run calls them by address. So it is compiled once for all sorters, operators and problems, and each of those
is compiled once for all algorithms.
"""

import functools
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numba
import numpy as np
from numba.extending import is_jitted

from moea.compiler._arrays import Floats


@dataclass(frozen=True)
class Part:
    """A function that an option of an algorithm names, such as its sorter.

    Attributes
    ----------
    function : callable
        The function, which calling the part calls.
    arguments : str or None
        The kinds of its arguments, such as "matrix int", or None if the function cannot be compiled.
    for_size : callable or None
        Given a compiled run's numbers of points and objectives, this returns the function for that run to call.
    """

    function: Callable[..., Any]
    arguments: str | None = None
    for_size: Callable[[int, int], Callable[..., Any]] | None = None

    __call__ = property(operator.attrgetter("function"))  # with no frame of Python's between


def kernel_of_user_function(
    function: Any, vectorized: bool, as_integers: bool
) -> Callable[[Floats, Floats], Floats] | None:
    """Return a user's function as a kernel `(X, parameters)`, or None if it is not compiled with numba."""
    return _kernel(function, vectorized, np.int64 if as_integers else np.float64) if is_jitted(function) else None


@functools.lru_cache(maxsize=32)
def _kernel(function: Any, vectorized: bool, dtype: type) -> Callable[[Floats, Floats], Floats]:
    """Wrap the function so that it gets copies and may return any array of numbers, as it may in Python."""

    def of_a_batch(X: Floats, parameters: Floats) -> Floats:
        values = np.asarray(function(X.astype(dtype))).astype(np.float64)
        return np.ascontiguousarray(values).reshape(len(values), -1)

    def point_by_point(X: Floats, parameters: Floats) -> Floats:
        rows = np.empty((len(X), 0))
        for i in range(len(X)):
            values = np.asarray(function(X[i].astype(dtype))).ravel()
            if i == 0:
                rows = np.empty((len(X), len(values)))
            if len(values) != rows.shape[1]:
                return rows[:0]  # the wrong shape hands the batch to Python, which explains it
            for k in range(len(values)):
                rows[i, k] = values[k]
        return rows

    return numba.njit(of_a_batch if vectorized else point_by_point)
