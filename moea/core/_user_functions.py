"""Calling the user's functions. They get copies of the points, and their results are copied and checked."""

import contextlib
from collections.abc import Callable
from typing import Any

import numpy as np

from moea.compiler import Floats
from moea.core._checks import floats
from moea.core._errors import InputError
from moea.core._names import name_of

OBJECTIVES, CONSTRAINTS = "objectives", "constraints"


def call(function: Callable[[Floats], Any], X: Floats, vectorized: bool, returns: list[str]) -> list[Floats]:
    """Call the function on X. Return an array with a row for each point, for each kind of value in `returns`."""
    result = f"the result of {name_of(function)!r}"
    if vectorized:
        try:
            returned = function(X.copy())
        except Exception as error:
            if len(X):
                error.add_note(_place(X))
            raise
        return _arrays(result, returned, returns)
    if len(X) == 1:  # as in every run
        return _at_point(function, X[0], result, returns)
    points = [_at_point(function, x, result, returns) for x in X]
    for x, point in zip(X, points, strict=True):
        for values, first in zip(point, points[0], strict=True):
            if values.shape != first.shape:
                raise InputError(f"{result} has shape {values.shape[1:]}, not ({first.size},), at x = {x.tolist()}")
    return [np.array([point[k][0] for point in points]) for k in range(len(returns))]


def _at_point(function: Callable[[Floats], Any], x: Floats, result: str, returns: list[str]) -> list[Floats]:
    """Call the function on one point, and return arrays of one row."""
    try:
        arrays = _arrays(result, function(x.copy()), returns)
    except InputError as error:
        raise InputError(f"{error}, at x = {x.tolist()}") from None
    except Exception as error:
        error.add_note(f"at x = {x.tolist()}")
        raise
    for k, values in enumerate(arrays):
        if values.ndim > 1:
            raise InputError(f"{result} has shape {values.shape}, not ({values.size},), at x = {x.tolist()}")
        arrays[k] = values.reshape(1, values.size)
    return arrays


def call_repair(label: str, repair: Callable[[Floats], Any], X: Floats, vectorized: bool) -> Floats:
    if not vectorized:
        return np.array([_repaired_point(label, repair, x) for x in X])
    return _repaired(label, repair, X)


def _repaired_point(label: str, repair: Callable[[Floats], Any], x: Floats) -> Floats:
    """Repair one point, as a vector or else as a row. A repair is often vectorised even if the simulator is not."""
    try:
        return _repaired(label, repair, x)
    except Exception:
        with contextlib.suppress(Exception):
            return _repaired(label, repair, x[None])[0]
        raise


def _repaired(label: str, repair: Callable[[Floats], Any], points: Floats) -> Floats:
    try:
        returned = repair(points.copy())
    except Exception as error:
        error.add_note(f"in {label}, {_place(np.atleast_2d(points))}")
        raise
    repaired = floats(f"the result of {label}", returned)
    if np.atleast_2d(repaired).shape != np.atleast_2d(points).shape:
        raise InputError(f"{label} must return the points, in shape {points.shape}, not {repaired.shape}")
    return repaired.reshape(points.shape).copy()


def constraint_values(name: str, values: Any) -> Floats:
    """Return G as floats. Truth values are refused, since True may mean either "met" or "violated"."""
    G = floats(name, values)
    if _has_truth_values(values):
        raise InputError(
            f"{name} has truth values, but a constraint is a number that is at most 0 where it is met. For x <= 0.4 "
            "return x - 0.4, which also tells the search how far off a point is. If only a yes or no is known, "
            "return np.where(is_met, 0, 1)"
        )
    return G


def _has_truth_values(values: Any) -> bool:
    """Look at each item of a list and each column of a DataFrame, where numpy would turn them into numbers."""
    if isinstance(values, list | tuple):
        return any(map(_has_truth_values, values))
    array = np.asarray(values)
    if array.dtype.hasobject:
        return any(isinstance(item, bool | np.bool_) for item in array.flat)
    return array.dtype == np.bool_


def _arrays(result: str, returned: Any, returns: list[str]) -> list[Floats]:
    if len(returns) > 1 and not (isinstance(returned, tuple) and len(returned) == len(returns)):
        raise InputError(f"with constraints=True, {result} must be the tuple (F, G), not a {type(returned).__name__}")
    if returns == [OBJECTIVES] and isinstance(returned, tuple) and len(returned) == 2 and np.ndim(returned[0]) > 1:
        raise InputError(f"{result} is a pair of arrays; if they are (F, G), give the problem constraints=True")
    if returns == [OBJECTIVES]:
        return [floats(result, returned).copy()]
    if returns == [CONSTRAINTS]:
        return [constraint_values(result, returned).copy()]
    return [floats(result, returned[0]).copy(), constraint_values(result, returned[1]).copy()]


def _place(X: Floats) -> str:
    return f"at x = {X[0].tolist()}" if len(X) == 1 else f"on the {len(X)} points that begin with x = {X[0].tolist()}"
