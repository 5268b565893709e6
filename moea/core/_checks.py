"""Checks of the public functions' arguments. Kernels trust the values that have passed them."""

import math
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike

from moea.compiler import Floats, inner_kernel
from moea.core._errors import InputError

_FLOAT = np.dtype(np.float64)
# The greatest value of each size, by its name in arguments and files. docs/limits.md lists them.
LIMITS = {
    **dict.fromkeys(["n_var", "k", "pop_size", "clones", "points"], 1_000_000),
    **dict.fromkeys(["runs", "most_runs"], 10_000),
    **dict.fromkeys(["n_obj", "jobs"], 1_000),
    "n": 10_000_000,
}
MAX_VALUES = 100_000_000  # in one array that a size implies, which is 800 MB


def whole_number(name: str, value: object, minimum: int) -> int:
    """Return the value as an int. Refuse it if it is not whole, is below `minimum` or is over its name's limit."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise InputError(f"{name} must be a whole number of at least {minimum}, not {value!r}")
    if int(value) > LIMITS.get(name, math.inf):
        raise InputError(f"{name} = {int(value):,} is over the limit of {LIMITS[name]:,}")
    return int(value)


def check_values(what: str, count: int) -> None:
    """Refuse an array of `count` values if that is too many. `what` describes it, as in "a population of 10"."""
    if count > MAX_VALUES:
        raise InputError(f"{what} has {count:,} values, which is over the limit of {MAX_VALUES:,}")


def real_number(name: str, value: object, low: float = -math.inf, high: float = math.inf) -> float:
    """Return the value as a float. Refuse it unless it is a finite number from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value!r}")
    if not low <= float(value) <= high:
        limits = f"at least {low:g}" if high == math.inf else f"between {low:g} and {high:g}"
        raise InputError(f"{name} must be {limits}, not {value!r}")
    return float(value)


def flag(name: str, value: object) -> bool:
    """Return the value as a bool. Refuse anything but true or false."""
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be true or false, not {value!r}")
    return bool(value)


def floats(name: str, values: ArrayLike | None) -> Floats:
    """Return the values as a writable, C-ordered array of floats, the one type that kernels are compiled for.

    The result may be `values` itself.
    """
    if type(values) is np.ndarray and values.dtype is _FLOAT and values.flags.carray:
        return values
    if isinstance(values, np.ma.MaskedArray):
        values = np.ma.filled(values.astype(np.float64), np.nan)
    try:
        array = np.asarray(values)
        if array.dtype.kind == "c" or values is None:
            raise TypeError("it is None" if values is None else "it is complex")
        array = np.asarray(array, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be a rectangular array of real numbers: {error}") from None
    return array if array.flags.writeable else array.copy()


def objectives(values: ArrayLike, name: str = "F") -> Floats:
    """Return the values as an array with a row for each point and a column for each objective. Refuse NaN.

    The result may be `values` itself, so do not write to it.
    """
    F = floats(name, values)
    if F.shape == (0,):
        return F.reshape(0, 2)
    if F.ndim != 2 or (F.shape[1] == 0 and len(F)):
        raise InputError(f"{name} must have a row per point and a column per objective, not shape {F.shape}")
    if (row := first_nan_row(F)) >= 0:
        raise InputError(f"row {row} of {name} contains NaN: {F[row].tolist()}")
    return F


@inner_kernel
def first_nan_row(F: Floats) -> int:
    """Return the index of the first row that contains NaN, or -1 if there is none."""
    found = False
    for k in range(F.size):  # no early exit, so that the usual case is one vector loop
        found |= F.flat[k] != F.flat[k]
    for k in range(F.size if found else 0):
        if F.flat[k] != F.flat[k]:
            return k // F.shape[1]
    return -1
