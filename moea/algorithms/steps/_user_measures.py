"""Steps for a user's algorithm that measure points in objective space. They check their arguments."""

import numpy as np
from numpy.typing import ArrayLike

from moea.algorithms.steps._strength import strongest_rows
from moea.algorithms.steps._survival import checked_violation
from moea.core import Floats, InputError, Ints, Population, Run, objectives, unranked, whole_number
from moea.diversity import nearest_directions, unit_range, unit_vectors


def strength_fitness(
    R: Population, run: Run, *, violation: ArrayLike | None = None, normalize: bool | None = False
) -> Floats:
    """Return SPEA2's fitness of each point. Lower is better, and it is below 1 for a point that none dominates.

    It is the summed strength of the points that dominate it, plus a density from the distance to its k-th neighbour.
    The smaller violation dominates, and points with the same violation are compared by their objectives.

    Parameters
    ----------
    R : Population
        The points.
    run : Run
        The run, which counts the comparisons.
    violation : array_like, optional
        A number for each point to use in place of `R.violation`. Zeros ignore the constraints.
    normalize : bool
        Whether to measure distances with the objectives scaled to the range of the non-dominated points.
    """
    return select_by_strength(R, max(len(R), 1), run, violation=violation, normalize=normalize)[1]


def select_by_strength(
    R: Population, size: int, run: Run, *, violation: ArrayLike | None = None, normalize: bool | None = False
) -> tuple[Population, Floats]:
    """Select `size` survivors as SPEA2 does, and return them with their `strength_fitness` among all of R.

    If too many points are non-dominated, the one that is closest to its neighbours is dropped repeatedly. The other
    arguments are those of `strength_fitness`.
    """
    if not isinstance(R, Population) or not len(R):
        raise InputError("strength is measured in a population, such as P + Q, that has at least one point")
    judged = R if violation is None else unranked(R.X, R.F, checked_violation(violation, len(R)), R.G)
    rows, fitness = strongest_rows(judged, whole_number("size", size, 1), run, bool(normalize), False, True)
    return R.take(rows), fitness.raw + fitness.density


def distances(F: ArrayLike, others: ArrayLike | None = None) -> Floats:
    """Return the Euclidean distance from each row of F to each row of `others`, as a matrix.

    Without `others`, these are the distances within F, and each row's distance to itself is infinite. So the least
    value in a row is the distance to the nearest neighbour.
    """
    from scipy.spatial.distance import cdist

    F = objectives(F)
    matrix = cdist(F, F if others is None else _with_width(others, "others", F))
    if others is None:
        np.fill_diagonal(matrix, np.inf)
    return np.where(np.isnan(matrix), np.inf, matrix)  # between two infinite values


def normalized(F: ArrayLike, run: Run, basis: ArrayLike | None = None) -> Floats:
    """Return F with each objective shifted and scaled so that the values of `basis` run from 0 to 1.

    An infinite value, or a penalty such as 1e10 for a failed design, comes out infinite and stretches no range.

    Parameters
    ----------
    F : array_like
        The objectives, with a row for each point.
    run : Run
        The run, which knows from its first population what counts as a penalty.
    basis : array_like, optional
        The points that give the range, such as the first front, or the ideal and the nadir point. The default is F.
    """
    F = objectives(F)
    return unit_range(F, F if basis is None else _with_width(basis, "basis", F), run.penalty_thresholds)


def associate(F: ArrayLike, directions: ArrayLike) -> tuple[Ints, Floats]:
    """Return the index of the direction that is nearest to each point, and the point's distance from that line.

    The lines begin at the origin, so subtract the ideal point from F first, or pass what `normalized` returns. A tie
    goes to the lower index.

    Parameters
    ----------
    F : array_like
        The objectives, with a row for each point. None may be negative.
    directions : array_like
        A row for each direction, such as those of `moea.diversity.reference_directions`.

    Examples
    --------
    >>> nearest, distance = associate([[3, 1], [0, 2]], [[0, 1], [1, 0]])
    >>> nearest.tolist(), distance.round(9).tolist()
    ([1, 0], [1.0, 0.0])
    """
    F = objectives(F)
    lines = _with_width(directions, "directions", F)
    if (F < 0).any():
        raise InputError("associate measures from the origin, so F must not be negative; subtract the ideal point")
    if not (len(lines) and (np.isfinite(lines) & (lines >= 0)).all() and lines.any(axis=1).all()):
        raise InputError("there must be directions, and each must be finite, not negative and not all 0")
    unit, lengths = unit_vectors(np.minimum(F, 1e290))
    nearest, angles = nearest_directions(unit, unit_vectors(lines)[0], False)
    return nearest, lengths * np.sin(angles)


def _with_width(values: ArrayLike, name: str, F: Floats) -> Floats:
    rows = objectives(values, name)
    if rows.shape[1] != F.shape[1]:
        raise InputError(f"{name} must have the {F.shape[1]} columns of F, not {rows.shape[1]}")
    return rows
