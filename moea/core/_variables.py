"""Checks of a problem's variables: their bounds, whole numbers and permutations."""

import numpy as np
from numpy.typing import ArrayLike

from moea.compiler import Bools, Floats, kernel
from moea.core._checks import floats, whole_number
from moea.core._errors import InputError

_LARGEST_WHOLE = 2.0**53  # beyond it, floats skip whole numbers


def checked_bounds(lower: ArrayLike, upper: ArrayLike) -> tuple[Floats, Floats]:
    low, high = floats("lower", lower), floats("upper", upper)
    if low.ndim > 1 or high.ndim > 1 or 0 in (low.size, high.size) or (low.ndim == high.ndim and low.size != high.size):
        raise InputError(f"lower and upper need a number per variable, not shapes {low.shape} and {high.shape}")
    whole_number("n_var", max(low.size, high.size), 1)
    low, high = (bound.copy() for bound in np.broadcast_arrays(np.atleast_1d(low), np.atleast_1d(high)))
    for variable, (a, b) in enumerate(zip(low.tolist(), high.tolist(), strict=True)):
        if not (abs(a) <= 1e290 and abs(b) <= 1e290):
            raise InputError(f"variable {variable} needs finite bounds (within 1e290), not [{a}, {b}]")
        if a > b:
            raise InputError(f"variable {variable} has its lower bound {a} above its upper bound {b}")
    return low, high


def checked_mask(name: str, flags: ArrayLike | None, n_var: int) -> Bools:
    """Return one bool for each variable. A single bool stands for all of them."""
    mask = np.asarray(False if flags is None else flags)
    if mask.dtype != np.bool_ or mask.shape not in ((), (n_var,)):
        raise InputError(f"{name} must be a list of one bool for each of the {n_var} variables, not {flags!r}")
    return np.broadcast_to(mask, n_var).copy()


def whole_bounds(lower: Floats, upper: Floats, integer: Bools) -> tuple[Floats, Floats]:
    """Return the bounds, with those of the integer variables rounded inward."""
    low = np.where(integer, np.ceil(lower) + 0.0, lower)
    high = np.where(integer, np.floor(upper), upper)
    for variable in np.flatnonzero(integer):
        limits = f"[{lower[variable]}, {upper[variable]}]"
        if low[variable] > high[variable]:
            raise InputError(f"integer variable {variable} has no whole number within its bounds {limits}")
        if max(-low[variable], high[variable]) > _LARGEST_WHOLE:
            raise InputError(f"integer variable {variable} needs bounds within 2^53, not {limits}")
    return low, high


@kernel
def _are_within(X: Floats, lower: Floats, upper: Floats) -> bool:
    inside = True
    for i in range(len(X)):
        for k in range(len(lower)):
            inside &= (lower[k] <= X[i, k]) & (X[i, k] <= upper[k])
    return inside


def check_within_bounds(source: str, X: Floats, lower: Floats, upper: Floats) -> None:
    """Refuse points that lie outside the bounds or contain NaN. `source` begins the message, as in "f() returned"."""
    if not _are_within(X, lower, upper):
        row, variable = np.argwhere(~((lower <= X) & (upper >= X)))[0]
        raise InputError(
            f"{source} {X[row, variable]} for variable {variable}, "
            f"outside its bounds [{lower[variable]}, {upper[variable]}]"
        )


@kernel
def first_non_permutation(X: Floats) -> int:
    """Return the first row that is not a permutation of the numbers 0 to n - 1, or -1 if there is none."""
    n = X.shape[1]
    last_seen_in = np.full(n, -1)
    for row in range(len(X)):
        for place in range(n):
            value = X[row, place]
            if not 0 <= value < n or value != int(value) or last_seen_in[int(value)] == row:
                return row
            last_seen_in[int(value)] = row
    return -1


def check_permutations(source: str, X: Floats) -> None:
    """Refuse rows that are not permutations. `source` begins the message, as in "f() returned"."""
    if (row := first_non_permutation(X)) >= 0:
        n = X.shape[1]
        values = ", ".join(f"{value:.15g}" for value in X[row, :40])
        if n > 40:
            values += ", ..."
        lacking = np.setdiff1d(np.arange(n), X[row])[0]
        raise InputError(
            f"{source} [{values}] in row {row}, which is not a permutation of 0 to {n - 1}: it lacks {lacking}"
        )
