"""NSGA-III's normalisation and niching (Deb and Jain 2014, algorithms 2 and 4)."""

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, Ints

_ZERO_WEIGHT = 1e-6  # eq. 4
_NEGLIGIBLE = 1e-10  # a pivot or an intercept, in objectives that are scaled to their extent


@kernel
def extreme_points(translated: Floats, tolerance: Floats) -> Ints:
    """Return, for each axis, the first row with the least achievement scalarising function (eq. 4).

    A value below its objective's tolerance counts as 0.
    """
    n_obj = translated.shape[1]
    rows = np.zeros(n_obj, np.int64)
    for axis in range(n_obj):
        least = np.inf
        for i in range(len(translated)):
            asf = 0.0
            for k in range(n_obj):
                value = translated[i, k] if translated[i, k] >= tolerance[k] else 0.0
                asf = max(asf, value * (1.0 if k == axis else 1 / _ZERO_WEIGHT))
            if asf < least:
                least = asf
                rows[axis] = i
    return rows


@kernel
def intercepts(extremes: Floats, extent: Floats) -> Floats:
    """Return where the hyperplane through the extreme points meets the axes. The points are in units of `extent`.

    The paper does not cover points that span no hyperplane, or a hyperplane that misses a positive axis. In those cases
    the result is `extent`.
    """
    crossings = _axis_crossings(extremes, _NEGLIGIBLE)
    for k in range(len(extent)):
        if not _NEGLIGIBLE < crossings[k] < 1 / _NEGLIGIBLE:
            return extent
        crossings[k] *= extent[k]
    return crossings


@kernel
def unchecked_intercepts(extremes: Floats, extent: Floats) -> Floats:
    """Return the same as PlatEMO does, which accepts negative and tiny intercepts, or `extent` if there are none."""
    crossings = _axis_crossings(extremes, 0.0)
    for k in range(len(extent)):
        crossings[k] *= extent[k]
        if not abs(crossings[k]) > 0:
            return extent
    return crossings


@kernel
def _axis_crossings(points: Floats, least_pivot: float) -> Floats:
    """Return where the hyperplane through the points meets each axis, or zeros if they span none."""
    n = len(points)
    A, b = points.copy(), np.ones(n)  # the plane is A b = 1, and meets axis k at 1 / b[k]
    for k in range(n):  # Gauss-Jordan elimination, which unlike LAPACK's gives the same bits on every processor
        pivot = k
        for row in range(k, n):
            if abs(A[row, k]) > abs(A[pivot, k]):
                pivot = row
        if not abs(A[pivot, k]) > least_pivot:
            return np.zeros(n)
        b[k], b[pivot] = b[pivot], b[k]
        for column in range(n):
            A[k, column], A[pivot, column] = A[pivot, column], A[k, column]
        for row in range(n):
            if row != k:
                factor = A[row, k] / A[k, k]
                b[row] -= factor * b[k]
                for column in range(k, n):
                    A[row, column] -= factor * A[k, column]
    for k in range(n):
        b[k] = A[k, k] / b[k]
    return b


@kernel
def niching(niche: Ints, distance: Floats, n_accepted: int, n_niches: int, uniforms: Floats) -> Ints:
    """Choose a member of the last front for each row of two uniform numbers (algorithm 4).

    `niche` and `distance` are pi(s) and d(s), first for the `n_accepted` points of earlier fronts and then for the last
    front. The result holds indices into the last front.
    """
    rho, waiting = np.zeros(n_niches, np.int64), np.zeros(n_niches, np.int64)
    for s in range(len(niche)):
        if s < n_accepted:
            rho[niche[s]] += 1
        else:
            waiting[niche[s]] += 1
    # I_j, the members that wait in niche j, is members[start[j] : start[j] + waiting[j]].
    start, members = np.empty(n_niches, np.int64), np.empty(len(niche) - n_accepted, np.int64)
    end = 0
    for j in range(n_niches):
        end += waiting[j]
        start[j] = end
    for s in range(len(niche) - 1, n_accepted - 1, -1):
        start[niche[s]] -= 1
        members[start[niche[s]]] = s
    chosen, J_min = np.empty(len(uniforms), np.int64), np.empty(n_niches, np.int64)
    n_min = 0
    for k in range(len(chosen)):
        if n_min == 0:  # line 3. An empty niche would only be drawn and excluded (line 15), so it is never listed.
            least = len(niche)
            for j in range(n_niches):
                if waiting[j] > 0 and rho[j] <= least:
                    n_min = n_min if rho[j] == least else 0
                    least = rho[j]
                    J_min[n_min] = j
                    n_min += 1
        drawn = int(uniforms[k, 0] * n_min)  # line 4
        j = J_min[drawn]
        n_min -= 1
        J_min[drawn] = J_min[n_min]
        if rho[j] == 0:  # line 8: the closest to the reference line
            place = start[j]
            for other in range(start[j], start[j] + waiting[j]):
                if distance[members[other]] < distance[members[place]]:
                    place = other
        else:  # line 10: any
            place = start[j] + int(uniforms[k, 1] * waiting[j])
        chosen[k] = members[place] - n_accepted
        rho[j] += 1  # line 12
        waiting[j] -= 1
        members[place] = members[start[j] + waiting[j]]
    return chosen
