"""Reference directions on the unit simplex (Das and Dennis 1998; in two layers, Deb and Jain 2014, section V)."""

import functools
import itertools
import math
from collections.abc import Sequence

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, InputError, Ints, whole_number
from moea.diversity._distances import first_smallest

Divisions = int | tuple[int, int]
_MAX_DIRECTIONS = 1_000_000


def reference_directions(n_obj: int, divisions: int | Sequence[int]) -> Floats:
    """Return evenly spread points on the unit simplex (Das and Dennis 1998).

    Parameters
    ----------
    n_obj : int
        The number of objectives, which is at least 2.
    divisions : int or pair of int
        With p divisions, every coordinate is a multiple of 1/p. The second number of a pair adds an inner layer,
        halfway to the centre.

    Returns
    -------
    ndarray
        A row for each direction, with `n_obj` values that are not negative and sum to 1.

    Examples
    --------
    >>> reference_directions(3, 2).tolist()
    [[0.0, 0.0, 1.0], [0.0, 0.5, 0.5], [0.0, 1.0, 0.0], [0.5, 0.0, 0.5], [0.5, 0.5, 0.0], [1.0, 0.0, 0.0]]
    """
    n_obj, layers = whole_number("n_obj", n_obj, 2), checked_divisions("divisions", divisions)
    check_count_of_directions(n_obj, layers)
    if isinstance(layers, int):
        return _lattice(n_obj, layers)
    return np.vstack([_lattice(n_obj, layers[0]), (_lattice(n_obj, layers[1]) + 1 / n_obj) / 2])


def checked_divisions(name: str, value: object) -> Divisions:
    """Return the divisions as a whole number, or as a pair for two layers. Refuse anything else."""
    if not isinstance(value, list | tuple):
        return whole_number(name, value, 1)
    if len(value) not in (1, 2):
        raise InputError(f"{name} must be a whole number, or a pair for two layers, not {value!r}")
    layers = [whole_number(name, layer, 1) for layer in value]
    return layers[0] if len(layers) == 1 else (layers[0], layers[1])


def count_directions(n_obj: int, divisions: Divisions) -> int:
    """Return the number of directions in all layers (eq. 3 of Deb and Jain)."""
    return sum(math.comb(n_obj + p - 1, p) for p in ([divisions] if isinstance(divisions, int) else divisions))


def check_count_of_directions(n_obj: int, divisions: Divisions) -> None:
    """Refuse divisions that would give over a million directions."""
    if (count := count_directions(n_obj, divisions)) > _MAX_DIRECTIONS:
        raise InputError(
            f"divisions={divisions} gives {count:,} directions in {n_obj} objectives; use fewer, in two layers"
        )


@functools.lru_cache(maxsize=64)
def divisions_within(n_obj: int, most: int) -> Divisions:
    """Return the divisions of the finest lattice with at most `most` directions, or else of the axes alone.

    A lattice with fewer divisions than objectives has no inner point, so it gets a second layer if one fits.
    """
    outer = 1
    while count_directions(n_obj, outer + 1) <= most:
        outer += 1
    inner = 0
    while inner < outer < n_obj and count_directions(n_obj, (outer, inner + 1)) <= most:
        inner += 1
    return (outer, inner) if inner else outer


def _lattice(n_obj: int, p: int) -> Floats:
    """Return the lattice with p divisions, from all the ways to put n_obj - 1 bars among p stars."""
    bars = np.array(list(itertools.combinations(range(p + n_obj - 1), n_obj - 1)))
    return (np.diff(bars, axis=1, prepend=-1, append=p + n_obj - 1) - 1) / p


@kernel
def unit_vectors(V: Floats) -> tuple[Floats, Floats]:
    """Return the rows scaled to length 1, and their lengths. A row of zeros is left as it is.

    No value may be negative or infinite.
    """
    unit, lengths = np.zeros(V.shape), np.zeros(len(V))
    for i in range(len(V)):
        largest = 0.0
        for k in range(V.shape[1]):
            largest = max(largest, V[i, k])
        if largest > 0:
            squares = 0.0
            for k in range(V.shape[1]):
                unit[i, k] = V[i, k] / largest  # so that no square overflows or vanishes
                squares += unit[i, k] * unit[i, k]
            for k in range(V.shape[1]):
                unit[i, k] /= math.sqrt(squares)
            lengths[i] = largest * math.sqrt(squares)
    return unit, lengths


@kernel
def nearest_directions(unit: Floats, directions: Floats, others_only: bool) -> tuple[Ints, Floats]:
    """Return the nearest direction to each unit vector, and the angle to it. A tie goes to the lower index.

    If `others_only` is true, the vectors are the directions themselves, and none counts as its own nearest. Chords are
    compared, since they grow with the angle and, unlike cosines, keep small angles apart.
    """
    n_directions, n_obj = directions.shape
    columns = np.empty((n_obj, n_directions))
    for j in range(n_directions):
        for k in range(n_obj):
            columns[k, j] = directions[j, k]
    nearest, angles = np.empty(len(unit), np.int64), np.empty(len(unit))
    squared_chords = np.empty(n_directions)
    for i in range(len(unit)):
        for j in range(n_directions):
            squared_chords[j] = 0.0
        for k in range(0, n_obj - 2, 3):  # three objectives to a pass over the sums
            a, b, c = unit[i, k], unit[i, k + 1], unit[i, k + 2]
            A, B, C = columns[k], columns[k + 1], columns[k + 2]
            for j in range(n_directions):
                squared_chords[j] = squared_chords[j] + (a - A[j]) ** 2 + (b - B[j]) ** 2 + (c - C[j]) ** 2
        for k in range(n_obj - n_obj % 3, n_obj):
            value = unit[i, k]
            for j in range(n_directions):
                squared_chords[j] += (value - columns[k, j]) * (value - columns[k, j])
        if others_only:
            squared_chords[i] = np.inf
        nearest[i] = first_smallest(squared_chords, n_directions)
        angles[i] = 2.0 * math.asin(0.5 * math.sqrt(squared_chords[nearest[i]]))
    return nearest, angles
