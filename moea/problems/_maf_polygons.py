"""MaF8 and MaF9 (Cheng et al. 2017): a point of the plane is to be near every corner, or every side, of a polygon.

The polygon is regular, with a corner for each objective. The kernels' parameters are 0 for the shift, and then the two
coordinates of each corner.
"""

import math
from typing import Any

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, whole_number
from moea.problems._benchmark import Benchmark
from moea.problems._fronts import unit_cube

_BOUND = 10_000


@inner_kernel
def _corner(parameters: Floats, m: int) -> tuple[float, float]:
    first = 1 + 2 * (m % (len(parameters) // 2))
    return parameters[first], parameters[first + 1]


@inner_kernel
def _beyond_side(parameters: Floats, m: int, x: float, y: float) -> float:
    """Return the distance from the line through corners m and m + 1, which is negative on the polygon's side."""
    (ax, ay), (bx, by) = _corner(parameters, m), _corner(parameters, m + 1)
    return ((ax - x) * (by - y) - (bx - x) * (ay - y)) / math.sqrt((ax - bx) ** 2 + (ay - by) ** 2)


@kernel
def _to_corners(X: Floats, parameters: Floats) -> Floats:
    F = np.empty((len(X), len(parameters) // 2))
    for i in range(len(X)):
        for m in range(F.shape[1]):
            x, y = _corner(parameters, m)
            F[i, m] = math.sqrt((X[i, 0] - x) ** 2 + (X[i, 1] - y) ** 2)
    return F


@kernel
def _to_sides(X: Floats, parameters: Floats) -> Floats:
    F = np.empty((len(X), len(parameters) // 2))
    for i in range(len(X)):
        for m in range(F.shape[1]):
            F[i, m] = abs(_beyond_side(parameters, m, X[i, 0], X[i, 1]))
    return F


@inner_kernel
def _is_forbidden(parameters: Floats, first: int, n_sides: int, x: float, y: float) -> bool:
    """Return whether the point lies in the region between some sides and their mirror image.

    The sides run from corner `first`. They are mirrored in the point where the lines of their two neighbours meet.
    """
    angle = math.pi / (len(parameters) // 2)
    (ax, ay), (bx, by) = _corner(parameters, first), _corner(parameters, first + n_sides)
    factor = math.cos(angle) / (math.cos((n_sides + 1) * angle) * math.cos(n_sides * angle))
    twice_x, twice_y = factor * (ax + bx), factor * (ay + by)
    is_inside, last_x, last_y = False, twice_x - bx, twice_y - by
    for k in range(2 * n_sides + 2):  # a ray from a point inside crosses the border an odd number of times
        next_x, next_y = _corner(parameters, first + k % (n_sides + 1))
        if k > n_sides:
            next_x, next_y = twice_x - next_x, twice_y - next_y
        if (next_y > y) != (last_y > y) and x < last_x + (y - last_y) * (next_x - last_x) / (next_y - last_y):
            is_inside = not is_inside
        last_x, last_y = next_x, next_y
    return is_inside


@kernel
def _forbidden_regions(X: Floats, parameters: Floats) -> Floats:
    """Return how far a point in a forbidden region lies outside the polygon, and 0 for any other point."""
    M, G = len(parameters) // 2, np.zeros((len(X), 1))
    for i in range(len(X)):
        outside = 0.0
        for m in range(M):
            outside = max(outside, _beyond_side(parameters, m, X[i, 0], X[i, 1]))
        for region in range(M * ((M - 3) // 2) if outside > 0 else 0):
            if _is_forbidden(parameters, region % M, 1 + region // M, X[i, 0], X[i, 1]):
                G[i, 0] = outside
                break
    return G


class _Polygon(Benchmark):
    def __init__(self, *, n_obj: int = 3) -> None:
        n_obj = whole_number("n_obj", n_obj, 3)
        angles = np.pi / 2 - np.arange(1, n_obj + 1) * 2 * np.pi / n_obj
        corners = np.column_stack([np.cos(angles), np.sin(angles)])
        super().__init__([-_BOUND] * 2, [_BOUND] * 2, n_obj, constants=corners)

    def _front(self, n: int) -> Floats:
        """The Pareto set is the polygon. Its corners come first, and then points of the triangles about its centre."""
        corners, (around, area) = self._parameters[1:].reshape(-1, 2), unit_cube(n, 2).T
        side, along = np.divmod(around * self.n_obj, 1)
        start, end = (corners[(side.astype(int) + k) % self.n_obj] for k in (0, 1))
        inner = np.sqrt(area)[:, None] * (start + along[:, None] * (end - start))
        return self.evaluate(np.vstack([corners, inner])[:n])


class MAF8(_Polygon):
    """The distances from a point of the plane to the corners of a polygon."""

    _kernel = staticmethod(_to_corners)


class MAF9(_Polygon):
    """The distances from a point of the plane to the lines through a polygon's sides.

    From five objectives on, some regions outside the polygon would be optimal too, and a constraint forbids them.
    """

    _kernel = staticmethod(_to_sides)

    @property
    def _constraint_kernel(self) -> Any:  # type: ignore[override]
        return _forbidden_regions if self.n_obj >= 5 else None
