"""Objectives on a common scale, so that distances between points do not depend on units."""

import numpy as np

from moea.compiler import inner_kernel, kernel, step
from moea.core import Floats
from moea.sorting import finite_range

_FARTHEST = 1e290


@kernel
def _ordinary(F: Floats, objective: int, thresholds: Floats) -> Floats:
    """Return one objective's values, with infinity for a penalty. `thresholds` may be empty."""
    values = np.empty(len(F))
    limit = thresholds[objective] if len(thresholds) else np.inf
    for i in range(len(F)):
        values[i] = np.inf if F[i, objective] > limit else F[i, objective]
    return values


@kernel
def unit_range(F: Floats, basis: Floats, thresholds: Floats) -> Floats:
    """Return F with each objective shifted and scaled so that the finite values of `basis` run from 0 to 1.

    Where `basis` has only one value, the range of F is used. Infinities stay as they are, and a value beyond its
    objective's threshold becomes infinite.
    """
    scaled = np.empty(F.shape)
    for objective in range(F.shape[1]):
        values = _ordinary(F, objective, thresholds)
        low, high = finite_range(_ordinary(basis, objective, thresholds))
        if low == high:
            low, high = finite_range(values)
        span = 0.5 * high - 0.5 * low  # in halves, so that no difference overflows
        for i in range(len(F)):
            scaled[i, objective] = (0.5 * values[i] - 0.5 * low) / (span if span > 0 else 1.0)
    return scaled


@kernel
def finite_unit_range(F: Floats, thresholds: Floats) -> Floats:
    """Return F scaled to its own range, with 2 for an infinite value or a penalty, and -1 for minus infinity."""
    scaled = unit_range(F, F, thresholds)
    for i in range(len(F)):
        for objective in range(F.shape[1]):
            scaled[i, objective] = min(max(scaled[i, objective], -1.0), 2.0)
    return scaled


@inner_kernel
def lower_ideal(ideal: Floats, F: Floats) -> None:
    """Bring the ideal point down to the least finite value of each objective in F."""
    for i in range(len(F)):
        for objective in range(len(ideal)):
            if -np.inf < F[i, objective] < ideal[objective]:
                ideal[objective] = F[i, objective]


@step
def ideal_of(F: Floats) -> Floats:
    """Return the least finite value of each objective in F, or infinity where there is none."""
    ideal = np.full(F.shape[1], np.inf)
    lower_ideal(ideal, F)
    return ideal


@kernel
def translated(F: Floats, ideal: Floats, scale: Floats) -> Floats:
    """Return (F - ideal) / scale, clipped between 0 and a bound at which sums and products are still finite."""
    result = np.empty(F.shape)
    for i in range(len(F)):
        for objective in range(len(ideal)):
            value = (F[i, objective] - ideal[objective]) / scale[objective]
            result[i, objective] = min(value, _FARTHEST) if value > 0 else 0.0
    return result


@kernel
def extents(F: Floats, ideal: Floats, otherwise: Floats) -> Floats:
    """Return how far F's finite values reach beyond the ideal point in each objective, or `otherwise` where none do."""
    reach = np.zeros(len(ideal))
    for i in range(len(F)):
        for objective in range(len(ideal)):
            if reach[objective] < F[i, objective] - ideal[objective] < np.inf:
                reach[objective] = F[i, objective] - ideal[objective]
    for objective in range(len(ideal)):
        if reach[objective] == 0:
            reach[objective] = otherwise[objective]
    return reach
