"""Turning a formula for one point into a kernel for many points."""

from collections.abc import Callable
from pathlib import Path
from types import FunctionType
from typing import Any

import numpy as np

from moea.compiler._arrays import Floats
from moea.compiler._kernels import stamped_kernel, step
from moea.compiler._stamps import stamp_of_files_in

# Each kernel is `_row_by_row` with its own values of these. A closure would do, but numba cannot cache one.
_formula: Any = None
_width = 0


def _row_by_row(X: Floats, parameters: Floats) -> Floats:
    values = np.empty((len(X), _width))
    for i in range(len(X)):
        row = _formula(X[i])
        for k in range(_width):
            values[i, k] = row[k]
    return values


def kernel_of_formula(formula: Callable[[Floats], tuple[float, ...]], width: int) -> Callable[[Floats, Floats], Floats]:
    """Return a kernel `(X, parameters)` that applies a formula to each row of X.

    `formula(x)` must return `width` floats. It may call the steps of any file in its own folder.
    """
    own = FunctionType(_row_by_row.__code__, globals() | {"_formula": step(formula), "_width": width})
    own.__qualname__ = f"{formula.__module__}.{formula.__qualname__}".replace(".", "_")  # which names its cache file
    return stamped_kernel(own, stamp_of_files_in(Path(formula.__code__.co_filename).parent))
