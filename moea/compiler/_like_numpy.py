"""Arithmetic for kernels that matches numpy's to the last bit, so that compiling does not change a run."""

import math

import numpy as np

from moea.compiler._arrays import Floats
from moea.compiler._kernels import in_python, inner_kernel, kernel, kernel_with_python
from moea.compiler._stamps import NUMPY_HAS_ITS_OWN_POWERS

_LANES, _BLOCK = 8, 128


@inner_kernel
def _block_sum(values: Floats, start: int, stop: int) -> float:
    whole = start + (stop - start) // _LANES * _LANES
    a = b = c = d = e = f = g = h = 0.0
    for k in range(start, whole, _LANES):
        a, b, c, d = a + values[k], b + values[k + 1], c + values[k + 2], d + values[k + 3]
        e, f, g, h = e + values[k + 4], f + values[k + 5], g + values[k + 6], h + values[k + 7]
    total = ((a + b) + (c + d)) + ((e + f) + (g + h))
    for k in range(whole, stop):
        total += values[k]
    return total


@kernel
def pairwise_sum(values: Floats) -> float:
    """Return `values.sum()` in numpy's order of addition: by halves, down to blocks that are summed in eight lanes."""
    if len(values) <= _BLOCK:
        return _block_sum(values, 0, len(values))
    # numba cannot cache a recursion, so the halves wait on a stack. An empty range says: add the last two sums.
    waiting, sums = np.empty((192, 2), np.int64), np.empty(64)
    waiting[0, 0], waiting[0, 1] = 0, len(values)
    n_waiting, n_sums = 1, 0
    while n_waiting:
        n_waiting -= 1
        start, stop = waiting[n_waiting, 0], waiting[n_waiting, 1]
        if start == stop:
            n_sums -= 1
            sums[n_sums - 1] += sums[n_sums]
        elif stop - start <= _BLOCK:
            sums[n_sums] = _block_sum(values, start, stop)
            n_sums += 1
        else:
            middle = start + (stop - start) // 2 // _LANES * _LANES
            for first, last in ((start, start), (middle, stop), (start, middle)):
                waiting[n_waiting, 0], waiting[n_waiting, 1] = first, last
                n_waiting += 1
    return sums[0]


@kernel
def _library_power(X: Floats, exponent: float) -> Floats:
    result = np.empty(X.shape)
    for i in range(len(X)):
        for j in range(X.shape[1]):
            result[i, j] = X[i, j] ** exponent
    return result


@kernel
def _library_exp(X: Floats) -> Floats:
    result = np.empty(X.shape)
    for i in range(len(X)):
        for j in range(X.shape[1]):
            result[i, j] = math.exp(X[i, j])
    return result


@kernel_with_python
def _vector_power(X: Floats, exponent: float) -> Floats:
    with in_python(result="float64[:, ::1]"):
        result = X**exponent
    return result


@kernel_with_python
def _vector_exp(X: Floats) -> Floats:
    with in_python(result="float64[:, ::1]"):
        result = np.exp(X)
    return result


# `X ** exponent` and `np.exp(X)` of a matrix.
numpy_power, numpy_exp = (_vector_power, _vector_exp) if NUMPY_HAS_ITS_OWN_POWERS else (_library_power, _library_exp)
