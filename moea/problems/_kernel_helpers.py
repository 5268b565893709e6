"""What the problems' kernels share. A steady-state algorithm calls them for one row, so they allocate once."""

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats


@inner_kernel
def unshifted(value: float, shift: float, low: float, high: float) -> float:
    """Return a variable's value within the problem's original bounds, [low, high]."""
    if shift == 0:
        return value
    # Rounding can put (low + shift) - shift just outside the box, where a root may not exist.
    value -= shift
    return low if value < low else high if value > high else value


@kernel
def result_and_scratch(n_rows: int, n_obj: int, scratch_size: int) -> tuple[Floats, Floats]:
    """Return an empty F and a vector to work in, from one allocation."""
    size = n_rows * n_obj
    memory = np.empty(size + scratch_size)
    return memory[:size].reshape((n_rows, n_obj)), memory[size:]
