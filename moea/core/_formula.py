"""A problem in the form that a compiled run can call."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from moea.compiler import Floats, kernel_of_user_function


@dataclass(frozen=True)
class Formula:
    """A problem as kernels, which a compiled run calls without returning to Python.

    Attributes
    ----------
    objectives, constraints : callable
        Kernels `(X, parameters)` that return a new array with a row for each row of X. `constraints` may be None.
    parameters : ndarray
        A vector of whatever else the kernels need.
    """

    objectives: Callable[[Floats, Floats], Floats]
    constraints: Callable[[Floats, Floats], Floats] | None
    parameters: Floats


def formula_of(function: Any, constraints: Any, vectorized: bool, as_integers: bool) -> Formula | None:
    """Return a user's functions as a `Formula`, or None unless they are compiled with numba."""
    objectives, limits = (kernel_of_user_function(each, vectorized, as_integers) for each in (function, constraints))
    if objectives is None or (limits is None and constraints is not None):
        return None
    return Formula(objectives, limits, np.zeros(0))
