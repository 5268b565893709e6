"""Checks of the arguments that indicators take."""

import numpy as np
from numpy.typing import ArrayLike

from moea.core import Floats, InputError, floats, objectives


def checked_set(values: ArrayLike, name: str = "F") -> Floats:
    """Return the points as an array, and refuse an empty set or an infinite value."""
    F = objectives(values, name)
    if not len(F):
        raise InputError(f"{name} has no points to measure")
    if np.isinf(F).any():
        row = np.isinf(F).any(axis=1).argmax()
        raise InputError(f"row {row} of {name} is infinite: {F[row].tolist()}")
    return F


def checked_set_and_reference(F: ArrayLike, reference: ArrayLike) -> tuple[Floats, Floats]:
    """Return both sets as arrays with the same number of objectives."""
    F, reference = checked_set(F), checked_set(reference, "reference")
    if F.shape[1] != reference.shape[1]:
        raise InputError(f"the set has {F.shape[1]} objectives but the reference has {reference.shape[1]}")
    return F, reference


def checked_set_and_point(F: ArrayLike, reference_point: ArrayLike) -> tuple[Floats, Floats]:
    """Return the set, and the reference point with one finite number for each objective."""
    F = checked_set(F)
    point = floats("reference_point", reference_point)
    if point.shape != (F.shape[1],) or not np.isfinite(point).all():
        raise InputError(f"reference_point must be {F.shape[1]} finite numbers, not {point.tolist()}")
    return F, point
