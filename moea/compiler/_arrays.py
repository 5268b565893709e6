"""Selecting and joining rows.

In Python, numpy does the work. A compiled run uses plain loops, since numba's own indexing and concatenation are slow
to compile and to run.
"""

from typing import Any, TypeVar

import numpy as np
from numba.extending import overload
from numpy.typing import NDArray

from moea.compiler._kernels import STEP_OPTIONS, step

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Array = TypeVar("Array", Floats, Ints, Bools)
_MIN_BLOCK_COPY = 6  # values in a row


def rows_of(array: Array, rows: Ints | tuple[int, ...]) -> Array:
    """Return `array[rows]` for a vector or a matrix."""
    return array.take(rows, 0)


def stacked(above: Array, below: Array) -> Array:
    """Return the rows of one vector or matrix, followed by those of another."""
    return np.concatenate((above, below))


@overload(rows_of, jit_options=STEP_OPTIONS, strict=False)
def _rows_of(array: Any, rows: Any) -> Any:
    def of_a_vector(array: Any, rows: Any) -> Any:
        picked = np.empty(len(rows), array.dtype)
        for k in range(len(rows)):
            picked[k] = array[np.uint64(rows[k])]
        return picked

    def of_a_matrix(array: Any, rows: Any) -> Any:
        width = array.shape[1]
        picked = np.empty((len(rows), width), array.dtype)
        if width < _MIN_BLOCK_COPY:
            for column in range(width):
                for k in range(len(rows)):
                    picked[k, column] = array[np.uint64(rows[k]), column]
        else:
            for k in range(len(rows)):
                for column in range(0, width - 4, 4):
                    _copy_four(picked, k * width + column, array, rows[k] * width + column)
                _copy_four(picked, k * width + width - 4, array, rows[k] * width + width - 4)
        return picked

    return of_a_vector if array.ndim == 1 else of_a_matrix


@overload(stacked, jit_options=STEP_OPTIONS, strict=False)
def _stacked(above: Any, below: Any) -> Any:
    def of_either(above: Any, below: Any) -> Any:
        joined = np.empty((len(above) + len(below),) + above.shape[1:], above.dtype)  # noqa: RUF005
        for k in range(above.size):
            joined.flat[k] = above.flat[k]
        for k in range(below.size):
            joined.flat[np.uint64(above.size + k)] = below.flat[k]
        return joined

    return of_either


@step
def _copy_four(target: Any, target_start: int, source: Any, source_start: int) -> None:
    """Copy four values between C-ordered arrays. Reading all before writing any makes it one vector move."""
    i, j = np.uint64(target_start), np.uint64(source_start)
    one, two, three = np.uint64(1), np.uint64(2), np.uint64(3)
    four = source.flat[j], source.flat[j + one], source.flat[j + two], source.flat[j + three]
    target.flat[i], target.flat[i + one], target.flat[i + two], target.flat[i + three] = four
